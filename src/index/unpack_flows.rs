//! From flows on the arcs of a hierarchy to flows on the graph. Each shortcut hands its flow to its two halves, from the
//! top down, so it is unpacked once however many paths have used it.

use std::mem::take;

use super::hierarchy::Hierarchy;
use super::unpack::{NO_MIDDLE, no_path};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::Key;

/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 13;

impl<W: Key> Hierarchy<W> {
    /// The leaving arcs and the entering ones, even where those are the same.
    pub(crate) fn arcs_both_ways(&self) -> usize {
        self.leaving.weights.len() + self.entering().weights.len()
    }

    /// Whether it has middles and no core, and has lost no shortcut of the `graph` to overflow.
    pub(crate) fn can_unpack_flows(&self, graph: &ValidCsr) -> bool {
        let longest = self.longest_arc(graph);
        self.middles.is_some()
            && self.core.vertices() == 0
            && self.arithmetic.add(longest, longest) < self.arithmetic.unreachable()
    }

    /// Moves the `flows` of the leaving arcs, and then of the entering ones, off all shortcuts. It tells `pass` of the
    /// rank of each middle, and what goes through there.
    pub(crate) fn unpack_flows(
        &self,
        team: &Team,
        flows: &mut [u128],
        mut pass: impl FnMut(usize, u128),
    ) -> Result<()> {
        let Some(middles) = &self.middles else { fail!(Internal, "the hierarchy has no middles") };
        let (leaving, entering) = (&*self.leaving.rows, &*self.entering().rows);
        let first_down = leaving.heads.len();
        // Where both directions have the same arcs, they have the same middles.
        let down_middles = &middles.ranks[self.entering.as_ref().map_or(0, |_| first_down)..];
        let directions = [(leaving, 0, &middles.ranks[..]), (entering, first_down, down_middles)];
        for rank in (0..self.contracted()).rev() {
            if rank % GRAIN == 0 {
                team.report(0, 0)?;
            }
            for (rows, first, middles) in directions {
                for place in rows.places(rank) {
                    if flows[first + place] == 0 || middles[place] == NO_MIDDLE {
                        continue;
                    }
                    let (own, other, middle) =
                        (rank as u32, rows.heads[place], middles[place] as usize);
                    let (tail, head) = if first == 0 { (own, other) } else { (other, own) };
                    let halves = (middle < rank)
                        .then(|| entering.find(middle, tail).zip(leaving.find(middle, head)));
                    let (down, up) = halves.flatten().ok_or_else(no_path)?;
                    let flow = take(&mut flows[first + place]);
                    flows[first_down + down] += flow;
                    flows[up] += flow;
                    pass(middle, flow);
                }
            }
        }
        Ok(())
    }

    /// Moves unpacked `flows` to the `arcs` of the `graph`. Of parallel arcs, the first of the lightest gets all.
    pub(crate) fn move_flows(
        &self,
        team: &Team,
        flows: &mut [u128],
        graph: &ValidCsr,
        arcs: &mut [u128],
    ) -> Result<()> {
        for (vertex, &tail) in self.ranks.iter().enumerate() {
            if vertex % GRAIN == 0 {
                team.report(0, 0)?;
            }
            for arc in graph.row(vertex) {
                let head = self.ranks[graph.target(arc)];
                let (upward, first) = match tail < head {
                    true => (&self.leaving, 0),
                    false => (self.entering(), self.leaving.weights.len()),
                };
                if let Some(place) = upward.rows.find(tail.min(head) as usize, tail.max(head))
                    && upward.weights[place] == self.arithmetic.weight(graph.weight(arc))
                {
                    arcs[arc] = take(&mut flows[first + place]);
                }
            }
        }
        if flows.iter().all(|&flow| flow == 0) { Ok(()) } else { Err(no_path()) }
    }
}
