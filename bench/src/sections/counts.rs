//! What a search does at a thread count that the machine may not have. Nothing here is timed.

use anyhow::Result;

use crate::capi::Statistics;
use crate::case::Case;
use crate::report::{Report, Row, Title};
use crate::times::mean;

const COUNTS: Title = Title(
    "Counts",
    "Means over the sources. Relaxations are arcs relaxed for each arc of the graph.",
);

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (mut row, mut distances) = (Row::new(&case.name), vec![0; case.graph.vertices()]);
    for threads in [2, 96] {
        let (engine, mut counts) = (case.engine(threads)?, Vec::new());
        for answer in &case.answers {
            case.checked(answer, &mut distances, |out| {
                engine.count(answer.source, out).map(|count| counts.push(count))
            })?;
        }
        let mean = |field: fn(&Statistics) -> u64| {
            mean(&counts.iter().map(|count| field(count) as f64).collect::<Vec<_>>())
        };
        let relaxations = mean(|count| count.arcs_relaxed) / case.graph.arcs() as f64;
        row = row
            .number(&format!("Steps at {threads}"), mean(|count| count.steps))
            .number(&format!("Relaxations at {threads}"), relaxations);
    }
    report.add(COUNTS, row);
    Ok(())
}
