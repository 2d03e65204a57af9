//! All that the planner knows, as plain values.

use super::{Planned, Task};
use crate::number::Type;
use crate::params::{Algorithm, Batch, Settings};
use crate::paths::routes::Costs;
use crate::search::relax::VERTEX_COST;

/// What PHAST pays for a vertex or an arc below the core, in the time that a search takes for an arc.
const PHAST_COST: f64 = 0.4;

#[derive(Clone, Copy)]
pub(in crate::query) struct Facts<'a> {
    pub vertices: usize,
    pub arcs: usize,
    /// The memory of the graph's arrays.
    pub bytes: usize,
    /// Whether it is too small to repay a queue, and the caller asks for none.
    pub suits_list: bool,
    pub median_degree: f64,
    pub weights: Weights,
    pub has_integer_weights: bool,
    pub entering: Entering,
    /// The work of all searches since the weights first changed, in arcs.
    pub searched: f64,
    pub hierarchy: Option<Hierarchy>,
    /// Whether the graph is not prepared, and preparing it would change no bit of the answer.
    pub may_prepare: bool,

    pub question: Question,
    /// Of a list of pairs, those that differ.
    pub sources: usize,
    pub targets: usize,
    /// The pairs in a list, and the most that share an end.
    pub pairs: usize,
    pub most_with_one_end: usize,
    /// Whether something other than the last target may end a search.
    pub has_cutoff: bool,
    pub has_potentials: bool,
    /// Whether a source starts at a distance other than 0.
    pub has_starts: bool,
    /// Whether a weight or a starting distance is negative.
    pub signed: bool,
    pub algorithm: Algorithm<'a>,

    pub distance_bytes: usize,
    /// How many of parents, parent arcs and the like are wanted beside the distances.
    pub id_columns: usize,
    /// How many of those are parents or parent arcs.
    pub link_columns: usize,
    /// Whether the output has an array for the distances.
    pub has_distances: bool,
    /// Whether the answer lists only the vertices that have a distance.
    pub sparse: bool,
    /// Whether the rows go to a callback.
    pub streamed: bool,

    pub settings: Settings,
    pub traced: bool,
    pub workers: usize,
    pub trials: Trials,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::query) enum Question {
    /// One search, from all the sources at once.
    Search,
    Batch(Batch),
    Pairs,
    Route,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::query) enum Weights {
    Negative,
    Equal,
    /// None is more than twice another, so no detour beats an arc.
    Close,
    Varied,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::query) enum Entering {
    AtHand,
    /// The graph may be symmetric, and its weights have not changed.
    Unproved,
    Lacking,
}

#[derive(Clone, Copy)]
pub(in crate::query) struct Hierarchy {
    pub for_routes: bool,
    /// Whether any vertex is contracted. If none is, the graph is only renumbered.
    pub has_layers: bool,
    pub upward_arcs: usize,
    /// What a search of all of the core costs, and its entering arcs.
    pub core_cost: f64,
    pub entering: Entering,
    /// The type in which PHAST would make this call's sums, if it can.
    pub sums: Option<Type>,
}

/// What has been tried in this call.
#[derive(Clone, Copy, Default)]
pub(in crate::query) struct Trials {
    pub small_world: Option<bool>,
    /// The share of the arcs that pruning would drop.
    pub pruned_share: Option<f64>,
    pub costs: Option<Costs>,
    /// Work within which plain searches did settle their targets, and within which they did not.
    pub near_within: Option<f64>,
    pub far_beyond: Option<f64>,
}

impl Facts<'_> {
    /// Whether the library is free to choose the method: the caller names no way to search.
    pub(super) fn is_free(&self) -> bool {
        !(self.signed || self.traced || self.has_potentials)
            && self.algorithm == Algorithm::Auto
            && self.settings.queue_for(self.algorithm).is_none()
            && self.settings.bidirectional != Some(true)
    }

    /// What a search of all of the graph costs, in arcs.
    pub(super) fn search_cost(&self) -> f64 {
        (self.arcs + VERTEX_COST * self.vertices) as f64
    }

    /// What all the distances from one source cost.
    pub(super) fn row_cost(&self) -> f64 {
        let phast =
            |it: Hierarchy| it.core_cost + PHAST_COST * (self.vertices + it.upward_arcs) as f64;
        self.hierarchy.map_or(self.search_cost(), phast)
    }
}

impl Trials {
    pub(super) fn are_targets_near(self, budget: f64) -> Planned<bool> {
        match (self.near_within, self.far_beyond) {
            (Some(enough), _) if enough <= budget => Ok(true),
            (_, Some(too_little)) if too_little >= budget => Ok(false),
            _ => Err(Task::TryNear(budget)),
        }
    }
}
