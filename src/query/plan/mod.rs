//! The planner: the one place that chooses a method. [`plan`] is a function of [`Facts`], and does
//! nothing. If it lacks a fact that takes work to find, it names that [`Task`], and is asked again.
//!
//! `tests.rs` has its choices as a table. A method may still find, as it runs, that it cannot vouch
//! for an answer, as when a sum may have overflowed. A plain search then gives that answer.

mod costs;
mod facts;
#[cfg(test)]
mod tests;

pub(super) use facts::{Entering, Facts, Hierarchy, Question, Trials, Weights};

use crate::number::Type;
use crate::params::{Algorithm, Batch, Method};
use crate::paths::batch::{self, Window};
use crate::paths::routes::{Costs, Sizes};

/// The most vertices of a graph on which no method repays setting it up, but the plainest.
const TINY: usize = 256;
/// An upward search has one thread, so PHAST takes a few sources, and one more for so many vertices.
const PHAST_SOURCES: usize = 16;
const VERTICES_PER_PHAST_SOURCE: usize = 1 << 12;
/// The fewest sources that repay Johnson's reweighting, which costs a search and two passes.
const LEAST_REWEIGHTED: usize = 3;
/// The fewest sources for each thread for which it is worth finding out whether they can share work.
const LEAST_SHARED: usize = 7;
/// The least share of its lanes that a block must fill. It costs about the same however few it has.
const LEAST_FILLED: f64 = 0.375;
/// Preparing costs 7 to 17 searches on all threads. This many rows repay that, or a quarter as many for
/// each thread, if pruning drops this share of the arcs.
const ROWS_TO_PREPARE: usize = 48;
const LEAST_PRUNED: f64 = 0.4;
/// The most memory that preparing takes, in multiples of the caller's arrays.
const PREPARING_MEMORY: usize = 3;
/// Building the entering arcs costs about as much as this many searches of the whole graph.
const SEARCHES_TO_REVERSE: f64 = 8.0;
/// A table builds them if it has this many rows, and the graph's median degree is above that of
/// roads. On roads a bidirectional search saves only half, which a table does not gain by.
const ROWS_TO_REVERSE: usize = 24;
const ROAD_DEGREE: f64 = 4.0;
/// The share of a table's cost that finding out whether its targets are near may take.
const NEAR_TRIAL: f64 = 1.0 / 32.0;
/// A list is one table if it asks for one in this many of that table's entries.
const FILLED: usize = 4;
/// The fewest pairs with one end that are worth the trials of what a table would cost.
const LEAST_WITH_ONE_END: usize = 3;
/// Memory that searches side by side may always take; beyond it, as much as the graph has.
const FREE_BYTES: usize = 1 << 30;
/// What the queue of one search takes for each vertex, roughly.
const QUEUE_BYTES: usize = 8;
/// Arcs of the graph for each thread that one search can keep busy, roughly.
const ARCS_PER_THREAD: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) approach: Approach,
    /// For each search that the approach makes or leaves.
    pub(super) search: SearchPlan,
    /// Whether each search of a batch gets a thread of its own. If the last few leave threads idle
    /// and are fewer than this, they get all threads in turn.
    pub(super) across: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SearchPlan {
    /// If PHAST is to be tried first, the type in which it sums.
    pub(super) phast: Option<Type>,
    pub(super) method: Method,
}

/// How the searches of one call add up to its answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Approach {
    /// A search from each source.
    Searches,
    /// The same, after Johnson's reweighting.
    Reweighted,
    /// The same, on a graph that is prepared for this call.
    Prepared,
    /// PHAST for a block of sources at once, with sums of this type.
    BlockPhast(Type, Window),
    /// Breadth-first search for a block of sources at once.
    BlockBreadthFirst(Window),
    /// Each row of a table is picked from a whole one, which is found in this way.
    WholeRows(SearchPlan),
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
    TrySmallWorld,
    TryPruning,
    TryPairs(Network),
    /// Whether plain searches settle their targets within this much work.
    TryNear(f64),
}

type Planned<T> = Result<T, Task>;

pub(super) fn plan(facts: &Facts) -> Planned<Plan> {
    let approach = match facts.question {
        Question::Search => Approach::Searches,
        _ if facts.has_potentials => Approach::Searches,
        Question::Batch(_) if is_reweighted(facts) => Approach::Reweighted,
        Question::Batch(_) if facts.has_cutoff || facts.sparse || facts.sources == 0 => {
            Approach::Searches
        }
        Question::Batch(Batch::Auto) if facts.targets == 0 => rows(facts)?,
        Question::Batch(_) if facts.targets == 0 => Approach::Searches,
        Question::Batch(_) => table(facts)?,
        Question::Pairs | Question::Route => pairs(facts)?,
    };
    Ok(Plan { approach, search: search(facts), across: across(facts) })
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
    SearchPlan { phast: facts.hierarchy.and_then(|it| it.sums).filter(|_| suits_phast), method }
}

fn is_tiny(facts: &Facts) -> bool {
    facts.suits_list && facts.vertices <= TINY
}

fn is_reweighted(facts: &Facts) -> bool {
    search(facts).method == Method::GoldbergRadzik
        && facts.has_integer_weights
        && facts.sources >= LEAST_REWEIGHTED
        && (facts.distance_bytes * facts.arcs) as u64 <= facts.settings.memory_limit()
}

/// A batch of whole rows.
fn rows(facts: &Facts) -> Planned<Approach> {
    let Facts { sources, workers, trials, .. } = *facts;
    let may_share = facts.is_free() && facts.id_columns == facts.link_columns && !facts.has_starts;
    if !may_share || is_tiny(facts) || sources < LEAST_SHARED * workers {
        return Ok(Approach::Searches);
    }
    // Only PHAST finds trees for a block.
    let is_small_world =
        || Ok(facts.id_columns == 0 && trials.small_world.ok_or(Task::TrySmallWorld)?);
    if facts.may_prepare
        && facts.weights == Weights::Varied
        && sources >= ROWS_TO_PREPARE.max(ROWS_TO_PREPARE / 4 * workers)
        && PREPARING_MEMORY * facts.bytes <= sharing_budget(facts)
        && is_small_world()?
        && trials.pruned_share.ok_or(Task::TryPruning)? >= LEAST_PRUNED
    {
        return Ok(Approach::Prepared);
    }
    let blocks = match facts.hierarchy {
        Some(hierarchy) => hierarchy.sums.and_then(|sums| {
            Some(Approach::BlockPhast(sums, window(facts, batch::LINE_BYTES / sums.size())?))
        }),
        None => match window(facts, batch::LINE_BYTES) {
            Some(window) if facts.weights == Weights::Equal && is_small_world()? => {
                Some(Approach::BlockBreadthFirst(window))
            }
            _ => None,
        },
    };
    Ok(blocks.unwrap_or(Approach::Searches))
}

/// The bytes that a batch may take so that its rows share work.
fn sharing_budget(facts: &Facts) -> usize {
    (facts.settings.memory_limit() as usize).min(FREE_BYTES.max(facts.bytes))
}

/// `None` if there are too few sources for blocks of so many `lanes`, or too little memory.
fn window(facts: &Facts, lanes: usize) -> Option<Window> {
    let Facts { vertices, workers, sources, .. } = *facts;
    // Besides its lines, a search has bitmaps and lists, and for trees as many lines again.
    let halves = if facts.id_columns == 0 { 3 } else { 5 };
    let searches = workers.saturating_mul(vertices * halves * batch::LINE_BYTES / 2);
    let row = vertices * (facts.distance_bytes + size_of::<u64>() * facts.id_columns);
    let room = sharing_budget(facts).checked_sub(searches)? / row;
    let held = room.min(batch::BLOCKS_AHEAD * workers * lanes);
    let most = if facts.streamed || !facts.has_distances { held.min(sources) } else { sources };
    let least = workers * (LEAST_FILLED * lanes as f64) as usize;
    (most >= least).then_some(Window { least, most })
}

/// A batch with targets.
fn table(facts: &Facts) -> Planned<Approach> {
    if facts.signed || facts.traced {
        return Ok(Approach::Searches);
    }
    let repays_building = || {
        let budget = SEARCHES_TO_REVERSE * NEAR_TRIAL * facts.search_cost();
        Ok(facts.sources >= ROWS_TO_REVERSE
            && facts.has_integer_weights
            && facts.median_degree > ROAD_DEGREE
            && !facts.trials.are_targets_near(budget)?)
    };
    let network = match facts.id_columns == 0 && !facts.has_starts {
        true => network(facts, repays_building)?,
        false => None,
    };
    let costs =
        network.map(|it| facts.trials.costs.map(|costs| (it, costs)).ok_or(Task::TryPairs(it)));
    let (approach, cost) = cheapest(facts, costs.transpose()?, facts.sources * facts.targets);
    // A search that stops at near targets costs only what it visits.
    let budget = cost * NEAR_TRIAL.min(1.0 / facts.sources as f64);
    Ok(if facts.trials.are_targets_near(budget)? { Approach::Searches } else { approach })
}

/// A list of pairs, or a route. With buckets, the whole list is one table.
fn pairs(facts: &Facts) -> Planned<Approach> {
    let repays_building = || {
        let share = SEARCHES_TO_REVERSE / facts.sources as f64;
        Ok(share < 0.5 && !facts.trials.are_targets_near(share * facts.search_cost() / 2.0)?)
    };
    let Some(network) = network(facts, repays_building)? else { return Ok(Approach::Searches) };
    if facts.most_with_one_end >= LEAST_WITH_ONE_END {
        let costs = facts.trials.costs.ok_or(Task::TryPairs(network))?;
        let is_filled = facts.sources.saturating_mul(facts.targets) <= FILLED * facts.pairs;
        if let (table @ Approach::Buckets(..), _) =
            cheapest(facts, Some((network, costs)), facts.pairs)
            && is_filled
        {
            return Ok(table);
        }
    }
    Ok(Approach::Pairs(network))
}

/// Whether some pairs of a list, which share an end and so have the `facts` of one row or one
/// column, are to be a table of their own. `list` is the approach to the whole list.
pub(super) fn is_table(facts: &Facts, list: Approach) -> bool {
    match (list, facts.trials.costs) {
        (Approach::Pairs(_), None) => false,
        (Approach::Pairs(network), Some(costs)) => {
            match cheapest(facts, Some((network, costs)), facts.sources * facts.targets).0 {
                Approach::WholeRows(_) => facts.sources == 1,
                other => matches!(other, Approach::Buckets(..)),
            }
        }
        _ => facts.sources == 1,
    }
}

/// Where to search from both ends, if the entering arcs are known or repay building.
fn network(facts: &Facts, repays: impl FnOnce() -> Planned<bool>) -> Planned<Option<Network>> {
    // Renumbering alone must not change how floats round, and only shortcuts for routes unpack.
    let rises =
        |it: &Hierarchy| it.for_routes || (it.has_layers && facts.question != Question::Route);
    let (network, entering) = match facts.hierarchy.filter(rises) {
        Some(hierarchy) => (Network::Hierarchy, hierarchy.entering),
        None => (Network::Graph, facts.entering),
    };
    let is_repaid = facts.searched >= SEARCHES_TO_REVERSE * facts.search_cost().max(1.0)
        && 2 * facts.bytes as u64 <= facts.settings.memory_limit();
    match entering {
        _ if !facts.is_free() => Ok(None),
        Entering::AtHand => Ok(Some(network)),
        Entering::Unproved => Err(Task::ProveSymmetry(network)),
        Entering::Lacking if is_repaid || repays()? => Err(Task::BuildEntering(network)),
        Entering::Lacking => Ok(None),
    }
}

/// The cheapest way to so many `pairs` of a table whose targets are far, and its cost.
fn cheapest(facts: &Facts, tried: Option<(Network, Costs)>, pairs: usize) -> (Approach, f64) {
    let whole = search(&Facts { question: Question::Batch(Batch::Auto), targets: 0, ..*facts });
    let mut best = (Approach::WholeRows(whole), facts.sources as f64 * facts.row_cost());
    if let Some((network, costs)) = tried {
        let by_pairs = (Approach::Pairs(network), costs::of_pairs(costs, pairs));
        let by_buckets = costs::of_buckets(costs, facts.sources, facts.targets)
            .map(|(sizes, cost)| (Approach::Buckets(network, sizes), cost));
        for next in [by_pairs].into_iter().chain(by_buckets) {
            best = if next.1 < best.1 { next } else { best };
        }
    }
    best
}

/// A search that has a thread to itself needs no atomic operation and no barrier.
fn across(facts: &Facts) -> Option<usize> {
    let calls_back = facts.traced || matches!(facts.algorithm, Algorithm::Custom(_));
    let width = if facts.targets == 0 { facts.vertices } else { facts.targets };
    let row = width * (facts.distance_bytes + size_of::<u64>() * facts.id_columns);
    let held = if facts.streamed { batch::ROWS_AHEAD * row } else { 0 };
    let each = facts.vertices * (facts.distance_bytes + QUEUE_BYTES) + held;
    let helpers = facts.workers.min(facts.sources).saturating_sub(1);
    match facts.question {
        _ if helpers == 0 || calls_back => None,
        Question::Batch(Batch::Across) => Some(0),
        Question::Batch(Batch::Auto)
            if each.saturating_mul(helpers) <= FREE_BYTES.max(facts.bytes) =>
        {
            Some(facts.arcs / ARCS_PER_THREAD)
        }
        _ => None,
    }
}
