//! Prepared graphs against the graphs that they came from, with each method forced on and off.

#[cfg(feature = "io")]
mod topology;

use std::collections::HashSet;

use fastrand::Rng;

use crate::index::{FullSearch, Reductions};
use crate::key::Arithmetic;
use crate::labpq::Entry;
use crate::number::{Number, Type};
use crate::testing::{Arc, build, dijkstra, random_arcs};
use crate::{Algorithm, Batch, Context, ErrorKind, Graph, Options, Output, Query};

const ALL: Reductions = Reductions {
    prune: Some(true),
    contract: Some(true),
    renumber: Some(true),
    routes: false,
    searches: None,
    margin: 0.0,
};

fn plan(number: u64) -> Reductions {
    let method = |bit: u64| (number % 9 < 8).then_some((number % 9) >> bit & 1 == 1);
    Reductions {
        prune: method(0),
        contract: method(1),
        renumber: method(2),
        routes: number % 4 < 2,
        ..ALL
    }
}

fn prepared(context: &Context, graph: &Graph, plan: Reductions) -> Graph<'static> {
    graph.prepared(&context.team(None).unwrap(), plan).unwrap()
}

/// A lattice with streets missing, some of them one-way unless it is `symmetric`.
fn streets(random: &mut Rng, side: u32, symmetric: bool) -> Vec<Arc> {
    let (mut arcs, heaviest) = (Vec::new(), [3, 1000][random.usize(..2)]);
    for tail in 0..side * side {
        for head in [tail + 1, tail + side] {
            if head < side * side && random.u8(..5) > 0 {
                let weight = random.u32(..heaviest);
                arcs.push((tail, head, weight));
                arcs.extend((symmetric || random.u8(..5) > 0).then_some((head, tail, weight)));
            }
        }
    }
    arcs
}

fn random_graph(random: &mut Rng, weight_type: Type) -> Graph<'static> {
    let (side, symmetric) = (random.u32(1..18), random.bool());
    let arcs = match random.u8(..4) {
        0 => streets(random, side, symmetric),
        _ => random_arcs(random, side * side, symmetric),
    };
    Graph::new(build(side * side, &arcs, weight_type))
}

/// Distances, then parents, parent arcs and nearest sources if `tree`.
fn answer<D: Number>(
    graph: &Graph,
    query: &Query<D>,
    len: usize,
    tree: bool,
    options: &Options,
) -> Result<(Vec<D>, [Vec<u64>; 3]), ErrorKind> {
    let (mut distances, mut ids) = (vec![D::default(); len], [0; 3].map(|_| vec![0; len]));
    let mut output = Output::new().distances(&mut distances);
    if tree {
        let [parents, arcs, nearest] = &mut ids;
        output = output.parents(parents).parent_arcs(arcs).nearest_sources(nearest);
    }
    graph.solve(query, output, options).map_err(|error| error.kind())?;
    Ok((distances, ids))
}

fn compare<D: Number + From<u16>>(random: &mut Rng, graphs: [&Graph; 2], options: &Options) {
    let vertices = graphs[0].vertices();
    let [sources, targets] = [0; 2].map(|_| [0; 3].map(|_| random.u64(..vertices as u64)));
    let starts = [0; 3].map(|_| D::from(random.u16(..500)));
    let algorithms = [Algorithm::Rho(2), Algorithm::DeltaStar(7.0), Algorithm::BellmanFord];
    let one = Query::new(&sources[..1]);
    let queries = [
        (one, vertices),
        (one.algorithm(algorithms[random.usize(..3)]), vertices),
        (one.cutoff(starts[0]), vertices),
        (one.targets(&targets), vertices),
        (Query::new(&sources).source_distances(&starts), vertices),
        (Query::new(&sources).batch(Batch::Across), 3 * vertices),
    ];
    for (query, len) in queries {
        let tree = random.bool() && query.batch.is_none();
        let [expected, found] = graphs.map(|graph| answer(graph, &query, len, tree, options));
        assert_eq!(found, expected, "{query:?}");
    }
}

/// A list of pairs, a table and a route on the second graph, against whole rows of the first.
fn compare_routes(random: &mut Rng, graph: &Graph, ready: &Graph, options: &Options) {
    let len = graph.vertices();
    let [sources, targets] = [0; 2].map(|_| [0; 24].map(|_| random.u64(..len as u64)));
    let rows = Query::<u64>::new(&sources).batch(Batch::Auto);
    let (rows, _) = answer(graph, &rows, 24 * len, false, options).unwrap();
    let entry = |row: usize, column: usize| rows[row * len + targets[column] as usize];

    let mut found = [0; 24];
    ready.pairs(&sources, &targets, &mut found, options).unwrap();
    assert_eq!(found, std::array::from_fn(|pair| entry(pair, pair)));
    let table = Query::<u64>::new(&sources).targets(&targets).batch(Batch::Auto);
    let (table, _) = answer(ready, &table, 24 * 24, false, options).unwrap();
    assert_eq!(table, Vec::from_iter((0..24 * 24).map(|at| entry(at / 24, at % 24))));
    for pair in 0..8 {
        let route = ready.route::<u64>(sources[pair], targets[pair], options).unwrap();
        assert_eq!(route.distance, entry(pair, pair));
        let (mut at, mut length) = (sources[pair] as usize, 0);
        for (&arc, &head) in route.arcs.iter().zip(route.vertices.iter().skip(1)) {
            let arc = arc as usize;
            assert_eq!((graph.csr.tail(arc), graph.csr.target(arc)), (at, head as usize));
            (at, length) = (head as usize, length + graph.csr.weights().bits(arc));
        }
        let ends = route.vertices.first().map(|&first| (first, at as u64, length));
        let has_path = route.distance != u64::MAX;
        assert_eq!(ends, has_path.then_some((sources[pair], targets[pair], route.distance)));
        assert_eq!(HashSet::<_>::from_iter(&route.vertices).len(), route.vertices.len());
    }
}

#[test]
fn pairs_tables_and_routes_are_right_at_every_depth() {
    let contexts = [1, 3].map(|threads| Context::with_share(threads, 16));
    let (mut emptied, mut stopped) = (0, 0);
    for seed in 0..720 {
        let (random, context) = (&mut Rng::with_seed(seed), &contexts[seed as usize / 36 % 2]);
        let graph = random_graph(random, Type::U32);
        let ready = prepared(context, &graph, plan(seed));
        compare_routes(random, &graph, &ready, &Options::new().context(context));
        let done = ready.preparation().unwrap();
        emptied += usize::from(done.core_vertices == 0);
        stopped +=
            usize::from(ready.is_for_routes() && done.core_vertices * done.vertices_contracted > 0);
    }
    assert!(emptied > 50 && stopped > 5, "{emptied} have no core, and {stopped} some");
}

#[test]
fn reversing_keeps_the_order_of_the_arcs_across_chunks_and_threads() {
    let random = &mut Rng::with_seed(1);
    let arcs = Vec::from_iter((0..150_000).map(|arc| (arc / 50, random.u32(..3000), arc)));
    let mut turned = Vec::from_iter(arcs.iter().map(|&(tail, head, id)| (head, tail, id)));
    turned.sort_by_key(|arc| arc.0);
    for (threads, weight_type) in [(1, Type::U32), (16, Type::I64)] {
        let (context, graph) = (Context::new(threads).unwrap(), build(3000, &arcs, weight_type));
        let reversed = Graph::new(graph).reverse(&Options::new().context(&context)).unwrap();
        for (arc, &(tail, head, id)) in turned.iter().enumerate() {
            let csr = &reversed.csr;
            assert!(csr.row(tail as usize).contains(&arc) && csr.target(arc) == head as usize);
            assert_eq!((csr.weights().bits(arc), reversed.caller_arc(arc)), (id.into(), id as _));
        }
    }
}

#[test]
fn whole_weights_give_the_same_distances_trees_and_errors() {
    let contexts = [1, 2, 16].map(|threads| Context::with_share(threads, 256));
    let (mut dropped, mut contracted) = (0, 0);
    for seed in 0..270 {
        let (random, context) = (&mut Rng::with_seed(seed), &contexts[seed as usize / 9 % 3]);
        let weight_type = [Type::I32, Type::U32, Type::I64, Type::U64][random.usize(..4)];
        let graph = random_graph(random, weight_type);
        let mut ready = prepared(context, &graph, plan(seed));
        if seed % 7 == 0 {
            ready = prepared(context, &ready, ALL);
        }
        assert_eq!((ready.arcs(), ready.is_symmetric()), (graph.arcs(), graph.is_symmetric()));
        let check =
            [compare::<i32>, compare::<u32>, compare::<i64>, compare::<u64>, compare::<f64>];
        check[seed as usize % 5](random, [&graph, &ready], &Options::new().context(context));
        let done = ready.preparation().unwrap();
        (dropped, contracted) =
            (dropped + done.arcs_dropped, contracted + done.vertices_contracted);
    }
    assert!(dropped > 1000 && contracted > 1000, "{dropped} dropped, {contracted} contracted");
}

#[test]
fn negative_starting_distances_give_the_callers_parent_arcs() {
    let context = Context::new(2).unwrap();
    let options = Options::new().context(&context);
    for seed in 0..30 {
        let graph = random_graph(&mut Rng::with_seed(seed), Type::U32);
        let query = Query::new(&[0]).source_distances(&[-7i64]);
        let [expected, found] = [&graph, &prepared(&context, &graph, ALL)]
            .map(|graph| answer(graph, &query, graph.vertices(), true, &options).unwrap());
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn weights_near_the_end_of_their_type_overflow_alike() {
    let context = Context::new(2).unwrap();
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let small = random_graph(random, Type::U32);
        let top = [u32::MAX.into(), u64::MAX][seed as usize % 2];
        // Equal weights stay equal, and so a symmetric graph symmetric.
        let grow = |weight: u64| top / [1, 2, 3, 5, 9, 50, 1000][weight as usize % 7];
        let weights: Vec<_> =
            (0..small.arcs()).map(|arc| grow(small.csr.weights().bits(arc))).collect();
        let options = Options::new().context(&context);
        let graph = Graph::from_csr(&small.csr().with_weights(&weights), &options).unwrap();
        let graphs = [&graph, &prepared(&context, &graph, ALL)];
        for check in [compare::<u32>, compare::<i64>, compare::<u64>] {
            check(random, graphs, &options);
        }
    }
}

#[test]
fn float_distances_keep_the_rounding_bound_and_parents_stay_tight() {
    let context = Context::new(2).unwrap();
    let options = Options::new().context(&context);
    for seed in 0..270 {
        let random = &mut Rng::with_seed(seed);
        let graph = random_graph(random, [Type::F32, Type::F64][seed as usize % 2]);
        let (ready, len) = (prepared(&context, &graph, plan(seed)), graph.vertices());
        let source = [random.u64(..len as u64)];
        let (exact, [parents, ..]) =
            answer::<f64>(&graph, &Query::new(&source), len, true, &options).unwrap();
        let hops = (0..len as u64).filter_map(|vertex| graph.path(&parents, vertex).ok());
        let hops = hops.map(|path| path.len()).max().unwrap() as f64;
        let check = |found: Vec<f64>, epsilon: f64| {
            for (&found, &exact) in found.iter().zip(&exact) {
                let near = exact.is_finite() && (found - exact).abs() <= hops * epsilon * exact;
                assert!(found == exact || near, "seed {seed}: {found} for {exact}");
            }
        };
        check(answer(&ready, &Query::new(&source), len, false, &options).unwrap().0, f64::EPSILON);
        if graph.weight_type() == Type::F32 {
            let found = answer::<f32>(&ready, &Query::new(&source), len, false, &options);
            check(found.unwrap().0.into_iter().map(f64::from).collect(), f32::EPSILON.into());
        }
        let (found, [parents, arcs, _]) =
            answer::<f64>(&ready, &Query::new(&source), len, true, &options).unwrap();
        for head in (0..len).filter(|&head| found[head].is_finite() && head as u64 != source[0]) {
            let (tail, arc) = (parents[head] as usize, arcs[head] as usize);
            assert_eq!((graph.csr.tail(arc), graph.csr.target(arc)), (tail, head));
            assert_eq!(found[tail] + graph.csr.weight(arc).to_f64(), found[head]);
        }
        check(found, f64::EPSILON);
    }
}

#[test]
fn renumbering_alone_changes_no_float() {
    let context = Context::new(2).unwrap();
    let options = Options::new().context(&context);
    let plan = Reductions { prune: Some(false), contract: Some(false), ..ALL };
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let graph = random_graph(random, Type::F32);
        let graphs = [&graph, &prepared(&context, &graph, plan)];
        compare::<f32>(random, graphs, &options);
        compare::<f64>(random, graphs, &options);
    }
}

/// What the hierarchy alone answers.
fn swept(context: &Context, graph: &Graph, vertex: u32) -> Option<Vec<u32>> {
    let (arithmetic, sources) = (Arithmetic::new(Type::U32), &[Entry { vertex, key: 0 }]);
    let search = FullSearch::new(arithmetic, sources);
    let (team, mut distances) = (context.team(None).unwrap(), vec![0; graph.vertices()]);
    let outcome = graph.hierarchy().unwrap().phast(&team, &search, Type::U32, 0.0, &mut distances);
    outcome.unwrap().map(|_| distances)
}

#[test]
fn roads_contract_alike_on_any_threads_and_only_large_components_are_swept() {
    for (symmetric, routes) in [(true, false), (false, false), (true, true), (false, true)] {
        let mut arcs = streets(&mut Rng::with_seed(1), 190, symmetric);
        let island = 190 * 190;
        arcs.extend([(island, island + 1, 5), (island + 1, island, 5)]);
        let graph = Graph::new(build(island + 2, &arcs, Type::U32));
        let [one, many] = [1, 16].map(|threads| {
            let context = Context::with_share(threads, 256);
            let ready = prepared(&context, &graph, Reductions { routes, ..Reductions::default() });
            let expected = dijkstra(&graph.csr, Arithmetic::new(Type::U32), 18_000);
            assert!(swept(&context, &ready, 18_000) == Some(expected));
            assert!(swept(&context, &ready, island).is_none());
            ready.preparation().unwrap()
        });
        assert_eq!(one, many);
        assert!(one.core_vertices <= if routes { 0 } else { u64::from(island) / 2 }, "{one}");
    }
}
