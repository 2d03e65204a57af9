//! The race against the peers, and what it costs besides the query.

use anyhow::Result;

use crate::case::Case;
use crate::report::{Report, Row, Title};

const HEADLINE: Title = Title(
    "Against the tuned peers",
    "`sssp_distances` against each peer at its best parameter. The speed-up is over the fastest \
     of them. Parallel-SSSP picks its own source. A time with no range is from one round.",
);

const COSTS: Title = Title(
    "The limit, set-up and memory",
    "The limit is the time to stream every arc once. The first answer is \
     `sssp_graph_from_csr` and the first query on a new context, against the peer's query alone. One of \
     the first two queries may prove the graph symmetric. Memory is the peak beyond the caller's arrays.",
);

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let race = case.race()?;
    report.add(HEADLINE, race.row(case));
    let first_three = race.first_query.median() + race.second_query.median() + race.ours.median();
    let costs = Row::new(&case.name)
        .with("Vertices", case.graph.vertices())
        .with("Limit", &race.stream)
        .ratio("sssp / limit", race.ours.median() / race.stream.median())
        .with("`sssp_graph_from_csr`", &race.from_csr)
        .with("First query", &race.first_query)
        .with("Second query", &race.second_query)
        .ratio(
            "First answer's speed-up",
            race.to_beat() / (race.from_csr.median() + race.first_query.median()),
        )
        .ratio("First three's speed-up", 3.0 * race.to_beat() / first_three)
        .number("Bytes a vertex", race.peak_bytes / case.graph.vertices() as f64);
    report.add(COSTS, costs);
    Ok(())
}
