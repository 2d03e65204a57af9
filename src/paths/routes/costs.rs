//! What each way to a table would cost, in the time that the engine takes for an arc. A few pairs
//! are tried first, since only they tell a small world from a road network.

use super::half::with_half;
use super::{Network, Router, Sizes};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::handle::Graph;
use crate::index::{Direction, Width, either_width};
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::params::{Settings, Statistics};
use crate::search::relax::VERTEX_COST;

/// What a sweep pays for a vertex or an arc, and an upward search for either.
const SWEPT: f64 = 0.4;
const UPWARD: f64 = 3.0;
/// What reading a target's buckets costs a source, as a share of an upward search.
const READ: f64 = 0.003;
/// The pairs that are tried, at most, and at most one in this many.
const TRIALS: usize = 5;
const PAIRS_PER_TRIAL: usize = 4;
/// A trial gives up at this share of a whole row, and then counts as `FAR` of one.
const TRIAL_BUDGET: f64 = 1.0 / 16.0;
const FAR: f64 = 0.5;
/// Or sooner, so that all trials together cost at most this share of the rows that they may save.
const TRIALS_SHARE: f64 = 1.0 / 32.0;
/// A source and a ball of a square table each cost this many times what a pair does, since they must
/// meet every one of the others.
const BALL: f64 = 2.0;
/// The last targets that a source meets cost this many times what a pair mostly does.
const STRAGGLER: f64 = 3.0;
/// What the balls of a table may cost in all, which bounds the memory of its buckets.
const MOST_BALLS: f64 = (1 << 28) as f64;
/// The searches that are tried for whether their targets are near.
const NEAR_TRIALS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs {
    /// One end's upward search.
    upward: f64,
    /// The search between two ends in the core, and that of all of it.
    meeting: f64,
    core: f64,
    /// Whether sums may be made in any order.
    has_buckets: bool,
}

/// What a search of all of a graph costs.
pub(crate) fn search_cost(graph: &ValidCsr) -> f64 {
    (graph.arcs() + VERTEX_COST * graph.vertices()) as f64
}

/// What all the distances from one source cost.
pub(crate) fn row_cost(graph: &Graph) -> f64 {
    let Some(width) = graph.hierarchy() else { return search_cost(&graph.csr) };
    either_width!(Width, width, it => {
        search_cost(&it.core) + SWEPT * (graph.vertices() + it.leaving.links.len()) as f64
    })
}

impl Router<'_> {
    /// Tries a few of the `pairs` pairs that `ends` gives, which would otherwise take so many whole
    /// `rows`. The result is the same in every run.
    pub(crate) fn costs(
        &self,
        team: &Team,
        (pairs, ends): (usize, impl Fn(usize) -> [u32; 2]),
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
    fn costs(&self, team: &Team, trials: &[[u32; 2]], budget: f64) -> Result<Costs> {
        let (core, mut all_upward, mut meetings) = (search_cost(self.forward), 0.0, Vec::new());
        let cost = |work: &Statistics| (work.arcs_relaxed + work.vertices_extracted) as f64;
        for &ends in trials {
            let (mut upward, mut pair) = Default::default();
            self.upward(team, (ends[0], Direction::Forward), |_| true, &mut upward)?;
            self.upward(team, (ends[1], Direction::Backward), |_| true, &mut upward)?;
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

impl Costs {
    pub(crate) fn of_pairs(self, pairs: usize) -> f64 {
        pairs as f64 * (2.0 * self.upward + self.meeting)
    }

    /// The cost of a table by buckets, and the sizes of its searches. The larger the targets'
    /// balls are, the sooner a source meets them.
    pub(crate) fn of_buckets(self, sources: usize, targets: usize) -> Option<(f64, Sizes)> {
        let (sources, targets) = (sources as f64, targets as f64);
        let ball = BALL * self.meeting * (sources / targets).sqrt();
        let (ball, forward, budget) = match ball < self.core {
            true => (ball, (ball * targets / sources).min(self.core), ball as u64),
            false => (self.core, 0.0, u64::MAX),
        };
        let backward = targets * (2.0 * self.upward + ball);
        let cost = backward + sources * (self.upward + forward + targets * READ * self.upward);
        let sizes = Sizes { ball: budget, straggler: 1 + (STRAGGLER * self.meeting) as u64 };
        (self.has_buckets && backward <= MOST_BALLS).then_some((cost, sizes))
    }
}

/// Whether a few of `count` plain searches each settle all their targets within `budget`.
pub(crate) fn is_near<'a, K: Key>(
    team: &Team,
    search: (&ValidCsr, Arithmetic<K>, Settings),
    (count, ends): (usize, impl Fn(usize) -> (u32, &'a [u32])),
    budget: f64,
) -> Result<bool> {
    let reaches_all = |team: &Team, (vertex, targets): (u32, &[u32])| {
        let seeds = [Entry { vertex, key: K::ZERO }];
        with_half(team, search, &seeds, &mut Statistics::default(), |ball, _| {
            let mut left = targets;
            while let Some(radius) = ball.radius {
                left = &left[left.iter().take_while(|&&it| ball.label(it) <= radius).count()..];
                if left.is_empty() || ball.work() as f64 > budget {
                    return Ok(left.is_empty());
                }
                ball.step(team, search.1.last())?;
            }
            Ok(true)
        })
    };
    for index in spread(count, count.min(NEAR_TRIALS)) {
        if !team.alone(|team| reaches_all(team, ends(index)))? {
            return Ok(false);
        }
    }
    Ok(true)
}
