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
use crate::search::relax::kernels::Scalar;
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
    let (rows, mut queue) = (Scalar::new(forward.graph(), arithmetic), Queue::new());
    for &Entry { vertex, .. } in
        shorter.iter().filter(|it| is_inside(it.vertex, forward.label(it.vertex)))
    {
        queue.push(forward.label(vertex), vertex)?;
    }
    queue.run(team, |reached, tail, queue| {
        if reached > forward.label(tail) {
            return Ok(true);
        }
        for (vertex, weight) in rows.row(tail) {
            let key = rows.add(reached, weight);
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
    let (rows, mut path, mut next) = (Scalar::new(entering, arithmetic), Vec::new(), Some(end));
    while let Some(start) = next.take() {
        let key = forward.label(start);
        let tight_tails = |head: u32| {
            let is_tight = move |&(tail, weight): &(u32, K)| {
                rows.add(K::ZERO, weight) <= key && rows.add(forward.label(tail), weight) == key
            };
            rows.row(head).filter(is_tight).map(|arc| arc.0)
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
