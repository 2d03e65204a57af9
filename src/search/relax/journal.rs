//! Lowering distances on several workers with no atomic minimum.
//!
//! An atomic operation costs twenty cycles or more, even on a cache line that nobody else wants. So a
//! worker reads a distance and stores the lesser one plainly, and now and then overwrites a still lesser one
//! that another worker stored in between. Only that cell is then wrong: the lost distance is in its
//! worker's list or queue, and is relaxed from there. Each worker notes what it stored, and once all have
//! stopped, it puts back what was lost.

use super::SearchState;
use super::kernels::Candidates;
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
    pub(super) fn note(&mut self, stored: &Candidates<K>) -> Result<()> {
        self.vertices.try_extend(stored.targets())?;
        self.keys.try_extend(stored.keys())
    }

    /// Lowers each distance to what was noted, and forgets that. No worker may be storing plainly.
    ///
    /// # Safety
    /// The candidates that were noted are of the graph of `state`.
    pub(super) unsafe fn mend(&mut self, state: &SearchState<K>) {
        let (distances, keys) = (state.distances, &self.keys[..self.vertices.len()]);
        let cell = |&vertex: &u32| distances.as_ptr().wrapping_add(vertex as usize);
        // SAFETY: a target is a vertex, and each has its key.
        let mend = |index, vertex: &u32| unsafe {
            let (cell, key) = (&*cell(vertex), *keys.get_unchecked(index));
            if key < K::load(cell) {
                put_back(cell, key);
            }
        };
        if state.prefetches() {
            with_lookahead(&self.vertices, |vertex| prefetch(cell(vertex)), mend);
        } else {
            // The compiler unrolls no loop with a call in it.
            let (groups, rest) = self.vertices.as_chunks::<4>();
            for (group, vertices) in groups.iter().enumerate() {
                (0..4).for_each(|lane| mend(4 * group + lane, &vertices[lane]));
            }
            (4 * groups.len()..).zip(rest).for_each(|(index, vertex)| mend(index, vertex));
        }
        self.vertices.clear();
        self.keys.clear();
    }
}

#[cold]
#[inline(never)]
fn put_back<K: Key>(cell: &K::Cell, key: K) {
    K::write_min(cell, key);
}

#[cfg(test)]
mod tests {
    use super::super::pipeline::Pipeline;
    use crate::testing::build;
    use crate::{Context, Graph, Options, Type};

    #[test]
    fn workers_that_share_a_long_row_keep_no_journal_of_it() {
        const LEAVES: u32 = 1 << 18;
        let arcs = Vec::from_iter((1..=LEAVES).map(|leaf| (0, leaf, 1 + leaf % 99)));
        let graph = Graph::new(build(LEAVES + 1, &arcs, Type::U32));
        let (context, mut distances) =
            (Context::with_share(2, 1 << 10), vec![0u32; arcs.len() + 1]);
        graph.distances(0, &mut distances, &Options::new().context(&context)).unwrap();
        assert!(arcs.iter().all(|arc| distances[arc.1 as usize] == arc.2));
        let workers = context.team(None).unwrap().take_scratch::<Vec<Pipeline<u32>>>().unwrap();
        assert_eq!(workers.len(), 2);
        let noted: usize = workers.iter().map(|it| it.journal.keys.capacity()).sum();
        assert!(noted < arcs.len() / 8, "{noted}");
    }
}
