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
use crate::memory::{self, TryGrow};
use crate::params::{Request, Statistics};
use crate::search::relax::VERTEX_COST;

/// What an upward search pays for a vertex or an arc, and for an arc if it walks up a tree.
const UPWARD: f64 = 3.0;
const TREE_ARC: f64 = 0.5;
/// The fewest and the most pairs that are tried. Between those, it is one in so many.
const TRIALS: (usize, usize) = (2, 8);
const PAIRS_PER_TRIAL: usize = 24;
/// No trial goes beyond this share of a whole search, and a pair that outlasts its trial counts as that.
const FAR: f64 = 0.25;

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

impl Costs {
    /// Those of pairs that are taken to lie far apart in the `core`.
    pub(crate) fn untried(core: &ValidCsr) -> Self {
        let core = search_cost(core);
        Self { upward: 0.0, meeting: FAR * core, core, has_buckets: false }
    }
}

/// What a search of all of a graph costs.
pub(crate) fn search_cost(graph: &ValidCsr) -> f64 {
    (graph.arcs() + VERTEX_COST * graph.vertices()) as f64
}

impl Router<'_> {
    /// Tries a few of the `pairs` pairs that `ends` gives, for about `budget` in all.
    pub(crate) fn costs(
        &self,
        team: &Team,
        pairs: usize,
        ends: impl Fn(usize) -> Ends,
        budget: f64,
        at_once: usize,
    ) -> Result<Costs> {
        let count = (pairs / PAIRS_PER_TRIAL).clamp(TRIALS.0, TRIALS.1).min(pairs);
        let trials = memory::collect(spread(pairs, count).map(ends))?;
        either_width!(Self, self, it => it.costs(team, &trials, budget / count as f64, at_once))
    }
}

impl<K: Key> Network<'_, K> {
    /// Whether there may be a path, what one end's upward search costs, and what the search between the two does.
    fn trial(&self, team: &Team, ends: Ends, budget: f64) -> Result<(bool, f64, f64)> {
        let (core, (mut upward, mut pair)) = (search_cost(self.forward), Default::default());
        self.upward(team, ends.source, Direction::Forward, |_| true, &mut upward)?;
        self.upward(team, ends.target, Direction::Backward, |_| true, &mut upward)?;
        let found = self.pair(team, ends, None, budget.min(FAR * core) as u64, &mut pair)?;
        let meeting = pair.cost().saturating_sub(upward.cost()) as f64;
        let arc =
            if self.hierarchy.is_some_and(|it| it.skeleton.is_some()) { TREE_ARC } else { UPWARD };
        let upward =
            (arc * upward.arcs_relaxed as f64 + UPWARD * upward.vertices_extracted as f64) / 2.0;
        Ok((
            found != Some(self.arithmetic.unreachable()),
            upward,
            if found.is_some() { meeting.min(core) } else { FAR * core },
        ))
    }

    fn costs(&self, team: &Team, trials: &[Ends], budget: f64, at_once: usize) -> Result<Costs> {
        let found = team.jobs(trials.len(), at_once, |team, index, found: &mut Vec<_>| {
            found.try_push(self.trial(team, trials[index], budget)?)
        })?;
        let (core, found) = (search_cost(self.forward), found.iter().flatten());
        let all_upward: f64 = found.clone().map(|it| it.1).sum();
        // Pairs with no path cost next to nothing, and a table must serve the others too.
        let mut meetings = memory::collect(found.filter(|it| it.0).map(|it| it.2))?;
        let has_buckets = !self.arithmetic.ty().is_float() || self.graph.is_for_routes();
        meetings.sort_unstable_by(f64::total_cmp);
        let meeting = meetings.get(meetings.len() * 2 / 3).copied().unwrap_or(FAR * core);
        Ok(Costs { upward: all_upward / trials.len() as f64, meeting, core, has_buckets })
    }
}

/// What a plain search costs that ends at the last of its `targets` or at the cutoff, if that is at most `budget`.
pub(crate) fn plain_cost<K: Key>(
    team: &Team,
    graph: &ValidCsr,
    request: &Request<K>,
    source: u32,
    targets: &[u32],
    budget: f64,
) -> Result<Option<f64>> {
    let Request { arithmetic, settings, cutoff, .. } = *request;
    let (ground, seeds) =
        (Ground { graph, arithmetic, settings }, [Entry { vertex: source, key: K::ZERO }]);
    with_half(team, ground, &seeds, &mut Statistics::default(), |half, _| {
        let mut left = targets;
        while let Some(radius) = half.radius.filter(|_| half.work() as f64 <= budget) {
            left = &left[left.iter().take_while(|&&it| half.label(it) <= radius).count()..];
            if left.is_empty() && !targets.is_empty() || cutoff.is_some_and(|it| it < radius) {
                break;
            }
            half.step(team, arithmetic.last())?;
        }
        Ok(Some(half.work() as f64).filter(|&work| work <= budget))
    })
}
