//! The planner's choices, as a table.

use super::*;
use crate::labpq::QueueKind;
use crate::params::Settings;
use crate::paths::routes::Costs;

/// Every distance from one source, on roads, on two threads.
fn roads() -> Facts<'static> {
    Facts {
        vertices: 1 << 18,
        arcs: 3 << 18,
        suits_list: false,
        median_degree: 3.0,
        dead_ends: 0,
        is_acyclic: Some(false),
        weights: Weights::Varied,
        has_integer_weights: true,
        entering: Entering::Unproved,
        spent: 0.0,
        hierarchy: None,
        may_reorder: true,
        rounds_by_method: false,
        may_prepare: true,
        question: Question::Search,
        sources: 1,
        targets: 0,
        pairs: 1,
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
        room: 1 << 30,
        forced_share: None,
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
    let grid = with!(roads(), hierarchy: Some(with!(HIERARCHY, upward_arcs: 1 << 23)));
    // The facts, whether PHAST is tried first, and the method.
    let table = [
        (grid, false, Method::Stepping),
        (with!(grid, rounds_by_method: true), true, Method::Stepping),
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

/// Each row has the facts, and the approach or the task without its figures.
fn check(table: &[(Facts, &str)]) {
    for (row, (facts, expected)) in table.iter().enumerate() {
        let found =
            plan(facts).map_or_else(|task| format!("{task:?}"), |it| format!("{:?}", it.approach));
        assert!(found.starts_with(expected), "row {row}: {found}, and not {expected}");
    }
}

/// So many sources and targets, of which no plain search was seen to end early.
fn batch(sources: usize, targets: usize) -> Facts<'static> {
    with!(roads(), question: Question::Batch(Batch::Auto), sources: sources, targets: targets,
        pairs: sources * targets.max(1), trials.plain_beyond: f64::MAX, trials.small_share: Some(0.0))
}

#[test]
fn batches() {
    let (rows, balls) =
        (batch(100, 0), with!(batch(2000, 0), has_cutoff: true, median_degree: 9.0));
    let equal = with!(rows, weights: Weights::Equal, trials.small_world: Some(true));
    let negative = with!(rows, weights: Weights::Negative, signed: true);
    let acyclic = with!(negative, is_acyclic: Some(true));
    let tall_of_floats = with!(negative, has_integer_weights: false, may_reorder: false, distance_bytes: 8, targets: 4);
    let prepared = with!(rows, hierarchy: Some(HIERARCHY), may_prepare: false);
    let trees = with!(prepared, id_columns: 1, link_columns: 1);
    check(&[
        (with!(rows, trials.plain_beyond: 0.0), "TryPlain"),
        (with!(rows, trials.small_share: None), "CountSmall(100, 8519)"),
        (with!(rows, trials.small_share: Some(0.7)), "Searches"),
        (rows, "Prepared(47."),
        (batch(40, 0), "Searches"),
        (with!(rows, trials.plain: Some(1e3)), "Searches"),
        (balls, "Prepared"),
        (with!(balls, median_degree: 3.0), "Searches"),
        (with!(balls, trials.small_share: Some(0.9)), "Searches"),
        (with!(balls, trials.plain: Some(2e4)), "Searches"),
        (with!(rows, workers: 128), "Searches"),
        (with!(rows, id_columns: 1), "Searches"),
        (with!(rows, question: Question::Batch(Batch::Across)), "Searches"),
        (with!(rows, vertices: 900, arcs: 900 * 899, sources: 64), "BlockBellmanFord"),
        (with!(rows, vertices: 900, arcs: 900 * 899, sources: 8), "Searches"),
        (with!(equal, trials.small_world: None), "TrySmallWorld"),
        (equal, "BlockBreadthFirst(Window { least: 48, most: 100 })"),
        (with!(equal, workers: 128), "Searches"),
        (prepared, "BlockPhast(U32, Window { least: 12, most: 100 })"),
        (with!(prepared, streamed: true), "BlockPhast(U32, Window { least: 12, most: 64 })"),
        (with!(prepared, sources: 13), "Searches"),
        (with!(prepared, room: 1 << 20), "Searches"),
        (trees, "BlockPhast(U32, Window { least: 12, most: 100 })"),
        (with!(trees, has_distances: false), "BlockPhast(U32, Window { least: 12, most: 64 })"),
        (with!(trees, id_columns: 2), "Searches"),
        (with!(negative, is_acyclic: None), "FindOrder"),
        (negative, "Reweighted"),
        (with!(negative, has_potentials: true), "Searches"),
        (with!(negative, sources: 2), "Searches"),
        (with!(negative, has_integer_weights: false), "Searches"),
        (acyclic, "Searches"),
        (with!(acyclic, targets: 4, entering: Entering::AtHand), "Columns"),
        (with!(tall_of_floats, entering: Entering::Lacking), "BuildEntering(Graph)"),
        (with!(tall_of_floats, entering: Entering::AtHand), "Columns"),
        (with!(tall_of_floats, entering: Entering::AtHand, targets: 50), "Searches"),
    ]);
}

#[test]
fn pairs_and_lists() {
    let pair = with!(batch(1, 1), question: Question::Route, spent: 1e5);
    let list = with!(batch(40, 40), question: Question::Pairs, pairs: 40);
    let directed = with!(list, entering: Entering::Lacking);
    let grid = with!(list, entering: Entering::AtHand, pairs: 1600);
    check(&[
        (pair, "Searches"),
        (with!(pair, spent: 3e6), "ProveSymmetry(Graph)"),
        (with!(pair, spent: 1e6), "Searches"),
        (with!(pair, spent: 1e6, dead_ends: 250_000), "ProveSymmetry(Graph)"),
        (with!(pair, median_degree: 9.0), "Searches"),
        (with!(pair, entering: Entering::AtHand), "Pairs(Graph)"),
        (with!(pair, entering: Entering::AtHand, traced: true), "Searches"),
        (with!(pair, entering: Entering::AtHand, hierarchy: Some(HIERARCHY)), "Pairs(Graph)"),
        (with!(list, hierarchy: Some(HIERARCHY), may_prepare: false), "Pairs(Hierarchy)"),
        (with!(pair, entering: Entering::Lacking, spent: 1e7), "Searches"),
        (with!(pair, entering: Entering::Lacking, spent: 1e8), "BuildEntering(Graph)"),
        (with!(pair, entering: Entering::Refused, spent: 1e8), "Searches"),
        (with!(list, trials.plain_beyond: 0.0), "TryPlain"),
        (with!(list, trials.plain: Some(100.0)), "Searches"),
        (directed, "BuildEntering(Graph)"),
        (with!(directed, sources: 32, pairs: 32), "Searches"),
        (grid, "TryPairs(Graph"),
        (with!(grid, trials.costs: tried(1e3)), "Buckets(Graph"),
        (with!(grid, trials.costs: tried(1e3), pairs: 90), "Pairs(Graph)"),
        (with!(grid, trials.costs: tried(1e6), sources: 400, targets: 400), "Prepared"),
    ]);
}

fn tried(meeting: f64) -> Option<Costs> {
    Some(Costs { upward: 0.0, meeting, core: 3e6, has_buckets: true })
}

#[test]
fn tables() {
    let table = |sources, targets| with!(batch(sources, targets), entering: Entering::AtHand, trials.costs: tried(1e6));
    let floats = tried(1e6).map(|costs| Costs { has_buckets: false, ..costs });
    let (square, tall) = (table(20, 20), table(800, 4));
    let small = with!(tall, trials.plain: Some(100.0));
    check(&[
        (with!(square, trials.costs: None), "TryPairs(Graph"),
        (with!(square, has_cutoff: true), "Searches"),
        (with!(square, trials.plain: Some(1e4)), "Searches"),
        (
            with!(square, trials.costs: tried(1e3)),
            "Buckets(Graph, Sizes { ball: 2000, straggler: 3001 })",
        ),
        (with!(table(2, 2), trials.costs: tried(100.0)), "Pairs(Graph)"),
        (square, "WholeRows"),
        (with!(square, id_columns: 1), "WholeRows"),
        (with!(square, entering: Entering::Lacking), "WholeRows"),
        (with!(square, entering: Entering::Lacking, median_degree: 9.0), "BuildEntering(Graph)"),
        (with!(square, entering: Entering::Unproved), "ProveSymmetry(Graph)"),
        (
            with!(table(4, 800), entering: Entering::Unproved, vertices: 900, arcs: 900 * 899),
            "WholeRows",
        ),
        (table(256, 256), "Prepared"),
        (with!(tall, entering: Entering::Lacking), "BuildEntering(Graph)"),
        (with!(table(4, 800), entering: Entering::Unproved), "WholeRows"),
        (tall, "Columns"),
        // What its rows would cost is not worth a trial.
        (
            with!(tall, vertices: 1 << 14, arcs: 1 << 16, weights: Weights::Equal, trials.small_share: None),
            "Columns",
        ),
        (small, "SmallColumns(6666)"),
        (with!(small, targets: 101), "Searches"),
        (with!(small, may_reorder: false, distance_bytes: 8), "Searches"),
        (with!(small, entering: Entering::Lacking), "Searches"),
        (with!(small, entering: Entering::Lacking, spent: 2e7), "BuildEntering(Graph)"),
        (with!(tall, may_reorder: false, trials.costs: floats, distance_bytes: 8), "Columns"),
        (with!(tall, may_reorder: false, trials.costs: floats, may_prepare: false), "WholeRows"),
        (with!(square, sources: 21, room: 0), "WholeRows"),
    ]);
}

#[test]
fn small_trials() {
    let route = with!(roads(), question: Question::Route, targets: 1);
    let dense = with!(batch(99, 0), spent: 1e5, vertices: 900, arcs: 900 * 899);
    let table = [
        (route, 1024 + 32_768),
        (with!(route, spent: 1e5), 1024),
        (with!(route, hierarchy: Some(HIERARCHY)), 128),
        (with!(batch(99, 1), spent: 1e5), 8192),
        (with!(batch(99, 1), spent: 1e5, vertices: 2000, arcs: 16_000), 2000),
        (with!(batch(99, 0), spent: 1e5, vertices: 2000, arcs: 16_000, has_cutoff: true), 8192),
        (with!(batch(99, 99), spent: 1e5, question: Question::Pairs), 8192),
        (with!(batch(99, 99), spent: 1e5, question: Question::Pairs, median_degree: 9.0), 1024 + 9),
        (dense, 8192),
        (with!(dense, id_columns: 1), 2 * 900 * (899 + 8)),
        (with!(dense, has_cutoff: true), 2 * 900 * (899 + 8)),
        (with!(dense, has_cutoff: true, workers: 128), 8192),
        (roads(), 0),
        (with!(batch(99, 0), spent: 1e5), 8192),
        (with!(batch(99, 0), hierarchy: Some(HIERARCHY)), 0),
        (with!(route, algorithm: Algorithm::Dijkstra), 0),
    ];
    for (row, (facts, budget)) in table.into_iter().enumerate() {
        assert_eq!(small_trial(&facts).budget, budget, "row {row}");
    }
}

#[test]
fn threads() {
    let rows = with!(roads(), question: Question::Batch(Batch::Auto), sources: 9);
    let table = [
        (rows, Some((2, 1))),
        (with!(rows, workers: 128, room: 100 << 20), Some((8, 1))),
        (with!(rows, workers: 1), None),
        (with!(rows, traced: true), None),
        (with!(rows, vertices: 1 << 30), None),
        (with!(rows, vertices: 1 << 30, question: Question::Batch(Batch::Across)), Some((2, 0))),
        (with!(rows, question: Question::Batch(Batch::Within)), None),
    ];
    for (row, (facts, across)) in table.into_iter().enumerate() {
        assert_eq!(
            plan(&facts).unwrap().across.map(|it| (it.threads, it.last)),
            across,
            "row {row}"
        );
    }
}

#[test]
fn loading_demand() {
    use Loading::*;
    let many = with!(roads(), sources: 1000);
    let untried = Demand {
        may_sweep: true,
        has: Sweepable::None,
        has_zero_weights: false,
        may_overflow: false,
        is_unbounded: false,
        room: 100,
        reach: None,
    };
    let far = with!(untried, reach: Some(1.0));
    let (customizable, for_routes) =
        (with!(far, has: Sweepable::Customizable), with!(far, has: Sweepable::ForRoutes));
    let table = [
        (many, far, SweepsOfNewOrder),
        (with!(many, workers: 128, room: 0), far, SweepsOfNewOrder),
        (with!(many, sources: 100), far, Rows),
        (with!(many, median_degree: 20.0), far, Rows),
        (many, with!(far, room: 3), Rows),
        (many, with!(far, may_sweep: false), Rows),
        (many, with!(far, has: Sweepable::Useless), Rows),
        (many, with!(far, reach: Some(0.01)), Balls),
        (many, with!(untried, may_overflow: true), Balls),
        (with!(many, sources: 8), customizable, Sweeps),
        (many, with!(customizable, has_zero_weights: true), Sweeps),
        (many, with!(customizable, reach: Some(1e-4)), Balls),
        (many, for_routes, Sweeps),
        (many, with!(for_routes, has_zero_weights: true), SweepsOfNewOrder),
        (roads(), untried, Balls),
        (roads(), with!(untried, is_unbounded: true), Rows),
    ];
    for (row, (facts, demand, expected)) in table.into_iter().enumerate() {
        assert_eq!(loading(&facts, &demand), Ok(expected), "row {row}");
    }
    assert_eq!(loading(&many, &untried).unwrap_err().count, 16);
}
