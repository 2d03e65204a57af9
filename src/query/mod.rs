//! A query from end to end: check it, search, and turn what the search left into the answer.

mod pairs;
mod plan;
mod request;
mod route;
mod search;
mod table;
mod workspace;

use request::{check_output, check_query};
use search::Searcher;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::handle::Graph;
use crate::key::{Key, as_keys, number_of};
use crate::number::Number;
use crate::params::{
    Algorithm, Batch, Columns, Options, Output, Query, Request, Route, Row, RowCallback,
    RowContents, Statistics,
};
use crate::paths::batch::{self, RowSearch};
use crate::search::negative::Potentials;
use crate::search::stepping::Tables;

/// The entries in each array of an output that is not sparse.
pub(crate) fn entries_of<D>(graph: &Graph, query: &Query<D>) -> u64 {
    let (rows, columns) = match query.batch {
        None => (1, graph.vertices()),
        Some(_) if query.targets.is_empty() => (query.sources.len(), graph.vertices()),
        Some(_) => (query.sources.len(), query.targets.len()),
    };
    (rows as u64).saturating_mul(columns as u64)
}

pub(crate) fn solve<D: Number>(
    graph: &Graph,
    query: &Query<D>,
    output: Output<D>,
    options: &Options,
) -> Result<Statistics> {
    match size_of::<D>() {
        4 => solve_in(graph, query, output, options, answer_32),
        _ => solve_in(graph, query, output, options, answer_64),
    }
}

type Answer<K> = fn(&Graph, Request<K>, Option<Batch>, Output<K>, &Options) -> Result<Statistics>;

/// Checks a query, and passes it on in keys of the width of its distances.
fn solve_in<K: Key, D: Number>(
    graph: &Graph,
    query: &Query<D>,
    output: Output<D>,
    options: &Options,
    answer: Answer<K>,
) -> Result<Statistics> {
    let request = check_query(&graph.csr, query, options.settings())?;
    check_output(graph, query, &request, &output)?;
    let Output { columns, sparse, rows, cycle } = output;
    let mut rows = rows.map(|(contents, callback)| {
        (contents, |row: &Row<K>| {
            let Row { index, vertices, distances, parents, parent_arcs } = *row;
            let distances = bytemuck::cast_slice(distances);
            callback(&Row { index, vertices, distances, parents, parent_arcs })
        })
    });
    let rows = rows.as_mut().map(|(contents, callback)| (*contents, callback as RowCallback<K>));
    let output = Output { columns: columns.into_keys(), sparse, rows, cycle };
    answer(graph, request, query.batch, output, options)
}

/// The entries for one width of key. They are not generic, so the engine is compiled here and in no
/// program that uses it.
macro_rules! entries {
    ($key:ty: $answer:ident, $pairs:ident, $route:ident) => {
        #[inline(never)]
        fn $answer(
            graph: &Graph,
            request: Request<$key>,
            batch: Option<Batch>,
            output: Output<$key>,
            options: &Options,
        ) -> Result<Statistics> {
            answer(graph, request, batch, output, options)
        }

        #[inline(never)]
        fn $pairs(
            graph: &Graph,
            request: &Request<$key>,
            distances: &mut [$key],
            options: &Options,
        ) -> Result<Statistics> {
            pairs::answer(&options.traced_team()?, graph, request, distances)
        }

        #[inline(never)]
        fn $route(
            graph: &Graph,
            request: &Request<$key>,
            wants_arcs: bool,
            options: &Options,
        ) -> Result<Route<$key>> {
            route::answer(&options.traced_team()?, graph, request, wants_arcs)
        }
    };
}

entries!(u32: answer_32, pairs_32, route_32);
entries!(u64: answer_64, pairs_64, route_64);

/// The checked request of a list of pairs.
fn check_pairs<K: Key, D: Number>(
    graph: &Graph,
    [sources, targets]: [&[u64]; 2],
    options: &Options,
) -> Result<Request<'static, K>> {
    let query = Query::<D>::new(sources).targets(targets).batch(Batch::Auto);
    let request = check_query(&graph.csr, &query, options.settings())?;
    Ok(Request { algorithm: Algorithm::Auto, ..request })
}

pub(crate) fn pairs<D: Number>(
    graph: &Graph,
    ends @ [sources, targets]: [&[u64]; 2],
    distances: &mut [D],
    options: &Options,
) -> Result<Statistics> {
    let lengths @ [sources, targets, room] = [sources.len(), targets.len(), distances.len()];
    if lengths != [sources; 3] {
        fail!(Argument, "there are {targets} targets and {room} distances for {sources} sources");
    }
    match size_of::<D>() {
        4 => pairs_32(
            graph,
            &check_pairs::<_, D>(graph, ends, options)?,
            as_keys(distances),
            options,
        ),
        _ => pairs_64(
            graph,
            &check_pairs::<_, D>(graph, ends, options)?,
            as_keys(distances),
            options,
        ),
    }
}

/// The route has no arcs unless they are wanted.
pub(crate) fn route<D: Number>(
    graph: &Graph,
    [source, target]: [u64; 2],
    wants_arcs: bool,
    options: &Options,
) -> Result<Route<D>> {
    fn typed<K: Key, D: Number>(route: Route<K>) -> Route<D> {
        let Route { distance, vertices, arcs, statistics } = route;
        Route { distance: number_of(distance), vertices, arcs, statistics }
    }
    let ends = [&[source][..], &[target]];
    Ok(match size_of::<D>() {
        4 => typed(route_32(
            graph,
            &check_pairs::<_, D>(graph, ends, options)?,
            wants_arcs,
            options,
        )?),
        _ => typed(route_64(
            graph,
            &check_pairs::<_, D>(graph, ends, options)?,
            wants_arcs,
            options,
        )?),
    })
}

fn answer<K: Key>(
    graph: &Graph,
    request: Request<K>,
    batch: Option<Batch>,
    output: Output<K>,
    options: &Options,
) -> Result<Statistics> {
    let team = &options.traced_team()?;
    if request.settings.bidirectional == Some(true)
        && request.signed
        && graph.csr.is_symmetric(team)?
    {
        fail!(
            Argument,
            "bidirectional relaxation needs weights and starting distances >= 0; turn it off"
        );
    }
    let tables = Tables::new(team, &graph.csr, request.algorithm, request.settings)?;
    let request = &Request { algorithm: tables.apply(request.algorithm), ..request };
    let Output { columns, sparse, rows, cycle } = output;
    let mut unwanted = Vec::new();
    let cycle = cycle.unwrap_or(&mut unwanted);
    cycle.clear();
    let Some(batch) = batch else {
        return single(Searcher::new(graph, request), team, columns, sparse, cycle);
    };
    let contents = rows.as_ref().map_or(RowContents::new(), |rows| rows.0);
    let only_distances = contents == RowContents::new() && !columns.wanted().contains(&true);
    let rows = rows.map(|(contents, callback)| (contents, callback as RowCallback<K>));
    let shares = only_distances && batch == Batch::Auto;
    let prepared = shares.then(|| plan::prepared_for_rows(team, graph, request));
    let prepared = prepared.transpose()?.flatten();
    let graph = prepared.as_ref().unwrap_or(graph);
    let searcher = Searcher::new(graph, request);
    let blocks = shares.then(|| plan::blocks(team, graph, request)).transpose()?.flatten();
    let run = |searcher: &dyn RowSearch<K>| {
        batch::run(
            team,
            (&graph.csr, request, searcher),
            (batch, blocks.as_deref()),
            (columns, rows),
            cycle,
        )
    };
    let Request { sources, targets, cutoff, .. } = request;
    if plan::reweights(team, graph, request) {
        let rows = sources.len() as u64;
        let potentials =
            team.with_fixed_progress(0, rows, || Potentials::find(team, &graph.csr, request))?;
        let reweighted =
            team.with_fixed_progress(0, rows, || potentials.apply(team, &graph.csr))?;
        let mut statistics = potentials.statistics;
        statistics.add(&run(&Searcher { reweighted: reweighted.as_ref(), ..searcher })?);
        return Ok(statistics);
    }
    if sources.is_empty() || targets.is_empty() || cutoff.is_some() || contents.sparse {
        return run(&searcher);
    }
    let router = only_distances.then(|| plan::router_for_table(team, graph, request));
    let router = router.transpose()?.flatten();
    let ends = |at: usize| [sources[at % sources.len()].vertex, targets[at / sources.len()]];
    let costs = router
        .as_ref()
        .map(|it| it.costs(team, (sources.len() * targets.len(), ends), sources.len()));
    let method = plan::choose_table(team, graph, request, costs.transpose()?)?;
    table::tabulate(team, searcher, (method, router.as_ref()), |tabulator| run(tabulator))
}

/// One search, from all the sources at once.
fn single<K: Key>(
    searcher: Searcher<K>,
    team: &Team,
    mut columns: Columns<K>,
    sparse: Option<(&mut [u64], &mut u64)>,
    cycle: &mut Vec<u64>,
) -> Result<Statistics> {
    let sources = &searcher.request.sources[..];
    let Some((vertices, count)) = sparse else {
        return searcher.dense(team, sources, columns, cycle);
    };
    searcher.listed(team, sources, columns.wanted(), cycle, &mut |found, reached| {
        let (needed, capacity) = (reached.len(), vertices.len());
        *count = needed as u64;
        if needed > capacity {
            fail!(Buffer, "{needed} vertices have a distance, and the capacity is {capacity}");
        }
        batch::list(&searcher.graph.csr, reached, vertices);
        columns.gather(found, reached);
        Ok(())
    })
}
