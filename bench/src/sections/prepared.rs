//! What preparing a graph costs, and what it gains.

use anyhow::Result;

use crate::capi::Context;
use crate::case::Case;
use crate::machine::Peak;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const PREPARED: Title = Title(
    "Prepared graphs",
    "`sssp_distances` after `sssp_graph_prepare`. The speed-up is over the fastest tuned peer. \
     Memory is the peak while preparing, the result included, over the size of the CSR.",
);

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (threads, peer) = (case.bench.settings.threads, case.race()?.to_beat());
    let (plain, context) = (case.engine(threads)?, Context::new(threads)?);
    let peak = Peak::start()?;
    let (prepared, cost) = timed(|| plain.prepare(context));
    let (prepared, peak_bytes) = (prepared?, peak.bytes()?);

    let mut trials = [plain, prepared].map(|engine| case.trial::<u32>(engine));
    let times = case.interleave(&mut trials)?;
    let (before, after) = (times[0].median(), times[1].median());
    let queries = (after < before).then(|| (cost / (before - after)).ceil().to_string());
    let row = Row::new(&case.name)
        .with("Prepared", &times[1])
        .ratio("Speed-up", peer / after)
        .ratio("Over unprepared", before / after)
        .with("Preparing", Times::from(cost))
        .number("In peer's queries", cost / peer)
        .with("Queries to pay off", queries.unwrap_or("never".into()))
        .ratio("Memory", peak_bytes / case.graph.bytes() as f64);
    report.add(PREPARED, row);
    Ok(())
}
