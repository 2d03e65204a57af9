//! The list of the vertices that wait, and the few things that a search does to it.

use std::hint::select_unpredictable;

use super::ROOM;
use crate::error::Result;
use crate::key::Key;
use crate::memory;
use crate::search::relax::SearchState;
use crate::search::relax::kernels::{Candidates, Scalar};
use crate::search::tree::Trail;

/// The marks of a vertex that is in the list or is kept out of it, and of one that was relaxed.
const WAITS: u8 = 1;
const RELAXED: u8 = 2;

/// The memory of a list, which serves the next.
#[derive(Default)]
pub(super) struct Arrays {
    vertices: Vec<u32>,
    marks: Vec<u8>,
}

/// The list has a place for every vertex of the graph, and one more.
pub(super) struct Waiting<'a, K: Key> {
    distances: &'a [K::Cell],
    vertices: &'a mut [u32],
    len: usize,
    marks: &'a mut [u8],
    /// Vertices that were taken for a second time, or a later one, since this was last asked.
    repeats: usize,
    trail: Option<Trail<'a>>,
}

impl<'a, K: Key> Waiting<'a, K> {
    pub(super) fn new(
        state: &SearchState<'a, K>,
        arrays: &'a mut Arrays,
        trail: Option<Trail<'a>>,
    ) -> Result<Self> {
        let distances = state.distances();
        let vertices = memory::at_least(&mut arrays.vertices, distances.len() + 1, 0)?;
        let marks = memory::at_least(&mut arrays.marks, distances.len(), 0)?;
        marks.fill(0);
        Ok(Self { distances, vertices, len: 0, marks, repeats: 0, trail })
    }

    /// Keeps each vertex that has a bit in `set` from joining the list, by marking it as if it had.
    pub(super) fn keep_out(&mut self, set: &[u32]) {
        for (marks, mut word) in self.marks.chunks_mut(32).zip(set.iter().copied()) {
            while word != 0 {
                marks[word.trailing_zeros() as usize] |= WAITS;
                word &= word - 1;
            }
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn trail(&self) -> Option<Trail<'a>> {
        self.trail
    }

    /// That of a vertex that was offered one.
    #[inline(always)]
    fn distance(&self, vertex: u32) -> K {
        // SAFETY: only vertices are offered.
        K::load(unsafe { self.distances.get_unchecked(vertex as usize) })
    }

    /// Writes one place past the list's end, and keeps it if the vertex is improved and not waiting. The
    /// `link` is for the trail.
    ///
    /// # Safety
    /// `vertex` is one of the graph's.
    #[inline(always)]
    pub(super) unsafe fn offer(&mut self, vertex: u32, key: K, link: u64) {
        // SAFETY: no vertex is in the list twice, so there is a place after its end.
        let (cell, marks, place) = unsafe {
            (
                self.distances.get_unchecked(vertex as usize),
                self.marks.get_unchecked_mut(vertex as usize),
                self.vertices.get_unchecked_mut(self.len),
            )
        };
        let old = K::load(cell);
        K::store(cell, select_unpredictable(key < old, key, old));
        // SAFETY: it is a vertex.
        let improves =
            self.trail.map_or(key < old, |trail| unsafe { trail.offer(vertex, link, key, old) });
        let (before, after) = (*marks, *marks | (u8::from(improves) * WAITS));
        (*place, *marks) = (vertex, after);
        self.len += usize::from(after - before);
    }

    /// Offers the candidates at these `places`. With a trail, each has one of the `links`.
    ///
    /// # Safety
    /// The candidates are of the graph, and there is one at each place.
    #[inline(never)]
    pub(super) unsafe fn offer_all(
        &mut self,
        candidates: &Candidates<K>,
        links: &[u64; ROOM],
        places: impl Iterator<Item = usize>,
    ) {
        let (heads, sums, _) = candidates.front::<ROOM>();
        self.in_registers(
            #[inline(always)]
            |waiting| {
                for place in places {
                    // SAFETY: a candidate's target is a vertex.
                    unsafe { waiting.offer(heads[place], sums[place], links[place]) };
                }
            },
        );
    }

    /// Offers the arcs of `tail`, which is at the distance `key`, up to the `cutoff`.
    #[inline(always)]
    pub(super) fn offer_row(&mut self, rows: Scalar<K>, tail: u32, key: K, cutoff: K) {
        assert!(rows.vertices() == self.distances.len());
        for (arc, (head, weight)) in rows.range(tail).zip(rows.row(tail)) {
            let sum = rows.add(key, weight);
            let link = self.trail.map_or(0, |trail| trail.links(arc, key, [sum], Some(cutoff))[0]);
            // SAFETY: an arc's head is a vertex.
            unsafe { self.offer(head, select_unpredictable(sum <= cutoff, sum, K::MAX), link) };
        }
    }

    /// Runs `work` on a copy that stays in registers. If `work` is inlined, it is compiled once with a trail
    /// and once without.
    #[inline(always)]
    pub(super) fn in_registers(&mut self, work: impl FnOnce(&mut Waiting<K>)) {
        let mut copy = Waiting { vertices: &mut *self.vertices, marks: &mut *self.marks, ..*self };
        if copy.trail.is_some() {
            work(&mut copy);
        } else {
            copy.trail = None;
            work(&mut copy);
        }
        (self.len, self.repeats) = (copy.len, copy.repeats);
    }

    pub(super) fn take_repeats(&mut self) -> usize {
        std::mem::take(&mut self.repeats)
    }

    /// Marks a vertex that is taken out of the list.
    #[inline(always)]
    fn release(&mut self, vertex: u32) {
        self.repeats +=
            usize::from(std::mem::replace(&mut self.marks[vertex as usize], RELAXED) / RELAXED);
    }

    /// The second least of so many keys, spread over the list.
    #[inline(always)]
    pub(super) fn threshold(&self, samples: usize) -> K {
        // Places are counted in 256ths, so that one division will do.
        let (mut least, mut second, step) = (K::MAX, K::MAX, (self.len << 8) / samples);
        for place in (0..samples).map(|sample| (sample * step + step / 2) >> 8) {
            let key = self.distance(self.vertices[..self.len][place]);
            (least, second) = (least.min(key), second.min(least.max(key)));
        }
        second
    }

    /// Moves the vertices up to `threshold` to `taken`, with their `keys`, and counts them.
    #[inline(never)]
    pub(super) fn take_within(&mut self, threshold: K, taken: &mut [u32], keys: &mut [K]) -> usize {
        assert!(self.len <= taken.len().min(keys.len()).min(self.vertices.len()));
        let (mut count, mut kept) = (0, 0);
        for place in 0..self.len {
            let vertex = self.vertices[place];
            // SAFETY: no more were taken, or kept, than there are places before this one.
            unsafe {
                (*self.vertices.get_unchecked_mut(kept), *taken.get_unchecked_mut(count)) =
                    (vertex, vertex);
            }
            count += usize::from(self.distance(vertex) <= threshold);
            kept = place + 1 - count;
        }
        self.len = kept;
        for (&vertex, key) in taken[..count].iter().zip(keys) {
            *key = self.distance(vertex);
            self.release(vertex);
        }
        count
    }

    /// Takes the nearest vertex out of a list that is not empty, and returns it with its distance.
    #[inline(always)]
    pub(super) fn take_nearest(&mut self) -> (u32, K) {
        self.len -= 1;
        let mut best = self.vertices[self.len];
        let mut least = self.distance(best);
        for place in 0..self.len {
            let vertex = self.vertices[place];
            let key = self.distance(vertex);
            self.vertices[place] = select_unpredictable(key < least, best, vertex);
            (best, least) = select_unpredictable(key < least, (vertex, key), (best, least));
        }
        self.release(best);
        (best, least)
    }
}
