//! Updates on their way from a ghost to its owner.
//!
//! An update is noted only if it lowers the ghost's own key, and sent only if it is still the
//! lowest at the exchange. So an owner gets at most one for each ghost, and each is news.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crossbeam_utils::CachePadded;

use super::halo::Halo;
use super::post::Post;
use super::ranks::Plain;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Buckets, Entry, Frontier, LabPq};
use crate::memory::{self, TryGrow};
use crate::prefetch::prefetch;

/// Entries that go through each stage together, so that their cache misses overlap.
const BATCH: usize = 256;
/// The fewest entries that are worth another worker.
const WORKER_ENTRIES: usize = 1 << 11;

// SAFETY: it is two integers, packed.
unsafe impl<K: Key> Plain for Entry<K> {}

pub(super) struct Outbox<'a, K: Key> {
    halo: &'a Halo,
    cells: &'a [K::Cell],
    /// Only its own worker locks a list, so the lock is never contended.
    workers: Vec<CachePadded<Mutex<Vec<Entry<K>>>>>,
}

impl<'a, K: Key> Outbox<'a, K> {
    /// `cells` has the key of each own vertex and ghost.
    pub(super) fn new(team: &Team, halo: &'a Halo, cells: &'a [K::Cell]) -> Result<Self> {
        let workers = memory::collect((0..team.workers()).map(|_| CachePadded::default()))?;
        Ok(Self { halo, cells, workers })
    }

    /// The post that carries the updates.
    pub(super) fn post(&self) -> Result<Post<'a, Entry<K>>> {
        Post::new(&self.halo.owners, &self.halo.holders)
    }

    fn is_ghost(&self, vertex: u32) -> bool {
        vertex as usize >= self.halo.owned
    }

    /// These ghosts have just been lowered to these keys.
    pub(super) fn note(&self, worker: usize, ghosts: &[Entry<K>]) -> Result<()> {
        self.list(worker).try_extend(ghosts)
    }

    fn cell(&self, entry: &Entry<K>) -> &K::Cell {
        &self.cells[entry.vertex as usize]
    }

    fn list(&self, worker: usize) -> MutexGuard<'_, Vec<Entry<K>>> {
        self.workers[worker].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Moves the updates that still hold to their owners' lists.
    pub(super) fn pack(&self, team: &Team, post: &mut Post<Entry<K>>) -> Result<()> {
        let noted: usize = (0..self.workers.len()).map(|worker| self.list(worker).len()).sum();
        let tasks = workers_for(team, noted);
        team.run(tasks, |task| {
            for worker in (task..self.workers.len()).step_by(tasks) {
                self.drop_stale(&mut self.list(worker));
            }
            Ok(())
        })?;
        let first_ghosts = &self.halo.first_ghosts;
        for worker in 0..self.workers.len() {
            for Entry { vertex, key } in self.list(worker).drain(..) {
                let owner = first_ghosts.partition_point(|&first| first <= vertex) - 1;
                let list = &mut post.outgoing[owner];
                assert!(list.len() < self.halo.owners[owner].len, "an update was noted twice");
                list.push(Entry { vertex: vertex - first_ghosts[owner], key });
            }
        }
        Ok(())
    }

    fn drop_stale(&self, list: &mut Vec<Entry<K>>) {
        let mut kept = 0;
        for index in 0..list.len() {
            list.get(index + BATCH).inspect(|later| prefetch(self.cell(later)));
            let entry = list[index];
            list[kept] = entry;
            kept += usize::from(K::load(self.cell(&entry)) == { entry.key });
        }
        list.truncate(kept);
    }

    /// Gives `take(worker, entries)` the updates that have come for own vertices, in batches.
    pub(super) fn unpack(
        &self,
        team: &Team,
        post: &Post<Entry<K>>,
        take: impl Fn(usize, &mut [Entry<K>]) -> Result<()> + Sync,
    ) -> Result<()> {
        let lists = &post.incoming;
        let workers = workers_for(team, lists.iter().map(Vec::len).sum());
        team.run(workers, |worker| {
            let mut room = [Entry::default(); BATCH];
            for (holder, (list, held)) in lists.iter().zip(&self.halo.held).enumerate() {
                for batch in list.chunks(BATCH).skip((worker + holder) % workers).step_by(workers) {
                    batch.iter().for_each(|entry| prefetch(&held[entry.vertex as usize]));
                    for (slot, entry) in room.iter_mut().zip(batch) {
                        *slot = Entry { vertex: held[entry.vertex as usize], key: entry.key };
                    }
                    take(worker, &mut room[..batch.len()])?;
                }
            }
            Ok(())
        })
    }

    /// Lowers the keys that up to a batch of `entries` improve, and returns those that did.
    pub(super) fn lower<'e>(&self, entries: &'e mut [Entry<K>]) -> &'e [Entry<K>] {
        entries.iter().for_each(|entry| prefetch(self.cell(entry)));
        let mut kept = 0;
        for index in 0..entries.len() {
            let entry = entries[index];
            entries[kept] = entry;
            kept += usize::from(K::write_min(self.cell(&entry), entry.key) > { entry.key });
        }
        &entries[..kept]
    }
}

fn workers_for(team: &Team, entries: usize) -> usize {
    (entries / WORKER_ENTRIES).clamp(1, team.workers())
}

/// The engine's queue for a rank's own vertices, which sends those of ghosts to the outbox.
pub(super) struct RankQueue<'a, K: Key> {
    pub(super) own: Buckets<'a, K>,
    pub(super) outbox: Outbox<'a, K>,
}

impl<K: Key> LabPq<K> for RankQueue<'_, K> {
    fn update(&self, worker: usize, entries: &[Entry<K>]) -> Result<()> {
        if !entries.iter().any(|entry| self.outbox.is_ghost(entry.vertex)) {
            return self.own.update(worker, entries);
        }
        let [mut own, mut ghosts] = [[Entry::default(); BATCH]; 2];
        for batch in entries.chunks(BATCH) {
            let mut noted = 0;
            for (index, entry) in batch.iter().enumerate() {
                (own[index - noted], ghosts[noted]) = (*entry, *entry);
                noted += usize::from(self.outbox.is_ghost(entry.vertex));
            }
            self.outbox.note(worker, &ghosts[..noted])?;
            self.own.update(worker, &own[..batch.len() - noted])?;
        }
        Ok(())
    }

    fn bypass(&self, worker: usize, vertices: &[u32], keys: &[K]) -> Result<()> {
        if !self.outbox.is_ghost(vertices.iter().copied().fold(0, u32::max)) {
            return Ok(());
        }
        let mut list = self.outbox.list(worker);
        let mut ghosts = vertices.iter().zip(keys).filter(|pair| self.outbox.is_ghost(*pair.0));
        ghosts.try_for_each(|(&vertex, &key)| list.try_push(Entry { vertex, key }))
    }

    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()> {
        self.own.extract(team, threshold, frontier)
    }

    fn len(&mut self, team: &Team) -> Result<usize> {
        self.own.len(team)
    }

    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>> {
        self.own.minimum(team, floor)
    }

    fn window(&mut self, team: &Team, width: Option<u64>) -> Result<Option<(K, K)>> {
        self.own.window(team, width)
    }

    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>> {
        self.own.rank(team, rank)
    }

    fn rank_up_to(&mut self, team: &Team, rank: usize, ceiling: K) -> Result<Option<K>> {
        self.own.rank_up_to(team, rank, ceiling)
    }
}
