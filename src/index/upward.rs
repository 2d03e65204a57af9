//! The upward search of a hierarchy. Its arcs all lead to higher ranks, so it takes vertices in the
//! order of their ranks, from a bitmap, and needs no heap.
//!
//! A vertex to which a higher one offers a shorter way lies on no shortest path upwards, and is
//! passed over (stall-on-demand, Geisberger et al., 2008).

use super::hierarchy::Hierarchy;
use super::layer::UpwardArcs;
use super::remaining::Link;
use crate::context::Team;
use crate::error::Result;
use crate::graph::VertexSet;
use crate::key::{Arithmetic, Key, add_floats};
use crate::labpq::Entry;
use crate::memory::{TryGrow, at_least};
use crate::prefetch::prefetch;

/// With floats, a way must be shorter by this share of the heaviest arc and the distance to stall a
/// vertex. That is far more than rounding can have hidden from the search for witnesses.
const STALL_MARGIN: f64 = 1.0 / (1 << 20) as f64;

/// Along the arcs from a source, or against them from a target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Blank between searches. After a failure it is dropped.
#[derive(Default)]
struct Scratch<K> {
    /// By rank; the greatest key where there is none.
    keys: Vec<K>,
    waiting: VertexSet,
}

/// Searches one hierarchy again and again, with sums in keys `K` that are at least as wide as its own.
pub(crate) struct UpwardSearch<'a, K, W = K> {
    hierarchy: &'a Hierarchy<W>,
    arithmetic: Arithmetic<K>,
    scratch: Box<Scratch<K>>,
    /// The vertices taken and the arcs relaxed so far.
    pub(crate) work: (u64, u64),
}

impl<'a, K: Key, W: Key> UpwardSearch<'a, K, W> {
    pub(crate) fn take(
        team: &Team,
        hierarchy: &'a Hierarchy<W>,
        arithmetic: Arithmetic<K>,
    ) -> Result<Self> {
        let mut scratch = team.scratch::<Scratch<K>>()?;
        let vertices = hierarchy.ranks.len();
        at_least(&mut scratch.keys, vertices, K::MAX)?;
        scratch.waiting.grow(vertices)?;
        Ok(Self { hierarchy, arithmetic, scratch, work: (0, 0) })
    }

    pub(crate) fn give_back(self, team: &Team) {
        team.keep_scratch(self.scratch);
    }

    /// Lists in `reached`, by rank, the vertices that rising arcs lead to from the ranks `starts`,
    /// each with its best way. Those of the core come last, and lead no further.
    pub(crate) fn reach(
        &mut self,
        direction: Direction,
        starts: impl IntoIterator<Item = Entry<K>>,
        reached: &mut Vec<Entry<K>>,
    ) -> Result<()> {
        self.reach_while(direction, starts, reached, |_| true)
    }

    /// As [`Self::reach`], but passes over each vertex that `wanted` refuses.
    #[inline]
    pub(crate) fn reach_while(
        &mut self,
        direction: Direction,
        starts: impl IntoIterator<Item = Entry<K>>,
        reached: &mut Vec<Entry<K>>,
        wanted: impl FnMut(Entry<K>) -> bool,
    ) -> Result<()> {
        starts.into_iter().for_each(|start| self.scratch.offer(start.vertex, start.key));
        let (leaving, entering) = (&self.hierarchy.leaving, self.hierarchy.entering());
        let [up, down] = match direction {
            Direction::Forward => [leaving, entering],
            Direction::Backward => [entering, leaving],
        };
        reached.clear();
        match self.arithmetic.ty().is_float() {
            true => self.run::<true>(up, down, reached, wanted),
            false => self.run::<false>(up, down, reached, wanted),
        }
    }

    fn run<const FLOAT: bool>(
        &mut self,
        up: &UpwardArcs<W>,
        down: &UpwardArcs<W>,
        reached: &mut Vec<Entry<K>>,
        mut wanted: impl FnMut(Entry<K>) -> bool,
    ) -> Result<()> {
        // The greatest key is a NaN as a float, and stays one in a sum.
        let sum = |key: K, link: &Link<W>| match FLOAT {
            true => add_floats(key, K::truncate({ link.weight }.bits())),
            false => key.plus({ link.weight }.bits()),
        };
        let heaviest = f64::from_bits(self.hierarchy.heaviest.bits());
        let stalls_below = |key: K| match (FLOAT, f64::from_bits(key.bits())) {
            (true, key) => K::truncate((key - STALL_MARGIN * (key + heaviest)).max(0.0).to_bits()),
            (false, _) => key,
        };
        let (scratch, infinity, mut word) = (&mut *self.scratch, self.arithmetic.unreachable(), 0);
        while let Some(entry @ Entry { vertex, key }) = scratch.take_lowest(&mut word) {
            self.work.0 += 1;
            if key >= infinity || !wanted(entry) {
                continue;
            }
            let offer = |link: &Link<W>| sum(scratch.keys[link.vertex as usize], link);
            let offers = down.row(vertex as usize).iter().map(offer);
            if offers.fold(K::MAX, K::min) < stalls_below(key) {
                continue;
            }
            reached.try_push(entry)?;
            let row = up.row(vertex as usize);
            self.work.1 += row.len() as u64;
            for link in row {
                prefetch(down.offsets.as_ptr().wrapping_add(link.vertex as usize));
                scratch.offer(link.vertex, sum(key, link));
            }
        }
        Ok(())
    }
}

impl<K: Key> Scratch<K> {
    #[inline(always)]
    fn offer(&mut self, rank: u32, key: K) {
        self.keys[rank as usize] = key.min(self.keys[rank as usize]);
        self.waiting.insert(rank);
    }

    #[inline(always)]
    fn take_lowest(&mut self, word: &mut usize) -> Option<Entry<K>> {
        let rank = self.waiting.take_lowest(word)?;
        Some(Entry { vertex: rank, key: std::mem::replace(&mut self.keys[rank as usize], K::MAX) })
    }
}
