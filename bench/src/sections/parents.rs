//! What a tree with parent arcs adds to a query, alone and in a batch.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::arrays::Arrays;
use crate::capi::{Column, Context, Engine, Number};
use crate::case::{Case, Trial, compare};
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const TREE: Title = Title("A tree", "`sssp_solve` with parent arcs, against `sssp_distances`.");

const BATCH: Title = Title(
    "A batch of trees",
    "Trees with parent arcs from 64 random sources, into matrices that are already in memory. Their time \
     is set against that of distances alone, of trees on the prepared graph, and of a plain heap Dijkstra.",
);

/// Checking every parent arc would take longer than the queries.
const CHECK_EVERY: usize = 16;
const SOURCES: usize = 64;
/// A larger graph gets no batch, whose matrices would take gigabytes.
const MOST_VERTICES: usize = 1 << 20;
/// The Dijkstra runs from one source in this many.
const DIJKSTRA_EVERY: usize = 4;

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (threads, vertices) = (case.bench.settings.threads, case.graph.vertices());
    let (engine, mut distances, mut arcs) =
        (case.engine(threads)?, vec![0; vertices], vec![0; vertices]);
    let tree: Trial = Box::new(|answer| {
        arcs.fill(u64::MAX);
        let query = |out: &mut _| engine.tree(answer.source, out, &mut arcs);
        let seconds = case.checked(answer, &mut distances, query)?;
        check(&case.graph, answer.source, &distances, &arcs).map(|()| seconds)
    });
    let plain = case.trial::<u32>(case.engine(threads)?);
    let times = case.interleave(&mut [plain, tree])?;
    let row = Row::new(&case.name).with("Distances", &times[0]).with("Tree", &times[1]);
    report.add(TREE, row.ratio("Ratio", times[1].median() / times[0].median()));
    if vertices <= MOST_VERTICES {
        report.add(BATCH, batches(case)?);
    }
    Ok(())
}

fn batches(case: &Case) -> Result<Row> {
    let (settings, graph) = (&case.bench.settings, &case.graph);
    let sources = case.giant.sources(graph, SOURCES, &mut Rng::with_seed(settings.seed))?;
    let ids: Vec<u64> = sources.iter().map(|&source| source.into()).collect();
    let weights: Vec<f64> = graph.weights.iter().map(|&weight| weight.into()).collect();
    let csr = graph.csr_with(Column::packed(&graph.targets), Column::packed(&weights));
    let (integers, doubles) =
        (case.engine(settings.threads)?, Engine::new(csr, Context::new(settings.threads)?)?);
    let prepared = integers.prepare(Context::new(settings.threads)?)?;
    let (vertices, entries) = (graph.vertices(), sources.len() * graph.vertices());
    let (mut narrow, mut wide, mut arcs) =
        (vec![1u32; entries], vec![1.0; entries], vec![1; entries]);
    let (mut expected, mut expected_arcs) = (vec![1.0; vertices], vec![1; vertices]);
    let mut times: [Times; 6] = Default::default();
    for _ in 0..settings.passes * case.repeats.isqrt() as u32 {
        times[0].push(time_of_row(&integers, &ids, &mut narrow, None)?);
        times[1].push(time_of_row(&doubles, &ids, &mut wide, None)?);
        times[2].push(time_of_row(&doubles, &ids, &mut wide, Some(&mut arcs))?);
        for (engine, times) in [&integers, &prepared].into_iter().zip(&mut times[3..]) {
            times.push(time_of_row(engine, &ids, &mut narrow, Some(&mut arcs))?);
            check(graph, sources[0], &narrow[..vertices], &arcs[..vertices])?;
        }
        for (row, &source) in wide.chunks(vertices).zip(&sources).step_by(DIJKSTRA_EVERY) {
            times[5].push(
                timed(|| dijkstra(graph, &weights, source, &mut expected, &mut expected_arcs)).1,
            );
            compare(source, row, &expected)?;
        }
    }
    let [distances, double_distances, double_trees, trees, prepared, dijkstra] =
        times.map(|it| it.median());
    Ok(Row::new(&case.name)
        .with("Vertices", vertices)
        .ratio("Over distances", trees / distances)
        .ratio("The same in `double`", double_trees / double_distances)
        .ratio("Speed-up by preparing", trees / prepared)
        .ratio("Speed-up over Dijkstra, in `double`", dijkstra / double_trees))
}

fn time_of_row<D: Number>(
    engine: &Engine,
    sources: &[u64],
    matrix: &mut [D],
    arcs: Option<&mut [u64]>,
) -> Result<f64> {
    let (outcome, seconds) = timed(|| engine.batch(sources, matrix, arcs));
    outcome.map(|()| seconds / sources.len() as f64)
}

fn dijkstra(graph: &Arrays, weights: &[f64], source: u32, distances: &mut [f64], arcs: &mut [u64]) {
    distances.fill(f64::INFINITY);
    arcs.fill(u64::MAX);
    distances[source as usize] = 0.0;
    // A distance that is not negative orders as its bits do.
    let mut heap = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((bits, tail))) = heap.pop() {
        if f64::from_bits(bits) > distances[tail as usize] {
            continue;
        }
        for arc in graph.row(tail) {
            let (head, sum) = (graph.targets[arc], f64::from_bits(bits) + weights[arc]);
            if sum < distances[head as usize] {
                (distances[head as usize], arcs[head as usize]) = (sum, arc as u64);
                heap.push(Reverse((sum.to_bits(), head)));
            }
        }
    }
}

fn check(graph: &Arrays, source: u32, distances: &[u32], arcs: &[u64]) -> Result<()> {
    for (vertex, (&distance, &arc)) in (0..).zip(distances.iter().zip(arcs)).step_by(CHECK_EVERY) {
        if vertex == source || distance == u32::MAX {
            continue;
        }
        let is_tight = graph.targets.get(arc as usize) == Some(&vertex) && {
            let tail = graph.offsets.partition_point(|&first| first as u64 <= arc) - 1;
            distances[tail].saturating_add(graph.weights[arc as usize]) == distance
        };
        ensure!(is_tight, "WRONG PARENT ARC of {vertex} from {source}: {arc}");
    }
    Ok(())
}
