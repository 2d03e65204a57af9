//! From a path in the hierarchy to one in the graph.
//!
//! A shortcut stands for two arcs that meet in a vertex of lower rank, its *middle*. Middles are
//! found once the hierarchy is complete, so contraction need not carry them.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::climb::Direction;
use super::hierarchy::Hierarchy;
use super::rows::Link;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};

/// The middle of an arc that is no shortcut.
const NO_MIDDLE: u32 = u32::MAX;
/// Vertices in one task. The highest have by far the most arcs.
const GRAIN: usize = 1 << 9;

pub(crate) struct Middles {
    /// A rank for each leaving arc, then for each entering one, then for each arc of the core.
    pub(crate) ranks: Vec<u32>,
    /// The caller's id of each rank.
    vertices: Vec<u32>,
}

impl Middles {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ranks[..]) + size_of_val(&self.vertices[..])
    }
}

impl<W: Key> Hierarchy<W> {
    /// The middle of each arc. Every row must be sorted.
    pub(super) fn find_middles(&self, team: &Team) -> Result<Vec<u32>> {
        let mut middles = memory::filled(self.slots(), NO_MIDDLE)?;
        let (cells, contracted) = (as_cells(&mut middles), self.contracted() as u32);
        team.ranges(self.contracted(), GRAIN, |ranks| {
            for middle in ranks {
                for first in self.entering().row(middle) {
                    // Below the core, both arcs of an edge have one slot.
                    let one_slot = self.entering.is_none() && first.vertex < contracted;
                    let seconds = self.leaving.row(middle).iter().filter(|second| {
                        second.vertex > first.vertex || !one_slot && second.vertex != first.vertex
                    });
                    for second in seconds {
                        let length = self.arithmetic.add(first.weight, second.weight);
                        if let Some((slot, weight)) = self.find(first.vertex, second.vertex)
                            && weight == length
                        {
                            u32::write_min(&cells[slot], middle as u32);
                        }
                    }
                }
            }
            Ok(())
        })?;
        Ok(middles)
    }

    pub(crate) fn set_middles(&mut self, ranks: Vec<u32>) -> Result<()> {
        if ranks.len() != self.slots() {
            fail!(Format, "there are {} middles for {} arcs", ranks.len(), self.slots());
        }
        let mut vertices = memory::zeroed(self.ranks.len())?;
        self.ranks.iter().zip(0..).for_each(|(&rank, vertex)| vertices[rank as usize] = vertex);
        self.middles = Some(Middles { ranks, vertices });
        Ok(())
    }

    /// Appends to `path` the ranks from `end`, which was `climbed`, down to where the climb began.
    pub(crate) fn descend(
        &self,
        direction: Direction,
        climbed: &[Entry<W>],
        mut end: Entry<W>,
        path: &mut Vec<u32>,
    ) -> Result<()> {
        let side = if direction == Direction::Forward { &self.leaving } else { self.entering() };
        path.try_push(end.vertex)?;
        for &entry in climbed.iter().rev() {
            let row = if entry.vertex < end.vertex { side.row(entry.vertex as usize) } else { &[] };
            if let Ok(index) = row.binary_search_by_key(&end.vertex, |link| link.vertex)
                && self.arithmetic.add(entry.key, row[index].weight) == { end.key }
            {
                end = entry;
                path.try_push(end.vertex)?;
            }
        }
        Ok(())
    }

    /// The caller's vertices along a path of ranks. With `may_loop`, arcs may have no length, so
    /// that the shortcuts of a shortest path can pass a vertex twice; such loops are cut out.
    pub(crate) fn unpack(&self, mut ahead: Vec<u32>, may_loop: bool) -> Result<Vec<u32>> {
        let Some(middles) = &self.middles else { fail!(Internal, "the hierarchy has no middles") };
        ahead.reverse();
        let mut path = memory::collect(ahead.pop())?;
        // The rank before each that the path has met, even if it was cut out again.
        let mut before = HashMap::<u32, u32, FixedState>::default();
        let (Some(&source), Some(&target)) = (path.first(), ahead.first().or(path.first())) else {
            return Ok(path);
        };
        let mut tail = source;
        while let Some(&head) = ahead.last() {
            if may_loop && (head == source || before.contains_key(&head)) {
                (tail, _) = (head, ahead.pop());
                continue;
            }
            match self.find(tail, head).map(|(slot, _)| middles.ranks[slot]) {
                Some(middle) if middle < tail.min(head) => ahead.try_push(middle)?,
                Some(NO_MIDDLE) if may_loop => {
                    before.try_reserve(1)?;
                    before.insert(head, tail);
                }
                Some(NO_MIDDLE) if path.len() < self.ranks.len() => {
                    path.try_push(head)?;
                    (tail, _) = (head, ahead.pop());
                }
                _ => fail!(Format, "the saved graph has a shortcut that stands for no path"),
            }
        }
        if may_loop {
            path =
                memory::collect(std::iter::successors(Some(target), |it| before.get(it).copied()))?;
            path.reverse();
        }
        path.iter_mut().for_each(|rank| *rank = middles.vertices[*rank as usize]);
        Ok(path)
    }

    fn slots(&self) -> usize {
        self.sides().map(|side| side.links.len()).sum::<usize>() + self.core.arcs()
    }

    /// The slot among the middles, and the weight, of the arc between two ranks.
    #[inline(always)]
    fn find(&self, tail: u32, head: u32) -> Option<(usize, W)> {
        let (low, high) = (tail.min(head) as usize, tail.max(head));
        if low >= self.contracted() {
            return self.find_in_core(tail as usize, head as usize);
        }
        let (side, first) = match &self.entering {
            Some(entering) if head < tail => (entering, self.leaving.links.len()),
            _ => (&self.leaving, 0),
        };
        let places = side.places(low);
        let row: &[Link<W>] = &side.links[places.clone()];
        let index = row.binary_search_by_key(&high, |link| link.vertex).ok()?;
        Some((first + places.start + index, row[index].weight))
    }

    fn find_in_core(&self, tail: usize, head: usize) -> Option<(usize, W)> {
        let (core, head) = (&self.core, head - self.contracted());
        let mut row = core.row(tail - self.contracted());
        while row.len() > 1 {
            let middle = row.start.midpoint(row.end);
            row = if core.target(middle) <= head { middle..row.end } else { row.start..middle };
        }
        let arc = row.find(|&arc| core.target(arc) == head)?;
        Some((self.slots() - core.arcs() + arc, W::truncate(core.weights().bits(arc))))
    }
}
