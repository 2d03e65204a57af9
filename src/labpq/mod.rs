//! The lazy-batched priority queue (LaB-PQ), as the stepping loop sees it.
//!
//! Keys stay in an array that the queue does not own. Updates come from many threads at once and
//! may be applied lazily; everything else runs alone, between batches of updates.

mod array;
mod buckets;
mod concurrent;
mod dynamic;
mod exact;
mod frontier;
mod reader;
mod records;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use array::is_dense;
pub(crate) use buckets::Buckets;
pub(crate) use dynamic::Queue;
pub use dynamic::QueueKind;
pub(crate) use exact::Exact;
pub(crate) use frontier::Frontier;
pub(crate) use reader::Reader;
pub(crate) use records::Records;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;

/// A vertex and the key that it had when the entry was made. Once the vertex has a lower key the
/// entry is *stale*, and whoever finds it drops it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, packed(4))]
pub(crate) struct Entry<K> {
    pub(crate) vertex: u32,
    pub(crate) key: K,
}

/// A queue over the vertices of one search. A queue may count and return stale entries.
pub(crate) trait LabPq<K: Key>: Sync {
    /// The paper's Update: these vertices now have these keys. Each worker of a team may call it at
    /// the same time as the others.
    fn update(&self, worker: usize, entries: &[Entry<K>]) -> Result<()>;

    /// These vertices now have these keys, and the worker relaxes them itself. By the end of a step,
    /// each key that fell in it has been passed either here or to [`Self::update`].
    fn bypass(&self, _worker: usize, _vertices: &[u32], _keys: &[K]) -> Result<()> {
        Ok(())
    }

    /// The paper's Extract: moves every entry whose key is at most `threshold` to `frontier`,
    /// which is empty and has a part for each worker.
    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()>;

    /// The number of entries.
    fn len(&mut self, team: &Team) -> Result<usize>;

    /// The least key or `floor`, whichever is greater; `None` if the queue is empty. A high floor
    /// may save work.
    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>>;

    /// A key at or a little below the least, and a threshold about `width` above that, which would
    /// extract at least one entry; `None` if the queue is empty. No width means an infinite one.
    fn window(&mut self, team: &Team, width: Option<u64>) -> Result<Option<(K, K)>> {
        let least = self.minimum(team, K::ZERO)?;
        Ok(least.map(|least| (least, least.plus(width.unwrap_or(u64::MAX)))))
    }

    /// A threshold that would extract about `rank` entries, and at least one, or all if there are
    /// fewer; `None` if the queue is empty.
    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>>;

    /// [`Self::rank`] or `ceiling`, whichever is less. A low ceiling may save work.
    fn rank_up_to(&mut self, team: &Team, rank: usize, ceiling: K) -> Result<Option<K>> {
        Ok(self.rank(team, rank)?.map(|threshold| threshold.min(ceiling)))
    }

    /// The members themselves, for Reduce. Only a queue with no stale entries can show them.
    fn reader<'r>(&'r mut self, _: &'r Team) -> Result<Reader<'r>> {
        fail!(Internal, "this algorithm needs the tree or the array queue")
    }
}

/// As [`Team::ranges_with`], but with no progress reports: a queue's pass is a moment in a search,
/// and must not be cancelled half done.
pub(crate) fn share<S: Send>(
    team: &Team,
    states: &mut [S],
    len: usize,
    grain: usize,
    task: impl Fn(&mut S, Range<usize>) -> Result<()> + Sync,
) -> Result<()> {
    if len <= grain || states.len() == 1 {
        return task(&mut states[0], 0..len);
    }
    // Relaxed: the counter only hands out numbers.
    let (workers, next) = (states.len().min(len.div_ceil(grain)), AtomicUsize::new(0));
    team.each(&mut states[..workers], |_, state| {
        let starts = std::iter::repeat_with(|| next.fetch_add(grain, Ordering::Relaxed));
        let mut starts = starts.take_while(|&start| start < len);
        starts.try_for_each(|start| task(state, start..len.min(start + grain)))
    })
}
