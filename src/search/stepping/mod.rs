//! The stepping framework: Algorithm 1 of Dong, Gu, Sun and Zhang, written once.
//!
//! An algorithm is a [`Policy`], which is a row of the paper's table: its ExtDist and FinishCheck.
//! The paper's parallel loop over the extracted vertices and their arcs is in [`Stepper::step`].

mod adaptive;
mod bellman_ford;
mod bound;
mod choose;
mod custom;
mod delta_star;
mod dijkstra;
mod forecast;
mod horizon;
pub(crate) mod nearest;
mod radius;
mod ranked;
mod rho;
mod shi_spencer;
mod stepper;
mod substeps;
#[cfg(test)]
mod tests;

use bound::Bound;
pub(crate) use choose::policy;
pub(crate) use forecast::Forecast;
pub(crate) use horizon::{Horizon, HorizonChooser};
pub(crate) use nearest::Tables;
pub(crate) use stepper::Stepper;

use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq};
use crate::params::Statistics;
use crate::search::relax::{SearchState, Tuning, Work};

/// A stepping algorithm.
pub(crate) trait Policy<K: Key> {
    /// The paper's ExtDist: the next threshold, which must take at least one entry, if only a stale one.
    /// `None` if the queue is empty. A search with a horizon may ask again before it steps.
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>>;

    /// Distances that the extracted vertices offer besides those over their own arcs.
    fn shortcuts(&mut self, _: &Team, _: &mut Frontier<K>) -> Result<&[Entry<K>]> {
        Ok(&[])
    }

    /// The paper's FinishCheck, after a step that did `work`.
    fn finish_check(&mut self, _: &Team, _: &mut dyn LabPq<K>, _work: &Work) -> Result<()> {
        Ok(())
    }
}

/// What one search is asked.
pub(crate) struct Search<'a, K: Key> {
    /// Every distance in it is infinity at first.
    pub(crate) state: &'a SearchState<'a, K>,
    pub(crate) sources: &'a [Entry<K>],
    /// No distance above this is written.
    pub(crate) cutoff: K,
    /// If there are any, the search ends once it is past the farthest of them.
    pub(crate) targets: &'a [u32],
    /// Unless this is 0, it ends once it is past so many different targets.
    pub(crate) nearest_targets: usize,
    /// Whether to fill [`Outcome::visited`].
    pub(crate) record_visits: bool,
}

impl<'a, K: Key> Search<'a, K> {
    /// For every distance that fits.
    pub(crate) fn whole(state: &'a SearchState<'a, K>, sources: &'a [Entry<K>]) -> Self {
        let cutoff = state.arithmetic().last();
        Self { state, sources, cutoff, targets: &[], nearest_targets: 0, record_visits: false }
    }
}

/// How a search ended.
pub(crate) struct Outcome<K> {
    /// Every distance up to this is final, and every vertex this near has its distance. Any other
    /// is infinity or tentative. It is below the cutoff only if the search has its targets.
    pub(crate) settled: K,
    /// Whether there are targets, and as many were reached as were asked for.
    pub(crate) has_its_targets: bool,
    /// No vertex with a greater distance has an arc to an unreached one.
    pub(crate) farthest: K,
    /// Each vertex that was given a distance, once, in no order; if that was asked for and they are few.
    pub(crate) visited: Option<Vec<u32>>,
    pub(crate) statistics: Statistics,
}

impl<K> Outcome<K> {
    /// That of a search with no targets, which lists no visits.
    pub(crate) fn plain(settled: K, farthest: K, statistics: Statistics) -> Self {
        Self { settled, has_its_targets: false, farthest, visited: None, statistics }
    }
}

/// Algorithm 1.
pub(crate) fn run<K: Key>(
    team: &Team,
    search: &Search<K>,
    queue: &mut dyn LabPq<K>,
    policy: &mut dyn Policy<K>,
    tuning: Tuning,
    mut horizon: Horizon<K>,
) -> Result<Outcome<K>> {
    let mut stepper = Stepper::new(team, search.state, tuning, search.record_visits)?;
    let mut bound = Bound::new(search)?;

    stepper.relaxer.offer(team, queue, search.sources, bound.limit())?;
    loop {
        let total = stepper.relaxer.total();
        let finished = bound.is_passed(team, queue, &total)?;
        let threshold = if finished { None } else { policy.threshold(team, queue)? };
        let reach = threshold.unwrap_or(K::MAX).min(bound.limit());
        if horizon.catch_up(team, queue, &mut stepper.relaxer, reach, bound.limit())? {
            continue;
        }
        let Some(threshold) = threshold else {
            let has_its_targets = bound.look_at_targets();
            return Ok(Outcome { has_its_targets, ..stepper.finish(team, bound.limit())? });
        };

        let limit = horizon.limit(reach, total.arcs).min(bound.limit());
        let work = stepper.step(team, queue, policy, threshold, limit)?;
        policy.finish_check(team, queue, &work)?;
    }
}
