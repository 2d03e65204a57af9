//! Where a graph's arcs lie, and how one is read.

use super::reading;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::prefetch::prefetch;

#[derive(Clone, Copy)]
pub(super) struct Arcs {
    pub(super) len: usize,
    /// A target is read as its low 32 bits, which validation showed to be all.
    pub(super) targets: *const u8,
    pub(super) target_stride: usize,
    pub(super) weights: *const u8,
    pub(super) weight_stride: usize,
    pub(super) index_base: u32,
    /// The bits of the integer weights that are no arcs, if there are any.
    pub(super) closed: u64,
}

impl Arcs {
    pub(super) fn new(graph: &ValidCsr) -> Self {
        let (targets, weights) = (graph.targets().low_halves(), graph.weights());
        // Equal weights need not be read.
        let is_uniform = graph.profile().has_equal_weights();
        Self {
            len: graph.arcs(),
            targets: targets.data(),
            target_stride: targets.stride(),
            weights: weights.data(),
            weight_stride: if is_uniform { 0 } else { weights.stride() },
            index_base: graph.index_base() as u32,
            closed: graph.closed_bits().unwrap_or(0),
        }
    }

    /// Counted from 0.
    ///
    /// # Safety
    /// The arc is one of the graph's.
    #[inline(always)]
    pub(super) unsafe fn head(&self, arc: usize) -> u32 {
        // SAFETY: the arc has a target.
        unsafe { self.targets.add(arc * self.target_stride).cast::<u32>().read() - self.index_base }
    }

    /// The weight as a distance. It is only for adding: -0.0 does not order as a key.
    ///
    /// # Safety
    /// The arc is one of the graph's, whose weights are of the type that `reading` starts from.
    #[inline(always)]
    pub(super) unsafe fn weight<K: Key>(&self, reading: u8, float: bool, arc: usize) -> K {
        // SAFETY: the arc has a weight of the size that is read.
        let bits = unsafe {
            let place = self.weights.add(arc * self.weight_stride);
            match reading::size::<K>(reading, self.closed) {
                4 => place.cast::<u32>().read().into(),
                _ => place.cast::<u64>().read(),
            }
        };
        reading::convert(reading, float, bits, self.closed)
    }

    /// Asks for the target and the weight of an arc, which need not exist.
    #[inline(always)]
    pub(super) fn prefetch(&self, arc: usize) {
        prefetch(self.targets.wrapping_add(arc * self.target_stride));
        prefetch(self.weights.wrapping_add(arc * self.weight_stride));
    }
}
