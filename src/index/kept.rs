//! The arcs of a graph that pruning leaves.

use std::ops::Range;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{bytes_of, zeroed};

/// Words of the bitmap in one task.
const GRAIN: usize = 1 << 9;

/// A graph, and a subset of its arcs.
pub(super) struct Kept<'a> {
    pub(super) graph: &'a ValidCsr<'a>,
    /// A bit for each arc, and a word to spare. Empty if all arcs are kept.
    words: Vec<u64>,
    /// The bits that are set before each word.
    before: Vec<u64>,
}

impl<'a> Kept<'a> {
    pub(super) fn all(graph: &'a ValidCsr<'a>) -> Self {
        Self { graph, words: Vec::new(), before: Vec::new() }
    }

    /// The arcs whose bits `mark(arcs, words)` sets. Bit 0 of `words` is the first of `arcs`.
    pub(super) fn marked(
        team: &Team,
        graph: &'a ValidCsr<'a>,
        mark: impl Fn(Range<usize>, &mut [u64]) + Sync,
    ) -> Result<Self> {
        let mut words = zeroed::<u64>(graph.arcs() / 64 + 1)?;
        team.chunks(&mut words[..graph.arcs().div_ceil(64)], GRAIN, |first, piece| {
            mark(64 * first..graph.arcs().min(64 * (first + piece.len())), piece);
            Ok(())
        })?;
        let (mut before, mut count) = (zeroed(words.len())?, 0);
        for (slot, word) in before.iter_mut().zip(&words) {
            *slot = count;
            count += u64::from(word.count_ones());
        }
        Ok(Self { graph, words, before })
    }

    /// The arcs that pass `keep(tail, arc)`.
    pub(super) fn those(
        team: &Team,
        graph: &'a ValidCsr<'a>,
        keep: impl Fn(usize, usize) -> bool + Sync,
    ) -> Result<Self> {
        Self::marked(team, graph, |arcs, words| {
            let first = arcs.start;
            for (tail, row) in graph.rows_within(arcs) {
                row.for_each(|arc| {
                    words[(arc - first) / 64] |= u64::from(keep(tail, arc)) << (arc % 64)
                });
            }
        })
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.words) + bytes_of(&self.before)
    }

    pub(super) fn is_all(&self) -> bool {
        self.words.is_empty()
    }

    pub(super) fn arcs(&self) -> usize {
        self.count_before(self.graph.arcs())
    }

    /// How many of the arcs before this one are kept. It may be one past the last.
    #[inline]
    pub(super) fn count_before(&self, arc: usize) -> usize {
        let Some(word) = self.words.get(arc / 64) else { return arc };
        self.before[arc / 64] as usize + (word & !(u64::MAX << (arc % 64))).count_ones() as usize
    }

    #[inline]
    pub(super) fn count(&self, arcs: Range<usize>) -> usize {
        self.count_before(arcs.end) - self.count_before(arcs.start)
    }

    /// Visits those of `arcs` that are kept, in order.
    #[inline(always)]
    pub(super) fn for_each(&self, arcs: Range<usize>, mut visit: impl FnMut(usize)) {
        if self.is_all() {
            return arcs.for_each(visit);
        }
        let mut first = arcs.start;
        while first < arcs.end {
            let len = (64 - first % 64).min(arcs.end - first);
            let mut bits = self.words[first / 64] >> (first % 64) & u64::MAX >> (64 - len);
            while bits != 0 {
                visit(first + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
            first += len;
        }
    }
}
