//! From a path in the hierarchy to one in the graph.
//!
//! A shortcut stands for two arcs that meet in a vertex of lower rank, its *middle*. Customizing notes the
//! middles as it goes. Contraction does not, and they are found once it is complete.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use foldhash::fast::FixedState;

use super::hierarchy::Hierarchy;
use super::upward::Direction;
use crate::context::Team;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::graph::last_where;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::prefetch::prefetch;

/// The middle of an arc that is no shortcut.
pub(super) const NO_MIDDLE: u32 = u32::MAX;
/// Vertices in one task. The highest have by far the most arcs.
const GRAIN: usize = 1 << 9;
/// The vertices for which a path has room from the start.
const USUAL_PATH: usize = 1 << 9;

pub(crate) struct Middles {
    /// A rank for each leaving arc, then for each entering one, then for each arc of the core unless that has rows
    /// among those.
    pub(crate) ranks: Vec<u32>,
    /// The caller's id of each rank.
    pub(super) vertices: Arc<Vec<u32>>,
}

/// A vertex of a path that is being unpacked, in a linked list.
#[derive(Clone, Copy, Default)]
struct Node {
    rank: u32,
    next: u32,
}

/// The arc from a node to the next, by its slot among the middles; or, once that is read, by its middle.
#[derive(Clone, Copy, Default)]
struct Open {
    node: usize,
    at: usize,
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
                let ((tails, firsts), (heads, seconds)) = (
                    self.entering().view().row(middle as u32),
                    self.leaving.view().row(middle as u32),
                );
                for (&tail, &first) in tails.iter().zip(firsts) {
                    // Below the core, both arcs of an edge have one slot.
                    let one_slot = self.entering.is_none() && tail < contracted;
                    let is_onward =
                        |&(&head, _): &(&u32, _)| head > tail || !one_slot && head != tail;
                    for (&head, &second) in heads.iter().zip(seconds).filter(is_onward) {
                        if let Some((slot, weight)) = self.find(tail, head)
                            && weight == self.arithmetic.add(first, second)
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
        self.middles = Some(Middles { ranks, vertices: super::inverse(&self.ranks)?.into() });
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
            if entry.vertex < end.vertex
                && { entry.key } <= { end.key }
                && let Some(place) = upward.rows.find(entry.vertex as usize, end.vertex)
                && self.arithmetic.add(entry.key, upward.weights[place]) == { end.key }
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
        let mut path = match self.expand(middles, ranks)? {
            Some(path) if !may_loop || !has_repeats(&path)? => path,
            _ => self.expand_without_loops(&middles.ranks, ranks)?,
        };
        path.iter_mut().for_each(|rank| *rank = middles.vertices[*rank as usize]);
        Ok(path)
    }

    /// Replaces all shortcuts, a generation at a time and in stages, so that their cache misses overlap. `None`
    /// if that makes more vertices than the graph has.
    fn expand(&self, middles: &Middles, ranks: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut nodes = memory::with_capacity(USUAL_PATH)?;
        let (mut open, mut shortcuts) = (memory::with_capacity(USUAL_PATH)?, Vec::new());
        for (node, &rank) in ranks.iter().enumerate() {
            nodes.try_push(Node { rank, next: node as u32 + 1 })?;
            if let Some(&head) = ranks.get(node + 1) {
                open.try_push(Open { node, at: self.find(rank, head).ok_or_else(no_path)?.0 })?;
            }
        }
        let (leaving, entering) = (&*self.leaving.rows, &*self.entering().rows);
        let first_entering = self.entering.as_ref().map_or(0, |_| leaving.heads.len());
        while !open.is_empty() {
            let (found, mut len) =
                (memory::at_least(&mut shortcuts, open.len(), Open::default())?, 0);
            for Open { node, at } in open.drain(..) {
                let middle = middles.ranks[at];
                found[len] = Open { node, at: middle as usize };
                len += usize::from(middle != NO_MIDDLE);
            }
            if nodes.len() + len > self.ranks.len() {
                return Ok(None);
            }
            for &Open { at: middle, .. } in &found[..len] {
                for rows in [leaving, entering] {
                    let start = rows.offsets.get(middle).map_or(0, |&it| it as usize);
                    prefetch(rows.heads.as_ptr().wrapping_add(start));
                }
                prefetch(middles.vertices.as_ptr().wrapping_add(middle));
            }
            nodes.try_grow(len)?;
            open.try_grow(2 * len)?;
            for &Open { node, at: middle } in &found[..len] {
                let Node { rank: tail, next } = nodes[node];
                let head = nodes[next as usize].rank;
                if middle >= self.contracted().min(tail.min(head) as usize) {
                    return Err(no_path());
                }
                let down = first_entering + entering.find(middle, tail).ok_or_else(no_path)?;
                let up = leaving.find(middle, head).ok_or_else(no_path)?;
                [down, up]
                    .into_iter()
                    .for_each(|slot| prefetch(middles.ranks.as_ptr().wrapping_add(slot)));
                open.extend([Open { node, at: down }, Open { node: nodes.len(), at: up }]);
                nodes[node].next = nodes.len() as u32;
                nodes.push(Node { rank: middle as u32, next });
            }
        }
        let (mut path, mut at) = (memory::with_capacity(nodes.len())?, 0);
        path.resize_with(nodes.len(), || {
            let node = nodes[at];
            at = node.next as usize;
            node.rank
        });
        Ok(Some(path))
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
            _ => Err(no_path()),
        }
    }

    fn slots(&self) -> usize {
        self.directions().map(|upward| upward.weights.len()).sum::<usize>() + self.core.arcs()
    }

    /// The slot among the middles, and the weight, of the arc between two ranks.
    #[inline(always)]
    fn find(&self, tail: u32, head: u32) -> Option<(usize, W)> {
        let (upward, first) = match &self.entering {
            Some(entering) if head < tail => (entering, self.leaving.weights.len()),
            _ => (&self.leaving, 0),
        };
        let low = tail.min(head) as usize;
        if low >= upward.rows.len() {
            return self.find_in_core(tail as usize, head as usize);
        }
        upward.rows.find(low, tail.max(head)).map(|place| (first + place, upward.weights[place]))
    }

    fn find_in_core(&self, tail: usize, head: usize) -> Option<(usize, W)> {
        let (core, head) = (&self.core, head - self.contracted());
        let row = core.row(tail - self.contracted());
        let arc = last_where(row.clone(), |arc| core.target(arc) <= head);
        (row.contains(&arc) && core.target(arc) == head)
            .then(|| (self.slots() - core.arcs() + arc, W::truncate(core.weights().bits(arc))))
    }
}

#[cold]
pub(super) fn no_path() -> Error {
    Error::new(ErrorKind::Format, "the saved graph has a shortcut that stands for no path")
}

fn has_repeats(path: &[u32]) -> Result<bool> {
    let mut met = HashSet::<u32, FixedState>::default();
    met.try_reserve(path.len())?;
    Ok(!path.iter().all(|&rank| met.insert(rank)))
}
