//! One worker's pipeline: entries to chunks of rows, chunks to candidates, candidates to improvements.
//!
//! Each stage is a short loop over a batch, with few branches, so that its cache misses overlap.

use super::journal::Journal;
use super::kernels::{Candidates, Chunks, Lowered, ROWS, Span};
use super::{Round, SearchState, Work, Writing};
use crate::error::Result;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};

/// Vertices in a batch. More hide the start of each stage better, and balance workers worse.
pub(super) const BATCH: usize = ROWS;
/// A local list this many times longer than a claim means that the search has met hubs, which
/// need the queue's better order.
pub(super) const FLOOD: usize = 4;
/// Under a limit, chunks are expanded until so many candidates are left, whose reads then overlap.
const WORTH_COMMITTING: usize = 512;
/// The longest local list that still grows, and the room for that and one buffer more.
const MOST_LOCAL: usize = FLOOD * BATCH;
const LOCAL_ROOM: usize = MOST_LOCAL + Candidates::<u32>::ROOM + 16;

/// The fixed buffers of a worker.
pub(super) struct Buffers<K> {
    pub(super) chunks: Chunks<K>,
    pub(super) candidates: Candidates<K>,
    /// The entries being relaxed.
    pub(super) batch: Candidates<K, LOCAL_ROOM>,
    /// Entries under the threshold that are still to be relaxed.
    pub(super) local: Candidates<K, LOCAL_ROOM>,
    /// Entries on their way to the queue.
    pub(super) outgoing: [Entry<K>; LOCAL_ROOM],
}

// SAFETY: the buffers hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

#[repr(align(128))]
pub(super) struct Pipeline<K> {
    pub(super) worker: usize,
    pub(super) buffers: Box<Buffers<K>>,
    /// Rows that are too long for one worker.
    pub(super) hubs: Vec<Span<K>>,
    /// What a thin step has for the queue.
    pub(super) deferred: Vec<Entry<K>>,
    pub(super) journal: Journal<K>,
    pub(super) visited: Vec<u32>,
    pub(super) work: Work,
    pub(super) lifetime_arcs: u64,
}

impl<K: Key> Pipeline<K> {
    pub(super) fn new(worker: usize) -> Result<Self> {
        Ok(Self {
            worker,
            buffers: memory::zeroed_box()?,
            hubs: Vec::new(),
            deferred: Vec::new(),
            journal: Journal::default(),
            visited: Vec::new(),
            work: Work::default(),
            lifetime_arcs: 0,
        })
    }

    pub(super) fn reset(&mut self) {
        self.visited.clear();
        self.lifetime_arcs = 0;
    }

    /// Drops the stale entries of the batch, and asks for the offsets of the rest.
    pub(super) fn keep_live(&mut self, round: &Round<K>) {
        let (batch, offsets) = (&mut self.buffers.batch, round.state.graph.offsets());
        // SAFETY: the batch is of the state's graph.
        unsafe { batch.load(round.state) };
        batch.keep_live(round.form);
        for &vertex in batch.targets() {
            offsets.prefetch_at(vertex as usize);
            offsets.prefetch_at(vertex as usize + 1);
        }
    }

    /// Relaxes the batch, whose entries were live a moment ago.
    pub(super) fn relax_batch(&mut self, round: &Round<K>) -> Result<()> {
        let len = self.buffers.batch.len();
        for places in (0..len).step_by(BATCH).map(|first| first..len.min(first + BATCH)) {
            if round.tuning.bidirectional {
                self.pull_before_push(round, places.clone())?;
            }
            let Buffers { chunks, batch, .. } = &mut *self.buffers;
            let (vertices, keys) = (&batch.targets()[places.clone()], &batch.keys()[places]);
            // SAFETY: the batch is of the state's graph.
            let (arcs, farthest) = round.form.compiled_for(
                #[inline(always)]
                || unsafe {
                    let arcs = chunks.cut(round.state.graph, vertices, keys, round.useful_below());
                    (arcs, keys.iter().copied().fold(K::ZERO, K::max))
                },
            );
            self.work.batches += 1;
            self.work.vertices += vertices.len() as u64;
            self.work.arcs += arcs as u64;
            self.work.farthest = self.work.farthest.max(farthest.bits());
            while let Some(span) = self.buffers.chunks.take_long() {
                match span.len() > round.tuning.hub_arcs {
                    true => self.hubs.try_push(span)?,
                    false => self.relax_span(round, span)?,
                }
            }
            self.flush(round)?;
        }
        Ok(())
    }

    /// Relaxes arcs of the graph; the last of them only at the next [`Self::flush`].
    #[inline]
    pub(super) fn relax_span(&mut self, round: &Round<K>, mut span: Span<K>) -> Result<()> {
        while !self.buffers.chunks.add(&mut span) {
            self.flush(round)?;
        }
        Ok(())
    }

    /// Relaxes the chunks, and empties their list.
    pub(super) fn flush(&mut self, round: &Round<K>) -> Result<()> {
        let (len, mut next) = (self.buffers.chunks.len(), 0);
        let is_limited = round.limit < round.state.arithmetic.last();
        self.buffers.candidates.clear();
        while next < len {
            let Buffers { chunks, candidates, .. } = &mut *self.buffers;
            let (before, end) =
                (candidates.len(), len.min(next + candidates.room() / chunks.width()));
            // SAFETY: the chunks are cut from the offsets, or a span, of the graph that the expander reads.
            unsafe { round.state.expander.expand(chunks, next..end, candidates) };
            if is_limited {
                candidates.drop_above(round.limit, before, round.form);
            }
            next = end;
            if next == len || candidates.len() >= WORTH_COMMITTING {
                self.commit(round)?;
                self.buffers.candidates.clear();
            }
        }
        self.buffers.chunks.clear();
        Ok(())
    }

    /// Lowers the distances that the candidates improve, and passes those vertices on.
    #[inline(never)]
    pub(super) fn commit(&mut self, round: &Round<K>) -> Result<()> {
        round.form.compiled_for(
            #[inline(always)]
            || self.commit_in_form(round),
        )
    }

    #[inline(always)]
    fn commit_in_form(&mut self, round: &Round<K>) -> Result<()> {
        let Buffers { candidates, local, outgoing, .. } = &mut *self.buffers;
        let SearchState { distances, unreachable, .. } = *round.state;
        // SAFETY: the state has a distance for each vertex.
        unsafe { candidates.load(round.state) };
        candidates.keep_improvements(round.form);
        if round.writing == Writing::Journaled {
            self.journal.note(candidates)?;
        }
        // Where ids are local, a worker keeps to its own region and has most lines already.
        if round.writing != Writing::Alone && !round.state.graph.shape().has_local_ids {
            candidates.prefetch_to_lower(distances);
        }
        // SAFETY: as above.
        unsafe { candidates.lower(distances, round.dead_ends, round.writing != Writing::Atomic) };
        if round.record_visits {
            let before = candidates.targets().iter().zip(candidates.current());
            let mut reached = before.filter(|&(_, &old)| old == unreachable);
            reached.try_for_each(|(&vertex, _)| self.visited.try_push(vertex))?;
        }
        let near_below = round.local_below.bits();
        let move_below = if local.len() <= MOST_LOCAL { near_below } else { 0 };
        let unreachable = unreachable.bits();
        let mut rule = Lowered { move_below, near_below, unreachable, repeats: 0, reached: 0 };
        candidates.sort_lowered(&mut rule, local, round.form);
        self.work.repeats += u64::from(rule.repeats);
        self.work.reached += u64::from(rule.reached);
        match candidates.entries(outgoing) {
            [] => Ok(()),
            far => round.queue.update(self.worker, far),
        }
    }

    /// Takes entries as if they were candidates.
    pub(super) fn offer(&mut self, round: &Round<K>, entries: &[Entry<K>]) -> Result<()> {
        for batch in entries.chunks(BATCH) {
            self.buffers.candidates.clear();
            for &Entry { vertex, key } in batch {
                assert!((vertex as usize) < round.state.distances.len());
                if key <= round.limit {
                    // SAFETY: just checked.
                    unsafe { self.buffers.candidates.push(vertex, key) };
                }
            }
            self.commit(round)?;
        }
        Ok(())
    }
}

impl<K: Key> Round<'_, K> {
    /// From this key on, no arc can end within the limit.
    #[inline]
    fn useful_below(&self) -> K {
        // A float sum may round down to the limit, so only integers are subtracted.
        let lightest =
            if self.state.arithmetic.ty().is_float() { K::ZERO } else { self.state.lightest };
        K::truncate(self.limit.plus(1).bits().saturating_sub(lightest.bits()))
    }
}
