//! All that the planner knows, as plain values.

use super::{Network, Planned, Task};
use crate::number::Type;
use crate::params::{Algorithm, Batch, Settings};
use crate::paths::batch::ROWS_AHEAD;
use crate::paths::routes::Costs;

/// The median degree of roads and grids.
const ROAD_DEGREE: f64 = 4.0;
/// A graph is dense if its vertices have so many arcs on average, and one to every so many vertices.
const DENSE_DEGREE: usize = 32;
const DENSE_SHARE: usize = 16;
/// The margin for rounding grows with the vertices. Beyond so many, that of `F32` lets most arcs into a corridor.
const F32_CORRIDORS: usize = 1 << 14;
/// Besides its columns, a search is reckoned to take so many bytes for its buffers, and so many for each vertex.
/// That is about the most that queues have been seen to take, with the keys of negative weights.
const BUFFER_BYTES: usize = 1 << 20;
const QUEUE_BYTES: usize = 48;

#[derive(Clone, Copy)]
pub(in crate::query) struct Facts<'a> {
    pub vertices: usize,
    pub arcs: usize,
    /// Whether it is too small to repay a queue, and the caller asks for none.
    pub suits_list: bool,
    pub median_degree: f64,
    /// The vertices that a search need not relax.
    pub dead_ends: usize,
    /// `None` if that is still to be found out.
    pub is_acyclic: Option<bool>,
    pub weights: Weights,
    pub has_integer_weights: bool,
    pub entering: Entering,
    /// The work, in arcs, of the graph's earlier questions that had an end. It is a constant if the graph
    /// [rounds by method](Self::rounds_by_method).
    pub spent: f64,
    pub hierarchy: Option<Hierarchy>,
    /// Whether a path has the same length in whatever order it is summed.
    pub may_reorder: bool,
    /// Whether methods give other bits, as with floats on a hierarchy or prepared for routes. Neither chance, nor
    /// earlier calls, nor the number of threads may then choose among them.
    pub rounds_by_method: bool,
    /// Whether the graph is not prepared, and can be so that no bit of the answer changes.
    pub may_prepare: bool,

    pub question: Question,
    /// Of a list of pairs, those that differ.
    pub sources: usize,
    pub targets: usize,
    /// The entries of a table or a list.
    pub pairs: usize,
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
    /// The bytes that the call may take beyond those of one search.
    pub room: usize,
    /// Tests lower the work that is worth a worker, and with it that of a small search and of a proof.
    pub forced_share: Option<usize>,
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
    /// There is no room to build them.
    Refused,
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
    pub costs: Option<Costs>,
    /// What a plain search costs on average, if a trial saw some end.
    pub plain: Option<f64>,
    /// The most work within which one did not.
    pub plain_beyond: f64,
    /// The share of plain searches that are small, as from the many vertices of a directed graph that reach few.
    pub small_share: Option<f64>,
}

impl Facts<'_> {
    /// Whether the library is free to choose the method: the caller names no way to search.
    pub(super) fn is_free(&self) -> bool {
        !(self.signed || self.traced || self.has_potentials)
            && self.algorithm == Algorithm::Auto
            && self.settings.queue_for(self.algorithm).is_none()
            && self.settings.bidirectional != Some(true)
    }

    pub(super) fn is_dense(&self) -> bool {
        self.arcs / self.vertices.max(1) >= DENSE_DEGREE.max(self.vertices / DENSE_SHARE)
    }

    pub(super) fn has_road_degrees(&self) -> bool {
        self.median_degree <= ROAD_DEGREE
    }

    /// On roads a search from both ends saves about half, and on a dense graph nothing.
    pub(super) fn gains_much_from_both_ends(&self) -> bool {
        !self.has_road_degrees() && !self.is_dense()
    }

    /// The threads that a trial on one is taken to keep waiting.
    pub(in crate::query) fn waiting(&self) -> usize {
        if self.rounds_by_method { 2 } else { self.workers }
    }

    /// Whether the rows may also come from other searches than their own.
    pub(super) fn may_share(&self) -> bool {
        matches!(self.question, Question::Batch(Batch::Auto) | Question::Pairs)
            && self.is_free()
            && self.id_columns == self.link_columns
            && !self.has_starts
    }

    /// Whether a table may be searched from its targets, and has fewer of those.
    pub(super) fn may_turn(&self) -> bool {
        let is_plain =
            Self { signed: false, ..*self }.is_free() && !self.has_cutoff && !self.sparse;
        let kept = if self.may_reorder { self.sources } else { self.vertices };
        let has_narrow_corridors = self.distance_bytes > 4 || self.vertices <= F32_CORRIDORS;
        (1..self.sources).contains(&self.targets)
            && is_plain
            && !self.has_starts
            && self.id_columns == 0
            && (self.may_reorder || self.hierarchy.is_none() && has_narrow_corridors)
            && self.targets.saturating_mul(kept * self.distance_bytes)
                <= self.spare_room().saturating_sub(self.search_bytes())
    }

    pub(in crate::query) fn entering_mut(&mut self, network: Network) -> &mut Entering {
        let of_core = self.hierarchy.as_mut().filter(|_| network == Network::Hierarchy);
        of_core.map_or(&mut self.entering, |hierarchy| &mut hierarchy.entering)
    }

    /// The memory of a further search beside the first.
    pub(in crate::query) fn search_bytes(&self) -> usize {
        let (ids, ends) = (size_of::<u64>() * self.id_columns, 1 + usize::from(self.targets > 0));
        let (width, own) = if self.targets == 0 { (self.vertices, 0) } else { (self.targets, ids) };
        let held = if self.streamed { ROWS_AHEAD * width * (self.distance_bytes + ids) } else { 0 };
        self.vertices * (ends * self.distance_bytes + own + QUEUE_BYTES) + held + BUFFER_BYTES
    }

    /// How many searches there is room for at once.
    pub(in crate::query) fn at_once(&self) -> usize {
        self.workers.min(1 + self.room / self.search_bytes())
    }

    /// The room that those leave.
    pub(in crate::query) fn spare_room(&self) -> usize {
        self.room - (self.at_once() - 1) * self.search_bytes()
    }
}

impl Trials {
    /// What a plain search costs, if that is at most `budget`.
    pub(super) fn plain_within(self, budget: f64) -> Planned<Option<f64>> {
        match self.plain {
            None if self.plain_beyond < budget => Err(Task::TryPlain(budget)),
            plain => Ok(plain.filter(|&plain| plain <= budget)),
        }
    }
}
