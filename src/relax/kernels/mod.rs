//! The inner loops: rows in, candidate distances out.
//!
//! The layout of the caller's arrays stays behind one dynamic call for each batch of rows, so the
//! rest of the search is generic in the key's width alone.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod candidates;
mod portable;
mod sift;
#[cfg(target_arch = "x86_64")]
mod vector;

pub(crate) use candidates::Candidates;
pub(crate) use sift::Lowered;

use crate::context::VectorForm;
use crate::graph::ValidCsr;
use crate::key::{Key, Scale};
use crate::number::Type;
pub(crate) use crate::prefetch::prefetch;

/// The most arcs in a [`Row`]. Longer rows are cut up, so that each can be prefetched whole.
pub(crate) const ROW_ARCS: usize = 64;
/// How far ahead rows are prefetched. Too few leave memory idle; too many evict each other.
const ROWS_AHEAD: usize = 128;
const LEAST_BYTES: usize = 64;

/// Consecutive arcs of one vertex, and the distance of that vertex.
#[derive(Clone, Copy, Default)]
pub(crate) struct Row<K> {
    pub(crate) first: usize,
    /// From 1 to `ROW_ARCS`.
    pub(crate) len: u32,
    pub(crate) key: K,
}

/// Turns rows into candidates.
///
/// # Safety
/// Every target that `expand` appends is a vertex of the graph, counted from 0.
pub(crate) unsafe trait Expand<K: Key>: Sync {
    /// Appends (target, row's key + weight) for each arc whose sum is at most `limit`, in order,
    /// from `rows[start]` on, until `out` is full. Returns the index of the first row not done.
    ///
    /// # Safety
    /// Each row lies within the graph's arcs, and has from 1 to `ROW_ARCS` of them.
    unsafe fn expand(
        &self,
        rows: &[Row<K>],
        start: usize,
        limit: K,
        out: &mut Candidates<K>,
    ) -> usize;
}

/// How a weight is read as a distance. These are const parameters of the kernels.
mod reading {
    /// The weight's bits, as they are.
    pub(super) const SAME: u8 = 0;
    pub(super) const U32_AS_U64: u8 = 1;
    pub(super) const U32_AS_F64: u8 = 2;
    pub(super) const F32_AS_F64: u8 = 3;
    pub(super) const U64_AS_U32: u8 = 4;
    pub(super) const U64_AS_F64: u8 = 5;
}

/// Where the arcs are. A target is read as its low 32 bits, which validation showed to be all.
#[derive(Clone, Copy)]
struct Arcs {
    targets: *const u8,
    target_stride: usize,
    weights: *const u8,
    weight_stride: usize,
    index_base: u32,
}

impl Arcs {
    #[inline(always)]
    fn prefetch<K>(&self, row: &Row<K>) {
        for (data, stride) in
            [(self.targets, self.target_stride), (self.weights, self.weight_stride)]
        {
            let (start, last) =
                (data.wrapping_add(row.first * stride), (row.len as usize - 1) * stride);
            prefetch(start);
            // After a short row comes that of the next vertex, which on a map is a neighbour.
            prefetch(start.wrapping_add(last.max(LEAST_BYTES)));
            let mut offset = 64;
            while offset < last {
                prefetch(start.wrapping_add(offset));
                offset += 64;
            }
        }
    }

    /// Calls `expand` on rows from `start` until `out` is full, and prefetches the ones to come.
    #[inline(always)]
    fn for_rows<K: Key>(
        &self,
        rows: &[Row<K>],
        start: usize,
        out: &mut Candidates<K>,
        expand: impl Fn(&Self, &Row<K>, *mut u32, *mut K) -> usize,
    ) -> usize {
        // A short row is mostly address arithmetic, which constant strides do away with.
        match (self.target_stride, self.weight_stride) {
            (4, 4) => {
                Self { target_stride: 4, weight_stride: 4, ..*self }.walk(rows, start, out, expand)
            }
            _ => self.walk(rows, start, out, expand),
        }
    }

    #[inline(always)]
    fn walk<K: Key>(
        self,
        rows: &[Row<K>],
        start: usize,
        out: &mut Candidates<K>,
        expand: impl Fn(&Self, &Row<K>, *mut u32, *mut K) -> usize,
    ) -> usize {
        if start == 0 {
            rows.iter().take(ROWS_AHEAD).for_each(|row| self.prefetch(row));
        }
        let (mut next, mut len) = (start, out.len());
        let (targets, keys) = out.pointers();
        while next < rows.len() && len < candidates::FULL {
            if let Some(later) = rows.get(next + ROWS_AHEAD) {
                self.prefetch(later);
            }
            len += expand(&self, &rows[next], targets.wrapping_add(len), keys.wrapping_add(len));
            next += 1;
        }
        // SAFETY: each call wrote as many candidates as it counted, all of them arcs' targets.
        unsafe { out.set_len(len) };
        next
    }
}

type Kernel<K> = unsafe fn(&Arcs, &[Row<K>], usize, K, &mut Candidates<K>) -> usize;

/// The expander for a graph with no negative weight. A row's key must be at most the limit.
pub(crate) struct Expander<'a, K> {
    arcs: Arcs,
    kernel: Kernel<K>,
    graph: std::marker::PhantomData<&'a ()>,
}

// SAFETY: the pointers are those of a shared borrow of the graph.
unsafe impl<K> Sync for Expander<'_, K> {}

impl<'a, K: Key> Expander<'a, K> {
    /// The fastest kernel for this layout. The weight type must suit the distance type.
    pub(crate) fn new(graph: &'a ValidCsr, scale: Scale<K>, form: VectorForm) -> Self {
        use reading::*;
        let (targets, weights) = (graph.targets(), graph.weights());
        let low_half =
            if cfg!(target_endian = "big") { targets.element_type().size() - 4 } else { 0 };
        let arcs = Arcs {
            targets: targets.data().wrapping_add(low_half),
            target_stride: targets.stride(),
            weights: weights.data(),
            weight_stride: weights.stride(),
            index_base: graph.index_base() as u32,
        };
        let weight = graph.weight_type();
        let choose = match (scale.ty().is_float(), weight.size() == size_of::<K>()) {
            (false, true) => choose::<K, SAME, false>,
            (false, false) if K::BITS == 32 => choose::<K, U64_AS_U32, false>,
            (false, false) => choose::<K, U32_AS_U64, false>,
            (true, true) if K::BITS == 32 || weight == Type::F64 => choose::<K, SAME, true>,
            (true, true) => choose::<K, U64_AS_F64, true>,
            (true, false) if K::BITS == 32 => unreachable!("F32 distances need F32 weights"),
            (true, false) if weight == Type::F32 => choose::<K, F32_AS_F64, true>,
            (true, false) => choose::<K, U32_AS_F64, true>,
        };
        Self { arcs, kernel: choose(&arcs, form), graph: std::marker::PhantomData }
    }
}

fn choose<K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    form: VectorForm,
) -> Kernel<K> {
    let vectorised = const { READING <= reading::F32_AS_F64 };
    match form {
        _ if !vectorised || arcs.target_stride > 8 || arcs.weight_stride > 8 => {
            portable::expand::<K, READING, FLOAT>
        }
        VectorForm::Portable => portable::expand::<K, READING, FLOAT>,
        #[cfg(target_arch = "x86_64")]
        VectorForm::Avx2 => avx2::expand::<K, READING, FLOAT>,
        #[cfg(target_arch = "x86_64")]
        VectorForm::Avx512 => avx512::expand::<K, READING, FLOAT>,
    }
}

// SAFETY: the kernels append only targets of the validated graph, less its index base.
unsafe impl<K: Key> Expand<K> for Expander<'_, K> {
    unsafe fn expand(
        &self,
        rows: &[Row<K>],
        start: usize,
        limit: K,
        out: &mut Candidates<K>,
    ) -> usize {
        // SAFETY: `new` chose the kernel for this layout and CPU; the caller vouches for the rows.
        unsafe { (self.kernel)(&self.arcs, rows, start, limit, out) }
    }
}
