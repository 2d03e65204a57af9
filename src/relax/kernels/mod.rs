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
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod vector;

pub(crate) use candidates::Candidates;
pub(crate) use sift::Lowered;

use crate::context::VectorForm;
use crate::graph::ValidCsr;
use crate::key::{Key, Scale};
use crate::number::Type;
use crate::prefetch::prefetch;

/// The most arcs in a [`Row`]. Longer rows are cut up, so that each can be prefetched whole.
pub(crate) const ROW_ARCS: usize = 64;
/// The most arcs in a short row, several of which share a register.
const SHORT_ARCS: usize = 4;
/// Rows that are prefetched in one burst, which keeps more reads in flight than a steady lookahead.
/// More would overflow the second-level cache.
const BURST: usize = 512;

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
    /// If the rows are mostly short, the first arc too near the end to read a short row's worth.
    /// Otherwise 0.
    short_end: usize,
}

impl Arcs {
    /// Whether each weight lies just after its target, so that one load through `targets` can read
    /// both. The graph borrows every byte of such a load.
    #[inline(always)]
    fn is_paired(&self) -> bool {
        (self.target_stride, self.weight_stride) == (8, 8)
            && self.weights == self.targets.wrapping_add(4)
    }

    #[inline(always)]
    fn prefetch<K>(&self, row: &Row<K>, paired: bool) {
        let ask = |data: *const u8, stride: usize| {
            // A masked load fetches the lines of its unused lanes too, so this covers whole
            // registers. After a short row comes that of the next vertex, on a map a neighbour.
            let start = data.wrapping_add(row.first * stride);
            prefetch(start);
            prefetch(start.wrapping_add(64));
            let mut covered = 64;
            while covered < row.len as usize * stride {
                covered += 64;
                prefetch(start.wrapping_add(covered - 1));
            }
        };
        ask(self.targets, self.target_stride);
        if !paired && self.weight_stride > 0 {
            ask(self.weights, self.weight_stride);
        }
    }

    /// Runs `work` with the strides of the common layouts as constants, and says whether the arcs
    /// are paired. A short row is mostly address arithmetic, which that does away with.
    #[inline(always)]
    fn with_layout<T>(&self, mut work: impl FnMut(Self, bool) -> T) -> T {
        match (self.target_stride, self.weight_stride) {
            (4, 4) => work(Self { target_stride: 4, weight_stride: 4, ..*self }, false),
            (4, 0) => work(Self { target_stride: 4, weight_stride: 0, ..*self }, false),
            _ if self.is_paired() => {
                work(Self { target_stride: 8, weight_stride: 8, ..*self }, true)
            }
            _ => work(*self, false),
        }
    }

    /// Expands rows from `start`, up to `group` at a time, until `out` is full, and prefetches the
    /// ones to come. `expand` counts the candidates that it writes.
    #[inline(always)]
    fn walk<K: Key>(
        self,
        (paired, group): (bool, usize),
        (rows, start): (&[Row<K>], usize),
        out: &mut Candidates<K>,
        expand: impl Fn(&[Row<K>], *mut u32, *mut K) -> usize,
    ) -> usize {
        let (mut next, mut len) = (start, out.len());
        let (targets, keys) = out.pointers();
        while next < rows.len() && len < candidates::FULL {
            let end = rows.len().min((next + 1).next_multiple_of(BURST));
            if next.is_multiple_of(BURST) {
                rows[next..end].iter().for_each(|row| self.prefetch(row, paired));
            }
            while next < end && len < candidates::FULL {
                let now = &rows[next..end.min(next + group)];
                len += expand(now, targets.wrapping_add(len), keys.wrapping_add(len));
                next += now.len();
            }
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
        // Equal weights need not be read. The range of floats leaves out the infinite ones.
        let is_uniform = !graph.weight_type().is_float()
            && graph.profile().weight_range.is_some_and(|(least, most)| least == most);
        let degrees = &graph.profile().degree_sample;
        let is_mostly_short =
            degrees.get(degrees.len() * 7 / 8).is_some_and(|&degree| degree <= SHORT_ARCS as f64);
        let arcs = Arcs {
            targets: targets.data().wrapping_add(low_half),
            target_stride: targets.stride(),
            weights: weights.data(),
            weight_stride: if is_uniform { 0 } else { weights.stride() },
            index_base: graph.index_base() as u32,
            short_end: if is_mostly_short {
                graph.arcs().saturating_sub(SHORT_ARCS - 1)
            } else {
                0
            },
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
