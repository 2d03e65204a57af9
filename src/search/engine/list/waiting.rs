//! The list of the vertices that wait, and the few things that a search does to it.

use std::hint::select_unpredictable;

use super::ROOM;
use crate::error::Result;
use crate::key::Key;
use crate::memory;
use crate::search::relax::SearchState;
use crate::search::relax::kernels::Candidates;
use crate::search::tree::Trail;

/// The memory of a list, which serves the next if it was left empty.
#[derive(Default)]
pub(super) struct Arrays {
    vertices: Vec<u32>,
    is_waiting: Vec<bool>,
}

/// Each array has a place for every vertex of the graph, and one more.
pub(super) struct Waiting<'a, K: Key> {
    distances: &'a [K::Cell],
    vertices: &'a mut [u32],
    len: usize,
    is_waiting: &'a mut [bool],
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
        let is_waiting = memory::at_least(&mut arrays.is_waiting, distances.len() + 1, false)?;
        Ok(Self { distances, vertices, len: 0, is_waiting, trail })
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

    /// The `link` is for the trail. Writes one place past the list's end, and keeps it if the vertex is improved and not waiting.
    ///
    /// # Safety
    /// `vertex` is one of the graph's.
    #[inline(always)]
    pub(super) unsafe fn offer(&mut self, vertex: u32, key: K, link: u64) {
        // SAFETY: no vertex is in the list twice, so there is a place after its end.
        let (cell, is_waiting, place) = unsafe {
            (
                self.distances.get_unchecked(vertex as usize),
                self.is_waiting.get_unchecked_mut(vertex as usize),
                self.vertices.get_unchecked_mut(self.len),
            )
        };
        let old = K::load(cell);
        K::store(cell, select_unpredictable(key < old, key, old));
        // SAFETY: it is a vertex.
        let improves =
            self.trail.map_or(key < old, |trail| unsafe { trail.offer(vertex, link, key, old) });
        let (was_waiting, waits) = (usize::from(*is_waiting), *is_waiting | improves);
        (*place, *is_waiting, self.len) =
            (vertex, waits, self.len + usize::from(waits) - was_waiting);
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
        // A copy stays in registers, and each arm is compiled by itself.
        let run = {
            #[inline(always)]
            |trail| {
                let mut copy = Waiting {
                    trail,
                    vertices: &mut *self.vertices,
                    is_waiting: &mut *self.is_waiting,
                    ..*self
                };
                for place in places {
                    // SAFETY: a candidate's target is a vertex.
                    unsafe { copy.offer(heads[place], sums[place], links[place]) };
                }
                self.len = copy.len;
            }
        };
        match self.trail {
            Some(trail) => run(Some(trail)),
            None => run(None),
        }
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
            (*key, self.is_waiting[vertex as usize]) = (self.distance(vertex), false);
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
        self.is_waiting[best as usize] = false;
        (best, least)
    }
}
