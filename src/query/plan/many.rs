//! The approach to a call of many searches: the cheapest, with its set-up counted in.
//!
//! One rule bounds the loss where a guess is wrong. **Any set-up may cost only a share of what the call would
//! cost without it,** be it a trial, the entering arcs or a prepared graph. For what a graph keeps, the cost of
//! the calls before counts too.

use super::costs::{self, BLOCK_BREADTH_FIRST, PREPARED_ROW, REVERSAL};
use super::facts::{Entering, Facts, Hierarchy, Question, Trials, Weights};
use super::{Approach, Network, Planned, Task, is_tiny, search, small_trial};
use crate::params::Batch;
use crate::paths::batch::{self, Window};
use crate::paths::routes::Costs;

/// The shares of a call's cost that a trial may take, the entering arcs, and preparing. Preparing ends early
/// where it gains nothing, and so may have more.
const FOR_A_TRIAL: f64 = 1.0 / 32.0;
const FOR_ENTERING: f64 = 1.0 / 3.0;
const FOR_PREPARING: f64 = 0.6;
/// What preparing costs before its first round, and the least that it then needs to gain anything, in searches.
const TO_BEGIN_PREPARING: f64 = 6.0;
const LEAST_PREPARING: f64 = 16.0;
/// Contracting directed roads costs this many times as much.
const DIRECTED: f64 = 1.5;
/// Up to this mean degree a graph is nearly a tree, and contracts for next to nothing.
const TREE_DEGREE: f64 = 2.1;
/// The most threads that preparing is taken to gain by, and the vertices that it needs for each.
const PREPARING_THREADS: usize = 4;
const PREPARED_BY_A_THREAD: usize = 1 << 13;
/// A plain search that has done this share of a whole one is taken to do all of it.
const FAR: f64 = 0.25;
/// The fewest searches that tell which share is small.
const LEAST_COUNTED: usize = 8;
/// If more of the balls are small, the others are not worth a trial.
const MOSTLY_SMALL: f64 = 0.8;
/// The fewest sources that repay Johnson's reweighting, which costs a search and two passes.
const LEAST_REWEIGHTED: usize = 3;
/// The least work that tells anything of a pair.
const LEAST_PAIR_TRIAL: f64 = 1e4;
/// The fewest pairs that repay that on a small graph, where a whole row may cost less than one.
const LEAST_TRIED: usize = 16;
/// A list is one table if it asks for one in this many of that table's entries.
const FILLED: usize = 4;
/// With fewer sources for each target, a backward search as large as a forward one would often give up.
const SOURCES_PER_SMALL_COLUMN: usize = 8;
/// The fewest sources for each thread for which PHAST takes them in blocks.
const LEAST_SHARED: usize = 7;
/// The least share of its lanes that a block must fill. It costs about the same however few it has.
const LEAST_FILLED: f64 = 0.375;

/// An approach, and what it costs.
type Priced = (Approach, f64);

/// No weight is negative, and nothing but its last target ends a search.
pub(super) fn approach(facts: &Facts) -> Planned<Approach> {
    let has_targets = facts.targets > 0;
    let small = small_trial(facts).budget as f64;
    if has_targets && let Some(cost) = plain_within(facts, sure_cost(facts), small)? {
        return of_small_searches(facts, cost);
    }
    small_share(facts, sure_cost(facts))?;
    let cost_if = |small_world| {
        sure_cost(&Facts { trials: Trials { small_world, ..facts.trials }, ..*facts })
    };
    if cost_if(Some(true)) < cost_if(None) && !is_tiny(facts) {
        facts.trials.small_world.ok_or(Task::TrySmallWorld)?;
    }
    let (mut approach, mut cost) = if has_targets { to_targets(facts)? } else { rows(facts) };
    // Searches that end early cost only what they visit.
    if (has_targets || preparing(facts, cost).is_some())
        && let Some(plain) = plain_within(facts, cost, FAR * facts.search_cost())?
    {
        (approach, cost) = (Approach::Searches, plain);
    }
    Ok(preparing(facts, cost).map_or(approach, Approach::Prepared))
}

/// Searches that a cutoff ends gain only by pruning, which needs long rows of varied weights.
pub(super) fn balls(facts: &Facts) -> Planned<Approach> {
    let (each, may_prune) = (
        FAR * facts.search_cost(),
        facts.gains_much_from_both_ends() && facts.weights == Weights::Varied,
    );
    let far = facts.sources as f64 * each;
    if !may_prune
        || preparing(facts, far).is_none()
        || small_share(facts, far)?.is_none_or(|share| share > MOSTLY_SMALL)
    {
        return Ok(Approach::Searches);
    }
    let cost = plain_within(facts, far, each)?.unwrap_or(far);
    Ok(preparing(facts, cost).map_or(Approach::Searches, Approach::Prepared))
}

/// The share of the searches that are small, if a call of this `cost` may try enough of them to tell.
fn small_share(facts: &Facts, cost: f64) -> Planned<Option<f64>> {
    let (budget, work) = (small_trial(facts).budget, trial_work(facts, cost) as u64);
    match facts.sources.min(work.checked_div(budget).unwrap_or(0) as usize) {
        count @ LEAST_COUNTED.. if facts.hierarchy.is_none() => {
            facts.trials.small_share.map(Some).ok_or(Task::CountSmall(count, budget))
        }
        _ => Ok(None),
    }
}

/// The searches from the sources are small, and have this `cost`. Those from a few targets may be small too.
fn of_small_searches(facts: &Facts, cost: f64) -> Planned<Approach> {
    let is_tall = matches!(facts.question, Question::Batch(_))
        && facts.sources >= SOURCES_PER_SMALL_COLUMN * facts.targets;
    let turns = is_tall
        && facts.may_turn()
        && facts.may_reorder
        && has_entering(facts, Network::Graph, cost, cost)?;
    let each = FOR_ENTERING * cost / facts.targets as f64;
    Ok(if turns { Approach::SmallColumns(each as u64) } else { Approach::Searches })
}

/// What plain searches would cost, if a trial shows that to be under `cost`, and each to be under `most`.
fn plain_within(facts: &Facts, cost: f64, most: f64) -> Planned<Option<f64>> {
    let searches = facts.sources as f64;
    let budget = trial_work(facts, cost).min(cost / searches).min(most);
    Ok(facts.trials.plain_within(budget)?.map(|each| searches * each))
}

/// The work of a trial on one thread, for a call of this `cost`.
fn trial_work(facts: &Facts, cost: f64) -> f64 {
    costs::work_of_half(FOR_A_TRIAL * cost / facts.waiting() as f64)
}

/// What a call costs at most, wherever its ends lie.
fn sure_cost(facts: &Facts) -> f64 {
    let reversal = match facts.entering {
        _ if !facts.may_turn() => f64::INFINITY,
        Entering::AtHand => 0.0,
        Entering::Unproved | Entering::Lacking => REVERSAL * facts.search_cost(),
        Entering::Refused => f64::INFINITY,
    };
    rows(facts).1.min(reversal + facts.columns_cost(facts.pairs))
}

/// The approach to a batch or a list that has negative weights.
pub(super) fn with_negative_weights(facts: &Facts) -> Planned<Approach> {
    // One pass over an acyclic graph is cheaper than a search of the new weights.
    let is_acyclic = facts.is_acyclic.ok_or(Task::FindOrder)?;
    if facts.has_integer_weights && facts.sources >= LEAST_REWEIGHTED && !is_acyclic {
        return Ok(Approach::Reweighted);
    }
    // One more search makes sure that no source reaches a negative cycle.
    let columns = facts.columns_cost(facts.pairs) + f64::from(!is_acyclic) * facts.search_cost();
    let rows = facts.sources as f64 * facts.search_cost();
    let may_turn = matches!(facts.question, Question::Batch(_)) && facts.may_turn();
    // The trial of plain searches is not for negative weights, with which none ends early.
    let far = &Facts { trials: Trials { plain_beyond: f64::INFINITY, ..facts.trials }, ..*facts };
    let turns = may_turn
        && 2.0 * columns < rows
        && has_entering(far, Network::Graph, rows - columns, rows)?;
    Ok(if turns { Approach::Columns } else { Approach::Searches })
}

/// How many searches' worth a call of this `cost` may spend on preparing, if that is enough.
fn preparing(facts: &Facts, cost: f64) -> Option<f64> {
    // A dense graph is only pruned, which is shared out by arcs.
    let threads = PREPARING_THREADS
        .min(1 + usize::from(facts.is_dense()) + facts.vertices / PREPARED_BY_A_THREAD);
    let share = FOR_PREPARING * (threads as f64 / facts.workers as f64).min(1.0);
    let is_one_way = facts.entering == Entering::Lacking && !facts.gains_much_from_both_ends();
    let share = if is_one_way { share / DIRECTED } else { share };
    let rows = if facts.targets == 0 {
        (facts.sources * facts.vertices) as f64 * PREPARED_ROW
    } else {
        0.0
    };
    let searches = share * (cost - rows) / facts.search_cost() - TO_BEGIN_PREPARING;
    let least = if facts.arcs as f64 <= TREE_DEGREE * facts.vertices as f64 {
        0.0
    } else {
        LEAST_PREPARING
    };
    (searches >= least && facts.may_prepare && facts.may_share())
        .then_some(searches.max(LEAST_PREPARING))
}

/// A whole row from each source, from which a table picks its targets.
fn rows(facts: &Facts) -> Priced {
    let Facts { sources, weights, .. } = *facts;
    let whole = search(&Facts { question: Question::Batch(Batch::Auto), targets: 0, ..*facts });
    let singly = if facts.targets == 0 { Approach::Searches } else { Approach::WholeRows(whole) };
    // Only PHAST finds trees for a block.
    let has_blocks = facts.may_share() && (facts.hierarchy.is_some() || facts.id_columns == 0);
    let (lanes, search) =
        (|bytes: usize| window(facts, batch::LINE_BYTES / bytes), facts.search_cost());
    let blocks = match facts.hierarchy {
        _ if !has_blocks || facts.targets > 0 && facts.rounds_by_method => None,
        Some(it) if !is_tiny(facts) && sources >= LEAST_SHARED * facts.workers => {
            it.sums.and_then(|sums| {
                Some((Approach::BlockPhast(sums, lanes(sums.size())?), facts.block_row_cost()))
            })
        }
        None if weights == Weights::Equal && facts.trials.small_world == Some(true) => lanes(1)
            .map(|window| (Approach::BlockBreadthFirst(window), BLOCK_BREADTH_FIRST * search)),
        None if facts.is_dense() => lanes(facts.distance_bytes)
            .map(|window| (Approach::BlockBellmanFord(window), facts.cheapest_row_cost())),
        _ => None,
    };
    let (approach, each) = blocks.unwrap_or((singly, facts.row_cost() * facts.share_of_a_row()));
    (approach, sources as f64 * each)
}

/// `None` if there are too few sources for blocks of so many `lanes`, or too little memory.
fn window(facts: &Facts, lanes: usize) -> Option<Window> {
    let Facts { vertices, workers, sources, .. } = *facts;
    // Each thread searches too.
    let spare = (facts.at_once() == workers).then(|| facts.spare_room())?;
    // Besides its lines, a search has bitmaps and lists, and for trees as many lines again.
    let halves = if facts.id_columns == 0 { 3 } else { 5 };
    let searches = workers.saturating_mul(vertices * halves * batch::LINE_BYTES / 2);
    let row = vertices * (facts.distance_bytes + size_of::<u64>() * facts.id_columns);
    let room = spare.checked_sub(searches)? / row.max(1);
    let held = room.min(batch::BLOCKS_AHEAD * workers * lanes);
    let most = if facts.streamed || !facts.has_distances || facts.targets > 0 {
        held.min(sources)
    } else {
        sources
    };
    let least = workers * (LEAST_FILLED * lanes as f64) as usize;
    (most >= least).then_some(Window { least, most })
}

/// A table, a list of pairs or a route, whose targets are far. A list is left to be searched by its groups,
/// unless it is one table.
fn to_targets(facts: &Facts) -> Planned<Priced> {
    let (is_table, pairs) = (matches!(facts.question, Question::Batch(_)), facts.pairs);
    let rows = rows(facts).1;
    if !facts.is_free() || facts.id_columns > 0 || facts.has_starts {
        return Ok(if is_table { cheapest(facts, None) } else { (Approach::Searches, rows) });
    }
    if facts.may_turn() {
        has_entering(
            facts,
            Network::Graph,
            (rows - facts.columns_cost(pairs)) / FOR_ENTERING,
            rows,
        )?;
    }
    // Renumbering alone must not change how floats round, and only shortcuts for routes unpack.
    let rises =
        |it: &Hierarchy| it.for_routes || (it.has_layers && facts.question != Question::Route);
    let network = if facts.hierarchy.as_ref().is_some_and(rises) {
        Network::Hierarchy
    } else {
        Network::Graph
    };
    let one_sided = cheapest(facts, None);
    let gains = !is_table
        || facts.may_reorder && (facts.gains_much_from_both_ends() || network != Network::Graph);
    let has_network =
        has_entering(facts, network, if gains { one_sided.1 } else { 0.0 }, one_sided.1)?;
    // Each pair by itself is the plain way to a list, so a trial is needed only if there may be a better one.
    let is_scattered = !is_table && pairs < 2 * facts.sources.min(facts.targets);
    let budget = costs::work_of_half(FOR_A_TRIAL * one_sided.1);
    let has_cheap_rows = facts.is_dense() || facts.suits_list && pairs >= LEAST_TRIED;
    let (best, plain) = match has_network {
        false => (one_sided, Approach::Searches),
        true if is_scattered && preparing(facts, one_sided.1).is_none() && !has_cheap_rows => {
            return Ok((Approach::Pairs(network), 0.0));
        }
        true if is_table && network == Network::Graph && budget < LEAST_PAIR_TRIAL => {
            (one_sided, Approach::Searches)
        }
        true => {
            let costs =
                facts.trials.costs.ok_or(Task::TryPairs(network, budget.max(LEAST_PAIR_TRIAL)))?;
            (cheapest(facts, Some((network, costs))), Approach::Pairs(network))
        }
    };
    let is_one_table = match best.0 {
        Approach::Buckets(..) | Approach::Columns => {
            facts.sources.saturating_mul(facts.targets) <= FILLED * pairs
        }
        Approach::WholeRows(_) => false,
        _ => true,
    };
    Ok(if is_table || is_one_table { best } else { (plain, best.1) })
}

/// Whether the entering arcs are at hand. They are bought if they cost little beside the `saving`, on a call
/// that has this `cost` without them.
fn has_entering(facts: &Facts, network: Network, saving: f64, cost: f64) -> Planned<bool> {
    let (entering, search) = match facts.hierarchy.filter(|_| network == Network::Hierarchy) {
        Some(hierarchy) => (hierarchy.entering, hierarchy.core_cost),
        None => (facts.entering, facts.search_work()),
    };
    let (task, due) = match entering {
        Entering::AtHand => return Ok(true),
        Entering::Unproved if facts.forced_share.is_some() => (Task::ProveSymmetry(network), 0.0),
        Entering::Unproved => (Task::ProveSymmetry(network), facts.proof() * search - facts.spent),
        Entering::Lacking => (Task::BuildEntering(network), REVERSAL * search - facts.spent),
        Entering::Refused => return Ok(false),
    };
    // Symmetry is of use to other methods too.
    let saving = if entering == Entering::Unproved { saving.max(cost / 2.0) } else { saving };
    match due <= 0.0
        || due <= FOR_ENTERING * saving
            && plain_within(facts, due / FOR_ENTERING, FAR * facts.search_cost())?.is_none()
    {
        true if saving > 0.0 => Err(task),
        _ => Ok(false),
    }
}

/// The cheapest way to a table whose targets are far.
fn cheapest(facts: &Facts, tried: Option<(Network, Costs)>) -> Priced {
    let by_columns = (facts.may_turn() && facts.entering == Entering::AtHand)
        .then(|| (Approach::Columns, facts.columns_cost(facts.pairs)));
    let by_pairs = tried
        .map(|(network, costs)| (Approach::Pairs(network), costs::of_pairs(costs, facts.pairs)));
    let by_buckets = tried.and_then(|(network, costs)| {
        let (sizes, cost) = costs::of_buckets(costs, facts.sources, facts.targets)?;
        Some((Approach::Buckets(network, sizes), cost))
    });
    let others = [by_columns, by_pairs, by_buckets].into_iter().flatten();
    others.fold(rows(facts), |best, next| if next.1 < best.1 { next } else { best })
}

/// Whether some pairs of a list, which share an end and so have the `facts` of one row or one
/// column, are to be a table of their own. `list` is the approach to the whole list.
pub(in crate::query) fn is_table(facts: &Facts, list: Approach) -> bool {
    match (list, facts.trials.costs) {
        (Approach::Pairs(_), None) => false,
        (Approach::Pairs(network), Some(costs)) => {
            match cheapest(facts, Some((network, costs))).0 {
                Approach::WholeRows(_) => facts.sources == 1,
                other => other != list,
            }
        }
        _ => facts.sources == 1,
    }
}
