//! Reading all arcs in the order in which they are stored, each with its tail's distance.

use std::ops::Range;

use super::SearchState;
use super::kernels::{Candidates, Chunks, Span};
use crate::error::Result;
use crate::key::{Key, add_keys};

/// Arcs that are read at a time. Their arrays fit the first-level cache.
pub(crate) const BLOCK: usize = 1024;
/// Arcs that get their tail in one store, where rows are short and elsewhere. A longer row costs a
/// branch that cannot be foreseen.
const SPREADS: [usize; 2] = [4, 16];

/// One worker's room. All zeros is a valid one.
#[repr(C, align(64))]
pub(crate) struct Sweep<K> {
    /// The tail of each arc of the block, and its distance.
    pub(crate) tails: [u32; BLOCK + SPREADS[1]],
    pub(crate) tail_keys: [K; BLOCK + SPREADS[1]],
    chunks: Chunks<K>,
}

impl<K: Key> Sweep<K> {
    /// For each block of `arcs`, puts a candidate for each arc in `out`, and calls `visit` with the first
    /// arc. Blocks whose tails are all farther than `farthest` are left out.
    #[inline(always)]
    pub(crate) fn run(
        &mut self,
        state: &SearchState<K>,
        arcs: Range<usize>,
        farthest: K,
        out: &mut Candidates<K>,
        mut visit: impl FnMut(&Self, usize, &mut Candidates<K>) -> Result<()>,
    ) -> Result<()> {
        let mut tail = state.graph.tail(arcs.start);
        for first in arcs.clone().step_by(BLOCK) {
            let block = first..arcs.end.min(first + BLOCK);
            if state.form.compiled_for(
                #[inline(always)]
                || self.read(state, &mut tail, block, farthest, out),
            ) {
                visit(self, first, out)?;
            }
        }
        Ok(())
    }

    /// `tail` is a vertex whose row starts no later than the block, and is moved on.
    #[inline(always)]
    fn read(
        &mut self,
        state: &SearchState<K>,
        tail: &mut usize,
        block: Range<usize>,
        farthest: K,
        out: &mut Candidates<K>,
    ) -> bool {
        let (graph, first) = (state.graph, *tail);
        assert!(block.len() <= BLOCK);
        *tail = match graph.shape().has_short_rows {
            true => self.find_tails::<{ SPREADS[0] }>(state, first, block.clone()),
            false => self.find_tails::<{ SPREADS[1] }>(state, first, block.clone()),
        };
        if state.distances[first..=*tail].iter().all(|cell| K::load(cell) > farthest) {
            return false;
        }
        self.chunks.clear();
        out.clear();
        // With a key of 0, arcs expand to their weights.
        self.chunks.add(&mut Span::new(graph, block, K::ZERO));
        // SAFETY: the chunks are of the graph that the expander reads.
        unsafe { state.expander.expand(&self.chunks, 0..self.chunks.len(), out) };
        let float = state.arithmetic.ty().is_float();
        for (sum, &key) in out.keys_mut().iter_mut().zip(&self.tail_keys) {
            *sum = add_keys(key, *sum, float);
        }
        true
    }

    /// Starts at `first`, and returns the last tail.
    #[inline(always)]
    fn find_tails<const N: usize>(
        &mut self,
        state: &SearchState<K>,
        first: usize,
        block: Range<usize>,
    ) -> usize {
        let distances = state.distances;
        state.graph.spread_tails::<N>(
            block,
            first,
            #[inline(always)]
            |place, tail| {
                // SAFETY: a tail is a vertex.
                let key = K::load(unsafe { distances.get_unchecked(tail) });
                self.tails[place % BLOCK..][..N].fill(tail as u32);
                self.tail_keys[place % BLOCK..][..N].fill(key);
            },
        )
    }
}
