//! One worker's share of finding a level.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory;
use crate::prefetch::prefetch_to_write;
use crate::search::relax::SearchState;
use crate::search::relax::kernels::Scalar;

/// How many vertices ahead a row is prefetched, and twice that for its offset.
const LOOKAHEAD: usize = 16;
/// Arcs whose heads are tested before the new ones among them are claimed.
const BATCH: usize = 512;
/// Bottom-up, so many arcs of every row are read with no branch, since most rows end at one of them.
const PROBES: usize = 3;

/// What all workers share while they find one level.
pub(super) struct Level<'a, K: Key> {
    rows: Scalar<'a, K>,
    distances: &'a [K::Cell],
    /// Relaxed: a bit only settles who lists a vertex, and the end of a round publishes the rest.
    seen: &'a [AtomicU64],
    key: K,
    /// Whether only one worker runs, so that a bit needs no atomic operation.
    alone: bool,
}

impl<'a, K: Key> Level<'a, K> {
    /// `rows` is the graph of the search, or for bottom-up its transpose.
    pub(super) fn new(
        state: &SearchState<'a, K>,
        rows: &'a ValidCsr,
        seen: &'a [AtomicU64],
        key: K,
        alone: bool,
    ) -> Self {
        Self {
            rows: Scalar::new(rows, state.arithmetic()),
            distances: state.distances(),
            seen,
            key,
            alone,
        }
    }
}

#[inline(always)]
fn has(bits: &[AtomicU64], vertex: u32) -> bool {
    u64::load(&bits[vertex as usize / 64]) >> (vertex % 64) & 1 == 1
}

#[derive(Default)]
#[repr(align(128))]
pub(super) struct Finder {
    pub(super) found: Vec<u32>,
    /// The arcs that it has read in the whole search.
    pub(super) arcs: u64,
    /// Those of them, since this was last taken, that belong to vertices that bottom-up did not find.
    pub(super) in_vain: usize,
    /// The vertices that a bottom-up task looks at, each with the first of its unread arcs and their end.
    unseen: Vec<(u32, usize, usize)>,
}

impl Finder {
    pub(super) fn top_down<K: Key>(&mut self, level: &Level<K>, tails: &[u32]) -> Result<()> {
        let (mut heads, mut len, rows, seen) = ([0; 2 * BATCH], 0, level.rows, level.seen);
        for (place, &tail) in tails.iter().enumerate() {
            tails.get(place + 2 * LOOKAHEAD).inspect(|&&later| rows.prefetch_offset(later));
            tails
                .get(place + LOOKAHEAD)
                .inspect(|&&later| rows.prefetch_head(rows.range(later).start));
            let mut row = rows.row(tail);
            self.arcs += row.len() as u64;
            while row.len() > 0 {
                for (head, _) in row.by_ref().take(BATCH) {
                    heads[len % (2 * BATCH)] = head;
                    len += usize::from(!has(seen, head));
                }
                if len >= BATCH {
                    self.claim(level, &heads[..std::mem::take(&mut len)])?;
                }
            }
        }
        self.claim(level, &heads[..len])
    }

    /// Takes those of `heads` that no worker has.
    #[inline(never)]
    fn claim<K: Key>(&mut self, level: &Level<K>, heads: &[u32]) -> Result<()> {
        let (first, found) = (self.found.len(), &mut self.found);
        found.try_reserve(heads.len())?;
        found.extend_from_slice(heads);
        let mut end = first;
        for &head in heads {
            let (word, bit) = (&level.seen[head as usize / 64], 1 << (head % 64));
            prefetch_to_write(level.distances.as_ptr().wrapping_add(head as usize));
            let mut old = u64::load(word);
            if level.alone {
                u64::store(word, old | bit);
            } else if old & bit == 0 && word.fetch_or(bit, Ordering::Relaxed) & bit != 0 {
                old = bit;
            }
            found[end] = head;
            end += usize::from(old & bit == 0);
        }
        found.truncate(end);
        found[first..]
            .iter()
            .for_each(|&head| K::store(&level.distances[head as usize], level.key));
        Ok(())
    }

    /// Finds the level among the vertices of these `words`, and writes the words of the next bitmap.
    pub(super) fn bottom_up<K: Key>(
        &mut self,
        level: &Level<K>,
        words: Range<usize>,
        next: &[AtomicU64],
        symmetric: bool,
    ) -> Result<()> {
        let (rows, seen, vertices) = (level.rows, level.seen, level.distances.len());
        let unseen = memory::at_least(&mut self.unseen, 64 * words.len(), (0, 0, 0))?;
        let mut len = 0;
        for index in words {
            let mut word = u64::load(&seen[index]);
            let mut left = !word & u64::MAX >> (64 * index + 64).saturating_sub(vertices);
            while left != 0 {
                let head = 64 * index as u32 + left.trailing_zeros();
                let row = rows.range(head);
                unseen[len] = (head, row.start, row.end);
                // In a symmetric graph a vertex with no arcs is nobody's tail, so it can pass for seen.
                word |= u64::from(symmetric & row.is_empty()) << (head % 64);
                (len, left) = (len + usize::from(!row.is_empty()), left & (left - 1));
            }
            u64::store(&next[index], word);
        }
        let (first, mut end) = (self.found.len(), self.found.len());
        self.found.try_reserve(len + 1)?;
        self.found.resize(first + len + 1, 0);
        let found = &mut self.found[..];
        for _ in 0..PROBES {
            let count = std::mem::take(&mut len);
            for place in 0..count {
                unseen.get(place + 2 * LOOKAHEAD).inspect(|later| rows.prefetch_head(later.1));
                let (head, arc, row_end) = unseen[place];
                let is_found = has(seen, rows.head(arc));
                (found[end], unseen[len]) = (head, (head, arc + 1, row_end));
                (end, len) = (
                    end + usize::from(is_found),
                    len + usize::from(!is_found & (arc + 1 < row_end)),
                );
            }
            self.arcs += count as u64;
        }
        for &(head, arc, row_end) in &unseen[..len] {
            let place = (arc..row_end).position(|arc| has(seen, rows.head(arc)));
            (found[end], end) = (head, end + usize::from(place.is_some()));
            self.arcs += place.map_or(row_end - arc, |place| place + 1) as u64;
            self.in_vain += place.map_or(row_end - arc, |_| 0);
        }
        self.found.truncate(end);
        for &head in &self.found[first..] {
            let word = &next[head as usize / 64];
            u64::store(word, u64::load(word) | 1 << (head % 64));
            K::store(&level.distances[head as usize], level.key);
        }
        Ok(())
    }
}
