//! The graph in the order that full searches want: layers of contracted vertices, then the core.
//! A vertex's place in that order is its *rank*.

use super::arrays::{Arrays, Indices};
use super::buffer::release_freed_memory;
use super::contract::Contraction;
use super::detours::Detours;
use super::kept::Kept;
use super::layer::{Layer, MOST_ARCS};
use super::rows::{Link, Rows};
use super::sample::{share, spread};
use super::{Reductions, witness};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, as_cells};
use crate::memory::{self, zeroed};

/// What a search pays for a vertex besides its arcs, in arcs.
const VERTEX_COST: f64 = 8.0;
/// Contraction ends when a round leaves more than this share of the cost of a search.
const LEAST_PROGRESS: f64 = 0.91;
/// Or when the core costs less than this share of the graph, and the sweep far more.
const SMALL_ENOUGH: f64 = 0.03;
/// Contraction pays for its sweep if it leaves less than this share of the cost.
const WORTHWHILE: f64 = 0.75;
/// The arcs that one vertex may add at first (degree 4, if symmetric), and in the end (degree 10).
const FIRST_GROWTH: isize = 4;
const LAST_GROWTH: isize = 70;
/// The share of the arcs that must have a witness for contraction to go beyond the first growth.
const LEAST_WITNESSED: f64 = 0.04;
/// The rows of fewer arcs are not worth handing back to the system.
const LEAST_RELEASED: usize = 1 << 20;
/// With fewer vertices, the distances fit a core's cache in any order.
const LEAST_RENUMBERED: usize = 1 << 18;
/// Degrees are skewed if a quarter of the arcs lie in rows this many times the mean.
const SKEW: f64 = 1.7;
/// Vertices whose fate tells how much of the graph a search reaches.
const PROBES: usize = 256;
/// Vertices in one task.
const GRAIN: usize = 1 << 12;

/// `W` holds a weight or a shortcut, on the arithmetic `U32`, `U64` or `F64`.
pub(super) struct Hierarchy<W> {
    pub(super) arithmetic: Arithmetic<W>,
    /// By the caller's id.
    pub(super) ranks: Vec<u32>,
    pub(super) layers: Vec<Layer<W>>,
    /// Its vertex 0 has the first rank after the layers. It points into `arrays`.
    pub(super) core: ValidCsr<'static>,
    arrays: Arrays,
    /// Ranks of vertices that are in the core or have no entering arc, each of which leads to a
    /// like share of the graph.
    pub(super) probes: Vec<u32>,
}

impl<W: Key> Hierarchy<W> {
    /// `None` if it would not pay.
    pub(super) fn build(
        team: &Team,
        kept: &Kept,
        arithmetic: Arithmetic<W>,
        detours: Option<Detours<W>>,
        plan: Reductions,
    ) -> Result<Option<Self>> {
        let graph = kept.graph;
        let degree = |vertex| kept.count(graph.row(vertex));
        let by_degree = plan.renumber.unwrap_or_else(|| is_skewed(kept));
        let contract =
            plan.contract.unwrap_or_else(|| share(graph.vertices(), |v| degree(v) <= 4) >= 0.15);
        let forced = plan.contract.or(plan.renumber) == Some(true);
        if !(by_degree || contract) || !(forced || fits_in_memory::<W>(kept)) {
            return Ok(None);
        }
        let mut ranks = zeroed::<u32>(graph.vertices())?;
        let (cells, symmetric) = (as_cells(&mut ranks), graph.profile().symmetric);
        let rows = super::stage(team, 0.25, || Rows::new(team, kept, arithmetic))?;
        let mut contraction =
            Contraction::new(rows, cells, arithmetic, detours.as_ref(), symmetric)?;
        let left = if contract { run_rounds(team, &mut contraction, arithmetic)? } else { 1.0 };
        if left > WORTHWHILE && !by_degree && !forced {
            return Ok(None);
        }
        let (first, (rows, mut layers)) = (contraction.contracted(), contraction.finish());
        drop(detours);
        super::stage(team, 0.8, || {
            let class = |vertex| rows.row(vertex).len().leading_zeros() as u8;
            let sorted = rows.sort(team, |vertex| if by_degree { class(vertex) } else { 0 })?;
            sorted.rank(team, first, as_cells(&mut ranks))?;
            let arrays = core_arrays(team, &rows, &sorted.vertices, arithmetic, |vertex| {
                ranks[vertex as usize] - first as u32
            })?;
            drop(rows);
            if kept.arcs() >= LEAST_RELEASED {
                release_freed_memory();
            }
            layers.iter_mut().try_for_each(|layer| layer.rename(team, &ranks))?;
            // SAFETY: the view and the arrays go into one value, which never changes them.
            let core = unsafe { arrays.validate(team) }?;
            let mut hierarchy =
                Self { arithmetic, ranks, layers, core, arrays, probes: Vec::new() };
            hierarchy.probes = hierarchy.choose_probes()?;
            Ok(Some(hierarchy))
        })
    }

    pub(super) fn contracted(&self) -> usize {
        self.ranks.len() - self.core.vertices()
    }

    /// `None` for a vertex of the core.
    pub(super) fn layer_of(&self, rank: u32) -> Option<&Layer<W>> {
        self.layers.get(self.layers.partition_point(|layer| layer.ranks.end <= rank as usize))
    }

    pub(super) fn bytes(&self) -> usize {
        let layers: usize = self.layers.iter().map(Layer::bytes).sum();
        layers + self.arrays.bytes() + size_of_val(&self.ranks[..])
    }

    fn choose_probes(&self) -> Result<Vec<u32>> {
        let above = |&rank: &u32| {
            let entering = self.layer_of(rank)?.entering().row(rank as usize);
            entering.iter().map(|link| link.vertex).max()
        };
        let (vertices, arcs) = (self.ranks.len(), self.core.arcs());
        let for_arcs = PROBES * arcs / (arcs + VERTEX_COST as usize * vertices).max(1);
        let tops = spread(vertices, PROBES - for_arcs)
            .filter_map(|vertex| std::iter::successors(Some(self.ranks[vertex]), above).last());
        let heads = spread(arcs, for_arcs).map(|arc| self.contracted() + self.core.target(arc));
        memory::collect(tops.chain(heads.map(|rank| rank as u32)))
    }
}

/// Whether much of the graph hangs on few vertices, whose distances could stay in the cache.
fn is_skewed(kept: &Kept) -> bool {
    let graph = kept.graph;
    let degrees = &graph.profile().degree_sample;
    let high = degrees.get(degrees.len() * 3 / 4).copied().unwrap_or(0.0);
    let mean = graph.arcs() as f64 / graph.vertices() as f64;
    graph.vertices() >= LEAST_RENUMBERED && high > f64::max(SKEW * mean, MOST_ARCS as f64)
}

/// Whether the rows, and the core beside them, stay within three times the caller's arrays.
fn fits_in_memory<W: Key>(kept: &Kept) -> bool {
    let graph = kept.graph;
    let arrays = [graph.offsets(), graph.targets(), graph.weights()];
    let stored = arrays.iter().filter(|array| array.stride() != 0);
    let given: usize = stored.map(|array| array.len() * array.element_type().size()).sum();
    let staying = share(graph.arcs(), |arc| kept.count(graph.row(graph.tail(arc))) > MOST_ARCS);
    (1.0 + staying) * (kept.arcs() * size_of::<Link<W>>()) as f64 <= 2.75 * given as f64
}

/// Contracts while it pays, and returns the share of a search's cost that is left.
fn run_rounds<W: Key>(
    team: &Team,
    contraction: &mut Contraction<W>,
    arithmetic: Arithmetic<W>,
) -> Result<f64> {
    let size = |rows: &Rows<W>| (rows.vertices() as f64, rows.arcs() as f64);
    let cost = |(vertices, arcs): (f64, f64)| VERTEX_COST * vertices + arcs;
    let (mut before, mut most_growth) = (size(&contraction.rows), FIRST_GROWTH);
    let whole = cost(before).max(1.0);
    loop {
        let deep = most_growth > FIRST_GROWTH;
        super::stage(team, 0.8 - 0.5 * (cost(before) / whole).min(1.0), || {
            contraction.round(team, most_growth)?;
            if deep { witness::prune(team, &mut contraction.rows, arithmetic) } else { Ok(()) }
        })?;
        let after = size(&contraction.rows);
        // Where many shortcuts have a witness, as on roads, higher degrees pay too.
        let go_deeper = after.0 > 0.8 * before.0
            && (deep || witness::share(&contraction.rows, arithmetic) >= LEAST_WITNESSED);
        let stalled = cost(after) >= LEAST_PROGRESS * cost(before) && (deep || !go_deeper);
        if stalled || cost(after) < SMALL_ENOUGH * whole {
            return Ok(cost(after) / whole);
        }
        if go_deeper {
            most_growth = LAST_GROWTH.min(2 * most_growth + 2);
        }
        before = after;
    }
}

/// The rows of `vertices`, in that order, with each head named by `place`.
fn core_arrays<W: Key>(
    team: &Team,
    rows: &Rows<W>,
    vertices: &[u32],
    arithmetic: Arithmetic<W>,
    place: impl Fn(u32) -> u32 + Sync,
) -> Result<Arrays> {
    let mut firsts = zeroed::<u64>(vertices.len() + 1)?;
    team.chunks(&mut firsts[..vertices.len()], GRAIN, |first, piece| {
        let degrees = vertices[first..].iter().map(|&vertex| rows.row(vertex).len());
        piece.iter_mut().zip(degrees).for_each(|(slot, degree)| *slot = degree as u64);
        Ok(())
    })?;
    let mut arrays = Arrays::new(Indices::from_degrees(team, &mut firsts)?, arithmetic.ty(), true)?;
    let writer = arrays.writer();
    team.ranges(vertices.len(), GRAIN, |range| {
        let links = vertices[range.clone()].iter().flat_map(|&vertex| rows.row(vertex));
        for (&Link { vertex, weight }, arc) in links.zip(firsts[range.start] as usize..) {
            // SAFETY: the rows of different vertices do not overlap.
            unsafe { writer.write(arc, place(vertex), weight.bits()) };
        }
        Ok(())
    })?;
    Ok(arrays)
}
