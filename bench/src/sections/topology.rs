//! The three ways of preparing side by side, and new weights on the one that takes them.

use std::cell::Cell;

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::pairs::{draw_ends, time_pairs, time_table};
use crate::capi::{Column, Context, Engine};
use crate::case::Case;
use crate::machine::Peak;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const WAYS: Title = Title(
    "Ways of preparing",
    "Memory is over the size of the CSR: what the result holds, and the peak. A row and a pair are \
     one call each. To repay is how many of those take as long as preparing, less what they take then.",
);

const UPDATES: Title = Title(
    "New weights",
    "`sssp_graph_update_weights` after `sssp_graph_prepare_topology`. An arc that changes is drawn \
     at random, and gets from 0.5 to 2.5 times its first weight. All weights are followed by a pair.",
);

const PAIRS: usize = 200;
const ROWS: usize = 64;
const SIDE: usize = 256;
/// The arcs that change in one round, however many calls they take.
const CHANGES: usize = 1000;

type Prepare = fn(&Engine, Context) -> Result<Engine<'static>>;

struct Way<'a> {
    row: Row,
    engine: Engine<'a>,
    preparing: f64,
    /// Of a row, a row of a batch, a pair and a table.
    times: [Times; 4],
}

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (settings, bytes) = (&case.bench.settings, case.graph.bytes() as f64);
    let named = |name| Row::new(&case.name).with("Prepared", name);
    let plain = case.engine(settings.threads)?;
    let mut ways =
        vec![Way { row: named("No"), engine: plain, preparing: 0.0, times: Default::default() }];
    let all: [(_, Prepare); 3] = [
        ("For rows", |it, context| it.prepare(context)),
        ("For routes", |it, context| it.prepare_routes(context)),
        ("For topology", |it, context| it.prepare_topology(context)),
    ];
    for (name, prepare) in all {
        let (peak, mut times) = (Peak::start()?, Times::default());
        let engine = prepare(&ways[0].engine, Context::new(settings.threads)?)?;
        let peak = peak.bytes()?;
        for _ in 0..settings.passes {
            let context = Context::new(settings.threads)?;
            let (again, seconds) = timed(|| prepare(&ways[0].engine, context));
            again.map(|_| times.push(seconds))?;
        }
        let row = named(name).with("Preparing", &times);
        let row =
            row.ratio("Holds", engine.prepared_bytes()? as f64 / bytes).ratio("Peak", peak / bytes);
        ways.push(Way { row, engine, preparing: times.median(), times: Default::default() });
    }
    time_queries(case, &mut ways)?;
    let plain = ways[0].times.each_ref().map(Times::median);
    let mut last = None;
    for Way { row, engine, preparing, times } in ways {
        let repay = |kind: usize| match plain[kind] - times[kind].median() {
            gain if gain > 0.0 => (preparing / gain).ceil().to_string(),
            _ => "never".into(),
        };
        let row =
            row.with("Row", &times[0]).with("Row of a batch", &times[1]).with("Pair", &times[2]);
        let row = row.with(&format!("{SIDE} x {SIDE}"), &times[3]);
        report.add(
            WAYS,
            if preparing > 0.0 {
                row.with("Rows to repay", repay(0)).with("Pairs to repay", repay(2))
            } else {
                row
            },
        );
        last = Some(engine);
    }
    last.map_or(Ok(()), |engine| time_updates(case, engine, report))
}

fn time_queries(case: &Case, ways: &mut [Way]) -> Result<()> {
    let (ends, mut expected) = (draw_ends(case, PAIRS), vec![0u32; PAIRS]);
    ways[0].engine.pairs(&ends[0], &ends[1], &mut expected)?;
    let (len, mut sources) = (case.graph.vertices(), ends[0][..ROWS].to_vec());
    sources[0] = case.answers[0].source.into();
    let mut matrix = vec![1u32; ROWS * len];
    for _ in 0..case.bench.settings.rounds {
        for Way { engine, times, .. } in &mut *ways {
            let row = &mut matrix[..len];
            let singly =
                timed(|| sources.iter().rev().try_for_each(|&it| engine.search(it as u32, row)));
            ensure!(*row == *case.answers[0].distances, "WRONG DISTANCE in a row");
            row.fill(1);
            let together = timed(|| engine.batch(&sources, &mut matrix, None));
            ensure!(matrix[..len] == *case.answers[0].distances, "WRONG DISTANCE in a batch");
            singly.0.and(together.0)?;
            times[0].push(singly.1 / ROWS as f64);
            times[1].push(together.1 / ROWS as f64);
            times[2].push(time_pairs(engine, &ends, 1, |found: &[u32]| found == expected)?);
            times[3].push(time_table(case, engine, SIDE)?);
        }
    }
    Ok(())
}

fn time_updates(case: &Case, engine: Engine, report: &mut Report) -> Result<()> {
    let (settings, graph) = (&case.bench.settings, &case.graph);
    let weights = Vec::from_iter(graph.weights.iter().copied().map(Cell::new));
    let (column, mut engine, random) =
        (|| Column::changing(&weights), engine, &mut Rng::with_seed(settings.seed));
    let mut change = || {
        let arc = random.usize(..weights.len());
        weights[arc]
            .set((f64::from(graph.weights[arc]) * (0.5 + 2.0 * random.f64())).ceil() as u32);
        arc as u64
    };
    let (ends, mut times) = (draw_ends(case, PAIRS), <[Times; 3]>::default());
    for _ in 0..settings.rounds {
        let (outcome, seconds) = timed(|| {
            engine.replace_weights(column())?;
            engine.pairs(&ends[0][..1], &ends[1][..1], &mut [0u32])
        });
        outcome.map(|()| times[0].push(seconds))?;
        for (times, count) in times[1..].iter_mut().zip([100, 1]) {
            let (outcome, seconds) = timed(|| -> Result<()> {
                for _ in 0..CHANGES / count {
                    let arcs = Vec::from_iter(std::iter::repeat_with(&mut change).take(count));
                    engine.update_weights(column(), &arcs)?;
                }
                Ok(())
            });
            outcome.map(|()| times.push(seconds / (CHANGES / count) as f64))?;
        }
    }
    let (csr, mut expected) =
        (graph.csr_with(Column::packed(&graph.targets), column()), vec![0u32; PAIRS]);
    Engine::new(csr, Context::new(settings.threads)?)?.pairs(&ends[0], &ends[1], &mut expected)?;
    time_pairs(&engine, &ends, 1, |found: &[u32]| found == expected)?;
    let [all, hundred, one] = times;
    report
        .add(UPDATES, Row::new(&case.name).with("All", all).with("100", hundred).with("One", one));
    Ok(())
}
