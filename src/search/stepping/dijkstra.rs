//! Dijkstra: every step extracts the nearest vertex, and any that tie with it.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;

pub(super) struct Dijkstra;

impl<K: Key> Policy<K> for Dijkstra {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        queue.minimum(team, K::ZERO)
    }
}
