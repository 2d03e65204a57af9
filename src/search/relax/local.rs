//! How a worker gets through a step: its share of the frontier, and the local search.
//!
//! A worker relaxes what it finds under the threshold itself, the nearer half at a time, without the
//! queue or a barrier (bucket fusion, as in GAPBS). In a *fused* step that is most of the work, and
//! the worker follows one piece of the frontier all the way to the threshold before it takes
//! another. On a road network the memory of such a piece stays in the cache and the TLB, and that of
//! the whole frontier does not.

use std::sync::atomic::{AtomicBool, Ordering};

use super::pipeline::{BATCH, Buffers, FLOOD, Pipeline};
use super::{ROUND_ARCS, Round};
use crate::error::Result;
use crate::key::Key;
use crate::labpq::Frontier;

/// A local list no longer than this is relaxed whole.
const SHORT: usize = 8;

/// How the workers share out one frontier.
pub(super) struct Sharing<'a, K> {
    pub(super) frontier: &'a Frontier<K>,
    /// Entries that a worker takes at a time.
    pub(super) claim: usize,
    pub(super) fused: bool,
    /// With so many entries in its journal, a worker claims no more in this round.
    pub(super) most_journaled: usize,
    /// Set by the first worker that finds nothing left, which ends the others' local searches,
    /// unless the step is fused: a piece left behind would be overrun by its neighbours.
    /// Relaxed: a late sight of it costs time and no more.
    pub(super) drained: &'a AtomicBool,
}

impl<K: Key> Pipeline<K> {
    /// Relaxes entries of the frontier until none is left, or a progress report or a mending is due.
    pub(super) fn work_through(&mut self, round: &Round<K>, sharing: &Sharing<K>) -> Result<()> {
        let (mut parts_done, mut budget) = (0, round.tuning.local_arcs);
        while self.work.arcs < ROUND_ARCS && self.journal.len() < sharing.most_journaled {
            let claimed = sharing.frontier.claim(self.worker, &mut parts_done, sharing.claim);
            if claimed.is_empty() {
                self.search_locally(round, sharing, 0, 0, &mut budget)?;
                sharing.drained.store(true, Ordering::Relaxed);
                break;
            }
            self.buffers.batch.assign(claimed, round.state.distances.len());
            self.keep_live(round);
            let Buffers { batch, local, .. } = &mut *self.buffers;
            let extracted = batch.len();
            self.work.extracted += extracted as u64;
            if sharing.fused && local.len() == 0 {
                batch.take_first(extracted, local);
                self.search_locally(round, sharing, extracted, 0, &mut budget)?;
            } else {
                self.relax_batch(round)?;
                self.search_locally(round, sharing, 0, sharing.claim, &mut budget)?;
            }
        }
        let Buffers { local, outgoing, .. } = &mut *self.buffers;
        let left = local.entries(outgoing);
        local.clear();
        if left.is_empty() { Ok(()) } else { round.queue.update(self.worker, left) }
    }

    /// Relaxes the local list until at most `leave` entries are left, or there is reason to stop.
    /// Its first `owed` entries were extracted, and so are relaxed in any case.
    fn search_locally(
        &mut self,
        round: &Round<K>,
        sharing: &Sharing<K>,
        mut owed: usize,
        leave: usize,
        budget: &mut u64,
    ) -> Result<()> {
        let flood = FLOOD * sharing.claim.max(BATCH / 8);
        loop {
            let Buffers { batch, local, .. } = &mut *self.buffers;
            let goes_on = (leave + 1..=flood).contains(&local.len())
                && *budget > 0
                && (sharing.fused || !sharing.drained.load(Ordering::Relaxed));
            if !goes_on && owed == 0 {
                return Ok(());
            }
            let paid = match goes_on {
                true => local.take_within(middle(local.keys()), owed, batch, round.form),
                false => local.take_first(owed, batch),
            };
            owed -= paid;
            round.queue.bypass(self.worker, &batch.targets()[paid..], &batch.keys()[paid..])?;
            let before = self.work.arcs + self.work.vertices;
            self.keep_live(round);
            self.relax_batch(round)?;
            *budget = budget.saturating_sub(self.work.arcs + self.work.vertices - before);
        }
    }
}

/// A key near the median: the middle one of the middle ones of three samples of three.
fn middle<K: Key>(keys: &[K]) -> K {
    if keys.len() <= SHORT {
        return K::MAX;
    }
    let of_three = |[a, b, c]: [K; 3]| a.min(b).max(a.max(b).min(c));
    let sample = |first: usize| [0, 3, 6].map(|next| keys[(first + next) * keys.len() / 9]);
    of_three([0, 1, 2].map(|first| of_three(sample(first))))
}
