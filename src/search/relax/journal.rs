//! Lowering distances on several workers with no atomic minimum.
//!
//! An atomic operation costs twenty cycles or more, even on a cache line that nobody else wants. So a
//! worker reads a distance and stores the lesser one plainly, and now and then overwrites a still lesser one
//! that another worker stored in between. Only that cell is then wrong: the lost distance is in its
//! worker's list or queue, and is relaxed from there. Each worker notes what it stored, and once all have
//! stopped, it puts back what was lost.

use super::SearchState;
use crate::error::Result;
use crate::key::Key;
use crate::memory::TryGrow;
use crate::prefetch::{prefetch, with_lookahead};

/// The distances that one worker has stored since they were last mended.
#[derive(Default)]
pub(super) struct Journal<K> {
    vertices: Vec<u32>,
    keys: Vec<K>,
}

impl<K: Key> Journal<K> {
    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    #[inline(always)]
    pub(super) fn note(&mut self, vertices: &[u32], keys: &[K]) -> Result<()> {
        self.vertices.try_extend(vertices)?;
        self.keys.try_extend(keys)
    }

    /// Lowers each distance to what was noted, and forgets that. No worker may be storing plainly.
    pub(super) fn mend(&mut self, state: &SearchState<K>) {
        let (distances, keys) = (state.distances, &self.keys[..self.vertices.len()]);
        let mend = |&vertex: &u32, &key: &K| {
            K::write_min(&distances[vertex as usize], key);
        };
        if state.is_cached {
            self.vertices.iter().zip(keys).for_each(|(vertex, key)| mend(vertex, key));
        } else {
            let ask = |&vertex: &u32| prefetch(distances.as_ptr().wrapping_add(vertex as usize));
            with_lookahead(&self.vertices, ask, |index, vertex| mend(vertex, &keys[index]));
        }
        self.vertices.clear();
        self.keys.clear();
    }
}
