//! Rho-stepping as the paper has it, on the tree or the array: the threshold is the rho-th least
//! key. These queues hold no stale entries, so there is nothing to correct for.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{LabPq, is_dense};

/// Dense steps that take a tenth of rho. In the first of them, far more vertices end up under the
/// threshold than the queue shows.
const SMALL_STEPS: u32 = 2;
/// With no rho given, a step takes one member in this many, so a scan of all costs a few each.
const SHARE: usize = 8;

pub(super) struct Ranked {
    rho: Option<usize>,
    vertices: usize,
    small_steps: u32,
}

impl Ranked {
    /// `sampled` asks for the smaller first dense steps that go with the sampled threshold.
    pub(super) fn new(rho: u64, vertices: usize, sampled: bool) -> Self {
        let rho = (rho > 0).then(|| usize::try_from(rho).unwrap_or(usize::MAX));
        Self { rho, vertices, small_steps: if sampled { SMALL_STEPS } else { 0 } }
    }
}

impl<K: Key> Policy<K> for Ranked {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let len = queue.len(team)?;
        let mut rank = self.rho.unwrap_or(len.div_ceil(SHARE));
        if self.small_steps > 0 && is_dense(len, self.vertices) {
            self.small_steps -= 1;
            rank = rank.div_ceil(10);
        }
        queue.rank(team, rank)
    }
}
