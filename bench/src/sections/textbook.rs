//! The default against the textbook's methods, on the graphs that suit those best.

use anyhow::{Context as _, Result};

use crate::Bench;
use crate::capi::{Context, Engine};
use crate::case::compare;
use crate::report::{Report, Row, Title};
use crate::shapes::{Draw, Graph, NEGATIVE, Shape, THIN};
use crate::textbook::Search;
use crate::times::{Times, timed};

const THIN_GRAPHS: Title = Title(
    "Thin and dense graphs",
    "`sssp_distances` against a plain Dijkstra on a binary heap, with the vertices in order and shuffled.",
);

const NEGATIVE_WEIGHTS: Title = Title(
    "Negative weights",
    "`sssp_distances` against Bellman-Ford on a queue, with the vertices in order and shuffled.",
);

/// The graphs are this many powers of two smaller than the headline's.
const SMALLER: u32 = 2;

pub fn thin(bench: &Bench, report: &mut Report) -> Result<()> {
    THIN.iter().try_for_each(|&shape| {
        race(bench, shape.0, shape.1, |search, graph| {
            search.dijkstra(graph, 0, i32::MAX, |_| false)
        })
        .map(|row| report.add(THIN_GRAPHS, row))
    })
}

pub fn negative(bench: &Bench, report: &mut Report) -> Result<()> {
    NEGATIVE.iter().try_for_each(|&shape| {
        race(bench, shape.0, shape.1, |search, graph| search.bellman_ford(graph, &[0]))
            .map(|row| report.add(NEGATIVE_WEIGHTS, row))
    })
}

fn race(bench: &Bench, name: &str, draw: Draw, rival: fn(&mut Search<i32>, &Graph)) -> Result<Row> {
    let (settings, mut row) = (&bench.settings, Row::new(name));
    for (shuffled, suffix) in [(false, ""), (true, ", shuffled")] {
        let graph = Shape::build(draw, 1 << (settings.scale - SMALLER), settings.seed, shuffled);
        let engine = Engine::new(graph.csr(), Context::new(settings.threads)?)?;
        let (mut found, mut search) =
            (vec![1; graph.vertices()], Search::new(graph.vertices(), false));
        let (mut ours, mut theirs) = (Times::default(), Times::default());
        for _ in 0..settings.rounds {
            theirs.push(timed(|| rival(&mut search, &graph)).1);
            found.fill(1);
            let (outcome, seconds) = timed(|| engine.search(0, &mut found));
            outcome
                .and_then(|()| compare(0, &found, &search.distances))
                .with_context(|| format!("on {name}"))?;
            ours.push(seconds);
        }
        row = row.with(&format!("sssp{suffix}"), &ours).with(&format!("Textbook{suffix}"), &theirs);
        row = row.ratio(&format!("Speed-up{suffix}"), theirs.median() / ours.median());
    }
    Ok(row)
}
