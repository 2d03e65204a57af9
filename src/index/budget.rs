//! What a round of contraction costs, and whether it pays. Work is counted, and not timed, so that a graph is
//! prepared alike in every run. The unit is the time that a search takes for an arc.

use super::kept::Kept;
use super::remaining::Remaining;
use crate::key::Key;
use crate::search::relax::VERTEX_COST;

/// What the budget allows for each arc and for each vertex, and in any case. On one thread that is the time
/// of up to 250 plain Dijkstras, and 30 ms.
const FOR_AN_ARC: f64 = 75.0;
const FOR_A_VERTEX: f64 = 4500.0;
const FOR_ANY_GRAPH: f64 = 1.5e7;
/// What any round pays for a vertex and for an arc.
const VERTEX: f64 = 14.0;
const ARC: f64 = 12.0;
/// What a look at all paths of two arcs pays for an arc and for a path.
const LOOKED_ARC: f64 = 6.0;
const LOOKED_PATH: f64 = 1.3;
/// Rounds are begun only if the budget covers this many like the first. Fewer gain little.
const FIRST_ROUNDS: f64 = 4.0;
/// A slow round often clears the way for quick ones, so one may cost this many times what it saves a call.
const PATIENCE: f64 = 2.5;
/// The share of a search's cost below which a core is the *summit*. That is worth finishing even if it grows
/// denser on the way, so there progress is counted in vertices.
const SUMMIT: f64 = 0.02;

/// The size of the graph that is left.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) vertices: f64,
    arcs: f64,
}

impl Size {
    pub(super) fn of<K: Key>(rows: &Remaining<K>) -> Self {
        Self { vertices: rows.vertices() as f64, arcs: rows.arcs() as f64 }
    }

    pub(super) fn of_kept(kept: &Kept) -> Self {
        Self { vertices: kept.graph.vertices() as f64, arcs: kept.arcs() as f64 }
    }

    /// What a search pays.
    pub(super) fn cost(self) -> f64 {
        (VERTEX_COST as f64 * self.vertices + self.arcs).max(1.0)
    }

    /// The paths of two arcs, if all vertices have one degree.
    pub(super) fn least_paths(self) -> f64 {
        self.arcs * self.arcs / self.vertices.max(1.0)
    }

    /// What a round pays, if it takes so many `looks` at so many `paths`.
    pub(super) fn price(self, looks: f64, paths: f64) -> f64 {
        VERTEX * self.vertices
            + ARC * self.arcs
            + looks * (LOOKED_ARC * self.arcs + LOOKED_PATH * paths)
    }
}

pub(super) struct Budget {
    left: f64,
    /// Before any round.
    whole: Size,
    /// The searches that must repay each round, if the graph is prepared for one call.
    searches: Option<f64>,
}

impl Budget {
    /// With `searches`, it is at most what so many cost.
    pub(super) fn new(kept: &Kept, searches: Option<f64>) -> Self {
        let (arcs, vertices) = (kept.graph.arcs() as f64, kept.graph.vertices() as f64);
        let most = FOR_ANY_GRAPH.max(FOR_AN_ARC * arcs + FOR_A_VERTEX * vertices);
        let whole = Size::of_kept(kept);
        let left = searches.map_or(most, |searches| most.min(searches * whole.cost()));
        Self { left, whole, searches }
    }

    /// Whether to begin rounds of which the first has this `price`.
    pub(super) fn may_begin(&self, price: f64) -> bool {
        self.left >= FIRST_ROUNDS * price
    }

    /// Pays for a round that took the graph from `before` to `after`, and says whether to go on: at that rate, the
    /// rest of the budget would halve what is left.
    pub(super) fn pay(&mut self, price: f64, before: Size, after: Size) -> bool {
        self.left -= price;
        let progress = match after.cost() < SUMMIT * self.whole.cost() {
            true => 1.0 - after.vertices / before.vertices,
            false => 1.0 - after.cost() / before.cost(),
        };
        let is_repaid = self
            .searches
            .is_none_or(|searches| PATIENCE * searches * progress * before.cost() >= price);
        // Even the smallest core costs every pair a search from both ends, so the last vertices get a little more.
        let is_ending = self.searches.is_none() && after.vertices < SUMMIT * self.whole.vertices;
        let left = self.left + if is_ending { FOR_ANY_GRAPH } else { 0.0 };
        is_repaid && left >= price && progress * left >= price / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_vertices_of_a_graph_that_is_kept_go_beyond_the_budget() {
        let size = |vertices| Size { vertices, arcs: 25.0 * vertices };
        let goes_on = |left, searches, vertices| {
            let mut budget = Budget { left, whole: size(10_000.0), searches };
            budget.pay(5e5, size(vertices), size(0.9 * vertices))
        };
        assert!(goes_on(0.0, None, 150.0));
        assert!(!goes_on(0.0, None, 1500.0));
        assert!(!goes_on(0.0, Some(1e9), 150.0));
        assert!(!goes_on(-FOR_ANY_GRAPH, None, 150.0));
    }
}
