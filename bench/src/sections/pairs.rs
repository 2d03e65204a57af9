//! Pairs against the textbook's two-sided Dijkstra, and a table against plain queries.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::capi::{Context, Engine, Number};
use crate::case::Case;
use crate::peers::TwoSided;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const PAIRS: Title = Title(
    "Pairs",
    "One pair among those that a source reaches, with the entering arcs lent: by the textbook \
     two-sided Dijkstra, by a call of `sssp_pairs` for each, and by one call for all. Then the same \
     call for each, and a table of 256 x 256 against 256 `sssp_distances`, on the graph prepared \
     for routes.",
);

/// Pairs are drawn until the textbook search has run for this many seconds, within these counts.
const SECONDS: f64 = 0.2;
const COUNTS: std::ops::Range<usize> = 16..1000;
const SIDE: usize = 256;

/// Sources and targets, drawn evenly from the vertices that have arcs and that a source reaches.
pub fn draw_ends(case: &Case, count: usize) -> [Vec<u64>; 2] {
    let (rng, distances) =
        (&mut Rng::with_seed(case.bench.settings.seed), &case.answers[0].distances);
    let is_usable = |&vertex: &u32| {
        distances[vertex as usize] != u32::MAX && !case.graph.row(vertex).is_empty()
    };
    let usable = Vec::from_iter((0..distances.len() as u32).filter(is_usable));
    [(); 2].map(|()| (0..count).map(|_| usable[rng.usize(..usable.len())].into()).collect())
}

/// The seconds for a pair, with `at_once` in each call, if `is_right` takes the distances.
pub fn time_pairs<D: Number>(
    engine: &Engine,
    [sources, targets]: &[Vec<u64>; 2],
    at_once: usize,
    is_right: impl FnOnce(&[D]) -> bool,
) -> Result<f64> {
    let mut found = vec![D::default(); sources.len()];
    let mut calls =
        sources.chunks(at_once).zip(targets.chunks(at_once)).zip(found.chunks_mut(at_once));
    let (outcome, seconds) =
        timed(|| calls.try_for_each(|(ends, out)| engine.pairs(ends.0, ends.1, out)));
    outcome?;
    ensure!(is_right(&found), "WRONG DISTANCE among the pairs");
    Ok(seconds / sources.len() as f64)
}

/// The seconds for a table of `side` x `side`, whose first row Boost's Dijkstra checks.
pub fn time_table(case: &Case, engine: &Engine, side: usize) -> Result<f64> {
    let ([mut sources, targets], answer) = (draw_ends(case, side), &case.answers[0]);
    sources[0] = answer.source.into();
    let mut matrix = vec![0; side * side];
    let (outcome, seconds) = timed(|| engine.table(&sources, &targets, &mut matrix));
    outcome?;
    let expected = targets.iter().map(|&target| &answer.distances[target as usize]);
    ensure!(expected.eq(&matrix[..side]), "WRONG DISTANCE in the table");
    Ok(seconds)
}

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (settings, transpose) = (&case.bench.settings, case.graph.transposed());
    let context = || Context::new(settings.threads);
    let plain = Engine::with_transpose(case.graph.csr(), transpose.csr(), context()?)?;
    let prepared = plain.prepare_routes(context()?)?;
    let (mut textbook, mut ends) =
        (TwoSided::new([&case.graph, &transpose]), draw_ends(case, COUNTS.end));
    let mut by_the_book = |ends: &[Vec<u64>; 2], count| {
        let pair =
            |index| textbook.distance(ends.each_ref().map(|ends: &Vec<u64>| ends[index] as u32));
        timed(|| Vec::from_iter((0..count).map(pair)))
    };
    let each = by_the_book(&ends, COUNTS.start).1 / COUNTS.start as f64;
    let count = ((SECONDS / each) as usize).clamp(COUNTS.start, COUNTS.end);
    ends.iter_mut().for_each(|ends| ends.truncate(count));

    let [mut book, mut one, mut list, mut ready, mut table] = <[Times; 5]>::default();
    for _ in 0..settings.rounds {
        let (expected, seconds) = by_the_book(&ends, count);
        let is_right = |found: &[u32]| found == expected;
        book.push(seconds / count as f64);
        one.push(time_pairs(&plain, &ends, 1, is_right)?);
        list.push(time_pairs(&plain, &ends, count, is_right)?);
        ready.push(time_pairs(&prepared, &ends, 1, is_right)?);
        table.push(time_table(case, &prepared, SIDE)?);
    }
    let query = case.interleave(&mut [case.trial::<u32>(plain)])?[0].median();
    let row = Row::new(&case.name)
        .with("Textbook", &book)
        .ratio("One a call", book.median() / one.median())
        .ratio("In a list", book.median() / list.median())
        .ratio("Prepared", book.median() / ready.median())
        .with("Table", &table)
        .ratio("Over plain queries", SIDE as f64 * query / table.median());
    report.add(PAIRS, row);
    Ok(())
}
