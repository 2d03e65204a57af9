//! Decides whether a graph gets a hierarchy, and builds it.

use super::budget::{Budget, Size};
use super::contract::Contraction;
use super::detours::Detours;
use super::growing::GrowingArcs;
use super::hierarchy::{Hierarchy, Parts};
use super::kept::Kept;
use super::remaining::{Link, Remaining, rank};
use super::rounds::{DEEP_LOOKS, Rounds, SHALLOW_ARCS};
use super::{Reductions, stage};
use crate::allowance::Mark;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::share;
use crate::graph::{OwnedArray, OwnedCsr};
use crate::key::{Arithmetic, Key, as_cells};
use crate::memory::{TryGrow, bytes_of, zeroed};

/// Shallow rounds are tried if this share of the vertices has at most this many arcs. With fewer,
/// the copy of the rows that they need costs more than they can save.
const LEAST_LIGHT: f64 = 0.15;
const LIGHT_ARCS: usize = 4;
/// Contraction pays for its sweep if it leaves less than this share of the cost of a search.
const WORTHWHILE: f64 = 0.75;
/// With fewer vertices, the distances fit a core's cache in any order.
const LEAST_RENUMBERED: usize = 1 << 18;
/// Degrees are skewed if this share of the arcs lies in rows `SKEW` times as long as the mean.
/// Less of either renumbers graphs whose reads stay as scattered as they were.
const SKEWED_ARCS: f64 = 0.25;
const SKEW: f64 = 1.7;
/// The most memory for the rows and the core beside them, in multiples of the caller's arrays.
/// With the layers and the ranks, the peak is then about three times those.
const MOST_MEMORY: f64 = 2.75;
/// Vertices in one task.
const GRAIN: usize = 1 << 12;

/// `None` if a hierarchy would not pay.
pub(super) fn hierarchy<W: Key>(
    team: &Team,
    kept: &Kept,
    arithmetic: Arithmetic<W>,
    detours: Option<Detours<W>>,
    plan: Reductions,
) -> Result<Option<Hierarchy<W>>> {
    let graph = kept.graph;
    let is_light = |vertex| kept.count(graph.row(vertex)) <= LIGHT_ARCS;
    let by_degree = plan.renumber.unwrap_or_else(|| is_skewed(kept));
    let budget = Budget::new(kept, plan.searches);
    let whole = Size::of_kept(kept);
    let is_light = share(graph.vertices(), is_light) >= LEAST_LIGHT;
    let shallow = plan.contract.unwrap_or(is_light && budget.may_begin(whole.price(0.0, 0.0)));
    let may_go_deep = shallow || budget.may_begin(whole.price(DEEP_LOOKS, whole.least_paths()));
    let deep = (plan.routes || plan.searches.is_some()) && plan.contract.unwrap_or(may_go_deep);
    let forced = plan.contract.or(plan.renumber) == Some(true);
    if !(by_degree || shallow || deep) || !(forced || fits_in_memory::<W>(kept)) {
        return Ok(None);
    }
    let mut ranks = zeroed::<u32>(graph.vertices())?;
    let (cells, symmetric) = (as_cells(&mut ranks), graph.is_symmetric(team)?);
    let mark = Mark::now();
    let rows = stage(team, 0.25, || Remaining::new(team, kept, arithmetic))?;
    let mut contraction = Contraction::new(rows, cells, arithmetic, detours.as_ref(), symmetric)?;
    let left = Rounds::new(team, &mut contraction, budget, mark).run(shallow, deep)?;
    if left > WORTHWHILE && !by_degree && !forced {
        return Ok(None);
    }
    let first = contraction.contracted();
    let (rows, layers, leaving, entering) = contraction.finish();
    drop(detours);
    stage(team, 0.8, || {
        let class = |vertex| (rows.row(vertex).len() as u32).leading_zeros() as usize;
        let order = rows.sort(team, usize::MAX, |it| if by_degree { class(it) } else { 0 })?;
        rank(team, &order, first, as_cells(&mut ranks))?;
        let place = |vertex: u32| ranks[vertex as usize] - first as u32;
        let core = core(team, &rows, &order, arithmetic, plan.routes, place)?;
        drop(rows);
        let layers_bytes: usize = entering.iter().chain([&leaving]).map(GrowingArcs::bytes).sum();
        mark.holds(layers_bytes + core.bytes() + bytes_of(&order));
        // Entering arcs were listed in the order in which threads met them.
        let entering = entering.map(|it| it.finish(team, &ranks, true)).transpose()?;
        let leaving = leaving.finish(team, &ranks, plan.routes)?;
        let parts = Parts { arithmetic, ranks: ranks.into(), layers, leaving, entering, core };
        let mut hierarchy = Hierarchy::new(team, parts)?;
        // No call prepares a graph for the sake of a path.
        if plan.routes && plan.searches.is_none() {
            hierarchy.set_middles(hierarchy.find_middles(team)?)?;
        }
        Ok(Some(hierarchy))
    })
}

/// Whether much of the graph hangs on few vertices, whose distances could stay in the cache.
fn is_skewed(kept: &Kept) -> bool {
    let graph = kept.graph;
    let degrees = &graph.shape().degree_sample;
    let high = degrees.get((degrees.len() as f64 * (1.0 - SKEWED_ARCS)) as usize);
    let mean = graph.arcs() as f64 / graph.vertices() as f64;
    graph.vertices() >= LEAST_RENUMBERED
        && high.is_some_and(|&high| high > f64::max(SKEW * mean, SHALLOW_ARCS as f64))
}

fn fits_in_memory<W: Key>(kept: &Kept) -> bool {
    let graph = kept.graph;
    let staying = share(graph.arcs(), |arc| kept.count(graph.row(graph.tail(arc))) > SHALLOW_ARCS);
    let rows = (kept.arcs() * size_of::<Link<W>>()) as f64;
    (1.0 + staying) * rows <= MOST_MEMORY * graph.bytes() as f64
}

/// The rows of `vertices`, in that order, with each head named by `place`, and `sorted` by that.
fn core<W: Key>(
    team: &Team,
    rows: &Remaining<W>,
    vertices: &[u32],
    arithmetic: Arithmetic<W>,
    sorted: bool,
    place: impl Fn(u32) -> u32 + Sync,
) -> Result<ValidCsr<'static>> {
    let mut firsts = zeroed::<u64>(vertices.len() + 1)?;
    team.chunks(&mut firsts[..vertices.len()], GRAIN, |first, piece| {
        let degrees = vertices[first..].iter().map(|&vertex| rows.row(vertex).len());
        piece.iter_mut().zip(degrees).for_each(|(slot, degree)| *slot = degree as u64);
        Ok(())
    })?;
    let arcs = firsts.iter_mut().fold(0, |first, degree| first + std::mem::replace(degree, first));
    let ty = OwnedArray::index_type(arcs as usize);
    let offsets = OwnedArray::from_fn(team, ty, firsts.len(), |vertex| firsts[vertex])?;
    let core = OwnedCsr::with_room(offsets, arithmetic.ty(), true)?;
    team.fold(vertices.len(), GRAIN, Vec::new, |row: &mut Vec<Link<W>>, range| {
        for index in range {
            row.clear();
            row.try_extend(rows.row(vertices[index]))?;
            row.iter_mut().for_each(|link| link.vertex = place(link.vertex));
            if sorted {
                row.sort_unstable_by_key(|link| link.vertex);
            }
            for (&Link { vertex, weight }, arc) in row.iter().zip(firsts[index] as usize..) {
                // SAFETY: the rows of different vertices do not overlap.
                unsafe { core.write(arc, vertex, weight.bits()) };
            }
        }
        Ok(())
    })?;
    core.finish(team)
}
