//! What each approach would cost, in the time that a search takes for an arc.

use super::Facts;
use super::facts::{Hierarchy, Weights};
use crate::paths::batch::LINE_BYTES;
use crate::paths::routes::{Costs, Sizes};
use crate::search::relax::VERTEX_COST;

/// Proving that a graph is symmetric, in searches of it.
const PROOF: f64 = 1.0;
/// The same on a dense graph, whose searches take little time for an arc.
const DENSE_PROOF: f64 = 4.0;
/// Building the entering arcs, in searches.
pub(super) const REVERSAL: f64 = 6.0;
/// Setting up a context's arrays, for each vertex.
pub(super) const BLANK: f64 = 1.0 / 8.0;
/// A breadth-first search, and a row of a block of them, in searches.
const BREADTH_FIRST: f64 = 0.35;
pub(super) const BLOCK_BREADTH_FIRST: f64 = 0.08;
/// The passes of a block of sources over a dense graph.
const DENSE_PASSES: f64 = 3.0;
/// A search on a list, in searches.
const LIST: f64 = 0.6;
/// What a tree costs more by itself than in a block, in searches.
const TREE: f64 = 0.25;
/// What a whole row costs however well the graph is prepared, for each vertex.
pub(super) const PREPARED_ROW: f64 = 1.25;
/// What PHAST pays for a vertex or an arc below the core.
const PHAST: f64 = 0.4;
/// One end's search pays so much to be set up, so much for each arc, and so much more for its first arcs, which it
/// takes in small steps.
const HALF: f64 = 600.0;
const HALF_ARC: f64 = 1.5;
const YOUNG_ARC: f64 = 3.5;
const YOUNG_ARCS: f64 = 5e4;
/// What reading a target's buckets costs a source, as a share of an upward search.
const READ: f64 = 0.003;
/// A source and a ball of a square table each cost this many times what a pair does, since they must
/// meet every one of the others.
const BALL: f64 = 2.0;
/// Filling or reading buckets makes a search this many times as dear.
const BUCKET: f64 = 2.0;
/// The last targets that a source meets cost this many times what a pair mostly does.
const STRAGGLER: f64 = 3.0;
/// With floats: finding a target's corridors, in searches, and summing a path, for each root of the number of
/// vertices.
const CORRIDORS: f64 = 0.5;
const PATH: f64 = 0.5;

impl Facts<'_> {
    /// What a search of all of the graph costs.
    pub(super) fn search_cost(&self) -> f64 {
        (self.arcs + VERTEX_COST * self.vertices).max(1) as f64
    }

    /// The work that such a search counts. It relaxes no dead end.
    pub(super) fn search_work(&self) -> f64 {
        self.search_cost() - (VERTEX_COST * self.dead_ends) as f64
    }

    /// What it costs to prove the graph symmetric, in searches.
    pub(super) fn proof(&self) -> f64 {
        if self.is_dense() { DENSE_PROOF } else { PROOF }
    }

    /// What all the distances from one source cost.
    pub(super) fn row_cost(&self) -> f64 {
        let phast = |it: Hierarchy| it.core_cost + PHAST * (self.vertices + it.upward_arcs) as f64;
        self.hierarchy.map_or(self.plain_row_cost(), phast)
    }

    /// The same for a row of a block.
    pub(super) fn block_row_cost(&self) -> f64 {
        self.row_cost().midpoint(self.hierarchy.map_or(0.0, |it| it.core_cost))
    }

    /// The same, in a block if the graph is dense.
    pub(super) fn cheapest_row_cost(&self) -> f64 {
        let lanes = (LINE_BYTES / self.distance_bytes) as f64;
        self.row_cost() * if self.is_dense() { DENSE_PASSES / lanes } else { 1.0 }
    }

    /// The share of a row that a search takes on average. Some are small, and others end at the last of their targets.
    pub(super) fn share_of_a_row(&self) -> f64 {
        let ends_early = self.targets > 0
            && self.hierarchy.is_none()
            && !self.suits_list
            && self.weights != Weights::Equal;
        let large = 1.0 - self.trials.small_share.unwrap_or(0.0);
        large
            * if ends_early { self.pairs as f64 / (self.pairs + self.sources) as f64 } else { 1.0 }
    }

    fn plain_row_cost(&self) -> f64 {
        let share = match self.weights {
            Weights::Equal => BREADTH_FIRST,
            _ if self.suits_list => LIST,
            _ => 1.0,
        };
        let tree = if self.id_columns > 0 { TREE * self.search_cost() } else { 0.0 };
        share * self.search_work() + tree
    }

    /// What a backward search from each target costs, with so many `pairs` to be read from those.
    pub(super) fn columns_cost(&self, pairs: usize) -> f64 {
        let corridors = self.targets as f64 * CORRIDORS * self.search_cost()
            + pairs as f64 * PATH * (self.vertices as f64).sqrt();
        self.targets as f64 * self.plain_row_cost() + if self.may_reorder { 0.0 } else { corridors }
    }
}

/// One end's search of so much `work`.
pub(super) fn of_half(work: f64) -> f64 {
    HALF + HALF_ARC * work + YOUNG_ARC * work.min(YOUNG_ARCS)
}

/// About the work that one end's search does for this `cost`.
pub(super) fn work_of_half(cost: f64) -> f64 {
    (cost / (HALF_ARC + YOUNG_ARC)).max((cost - YOUNG_ARC * YOUNG_ARCS) / HALF_ARC)
}

pub(super) fn of_pairs(costs: Costs, pairs: usize) -> f64 {
    let half = if costs.meeting > 0.0 { of_half(costs.meeting / 2.0) } else { 0.0 };
    pairs as f64 * 2.0 * (costs.upward + half)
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
    let half = |size: f64| if costs.meeting > 0.0 { BUCKET * of_half(size) } else { 0.0 };
    let backward = targets * (2.0 * costs.upward + half(ball));
    let cost = backward + sources * (costs.upward + half(forward) + targets * READ * costs.upward);
    let sizes = Sizes { ball: budget, straggler: 1 + (STRAGGLER * costs.meeting) as u64 };
    costs.has_buckets.then_some((sizes, cost))
}
