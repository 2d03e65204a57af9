//! What the Rust interface adds to the queries that the C suite checks, and the manual's examples.

use std::cell::RefCell;
use std::ops::ControlFlow;

use sssp::{
    Algorithm, Batch, Claim, Csr, ErrorKind, Graph, NONE, Options, Output, Query, QueueKind, Row,
    RowContents, Step,
};

/// 0>1:4, 0>2:1, 1>3:1, 2>1:2, 3>1:`back`, and a vertex 4 with no arcs.
fn with_graph(back: i32, test: impl FnOnce(&Graph, &Options)) {
    let (weights, options) = ([4, 1, 1, 2, back], Options::new());
    let csr = Csr::new(&[0u32, 2, 3, 4, 5, 5], &[1u32, 2, 3, 1, 1]).with_weights(&weights);
    test(&Graph::from_csr(&csr, &options).unwrap(), &options);
}

#[test]
fn the_statistics_name_the_method() {
    for (back, method) in [(1, "stepping on a list"), (-1, "Goldberg-Radzik")] {
        with_graph(back, |graph, options| {
            assert_eq!(graph.distances(0, &mut [0i32; 5], options).unwrap().method(), method);
        });
    }
}

#[test]
fn a_small_graph_gets_the_same_answers_on_a_list() {
    let mut on_list = 0;
    for seed in 0..600 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (vertices, degree) =
            (1 + (random.usize(..2000) >> random.u32(..8)), random.u32(..80) >> random.u32(..5));
        let offsets: Vec<_> = (0..=vertices as u32).map(|vertex| vertex * degree).collect();
        let arcs = || 0..offsets[vertices];
        let targets: Vec<_> = arcs().map(|_| random.u32(..vertices as u32)).collect();
        // The greatest of these make some distances overflow.
        let heaviest = [1, 100, u32::MAX / 4][random.usize(..3)];
        let weights: Vec<_> = arcs().map(|_| random.u32(..=heaviest)).collect();
        let (csr, options) = (Csr::new(&offsets, &targets).with_weights(&weights), Options::new());
        let graph = Graph::from_csr(&csr, &options).unwrap();
        let count = [1, 3, 2 * vertices][random.usize(..3)];
        let sources: Vec<_> = (0..count).map(|_| random.u64(..vertices as u64)).collect();
        let starts: Vec<_> = (0..count).map(|_| random.u32(..=heaviest)).collect();
        let query = Query::new(&sources).source_distances(&starts);
        let query = if random.bool() { query.cutoff(random.u32(..=2 * heaviest)) } else { query };
        let [found, expected] = [Algorithm::Auto, Algorithm::Rho(4)].map(|algorithm| {
            let (mut distances, mut parents) = (vec![0; vertices], vec![0; vertices]);
            let output = Output::new().distances(&mut distances).parents(&mut parents);
            let work = graph.solve(&query.algorithm(algorithm), output, &options);
            on_list += u32::from(work.as_ref().is_ok_and(|work| {
                ["stepping on a list", "Dijkstra on a heap"].contains(&work.method())
            }));
            work.map(|_| (distances, parents)).map_err(|error| error.to_string())
        });
        assert_eq!(found, expected, "seed {seed}");
    }
    assert!(on_list > 400, "{on_list}");
}

#[test]
fn the_leaves_of_one_hub_are_taken_from_a_list_in_few_steps() {
    const LEAVES: u32 = 20_000;
    let offsets = Vec::from_iter([0].into_iter().chain((0..=LEAVES).map(|_| LEAVES)));
    let targets = Vec::from_iter(1..=LEAVES);
    let weights = Vec::from_iter(targets.iter().map(|leaf| leaf.wrapping_mul(2_654_435_761) >> 8));
    let (csr, options) = (Csr::new(&offsets, &targets).with_weights(&weights), Options::new());
    let graph = Graph::from_csr(&csr, &options).unwrap();
    let work = graph.distances(0, &mut vec![0u32; graph.vertices()], &options).unwrap();
    assert!(work.method() == "stepping on a list" && work.steps < 100, "{work:?}");
}

#[test]
fn a_list_that_relaxes_its_hubs_again_and_again_leaves_the_search_to_the_queue() {
    const CHAIN: u32 = 200;
    const HUBS: u32 = 100;
    // Each vertex of the chain brings all hubs a little nearer, and each hub has an arc to all of the chain.
    let (mut offsets, mut arcs) = (vec![0u32], Vec::new());
    for tail in 0..CHAIN + HUBS {
        if tail < CHAIN {
            arcs.push(((tail + 1) % CHAIN, 1));
            arcs.extend((CHAIN..CHAIN + HUBS).map(|hub| (hub, 2 * (CHAIN - tail))));
        } else {
            arcs.extend((0..CHAIN).map(|head| (head, 1 << 20)));
        }
        offsets.push(arcs.len() as u32);
    }
    let (targets, weights): (Vec<u32>, Vec<u32>) = arcs.into_iter().unzip();
    let (csr, options) = (Csr::new(&offsets, &targets).with_weights(&weights), Options::new());
    let graph = Graph::from_csr(&csr, &options).unwrap();
    let [found, expected] = [Algorithm::Auto, Algorithm::Dijkstra].map(|algorithm| {
        let (mut distances, mut arcs) = (vec![0u32; graph.vertices()], vec![0; graph.vertices()]);
        let output = Output::new().distances(&mut distances).parent_arcs(&mut arcs);
        let work = graph.solve(&Query::new(&[0]).algorithm(algorithm), output, &options).unwrap();
        (distances, arcs, work.method())
    });
    assert_eq!(found, expected);
    assert_eq!(found.2, "stepping");
}

#[test]
fn a_search_with_negative_numbers_honours_each_option_or_refuses_it() {
    let offsets: Vec<u32> = (0..100).chain([99]).collect();
    let (targets, options) = ((1..100).collect::<Vec<u32>>(), Options::new());
    let path =
        Graph::from_csr(&Csr::new(&offsets, &targets).with_weights(&[2; 99]), &options).unwrap();
    let thresholds = |options: Options| {
        let (steps, mut distances) = (RefCell::new(Vec::new()), [0i32; 100]);
        let trace = |step: &Step| steps.borrow_mut().push(step.threshold);
        let (query, output) =
            (Query::new(&[0]).source_distances(&[-500]), Output::new().distances(&mut distances));
        let statistics = path.solve(&query, output, &options.trace(&trace)).unwrap();
        assert_eq!((distances[99], statistics.steps as usize), (-302, steps.borrow().len()));
        steps.take()
    };
    let alone = options.local_search(false);
    assert!(thresholds(options).len() < 10 && thresholds(alone).len() == 100);
    // Only an exact queue gives each step the very key of its one vertex.
    let keys: Vec<_> = (0..100).map(|vertex| f64::from(2 * vertex - 500)).collect();
    assert_ne!(thresholds(alone), keys);
    assert_eq!(thresholds(alone.queue(QueueKind::Tree)), keys);
    assert_eq!(thresholds(alone.queue(QueueKind::Array)), keys);

    with_graph(-1, |graph, options| {
        let steps = RefCell::new(0);
        let trace = |_: &Step| *steps.borrow_mut() += 1;
        let statistics = graph.distances(0, &mut [0i32; 5], &options.trace(&trace)).unwrap();
        assert!(statistics.steps > 1 && statistics.steps == steps.take());
    });

    let edge = Graph::from_csr(&Csr::new(&[0u32, 1, 2], &[1u32, 0]), &options).unwrap();
    let (query, mut distances) = (Query::new(&[0]).source_distances(&[-1i32]), [0; 2]);
    let refused =
        edge.solve(&query, Output::new().distances(&mut distances), &options.bidirectional(true));
    assert!(refused.unwrap_err().to_string().contains("bidirectional"));
}

#[test]
fn parents_give_paths_and_pass_the_checker() {
    with_graph(-1, |graph, options| {
        let (query, mut distances, mut parents) = (Query::new(&[0]), [0i64; 5], [0; 5]);
        let output = Output::new().distances(&mut distances).parents(&mut parents);
        graph.solve(&query, output, options).unwrap();
        assert_eq!(parents, [0, 2, 0, 1, NONE]);
        assert_eq!(graph.path(&parents, 3).unwrap(), [0, 2, 1, 3]);
        assert_eq!(graph.path(&parents, 4).unwrap(), [0; 0]);
        let flaw =
            |parents| graph.verify(&query, &Claim::new(&distances).parents(parents), options);
        assert_eq!(flaw(&parents).unwrap(), None);
        assert_eq!(flaw(&[0, 3, 0, 1, NONE]).unwrap().unwrap().vertex(), 1);
    });
}

#[test]
fn sparse_rows_arrive_in_order() {
    with_graph(7, |graph, options| {
        let mut paths = Vec::new();
        let mut keep = |row: &Row<f64>| {
            paths.push((row.index, graph.sparse_path(row.vertices, row.parents, 1).unwrap()));
            ControlFlow::Continue(())
        };
        let output = Output::new().rows(RowContents::new().sparse().parents(), &mut keep);
        graph
            .solve(&Query::new(&[0, 3, 2]).cutoff(3.0).batch(Batch::Across), output, options)
            .unwrap();
        assert_eq!(paths, [(0, vec![0, 2, 1]), (1, vec![]), (2, vec![2, 1])]);
    });
}

#[test]
fn a_negative_cycle_is_handed_over() {
    with_graph(-2, |graph, options| {
        let mut cycle = Vec::new();
        let result = graph.solve(
            &Query::<i32>::new(&[0]),
            Output::new().negative_cycle(&mut cycle),
            options,
        );
        assert_eq!(
            (result.unwrap_err().kind(), &cycle[..]),
            (ErrorKind::NegativeCycle, &[1, 3][..])
        );
        graph
            .solve(&Query::<i32>::new(&[4]), Output::new().negative_cycle(&mut cycle), options)
            .unwrap();
        assert!(cycle.is_empty());
    });
}

#[test]
fn slices_of_the_wrong_length_are_refused() {
    with_graph(1, |graph, options| {
        let (query, mut five, mut count) = (Query::<u32>::new(&[0, 1]), [0; 5], 0);
        let refusals = [
            graph.solve(&query, Output::new().parents(&mut five[..4]), options).map(drop),
            graph
                .solve(&query.batch(Batch::Auto), Output::new().parents(&mut five), options)
                .map(drop),
            graph
                .solve(&query.source_distances(&[1]), Output::new().parents(&mut five), options)
                .map(drop),
            graph
                .solve(
                    &query,
                    Output::new().parents(&mut five).sparse(&mut [0; 4], &mut count),
                    options,
                )
                .map(drop),
            graph.verify(&query, &Claim::new(&[0; 4]), options).map(drop),
            graph.verify(&query, &Claim::new(&[0; 2]).sparse(&[1, 0]), options).map(drop),
            graph.path(&five[..4], 0).map(drop),
        ];
        assert_eq!(refusals.map(|result| result.unwrap_err().kind()), [ErrorKind::Argument; 7]);
    });
}

#[test]
fn the_manual_quotes_the_program_that_the_c_suite_runs() {
    for (manual, program) in [
        (include_str!("../docs/queries.md"), include_str!("../examples_c/queries.c")),
        (include_str!("../docs/flows.md"), include_str!("../examples_c/assignment.c")),
        (
            include_str!("../docs/weights.md"),
            concat!(
                include_str!("../examples_c/min_cost_flow.c"),
                include_str!("../examples_c/live_traffic.c")
            ),
        ),
    ] {
        let examples: Vec<_> =
            manual.split("```c\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
        assert!(!examples.is_empty());
        for example in examples {
            assert!(program.contains(example), "the program in examples_c lacks:\n{example}");
        }
    }
}

#[test]
fn a_batch_may_have_no_source() {
    let context = sssp::Context::new(2).unwrap();
    let options = Options::new().context(&context);
    let graph = Graph::from_csr(&Csr::new(&[0u32, 1, 1], &[1u32]), &options).unwrap();
    let query = Query::<u32>::new(&[]).batch(sssp::Batch::Auto);
    assert_eq!(graph.solve(&query, Output::new().distances(&mut []), &options).unwrap().steps, 0);
}

#[test]
fn usize_serves_for_every_array() {
    let (offsets, pairs) = (vec![0usize, 2, 3, 3], [1usize, 4, 2, 9, 2, 3]);
    let [targets, weights] = [0, 1].map(|first| sssp::Array::strided(&pairs[first..], 2));
    let options = &Options::new();
    let graph =
        Graph::from_csr(&Csr::new(&offsets, targets).with_weights(weights), options).unwrap();
    let (query, mut distances) = (Query::new(&[1]), [0usize; 3]);
    graph.solve(&query, Output::new().distances(&mut distances), options).unwrap();
    assert_eq!(distances, [usize::MAX, 0, 3]);
    assert!(graph.verify(&query, &Claim::new(&distances), options).unwrap().is_none());
    assert!(graph.verify(&query, &Claim::new(&[usize::MAX, 0, 4]), options).unwrap().is_some());
}

#[test]
fn a_graph_that_borrows_copies_its_weights_at_an_update() {
    let (options, first) = (Options::new(), [4i64, 9, 3]);
    let csr = Csr::new(&[0u32, 2, 3, 3], &[1u32, 2, 2]).with_weights(&first);
    let mut graph = Graph::from_csr(&csr, &options).unwrap();
    let second = graph.with_weights(&[1i64, 1, 1], &options).unwrap();
    let mut weights = first.to_vec();
    for (arc, weight) in [(1, 5), (2, -3)] {
        weights[arc] = weight;
        graph.update_weights(&weights, Some(&[arc as u64]), &options).unwrap();
    }
    assert!(graph.update_weights(&weights[..2], None, &options).is_err());
    weights.fill(0);
    let (mut distances, mut order) = ([0; 3], [0; 3]);
    let query = Query::new(&[0]).targets(&[2]).nearest_targets(1).potentials(&[0i64, -3, 0]);
    graph
        .solve(&query, Output::new().distances(&mut distances).order(&mut order), &options)
        .unwrap();
    assert_eq!((distances, order), ([0, 4, 1], [0, 1, 2]));
    assert_eq!(second.route::<i64>(0, 2, &options).unwrap().distance, 1);
}
