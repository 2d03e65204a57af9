//! Rho-stepping: every step extracts about the rho nearest vertices.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::search::relax::Work;

/// The most entries that are asked for to get one live vertex.
const MOST_ENTRIES: f64 = 4.0;

pub(crate) struct Rho {
    rho: u64,
    /// Recent sums of the entries extracted, and of those that were not stale.
    entries: f64,
    live: f64,
}

impl Rho {
    pub(crate) fn new(rho: u64) -> Self {
        Self { rho, entries: 1.0, live: 1.0 }
    }
}

impl<K: Key> Policy<K> for Rho {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let entries = self.rho as f64 * (self.entries / self.live).min(MOST_ENTRIES);
        queue.rank(team, entries as usize)
    }

    fn finish_check(&mut self, _: &Team, _: &mut dyn LabPq<K>, work: &Work) -> Result<()> {
        self.entries = self.entries / 2.0 + work.entries as f64;
        self.live = self.live / 2.0 + work.extracted as f64;
        Ok(())
    }
}
