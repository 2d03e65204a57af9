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
        assert!(block.len() <= BLOCK && block.end <= graph.arcs());
        *tail = match (graph.offsets().element_type().size(), graph.shape().has_short_rows) {
            (4, true) => self.find_tails::<u32, { SPREADS[0] }>(state, first, block.clone()),
            (4, false) => self.find_tails::<u32, { SPREADS[1] }>(state, first, block.clone()),
            (_, true) => self.find_tails::<u64, { SPREADS[0] }>(state, first, block.clone()),
            (_, false) => self.find_tails::<u64, { SPREADS[1] }>(state, first, block.clone()),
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

    /// Starts at `vertex`, and returns the last tail. Each row writes `N` places at a time, and the next
    /// row overwrites what was too much. `O` has the width of an offset.
    #[inline(always)]
    fn find_tails<O: Key, const N: usize>(
        &mut self,
        state: &SearchState<K>,
        mut vertex: usize,
        block: Range<usize>,
    ) -> usize {
        let (offsets, distances, len) = (state.graph.offsets(), state.distances, block.len());
        let (start, mut place) = (block.start + state.graph.index_base(), 0);
        let (data, stride, mut tails) = (offsets.data(), offsets.stride(), [vertex as u32; N]);
        loop {
            // SAFETY: the row of a vertex from this one on holds the arc at `place`, so this is a vertex.
            let (end, key) = unsafe {
                let end =
                    data.add((vertex + 1) * stride).cast::<O>().read().bits() as usize - start;
                (end, K::load(distances.get_unchecked(vertex)))
            };
            loop {
                // SAFETY: the place is within the block, beyond which the arrays have room for `N`.
                unsafe {
                    self.tails.as_mut_ptr().add(place).cast::<[u32; N]>().write(tails);
                    self.tail_keys.as_mut_ptr().add(place).cast::<[K; N]>().write([key; N]);
                }
                place += N;
                if place >= end || place >= len {
                    break;
                }
            }
            if end >= len {
                return vertex;
            }
            (vertex, tails, place) = (vertex + 1, tails.map(|tail| tail + 1), end);
        }
    }
}
