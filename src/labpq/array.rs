//! The array queue: an update sets a flag, and every read goes through all the members.
//!
//! While the members are few the queue is *sparse*: it lists them, and new ones gather in a scatter
//! table. When they are many it is *dense*: the table is closed, and reads scan the flags, which
//! meets the keys in the order that they have in memory.

use std::sync::atomic::{AtomicBool, Ordering};

use crossbeam_utils::CachePadded;

use super::concurrent::{Members, Scatter, ids};
use super::records::Records;
use super::share;
use crate::context::Team;
use crate::error::Result;
use crate::memory;

/// The queue is dense when more than one id in this many is a member. Four words of flags are
/// scanned in about the time that a listed member costs.
const SPARSENESS: usize = 128;
/// The scatter table's least size, which every read of a sparse queue scans.
const FIRST_SLOTS: usize = 256;
/// Listed members, and words of flags, in one task.
const GRAIN: usize = 2048;

/// Whether a queue of `len` members counts as dense.
pub(crate) fn is_dense(len: usize, universe: usize) -> bool {
    len > universe / SPARSENESS
}

pub(super) struct FlagArray {
    members: Members,
    universe: usize,
    /// Open if and only if the queue is sparse.
    arrivals: Scatter,
    /// The members at the last sync, if the queue is sparse. It has room for all arrivals too.
    list: Vec<u32>,
    len: usize,
    /// Whether the members may have changed since. Relaxed, like the flags.
    changed: AtomicBool,
    /// Whether the list and the arrivals may hold ids that were removed, or hold one twice.
    removed: bool,
}

impl FlagArray {
    pub(super) fn new(universe: usize) -> Result<Self> {
        let arrivals = Scatter::new(FIRST_SLOTS, 2 * (universe / SPARSENESS))?;
        let list = memory::with_capacity(universe / SPARSENESS + arrivals.slots())?;
        let (members, changed) = (Members::new(universe)?, AtomicBool::new(false));
        Ok(Self { members, universe, arrivals, list, len: 0, changed, removed: false })
    }

    pub(super) fn members(&self) -> &Members {
        &self.members
    }

    #[inline]
    pub(super) fn update(&self, id: u32) {
        if self.members.insert(id) {
            self.arrivals.insert(id);
            if !self.changed.load(Ordering::Relaxed) {
                self.changed.store(true, Ordering::Relaxed);
            }
        }
    }

    pub(super) fn remove(&mut self, id: u32) {
        let (word, bit) = Members::place(id);
        self.members.remove(word, bit);
        (*self.changed.get_mut(), self.removed) = (true, true);
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.arrivals.is_open()
    }

    /// Counts the members, and chooses the mode. Every method below needs it first.
    pub(super) fn sync(&mut self, team: &Team) -> Result<()> {
        if !*self.changed.get_mut() {
            return Ok(());
        }
        if self.is_sparse() {
            self.arrivals.drain(|id| self.list.push(id));
            if self.removed {
                self.list.retain(|&id| self.members.contains(id));
                self.list.sort_unstable();
                self.list.dedup();
            }
            self.len = self.list.len();
            if is_dense(self.len, self.universe) {
                self.arrivals.close();
            }
        } else {
            self.len = self.count(team)?;
            // The margin keeps a queue near the border from changing its mode at every step.
            if !is_dense(2 * self.len, self.universe) {
                self.arrivals.drain(drop);
                self.list.clear();
                let words = 0..self.members.words();
                self.list.extend(words.flat_map(|index| ids(index, self.members.word(index))));
            }
        }
        (*self.changed.get_mut(), self.removed) = (false, false);
        Ok(())
    }

    fn count(&self, team: &Team) -> Result<usize> {
        let mut counts = memory::filled(team.workers(), CachePadded::new(0))?;
        share(team, &mut counts, self.members.words(), 8 * GRAIN, |count, words| {
            **count +=
                words.map(|word| self.members.word(word).count_ones() as usize).sum::<usize>();
            Ok(())
        })?;
        Ok(counts.iter().map(|count| **count).sum())
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn extract<S: Send>(
        &mut self,
        team: &Team,
        records: &Records,
        threshold: u64,
        states: &mut [S],
        put: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<()> {
        let outcome = self.scan(team, states, |state, (index, word)| {
            let selected = records.select(index, word, threshold, |id| put(state, id))?;
            self.members.remove(index, selected);
            Ok(())
        });
        if self.is_sparse() {
            self.list.retain(|&id| self.members.contains(id));
        }
        *self.changed.get_mut() = true;
        outcome
    }

    /// Runs `task` on each member.
    pub(super) fn visit<S: Send>(
        &self,
        team: &Team,
        states: &mut [S],
        task: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<()> {
        self.scan(team, states, |state, (index, word)| {
            ids(index, word).try_for_each(|id| task(state, id))
        })
    }

    /// Runs `task` on words of flags, with their indices, that between them hold each member once.
    #[inline(always)]
    fn scan<S: Send>(
        &self,
        team: &Team,
        states: &mut [S],
        task: impl Fn(&mut S, (usize, u32)) -> Result<()> + Sync,
    ) -> Result<()> {
        if self.is_sparse() {
            return share(team, states, self.list.len(), GRAIN, |state, range| {
                self.list[range].iter().try_for_each(|&id| task(state, Members::place(id)))
            });
        }
        share(team, states, self.members.words(), GRAIN, |state, range| {
            let words = range.map(|index| (index, self.members.word(index)));
            words.filter(|word| word.1 != 0).try_for_each(|word| task(state, word))
        })
    }

    /// A member chosen evenly by `below`, which gives a random number below its argument.
    /// A dense queue is dense enough for guessing to find one soon.
    pub(super) fn guess_member(&self, below: impl FnOnce(usize) -> usize) -> Option<u32> {
        match self.is_sparse() {
            true => Some(self.list[below(self.len)]),
            false => Some(below(self.universe) as u32).filter(|&id| self.members.contains(id)),
        }
    }
}
