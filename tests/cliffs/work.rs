//! Each question takes about the work of the obvious method, or less.

use std::convert::identity;

use fastrand::Rng;
use sssp::{Context, ErrorKind, Graph, Number, Options, Output, Query, Statistics};

use crate::allocator::alone;
use crate::graphs::*;

/// Asserts that `question` costs at most so many searches of the graph, on two threads and a new handle.
#[track_caller]
fn assert_searches<W: Number>(
    most: f64,
    arrays: &Arrays<W>,
    question: impl Fn(&Graph, &Options) -> Statistics,
) {
    let (graph, context) = (arrays.handle(), Context::new(2).unwrap());
    let work = question(&graph, &Options::new().context(&context));
    assert!(searches(&graph, &work) <= most, "{} searches: {work:?}", searches(&graph, &work));
}

fn table<W: Number>(sources: usize, targets: usize) -> impl Fn(&Graph, &Options) -> Statistics {
    move |graph, options| {
        batch::<W>(graph, &any(graph, sources, 1), &any(graph, targets, 2), options)
    }
}

fn pairs<W: Number>(count: usize) -> impl Fn(&Graph, &Options) -> Statistics {
    move |graph, options| list::<W>(graph, &any(graph, count, 1), &any(graph, count, 2), options)
}

#[test]
fn a_tall_table_is_searched_from_its_targets() {
    let _alone = alone();
    assert_searches(6.0, &Arrays::new(90_000, city(300), identity), table::<i32>(800, 4));
    assert_searches(16.0, &Arrays::new(90_000, city(300), sevenths), table::<f64>(800, 4));
    // Each search from a source would be small here.
    assert_searches(6.0, &Arrays::new(400, city(20), identity), table::<i32>(400, 2));
}

#[test]
fn the_sources_of_a_tall_table_of_floats_share_their_way() {
    let _alone = alone();
    let path = lattice(3000, &[1], 9);
    assert_searches(8.0, &Arrays::new(3000, path.clone(), sevenths), table::<f64>(800, 2));
    let with_zeros = Arrays::new(3000, path, |it| sevenths(it - 1));
    assert_searches(60.0, &with_zeros, table::<f64>(800, 2));
    let tilt =
        |(tail, head, weight): Arc| (tail, head, weight + tail as i32 % 999 - head as i32 % 999);
    let tilted = Vec::from_iter(city(100).into_iter().map(tilt));
    assert_searches(40.0, &Arrays::new(10_000, tilted, sevenths), table::<f64>(800, 4));
}

#[test]
fn a_tall_table_fails_at_a_negative_cycle_only_if_a_source_reaches_it() {
    let _alone = alone();
    let (sources, cycle) = (Vec::from_iter(0..900), [(1000, 1001, -2), (1001, 1000, 1)]);
    for (link, failure) in [((5, 1000, 1), Some(ErrorKind::NegativeCycle)), ((1000, 5, 1), None)] {
        let arcs = lattice(1000, &[1, 30], 9).into_iter().chain(cycle).chain([link]);
        let (arrays, mut column) = (Arrays::new(1002, arcs.collect(), sevenths), [0.0; 900]);
        let query = Query::<f64>::new(&sources).targets(&[7]).batch(sssp::Batch::Auto);
        let done =
            arrays.handle().solve(&query, Output::new().distances(&mut column), &Options::new());
        assert_eq!(done.err().map(|it| it.kind()), failure);
    }
}

#[test]
fn corridors_that_rounding_makes_wide_cost_little_more_than_rows() {
    let _alone = alone();
    for (side, targets) in [(125, 8), (200, 20)] {
        let city = Arrays::new(side * side, lattice(side * side, &[1, side], 9), |it| it as f32);
        assert_searches(240.0, &city, table::<f32>(200, targets));
    }
}

#[test]
fn the_rows_of_small_components_are_small_questions() {
    let _alone = alone();
    let arcs = lattice(100_000, &[1], 9).into_iter().filter(|arc| arc.0 / 20 == arc.1 / 20);
    let arrays = Arrays::new(100_000, arcs.collect(), identity);
    assert_eq!(
        table::<i32>(9, 0)(&arrays.handle(), &Options::new()).method(),
        "Dijkstra on a heap"
    );
}

/// Paths of 20 vertices, with arcs one way. With `has_sink`, each leads on to the last vertex.
fn short_paths(vertices: u32, has_sink: bool) -> Vec<Arc> {
    let head =
        |tail: u32| if tail % 20 < 19 { Some(tail + 1) } else { has_sink.then_some(vertices - 1) };
    (0..vertices - 1).filter_map(|tail| Some((tail, head(tail)?, 1 + tail as i32 % 9))).collect()
}

#[test]
fn a_tall_table_of_small_searches_is_turned_while_that_is_cheaper() {
    let _alone = alone();
    let (sources, targets) =
        (Vec::from_iter((0..8000).map(|it| it * 3 % 4000)), [19, 39_999, 19, 1010]);
    let query = Query::<i32>::new(&sources).targets(&targets).batch(sssp::Batch::Auto);
    // With a sink, the search from it gives up, and the sources have theirs after all.
    for (has_sink, shares) in [(false, 0.0..0.01), (true, 1.01..1.2)] {
        let (arrays, context) = (
            Arrays::new(40_000, short_paths(40_000, has_sink), identity),
            Context::new(2).unwrap(),
        );
        let (graph, options) = (arrays.handle(), &Options::new().context(&context));
        let ask = || {
            let mut matrix = room::<i32>(&graph, &sources, &targets);
            let work = graph.solve(&query, Output::new().distances(&mut matrix), options).unwrap();
            (searches(&graph, &work), matrix)
        };
        // The first calls pay for the entering arcs.
        let [first, .., last] = [(); 5].map(|()| ask());
        assert!(shares.contains(&(last.0 / first.0)), "{} after {}", last.0, first.0);
        assert!(first.1 == last.1);
        assert_rows(&graph, &sources, &targets, &last.1);
    }
}

#[test]
fn rows_of_which_most_are_small_do_not_pay_for_preparing() {
    let _alone = alone();
    let arrays = Arrays::new(30_000, lattice(20_000, &[1, 100], 100), identity);
    let (context, mut random) = (Context::new(2).unwrap(), Rng::with_seed(1));
    // The sources lie in the lattice, or else only a sixth of them do.
    for (ids, is_prepared) in [(0..20_000, true), (18_000..30_000, false)] {
        let sources = Vec::from_iter((0..300).map(|_| random.u64(ids.clone())));
        let work = batch::<i32>(&arrays.handle(), &sources, &[], &Options::new().context(&context));
        assert_eq!(work.method() == "many-source sweep", is_prepared, "{work:?}");
    }
}

#[test]
fn a_table_of_a_small_world_costs_less_than_its_rows() {
    let _alone = alone();
    assert_searches(40.0, &Arrays::new(8000, hubs(8000), identity), table::<i32>(256, 256));
    assert_searches(90.0, &Arrays::new(8000, hubs(8000), sevenths), table::<f64>(256, 256));
    let star = both_ways((1..50_000).map(|leaf| (0, leaf, 1 + leaf as i32 % 99)));
    assert_searches(2.0, &Arrays::new(50_000, star, identity), table::<i32>(256, 256));
}

#[test]
fn many_large_balls_of_a_small_world_share_its_pruning() {
    let _alone = alone();
    fn check<W: Number>(arrays: &Arrays<W>, cutoff: W) {
        let (graph, context) = (arrays.handle(), Context::new(2).unwrap());
        let (sources, options) = (any(&graph, 600, 1), &Options::new().context(&context));
        let ask = |batch| {
            let (mut distances, mut arcs) =
                (room::<W>(&graph, &sources, &[]), room::<u64>(&graph, &sources, &[]));
            let output = Output::new().distances(&mut distances).parent_arcs(&mut arcs);
            let query = Query::new(&sources).cutoff(cutoff).batch(batch);
            (graph.solve(&query, output, options).unwrap().arcs_relaxed, distances, arcs)
        };
        let (shared, each) = (ask(sssp::Batch::Auto), ask(sssp::Batch::Across));
        assert!(2 * shared.0 < each.0, "{} arcs against {}", shared.0, each.0);
        assert!(shared.1 == each.1 && shared.2 == each.2);
    }
    check(&Arrays::new(4000, hubs(4000), identity), 30_000);
    check(&Arrays::new(4000, hubs(4000), sevenths), sevenths(30_000));
}

#[test]
fn all_pairs_of_a_full_matrix_share_their_passes() {
    let _alone = alone();
    for is_geometric in [false, true] {
        let all = |graph: &Graph, options: &Options| {
            batch::<f64>(graph, &Vec::from_iter(0..400), &[], options)
        };
        assert_searches(
            if is_geometric { 100.0 } else { 50.0 },
            &Arrays::new(400, matrix(400, is_geometric), sevenths),
            all,
        );
    }
}

#[test]
fn a_long_call_on_thin_graphs_and_roads_prepares_them() {
    let _alone = alone();
    let (path, city) = (
        Arrays::new(40_000, lattice(40_000, &[1], 9), identity),
        Arrays::new(10_000, city(100), identity),
    );
    assert_searches(2.0, &path, pairs::<i32>(200));
    assert_searches(2.0, &path, table::<i32>(100, 0));
    assert_searches(100.0, &city, pairs::<i32>(3000));
}

#[test]
fn pairs_on_a_path_take_one_vertex_at_a_time() {
    let _alone = alone();
    let path = Arrays::new(40_000, lattice(40_000, &[1], 9), sevenths);
    for count in [1, 10] {
        assert_eq!(
            pairs::<f64>(count)(&path.handle(), &Options::new()).method(),
            "Dijkstra on a heap"
        );
    }
}

/// A chain of arcs of -1, each vertex with an arc to a hub, which has as many leaves. The ids are shuffled.
fn chain_into_a_hub(len: u32, more: &[(u32, u32, i32)]) -> Arrays<i32> {
    let mut ids = Vec::from_iter(0..=2 * len);
    Rng::with_seed(1).shuffle(&mut ids[1..]);
    let arcs = (0..len).flat_map(|at| [(at, at + 1, -1), (at, len, 0), (len, len + 1 + at, 1)]);
    let renamed = arcs
        .chain(more.iter().copied())
        .map(|arc| (ids[arc.0 as usize], ids[arc.1 as usize], arc.2));
    Arrays::new(2 * len + 1, renamed.collect(), identity)
}

#[test]
fn negative_weights_with_few_cycles_or_none_take_linear_time() {
    let _alone = alone();
    for (len, cycles) in [(3000, &[][..]), (30_000, &[]), (30_000, &[(9, 5, 7), (2000, 3, 2000)])] {
        assert_searches(
            if cycles.is_empty() { 1.0 } else { 60.0 },
            &chain_into_a_hub(len, cycles),
            |graph, options| {
                let (mut distances, mut parents) =
                    (room::<i32>(graph, &[0], &[]), room::<u64>(graph, &[0], &[]));
                let output = Output::new().distances(&mut distances).parents(&mut parents);
                let work = graph.solve(&Query::new(&[0]), output, options).unwrap();
                assert_eq!(distances.iter().min(), Some(&-(len as i32)));
                work
            },
        );
    }
    assert_searches(5.0, &chain_into_a_hub(1000, &[]), table::<i32>(800, 4));
}

#[test]
fn tables_and_lists_with_negative_weights_are_reweighted_once() {
    let _alone = alone();
    let potential = |vertex: u32| (vertex.wrapping_mul(0x9e37_79b9) >> 22) as i32;
    let tilted = city(100)
        .into_iter()
        .map(|(tail, head, it)| (tail, head, it + potential(tail) - potential(head)));
    let city = Arrays::new(10_000, tilted.collect(), identity);
    assert_searches(40.0, &city, table::<i32>(800, 4));
    assert_searches(100.0, &city, pairs::<i32>(3000));
}

#[test]
fn preparing_ends_with_a_core_where_contracting_does_not_pay() {
    let _alone = alone();
    let contracted = |vertices, arcs| {
        let prepared =
            Arrays::new(vertices, arcs, identity).handle().prepare_routes(&Options::new()).unwrap();
        list::<i32>(&prepared, &any(&prepared, 9, 1), &any(&prepared, 9, 2), &Options::new());
        prepared.preparation().unwrap().vertices_contracted
    };
    assert_eq!(contracted(100, matrix(100, true)), 0);
    assert_eq!(contracted(200, matrix(200, true)), 0);
    assert!(contracted(8000, lattice(8000, &[1, 20, 400], 100)) < 6000);
    assert!((30_000..40_000).contains(&contracted(40_000, lattice(40_000, &[1, 200], 1))));
    assert_eq!(contracted(10_000, city(100)), 10_000);
}

#[test]
fn only_the_end_of_a_route_can_overflow() {
    let _alone = alone();
    const FAR: i32 = 2_000_000_000;
    let arcs = [(0, 1, -1), (0, 2, FAR), (2, 3, FAR), (3, 4, -FAR)];
    for cycle in [&[][..], &[(1, 0, 1)]] {
        let arrays = Arrays::new(5, [&arcs, cycle].concat(), identity);
        let (graph, options) = (arrays.handle(), &Options::new());
        let route = |end| {
            graph
                .route::<i32>(0, end, options)
                .map(|it| (it.distance, it.vertices))
                .map_err(|it| it.kind())
        };
        assert_eq!(route(1), Ok((-1, vec![0, 1])));
        assert_eq!(route(4), Ok((FAR, vec![0, 2, 3, 4])));
        assert_eq!(route(3), Err(ErrorKind::Overflow));
        let (mut distance, mut parent) = ([0], [9]);
        let table = Query::<i32>::new(&[0]).targets(&[1]).batch(sssp::Batch::Auto);
        graph
            .solve(&table, Output::new().distances(&mut distance).parents(&mut parent), options)
            .unwrap();
        assert_eq!((distance, parent), ([-1], [0]));
    }
}

/// A half of a two-sided search hands out the tie at 1,024 in pieces, and holds back the vertex 13 meanwhile.
#[test]
fn a_thin_step_may_lower_a_vertex_that_is_held_back() {
    let _alone = alone();
    let (last, [held, near], gate, target) = (11, [13, 14], 24, 26);
    let mut arcs = Vec::from_iter((0..last).map(|tail| (tail, tail + 1, 1)));
    arcs.extend([(last, 12, 289), (last, held, 589), (last, near, 509)]);
    arcs.extend((15..gate).map(|sink| (last, sink, 1013)));
    arcs.extend([(near, held, 1), (held, gate, 1), (gate, 25, 1), (25, target, 1)]);
    arcs.extend((27..5000).flat_map(|leaf| [(gate, leaf, 10_000), (leaf, target, 10_000)]));
    let turned =
        Arrays::new(5000, arcs.iter().map(|arc| (arc.1, arc.0, arc.2)).collect(), identity);
    let (arrays, options) = (Arrays::new(5000, arcs, identity), &Options::new());
    let graph = Graph::from_csr_with_transpose(&arrays.csr(), &turned.csr(), options).unwrap();
    let route = graph.route::<i32>(0, target.into(), options).unwrap();
    assert_eq!((route.distance, route.statistics.method()), (524, "two-sided search"));
}
