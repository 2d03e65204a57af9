//! What follows a meeting, when a path or a float is wanted.
//!
//! The forward search goes on through what the backward one has labelled, but only where the two labels show that a
//! shortest path may pass. That corridor is narrow, and leaves each of its vertices with the very
//! label that a search from the source alone would give it.

use super::half::HalfSearch;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::TryGrow;
use crate::search::dijkstra::Queue;
use crate::search::walk::walk;

/// Dijkstra's algorithm, on the vertices whose labels add up to at most `bound`.
pub(super) fn label<K: Key>(
    team: &Team,
    arithmetic: Arithmetic<K>,
    forward: &mut HalfSearch<K>,
    backward: &HalfSearch<K>,
    bound: K,
) -> Result<()> {
    let is_inside = |vertex: u32, key: K| arithmetic.add(key, backward.label(vertex)) <= bound;
    let shorter = if forward.log.len() < backward.log.len() { &forward.log } else { &backward.log };
    let (graph, mut queue) = (forward.graph(), Queue::new());
    for &Entry { vertex, .. } in
        shorter.iter().filter(|it| is_inside(it.vertex, forward.label(it.vertex)))
    {
        queue.push(forward.label(vertex), vertex)?;
    }
    queue.run(team, |key, tail, queue| {
        for arc in if key == forward.label(tail) { graph.row(tail as usize) } else { 0..0 } {
            let key = arithmetic.add(key, arithmetic.weight(graph.weight(arc)));
            let vertex = graph.target(arc) as u32;
            if key <= bound && is_inside(vertex, key) && key < forward.label(vertex) {
                forward.log.try_push(Entry { vertex, key })?;
                forward.set_label(vertex, key);
                queue.push(key, vertex)?;
            }
        }
        Ok(true)
    })
}

/// The vertices from `end` back to one of the `seeds`, by the rule that gives a tree its parents: the
/// least tail of a tight arc from a nearer vertex. A vertex with none takes the fewest arcs of no
/// length to one that has. So a route is the same whichever search finds it.
pub(super) fn walk_back<K: Key>(
    team: &Team,
    arithmetic: Arithmetic<K>,
    forward: &HalfSearch<K>,
    entering: &ValidCsr,
    seeds: &[Entry<K>],
    end: u32,
) -> Result<Vec<u32>> {
    let (mut path, mut next) = (Vec::new(), Some(end));
    while let Some(start) = next.take() {
        let key = forward.label(start);
        let tight_tails = |head: u32| {
            entering.row(head as usize).filter_map(move |arc| {
                let (tail, weight) =
                    (entering.target(arc) as u32, arithmetic.weight(entering.weight(arc)));
                (weight <= key && arithmetic.add(forward.label(tail), weight) == key)
                    .then_some(tail)
            })
        };
        let mut ends_here = |head: u32| {
            let is_seed =
                seeds.binary_search_by_key(&(head, key), |it| (it.vertex, it.key)).is_ok();
            next = tight_tails(head).filter(|&tail| !is_seed && forward.label(tail) < key).min();
            is_seed || next.is_some()
        };
        if ends_here(start) {
            path.try_push(start)?;
            continue;
        }
        // A vertex that is listed loses its label, so that it is listed once.
        forward.set_label(start, arithmetic.unreachable());
        let way = walk(team, start, |head, listed| {
            if ends_here(head) {
                return Ok(true);
            }
            for tail in tight_tails(head) {
                forward.set_label(tail, arithmetic.unreachable());
                listed.try_push(tail)?;
            }
            listed.sort_unstable();
            Ok(false)
        })?;
        if way.is_empty() {
            fail!(Graph, "the entering arcs are not those of the graph, turned round");
        }
        path.try_extend(&way)?;
    }
    Ok(path)
}
