//! The tree of shortest paths across ranks. It is the one that `search::tree` finds in one process:
//! the least tail of a tight arc from a nearer vertex, and then flat arcs, level by level.

use std::sync::atomic::AtomicU64;

use super::outbox::Outbox;
use super::part::Part;
use super::ranks::Ranks;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::NONE;
use crate::search::relax::SearchState;
use crate::search::tree::rising_parents;

/// Vertices in one task.
const GRAIN: usize = 1 << 14;
/// Marks a parent that a lesser one of the same level may yet replace. [`NONE`] has it too.
const OPEN: u64 = 1 << 63;

/// A parent for each own vertex, and for each ghost the least that this rank has to offer. They are
/// keys that only fall, so they travel as distances do.
pub(super) struct Forest<'a, K: Key> {
    pub(super) part: &'a Part<'a>,
    /// The final distances, of the ghosts too.
    pub(super) state: &'a SearchState<'a, K>,
    /// All [`NONE`] at first.
    pub(super) parents: &'a [AtomicU64],
}

impl<K: Key> Forest<'_, K> {
    /// Finds the parents of a search from this rank's `sources` that went as far as `bound`.
    pub(super) fn grow(&self, ranks: &Ranks, team: &Team, sources: &[u32], bound: K) -> Result<()> {
        let (part, parents) = (self.part, self.parents);
        let outbox = Outbox::new(team, &part.halo, parents)?;
        let mut post = outbox.post()?;
        let mut level = rising_parents(team, self.state, parents, bound)?;
        self.name_globally(team, &outbox)?;
        outbox.pack(team, &mut post)?;
        ranks.agree()?;
        post.deliver(ranks)?;
        outbox.unpack(team, &post, |_, offers| {
            outbox.lower(offers);
            Ok(())
        })?;
        for &source in sources {
            u64::store(&parents[source as usize], part.global_id(source as usize));
        }

        // A ghost that was offered a parent has one by now, so no open offer can lower it.
        level.retain(|&tail| u64::load(&parents[tail as usize]) < OPEN);
        let found = std::sync::Mutex::new(Vec::new());
        let found = || found.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        while ranks.any(!level.is_empty())? {
            ranks.attempt(|| {
                *found() = self.offer_flat_arcs(&level, &outbox)?;
                outbox.pack(team, &mut post)
            });
            post.deliver(ranks)?;
            outbox.unpack(team, &post, |_, offers| {
                let lowered = outbox.lower(offers);
                let mut found = found();
                lowered.iter().try_for_each(|offer| found.try_push(offer.vertex))
            })?;
            level = std::mem::take(&mut found());
            level.retain(|&vertex| self.close(vertex as usize));
        }
        Ok(())
    }

    /// Turns the parents that this rank found into global ids, and notes those of ghosts.
    fn name_globally(&self, team: &Team, outbox: &Outbox<u64>) -> Result<()> {
        let mut workers = memory::collect(0..team.workers())?;
        team.ranges_with(&mut workers, self.parents.len(), GRAIN, |&mut worker, vertices| {
            let mut offers = Vec::new();
            for vertex in vertices {
                let tail = u64::load(&self.parents[vertex]);
                if tail != NONE {
                    let key = self.part.global_id(tail as usize);
                    u64::store(&self.parents[vertex], key);
                    if vertex >= self.part.owned() {
                        offers.try_push(Entry { vertex: vertex as u32, key })?;
                    }
                }
            }
            outbox.note(worker, &offers)
        })
    }

    /// Offers the vertices of `level` to the heads of their flat arcs. Returns the own heads that
    /// took an offer, some more than once.
    fn offer_flat_arcs(&self, level: &[u32], outbox: &Outbox<u64>) -> Result<Vec<u32>> {
        let (graph, arithmetic) = (self.state.graph(), self.state.arithmetic());
        let distance = |vertex: usize| K::load(&self.state.distances()[vertex]);
        let mut found = Vec::new();
        for tail in level.iter().map(|&tail| tail as usize) {
            let (key, offer) = (distance(tail), self.part.global_id(tail) | OPEN);
            for arc in graph.row(tail) {
                let head = graph.target(arc);
                if arithmetic.add(key, arithmetic.weight(graph.weight(arc))) == key
                    && distance(head) == key
                    && u64::write_min(&self.parents[head], offer) > offer
                {
                    match head < self.part.owned() {
                        true => found.try_push(head as u32)?,
                        false => outbox.note(0, &[Entry { vertex: head as u32, key: offer }])?,
                    }
                }
            }
        }
        Ok(found)
    }

    /// Makes the parent of an own vertex final, and says whether it was not yet.
    fn close(&self, vertex: usize) -> bool {
        self.parents[vertex].fetch_and(!OPEN, std::sync::atomic::Ordering::Relaxed) >= OPEN
    }
}
