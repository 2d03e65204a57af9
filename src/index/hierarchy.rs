//! The graph in the order of contraction: layers of contracted vertices, then the core, which on
//! roads that were prepared for routes is empty. A vertex's place in that order is its *rank*.
//!
//! Between any two vertices, some shortest path rises by leaving arcs, perhaps
//! crosses the core, and descends by entering arcs.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::Skeleton;
use super::layer::UpwardArcs;
use super::unpack::Middles;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::key::{Arithmetic, Key};
use crate::memory;
use crate::search::relax::VERTEX_COST;

/// Vertices whose fate tells how much of the graph a search reaches. More tell it more surely, and
/// are read in every full search.
pub(super) const PROBES: usize = 256;

/// What a hierarchy is made from. `W` holds a weight or a shortcut, as a `U32`, `U64` or `F64`.
pub(crate) struct Parts<W> {
    pub(crate) arithmetic: Arithmetic<W>,
    /// By the caller's id.
    pub(crate) ranks: Arc<Vec<u32>>,
    /// The rank at which each layer ends.
    pub(crate) layers: Vec<u32>,
    pub(crate) leaving: UpwardArcs<W>,
    /// `None` if the graph is symmetric.
    pub(crate) entering: Option<UpwardArcs<W>>,
    /// Its vertex 0 has the first rank after the layers.
    pub(crate) core: ValidCsr<'static>,
}

/// Parts that were found to fit together.
pub(crate) struct Hierarchy<W> {
    pub(super) parts: Parts<W>,
    /// No finite weight is greater.
    pub(crate) heaviest: W,
    /// Ranks of high vertices, each of which leads to a like share of the graph.
    pub(super) probes: Vec<u32>,
    /// Only a hierarchy for routes has them.
    pub(crate) middles: Option<Middles>,
    /// Only one that is [customizable](super::custom) has it.
    pub(crate) skeleton: Option<Arc<Skeleton>>,
}

impl<W> Deref for Hierarchy<W> {
    type Target = Parts<W>;

    fn deref(&self) -> &Parts<W> {
        &self.parts
    }
}

impl<W: Key> Hierarchy<W> {
    /// Parts may come from a file, so it checks all that a search takes for granted.
    pub(crate) fn new(team: &Team, parts: Parts<W>) -> Result<Self> {
        let mut hierarchy =
            Self { parts, heaviest: W::ZERO, probes: Vec::new(), middles: None, skeleton: None };
        hierarchy.check_sizes()?;
        let mut heaviest = hierarchy.core.profile().heaviest_key(hierarchy.arithmetic);
        for upward in hierarchy.directions() {
            for layer in hierarchy.layer_ranks() {
                heaviest = heaviest.max(upward.check(team, layer, hierarchy.ranks.len())?);
            }
        }
        if heaviest > hierarchy.arithmetic.unreachable()
            || hierarchy.core.profile().negative_arc.is_some()
        {
            fail!(Format, "a weight of the hierarchy is negative or no number");
        }
        (hierarchy.heaviest, hierarchy.probes) = (heaviest, hierarchy.choose_probes()?);
        Ok(hierarchy)
    }

    pub(crate) fn contracted(&self) -> usize {
        self.layers.last().map_or(0, |&end| end as usize)
    }

    /// No arc or shortcut is longer, nor one that was lost to overflow. `graph` is the one that it is made from.
    pub(crate) fn longest_arc(&self, graph: &ValidCsr) -> W {
        // Weights of 32 bits lose none. For others, the bound must not depend on what earlier updates have left.
        let path = 2.0 * graph.vertices() as f64 * graph.profile().heaviest();
        match self.skeleton {
            Some(_) if W::BITS > 32 && path < self.arithmetic.to_f64(self.arithmetic.last()) => {
                self.arithmetic.floor(path)
            }
            Some(_) if W::BITS > 32 => self.arithmetic.unreachable(),
            _ => self.heaviest,
        }
    }

    pub(crate) fn entering(&self) -> &UpwardArcs<W> {
        self.entering.as_ref().unwrap_or(&self.leaving)
    }

    /// A place for each rank, in which those below one vertex lie together, and so do neighbours as a rule. It is the
    /// order of the tree in which a vertex hangs on the first head of its row. There is no core.
    pub(crate) fn places_in_tree(&self) -> Result<Vec<u32>> {
        let (len, rows) = (self.ranks.len(), &self.leaving.rows);
        // One more vertex stands above all roots.
        let parent = |rank| rows.parent(rank).or(self.entering().rows.parent(rank)).unwrap_or(len);
        let mut places = memory::filled(len + 1, 1)?;
        (0..len).for_each(|rank| places[parent(rank)] += places[rank]);
        // From the top down, the size of each subtree gives way to its first place that is still free.
        places[len] = 0;
        for rank in (0..len).rev() {
            let (size, first) = (places[rank], places[parent(rank)]);
            (places[parent(rank)], places[rank]) = (first + size, first);
        }
        Ok(places)
    }

    pub(super) fn layer_ranks(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        let start = |index: usize| index.checked_sub(1).map_or(0, |before| self.layers[before]);
        self.layers.iter().enumerate().map(move |(index, &end)| start(index) as usize..end as usize)
    }

    pub(crate) fn bytes(&self) -> usize {
        let weights: usize = self.directions().map(|it| size_of_val(&it.weights[..])).sum();
        // The rows of a skeleton serve both directions.
        let rows = match &self.skeleton {
            Some(skeleton) => skeleton.bytes() + self.leaving.rows.bytes(),
            None => self.directions().map(|it| it.rows.bytes()).sum(),
        };
        let middles = self.middles.as_ref().map_or(0, Middles::bytes);
        weights + rows + middles + self.core.bytes() + size_of_val(&self.ranks[..])
    }

    /// The leaving arcs, and the entering ones if they are others.
    pub(crate) fn directions(&self) -> impl Iterator<Item = &UpwardArcs<W>> {
        std::iter::once(&self.leaving).chain(&self.entering)
    }

    fn check_sizes(&self) -> Result<()> {
        let (vertices, contracted) = (self.ranks.len(), self.contracted());
        if !self.layers.is_sorted() || contracted + self.core.vertices() != vertices {
            fail!(Format, "the layers and the core do not add up to the {vertices} vertices");
        }
        if self.ranks.iter().max().is_some_and(|&rank| rank as usize >= vertices) {
            fail!(Format, "a rank is beyond the {vertices} vertices");
        }
        if self.directions().any(|upward| upward.rows.offsets.len() != contracted + 1) {
            fail!(Format, "the {contracted} contracted vertices do not have a row each");
        }
        Ok(())
    }

    fn choose_probes(&self) -> Result<Vec<u32>> {
        let above = |&rank: &u32| {
            let row = ((rank as usize) < self.contracted())
                .then(|| self.entering().rows.heads(rank as usize));
            row?.iter().copied().max()
        };
        let (vertices, arcs) = (self.ranks.len(), self.core.arcs());
        let for_arcs = PROBES * arcs / (arcs + VERTEX_COST * vertices).max(1);
        let tops = spread(vertices, PROBES - for_arcs)
            .filter_map(|vertex| std::iter::successors(Some(self.ranks[vertex]), above).last());
        let heads = spread(arcs, for_arcs).map(|arc| self.contracted() + self.core.target(arc));
        memory::collect(tops.chain(heads.map(|rank| rank as u32)))
    }
}
