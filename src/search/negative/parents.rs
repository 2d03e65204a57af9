//! The tree of a search with negative numbers, in which a parent need not be nearer than its child.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Signed;
use super::sums::UNREACHED;
use crate::context::Team;
use crate::error::Result;
use crate::graph::Scope;
use crate::memory;
use crate::number::Value;
use crate::search::tree::Tree;

impl Signed<'_> {
    /// Attaches every vertex over tight arcs, level by level. All distances are finite.
    pub(super) fn grow(
        &self,
        team: &Team,
        tree: Tree,
        value: impl Fn(usize) -> Option<Value> + Sync,
    ) -> Result<()> {
        let graph = self.graph;
        let roots = self.sources.iter().filter(|&&(source, start)| value(source) == Some(start));
        let roots = memory::collect(roots.map(|root| root.0 as u32))?;
        roots.iter().for_each(|&root| tree.set(root as usize, None));
        let offer = |tail, arc| match (value(tail)?, graph.weight(arc)) {
            (Value::Integer(left), Value::Integer(right)) => Some(Value::Integer(left + right)),
            (_, weight) => self.sums.value(self.sums.add(self.keys[tail], weight)),
        };
        tree.spread(team, roots, |tail, arc, head| {
            offer(tail, arc).is_some_and(|sum| Some(sum) == value(head))
        })?;
        if (0..graph.vertices()).any(|vertex| self.keys[vertex] != UNREACHED && !tree.has(vertex)) {
            self.attach_loose(team, tree)?;
        }
        tree.find_nearest(team, Scope::All(graph.vertices()))
    }

    /// Rounding can shorten a trip round a cycle of floats, and then no tight arc enters it. This
    /// attaches what is left over the arcs that are nearest to being tight, as Prim would.
    fn attach_loose(&self, team: &Team, tree: Tree) -> Result<()> {
        let (graph, sums) = (self.graph, self.sums);
        let number = |key| sums.value(key).map_or(f64::MAX, Value::to_f64);
        let mut heap = BinaryHeap::new();
        // No offer is below the distance, so slacks order as their bits do.
        let entry = |key, head: usize, link| {
            Reverse(((number(key) - number(self.keys[head])).to_bits(), link, head))
        };
        let leave = |heap: &mut BinaryHeap<_>, tail: usize| -> Result<()> {
            heap.try_reserve(graph.row(tail).len())?;
            for arc in graph.row(tail).filter(|&arc| !tree.has(graph.target(arc))) {
                let sum = sums.add(self.keys[tail], graph.weight(arc));
                heap.extend(
                    (sum != UNREACHED).then(|| entry(sum, graph.target(arc), Some((tail, arc)))),
                );
            }
            if tail.is_multiple_of(1 << 10) { team.report(0, 0) } else { Ok(()) }
        };
        heap.try_reserve(self.sources.len())?;
        heap.extend(
            self.sources.iter().map(|&(source, start)| entry(sums.key(start), source, None)),
        );
        (0..graph.vertices())
            .filter(|&tail| tree.has(tail))
            .try_for_each(|tail| leave(&mut heap, tail))?;
        while let Some(Reverse((_, link, head))) = heap.pop() {
            if !tree.has(head) {
                tree.set(head, link);
                leave(&mut heap, head)?;
            }
        }
        Ok(())
    }
}
