//! The planner: the one place that chooses a method. [`plan`] is a function of [`Facts`], and does
//! nothing. If it lacks a fact that takes work to find, it names that [`Task`], and is asked again.
//!
//! `tests.rs` has its choices as a table. A method may still find, as it runs, that it cannot vouch
//! for an answer, as when a sum may have overflowed. A plain search then gives that answer.

mod costs;
mod facts;
mod flows;
mod many;
#[cfg(test)]
mod tests;

pub(super) use facts::{Entering, Facts, Hierarchy, Question, Trials, Weights};
pub(super) use flows::{Demand, Loading, Sweepable, TryReach, loading, loading_threads};
pub(super) use many::is_table;

use crate::number::Type;
use crate::params::{Algorithm, Batch, Method};
use crate::paths::batch::{Across, Window};
use crate::paths::routes::Sizes;

/// The most vertices of a graph on which no method repays setting it up, but the plainest.
const TINY: usize = 256;
/// An upward search has one thread, so PHAST takes a few sources, and one more for so many vertices.
const PHAST_SOURCES: usize = 16;
const VERTICES_PER_PHAST_SOURCE: usize = 1 << 12;
/// The work, in arcs, after which a small search gives up: on a hierarchy, by itself, and in a batch. Each is
/// about what setting up the next method costs, but in a batch searches that give up soon become rare.
const SMALL_ON_A_HIERARCHY: u64 = 1 << 7;
const SMALL_ALONE: u64 = 1 << 10;
const SMALL_IN_A_BATCH: u64 = 1 << 13;
/// The share of the cost of all rows that the small searches of a batch may take, and of a whole row that
/// each may, where that is the other way. The second is small since a heap is several times slower.
const SMALL_SHARE: f64 = 0.25;
const SMALL_SHARE_OF_A_ROW: f64 = 1.0 / 16.0;
/// Arcs of the graph for each thread that one search can keep busy, roughly.
const ARCS_PER_THREAD: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) approach: Approach,
    /// For each search that the approach makes or leaves.
    pub(super) search: SearchPlan,
    /// Whether each search of a batch gets a thread of its own.
    pub(super) across: Option<Across>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SearchPlan {
    /// If PHAST is to be tried first, the type in which it sums.
    pub(super) phast: Option<Type>,
    pub(super) method: Method,
}

/// How far a question is taken to be [small](crate::search::small), before any plan is followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SmallTrial {
    /// In arcs; with 0 there is no trial.
    pub(super) budget: u64,
    pub(super) thin_is_free: bool,
    /// Whether trials may be left out after some have failed.
    pub(super) may_rest: bool,
}

impl SmallTrial {
    /// One that is always made, and keeps to its budget.
    pub(super) fn within(budget: u64) -> Self {
        Self { budget, thin_is_free: false, may_rest: false }
    }
}

/// How the searches of one call add up to its answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Approach {
    /// A search from each source.
    Searches,
    /// The same, after Johnson's reweighting. A table or a list of distances then gets a new plan.
    Reweighted,
    /// A new plan, on a graph that is prepared for this call. So many searches are to repay that.
    Prepared(f64),
    /// PHAST for a block of sources at once, with sums of this type.
    BlockPhast(Type, Window),
    /// Breadth-first search for a block of sources at once.
    BlockBreadthFirst(Window),
    /// Bellman-Ford for a block of sources at once.
    BlockBellmanFord(Window),
    /// Each row of a table is picked from a whole one, which is found in this way.
    WholeRows(SearchPlan),
    /// Each column of a table is a search from its target, against the arcs.
    Columns,
    /// The same by small searches, each of which gives up after this much work.
    SmallColumns(u64),
    /// A bidirectional search for each pair.
    Pairs(Network),
    /// A search from each end, which meet in buckets.
    Buckets(Network, Sizes),
}

/// Where a bidirectional search runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Network {
    Graph,
    /// Upward from both ends, and then in the core.
    Hierarchy,
}

/// Work that settles a fact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Task {
    ProveSymmetry(Network),
    BuildEntering(Network),
    FindOrder,
    TrySmallWorld,
    /// What a pair costs, for about this much work.
    TryPairs(Network, f64),
    /// What a plain search costs, if it ends within this much work.
    TryPlain(f64),
    /// Which share of so many plain searches ends within this much work.
    CountSmall(usize, u64),
}

type Planned<T> = Result<T, Task>;

pub(super) fn plan(facts: &Facts) -> Planned<Plan> {
    let approach = match facts.question {
        Question::Search => Approach::Searches,
        _ if facts.sources > 1 && search(facts).method == Method::GoldbergRadzik => {
            many::with_negative_weights(facts)?
        }
        _ if facts.signed || facts.has_potentials || facts.traced => Approach::Searches,
        _ if facts.has_cutoff && facts.targets == 0 => many::balls(facts)?,
        _ if facts.has_cutoff || facts.sparse || facts.sources == 0 => Approach::Searches,
        _ => many::approach(facts)?,
    };
    Ok(Plan { approach, search: search(facts), across: across(facts) })
}

/// Until the questions of a graph have cost as much as a pass over it, they do without such a pass.
pub(super) fn small_trial(facts: &Facts) -> SmallTrial {
    let is_alone = facts.question == Question::Search || facts.pairs == 1;
    let is_ball = facts.has_cutoff || facts.sparse;
    let unpaid = (costs::BLANK * facts.vertices as f64 - facts.spent) as u64;
    let budget = match facts.hierarchy {
        _ if !facts.is_free() || facts.settings.local_search.is_some() => 0,
        Some(_) if matches!(facts.question, Question::Pairs | Question::Route) => {
            SMALL_ON_A_HIERARCHY
        }
        // A dense graph has few vertices to queue, and a thread for each search keeps all busy.
        None if facts.is_dense()
            && (is_ball || facts.id_columns > 0)
            && !is_alone
            && facts.sources >= facts.workers =>
        {
            2 * facts.search_cost() as u64
        }
        // A whole row is seldom small, and only a batch can learn so at no cost.
        _ if facts.targets == 0 && !is_ball && (is_alone || facts.hierarchy.is_some()) => 0,
        _ if is_alone => SMALL_ALONE + unpaid,
        _ => {
            let each = |work: f64| (work / facts.sources.max(1) as f64) as u64;
            let row = if is_ball { f64::INFINITY } else { facts.row_cost() };
            // Two steps from one end of a pair may cost more than a search from both.
            let most = match facts.question == Question::Pairs && facts.gains_much_from_both_ends()
            {
                true => SMALL_ALONE + (facts.arcs / facts.vertices).saturating_pow(2) as u64,
                false => SMALL_IN_A_BATCH,
            };
            let own = ((SMALL_SHARE_OF_A_ROW * row) as u64)
                .clamp(SMALL_ALONE, most.min(SMALL_IN_A_BATCH));
            (own + each(unpaid as f64))
                .min(each(SMALL_SHARE * facts.cheapest_row_cost() * facts.vertices as f64))
        }
    };
    // For a path or a float, a search from both ends goes over half of the way again.
    let goes_on_after_meeting = match facts.question {
        Question::Search => false,
        Question::Route => true,
        Question::Pairs | Question::Batch(_) => !facts.may_reorder,
    };
    SmallTrial {
        budget: facts.forced_share.map_or(budget, |share| budget.min(share as u64)),
        thin_is_free: is_alone
            && goes_on_after_meeting
            && facts.hierarchy.is_none()
            && facts.forced_share.is_none(),
        may_rest: !facts.rounds_by_method,
    }
}

/// For a pair of a list that has proved not to be small, but may yet be thin.
pub(super) fn thin_trial(facts: &Facts) -> SmallTrial {
    let alone = small_trial(&Facts { pairs: 1, ..*facts });
    SmallTrial {
        budget: if alone.thin_is_free { alone.budget.min(SMALL_ON_A_HIERARCHY) } else { 0 },
        may_rest: false,
        ..alone
    }
}

/// How many sources go through a corridor together, so that each thread has some, and the work that they may take.
/// Corridors are of use only while they cost less than the rows.
pub(super) fn corridor_shares(facts: &Facts) -> (usize, u64) {
    let sources = facts.sources.div_ceil((facts.at_once() / facts.targets).max(1));
    let rows = sources as f64 * facts.row_cost() / facts.targets as f64;
    (sources, (facts.search_cost() + SMALL_SHARE * rows) as u64)
}

/// The work that the searches of k routes may waste before they get the distances from all vertices to their target,
/// if a `search` for those costs so much. They use a heap, which is several times slower.
pub(super) fn patience(search: f64) -> u64 {
    (SMALL_SHARE * search) as u64
}

/// The most that the questions of a graph may have to pay for, if a `search` of it costs so much.
pub(super) fn dearest(search: f64, entering: Entering) -> f64 {
    search * if entering == Entering::AtHand { costs::BLANK } else { costs::REVERSAL }
}

fn search(facts: &Facts) -> SearchPlan {
    let Facts { algorithm, settings, .. } = *facts;
    // A trace, a queue and the local search are about steps.
    let wants_steps =
        facts.traced || settings.queue_for(algorithm).is_some() || settings.local_search.is_some();
    let is_dense = facts.targets == 0 && !facts.sparse;
    let (is_whole, is_default) = (is_dense && !facts.has_cutoff, facts.is_free() && !wants_steps);
    let method = match facts.weights {
        _ if facts.has_potentials => Method::AStar,
        Weights::Negative if !wants_steps => Method::GoldbergRadzik,
        _ if facts.signed => Method::BellmanFord,
        Weights::Equal if is_default && is_whole && !facts.has_starts && !is_tiny(facts) => {
            Method::BreadthFirst
        }
        _ if facts.suits_list && is_dense => Method::List,
        _ => Method::Stepping,
    };
    let sources = if facts.question == Question::Search { facts.sources } else { 1 };
    // Radii, shortcuts and a caller's policy or trace speak of the caller's own vertices.
    let suits_phast = is_whole
        && algorithm.is_practical()
        && !(facts.traced || facts.signed || facts.has_potentials)
        && sources <= PHAST_SOURCES + facts.vertices / VERTICES_PER_PHAST_SOURCE;
    // The shortcuts that suit any weights on a large grid are more to read than the graph itself.
    let pays =
        |it: &Hierarchy| facts.rounds_by_method || it.upward_arcs as f64 <= facts.search_cost();
    SearchPlan {
        phast: facts.hierarchy.filter(|it| suits_phast && pays(it)).and_then(|it| it.sums),
        method,
    }
}

fn is_tiny(facts: &Facts) -> bool {
    facts.suits_list && facts.vertices <= TINY
}

/// A search that has a thread to itself needs no atomic operation and no barrier.
fn across(facts: &Facts) -> Option<Across> {
    let calls_back = facts.traced || matches!(facts.algorithm, Algorithm::Custom(_));
    let (threads, last) = match facts.question {
        Question::Batch(Batch::Across) => (facts.workers, 0),
        Question::Batch(Batch::Auto) => (facts.at_once(), facts.arcs / ARCS_PER_THREAD),
        _ => return None,
    };
    let pays = threads.min(facts.sources) > 1 && threads >= last.min(facts.workers);
    (pays && !calls_back).then_some(Across { threads, last })
}
