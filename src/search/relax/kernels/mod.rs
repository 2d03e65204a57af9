//! The inner loops: rows in, candidate distances out.
//!
//! The layout of the caller's arrays stays behind one dynamic call for each list of chunks, so the
//! rest of the search is generic in the key's width alone.

mod arcs;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod candidates;
mod chunks;
mod compact;
mod expand;
mod reading;
mod scalar;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use candidates::Candidates;
pub(crate) use chunks::{Chunks, NARROW, ROWS, Span, WIDE, unpack};
pub(crate) use compact::{Lowered, pick};
pub(crate) use expand::Expander;
pub(crate) use scalar::Scalar;

use crate::key::Key;

/// What an expander reads from and writes to.
pub(crate) struct Room<K> {
    pub(crate) chunks: Chunks<K>,
    pub(crate) candidates: Candidates<K>,
}

// SAFETY: both hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Room<K> {}

/// Turns chunks into candidates.
///
/// # Safety
/// Every target that `expand` appends is a vertex of the graph, counted from 0.
pub(crate) unsafe trait Expand<K: Key>: Sync {
    /// Appends (head, tail's distance + weight) for each arc of `some` of the chunks, in order. A sum
    /// that does not fit is at least the mark of the unreachable. `out` must have room for full chunks.
    ///
    /// # Safety
    /// The chunks are of the graph that this reads.
    unsafe fn expand(&self, chunks: &Chunks<K>, some: Range<usize>, out: &mut Candidates<K>);
}
