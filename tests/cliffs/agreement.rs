//! Whatever approach a question gets, it has the answer of plain steps from each source.

use std::collections::BTreeMap;

use fastrand::Rng;
use sssp::{Batch, Context, ErrorKind, Graph, Number, Options, Output, Query};

use crate::allocator::alone;
use crate::graphs::*;

type Methods = BTreeMap<&'static str, u32>;
type Answer<D> = Result<(Vec<D>, Vec<u64>, Vec<u64>), ErrorKind>;

/// Thin, dense or with hubs; with ties, zeros, or sums that overflow; tilted, acyclic, or with negative cycles.
fn draw(random: &mut Rng) -> (u32, Vec<(u32, u32, i32)>) {
    let vertices = random.u32(2..400);
    let mut arcs = match random.u8(..5) {
        0 => lattice(vertices, &[1, random.u32(1..20)], 1),
        1 => matrix(vertices.min(60), true),
        2 => hubs(vertices),
        _ => Vec::from_iter(
            (0..vertices * random.u32(1..5))
                .map(|_| (random.u32(..vertices), random.u32(..vertices), 1)),
        ),
    };
    let (weights, is_directed) =
        ([0..3, 1..2, 1..1000, 1..1 << 30][random.usize(..4)].clone(), random.bool());
    let salt = random.u64(..);
    arcs.retain(|_| !is_directed || random.u8(..8) > 0);
    for (tail, head, weight) in &mut arcs {
        *weight =
            Rng::with_seed(salt ^ u64::from(*tail * *head + *tail + *head)).i32(weights.clone());
    }
    let potentials = Vec::from_iter((0..vertices).map(|_| random.i32(0..500)));
    match random.u8(..8) {
        0 => arcs
            .iter_mut()
            .for_each(|arc| arc.2 += potentials[arc.0 as usize] - potentials[arc.1 as usize]),
        1 => {
            arcs.retain(|arc| potentials[arc.0 as usize] < potentials[arc.1 as usize]);
            arcs.iter_mut().for_each(|arc| arc.2 -= weights.end / 2 + 1);
        }
        2 => arcs.iter_mut().take(2).for_each(|arc| arc.2 -= 3),
        _ => {}
    }
    (arcs.iter().map(|arc| arc.0.max(arc.1) + 1).max().unwrap_or(1), arcs)
}

fn solve<D: Number>(
    graph: &Graph,
    query: &Query<D>,
    len: usize,
    tree: bool,
    options: &Options,
    seen: &mut Methods,
) -> Answer<D> {
    let (mut distances, mut parents, mut arcs) =
        (vec![D::default(); len], vec![0; len], vec![0; len]);
    let output = Output::new().distances(&mut distances);
    let output = if tree { output.parents(&mut parents).parent_arcs(&mut arcs) } else { output };
    *seen
        .entry(graph.solve(query, output, options).map_err(|it| it.kind())?.method())
        .or_default() += 1;
    Ok((distances, parents, arcs))
}

fn compare<W: Number, D: Number>(
    random: &mut Rng,
    arrays: &Arrays<W>,
    options: &Options,
    seen: &mut Methods,
) {
    let (graph, plain, unseen) = (&arrays.handle(), &arrays.handle(), &mut Methods::new());
    // A choice of local search leaves every search to the stepping engine.
    let steps = &options.local_search(true).memory_limit(1);
    let vertices = graph.vertices();
    for _ in 0..3 {
        let [sources, targets] =
            [0; 2].map(|_| any(graph, [1, 2, 5, 30, 150][random.usize(..5)], random.u64(..)));
        let (targets, tree) =
            (if random.u8(..4) == 0 { &[][..] } else { &targets }, random.u8(..4) == 0);
        let query = Query::<D>::new(&sources).targets(targets);
        let len = sources.len() * if targets.is_empty() { vertices } else { targets.len() };
        let expected = solve(
            plain,
            &query.batch(Batch::Within),
            len,
            tree,
            &steps.bidirectional(false).queue(sssp::QueueKind::Array),
            unseen,
        );
        assert!(solve(graph, &query.batch(Batch::Auto), len, tree, options, seen) == expected);

        let few = Query::<D>::new(&sources[..sources.len().min(2)])
            .targets(targets)
            .nearest_targets(targets.len().min(random.usize(..3)) as u64);
        let ball = solve(plain, &few, vertices, tree, steps, unseen);
        assert!(solve(graph, &few, vertices, tree, options, seen) == ball);
        if let Some(&cutoff) = ball.as_ref().ok().and_then(|it| it.0.get(random.usize(..vertices)))
        {
            let [expected, found] = [(plain, steps), (graph, options)]
                .map(|it| solve(it.0, &few.cutoff(cutoff), vertices, tree, it.1, unseen));
            assert!(found == expected);
        }

        let (Ok((table, ..)), false) = (expected, targets.is_empty()) else { continue };
        let places = Vec::from_iter((0..random.usize(1..300)).map(|_| random.usize(..len)));
        let (from, to): (Vec<_>, Vec<_>) = places
            .iter()
            .map(|at| (sources[at / targets.len()], targets[at % targets.len()]))
            .unzip();
        let mut found = vec![D::default(); places.len()];
        *seen.entry(graph.pairs(&from, &to, &mut found, options).unwrap().method()).or_default() +=
            1;
        assert!(found == Vec::from_iter(places.iter().map(|&at| table[at])));
        let [expected, found] = [(plain, steps), (graph, options)]
            .map(|it| it.0.route::<D>(from[0], to[0], it.1).unwrap());
        assert!(
            (found.distance, found.vertices, found.arcs)
                == (expected.distance, expected.vertices, expected.arcs)
        );
    }
}

#[test]
fn every_approach_has_the_bits_the_trees_and_the_failures_of_plain_steps() {
    let _alone = alone();
    let (contexts, seen) =
        ([1, 2].map(|threads| Context::new(threads).unwrap()), &mut Methods::new());
    for seed in 0..400 {
        let (random, options) =
            (&mut Rng::with_seed(seed), &Options::new().context(&contexts[seed as usize % 2]));
        let (vertices, arcs) = draw(random);
        println!("seed {seed}");
        // Rounding can make a cycle of floats negative, which methods may see or not.
        let is_signed = arcs.iter().any(|arc| arc.2 < 0);
        let float = |weight| if is_signed { f64::from(weight) } else { sevenths(weight) };
        match random.u8(..if is_signed { 4 } else { 5 }) {
            0 => compare::<_, i32>(random, &Arrays::new(vertices, arcs, |it| it), options, seen),
            1 => compare::<_, i64>(random, &Arrays::new(vertices, arcs, |it| it), options, seen),
            2 => compare::<_, f64>(random, &Arrays::new(vertices, arcs, i64::from), options, seen),
            3 => compare::<_, f64>(random, &Arrays::new(vertices, arcs, float), options, seen),
            _ => compare::<_, f32>(
                random,
                &Arrays::new(vertices, arcs, |it| float(it) as f32),
                options,
                seen,
            ),
        }
    }
    let methods = [
        "Dijkstra on a heap",
        "backward search",
        "topological order",
        "Johnson",
        "many-source Bellman-Ford",
        "many-source sweep",
    ];
    assert!(methods.iter().all(|method| seen.get(method) > Some(&5)), "{seen:?}");
}

#[test]
fn tall_tables_of_floats_of_either_sign_have_the_bits_of_their_rows() {
    let _alone = alone();
    fn compare<W: Number>(seed: u64, arrays: &Arrays<W>, options: &Options, seen: &mut Methods) {
        let graph = &arrays.handle();
        let (sources, targets) = (any(graph, 300, seed), any(graph, 1 + seed as usize % 3, !seed));
        let (query, len) = (Query::<W>::new(&sources).targets(&targets), 300 * targets.len());
        let (steps, unseen) = (&options.local_search(true), &mut Methods::new());
        let expected = solve(graph, &query.batch(Batch::Within), len, false, steps, unseen);
        let found = solve(graph, &query.batch(Batch::Auto), len, false, options, seen);
        assert!(found == expected, "seed {seed}");
    }
    let (contexts, mut seen) = (
        [1, 2, 5, 2].map(|threads| Context::new(threads).unwrap()),
        [0; 2].map(|_| Methods::new()),
    );
    for seed in 0..500 {
        let (vertices, arcs) = draw(&mut Rng::with_seed(seed));
        let options = &Options::new().context(&contexts[seed as usize % 4]);
        let is_signed = arcs.iter().any(|arc| arc.2 < 0);
        let seen = &mut seen[usize::from(is_signed)];
        // No cycle with a negative weight is so near to 0 that rounding matters.
        let float = |weight| sevenths(weight) + if is_signed { 1e-4 } else { 0.0 };
        if seed % 5 == 0 && !is_signed {
            compare(seed, &Arrays::new(vertices, arcs, |it| float(it) as f32), options, seen);
        } else {
            compare(seed, &Arrays::new(vertices, arcs, float), options, seen);
        }
    }
    assert!(seen.iter().all(|seen| seen.get("backward search") > Some(&50)), "{seen:?}");
}

#[test]
fn floats_prepared_for_routes_round_the_same_after_any_calls_and_on_any_threads() {
    let _alone = alone();
    const VERTICES: u32 = 100_000;
    let mut random = Rng::with_seed(1);
    let mut edge = |_| (random.u32(..VERTICES), random.u32(..VERTICES), random.i32(900..1100));
    let arcs = both_ways((0..5 * VERTICES).map(&mut edge));
    // Three arcs lead from each source to its target.
    let heads = BTreeMap::from_iter(arcs.iter().map(|arc| (u64::from(arc.0), u64::from(arc.1))));
    let arrays = Arrays::new(VERTICES, arcs, |it| sevenths(it) as f32);
    let [one, two] = [1, 2].map(|threads| Context::new(threads).unwrap());
    let options = [&one, &two].map(|context| Options::new().context(context));
    let graph = arrays.handle().prepare_routes(&options[1]).unwrap();
    assert_eq!(graph.preparation().unwrap().vertices_contracted, 0);
    let sources = Vec::from_iter(heads.keys().copied().take(2000));
    let targets = Vec::from_iter(sources.iter().map(|it| heads[&heads[&heads[it]]]));
    let route = |at: usize| {
        let route = graph.route::<f32>(sources[at], targets[at], &options[0]).unwrap();
        (route.distance, route.statistics.method())
    };
    let [first, second] = [0; 2].map(|_| Vec::from_iter((0..50).map(route)));
    assert_eq!(first, second);
    let [alone, together] = options.map(|options| {
        let mut distances = vec![0f32; sources.len()];
        graph.pairs(&sources, &targets, &mut distances, &options).unwrap();
        distances
    });
    assert!(alone == together);
}
