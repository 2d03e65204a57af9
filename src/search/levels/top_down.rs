//! Finding a level from the rows of the last one.
//!
//! It needs no atomic operation. Workers that race for a vertex write the same distance, and at worst both
//! list it. A bit that a race leaves set only costs a look at the distance.

use std::sync::atomic::AtomicU32;

use super::{Finder, Level};
use crate::error::Result;
use crate::key::Key;
use crate::memory::TryGrow;
use crate::search::relax::SearchState;
use crate::search::relax::kernels::{Candidates, ROWS};

impl<K: Key> Finder<K> {
    /// `tails` are vertices of the graph, at the distance `from`.
    pub(super) fn top_down(&mut self, level: &Level<K>, tails: &[u32], from: K) -> Result<()> {
        let (graph, keys) = (level.state.graph(), [from; ROWS]);
        for tails in tails.chunks(ROWS) {
            assert!(tails.iter().fold(0, |last, &tail| tail.max(last)) < graph.vertices() as u32);
            tails.iter().for_each(|&tail| graph.offsets().prefetch_at(tail as usize));
            // SAFETY: just checked.
            self.arcs += unsafe { self.room.chunks.cut(graph, tails, &keys, K::MAX) } as u64;
            while let Some(mut span) = self.room.chunks.take_long() {
                while !self.room.chunks.add(&mut span) {
                    self.flush(level)?;
                }
            }
            self.flush(level)?;
        }
        Ok(())
    }

    fn flush(&mut self, level: &Level<K>) -> Result<()> {
        let (room, state) = (&mut *self.room, level.state);
        for some in room.chunks.bufferfuls() {
            room.candidates.clear();
            // SAFETY: the chunks are of the graph that the expander reads.
            unsafe { state.expander().expand(&room.chunks, some, &mut room.candidates) };
            state.form().compiled_for(
                #[inline(always)]
                || claim(state, level.unreached, &mut room.candidates),
            );
            self.found.try_extend(room.candidates.targets())?;
        }
        room.chunks.clear();
        Ok(())
    }
}

/// Keeps the candidates that are new, and gives them their distance. Unless the distances are in the cache,
/// the bitmap of the `unreached` saves reading most of them.
#[inline(always)]
fn claim<K: Key>(state: &SearchState<K>, unreached: &[AtomicU32], candidates: &mut Candidates<K>) {
    if !state.is_cached {
        candidates.load_members(unreached);
        candidates.keep_improvements(state.form());
        for &head in candidates.targets() {
            let word = &unreached[head as usize / 32];
            u32::store(word, u32::load(word) & !(1 << (head % 32)));
        }
    }
    // SAFETY: the candidates are of the state's graph.
    unsafe { candidates.load(state) };
    candidates.keep_improvements(state.form());
    // SAFETY: as above.
    unsafe { candidates.lower(state.distances(), &[], true) };
    candidates.keep_improvements(state.form());
}
