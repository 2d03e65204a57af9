//! From a path in the hierarchy to one in the graph.
//!
//! A shortcut stands for two arcs that meet in a vertex of lower rank, its *middle*. Middles are
//! found once the hierarchy is complete, so contraction need not carry them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use foldhash::fast::FixedState;

use super::hierarchy::Hierarchy;
use super::layer::UpwardArcs;
use super::upward::Direction;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::last_where;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::prefetch::prefetch;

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

    /// Appends to `path` the ranks from `end`, which an upward search `reached`, down to its start.
    pub(crate) fn descend(
        &self,
        direction: Direction,
        reached: &[Entry<W>],
        mut end: Entry<W>,
        path: &mut Vec<u32>,
    ) -> Result<()> {
        let upward = if direction == Direction::Forward { &self.leaving } else { self.entering() };
        path.try_push(end.vertex)?;
        for &entry in reached.iter().rev() {
            let row =
                if entry.vertex < end.vertex { upward.row(entry.vertex as usize) } else { &[] };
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
    pub(crate) fn unpack(&self, ranks: &[u32], may_loop: bool) -> Result<Vec<u32>> {
        let Some(middles) = &self.middles else { fail!(Internal, "the hierarchy has no middles") };
        let mut path = match self.expand(&middles.ranks, ranks)? {
            Some(path) if !may_loop || !has_repeats(&path)? => path,
            _ => self.expand_without_loops(&middles.ranks, ranks)?,
        };
        path.iter_mut().for_each(|rank| *rank = middles.vertices[*rank as usize]);
        Ok(path)
    }

    /// Replaces all shortcuts, a generation at a time, so that their cache misses overlap. `None`
    /// if that makes more vertices than the graph has.
    fn expand(&self, middles: &[u32], ranks: &[u32]) -> Result<Option<Vec<u32>>> {
        // A linked list of each rank and the place of the next, and the places whose arcs are open.
        let mut list = memory::collect(ranks.iter().copied().zip(1..))?;
        let (mut open, mut next) = (memory::collect(0..ranks.len().saturating_sub(1))?, Vec::new());
        while !open.is_empty() {
            for &place in &open {
                let (tail, head) = (list[place].0, list[list[place].1].0);
                if let Some((upward, first, row)) = self.row_between(tail, head) {
                    prefetch(upward.links.as_ptr().wrapping_add(row.start));
                    prefetch(middles.as_ptr().wrapping_add(first + row.start));
                }
            }
            for place in open.drain(..) {
                let (tail, after) = list[place];
                if let Some(middle) = self.middle(middles, tail, list[after].0)? {
                    list[place].1 = list.len();
                    next.try_extend(&[place, list.len()])?;
                    list.try_push((middle, after))?;
                }
            }
            if list.len() > self.ranks.len() {
                return Ok(None);
            }
            std::mem::swap(&mut open, &mut next);
        }
        let nodes = std::iter::successors(list.first(), |node| list.get(node.1));
        memory::collect(nodes.take(list.len()).map(|node| node.0)).map(Some)
    }

    /// Goes depth first, and never unpacks an arc into a vertex that it has met.
    fn expand_without_loops(&self, middles: &[u32], ranks: &[u32]) -> Result<Vec<u32>> {
        let mut ahead = memory::collect(ranks.iter().rev().copied())?;
        let mut before = HashMap::<u32, Option<u32>, FixedState>::default();
        let mut tail = None;
        while let Some(&head) = ahead.last() {
            let open = tail.filter(|_| !before.contains_key(&head));
            if let Some(middle) = open.map_or(Ok(None), |tail| self.middle(middles, tail, head))? {
                ahead.try_push(middle)?;
                continue;
            }
            before.try_reserve(1)?;
            before.entry(head).or_insert(tail);
            tail = ahead.pop();
        }
        let mut path = memory::collect(std::iter::successors(tail, |rank| before[rank]))?;
        path.reverse();
        Ok(path)
    }

    /// `None` for an arc that is no shortcut.
    #[inline(always)]
    fn middle(&self, middles: &[u32], tail: u32, head: u32) -> Result<Option<u32>> {
        match self.find(tail, head).map(|(slot, _)| middles[slot]) {
            Some(NO_MIDDLE) => Ok(None),
            Some(middle) if middle < tail.min(head) => Ok(Some(middle)),
            _ => fail!(Format, "the saved graph has a shortcut that stands for no path"),
        }
    }

    fn slots(&self) -> usize {
        self.directions().map(|upward| upward.links.len()).sum::<usize>() + self.core.arcs()
    }

    /// The upward arcs that include the one between two ranks, the slot of its first arc, and where the row
    /// lies. `None` within the core.
    #[inline(always)]
    fn row_between(&self, tail: u32, head: u32) -> Option<(&UpwardArcs<W>, usize, Range<usize>)> {
        let (upward, first) = match &self.entering {
            Some(entering) if head < tail => (entering, self.leaving.links.len()),
            _ => (&self.leaving, 0),
        };
        let low = tail.min(head) as usize;
        (low < self.contracted()).then(|| (upward, first, upward.places(low)))
    }

    /// The slot among the middles, and the weight, of the arc between two ranks.
    #[inline(always)]
    fn find(&self, tail: u32, head: u32) -> Option<(usize, W)> {
        let Some((upward, first, places)) = self.row_between(tail, head) else {
            return self.find_in_core(tail as usize, head as usize);
        };
        let row = &upward.links[places.clone()];
        let index = row.binary_search_by_key(&tail.max(head), |link| link.vertex).ok()?;
        Some((first + places.start + index, row[index].weight))
    }

    fn find_in_core(&self, tail: usize, head: usize) -> Option<(usize, W)> {
        let (core, head) = (&self.core, head - self.contracted());
        let row = core.row(tail - self.contracted());
        let arc = last_where(row.clone(), |arc| core.target(arc) <= head);
        (row.contains(&arc) && core.target(arc) == head)
            .then(|| (self.slots() - core.arcs() + arc, W::truncate(core.weights().bits(arc))))
    }
}

fn has_repeats(path: &[u32]) -> Result<bool> {
    let mut met = HashSet::<u32, FixedState>::default();
    met.try_reserve(path.len())?;
    Ok(!path.iter().all(|&rank| met.insert(rank)))
}
