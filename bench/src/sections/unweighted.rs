//! The graph with no weights, against GAPBS's direction-optimizing `bfs`.

use std::collections::VecDeque;
use std::io::{BufWriter, Write};

use anyhow::Result;

use crate::arrays::Arrays;
use crate::capi::{Column, Context, Csr, Engine};
use crate::case::{Case, compare};
use crate::peers::gapbs_bfs;
use crate::report::{Report, Row, Title};
use crate::times::{Times, mean, timed};

const UNWEIGHTED: Title = Title(
    "No weights",
    "`sssp_distances` against GAPBS's `bfs`. Both are given the entering arcs of a directed graph.",
);

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (settings, graph) = (&case.bench.settings, &case.graph);
    let (transpose, context) =
        (graph.directed.then(|| graph.transposed()), Context::new(settings.threads)?);
    let engine = match &transpose {
        Some(transpose) => Engine::with_transpose(bare(graph), bare(transpose), context)?,
        None => Engine::new(bare(graph), context)?,
    };
    let file = tempfile::Builder::new().suffix(".sg").tempfile_in(&settings.work)?;
    write_sg(BufWriter::new(&file), graph, transpose.as_ref())?;
    let answers: Vec<_> =
        case.answers.iter().map(|it| (it.source, hops(graph, it.source))).collect();
    let (mut ours, mut theirs, mut found) =
        (Times::default(), Times::default(), vec![0u32; graph.vertices()]);
    for _ in 0..settings.rounds {
        let (mut our_round, mut their_round) = (Vec::new(), Vec::new());
        for (source, expected) in &answers {
            for _ in 0..case.repeats {
                found.fill(0);
                let (outcome, seconds) = timed(|| engine.search(*source, &mut found));
                outcome.and_then(|()| compare(*source, &found, expected))?;
                our_round.push(seconds);
            }
            if let Some(program) = &settings.gapbs_bfs {
                their_round.extend(gapbs_bfs(
                    settings,
                    program,
                    file.path(),
                    *source,
                    case.repeats,
                )?);
            }
        }
        ours.push(mean(&our_round));
        theirs.push(mean(&their_round));
    }
    let mut row = Row::new(&case.name).with("sssp", &ours);
    if settings.gapbs_bfs.is_some() {
        row = row.with("GAPBS", &theirs).ratio("Speed-up", theirs.median() / ours.median());
    }
    report.add(UNWEIGHTED, row);
    Ok(())
}

fn bare(graph: &Arrays) -> Csr<'_> {
    graph.csr_with(Column::packed(&graph.targets), Column::ones(graph.arcs()))
}

fn hops(graph: &Arrays, source: u32) -> Vec<u32> {
    let (mut hops, mut queue) = (vec![u32::MAX; graph.vertices()], VecDeque::from([source]));
    hops[source as usize] = 0;
    while let Some(tail) = queue.pop_front() {
        for &head in &graph.targets[graph.row(tail)] {
            if hops[head as usize] == u32::MAX {
                hops[head as usize] = hops[tail as usize] + 1;
                queue.push_back(head);
            }
        }
    }
    hops
}

/// GAPBS's binary form with no weights.
fn write_sg(
    mut out: impl Write,
    graph: &Arrays,
    transpose: Option<&Arrays>,
) -> std::io::Result<()> {
    out.write_all(&[graph.directed.into()])?;
    out.write_all(
        [graph.arcs() as u64, graph.vertices() as u64].map(u64::to_le_bytes).as_flattened(),
    )?;
    for rows in [graph].into_iter().chain(transpose) {
        rows.offsets.iter().try_for_each(|offset| out.write_all(&offset.to_le_bytes()))?;
        rows.targets.iter().try_for_each(|target| out.write_all(&target.to_le_bytes()))?;
    }
    out.flush()
}
