//! The tree of a search with negative numbers, in which a parent need not be nearer than its child.

use super::Signed;
use super::sums::{UNREACHED, with_sums};
use crate::context::Team;
use crate::error::Result;
use crate::memory;
use crate::number::Value;
use crate::search::dijkstra::Queue;
use crate::search::tree::Tree;

impl Signed<'_> {
    /// Attaches every vertex over tight arcs, level by level. The distances are the keys, or the `exact` ones.
    pub(super) fn grow(&self, team: &Team, tree: Tree, exact: Option<&[i128]>) -> Result<()> {
        let (graph, keys, value) = (self.graph, &self.keys[..], |vertex| self.value(exact, vertex));
        let roots = self.sources.iter().filter(|&&(source, start)| value(source) == Some(start));
        let roots = memory::collect(roots.map(|root| root.0 as u32))?;
        roots.iter().for_each(|&root| tree.set(root as usize, None));
        let (least, greatest) = self.sums.finite();
        match exact {
            Some(exact) => tree.spread(team, roots, |tail| {
                // The mark of a vertex that is not reached may wrap round, to no weight.
                move |arc, head| {
                    graph.weight(arc) == Value::Integer(exact[head].wrapping_sub(exact[tail]))
                }
            }),
            None => with_sums!(self.sums, graph, add => tree.spread(team, roots, |tail| {
                let (key, add) = (keys[tail], &add);
                move |arc, head| (add(key, arc) == keys[head]) & (least..=greatest).contains(&keys[head])
            })),
        }?;
        if (0..graph.vertices()).any(|vertex| self.keys[vertex] != UNREACHED && !tree.has(vertex)) {
            self.attach_loose(team, tree)?;
        }
        Ok(())
    }

    /// Rounding can shorten a trip round a cycle of floats, and then no tight arc enters it. This
    /// attaches what is left over the arcs that are nearest to being tight, as Prim would.
    fn attach_loose(&self, team: &Team, tree: Tree) -> Result<()> {
        let (graph, sums) = (self.graph, self.sums);
        let number = |key| sums.value(key).map_or(f64::MAX, Value::to_f64);
        // No offer is below the distance, so slacks order as their bits do.
        let offer = |queue: &mut Queue<_>, key, head: usize, link| {
            queue.push(((number(key) - number(self.keys[head])).to_bits(), link), head as u32)
        };
        let leave = |queue: &mut Queue<_>, tail: usize| {
            graph.row(tail).filter(|&arc| !tree.has(graph.target(arc))).try_for_each(|arc| {
                match sums.add(self.keys[tail], graph.weight(arc)) {
                    UNREACHED => Ok(()),
                    sum => offer(queue, sum, graph.target(arc), Some((tail, arc))),
                }
            })
        };
        let mut queue = Queue::new();
        for &(source, start) in &self.sources {
            offer(&mut queue, sums.key(start), source, None)?;
        }
        for tail in (0..graph.vertices()).filter(|&tail| tree.has(tail)) {
            leave(&mut queue, tail).and_then(|()| team.report(0, 0))?;
        }
        queue.run(team, |(_, link), head, queue| {
            if !tree.has(head as usize) {
                tree.set(head as usize, link);
                leave(queue, head as usize)?;
            }
            Ok(true)
        })
    }
}
