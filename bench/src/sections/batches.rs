//! A row of a batch against a query of its own.

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::with_case;
use crate::Bench;
use crate::capi::{Column, Context, Engine};
use crate::case::{Case, compare};
use crate::generate::Family;
use crate::inputs::Input;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const SHARED: Title = Title(
    "Rows that share their work",
    "One query of the borrowed graph, over one row of a batch of 64 random sources into a matrix that \
     is already in memory. Every eighth row is checked.",
);

const ALL_PAIRS: Title = Title(
    "All pairs",
    "The same for all sources of a mesh, with `double` weights, to a callback that sums each row.",
);

const FEW_SOURCES: usize = 64;
const CHECK_EVERY: usize = 8;
/// A graph with fewer arcs for each vertex is prepared for routes too.
const ROAD_ARCS: usize = 4;

pub fn shared(case: &Case, report: &mut Report) -> Result<()> {
    let (settings, graph) = (&case.bench.settings, &case.graph);
    let context = || Context::new(settings.threads);
    let sources = case.giant.sources(graph, FEW_SOURCES, &mut Rng::with_seed(settings.seed))?;
    let weighted = case.engine(settings.threads)?;
    let unweighted = Engine::new(
        graph.csr_with(Column::packed(&graph.targets), Column::ones(graph.arcs())),
        context()?,
    )?;
    let mut row =
        Row::new(&case.name).ratio("Weighted", gain(case, &weighted, &weighted, &sources)?);
    row = row.ratio("No weights", gain(case, &unweighted, &unweighted, &sources)?);
    row = row.ratio("Prepared", gain(case, &weighted, &weighted.prepare(context()?)?, &sources)?);
    if graph.arcs() < ROAD_ARCS * graph.vertices() {
        let for_routes = weighted.prepare_routes(context()?)?;
        row = row.ratio("Prepared for routes", gain(case, &weighted, &for_routes, &sources)?);
    }
    report.add(SHARED, row);
    Ok(())
}

/// A query of the first graph over a row of the second.
fn gain(case: &Case, plain: &Engine, batched: &Engine, sources: &[u32]) -> Result<f64> {
    let (vertices, ids) =
        (case.graph.vertices(), sources.iter().map(|&source| source.into()).collect::<Vec<_>>());
    let (mut matrix, mut single) = (vec![1; sources.len() * vertices], vec![1; vertices]);
    let (mut rows, mut queries) = (Times::default(), Times::default());
    for _ in 0..case.bench.settings.passes {
        matrix.fill(1);
        let (outcome, seconds) = timed(|| batched.batch(&ids, &mut matrix, None));
        rows.push(outcome.map(|()| seconds / sources.len() as f64)?);
        for (row, &source) in matrix.chunks(vertices).zip(sources).step_by(CHECK_EVERY) {
            let (outcome, seconds) = timed(|| plain.search(source, &mut single));
            queries.push(outcome.and_then(|()| compare(source, row, &single)).map(|()| seconds)?);
        }
    }
    Ok(queries.median() / rows.median())
}

pub fn all_pairs(bench: &Bench, report: &mut Report) -> Result<()> {
    let input = Input::family(&bench.settings, Family::Mesh, (bench.settings.scale - 6).max(10))
        .with_scale_in_name();
    with_case(bench, &input, |case| {
        let (graph, mut sums) = (&case.graph, Vec::new());
        let weights: Vec<f64> = graph.weights.iter().map(|&weight| weight.into()).collect();
        let csr = graph.csr_with(Column::packed(&graph.targets), Column::packed(&weights));
        let engine = Engine::new(csr, Context::new(bench.settings.threads)?)?;
        let sum = |row: &[f64]| {
            row.iter().fold(0u64, |sum, distance| sum.wrapping_add(distance.to_bits()))
        };
        let (outcome, seconds) = timed(|| engine.all_rows(&mut |row| sums.push(sum(row))));
        let (row_time, mut queries, mut single) = (
            outcome.map(|()| seconds / sums.len() as f64)?,
            Times::default(),
            vec![0.0; graph.vertices()],
        );
        for source in (0..graph.vertices()).step_by(graph.vertices() / FEW_SOURCES) {
            let (outcome, seconds) = timed(|| engine.search(source as u32, &mut single));
            queries.push(outcome.map(|()| seconds)?);
            ensure!(sum(&single) == sums[source], "WRONG ROW from {source}");
        }
        let row = Row::new(&case.name).with("Vertices", graph.vertices()).with("Query", &queries);
        report.add(
            ALL_PAIRS,
            row.with("Row", Times::from(row_time)).ratio("Ratio", queries.median() / row_time),
        );
        Ok(())
    })
}
