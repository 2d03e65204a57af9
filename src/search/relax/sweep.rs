//! Reading all arcs in the order in which they are stored, each with its tail's distance.

use std::ops::Range;

use super::SearchState;
use super::kernels::{Candidates, Chunks, Scalar};
use crate::context::VectorForm;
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
        let mut tail = state.graph.tail(arcs.start) as u32;
        for first in arcs.clone().step_by(BLOCK) {
            if self.read(state, &mut tail, first..arcs.end.min(first + BLOCK), farthest, out) {
                visit(self, first, out)?;
            }
        }
        Ok(())
    }

    /// `tail` is a vertex whose row starts no later than the block, and is moved on.
    fn read(
        &mut self,
        state: &SearchState<K>,
        tail: &mut u32,
        block: Range<usize>,
        farthest: K,
        out: &mut Candidates<K>,
    ) -> bool {
        assert!(block.end <= state.graph.arcs());
        let (form, float): (VectorForm, _) = (state.form, state.arithmetic.ty().is_float());
        form.compiled_for(
            #[inline(always)]
            || {
                let nearest = match state.graph.shape().has_short_rows {
                    true => self.find_tails::<{ SPREADS[0] }>(state, tail, block.clone()),
                    false => self.find_tails::<{ SPREADS[1] }>(state, tail, block.clone()),
                };
                if nearest > farthest {
                    return false;
                }
                self.chunks.clear();
                out.clear();
                // SAFETY: the block lies within the graph. With a key of 0, it expands to its weights.
                unsafe {
                    self.chunks.write(|chunks| chunks.add(&mut block.clone(), K::ZERO));
                    state.expander.expand(&self.chunks, 0..self.chunks.len(), out);
                }
                let sums = out.keys_mut().iter_mut().zip(&self.tail_keys);
                match float {
                    true => sums.for_each(|(sum, &key)| *sum = add_keys(key, *sum, true)),
                    false => sums.for_each(|(sum, &key)| *sum = add_keys(key, *sum, false)),
                }
                true
            },
        )
    }

    /// Each row writes `N` places at a time, and the next row overwrites what was too much. Returns the
    /// least distance.
    #[inline(always)]
    fn find_tails<const N: usize>(
        &mut self,
        state: &SearchState<K>,
        tail: &mut u32,
        block: Range<usize>,
    ) -> K {
        let (rows, distances) = (Scalar::new(state.graph, state.arithmetic), state.distances);
        let (mut vertex, mut place, mut nearest) = (*tail, 0, K::MAX);
        assert!(block.len() <= BLOCK);
        while place < block.len() {
            let end = rows.range(vertex).end.min(block.end) - block.start;
            let key = K::load(&distances[vertex as usize]);
            loop {
                // SAFETY: the place is within the block, beyond which the arrays have room for `N`.
                unsafe {
                    self.tails.as_mut_ptr().add(place).cast::<[u32; N]>().write([vertex; N]);
                    self.tail_keys.as_mut_ptr().add(place).cast::<[K; N]>().write([key; N]);
                }
                place += N;
                if place >= end {
                    break;
                }
            }
            (vertex, place, nearest) = (vertex + 1, end, nearest.min(key));
        }
        *tail = vertex - 1;
        nearest
    }
}
