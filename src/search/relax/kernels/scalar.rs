//! Reading rows one arc at a time, for loops whose next row depends on the last, or that stop early.

use std::marker::PhantomData;
use std::ops::Range;

use super::arcs::Arcs;
use super::reading::{self, SAME};
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, add_keys};
use crate::prefetch::prefetch;

/// The rows of a graph with no negative weight, whose weights suit the distance type.
#[derive(Clone, Copy)]
pub(crate) struct Scalar<'a, K> {
    vertices: usize,
    offsets: *const u8,
    offset_stride: usize,
    /// Whether reading 32 bits of an offset gives all of it.
    narrow: bool,
    arcs: Arcs,
    reading: u8,
    float: bool,
    graph: PhantomData<&'a K>,
}

// SAFETY: the pointers are those of a shared borrow of the graph.
unsafe impl<K> Sync for Scalar<'_, K> {}

impl<'a, K: Key> Scalar<'a, K> {
    pub(crate) fn new(graph: &'a ValidCsr, arithmetic: Arithmetic<K>) -> Self {
        let ((reading, float), offsets) = (reading::of(graph, arithmetic), graph.offsets());
        let is_small = cfg!(target_endian = "little") && graph.arcs() < u32::MAX as usize;
        Self {
            vertices: graph.vertices(),
            offsets: offsets.data(),
            offset_stride: offsets.stride(),
            narrow: is_small || offsets.element_type().size() == 4,
            arcs: Arcs::new(graph),
            reading,
            float,
            graph: PhantomData,
        }
    }

    /// Runs `work`, which is compiled once more for each of the common layouts if it is inlined.
    #[inline(always)]
    pub(crate) fn specialised<T>(self, mut work: impl FnMut(Self) -> T) -> T {
        let arcs =
            Arcs { target_stride: 4, weight_stride: size_of::<K>(), index_base: 0, ..self.arcs };
        let layout = |arcs: Arcs| (arcs.target_stride, arcs.weight_stride, arcs.index_base);
        let plain = Self { reading: SAME, narrow: true, ..self };
        match (self.reading == SAME && self.narrow, self.float, layout(arcs) == layout(self.arcs)) {
            (true, false, true) => work(Self { arcs, float: false, ..plain }),
            (true, true, true) => work(Self { arcs, float: true, ..plain }),
            (true, false, false) => work(Self { float: false, ..plain }),
            _ => work(self),
        }
    }

    /// As [`Self::specialised`], for `work` that reads no weight.
    #[inline(always)]
    pub(crate) fn for_heads<T>(self, work: impl FnOnce(Self) -> T) -> T {
        match (self.narrow, self.arcs.target_stride, self.arcs.index_base) {
            (true, 4, 0) => work(Self {
                narrow: true,
                arcs: Arcs { target_stride: 4, index_base: 0, ..self.arcs },
                ..self
            }),
            _ => work(self),
        }
    }

    #[inline(always)]
    pub(crate) fn is_float(&self) -> bool {
        self.float
    }

    pub(crate) fn vertices(&self) -> usize {
        self.vertices
    }

    #[inline(always)]
    pub(crate) fn range(&self, vertex: u32) -> Range<usize> {
        assert!((vertex as usize) < self.vertices);
        // SAFETY: just checked.
        unsafe { self.range_unchecked(vertex) }
    }

    /// # Safety
    /// The vertex is one of the graph's.
    #[inline(always)]
    pub(crate) unsafe fn range_unchecked(&self, vertex: u32) -> Range<usize> {
        // SAFETY: a vertex has two offsets, and a narrow one is its first four bytes.
        let first = |vertex: usize| unsafe {
            let place = self.offsets.add(vertex * self.offset_stride);
            let offset = if self.narrow {
                place.cast::<u32>().read().into()
            } else {
                place.cast::<u64>().read()
            };
            offset as usize - self.arcs.index_base as usize
        };
        first(vertex as usize)..first(vertex as usize + 1)
    }

    /// The head and the weight of an arc. The weight is only for [`Self::add`]: -0.0 does not order as a key.
    ///
    /// # Safety
    /// The arc is one of the graph's.
    #[inline(always)]
    unsafe fn read(&self, arc: usize) -> (u32, K) {
        let Self { arcs, reading, float, .. } = *self;
        // SAFETY: the arc lies within the arrays, and `new` chose the reading for the weights.
        unsafe { (arcs.head(arc), arcs.weight(reading, float, arc)) }
    }

    /// As [`Self::arc`], for each of some.
    #[inline(always)]
    pub(crate) fn arcs(self, arcs: Range<usize>) -> impl Iterator<Item = (u32, K)> {
        assert!(arcs.end <= self.arcs.len);
        // SAFETY: just checked.
        arcs.map(move |arc| unsafe { self.read(arc) })
    }

    /// The head and the weight of an arc. The weight is only for [`Self::add`].
    #[inline(always)]
    pub(crate) fn arc(&self, arc: usize) -> (u32, K) {
        assert!(arc < self.arcs.len);
        // SAFETY: just checked.
        unsafe { self.read(arc) }
    }

    #[inline(always)]
    pub(crate) fn head(&self, arc: usize) -> u32 {
        assert!(arc < self.arcs.len);
        // SAFETY: just checked.
        unsafe { self.arcs.head(arc) }
    }

    /// # Safety
    /// The arc is one of the graph's.
    #[inline(always)]
    pub(crate) unsafe fn head_unchecked(&self, arc: usize) -> u32 {
        // SAFETY: the arc exists.
        unsafe { self.arcs.head(arc) }
    }

    /// The head and the weight of each arc of `vertex`.
    #[inline(always)]
    pub(crate) fn row(
        self,
        vertex: u32,
    ) -> impl ExactSizeIterator<Item = (u32, K)> + DoubleEndedIterator {
        // SAFETY: validated offsets lie within the arcs.
        self.range(vertex).map(move |arc| unsafe { self.read(arc) })
    }

    /// A distance plus a weight; at least infinity if the sum does not fit.
    #[inline(always)]
    pub(crate) fn add(&self, distance: K, weight: K) -> K {
        add_keys(distance, weight, self.float)
    }

    #[inline(always)]
    pub(crate) fn prefetch_head(&self, arc: usize) {
        prefetch(self.arcs.targets.wrapping_add(arc * self.arcs.target_stride));
    }

    /// Asks for the start of a row.
    #[inline(always)]
    pub(crate) fn prefetch_row(&self, vertex: u32) {
        self.arcs.prefetch(self.range(vertex).start);
    }
}
