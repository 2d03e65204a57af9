//! The layout of a graph's arcs, and the walk over rows that every kernel shares.

use super::Row;
use super::candidates::{Candidates, FULL};
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::prefetch::prefetch;

/// The most arcs in a short row, several of which share a register.
pub(super) const SHORT_ARCS: usize = 4;
/// Rows that are prefetched in one burst, which keeps more reads in flight than a steady lookahead.
/// More would overflow the second-level cache.
const BURST: usize = 512;

/// Where the arcs are. A target is read as its low 32 bits, which validation showed to be all.
#[derive(Clone, Copy)]
pub(super) struct Arcs {
    pub(super) targets: *const u8,
    pub(super) target_stride: usize,
    pub(super) weights: *const u8,
    pub(super) weight_stride: usize,
    pub(super) index_base: u32,
    /// The bits of the integer weights that are no arcs, if there are any.
    pub(super) closed: u64,
    /// If the rows are mostly short, the first arc too near the end to read a short row's worth.
    /// Otherwise 0.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code, reason = "for the vector kernels"))]
    pub(super) short_end: usize,
}

impl Arcs {
    pub(super) fn new(graph: &ValidCsr) -> Self {
        let (targets, weights) = (graph.targets(), graph.weights());
        let low_half =
            if cfg!(target_endian = "big") { targets.element_type().size() - 4 } else { 0 };
        // Equal weights need not be read.
        let is_uniform = graph.profile().has_equal_weights();
        let degrees = &graph.shape().degree_sample;
        let is_mostly_short =
            degrees.get(degrees.len() * 7 / 8).is_some_and(|&degree| degree <= SHORT_ARCS as f64);
        Self {
            targets: targets.data().wrapping_add(low_half),
            target_stride: targets.stride(),
            weights: weights.data(),
            weight_stride: if is_uniform { 0 } else { weights.stride() },
            index_base: graph.index_base() as u32,
            closed: graph.closed_bits().unwrap_or(0),
            short_end: if is_mostly_short {
                graph.arcs().saturating_sub(SHORT_ARCS - 1)
            } else {
                0
            },
        }
    }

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
            // registers. After a short row comes that of the next vertex, on a road network a neighbour.
            let start = data.wrapping_add(row.first * stride);
            prefetch(start);
            prefetch(start.wrapping_add(64));
            let mut covered = 64;
            while covered < row.len as usize * stride {
                covered += stride.max(64);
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
    pub(super) fn with_layout<T>(&self, mut work: impl FnMut(Self, bool) -> T) -> T {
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
    pub(super) fn walk<K: Key>(
        self,
        paired: bool,
        group: usize,
        rows: &[Row<K>],
        start: usize,
        out: &mut Candidates<K>,
        expand: impl Fn(&[Row<K>], *mut u32, *mut K) -> usize,
    ) -> usize {
        let (mut next, mut len) = (start, out.len());
        let (targets, keys) = out.pointers();
        while next < rows.len() && len < FULL {
            let end = rows.len().min((next + 1).next_multiple_of(BURST));
            if next.is_multiple_of(BURST) {
                rows[next..end].iter().for_each(|row| self.prefetch(row, paired));
            }
            while next < end && len < FULL {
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
