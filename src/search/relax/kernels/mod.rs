//! The inner loops: rows in, candidate distances out.
//!
//! The layout of the caller's arrays stays behind one dynamic call for each batch of rows, so the
//! rest of the search is generic in the key's width alone.

mod arcs;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod candidates;
mod compact;
mod portable;
mod reading;
mod scalar;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod vector;

use arcs::Arcs;
pub(crate) use candidates::Candidates;
pub(crate) use compact::Lowered;
pub(crate) use scalar::Scalar;

use crate::context::VectorForm;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};

/// The most arcs in a [`Row`]. Longer rows are cut up, so that each can be prefetched whole.
pub(crate) const ROW_ARCS: usize = 64;

/// Consecutive arcs of one vertex, and the distance of that vertex.
#[derive(Clone, Copy, Default)]
#[repr(C)]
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
    pub(crate) fn new(graph: &'a ValidCsr, arithmetic: Arithmetic<K>, form: VectorForm) -> Self {
        use reading::*;
        let arcs = Arcs::new(graph);
        let choose: fn(&Arcs, VectorForm) -> Kernel<K> = match reading::of(graph, arithmetic) {
            (SAME, false) => choose::<K, SAME, false>,
            (SAME, true) => choose::<K, SAME, true>,
            (CLOSABLE, false) => |_: &Arcs, _| portable::expand::<K, CLOSABLE, false> as Kernel<K>,
            _ if const { K::BITS == 32 } => choose::<K, U64_AS_U32, false>,
            (CLOSABLE, true) => |_: &Arcs, _| portable::expand::<K, CLOSABLE, true> as Kernel<K>,
            (U32_AS_U64, _) => choose::<K, U32_AS_U64, false>,
            (U64_AS_F64, _) => choose::<K, U64_AS_F64, true>,
            (F32_AS_F64, _) => choose::<K, F32_AS_F64, true>,
            _ => choose::<K, U32_AS_F64, true>,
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
