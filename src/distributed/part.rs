//! One rank's rows, as a graph that the engine can search.

use super::halo::Halo;
use super::numbering::Numbering;
use super::ranks::{Plain, Ranks};
use super::symmetry::is_symmetric;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{Array, Csr, OwnedArray, ValidCsr, check_offsets, check_shape};
use crate::memory;
use crate::number::Type;

const TYPES: [Type; 6] = [Type::U32, Type::I32, Type::I64, Type::U64, Type::F32, Type::F64];

pub(crate) struct Part<'a> {
    /// The caller's arrays, with global targets.
    pub(crate) given: Csr<'a>,
    /// The own vertices and the ghosts, from 0, with the caller's weights.
    pub(super) graph: ValidCsr<'a>,
    pub(super) halo: Halo,
    /// The vertices of the ranks before this one.
    pub(super) first: u64,
    pub(super) all_vertices: u64,
    pub(super) all_arcs: u64,
    /// Whether this is the rank with most arcs, whose rows stand for the graph in a forecast.
    pub(super) largest: bool,
    /// Whether the whole graph is symmetric.
    pub(super) symmetric: bool,
}

/// What each rank tells the others of its rows.
#[derive(Clone, Copy)]
struct Summary {
    vertices: u64,
    arcs: u64,
    index_base: u64,
    /// A place in `TYPES`.
    weight_type: u64,
    closed_at_max: u64,
}

// SAFETY: it holds nothing but `u64`s.
unsafe impl Plain for Summary {}

impl<'a> Part<'a> {
    /// Checks this rank's rows, and finds out how they meet those of the others.
    pub(crate) fn new(ranks: &Ranks, team: &Team, csr: &Csr<'a>) -> Result<Self> {
        check_shape(csr)?;
        check_offsets(team, csr)?;
        let summaries = ranks.gather(Summary::of(csr))?;
        let given = conform(csr, &summaries)?;
        // A rank that counts differently can make the others' targets seem wrong.
        ranks.agree()?;
        let mut starts = memory::filled(ranks.size() + 1, 0)?;
        for (rank, summary) in summaries.iter().enumerate() {
            starts[rank + 1] = starts[rank] + summary.vertices;
        }
        let (own, all_vertices) =
            (starts[ranks.rank()]..starts[ranks.rank() + 1], starts[ranks.size()]);
        let Numbering { targets, ghosts } =
            Numbering::new(team, &given, own.clone(), all_vertices)?;

        let rows = (0..csr.offsets.len()).map(|vertex| csr.offsets.bits(vertex) - csr.index_base);
        let offsets = memory::collect(rows.chain(ghosts.iter().map(|_| targets.len() as u64)))?;
        let storage = [OwnedArray::from(offsets), targets.into()];
        // SAFETY: the graph keeps both arrays.
        let (offsets, targets) = unsafe { (storage[0].lend(), storage[1].lend()) };
        let local = Csr { offsets, targets, index_base: 0, ..given };
        let mut part = Self {
            given,
            graph: ValidCsr::keeping(team, &local, Some(storage))?,
            halo: Halo::new(ranks, &starts, &ghosts)?,
            first: own.start,
            all_vertices,
            all_arcs: summaries.iter().map(|summary| summary.arcs).sum(),
            largest: (0..ranks.size()).max_by_key(|&rank| summaries[rank].arcs)
                == Some(ranks.rank()),
            symmetric: false,
        };
        part.symmetric = is_symmetric(ranks, team, &part)?;
        Ok(part)
    }

    /// The number of this rank's own vertices.
    pub(crate) fn owned(&self) -> usize {
        self.halo.owned
    }

    /// The caller's name for an own vertex.
    pub(super) fn global_id(&self, vertex: usize) -> u64 {
        self.first + vertex as u64 + self.given.index_base
    }
}

impl Summary {
    fn of(csr: &Csr) -> Self {
        let is_ours = |&ty: &Type| csr.weights.is_some_and(|weights| weights.element_type() == ty);
        Self {
            vertices: csr.offsets.len() as u64 - 1,
            arcs: csr.targets.len() as u64,
            index_base: csr.index_base,
            weight_type: TYPES.iter().position(is_ours).unwrap_or(0) as u64,
            closed_at_max: csr.closed_at_max.into(),
        }
    }
}

/// Refuses an index base or a weight type that differs from the other ranks'. A rank with no
/// vertices takes their base, and one with no arcs their type.
fn conform<'a>(csr: &Csr<'a>, summaries: &[Summary]) -> Result<Csr<'a>> {
    let own = Summary::of(csr);
    let rank = summaries.iter().position(|summary| summary.vertices > 0).unwrap_or(0);
    let index_base = summaries[rank].index_base;
    if own.vertices > 0 && own.index_base != index_base {
        fail!(Argument, "index_base is {}, and {index_base} on rank {rank}", own.index_base);
    }
    let rank = summaries.iter().position(|summary| summary.arcs > 0).unwrap_or(0);
    let [ours, theirs] = [own, summaries[rank]].map(|summary| TYPES[summary.weight_type as usize]);
    if own.arcs > 0 && ours != theirs {
        fail!(Argument, "the weights are {ours}, and {theirs} on rank {rank}");
    }
    if own.arcs > 0 && own.closed_at_max != summaries[rank].closed_at_max {
        fail!(Argument, "closed_at_max is {}, and not so on rank {rank}", own.closed_at_max);
    }
    let weights = if own.arcs > 0 { csr.weights } else { Some(Array::ones(theirs, 0)) };
    Ok(Csr { weights, index_base, ..*csr })
}
