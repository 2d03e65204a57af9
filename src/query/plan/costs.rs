//! What each way to a table would cost, in the time that a search takes for an arc.

use crate::paths::routes::{Costs, Sizes};

/// What reading a target's buckets costs a source, as a share of an upward search.
const READ: f64 = 0.003;
/// A source and a ball of a square table each cost this many times what a pair does, since they must
/// meet every one of the others.
const BALL: f64 = 2.0;
/// The last targets that a source meets cost this many times what a pair mostly does.
const STRAGGLER: f64 = 3.0;
/// What the balls of a table may cost in all, which bounds the memory of its buckets.
const MOST_BALLS: f64 = (1 << 28) as f64;

pub(super) fn of_pairs(costs: Costs, pairs: usize) -> f64 {
    pairs as f64 * (2.0 * costs.upward + costs.meeting)
}

/// The sizes of the searches of a table by buckets, and its cost. The larger the targets'
/// balls are, the sooner a source meets them.
pub(super) fn of_buckets(costs: Costs, sources: usize, targets: usize) -> Option<(Sizes, f64)> {
    let (sources, targets) = (sources as f64, targets as f64);
    let ball = BALL * costs.meeting * (sources / targets).sqrt();
    let (ball, forward, budget) = match ball < costs.core {
        true => (ball, (ball * targets / sources).min(costs.core), ball as u64),
        false => (costs.core, 0.0, u64::MAX),
    };
    let backward = targets * (2.0 * costs.upward + ball);
    let cost = backward + sources * (costs.upward + forward + targets * READ * costs.upward);
    let sizes = Sizes { ball: budget, straggler: 1 + (STRAGGLER * costs.meeting) as u64 };
    (costs.has_buckets && backward <= MOST_BALLS).then_some((sizes, cost))
}
