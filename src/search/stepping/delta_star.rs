//! Delta*-stepping: every step raises the threshold by delta, and there are no substeps.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::labpq::LabPq;
use crate::search::relax::Work;

pub(crate) struct DeltaStar<K> {
    arithmetic: Arithmetic<K>,
    delta: f64,
    /// The threshold of the last step, and the one proposed for the next.
    threshold: f64,
    proposed: f64,
}

impl<K> DeltaStar<K> {
    pub(crate) fn new(arithmetic: Arithmetic<K>, delta: f64) -> Self {
        Self { arithmetic, delta, threshold: 0.0, proposed: 0.0 }
    }
}

impl<K: Key> Policy<K> for DeltaStar<K> {
    /// Raises the threshold by delta, and further if that range is empty.
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let Self { arithmetic, delta, .. } = *self;
        self.proposed = self.threshold + delta;
        let next = arithmetic.floor(self.proposed);
        let Some(least) = queue.minimum(team, next)? else { return Ok(None) };
        if least > next {
            // Rounding may leave the multiple short of the key, or lose a tiny delta altogether.
            let multiple = (arithmetic.to_f64(least) / delta).ceil() * delta;
            self.proposed = if multiple.is_finite() { multiple } else { arithmetic.to_f64(least) };
        }
        Ok(Some(arithmetic.floor(self.proposed).max(least)))
    }

    fn finish_check(&mut self, _: &Team, _: &mut dyn LabPq<K>, _: &Work) -> Result<()> {
        self.threshold = self.proposed;
        Ok(())
    }
}
