//! Rows, cut into *chunks* of a few arcs each.
//!
//! A loop over a row ends at a place that the processor cannot foresee, and that costs more than a
//! short row's arcs do. A list of chunks is one long loop, in which every turn does the same: it reads
//! a whole chunk's worth of arcs, and counts only those that belong to the row.

use std::ops::Range;

use super::Candidates;
use crate::graph::ValidCsr;
use crate::key::Key;

/// The arcs in a chunk, where rows are short and elsewhere. A wider chunk reads more in vain.
pub(super) const NARROW: usize = 4;
pub(super) const WIDE: usize = 8;
/// The most chunks that are written at once.
const LANES: usize = WIDE / 2;
/// The rows that always fit an empty list, if none is longer than [`Writer::row_arcs`].
pub(crate) const ROWS: usize = 512;
const CAPACITY: usize = ROWS * LANES;
/// A place holds a chunk's first arc above these bits, and in them the arcs from there to its row's end.
const LEFT_BITS: u32 = 8;

/// The first `len` chunks lie within the arcs of the graph being searched. All zeros is an empty list
/// of wide chunks.
#[repr(C, align(64))]
pub(crate) struct Chunks<K> {
    places: [u64; CAPACITY],
    /// The distance of each chunk's tail.
    keys: [K; CAPACITY],
    len: usize,
    is_narrow: bool,
}

impl<K: Key> Chunks<K> {
    pub(crate) const CAPACITY: usize = CAPACITY;

    /// Empties the list, and gives it the width that suits the rows of `graph`.
    pub(crate) fn start(&mut self, graph: &ValidCsr) {
        (self.len, self.is_narrow) = (0, graph.shape().has_short_rows);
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
    pub(super) fn parts(&self) -> (&[u64], &[K]) {
        (&self.places[..self.len], &self.keys[..self.len])
    }

    /// Has `fill` add rows, through a writer that stays in registers. If `fill` is inlined, it is compiled
    /// once for each width.
    #[inline(always)]
    pub(crate) fn write<T>(&mut self, fill: impl FnOnce(&mut Writer<K>) -> T) -> T {
        #[inline(always)]
        fn run<K, T>(
            list: &mut Chunks<K>,
            width: usize,
            fill: impl FnOnce(&mut Writer<K>) -> T,
        ) -> T {
            let mut writer = Writer { len: list.len, list, width };
            let result = fill(&mut writer);
            list.len = writer.len;
            result
        }
        if self.is_narrow { run(self, NARROW, fill) } else { run(self, WIDE, fill) }
    }

    /// Parts of the list, each of which expands to no more than a buffer of candidates.
    #[inline(always)]
    pub(crate) fn bufferfuls(&self) -> impl Iterator<Item = Range<usize>> + use<K> {
        let (len, step) = (self.len, Candidates::<K>::ROOM / self.width());
        let part = move |first: usize| (first < len).then(|| first..len.min(first + step));
        std::iter::successors(part(0), move |last| part(last.end))
    }
}

pub(crate) struct Writer<'a, K> {
    list: &'a mut Chunks<K>,
    len: usize,
    width: usize,
}

impl<K: Key> Writer<'_, K> {
    /// The longest row that is added in one go: two narrow chunks, or four wide ones.
    #[inline(always)]
    pub(crate) fn row_arcs(&self) -> usize {
        self.width / 2 * self.width
    }

    /// Moves as many of `arcs` to the list as fit, and says whether all did.
    ///
    /// # Safety
    /// The arcs are those of the graph being searched.
    #[inline(always)]
    pub(crate) unsafe fn add(&mut self, arcs: &mut Range<usize>, key: K) -> bool {
        while self.len + LANES <= CAPACITY {
            let len = (arcs.end - arcs.start).min(self.row_arcs());
            // SAFETY: these arcs are some of the caller's, and the room was just checked.
            unsafe { self.push(arcs.start, len, key) };
            arcs.start += len;
            if arcs.start == arcs.end {
                return true;
            }
        }
        false
    }

    /// Adds a row, which may be empty, with no branch.
    ///
    /// # Safety
    /// The arcs are those of the graph being searched, and at most [`Writer::row_arcs`]. The list has
    /// room for a row of that length.
    #[inline(always)]
    pub(crate) unsafe fn push(&mut self, first: usize, len: usize, key: K) {
        let place = (first as u64) << LEFT_BITS | len as u64;
        let step = ((self.width as u64) << LEFT_BITS) - self.width as u64;
        for lane in 0..self.width / 2 {
            // SAFETY: the list has room for so many more.
            unsafe {
                *self.list.places.get_unchecked_mut(self.len + lane) = place + lane as u64 * step;
                *self.list.keys.get_unchecked_mut(self.len + lane) = key;
            }
        }
        self.len += (len + self.width - 1) / self.width;
    }
}

/// The first arc of a chunk, and how many it has.
#[inline(always)]
pub(super) fn unpack(place: u64, width: usize) -> (usize, usize) {
    ((place >> LEFT_BITS) as usize, usize::from(place as u8).min(width))
}
