//! What follows a meeting, when a path or a float is wanted.
//!
//! The forward search goes on through the backward ball, but only where the two labels show that a
//! shortest path may pass. That corridor is narrow, and leaves each of its vertices with the very
//! label that a search from the source alone would give it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::half::HalfSearch;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::index::weight_of;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};

/// Vertices between two chances to report progress.
const REPORTED: usize = 1 << 12;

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
    let both = shorter.iter().map(|entry| (forward.label(entry.vertex), entry.vertex));
    let mut met = memory::collect(both.filter(|it| is_inside(it.1, it.0)).map(Reverse))?;
    met.sort_unstable();
    met.dedup();
    let (graph, mut heap, mut done) = (forward.graph(), BinaryHeap::from(met), 0usize);
    while let Some(Reverse((key, tail))) = heap.pop() {
        if key > forward.label(tail) {
            continue;
        }
        for arc in graph.row(tail as usize) {
            let key = arithmetic.add(key, weight_of(graph, arithmetic, arc));
            let vertex = graph.target(arc) as u32;
            if key <= bound && is_inside(vertex, key) && key < forward.label(vertex) {
                forward.log.try_push(Entry { vertex, key })?;
                forward.set_label(vertex, key);
                heap.try_reserve(1)?;
                heap.push(Reverse((key, vertex)));
            }
        }
        done += 1;
        if done.is_multiple_of(REPORTED) {
            team.report(done as u64, graph.vertices() as u64)?;
        }
    }
    Ok(())
}

/// The vertices from `end` back to one of the `seeds`, along tight arcs. As a tree of parents does,
/// it takes the least tail that is nearer; among equal distances it may have to turn back.
pub(super) fn walk_back<K: Key>(
    arithmetic: Arithmetic<K>,
    (forward, entering): (&HalfSearch<K>, &ValidCsr),
    seeds: &[Entry<K>],
    end: u32,
) -> Result<Vec<u32>> {
    let infinity = arithmetic.unreachable();
    // Each vertex to try, after whether it is as far as its head, and before the length of the path.
    let (mut path, mut untried) = (Vec::new(), memory::collect([(false, end, 0)])?);
    while let Some((_, head, length)) = untried.pop() {
        let key = forward.label(head);
        if key == infinity {
            continue;
        }
        path.truncate(length);
        path.try_push(head)?;
        if seeds.binary_search_by_key(&(head, key), |seed| (seed.vertex, seed.key)).is_ok() {
            return Ok(path);
        }
        forward.set_label(head, infinity);
        let before = untried.len();
        for arc in entering.row(head as usize) {
            let (tail, weight) =
                (entering.target(arc) as u32, weight_of(entering, arithmetic, arc));
            if weight <= key && arithmetic.add(forward.label(tail), weight) == key {
                untried.try_push((forward.label(tail) == key, tail, path.len()))?;
            }
        }
        untried[before..].sort_unstable_by(|left, right| right.cmp(left));
    }
    fail!(Graph, "the entering arcs are not those of the graph, turned round")
}
