//! Finding a level from the other side: each vertex that is not reached looks for an arc from one that is.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use super::{Finder, Level};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::search::relax::kernels::Scalar;

/// So many arcs of every row are read with no branch, since most rows end at one of them.
const PROBES: usize = 3;

/// The arcs that enter each vertex.
#[derive(Clone, Copy)]
pub(super) struct Entering<'a, K> {
    pub(super) rows: Scalar<'a, K>,
    /// A bit for each vertex that has none.
    pub(super) empty: &'a [u32],
    pub(super) is_prefetched: bool,
}

impl<K: Key> Finder<K> {
    /// Finds the level, at the distance `key`, among the vertices of these `words` of the bitmap, which is
    /// exact. Writes the words of the `next` one.
    #[inline(always)]
    pub(super) fn bottom_up(
        &mut self,
        level: &Level<K>,
        entering: Entering<K>,
        words: Range<usize>,
        key: K,
        next: &[AtomicU32],
    ) -> Result<()> {
        let (distances, room) = (level.state.distances(), 32 * words.len() + 1);
        assert!(
            entering.rows.vertices() == distances.len()
                && level.unreached.len() == distances.len().div_ceil(32)
        );
        let (heads, found) = memory::at_least(&mut self.lists, 2 * room, 0)?.split_at_mut(room);
        let mut len = 0;
        for index in words {
            let word = u32::load(&level.unreached[index]);
            u32::store(&next[index], word);
            let mut left = word & !entering.empty[index];
            while left != 0 {
                heads[len] = 32 * index as u32 + left.trailing_zeros();
                (len, left) = (len + 1, left & (left - 1));
            }
        }
        assert!(heads[..len].last().is_none_or(|&last| (last as usize) < distances.len()));
        let search = entering.rows.for_heads(
            #[inline(always)]
            |rows| {
                if entering.is_prefetched {
                    heads[..len]
                        .iter()
                        .for_each(|&head| rows.prefetch_head(rows.range(head).start));
                }
                // SAFETY: the heads are vertices with arcs, and the bitmap has a bit for each vertex.
                unsafe { search(rows, level.unreached, &mut heads[..len], found) }
            },
        );
        for &head in &found[..search.found] {
            let word = &next[head as usize / 32];
            u32::store(word, u32::load(word) & !(1 << (head % 32)));
            K::store(&distances[head as usize], key);
        }
        self.arcs += search.arcs as u64;
        self.in_vain += search.in_vain;
        self.found.try_extend(&found[..search.found])
    }
}

#[derive(Default)]
struct Counts {
    found: usize,
    arcs: usize,
    in_vain: usize,
}

/// Lists those of `heads` that an arc enters from a vertex that is reached.
///
/// # Safety
/// Each head is a vertex whose row is not empty, and `unreached` has a bit for each vertex.
#[inline(always)]
unsafe fn search<K: Key>(
    rows: Scalar<K>,
    unreached: &[AtomicU32],
    mut heads: &mut [u32],
    found: &mut [u32],
) -> Counts {
    assert!(heads.len() <= found.len());
    let mut counts = Counts::default();
    // SAFETY: each arc that is read lies in a head's row, and no more heads are found than were read.
    unsafe {
        let is_reached = |arc: usize| {
            let tail = rows.head_unchecked(arc);
            u32::load(unreached.get_unchecked(tail as usize / 32)) >> (tail % 32) & 1 == 0
        };
        for probe in 0..PROBES {
            let mut left = 0;
            for place in 0..heads.len() {
                let (head, row) = (heads[place], rows.range_unchecked(heads[place]));
                let is_found = is_reached(row.start + probe);
                (*found.get_unchecked_mut(counts.found), *heads.get_unchecked_mut(left)) =
                    (head, head);
                counts.found += usize::from(is_found);
                left += usize::from(!is_found & (row.start + probe + 1 < row.end));
            }
            counts.arcs += heads.len();
            heads = &mut heads[..left];
        }
        for &head in &*heads {
            let row = rows.range_unchecked(head);
            let (place, len) =
                ((row.start + PROBES..row.end).position(is_reached), row.len() - PROBES);
            *found.get_unchecked_mut(counts.found) = head;
            counts.found += usize::from(place.is_some());
            counts.arcs += place.map_or(len, |place| place + 1);
            counts.in_vain += place.map_or(len, |_| 0);
        }
    }
    counts
}
