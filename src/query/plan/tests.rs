//! The planner's choices, as a table.

use Approach::*;
use Network::Graph;

use super::*;
use crate::labpq::QueueKind;
use crate::params::Settings;

/// Every distance from one source, on roads, on two threads.
fn roads() -> Facts<'static> {
    Facts {
        vertices: 1 << 18,
        arcs: 3 << 18,
        bytes: 28 << 18,
        suits_list: false,
        median_degree: 3.0,
        weights: Weights::Varied,
        has_integer_weights: true,
        entering: Entering::Unproved,
        searched: 0.0,
        hierarchy: None,
        may_prepare: true,
        question: Question::Search,
        sources: 1,
        targets: 0,
        pairs: 1,
        most_with_one_end: 1,
        has_cutoff: false,
        has_potentials: false,
        has_starts: false,
        signed: false,
        algorithm: Algorithm::Auto,
        distance_bytes: 4,
        id_columns: 0,
        link_columns: 0,
        has_distances: true,
        sparse: false,
        streamed: false,
        settings: Settings::default(),
        traced: false,
        workers: 2,
        trials: Trials::default(),
    }
}

const HIERARCHY: Hierarchy = Hierarchy {
    for_routes: false,
    has_layers: true,
    upward_arcs: 1 << 20,
    core_cost: 1e4,
    entering: Entering::AtHand,
    sums: Some(Type::U32),
};

/// `$base` with these fields changed.
macro_rules! with {
    ($base:expr $(, $($field:ident).+: $value:expr)*) => {{
        let mut facts = $base;
        $(facts.$($field).+ = $value;)*
        facts
    }};
}

#[test]
fn one_search() {
    use Method::*;
    let (equal, small) =
        (with!(roads(), weights: Weights::Equal), with!(roads(), vertices: 257, suits_list: true));
    let negative = with!(roads(), weights: Weights::Negative, signed: true);
    let prepared = with!(roads(), hierarchy: Some(HIERARCHY));
    // The facts, whether PHAST is tried first, and the method.
    let table = [
        (roads(), false, Stepping),
        (small, false, List),
        (with!(small, sparse: true), false, Stepping),
        (with!(small, weights: Weights::Equal), false, BreadthFirst),
        (with!(small, weights: Weights::Equal, vertices: 256), false, List),
        (equal, false, BreadthFirst),
        (with!(equal, has_starts: true), false, Stepping),
        (with!(equal, targets: 1), false, Stepping),
        (with!(equal, settings.local_search: Some(true)), false, Stepping),
        (negative, false, GoldbergRadzik),
        (with!(negative, traced: true), false, BellmanFord),
        (with!(negative, settings.queue: Some(QueueKind::Tree)), false, BellmanFord),
        (with!(roads(), signed: true, has_starts: true), false, BellmanFord),
        (with!(negative, has_potentials: true), false, AStar),
        (prepared, true, Stepping),
        (with!(prepared, has_potentials: true), false, AStar),
        (with!(prepared, algorithm: Algorithm::DeltaStar(9.0)), true, Stepping),
        (with!(prepared, algorithm: Algorithm::Dijkstra), false, Stepping),
        (with!(prepared, has_cutoff: true), false, Stepping),
        (with!(prepared, sources: 81), false, Stepping),
    ];
    for (row, (facts, phast, method)) in table.into_iter().enumerate() {
        let search = plan(&facts).unwrap().search;
        assert_eq!((search.phast.is_some(), search.method), (phast, method), "row {row}");
    }
}

fn check(table: &[(Facts, Planned<Approach>)]) {
    for (row, (facts, approach)) in table.iter().enumerate() {
        assert_eq!(plan(facts).map(|plan| plan.approach), *approach, "row {row}");
    }
}

#[test]
fn batches() {
    let rows = with!(roads(), question: Question::Batch(Batch::Auto), sources: 100);
    let small_world = with!(rows, trials.small_world: Some(true));
    let equal = with!(small_world, weights: Weights::Equal);
    let negative = with!(rows, weights: Weights::Negative, signed: true);
    let prepared = with!(rows, hierarchy: Some(HIERARCHY), may_prepare: false);
    let trees = with!(prepared, id_columns: 1, link_columns: 1);
    check(&[
        (rows, Err(Task::TrySmallWorld)),
        (with!(rows, sources: 47), Ok(Searches)),
        (with!(rows, id_columns: 1), Ok(Searches)),
        (with!(rows, question: Question::Batch(Batch::Across)), Ok(Searches)),
        (with!(rows, trials.small_world: Some(false)), Ok(Searches)),
        (small_world, Err(Task::TryPruning)),
        (with!(small_world, trials.pruned_share: Some(0.3)), Ok(Searches)),
        (with!(small_world, trials.pruned_share: Some(0.9)), Ok(Prepared)),
        (with!(small_world, settings.memory_limit: 1 << 20), Ok(Searches)),
        (equal, Ok(BlockBreadthFirst(Window { least: 48, most: 100 }))),
        (with!(equal, workers: 128), Ok(Searches)),
        (prepared, Ok(BlockPhast(Type::U32, Window { least: 12, most: 100 }))),
        (
            with!(prepared, streamed: true),
            Ok(BlockPhast(Type::U32, Window { least: 12, most: 64 })),
        ),
        (with!(prepared, sources: 13), Ok(Searches)),
        (trees, Ok(BlockPhast(Type::U32, Window { least: 12, most: 100 }))),
        (
            with!(trees, has_distances: false),
            Ok(BlockPhast(Type::U32, Window { least: 12, most: 64 })),
        ),
        (with!(trees, id_columns: 2), Ok(Searches)),
        (negative, Ok(Reweighted)),
        (with!(negative, has_potentials: true), Ok(Searches)),
        (with!(negative, sources: 2), Ok(Searches)),
        (with!(negative, has_integer_weights: false), Ok(Searches)),
    ]);
}

#[test]
fn pairs_and_tables() {
    let pair = with!(roads(), question: Question::Route, targets: 1);
    let list = with!(pair, question: Question::Pairs, sources: 99, targets: 99, pairs: 99);
    let directed = with!(list, entering: Entering::Lacking);
    let table = with!(list, question: Question::Batch(Batch::Auto), entering: Entering::AtHand);
    let tried = |meeting| Some(Costs { upward: 0.0, meeting, core: 3e6, has_buckets: true });
    let far = with!(table, trials.far_beyond: Some(f64::MAX));
    let stepping = SearchPlan { phast: None, method: Method::Stepping };
    let buckets = Buckets(Graph, Sizes { ball: 2000, straggler: 3001 });
    let grid = with!(list, entering: Entering::AtHand, pairs: 99 * 99, most_with_one_end: 99);
    check(&[
        (pair, Err(Task::ProveSymmetry(Graph))),
        (with!(pair, entering: Entering::AtHand), Ok(Pairs(Graph))),
        (with!(pair, entering: Entering::Lacking), Ok(Searches)),
        (with!(pair, entering: Entering::AtHand, traced: true), Ok(Searches)),
        (with!(pair, entering: Entering::AtHand, hierarchy: Some(HIERARCHY)), Ok(Pairs(Graph))),
        (with!(list, hierarchy: Some(HIERARCHY)), Ok(Pairs(Network::Hierarchy))),
        (with!(pair, entering: Entering::Lacking, searched: 1e7), Ok(Searches)),
        (with!(pair, entering: Entering::Lacking, searched: 1e8), Err(Task::BuildEntering(Graph))),
        (with!(directed, sources: 16), Ok(Searches)),
        (with!(directed, trials.near_within: Some(1.0)), Ok(Searches)),
        (with!(directed, trials.far_beyond: Some(f64::MAX)), Err(Task::BuildEntering(Graph))),
        (grid, Err(Task::TryPairs(Graph))),
        (with!(grid, trials.costs: tried(1e3)), Ok(buckets)),
        (with!(grid, trials.costs: tried(1e3), pairs: 999), Ok(Pairs(Graph))),
        (table, Err(Task::TryPairs(Graph))),
        (with!(table, has_cutoff: true), Ok(Searches)),
        (with!(table, trials.costs: tried(1e3), trials.near_within: Some(1.0)), Ok(Searches)),
        (with!(far, trials.costs: tried(1e3)), Ok(buckets)),
        (with!(far, trials.costs: tried(1e3), sources: 1, targets: 1), Ok(Pairs(Graph))),
        (with!(far, trials.costs: tried(2e6)), Ok(WholeRows(stepping))),
        (with!(far, id_columns: 1), Ok(WholeRows(stepping))),
        (with!(far, entering: Entering::Lacking), Ok(WholeRows(stepping))),
        (
            with!(far, entering: Entering::Lacking, median_degree: 9.0),
            Err(Task::BuildEntering(Graph)),
        ),
    ]);
}

#[test]
fn threads() {
    let rows = with!(roads(), question: Question::Batch(Batch::Auto), sources: 9);
    let table = [
        (rows, Some(1)),
        (with!(rows, workers: 1), None),
        (with!(rows, traced: true), None),
        (with!(rows, vertices: 1 << 30), None),
        (with!(rows, vertices: 1 << 30, question: Question::Batch(Batch::Across)), Some(0)),
        (with!(rows, question: Question::Batch(Batch::Within)), None),
    ];
    for (row, (facts, across)) in table.into_iter().enumerate() {
        assert_eq!(plan(&facts).unwrap().across, across, "row {row}");
    }
}
