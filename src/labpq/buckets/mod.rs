//! The default LaB-PQ: buckets of (vertex, key) for each worker, whose Extract costs what it returns.
//!
//! An update only appends to the worker's own memory, and an outdated entry is left to go stale.
//! The buckets are a radix heap (see `heap`), so they need no width to be chosen, and neither time
//! nor memory depends on the range of the keys. Their counts give the rank that rho-stepping needs.

mod heap;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossbeam_utils::CachePadded;
use heap::{BucketSet, RadixHeap, span, widest_span};

use super::{Entry, Frontier, LabPq};
use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, TryGrow};

/// Entries from which moving them is worth a parallel round.
const PARALLEL_ENTRIES: usize = 1024;
/// Entries for each vertex, stale ones included, at which the stale ones are swept out.
const ENTRIES_PER_VERTEX: usize = 2;
/// With up to so many vertices, a bucket that is split loses its stale entries. With more, reading the keys
/// costs more than that saves.
const SIFTED_VERTICES: usize = 1 << 19;

/// A high rank is sought in a sample in which it is about this. More is more exact, and the leader
/// selects alone.
const SAMPLED_RANK: usize = 512;

/// Only its own worker locks a heap, so the lock is never contended.
type LockedHeap<K> = CachePadded<Mutex<RadixHeap<K>>>;

pub(crate) struct Buckets<'a, K: Key> {
    keys: &'a [K::Cell],
    heaps: Vec<LockedHeap<K>>,
    /// The heaps from here on are empty. Relaxed: it is read between rounds.
    used: AtomicUsize,
    base: K,
    /// Near entries scanned since the last rebuild.
    scanned: usize,
    form: VectorForm,
}

fn open<K>(heap: &mut LockedHeap<K>) -> &mut RadixHeap<K> {
    heap.get_mut().unwrap_or_else(PoisonError::into_inner)
}

fn lock<K>(heap: &LockedHeap<K>) -> MutexGuard<'_, RadixHeap<K>> {
    heap.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline(always)]
fn is_live<K: Key>(keys: &[K::Cell], entry: &Entry<K>) -> bool {
    K::load(&keys[entry.vertex as usize]) == { entry.key }
}

impl<'a, K: Key> Buckets<'a, K> {
    /// An empty queue, in the memory of an earlier one if the team has some.
    pub(crate) fn new(team: &Team, keys: &'a [K::Cell]) -> Result<Self> {
        let mut heaps =
            team.take_scratch::<Vec<LockedHeap<K>>>().map_or_else(Vec::new, |kept| *kept);
        while heaps.len() < team.workers() {
            heaps.try_push(LockedHeap::default())?;
        }
        let (used, form) = (AtomicUsize::new(0), team.form());
        Ok(Self { keys, heaps, used, base: K::ZERO, scanned: 0, form })
    }

    /// Leaves the memory to the next queue. After a failure the queue is simply dropped.
    pub(crate) fn recycle(mut self, team: &Team) -> Result<()> {
        self.heaps().try_for_each(RadixHeap::clear)?;
        team.keep_scratch(Box::new(self.heaps));
        Ok(())
    }

    fn heaps(&mut self) -> impl Iterator<Item = &mut RadixHeap<K>> {
        self.heaps[..*self.used.get_mut()].iter_mut().map(open)
    }

    fn total(&mut self, count: impl Fn(&RadixHeap<K>) -> usize) -> usize {
        self.heaps().map(|heap| count(heap)).sum()
    }

    fn occupied(&mut self) -> BucketSet {
        let mut all = BucketSet::default();
        self.heaps().for_each(|heap| all.add_all::<K>(&heap.occupied));
        all
    }

    /// Runs `task` on every heap in use; in parallel if the queue holds enough to repay that.
    fn on_heaps(
        &mut self,
        team: &Team,
        task: impl Fn(&mut RadixHeap<K>) -> Result<()> + Sync,
    ) -> Result<()> {
        if self.total(RadixHeap::len) < PARALLEL_ENTRIES {
            return self.heaps().try_for_each(task);
        }
        team.each(&mut self.heaps[..*self.used.get_mut()], |_, heap| task(open(heap)))
    }

    fn advance(&mut self, team: &Team, new: K) -> Result<()> {
        let (old, form, keys) = (self.base, self.form, self.keys);
        if new > old {
            self.base = new;
            self.on_heaps(team, |heap| {
                form.compiled_for(
                    #[inline(always)]
                    || {
                        heap.advance(old, new, |entry| {
                            keys.len() > SIFTED_VERTICES || is_live(keys, entry)
                        })
                    },
                )
            })?;
        }
        Ok(())
    }

    fn rebuild(&mut self, team: &Team, base: K) -> Result<()> {
        let keys = self.keys;
        (self.base, self.scanned) = (base, 0);
        self.on_heaps(team, |heap| heap.rebuild(base, |entry| is_live(keys, entry)))
    }

    /// [`LabPq::minimum`], or up to `slack` less.
    fn rough_minimum(&mut self, team: &Team, floor: K, slack: u64) -> Result<Option<K>> {
        loop {
            match self.total(|heap| heap.near.len()) {
                0 => {}
                _ if self.base <= floor => return Ok(Some(floor)),
                near => return Ok(Some(self.select_near(team, near, 1)?.max(floor))),
            }
            let Some(bucket) = self.occupied().next(0) else { return Ok(None) };
            let (least, greatest) = span(bucket, self.base);
            if greatest <= floor || greatest <= least.plus(slack) {
                return Ok(Some(least.max(floor)));
            }
            self.advance(team, least.max(floor))?;
        }
    }

    /// The `rank`-th least of the near keys, from 1; about that for a high rank.
    ///
    /// Scanning suits a few near entries, and moving the base back suits many but costs as much as
    /// the whole queue. So the base moves back once the scans have cost that much, which keeps
    /// either from being repeated to no purpose.
    fn select_near(&mut self, team: &Team, near: usize, rank: usize) -> Result<K> {
        let stride = (rank / SAMPLED_RANK).max(1);
        let keys = self.heaps().flat_map(|heap| heap.near.iter().step_by(stride).map(|it| it.key));
        let selected = if rank == 1 {
            keys.fold(K::MAX, K::min)
        } else {
            let mut keys = memory::collect(keys)?;
            *keys.select_nth_unstable((rank - 1) / stride).1
        };
        if selected < self.base {
            self.scanned += near;
            if self.scanned >= self.total(RadixHeap::len) {
                self.rebuild(team, selected)?;
            }
        }
        Ok(selected)
    }
}

impl<K: Key> LabPq<K> for Buckets<'_, K> {
    fn update(&self, worker: usize, entries: &[Entry<K>]) -> Result<()> {
        if self.used.load(Ordering::Relaxed) <= worker {
            self.used.fetch_max(worker + 1, Ordering::Relaxed);
        }
        let mut heap = lock(&self.heaps[worker]);
        self.form.compiled_for(
            #[inline(always)]
            || heap.insert(entries, self.base),
        )
    }

    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()> {
        if self.total(RadixHeap::len) > ENTRIES_PER_VERTEX * self.keys.len() {
            self.rebuild(team, self.base)?;
        }
        self.advance(team, threshold)?;
        let (base, used) = (self.base, *self.used.get_mut());
        let is_worth_a_round =
            threshold < base && self.total(|it| it.near.len()) >= PARALLEL_ENTRIES;
        let (heaps, parts) = (&mut self.heaps[..used], frontier.parts_mut(used));
        let take = |heap: &mut RadixHeap<K>, part: &mut Vec<Entry<K>>| {
            if threshold == base {
                std::mem::swap(&mut heap.near, part);
            } else {
                part.try_grow(heap.near.len())?;
                part.extend(heap.near.extract_if(.., |entry| { entry.key } <= threshold));
            }
            Ok(())
        };
        if is_worth_a_round {
            team.each(parts, |worker, part| take(&mut lock(&heaps[worker]), &mut part.entries))?;
        } else {
            let mut pairs = heaps.iter_mut().zip(parts);
            pairs.try_for_each(|(heap, part)| take(open(heap), &mut part.entries))?;
        }
        let last = self.heaps[..used].iter_mut().rposition(|heap| open(heap).len() > 0);
        *self.used.get_mut() = last.map_or(0, |worker| worker + 1);
        Ok(())
    }

    fn len(&mut self, _: &Team) -> Result<usize> {
        Ok(self.total(RadixHeap::len))
    }

    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>> {
        self.rough_minimum(team, floor, 0)
    }

    /// Both ends keep to the edges of narrow buckets, which saves splitting them.
    fn window(&mut self, team: &Team, width: Option<u64>) -> Result<Option<(K, K)>> {
        let slack = width.map_or(0, widest_span);
        let least = self.rough_minimum(team, K::ZERO, slack)?;
        let end = |least: K| least.plus(width.map_or(u64::MAX, |width| width - slack / 2));
        Ok(least.map(|least| (least, K::truncate(end(least).bits() | slack))))
    }

    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>> {
        self.rank_up_to(team, rank, K::MAX)
    }

    fn rank_up_to(&mut self, team: &Team, rank: usize, ceiling: K) -> Result<Option<K>> {
        let rank = rank.max(1);
        let (fewest, most) = (rank - rank / 4, rank.saturating_add(rank / 2));
        let mut count = self.total(|heap| heap.near.len());
        if count > most {
            return Ok(Some(self.select_near(team, count, rank)?.min(ceiling)));
        }
        let mut threshold = (count > 0).then_some(self.base);
        let (mut occupied, mut from) = (self.occupied(), 0);
        while let Some(bucket) = occupied.next(from).filter(|_| count < rank) {
            let (least, greatest) = span(bucket, self.base);
            // The base must not pass entries that will stay: every later step would scan them.
            if least > ceiling {
                return Ok(Some(ceiling));
            }
            let with = count + self.total(|heap| heap.count(bucket));
            if with > most && count >= fewest {
                break;
            }
            if with <= most || least == greatest {
                (count, threshold, from) = (with, Some(greatest), bucket + 1);
            } else {
                self.advance(team, least)?;
                count = self.total(|heap| heap.near.len());
                (threshold, occupied, from) = ((count > 0).then_some(least), self.occupied(), 0);
            }
        }
        Ok(threshold.map(|threshold| threshold.min(ceiling)))
    }
}

#[cfg(test)]
mod tests;
