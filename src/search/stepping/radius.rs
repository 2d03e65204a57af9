//! Radius-stepping: the threshold is the least distance + radius in the queue, whose values are
//! the radii. It runs with [`Substeps`](super::substeps::Substeps).

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;

pub(super) struct Radius;

impl<K: Key> Policy<K> for Radius {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        Ok(queue.reader(team)?.least_sum()?.map(K::truncate))
    }
}
