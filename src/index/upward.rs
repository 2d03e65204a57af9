//! The upward search of a hierarchy. Its arcs all lead to higher ranks, so it takes vertices in the
//! order of their ranks, from a bitmap, and needs no heap.
//!
//! A vertex to which a higher one offers a shorter way lies on no shortest path upwards, and is
//! passed over (stall-on-demand, Geisberger et al., 2008).

use std::mem::replace;

use super::custom::LANES;
use super::hierarchy::Hierarchy;
use super::layer::UpwardArcs;
use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::graph::VertexSet;
use crate::key::{Arithmetic, Key, add_often_infinite};
use crate::labpq::Entry;
use crate::memory::{TryGrow, at_least};

/// With floats, a way must be shorter by this share of the heaviest arc and the distance to stall a
/// vertex. That is far more than rounding can have hidden from the search for witnesses.
const STALL_MARGIN: f64 = 1.0 / (1 << 20) as f64;
/// The vertices for which a search has room from the start.
const USUAL_REACH: usize = 1 << 8;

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
    /// The heads to which one row gives their first key.
    fresh: Vec<u32>,
    /// What a walk up a tree has instead. It may hold anything.
    labels: Vec<K>,
}

/// Searches one hierarchy again and again, with sums in keys `K` that are at least as wide as its own.
pub(crate) struct UpwardSearch<'a, K, W = K> {
    hierarchy: &'a Hierarchy<W>,
    arithmetic: Arithmetic<K>,
    scratch: Box<Scratch<K>>,
    form: VectorForm,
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
        if let Some(skeleton) = &hierarchy.skeleton {
            at_least(&mut scratch.labels, skeleton.longest_row + LANES, K::MAX)?;
        } else {
            at_least(&mut scratch.keys, hierarchy.ranks.len(), K::MAX)?;
            scratch.waiting.grow(hierarchy.ranks.len())?;
        }
        Ok(Self { hierarchy, arithmetic, scratch, form: team.form(), work: (0, 0) })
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
        let (leaving, entering) = (&self.hierarchy.leaving, self.hierarchy.entering());
        let [up, down] = match direction {
            Direction::Forward => [leaving, entering],
            Direction::Backward => [entering, leaving],
        };
        reached.clear();
        reached.try_grow(USUAL_REACH)?;
        let is_float = self.arithmetic.ty().is_float();
        if self.hierarchy.skeleton.is_some() {
            return self.form.compiled_for(
                #[inline(always)]
                || match is_float {
                    true => self.walk::<true>(up, starts, reached, wanted),
                    false => self.walk::<false>(up, starts, reached, wanted),
                },
            );
        }
        for Entry { vertex, key } in starts {
            self.scratch.keys[vertex as usize] = key.min(self.scratch.keys[vertex as usize]);
            self.scratch.waiting.insert(vertex);
        }
        match is_float {
            true => self.run::<true>(up, down, reached, wanted),
            false => self.run::<false>(up, down, reached, wanted),
        }
    }

    /// Each start walks up the tree by itself.
    #[inline(always)]
    fn walk<const FLOAT: bool>(
        &mut self,
        up: &UpwardArcs<W>,
        starts: impl IntoIterator<Item = Entry<K>>,
        reached: &mut Vec<Entry<K>>,
        mut wanted: impl FnMut(Entry<K>) -> bool,
    ) -> Result<()> {
        let (contracted, infinity) = (self.hierarchy.contracted(), self.arithmetic.unreachable());
        let mut walks = 0;
        for start in starts {
            let arcs =
                up.walk_up::<K, FLOAT>(start, contracted, &mut self.scratch.labels, |entry| {
                    self.work.0 += 1;
                    let is_wanted = infinity > { entry.key } && wanted(entry);
                    if is_wanted { reached.try_push(entry).map(|()| true) } else { Ok(false) }
                })?;
            (self.work.1, walks) = (self.work.1 + arcs as u64, walks + 1);
        }
        if walks > 1 {
            reached.sort_unstable_by_key(|entry| (entry.vertex, entry.key));
            reached.dedup_by_key(|entry| entry.vertex);
        }
        Ok(())
    }

    fn run<const FLOAT: bool>(
        &mut self,
        up: &UpwardArcs<W>,
        down: &UpwardArcs<W>,
        reached: &mut Vec<Entry<K>>,
        mut wanted: impl FnMut(Entry<K>) -> bool,
    ) -> Result<()> {
        // The greatest key is a NaN as a float, and stays one in a sum.
        let sum = |key: K, weight: W| add_often_infinite(key, K::truncate(weight.bits()), FLOAT);
        let heaviest = f64::from_bits(self.hierarchy.heaviest.bits());
        let stalls_below = |key: K| match (FLOAT, f64::from_bits(key.bits())) {
            (true, key) => K::truncate((key - STALL_MARGIN * (key + heaviest)).max(0.0).to_bits()),
            (false, _) => key,
        };
        let (Scratch { keys, waiting, fresh, .. }, mut word) = (&mut *self.scratch, 0);
        let (keys, infinity) = (&mut keys[..], self.arithmetic.unreachable());
        let (contracted, up, down) = (self.hierarchy.contracted(), up.view(), down.view());
        while let Some(vertex) = waiting.take_lowest(&mut word) {
            let entry @ Entry { key, .. } =
                Entry { vertex, key: replace(&mut keys[vertex as usize], K::MAX) };
            self.work.0 += 1;
            if key >= infinity || !wanted(entry) {
                continue;
            } else if vertex as usize >= contracted {
                reached.try_push(entry)?;
                continue;
            }
            let ((tails, weights), bound) = (down.row(vertex), stalls_below(key));
            let mut offers =
                tails.iter().zip(weights).map(|(&tail, &weight)| sum(keys[tail as usize], weight));
            if offers.any(|offer| offer < bound) {
                continue;
            }
            reached.try_push(entry)?;
            let (heads, weights) = up.row(vertex);
            self.work.1 += heads.len() as u64;
            // Which heads are new cannot be foreseen, so they are listed with no branch.
            if fresh.len() < heads.len() {
                at_least(fresh, 2 * heads.len(), 0)?;
            }
            let (fresh, mut len) = (&mut fresh[..], 0);
            for (&head, &weight) in heads.iter().zip(weights) {
                let own = &mut keys[head as usize];
                fresh[len] = head;
                len += usize::from(*own == K::MAX);
                *own = sum(key, weight).min(*own);
            }
            for &head in &fresh[..len] {
                waiting.insert(head);
                up.prefetch(head);
                down.prefetch(head);
            }
        }
        Ok(())
    }
}
