//! Trials of a few pairs, from which the planner tells a small world from a road network. Costs are in
//! the time that a search takes for an arc, and are the same in every run.

use super::half::{Ground, with_half};
use super::{Ends, Network, Router};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::index::{Direction, either_width};
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Request, Statistics};
use crate::search::relax::VERTEX_COST;

/// What an upward search pays for a vertex or an arc.
const UPWARD: f64 = 3.0;
/// The pairs that are tried, at most, and at most one in this many.
const TRIALS: usize = 5;
const PAIRS_PER_TRIAL: usize = 4;
/// A trial gives up at this share of a whole row, and then counts as `FAR` of one.
const TRIAL_BUDGET: f64 = 1.0 / 16.0;
const FAR: f64 = 0.5;
/// Or sooner, so that all trials together cost at most this share of the rows that they may save.
const TRIALS_SHARE: f64 = 1.0 / 32.0;
/// The searches that are tried for whether their targets are near.
const NEAR_TRIALS: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Costs {
    /// One end's upward search.
    pub(crate) upward: f64,
    /// The search between two ends in the core, and that of all of it.
    pub(crate) meeting: f64,
    pub(crate) core: f64,
    /// Whether sums may be made in any order.
    pub(crate) has_buckets: bool,
}

/// What a search of all of a graph costs.
pub(crate) fn search_cost(graph: &ValidCsr) -> f64 {
    (graph.arcs() + VERTEX_COST * graph.vertices()) as f64
}

impl Router<'_> {
    /// Tries a few of the `pairs` pairs that `ends` gives, which would otherwise take so many whole
    /// `rows`.
    pub(crate) fn costs(
        &self,
        team: &Team,
        pairs: usize,
        ends: impl Fn(usize) -> Ends,
        rows: usize,
    ) -> Result<Costs> {
        let count = (pairs / PAIRS_PER_TRIAL).clamp(1, TRIALS).min(rows);
        let trials = crate::memory::collect(spread(pairs, count).map(ends))?;
        let budget = TRIAL_BUDGET.min(TRIALS_SHARE * rows as f64 / count as f64);
        team.alone(
            |team| either_width!(Self, self, network => network.costs(team, &trials, budget)),
        )
    }
}

impl<K: Key> Network<'_, K> {
    fn costs(&self, team: &Team, trials: &[Ends], budget: f64) -> Result<Costs> {
        let (core, mut all_upward, mut meetings) = (search_cost(self.forward), 0.0, Vec::new());
        let cost = |work: &Statistics| (work.arcs_relaxed + work.vertices_extracted) as f64;
        for &ends in trials {
            let (mut upward, mut pair) = Default::default();
            self.upward(team, ends.source, Direction::Forward, |_| true, &mut upward)?;
            self.upward(team, ends.target, Direction::Backward, |_| true, &mut upward)?;
            let found = self.pair(team, ends, None, (budget * core) as u64, &mut pair)?;
            let vertices = pair.vertices_relaxed.saturating_sub(upward.vertices_relaxed);
            let arcs = pair.arcs_relaxed.saturating_sub(upward.arcs_relaxed);
            let meeting = (arcs + VERTEX_COST as u64 * vertices) as f64;
            meetings.push(if found.is_some() { meeting.min(core) } else { FAR * core });
            all_upward += UPWARD * cost(&upward) / 2.0;
        }
        let has_buckets = !self.arithmetic.ty().is_float() || self.graph.is_for_routes();
        // Pairs with no path cost next to nothing, and a table must serve the others too.
        meetings.sort_unstable_by(f64::total_cmp);
        let meeting = meetings[meetings.len() * 2 / 3];
        Ok(Costs { upward: all_upward / meetings.len() as f64, meeting, core, has_buckets })
    }
}

/// Whether plain searches from a few of the request's sources each settle `targets(its index)` within
/// `budget`.
pub(crate) fn is_near<'a, K: Key>(
    team: &Team,
    graph: &ValidCsr,
    request: &Request<K>,
    targets: impl Fn(usize) -> &'a [u32],
    budget: f64,
) -> Result<bool> {
    let Request { arithmetic, settings, ref sources, .. } = *request;
    let reaches_all = |team: &Team, index: usize| {
        let (ground, seeds) =
            (Ground { graph, arithmetic, settings }, [Entry { key: K::ZERO, ..sources[index] }]);
        with_half(team, ground, &seeds, &mut Statistics::default(), |half, _| {
            let mut left = targets(index);
            while let Some(radius) = half.radius {
                left = &left[left.iter().take_while(|&&it| half.label(it) <= radius).count()..];
                if left.is_empty() || half.work() as f64 > budget {
                    return Ok(left.is_empty());
                }
                half.step(team, arithmetic.last())?;
            }
            Ok(true)
        })
    };
    for index in spread(sources.len(), sources.len().min(NEAR_TRIALS)) {
        if !team.alone(|team| reaches_all(team, index))? {
            return Ok(false);
        }
    }
    Ok(true)
}
