//! Chunks to candidates. The loop is written over small arrays, which the compiler keeps in the vector
//! registers of each form.

use std::array::from_fn;
use std::marker::PhantomData;
use std::ops::Range;

use super::arcs::Arcs;
use super::chunks::{NARROW, WIDE, unpack};
use super::reading::{self, *};
use super::{Candidates, Chunks, Expand};
use crate::context::VectorForm;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, add_keys};
use crate::prefetch::prefetch;

/// The layouts that have loops of their own. Targets and weights are packed, and the targets have
/// 32 bits or 64; or the weights are all equal; or each lies just after its target, and both have 32 bits.
const PACKED: u8 = 0;
const PACKED_64: u8 = 1;
const EQUAL: u8 = 2;
const PAIRED: u8 = 3;
const STRIDED: u8 = 4;

/// How many chunks ahead the arcs are prefetched.
const AHEAD: usize = 128;

type Kernel<K> = unsafe fn(&Expander<K>, &Chunks<K>, Range<usize>, &mut Candidates<K>);

/// The expander for a graph with no negative weight.
pub(crate) struct Expander<'a, K> {
    arcs: Arcs,
    form: VectorForm,
    kernel: Kernel<K>,
    prefetches: bool,
    graph: PhantomData<&'a ()>,
}

// SAFETY: the pointers are those of a shared borrow of the graph.
unsafe impl<K> Sync for Expander<'_, K> {}

impl<'a, K: Key> Expander<'a, K> {
    /// The weight type must suit the distance type.
    pub(crate) fn new(graph: &'a ValidCsr, arithmetic: Arithmetic<K>, form: VectorForm) -> Self {
        let arcs = Arcs::new(graph);
        let layout = layout_of(graph, &arcs);
        let kernel = match reading::of(graph, arithmetic) {
            (SAME, false) => choose::<K, SAME, false>(layout),
            (SAME, true) => choose::<K, SAME, true>(layout),
            (CLOSABLE, false) => expand::<K, CLOSABLE, false, STRIDED>,
            _ if const { K::BITS == 32 } => expand::<K, U64_AS_U32, false, STRIDED>,
            (CLOSABLE, true) => expand::<K, CLOSABLE, true, STRIDED>,
            (U64_AS_F64, _) => expand::<K, U64_AS_F64, true, STRIDED>,
            (U32_AS_U64, _) => choose::<K, U32_AS_U64, false>(layout),
            (F32_AS_F64, _) => choose::<K, F32_AS_F64, true>(layout),
            _ => choose::<K, U32_AS_F64, true>(layout),
        };
        Self { arcs, form, kernel, prefetches: !graph.fits_cache(), graph: PhantomData }
    }
}

// SAFETY: the kernels append only targets of the validated graph, less its index base.
unsafe impl<K: Key> Expand<K> for Expander<'_, K> {
    unsafe fn expand(&self, chunks: &Chunks<K>, some: Range<usize>, out: &mut Candidates<K>) {
        // SAFETY: `new` chose the kernel for this graph, and the caller vouches for the chunks.
        unsafe { (self.kernel)(self, chunks, some, out) }
    }
}

fn layout_of(graph: &ValidCsr, arcs: &Arcs) -> u8 {
    let sizes = (graph.targets().element_type().size(), graph.weight_type().size());
    match (arcs.target_stride, arcs.weight_stride) {
        (4, 0) => EQUAL,
        (8, 8) if sizes == (4, 4) && arcs.weights == arcs.targets.wrapping_add(4) => PAIRED,
        strides if strides != sizes => STRIDED,
        (4, _) => PACKED,
        _ => PACKED_64,
    }
}

fn choose<K: Key, const READING: u8, const FLOAT: bool>(layout: u8) -> Kernel<K> {
    match layout {
        PACKED => expand::<K, READING, FLOAT, PACKED>,
        EQUAL => expand::<K, READING, FLOAT, EQUAL>,
        // These two take the first word of eight bytes for the low one.
        _ if cfg!(target_endian = "big") => expand::<K, READING, FLOAT, STRIDED>,
        PACKED_64 => expand::<K, READING, FLOAT, PACKED_64>,
        PAIRED if const { READING != SAME || K::BITS == 32 } => expand::<K, READING, FLOAT, PAIRED>,
        _ => expand::<K, READING, FLOAT, STRIDED>,
    }
}

/// # Safety
/// As for [`Expand::expand`], and the parameters are right for the graph.
unsafe fn expand<K: Key, const READING: u8, const FLOAT: bool, const LAYOUT: u8>(
    expander: &Expander<K>,
    chunks: &Chunks<K>,
    some: Range<usize>,
    out: &mut Candidates<K>,
) {
    // Each stride is a constant in the loop, unless the layout leaves it open.
    let run = {
        #[inline(always)]
        || {
            let (arcs, size) = (expander.arcs, reading::size::<K>(READING, 0));
            let (target_stride, weight_stride) = match LAYOUT {
                PACKED => (4, size),
                PACKED_64 => (8, size),
                EQUAL => (4, 0),
                PAIRED => (8, 8),
                _ => (arcs.target_stride, arcs.weight_stride),
            };
            let reader =
                Reader::<READING, FLOAT, LAYOUT>(Arcs { target_stride, weight_stride, ..arcs });
            // SAFETY: the chunks lie within the arcs, and have this width.
            unsafe {
                match chunks.width() {
                    NARROW => reader.expand::<K, NARROW>(chunks, some, expander.prefetches, out),
                    _ => reader.expand::<K, WIDE>(chunks, some, expander.prefetches, out),
                }
            }
        }
    };
    if const { LAYOUT == STRIDED } { run() } else { expander.form.compiled_for(run) }
}

struct Reader<const READING: u8, const FLOAT: bool, const LAYOUT: u8>(Arcs);

impl<const READING: u8, const FLOAT: bool, const LAYOUT: u8> Reader<READING, FLOAT, LAYOUT> {
    /// # Safety
    /// As for [`expand`], and the chunks have the width `W`.
    #[inline(always)]
    unsafe fn expand<K: Key, const W: usize>(
        &self,
        chunks: &Chunks<K>,
        some: Range<usize>,
        prefetches: bool,
        out: &mut Candidates<K>,
    ) {
        let (places, keys) = chunks.parts();
        assert!(some.end <= places.len() && some.len() * W <= out.room());
        let (mut len, (heads, sums)) = (out.len(), out.pointers());
        let later = if prefetches { &places[some.start..] } else { &[] };
        let (next, later) = later.split_at(AHEAD.min(later.len()));
        // Those of a later part of the list were asked for with the part before it.
        if some.start == 0 {
            for &place in next {
                self.prefetch::<W>(place);
            }
        }
        let mut later = later.iter();
        for (&place, &key) in places[some.clone()].iter().zip(&keys[some]) {
            if let Some(&place) = later.next() {
                self.prefetch::<W>(place);
            }
            let (first, count) = unpack(place, W);
            // SAFETY: only arcs of the graph are read, and each chunk has room for `W` candidates.
            unsafe {
                let (heads, sums) = (heads.add(len), sums.add(len));
                if first + W < self.0.len {
                    let (targets, weights) = self.read::<K, W>(first);
                    heads.cast::<[u32; W]>().write(targets);
                    sums.cast::<[K; W]>()
                        .write(from_fn(|lane| add_keys(key, weights[lane], FLOAT)));
                } else {
                    Self::expand_last(self.0, first..first + count, key, heads, sums);
                }
            }
            len += count;
        }
        // SAFETY: each chunk wrote as many candidates as it has arcs, all of them their heads.
        unsafe { out.set_len(len) };
    }

    /// The heads and the weights of `W` arcs.
    ///
    /// # Safety
    /// The graph has more than that from `first` on. With pairs or wide targets, every byte that is read then
    /// lies among the targets, and is borrowed.
    #[inline(always)]
    unsafe fn read<K: Key, const W: usize>(&self, first: usize) -> ([u32; W], [K; W]) {
        let arcs = &self.0;
        // SAFETY: the arcs exist, and lie as the layout says.
        unsafe {
            let weights = || from_fn(|lane| arcs.weight(READING, FLOAT, first + lane));
            if LAYOUT != PAIRED && LAYOUT != PACKED_64 {
                return (from_fn(|lane| arcs.head(first + lane)), weights());
            }
            let words = arcs.targets.add(8 * first).cast::<[u64; W]>().read_unaligned();
            let high = |lane: usize| reading::convert(READING, FLOAT, words[lane] >> 32, 0);
            let weights = if LAYOUT == PAIRED { from_fn(high) } else { weights() };
            (from_fn(|lane| words[lane] as u32 - arcs.index_base), weights)
        }
    }

    /// Expands a chunk that is too near the end of the arrays to be read whole.
    ///
    /// # Safety
    /// The arcs are the graph's, and there is room for their candidates.
    #[cold]
    #[inline(never)]
    unsafe fn expand_last<K: Key>(
        arcs: Arcs,
        some: Range<usize>,
        key: K,
        heads: *mut u32,
        sums: *mut K,
    ) {
        for (lane, arc) in some.enumerate() {
            // SAFETY: the arc exists, and so does its place.
            unsafe {
                heads.add(lane).write(arcs.head(arc));
                sums.add(lane).write(add_keys(key, arcs.weight(READING, FLOAT, arc), FLOAT));
            }
        }
    }

    /// Asks for both ends of all that [`Self::read`] will read.
    #[inline(always)]
    fn prefetch<const W: usize>(&self, place: u64) {
        let first = unpack(place, W).0;
        let ask = |data: *const u8, stride: usize| {
            prefetch(data.wrapping_add(first * stride));
            prefetch(data.wrapping_add((first + W - 1) * stride));
        };
        ask(self.0.targets, self.0.target_stride);
        if LAYOUT != PAIRED && LAYOUT != EQUAL {
            ask(self.0.weights, self.0.weight_stride);
        }
    }
}
