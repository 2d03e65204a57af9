//! A topology with every arc turned round. It is built once, with the id of each arc, so that any weights
//! can follow.

use super::sort::sort_arcs;
use super::{Array, OwnedArray, OwnedCsr, Topology, last_where};
use crate::allowance::Mark;
use crate::context::{STREAM_GRAIN, Scatter, Team};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, zeroed};

/// With up to so many arcs and vertices, each arc is put straight in its row. With more, those writes miss the
/// cache, and a sort in two passes is faster.
const MOST_COUNTED: usize = 1 << 21;

pub(super) struct Reversal {
    pub(super) topology: Topology<'static>,
    /// The id that each arc had. They rise within a row.
    pub(super) ids: OwnedArray,
}

/// The offsets, the targets and the ids.
type Arrays = [OwnedArray; 3];

impl Reversal {
    pub(super) fn bytes(&self) -> usize {
        let arrays = [self.topology.offsets(), self.topology.targets(), self.ids.view()];
        let shape = &self.topology.shape;
        arrays.iter().map(Array::bytes).sum::<usize>()
            + memory::bytes_of(&shape.dead_ends)
            + shape.order.get().into_iter().flatten().map(memory::bytes_of).sum::<usize>()
    }

    fn new(team: &Team, graph: &Topology) -> Result<Self> {
        let [offsets, targets, ids] = match graph.arcs() {
            arcs if arcs.max(graph.vertices()) <= MOST_COUNTED => by_counting(team, graph)?,
            arcs if arcs < u32::MAX as usize => by_sorting::<u32>(team, graph)?,
            _ => by_sorting::<u64>(team, graph)?,
        };
        let turned = OwnedCsr {
            offsets,
            targets,
            weights: OwnedArray::ones(ids.view().element_type(), graph.arcs()),
            index_base: graph.index_base() as u64,
            closed_at_max: false,
        };
        let topology = turned.validate(team)?.topology;
        topology.turn_order_of(graph).map(|()| Self { topology, ids })
    }
}

/// A counting sort. Each worker has a share of the arcs, and a counter for every vertex.
fn by_counting(team: &Team, graph: &Topology) -> Result<Arrays> {
    let (vertices, arcs, base) = (graph.vertices(), graph.arcs(), graph.index_base());
    let workers = (arcs / vertices.max(STREAM_GRAIN)).clamp(1, team.workers());
    let share = |worker: usize| worker * arcs / workers..(worker + 1) * arcs / workers;
    let mut counters = memory::filled(workers, Vec::new())?;
    team.each(&mut counters, |worker, counts| {
        *counts = zeroed::<u32>(vertices)?;
        share(worker).for_each(|arc| counts[graph.target(arc)] += 1);
        Ok(())
    })?;
    let (mut offsets, mut next) = (memory::filled(vertices + 1, (arcs + base) as u32)?, 0);
    for vertex in 0..vertices {
        offsets[vertex] = next + base as u32;
        counters.iter_mut().for_each(|counts| next += std::mem::replace(&mut counts[vertex], next));
    }
    let (mut tails, mut ids) = (zeroed(arcs)?, zeroed(arcs)?);
    let slots = (Scatter::new(&mut tails), Scatter::new(&mut ids));
    team.each(&mut counters, |worker, places| {
        for (tail, row) in graph.rows_within(share(worker)) {
            for arc in row {
                let next = &mut places[graph.target(arc)];
                let place = std::mem::replace(next, *next + 1) as usize;
                // SAFETY: each arc that was counted has a place of its own.
                unsafe {
                    slots.0.write(place, (tail + base) as u32);
                    slots.1.write(place, arc as u32);
                }
            }
        }
        Ok(())
    })?;
    Ok([offsets, tails, ids].map(OwnedArray::from))
}

/// `I` holds the id of any arc.
fn by_sorting<I: Key>(team: &Team, graph: &Topology) -> Result<Arrays> {
    let (arcs, base) = (graph.arcs(), graph.index_base());
    let (mut heads, mut tails, mut ids) = (zeroed(arcs)?, zeroed(arcs)?, zeroed::<I>(arcs)?);
    let ends = heads.chunks_mut(STREAM_GRAIN).zip(tails.chunks_mut(STREAM_GRAIN));
    let mut pieces = memory::collect(ends.zip(ids.chunks_mut(STREAM_GRAIN)))?;
    team.chunks(&mut pieces, 1, |index, piece| {
        let (((heads, tails), ids), first) = (&mut piece[0], index * STREAM_GRAIN);
        for (tail, row) in graph.rows_within(first..first + ids.len()) {
            for arc in row {
                heads[arc - first] = graph.target(arc) as u32;
                (tails[arc - first], ids[arc - first]) =
                    ((tail + base) as u32, I::truncate(arc as u64));
            }
        }
        Ok(())
    })?;
    let rows = sort_arcs(team, graph.vertices(), heads, tails, ids)?;
    let offset = |vertex: usize| rows.offsets[vertex] + base as u64;
    let offsets = OwnedArray::from_fn(team, I::TYPE, rows.offsets.len(), offset)?;
    Ok([offsets, rows.heads.into(), rows.values.into()])
}

impl Topology<'_> {
    /// Threads that come at once each build one, so that none waits for another.
    pub(super) fn reversal(&self, team: &Team) -> Result<&Reversal> {
        if let Some(reversal) = self.shape.reversal.get() {
            return Ok(reversal);
        }
        let (mark, made) = (Mark::now(), Reversal::new(team, self)?);
        mark.holds(made.bytes());
        Ok(self.shape.reversal.get_or_init(|| made))
    }

    /// Where the reversal has `arc`, if it is built.
    pub(super) fn reversed_place(&self, arc: usize) -> Option<usize> {
        let Reversal { topology, ids } = self.shape.reversal.get()?;
        Some(last_where(topology.row(self.target(arc)), |place| ids.get(place) <= arc))
    }

    /// For each arc of the [reversed](super::ValidCsr::reversed) graph, the id that it has in this one.
    pub(crate) fn reversed_ids(&self, team: &Team) -> Result<&OwnedArray> {
        Ok(&self.reversal(team)?.ids)
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use fastrand::Rng;

    use super::*;
    use crate::graph::ValidCsr;
    use crate::testing::{build, random_arcs};
    use crate::{Context, Csr, Type};

    #[test]
    fn both_sorts_turn_each_arc_round_and_keep_their_order() {
        let context = Context::with_share(3, 1);
        for seed in 0..40 {
            let (random, base) = (&mut Rng::with_seed(seed), seed as usize % 2);
            let vertices = random.u32(1..=40_000) >> (seed % 3 * 5) | 1;
            let plain = build(vertices, &random_arcs(random, vertices, false), Type::U32);
            let [offsets, targets] = [plain.offsets(), plain.targets()].map(|array| {
                Vec::from_iter((0..array.len()).map(|index| array.bits(index) + base as u64))
            });
            let csr = Csr { index_base: base as u64, ..Csr::new(&offsets, &targets) };
            let team = &context.team(None).unwrap();
            let graph = &ValidCsr::new(team, &csr).unwrap();
            let mut ids = Vec::from_iter(0..graph.arcs());
            ids.sort_by_key(|&arc| graph.target(arc));
            let start = |head| base + ids.partition_point(|&arc| graph.target(arc) < head);
            let starts = Vec::from_iter((0..=graph.vertices()).map(start));
            let expected = [starts, ids.iter().map(|&arc| base + graph.tail(arc)).collect(), ids];
            for sort in [by_counting, by_sorting::<u32>, by_sorting::<u64>] {
                let list =
                    |it: OwnedArray| Vec::from_iter((0..it.view().len()).map(|at| it.get(at)));
                assert!(sort(team, graph).unwrap().map(list) == expected, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_helper_takes_a_share_of_the_counting() {
        let arcs = Vec::from_iter((0..1 << 18).map(|arc| (arc % 999, arc % 1000, 1)));
        let (graph, context) = (build(1000, &arcs, Type::U32), Context::with_share(2, 1));
        let team = &context.team(None).unwrap();
        team.sabotage();
        let fails = || {
            catch_unwind(AssertUnwindSafe(|| by_counting(team, &graph).is_err())).unwrap_or(true)
        };
        assert!((0..1000).any(|_| fails()));
    }
}
