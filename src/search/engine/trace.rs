//! Reports each step to the caller. It wraps a policy, so an untraced search pays nothing for it.

use crate::context::{Step, Team, Trace};
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq};
use crate::search::relax::Work;
use crate::search::stepping::Policy;

pub(super) struct Traced<'a, K> {
    inner: &'a mut dyn Policy<K>,
    trace: Trace<'a>,
    /// Thresholds from this key on are infinite; the others stand for `distance(key)`.
    last: K,
    distance: &'a dyn Fn(K) -> f64,
    /// What has been done since the last report.
    step: Step,
}

impl<'a, K> Traced<'a, K> {
    pub(super) fn new(
        inner: &'a mut dyn Policy<K>,
        trace: Trace<'a>,
        last: K,
        distance: &'a dyn Fn(K) -> f64,
    ) -> Self {
        Self { inner, trace, last, distance, step: Step::default() }
    }
}

impl<K: Key> Policy<K> for Traced<'_, K> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let threshold = self.inner.threshold(team, queue)?;
        self.step.threshold = match threshold {
            Some(key) if key < self.last => (self.distance)(key),
            _ => f64::INFINITY,
        };
        Ok(threshold)
    }

    fn shortcuts(&mut self, team: &Team, frontier: &mut Frontier<K>) -> Result<&[Entry<K>]> {
        self.inner.shortcuts(team, frontier)
    }

    fn finish_check(&mut self, team: &Team, queue: &mut dyn LabPq<K>, work: &Work) -> Result<()> {
        // A step that met only stale entries did nothing, and the statistics leave it out too.
        if work.extracted > 0 {
            self.step.vertices_extracted = work.extracted;
            (self.step.vertices_relaxed, self.step.arcs_relaxed) = (work.vertices, work.arcs);
            (self.trace)(&self.step);
            self.step.index += 1;
        }
        self.inner.finish_check(team, queue, work)
    }
}
