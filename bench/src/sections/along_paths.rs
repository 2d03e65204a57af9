//! What hosts do along the paths: traffic assignment, betweenness and the k shortest routes.

use std::cell::Cell;
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::along_paths::{self, yen};
use crate::capi::{Column, Context, Engine};
use crate::case::Case;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const ASSIGNMENT: Title = Title(
    "Assignment",
    "An iteration in `double`: all new weights, and then a full matrix between random zones is loaded. The rival \
     loads each source around a plain Dijkstra.",
);
const BETWEENNESS: Title = Title(
    "Betweenness",
    "Of the vertices, against Brandes's method around a plain Dijkstra. Ours includes making the graph.",
);
const K_ROUTES: Title = Title(
    "The k shortest routes",
    "The mean of some random pairs, against Yen's method with A* on the exact distances to the target. The rival is \
     given the transpose, and ours includes making the graph and its own. Then our time for more routes.",
);

/// A network has a zone for so many vertices, and at most so many.
const VERTICES_PER_ZONE: usize = 7;
const MOST_ZONES: usize = 1800;
/// The sources are as many as make about so many arcs in all, and no fewer than so many.
const ARCS: usize = 1 << 27;
const LEAST_SOURCES: usize = 256;
/// On a small graph, a round has one iteration for so many queries that it would repeat.
const QUERIES_PER_ITERATION: usize = 20;
/// The cost of Yen's method varies a hundredfold from pair to pair, so a smaller graph has more of those.
const PAIRS: RangeInclusive<usize> = 10..=100;
const PAIRS_ARCS: usize = 1 << 23;
const ROUTES: usize = 100;

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let rng = &mut Rng::with_seed(case.bench.settings.seed);
    report.add(ASSIGNMENT, assignment(case, rng)?);
    // Paths over arcs of no length may have no number.
    if !case.graph.weights.contains(&0) {
        report.add(BETWEENNESS, betweenness(case, rng)?);
    }
    k_routes(case, rng).map(|row| report.add(K_ROUTES, row))
}

fn assignment(case: &Case, rng: &mut Rng) -> Result<Row> {
    let (graph, settings) = (&case.graph, &case.bench.settings);
    let zones = ids(case.giant.members(MOST_ZONES.min(graph.vertices() / VERTICES_PER_ZONE), rng));
    let sources = &zones[..zones.len().min(most_sources(case))];
    let amounts = Vec::from_iter((0..sources.len() * zones.len()).map(|_| rng.f64()));
    let times = Vec::from_iter(graph.weights.iter().map(|&it| Cell::new(f64::from(it))));
    let csr = graph.csr_with(Column::packed(&graph.targets), Column::changing(&times));
    let mut plain = Engine::fresh(csr, Context::new(settings.threads)?)?;
    let mut prepared: Engine = plain.prepare_topology(Context::new(settings.threads)?)?;
    let [mut theirs, mut ours @ ..] = [(); 3].map(|()| Times::default());
    for _ in 0..settings.rounds as usize * case.repeats.div_ceil(QUERIES_PER_ITERATION) {
        let congested =
            |&weight: &u32| f64::from(weight) * (1.0 + 0.15 * (1.5 * rng.f64()).powi(4));
        let (weights, mut flows) =
            (Vec::from_iter(graph.weights.iter().map(congested)), vec![0.0; graph.arcs()]);
        let cost = |flows: &[f64]| flows.iter().zip(&weights).map(|it| it.0 * it.1).sum();
        times.iter().zip(&weights).for_each(|(time, &weight)| time.set(weight));
        theirs.push(timed(|| along_paths::load(graph, &weights, &zones, &amounts, &mut flows)).1);
        let expected = cost(&flows);
        for (engine, seconds) in [&mut plain, &mut prepared].into_iter().zip(&mut ours) {
            let (done, time) = timed(|| {
                engine.replace_weights(Column::changing(&times))?;
                engine.load(sources, &zones, &amounts, &mut flows)
            });
            seconds.push(done.map(|()| time)?);
            ensure!(is_close(cost(&flows), expected), "WRONG FLOWS: they do not cost {expected}");
        }
    }
    let row = Row::new(&case.name).with("Sources", sources.len()).with("Zones", zones.len());
    let row = row.with("Dijkstra", &theirs).with("sssp", &ours[0]).with("Prepared", &ours[1]);
    let [plain, prepared] = ours.map(|it| theirs.median() / it.median());
    Ok(row.ratio("Speed-up", plain).ratio("Speed-up, prepared", prepared))
}

fn betweenness(case: &Case, rng: &mut Rng) -> Result<Row> {
    let (graph, settings) = (&case.graph, &case.bench.settings);
    let sources = ids(rng.choose_multiple(0..graph.vertices() as u32, most_sources(case)));
    let doubles = Vec::from_iter(graph.weights.iter().map(|&it| f64::from(it)));
    let layouts =
        [graph.csr(), graph.csr_with(Column::packed(&graph.targets), Column::packed(&doubles))];
    let [mut theirs, mut ours @ ..] = [(); 3].map(|()| Times::default());
    for _ in 0..settings.rounds {
        let (expected, seconds) = timed(|| along_paths::betweenness(graph, &sources));
        theirs.push(seconds);
        for (csr, times) in layouts.into_iter().zip(&mut ours) {
            let context = Context::new(settings.threads)?;
            let (found, seconds) = timed(|| Engine::fresh(csr, context)?.betweenness(&sources));
            times.push(seconds);
            let wrong = found?.iter().zip(&expected).position(|it| !is_close(*it.0, *it.1));
            ensure!(wrong.is_none(), "WRONG BETWEENNESS: at vertex {wrong:?}");
        }
    }
    let row = Row::new(&case.name).with("Sources", sources.len()).with("Dijkstra", &theirs);
    let row = row.with("sssp", &ours[0]).with("In double", &ours[1]);
    let [integers, doubles] = ours.map(|it| theirs.median() / it.median());
    Ok(row.ratio("Speed-up", integers).ratio("Speed-up, double", doubles))
}

fn k_routes(case: &Case, rng: &mut Rng) -> Result<Row> {
    let (graph, settings, transpose) =
        (&case.graph, &case.bench.settings, &case.graph.transposed());
    let count = (PAIRS_ARCS / graph.arcs()).clamp(*PAIRS.start(), *PAIRS.end());
    let (sources, targets) =
        (case.giant.sources(graph, count, rng)?, case.giant.members(count, rng));
    let pairs = || sources.iter().zip(&targets).map(|(&source, &target)| [source, target]);
    let [mut theirs, mut ours @ ..] = [(); 4].map(|()| Times::default());
    for _ in 0..settings.rounds {
        let (expected, seconds) =
            timed(|| Vec::from_iter(pairs().map(|ends| yen(graph, transpose, ends, ROUTES))));
        theirs.push(seconds / count as f64);
        for (times, k) in ours.iter_mut().zip([ROUTES, 10 * ROUTES, 100 * ROUTES]) {
            let context = Context::new(settings.threads)?;
            let (found, seconds) = timed(|| -> Result<Vec<_>> {
                let engine = Engine::fresh(graph.csr(), context)?;
                pairs().map(|[source, target]| engine.k_routes(source, target, k)).collect()
            });
            times.push(seconds / count as f64);
            let agrees =
                |(found, expected): (&Vec<i64>, &Vec<i64>)| found.iter().take(ROUTES).eq(expected);
            ensure!(found?.iter().zip(&expected).all(agrees), "WRONG ROUTES: their lengths differ");
        }
    }
    let row = Row::new(&case.name)
        .with("Pairs", count)
        .with("Yen, 100", &theirs)
        .with("sssp, 100", &ours[0]);
    let row = row.ratio("Speed-up", theirs.median() / ours[0].median());
    Ok(row.with("1,000", &ours[1]).with("10,000", &ours[2]))
}

fn most_sources(case: &Case) -> usize {
    LEAST_SOURCES.max(ARCS / case.graph.arcs())
}

fn ids(vertices: Vec<u32>) -> Vec<u64> {
    vertices.into_iter().map(u64::from).collect()
}

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-9 * expected
}
