//! Bellman-Ford: every step extracts the whole queue.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;

pub(crate) struct BellmanFord;

impl<K: Key> Policy<K> for BellmanFord {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        Ok((queue.len(team)? > 0).then_some(K::MAX))
    }
}
