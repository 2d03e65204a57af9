//! A caller's own ExtDist and FinishCheck.
//!
//! No threshold is let fall below the least key. So every step settles the nearest vertex, and the
//! search ends and is exact whatever the caller answers.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::labpq::LabPq;
use crate::params::{self, QueueView};
use crate::search::relax::Work;

pub(super) struct Custom<'a, K> {
    caller: &'a dyn params::Policy,
    arithmetic: Arithmetic<K>,
    /// What the caller answered for the step in hand.
    held: Option<f64>,
}

impl<'a, K> Custom<'a, K> {
    pub(super) fn new(caller: &'a dyn params::Policy, arithmetic: Arithmetic<K>) -> Self {
        Self { caller, arithmetic, held: None }
    }
}

impl<K: Key> Policy<K> for Custom<'_, K> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let Some(least) = queue.minimum(team, K::ZERO)? else { return Ok(None) };
        let threshold = match self.held {
            Some(held) => held,
            None => self.caller.threshold(&mut QueueView(queue.reader(team)?))?,
        };
        self.held = Some(threshold);
        Ok(Some(self.arithmetic.floor(threshold).max(least)))
    }

    fn finish_check(&mut self, team: &Team, queue: &mut dyn LabPq<K>, _: &Work) -> Result<()> {
        let mut view = QueueView(queue.reader(team)?);
        if let Some(held) = self.held
            && !view.is_empty()
            && self.caller.is_finished(&mut view, held)?
        {
            self.held = None;
        }
        Ok(())
    }
}
