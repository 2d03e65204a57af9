//! Vertices that improve no other once an arc has improved them: those with no arc, and *leaves*, whose
//! one arc leads back to the only vertex that has arcs to them. They are half of many web and social
//! graphs. No weight has a say in that, so it holds through every update.

use std::sync::atomic::{AtomicU32, Ordering};

use super::Topology;
use super::sample::spread;
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::key::as_cells;
use crate::memory;

/// A kind of dead end is looked for if one arc in this many seems to lead to one. With fewer, testing
/// every improvement costs more than it saves.
const ARC_SHARE: usize = 48;
/// The same for leaves among short rows. Those seldom reach the queue, and finding them takes a pass.
const SHORT_ROW_SHARE: usize = 8;
/// One arc in this many is sampled, and at most so many.
const ARCS_PER_SAMPLE: usize = 128;
const SAMPLE: usize = 1024;
/// Words of a bitmap in one task.
const GRAIN: usize = 1 << 10;
/// Arcs whose heads are tested before those that may be leaves are looked at.
const BLOCK: usize = 512;

/// A bit for each vertex that is a dead end, or nothing if few are.
pub(super) fn find(team: &Team, graph: &Topology, has_short_rows: bool) -> Result<Vec<u32>> {
    let sample = spread(graph.arcs(), graph.arcs().div_ceil(ARCS_PER_SAMPLE).min(SAMPLE));
    let is_common = |share: usize, test: &dyn Fn(&usize) -> bool| {
        sample.clone().filter(test).count() * share > sample.len()
    };
    let degree = |arc: usize| graph.row(graph.target(arc)).len();
    let mut dead_ends = Vec::new();
    let leaf_share = if has_short_rows { SHORT_ROW_SHARE } else { ARC_SHARE };
    if is_common(leaf_share, &|&arc| degree(arc) == 1 && leads_back(graph, arc)) {
        mark(team, graph, 1, &mut dead_ends)?;
        let marked = as_cells(&mut dead_ends);
        team.ranges(graph.arcs(), STREAM_GRAIN, |arcs| {
            unmark_entered(graph, arcs, marked);
            Ok(())
        })?;
    }
    if is_common(ARC_SHARE, &|&arc| degree(arc) == 0) {
        mark(team, graph, 0, &mut dead_ends)?;
    }
    Ok(dead_ends)
}

/// Whether the first arc of this one's head, which has some, leads to this one's tail.
#[inline(always)]
fn leads_back(graph: &Topology, arc: usize) -> bool {
    let row = graph.row(graph.target(graph.first_arc(graph.target(arc))));
    arc.wrapping_sub(row.start) < row.len()
}

/// Sets the bit of each vertex that has so many arcs.
pub(super) fn mark(
    team: &Team,
    graph: &Topology,
    degree: usize,
    bits: &mut Vec<u32>,
) -> Result<()> {
    let words = memory::at_least(bits, graph.vertices().div_ceil(32), 0)?;
    team.chunks(words, GRAIN, |first, words| {
        let mut offsets = [0; 33];
        for (word, first) in words.iter_mut().zip((32 * first..).step_by(32)) {
            let len = (graph.vertices() - first).min(32);
            graph.offsets().read_bits(first, &mut offsets[..=len]);
            let has = |bit: usize| offsets[bit + 1].wrapping_sub(offsets[bit]) == degree as u64;
            let all = (0..32).fold(0, |bits, bit| bits | u32::from(has(bit)) << bit);
            *word |= all & u32::MAX >> (32 - len);
        }
        Ok(())
    })
}

/// Of the `marked` vertices, which have one arc each, unmarks those that one of `arcs` enters from
/// elsewhere. Relaxed: a bit is only ever cleared, and the end of the pass publishes it.
fn unmark_entered(graph: &Topology, arcs: std::ops::Range<usize>, marked: &[AtomicU32]) {
    let (mut heads, mut suspects, base) = ([0; BLOCK], [0; BLOCK], graph.index_base());
    for first in arcs.clone().step_by(BLOCK) {
        let (heads, mut len) = (&mut heads[..BLOCK.min(arcs.end - first)], 0);
        graph.targets().read_bits(first, heads);
        for (arc, head) in (first..).zip(heads.iter().map(|&head| head as usize - base)) {
            suspects[len % BLOCK] = arc;
            len += (marked[head / 32].load(Ordering::Relaxed) >> (head % 32) & 1) as usize;
        }
        for head in suspects[..len]
            .iter()
            .filter(|&&arc| !leads_back(graph, arc))
            .map(|&arc| graph.target(arc))
        {
            marked[head / 32].fetch_and(!(1 << (head % 32)), Ordering::Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::Type;
    use crate::testing::{build, random_arcs};

    #[test]
    fn a_dead_end_has_no_arc_or_one_back_to_the_only_vertex_that_enters_it() {
        let mut directed_leaves = 0;
        for seed in 0..300 {
            let random = &mut Rng::with_seed(seed);
            let vertices = random.u32(1..3000);
            let mut arcs = random_arcs(random, vertices, true);
            arcs.retain(|_| random.u8(..4) > 0);
            let graph = build(vertices, &arcs, Type::U32);
            let mut is_dead_end =
                Vec::from_iter((0..graph.vertices()).map(|it| graph.row(it).len() < 2));
            for &(tail, head, _) in &arcs {
                is_dead_end[head as usize] &=
                    graph.row(head as usize).all(|arc| graph.target(arc) == tail as usize);
            }
            let bits = &graph.shape().dead_ends;
            for vertex in (0..32 * bits.len()).filter(|it| bits[it / 32] >> (it % 32) & 1 == 1) {
                assert!(is_dead_end[vertex], "seed {seed}, vertex {vertex}");
                directed_leaves += graph.row(vertex).len();
            }
        }
        assert!(directed_leaves > 1000, "{directed_leaves}");
    }
}
