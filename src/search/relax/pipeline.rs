//! One worker's pipeline: entries to rows, rows to candidates, candidates to improvements.
//!
//! Each stage is a short loop over a batch, with few branches, so that its cache misses overlap.

use std::ops::Range;

use super::kernels::{Candidates, Lowered, ROW_ARCS, Row};
use super::{Round, SearchState, Work};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::prefetch::{prefetch, with_lookahead};

/// Vertices in a batch. More hide the start of each stage better, and balance workers worse.
pub(super) const BATCH: usize = 512;
/// Rows that are expanded together.
pub(super) const ROWS: usize = 2 * BATCH;
/// A local list this many times longer than a claim means that the search has met hubs, which
/// need the queue's better order.
pub(super) const FLOOD: usize = 4;
/// The longest local list that still grows, and the room for that and one buffer more.
const MOST_LOCAL: usize = FLOOD * BATCH;
const LOCAL_ROOM: usize = MOST_LOCAL + Candidates::<u32>::CAPACITY;

/// Any number of consecutive arcs of one vertex, and the distance of that vertex. The arcs lie within
/// the graph being searched: only this file can make a span, and the kernels read it unchecked.
#[derive(Clone, Copy)]
pub(super) struct Span<K> {
    first: usize,
    end: usize,
    key: K,
}

impl<K: Key> Span<K> {
    #[inline(always)]
    pub(super) fn new(graph: &ValidCsr, arcs: Range<usize>, key: K) -> Self {
        assert!(arcs.end <= graph.arcs());
        Self { first: arcs.start, end: arcs.end, key }
    }

    #[inline(always)]
    pub(super) fn pieces(self, arcs: usize) -> impl Iterator<Item = Self> {
        let piece = move |first: usize| Self { first, end: self.end.min(first + arcs), ..self };
        (self.first..self.end).step_by(arcs).map(piece)
    }
}

/// The fixed buffers of a worker.
pub(super) struct Buffers<K> {
    pub(super) rows: [Row<K>; ROWS],
    pub(super) candidates: Candidates<K>,
    /// The entries being relaxed.
    pub(super) batch: Candidates<K, LOCAL_ROOM>,
    /// Entries under the threshold that are still to be relaxed.
    pub(super) local: Candidates<K, LOCAL_ROOM>,
    /// Entries on their way to the queue.
    pub(super) outgoing: [Entry<K>; LOCAL_ROOM],
}

// SAFETY: the buffers hold only numbers, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

#[repr(align(128))]
pub(super) struct Pipeline<K> {
    pub(super) worker: usize,
    pub(super) buffers: Box<Buffers<K>>,
    /// How many of the buffer's rows wait to be expanded.
    waiting: usize,
    /// The rest of the batch's rows that are longer than `ROW_ARCS`.
    long: Vec<Span<K>>,
    /// Rows that are too long for one worker.
    pub(super) hubs: Vec<Span<K>>,
    /// What a thin step has for the queue.
    pub(super) deferred: Vec<Entry<K>>,
    pub(super) visited: Vec<u32>,
    pub(super) work: Work,
    pub(super) lifetime_arcs: u64,
}

impl<K: Key> Pipeline<K> {
    pub(super) fn new(worker: usize) -> Result<Self> {
        Ok(Self {
            worker,
            buffers: memory::zeroed_box()?,
            waiting: 0,
            long: memory::with_capacity(BATCH)?,
            hubs: Vec::new(),
            deferred: Vec::new(),
            visited: Vec::new(),
            work: Work::default(),
            lifetime_arcs: 0,
        })
    }

    pub(super) fn reset(&mut self) {
        self.visited.clear();
        self.lifetime_arcs = 0;
    }

    /// Drops the stale entries of the batch.
    pub(super) fn keep_live(&mut self, round: &Round<K>) {
        // SAFETY: the state has a distance for each vertex.
        unsafe { self.buffers.batch.load(round.state.distances) };
        self.buffers.batch.keep_live(round.form);
    }

    /// Relaxes the batch, whose entries were live a moment ago.
    pub(super) fn relax_batch(&mut self, round: &Round<K>) -> Result<()> {
        let len = self.buffers.batch.len();
        for places in (0..len).step_by(BATCH).map(|first| first..len.min(first + BATCH)) {
            if round.tuning.bidirectional {
                self.pull_before_push(round, places.clone())?;
            }
            match round.state.graph.offsets().element_type().size() {
                4 => self.find_rows::<u32>(round, places),
                _ => self.find_rows::<u64>(round, places),
            }
            while let Some(span) = self.long.pop() {
                match span.end - span.first > round.tuning.hub_arcs {
                    true => self.hubs.try_push(span)?,
                    false => self.relax_span(round, span)?,
                }
            }
            self.flush(round)?;
        }
        Ok(())
    }

    /// `O` has the width of an offset. A function of its own has the registers that it needs.
    #[inline(never)]
    fn find_rows<O: Key>(&mut self, round: &Round<K>, places: Range<usize>) {
        let (offsets, base) = (round.state.graph.offsets(), round.state.graph.index_base());
        let (data, stride, useful_below) = (offsets.data(), offsets.stride(), round.useful_below());
        let Buffers { rows, batch, .. } = &mut *self.buffers;
        let (vertices, keys) = (&batch.targets()[places.clone()], &batch.keys()[places]);
        assert!(vertices.len() <= ROWS && size_of::<O>() == offsets.element_type().size());
        let (mut count, mut arcs, mut farthest, long) = (0, 0, K::ZERO, &mut self.long);
        let offset = |&vertex: &u32| data.wrapping_add(vertex as usize * stride);
        let ask = |vertex: &u32| {
            prefetch(offset(vertex));
            prefetch(offset(vertex).wrapping_add(stride));
        };
        with_lookahead(vertices, ask, |index, vertex| {
            // SAFETY: a vertex has two offsets, and there are no more rows than entries.
            let (key, start, end, row) = unsafe {
                let read = |place: *const u8| place.cast::<O>().read().bits() as usize;
                let (start, end) = (read(offset(vertex)), read(offset(vertex).add(stride)));
                (*keys.get_unchecked(index), start, end, rows.get_unchecked_mut(count))
            };
            let (first, len) = (start - base, end - start);
            (arcs, farthest) = (arcs + len, farthest.max(key));
            if key < useful_below {
                *row = Row { first, len: len as u32, key };
                count += usize::from(len > 0);
                if len > ROW_ARCS {
                    cut_row(row, first + len, long);
                }
            }
        });
        self.waiting = count;
        self.work.batches += 1;
        self.work.vertices += vertices.len() as u64;
        self.work.arcs += arcs as u64;
        self.work.farthest = self.work.farthest.max(farthest.bits());
    }

    /// Relaxes arcs of the graph; the last of them only at the next [`Self::flush`].
    #[inline]
    pub(super) fn relax_span(&mut self, round: &Round<K>, span: Span<K>) -> Result<()> {
        self.add_rows(span, |pipeline| pipeline.flush(round))
    }

    /// Adds the span to the waiting rows, and calls `flush` whenever there is no room.
    #[inline(always)]
    pub(super) fn add_rows(
        &mut self,
        span: Span<K>,
        mut flush: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for piece in span.pieces(ROW_ARCS) {
            if self.waiting == ROWS {
                flush(self)?;
            }
            self.add_row(piece);
        }
        Ok(())
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting
    }

    /// Adds a span of at most `ROW_ARCS` to the waiting rows, of which there are fewer than `ROWS`.
    #[inline(always)]
    pub(super) fn add_row(&mut self, Span { first, end, key }: Span<K>) {
        assert!((1..=ROW_ARCS).contains(&(end - first)));
        self.buffers.rows[self.waiting] = Row { first, len: (end - first) as u32, key };
        self.waiting += 1;
    }

    /// Relaxes the waiting rows.
    pub(super) fn flush(&mut self, round: &Round<K>) -> Result<()> {
        self.expand_rows(round, round.limit, |pipeline, _| pipeline.commit(round))
    }

    /// Expands the waiting rows, and calls `consume` with the rows behind each buffer of candidates.
    #[inline(always)]
    pub(super) fn expand_rows(
        &mut self,
        round: &Round<K>,
        limit: K,
        mut consume: impl FnMut(&mut Self, Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let (waiting, mut start) = (std::mem::take(&mut self.waiting), 0);
        while start < waiting {
            let Buffers { rows, candidates, .. } = &mut *self.buffers;
            candidates.clear();
            // SAFETY: `find_rows` and `add_row` make the rows, from the validated offsets or a checked
            // span of the graph that the expander reads, and with 1 to `ROW_ARCS` arcs.
            let end =
                unsafe { round.state.expander.expand(&rows[..waiting], start, limit, candidates) };
            consume(self, start..end)?;
            start = end;
        }
        Ok(())
    }

    /// Lowers the distances that the candidates improve, and passes those vertices on.
    pub(super) fn commit(&mut self, round: &Round<K>) -> Result<()> {
        let Buffers { candidates, local, outgoing, .. } = &mut *self.buffers;
        let SearchState { distances, unreachable, .. } = *round.state;
        // SAFETY: the state has a distance for each vertex.
        unsafe { candidates.load(distances) };
        candidates.keep_improvements(round.form);
        // SAFETY: as above.
        unsafe { candidates.lower(distances, round.alone) };
        if round.record_visits {
            let before = candidates.targets().iter().zip(candidates.current());
            let mut reached = before.filter(|&(_, &old)| old == unreachable);
            reached.try_for_each(|(&vertex, _)| self.visited.try_push(vertex))?;
        }
        candidates.forget_members(round.dead_ends);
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

/// Cuts a row that ends at `end` to `ROW_ARCS`, and adds the rest to `long`, which has room.
#[cold]
#[inline(always)]
fn cut_row<K: Key>(row: &mut Row<K>, end: usize, long: &mut Vec<Span<K>>) {
    row.len = ROW_ARCS as u32;
    long.push(Span { first: row.first + ROW_ARCS, end, key: row.key });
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
