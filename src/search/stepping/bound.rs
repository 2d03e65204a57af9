//! How far a search has to go: to its cutoff, or to the farthest of its targets.

use super::Search;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::search::relax::Work;

pub(super) struct Bound<'a, K: Key> {
    distances: &'a [K::Cell],
    targets: &'a [u32],
    /// The cutoff, or the greatest tentative distance of a target if that is less.
    limit: K,
    /// Whether the queue may hold keys above the limit.
    lowered: bool,
    /// The work after which the targets are read again, so that reading never outweighs it.
    next_look: u64,
}

impl<'a, K: Key> Bound<'a, K> {
    pub(super) fn new(search: &Search<'a, K>) -> Self {
        let (distances, targets) = (search.state.distances(), search.targets);
        Self { distances, targets, limit: search.cutoff, lowered: false, next_look: 0 }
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

    /// The limit once the search is over: the same in every run.
    pub(super) fn finish(mut self) -> K {
        self.look_at_targets();
        self.limit
    }

    fn look_at_targets(&mut self) {
        let distances =
            self.targets.iter().map(|&target| K::load(&self.distances[target as usize]));
        if let Some(farthest) = distances.max().filter(|&farthest| farthest < self.limit) {
            (self.limit, self.lowered) = (farthest, true);
        }
    }
}
