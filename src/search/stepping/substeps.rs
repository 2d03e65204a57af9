//! The FinishCheck of classic delta-stepping and of Radius-stepping: a threshold stays for as long
//! as some vertex falls under it. Delta-stepping is delta*-stepping with these substeps.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::search::relax::Work;

pub(super) struct Substeps<K, P> {
    inner: P,
    /// The threshold of the step in hand.
    held: Option<K>,
}

impl<K, P> Substeps<K, P> {
    pub(super) fn new(inner: P) -> Self {
        Self { inner, held: None }
    }
}

impl<K: Key, P: Policy<K>> Policy<K> for Substeps<K, P> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        if self.held.is_none() {
            self.held = self.inner.threshold(team, queue)?;
        }
        Ok(self.held)
    }

    fn finish_check(&mut self, team: &Team, queue: &mut dyn LabPq<K>, work: &Work) -> Result<()> {
        if let Some(held) = self.held {
            self.held = queue.minimum(team, held)?.filter(|&least| least == held);
        }
        self.inner.finish_check(team, queue, work)
    }
}
