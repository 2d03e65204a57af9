//! Rows, cut into *chunks* of a few arcs each.
//!
//! A loop over a row ends at a place that the processor cannot foresee, and that costs more than a
//! short row's arcs do. A list of chunks is one long loop, in which every turn does the same: it reads
//! a whole chunk's worth of arcs, and counts only those that belong to the row.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Candidates;
use crate::graph::ValidCsr;
use crate::key::Key;

/// The arcs in a chunk, where rows are short and elsewhere. A wider chunk reads more in vain.
pub(crate) const NARROW: usize = 4;
pub(crate) const WIDE: usize = 8;
/// The most rows that are [cut](Chunks::cut) at once.
pub(crate) const ROWS: usize = 512;
const CAPACITY: usize = ROWS * lanes(WIDE);
/// A place holds a chunk's first arc above these bits, and in them the arcs from there to its row's end.
const LEFT_BITS: u32 = 8;

/// The chunks that are written at once, whatever the length of the row.
const fn lanes(width: usize) -> usize {
    width / 2
}

/// Any number of consecutive arcs of one vertex, and the distance of that vertex. The arcs lie within
/// the graph being searched: only this file can make a span, and the kernels read it unchecked.
#[derive(Clone, Copy)]
pub(crate) struct Span<K> {
    first: usize,
    end: usize,
    key: K,
}

impl<K: Key> Span<K> {
    #[inline(always)]
    pub(crate) fn new(graph: &ValidCsr, arcs: Range<usize>, key: K) -> Self {
        assert!(arcs.start <= arcs.end && arcs.end <= graph.arcs());
        Self { first: arcs.start, end: arcs.end, key }
    }

    pub(crate) fn len(self) -> usize {
        self.end - self.first
    }

    #[inline(always)]
    pub(crate) fn pieces(self, arcs: usize) -> impl Iterator<Item = Self> {
        let piece = move |first: usize| Self { first, end: self.end.min(first + arcs), ..self };
        (self.first..self.end).step_by(arcs).map(piece)
    }
}

/// The first `len` chunks lie within the arcs of the graph being searched. All zeros is an empty list
/// of wide chunks.
#[repr(C, align(64))]
pub(crate) struct Chunks<K> {
    places: [u64; CAPACITY],
    /// The distance of each chunk's tail.
    keys: [K; CAPACITY],
    len: usize,
    is_narrow: bool,
    /// The rows that were too long to be cut with no branch, and are still to be added.
    long: [Span<K>; ROWS],
    long_len: usize,
}

impl<K: Key> Chunks<K> {
    pub(crate) const CAPACITY: usize = CAPACITY;

    /// Empties the list, and gives it the width that suits the rows of `graph`.
    pub(crate) fn start(&mut self, graph: &ValidCsr) {
        (self.len, self.long_len, self.is_narrow) = (0, 0, graph.shape().has_short_rows);
    }

    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The most arcs in a chunk.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        if self.is_narrow { NARROW } else { WIDE }
    }

    /// The arcs of a chunk, and the distance of their tail.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> (Range<usize>, K) {
        let (first, len) = unpack(self.places[..self.len][index], self.width());
        (first..first + len, self.keys[index])
    }

    #[inline(always)]
    pub(crate) fn parts(&self) -> (&[u64], &[K]) {
        (&self.places[..self.len], &self.keys[..self.len])
    }

    /// Replaces the list with the rows of those of up to [`ROWS`] `vertices` whose `keys` are below
    /// `useful_below`, and counts the arcs of all. Long rows are left for [`Self::take_long`].
    ///
    /// # Safety
    /// The vertices are those of `graph`, which is being searched.
    #[inline(always)]
    pub(crate) unsafe fn cut(
        &mut self,
        graph: &ValidCsr,
        vertices: &[u32],
        keys: &[K],
        useful_below: K,
    ) -> usize {
        // SAFETY: the parameters are chosen to suit.
        unsafe {
            match (graph.offsets().element_type().size(), self.is_narrow) {
                (4, true) => self.cut_as::<u32, NARROW>(graph, vertices, keys, useful_below),
                (4, false) => self.cut_as::<u32, WIDE>(graph, vertices, keys, useful_below),
                (_, true) => self.cut_as::<u64, NARROW>(graph, vertices, keys, useful_below),
                (_, false) => self.cut_as::<u64, WIDE>(graph, vertices, keys, useful_below),
            }
        }
    }

    /// # Safety
    /// As for [`Self::cut`]. `O` has the width of an offset, and the chunks have `W`.
    #[inline(always)]
    unsafe fn cut_as<O: Key, const W: usize>(
        &mut self,
        graph: &ValidCsr,
        vertices: &[u32],
        keys: &[K],
        useful_below: K,
    ) -> usize {
        assert!(vertices.len() <= ROWS);
        let (data, stride, base) =
            (graph.offsets().data(), graph.offsets().stride(), graph.index_base());
        let (mut arcs, mut filled, mut long) = (0, 0, 0);
        for (&vertex, &key) in vertices.iter().zip(keys) {
            let [start, end] = [0, stride].map(|next| {
                // SAFETY: a vertex has two offsets.
                unsafe { data.add(vertex as usize * stride + next).cast::<O>().read() }.bits()
                    as usize
            });
            let (first, len) =
                (start - base, select_unpredictable(key < useful_below, end - start, 0));
            arcs += end - start;
            if len <= lanes(W) * W {
                // SAFETY: the offsets are valid, and the list has room for `ROWS` such rows.
                filled = unsafe { self.push::<W>(filled, first, len, key) };
            } else {
                self.long[long % ROWS] = Span { first, end: first + len, key };
                long += 1;
            }
        }
        (self.len, self.long_len) = (filled, long);
        arcs
    }

    /// One of the rows that [`Self::cut`] left.
    #[inline(always)]
    pub(crate) fn take_long(&mut self) -> Option<Span<K>> {
        self.long_len = self.long_len.checked_sub(1)?;
        Some(self.long[self.long_len % ROWS])
    }

    /// Moves as many of the span's arcs to the list as fit, and says whether all did.
    #[inline(always)]
    pub(crate) fn add(&mut self, span: &mut Span<K>) -> bool {
        if self.is_narrow { self.add_as::<NARROW>(span) } else { self.add_as::<WIDE>(span) }
    }

    #[inline(always)]
    fn add_as<const W: usize>(&mut self, span: &mut Span<K>) -> bool {
        while self.len + lanes(W) <= CAPACITY {
            let len = span.len().min(lanes(W) * W);
            // SAFETY: a span lies within the graph, and the room was just checked.
            self.len = unsafe { self.push::<W>(self.len, span.first, len, span.key) };
            span.first += len;
            if span.first == span.end {
                return true;
            }
        }
        false
    }

    /// Writes a row, which may be empty, at the list's `end` with no branch, and returns the new end.
    ///
    /// # Safety
    /// The arcs are those of the graph being searched. They fill no more than [`lanes`] chunks, and the list
    /// has room for that many.
    #[inline(always)]
    unsafe fn push<const W: usize>(
        &mut self,
        end: usize,
        first: usize,
        len: usize,
        key: K,
    ) -> usize {
        let (place, step) = ((first as u64) << LEFT_BITS | len as u64, (W << LEFT_BITS) - W);
        // SAFETY: the list has room for so many more. One array after the other, each takes a single store.
        unsafe {
            let places = self.places.get_unchecked_mut(end..end + lanes(W));
            for (lane, slot) in places.iter_mut().enumerate() {
                *slot = place + (lane * step) as u64;
            }
            self.keys.get_unchecked_mut(end..end + lanes(W)).fill(key);
        }
        end + (len as u8 + (W as u8 - 1)) as usize / W
    }

    /// Parts of the list, each of which expands to no more than a buffer of candidates.
    #[inline(always)]
    pub(crate) fn bufferfuls(&self) -> impl Iterator<Item = Range<usize>> + use<K> {
        let (len, step) = (self.len, Candidates::<K>::ROOM / self.width());
        let part = move |first: usize| (first < len).then(|| first..len.min(first + step));
        std::iter::successors(part(0), move |last| part(last.end))
    }
}

/// The first arc of a chunk, and how many it has.
#[inline(always)]
pub(crate) fn unpack(place: u64, width: usize) -> (usize, usize) {
    ((place >> LEFT_BITS) as usize, usize::from(place as u8).min(width))
}
