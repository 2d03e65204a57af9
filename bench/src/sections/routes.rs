//! A road network that is prepared for routes, against other contraction hierarchies.

use anyhow::{Result, ensure};

use super::pairs::{draw_ends, time_pairs, time_table};
use crate::capi::{Column, Context, Engine};
use crate::case::Case;
use crate::machine::Peak;
use crate::peers::routers::{self, PINNED_SIDE, Timings};
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const ROUTES: Title = Title(
    "Routes",
    "A graph that contracts to the last vertex. Memory is the peak while preparing, the result \
     included, over the size of the CSR. A pair is one call, or its share of a call for 1,000, and a \
     route is one call with its vertices. The peers have one thread, and run once.",
);

const PAIRS: usize = 1000;
const SIDES: [usize; 3] = [256, PINNED_SIDE, 1000];

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (settings, plain) = (&case.bench.settings, case.engine(case.bench.settings.threads)?);
    let (context, peak) = (Context::new(settings.threads)?, Peak::start()?);
    let (prepared, preparing) = timed(|| plain.prepare_routes(context));
    let (prepared, peak_bytes) = (prepared?, peak.bytes()?);
    if prepared.core_vertices()? > 0 {
        return Ok(());
    }
    // The peers check these, and a few are checked here.
    let (ends, mut expected) = (draw_ends(case, PAIRS), vec![0; PAIRS]);
    prepared.pairs(&ends[0], &ends[1], &mut expected)?;
    let right =
        |pair: usize| case.dijkstra.answer(ends[0][pair] as u32).distances[ends[1][pair] as usize];
    ensure!((0..2).all(|pair| right(pair) == expected[pair]), "WRONG DISTANCE among the pairs");

    let row = Row::new(&case.name).with("Code", "sssp").with("Preparing", Times::from(preparing));
    let row = row.number("Memory", peak_bytes / case.graph.bytes() as f64);
    report.add(ROUTES, queries(case, &prepared, (&ends, &expected), row)?);
    report.add(ROUTES, with_floats(case, (&ends, &expected))?);
    if let Some(tools) = &settings.routingkit {
        let timings = routers::routingkit(tools, settings, &case.graph, (&ends, &expected))?;
        report.add(ROUTES, of_peer(case, "RoutingKit", timings));
    }
    let timings = routers::fast_paths(&case.graph, (&ends, &expected))?;
    report.add(ROUTES, of_peer(case, "fast_paths", timings));
    Ok(())
}

fn queries(
    case: &Case,
    prepared: &Engine,
    (ends, expected): routers::Asked,
    row: Row,
) -> Result<Row> {
    let settings = &case.bench.settings;
    let (file, mut path) =
        (tempfile::NamedTempFile::new_in(&settings.work)?, vec![0; case.graph.vertices()]);
    prepared.save(file.path())?;
    let [mut opening, mut one, mut list, mut route] = <[Times; 4]>::default();
    let mut tables = <[Times; 3]>::default();
    for _ in 0..settings.rounds {
        let context = Context::new(settings.threads)?;
        let (opened, seconds) = timed(|| prepared.reopen(file.path(), context));
        let opened = opened?;
        opening.push(seconds);
        one.push(time_pairs(&opened, ends, 1, |found: &[u32]| found == expected)?);
        list.push(time_pairs(&opened, ends, PAIRS, |found: &[u32]| found == expected)?);
        let find = |pair: usize| opened.route(ends[0][pair], ends[1][pair], &mut path);
        let (found, seconds) = timed(|| Result::<Vec<_>>::from_iter((0..PAIRS).map(find)));
        ensure!(found? == expected, "WRONG DISTANCE among the routes");
        route.push(seconds / PAIRS as f64);
        for (times, side) in tables.iter_mut().zip(SIDES) {
            times.push(time_table(case, &opened, side)?);
        }
    }
    let row =
        row.with("Opening", opening).with("Pair", one).with("In a list", list).with("Route", route);
    Ok(tables.iter().zip(SIDES).fold(row, |row, (times, side)| row.with(&table(side), times)))
}

/// The weights in kilometres, as it were, so that sums round.
fn with_floats(case: &Case, (ends, expected): routers::Asked) -> Result<Row> {
    let (settings, graph) = (&case.bench.settings, &case.graph);
    let weights = Vec::from_iter(graph.weights.iter().map(|&weight| f64::from(weight) / 1e3));
    let csr = graph.csr_with(Column::packed(&graph.targets), Column::packed(&weights));
    let (plain, context) = (Engine::new(csr, Context::new(1)?)?, Context::new(settings.threads)?);
    let (prepared, preparing) = timed(|| plain.prepare_routes(context));
    let (prepared, [mut one, mut list]) = (prepared?, <[Times; 2]>::default());
    // Infinity becomes the greatest integer.
    let is_right = |found: &[f64]| {
        found.iter().map(|it| (1e3 * it).round() as u32).eq(expected.iter().copied())
    };
    for _ in 0..settings.rounds {
        one.push(time_pairs(&prepared, ends, 1, is_right)?);
        list.push(time_pairs(&prepared, ends, PAIRS, is_right)?);
    }
    let row = Row::new(&case.name).with("Code", "sssp, `double`");
    Ok(row.with("Preparing", Times::from(preparing)).with("Pair", one).with("In a list", list))
}

fn of_peer(
    case: &Case,
    name: &str,
    Timings { preparing, pair, route, table: pinned }: Timings,
) -> Row {
    let times = [
        ("Preparing", Some(preparing)),
        ("Pair", pair),
        ("Route", Some(route)),
        (&table(PINNED_SIDE), pinned),
    ];
    let known =
        times.into_iter().filter_map(|(column, seconds)| Some((column, Times::from(seconds?))));
    known
        .fold(Row::new(&case.name).with("Code", name), |row, (column, time)| row.with(column, time))
}

fn table(side: usize) -> String {
    format!("{side} x {side}")
}
