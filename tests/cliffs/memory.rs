//! `memory_limit` holds for all that a call does of its own accord.

use std::collections::BTreeSet;
use std::convert::identity;

use fastrand::Rng;
use sssp::{Batch, Context, Number, Options, Output, Query};

use crate::allocator::{alone, peak, without_shrinking};
use crate::graphs::*;

/// Asserts that under limits from tight to ample, a batch takes at most the limit beyond what it takes with none
/// to spare, and that `method` needs some of that room.
#[track_caller]
fn assert_limits<W: Number>(arrays: &Arrays<W>, sources: usize, targets: usize, method: &str) {
    let (sources, targets) = (any(&arrays.handle(), sources, 1), any(&arrays.handle(), targets, 2));
    let (query, mut matrix) =
        (Query::new(&sources).targets(&targets), room::<W>(&arrays.handle(), &sources, &targets));
    let mut run = |limit: usize| {
        let (graph, context) = (arrays.handle(), Context::new(2).unwrap());
        let options = &Options::new().context(&context).memory_limit(limit as u64);
        let found = peak(|| {
            graph
                .solve(&query.batch(Batch::Auto), Output::new().distances(&mut matrix), options)
                .unwrap()
        });
        assert_rows(&graph, &sources[..2], &targets, &matrix[..2 * matrix.len() / sources.len()]);
        found
    };
    let ((plain, least), (_, most)) = (run(1), run(0));
    // The memory of a search that threads share differs from run to run, by more than the least limit.
    assert_eq!(plain.busiest_thread_arcs, plain.arcs_relaxed);
    let mut methods = BTreeSet::new();
    // A second search is reckoned at its worst, so the limit must go well beyond what is really taken.
    for limit in (1..=12).map(|step| (most - least + (5 << 20)) * step * step / 80) {
        let (work, bytes) = run(limit);
        assert!(
            bytes <= least + limit,
            "{bytes} bytes: {least} and a limit of {limit}, by {work:?}"
        );
        methods.insert(work.method());
    }
    assert!(methods.contains(method) && methods.len() > 1, "{methods:?}");
}

#[test]
fn preparing_and_blocks_share_one_limit() {
    let _alone = alone();
    let mut random = Rng::with_seed(1);
    // A tree of fan-out 50, and as many heavy edges.
    let mut edges =
        |child| [(child / 50, child, random.i32(1..100)), (random.u32(..40_000), child, 1 << 20)];
    let arcs = both_ways((1..40_000).flat_map(&mut edges));
    assert_limits(&Arrays::new(40_000, arcs, i64::from), 64, 0, "many-source sweep");
    assert_limits(&Arrays::new(22_500, city(150), identity), 300, 0, "many-source sweep");
}

#[test]
fn the_entering_arcs_corridors_and_buckets_keep_to_the_limit() {
    let _alone = alone();
    assert_limits(&Arrays::new(22_500, city(150), identity), 24, 2, "backward search");
    assert_limits(&Arrays::new(22_500, city(150), sevenths), 60, 3, "backward search");
    assert_limits(&Arrays::new(10_000, hubs(10_000), |it| 1 + it % 100), 24, 24, "bucket table");
}

#[test]
fn reweighting_keeps_to_the_limit() {
    let _alone = alone();
    let mut arcs = hubs(10_000);
    arcs.extend([(10_000, 0, -1)]);
    assert_limits(&Arrays::new(10_001, arcs, i64::from), 4, 0, "Johnson");
}

#[test]
fn the_balls_of_a_dense_graph_have_a_heap_until_it_is_crowded() {
    let _alone = alone();
    let balls = |arcs| {
        let (arrays, context) = (Arrays::new(1000, arcs, identity), Context::new(2).unwrap());
        let (graph, mut matrix) = (arrays.handle(), vec![0; 4000]);
        let query = Query::new(&[0, 1, 2, 3]).cutoff(i32::MAX - 1).batch(Batch::Auto);
        let options = &Options::new().context(&context);
        let found = peak(|| graph.solve(&query, Output::new().distances(&mut matrix), options));
        assert_rows(&graph, &[0, 1, 2, 3], &[], &matrix);
        (found.0.unwrap().method(), found.1)
    };
    assert_eq!(balls(matrix(1000, false)).0, "Dijkstra on a heap");
    // Each vertex shortens the way to all that follow it.
    let convex = |(tail, head, _): Arc| (tail, head, tail.abs_diff(head).pow(2) as i32);
    let bytes = balls(Vec::from_iter(matrix(1000, false).into_iter().map(convex))).1;
    assert!(bytes < 4 << 20, "{bytes}");
}

#[test]
fn an_allocator_that_refuses_to_shrink_ends_nothing() {
    let _alone = alone();
    let (arrays, context) = (Arrays::new(10_000, city(100), identity), Context::new(2).unwrap());
    let (graph, options) = (arrays.handle(), &Options::new().context(&context));
    let (prepared, refused) = without_shrinking(|| graph.prepare_routes(options).unwrap());
    assert!(refused > 10, "{refused}");
    let (sources, mut matrix) = (any(&graph, 3, 1), vec![0; 3 * graph.vertices()]);
    prepared
        .solve(
            &Query::new(&sources).batch(Batch::Auto),
            Output::new().distances(&mut matrix),
            options,
        )
        .unwrap();
    assert_rows::<i32>(&graph, &sources, &[], &matrix);
}

#[test]
fn a_graph_with_no_small_separators_is_prepared_for_new_weights_within_ten_times_its_arrays() {
    let _alone = alone();
    let (random, context) = (&mut Rng::with_seed(1), Context::new(4).unwrap());
    let mut expander = |vertices: u32, degree: u32| {
        Vec::from_iter((0..degree * vertices).map(|arc| (arc / degree, random.u32(..vertices), 7)))
    };
    let leaves = |from: u32| both_ways((from..30_000).map(|leaf| (leaf, leaf / 3, 1)));
    let beside =
        |arcs: Vec<Arc>| Vec::from_iter(arcs.iter().map(|it| (it.0 + 22_500, it.1 + 22_500, it.2)));
    let mut with_layers = 0;
    for arcs in [
        hubs(30_000),
        expander(30_000, 2),
        expander(30_000, 12),
        both_ways(expander(30_000, 2).into_iter()),
        [expander(3000, 8), leaves(3000)].concat(),
        [city(150), beside(expander(2000, 6))].concat(),
        [leaves(1), beside(expander(1500, 6))].concat(),
        lattice(27_000, &[1, 30, 900], 9),
    ] {
        let arrays = Arrays::new(30_000, arcs, identity);
        let (graph, options) = (arrays.handle(), &Options::new().context(&context));
        let (prepared, bytes) = peak(|| graph.prepare_topology(options).unwrap());
        let (done, own) =
            (prepared.preparation().unwrap(), 4 * graph.vertices() + 8 * graph.arcs());
        assert!(done.core_vertices > 0 && bytes <= 10 * own, "{bytes} bytes for {own}: {done}");
        with_layers += usize::from(done.vertices_contracted > 0);
    }
    assert!(with_layers > 0);
}

#[test]
fn a_small_update_beside_a_large_core_takes_no_memory_for_the_core() {
    let _alone = alone();
    let (random, context) = (&mut Rng::with_seed(1), Context::new(1).unwrap());
    let core = Vec::from_iter((0..60_000).map(|arc| (arc / 6, random.u32(..10_000), 7)));
    let leaves = both_ways((10_000..60_000).flat_map(|leaf| [(leaf, leaf / 6, 1); 2]));
    let (arrays, options) =
        (Arrays::new(60_000, [core, leaves].concat(), identity), &Options::new().context(&context));
    let (mut graph, weights) =
        (arrays.handle().prepare_topology(options).unwrap(), arrays.csr().weights.unwrap());
    let done = graph.preparation().unwrap();
    assert!(done.core_vertices > 9000 && done.vertices_contracted > 0, "{done}");
    let mut update = || graph.update_weights(weights, Some(&[0]), options).unwrap();
    update();
    assert!(peak(update).1 < 10_000);
}
