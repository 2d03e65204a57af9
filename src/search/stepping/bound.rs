//! How far a search has to go: to its cutoff, or to the last of the targets that it needs.

use super::Search;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, LabPq};
use crate::memory;
use crate::search::relax::Work;

pub(super) struct Bound<'a, K: Key> {
    distances: &'a [K::Cell],
    targets: Vec<Entry<K>>,
    /// How many of them end the search.
    needed: usize,
    /// The cutoff, or the tentative distance of the last target needed if that is less.
    limit: K,
    /// Whether the queue may hold keys above the limit.
    lowered: bool,
    /// The work after which the targets are read again, so that reading never outweighs it.
    next_look: u64,
}

impl<'a, K: Key> Bound<'a, K> {
    pub(super) fn new(search: &Search<'a, K>) -> Result<Self> {
        let mut targets =
            memory::collect(search.targets.iter().map(|&vertex| Entry { vertex, key: K::MAX }))?;
        let mut needed = targets.len();
        if search.nearest_targets > 0 {
            targets.sort_unstable_by_key(|target| target.vertex);
            targets.dedup_by_key(|target| target.vertex);
            needed = search.nearest_targets.min(targets.len());
        }
        let (distances, limit) = (search.state.distances(), search.cutoff);
        Ok(Self { distances, targets, needed, limit, lowered: false, next_look: 0 })
    }

    /// No distance above this is wanted.
    pub(super) fn limit(&self) -> K {
        self.limit
    }

    /// Whether all that the queue holds is beyond the limit.
    pub(super) fn is_passed(
        &mut self,
        team: &Team,
        queue: &mut dyn LabPq<K>,
        total: &Work,
    ) -> Result<bool> {
        if !self.targets.is_empty() && total.arcs + total.vertices >= self.next_look {
            self.next_look = total.arcs + total.vertices + self.targets.len() as u64;
            self.look_at_targets();
        }
        Ok(self.lowered && queue.minimum(team, K::ZERO)?.is_none_or(|least| least > self.limit))
    }

    /// Lowers the limit to the last of the targets that are needed, and says whether they all have a
    /// distance. Once the search is over, the limit is then the same in every run.
    pub(super) fn look_at_targets(&mut self) -> bool {
        if self.needed == 0 {
            return false;
        }
        self.targets
            .iter_mut()
            .for_each(|it| it.key = K::load(&self.distances[it.vertex as usize]));
        let last = self.targets.select_nth_unstable_by_key(self.needed - 1, |it| it.key).1.key;
        if last < self.limit {
            (self.limit, self.lowered) = (last, true);
        }
        last == self.limit
    }
}
