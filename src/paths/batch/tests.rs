//! Every many-source method, on graphs just large enough for it, against a search from each source.

use std::collections::HashMap;
use std::ops::ControlFlow;

use fastrand::Rng;

use crate::testing::{build_with_entering, random_arcs};
use crate::{Batch, Context, Graph, Number, Options, Output, Query, Row, RowContents, Type};

/// Returns the method of the last row and whether it has a tree, if the batch succeeds.
fn compare<D: Number>(
    random: &mut Rng,
    graph: &Graph,
    options: Options,
) -> Option<(&'static str, bool)> {
    let vertices = graph.vertices();
    let sources: Vec<_> = (0..2 + (random.usize(..200) >> random.u32(..2)))
        .map(|_| random.u64(..vertices as u64))
        .collect();
    let (parents, arcs) = (random.u8(..3) == 0, random.u8(..3) == 0);
    let contents = RowContents::new();
    let contents = if parents { contents.parents() } else { contents };
    let contents = if arcs { contents.parent_arcs() } else { contents };
    let stream = |batch, options: Options| {
        let mut rows = (Vec::<D>::new(), Vec::<u64>::new(), Vec::<u64>::new());
        let mut take = |row: &Row<D>| {
            assert_eq!(row.index * vertices, rows.0.len());
            rows.0.extend(row.distances);
            rows.1.extend(row.parents);
            rows.2.extend(row.parent_arcs);
            ControlFlow::Continue(())
        };
        let result = graph.solve(
            &Query::new(&sources).batch(batch),
            Output::new().rows(contents, &mut take),
            &options,
        );
        (rows, result.map(drop).map_err(|error| error.to_string()))
    };
    let expected = stream(Batch::Within, options);
    // A low limit makes the windows short, or leaves no room to share at all.
    assert_eq!(
        stream(Batch::Auto, options.memory_limit(random.u64(1..700) * vertices as u64)),
        expected
    );
    let entries = |is_wanted: bool| usize::from(is_wanted) * sources.len() * vertices;
    let distances = !(parents || arcs) || random.bool();
    let mut matrix =
        (vec![D::default(); entries(distances)], vec![0; entries(parents)], vec![0; entries(arcs)]);
    let output = if distances { Output::new().distances(&mut matrix.0) } else { Output::new() };
    let output = if parents { output.parents(&mut matrix.1) } else { output };
    let output = if arcs { output.parent_arcs(&mut matrix.2) } else { output };
    let result = graph.solve(&Query::new(&sources).batch(Batch::Auto), output, &options);
    assert_eq!(result.clone().map(drop).map_err(|error| error.to_string()), expected.1);
    let method = result.ok()?.method();
    let (mut rows, _) = expected;
    rows.0.truncate(entries(distances));
    assert!(matrix == rows);
    Some((method, parents || arcs))
}

#[test]
fn rows_that_share_their_work_have_the_bits_and_the_failure_of_single_searches() {
    let (contexts, mut methods) =
        ([1, 2, 3].map(|threads| Context::with_share(threads, 64)), HashMap::new());
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let (vertices, symmetric) = (random.u32(240..320), random.bool());
        let mut arcs = random_arcs(random, vertices, symmetric);
        if let Some(&weight) = [0, 3, 1 << 30].get(random.usize(..9)) {
            arcs.iter_mut().for_each(|arc| arc.2 = weight);
        }
        let (weights, compare): (_, fn(&mut Rng, &Graph, Options) -> _) = match random.u8(..7) {
            0 => (Type::U32, compare::<u32>),
            1 => (Type::I64, compare::<i32>),
            2 => (Type::U32, compare::<i64>),
            3 => (Type::U32, compare::<f64>),
            4 => (Type::F32, compare::<f32>),
            5 => (Type::F32, compare::<f64>),
            _ => (Type::F64, compare::<f64>),
        };
        let options = Options::new().context(&contexts[seed as usize % 3]);
        let graph = Graph::new(build_with_entering(random, vertices, &arcs, weights));
        // The ids of a reversed graph's arcs do not rise along its rows.
        let graph = if random.u8(..3) == 0 { graph.reverse(&options).unwrap() } else { graph };
        let graph = match random.u8(..4) {
            0 => graph.prepare(&options).unwrap(),
            1 => graph.prepare_routes(&options).unwrap(),
            _ => graph,
        };
        *methods.entry(compare(random, &graph, options)).or_insert(0) += 1;
    }
    let sweep = "many-source sweep";
    for method in [(sweep, false), (sweep, true), ("many-source breadth-first search", false)] {
        assert!(methods.get(&Some(method)) > Some(&10), "{methods:?}");
    }
    assert!(methods.contains_key(&None), "no batch overflowed");
}

#[test]
fn a_long_batch_prunes_a_small_world_for_itself_within_the_memory_limit() {
    const VERTICES: u32 = 2000;
    let random = &mut Rng::with_seed(1);
    // Low ids are hubs.
    let mut end = || random.u32(..VERTICES) >> random.u32(..8);
    let edges = Vec::from_iter((0..30 * VERTICES).map(|_| (end(), end())));
    let arcs = Vec::from_iter(edges.into_iter().flat_map(|(tail, head)| {
        let weight = random.u32(1..1 << 18);
        [(tail, head, weight), (head, tail, weight)]
    }));
    let graph = Graph::new(build_with_entering(random, VERTICES, &arcs, Type::U32));
    let (context, sources) = (Context::new(2).unwrap(), Vec::from_iter(0..256));
    let batch = |options: Options| {
        let mut matrix = vec![0u32; sources.len() * VERTICES as usize];
        let (query, output) =
            (Query::new(&sources).batch(Batch::Auto), Output::new().distances(&mut matrix));
        (graph.solve(&query, output, &options.context(&context)).unwrap().arcs_relaxed, matrix)
    };
    let (pruned, plain) = (batch(Options::new()), batch(Options::new().memory_limit(1 << 16)));
    assert!(pruned.1 == plain.1);
    assert!(4 * pruned.0 < plain.0, "{} arcs against {}", pruned.0, plain.0);
}
