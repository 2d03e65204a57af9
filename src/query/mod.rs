//! A query from end to end: check it, plan it, and run the plan.

mod batch;
mod columns;
mod flows;
mod k_routes;
mod pairs;
mod plan;
mod request;
mod reweighted;
mod route;
mod search;
mod small;
mod survey;
mod table;
mod tasks;
mod workspace;

use std::sync::atomic::AtomicU32;

pub(crate) use flows::flows;
pub(crate) use k_routes::k_routes;
use plan::Question;
use request::{check_output, check_query};
use search::Searcher;
use survey::Call;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::handle::Graph;
use crate::key::{Key, as_keys, number_of};
use crate::memory;
use crate::number::Number;
use crate::params::{Batch, Options, Output, Query, Request, Route, Row, RowCallback, Statistics};
use crate::paths::batch::RowSearch;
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

/// Where the answer goes, for each kind of call.
enum Answer<'a, K> {
    Solution(Option<Batch>, Output<'a, K>),
    Pairs(&'a mut [K]),
    Route { route: &'a mut Route<K>, wants_arcs: bool },
    Routes(&'a mut Vec<Route<K>>),
}

/// Evaluates `$body` with `$key` naming the keys of the width of `$distance`, and `$answer` the entry
/// for them. The entries are not generic, so the searches are compiled here and in no program.
macro_rules! with_width {
    ($distance:ty, $key:ident, $answer:ident => $body:expr) => {
        if const { size_of::<$distance>() == 4 } {
            type $key = u32;
            let $answer = answer_32;
            $body
        } else {
            type $key = u64;
            let $answer = answer_64;
            $body
        }
    };
}

#[inline(never)]
fn answer_32(
    graph: &Graph,
    request: Request<u32>,
    to: Answer<u32>,
    options: &Options,
) -> Result<Statistics> {
    answer(graph, request, to, options)
}

#[inline(never)]
fn answer_64(
    graph: &Graph,
    request: Request<u64>,
    to: Answer<u64>,
    options: &Options,
) -> Result<Statistics> {
    answer(graph, request, to, options)
}

pub(crate) fn solve<D: Number>(
    graph: &Graph,
    query: &Query<D>,
    output: Output<D>,
    options: &Options,
) -> Result<Statistics> {
    with_width!(D, K, answer => {
        let request = check_query(&graph.csr, query, options.settings())?;
        check_output(graph, query, &request, &output)?;
        let Output { columns, sparse, rows, cycle } = output;
        let mut rows = rows.map(|(contents, callback)| (contents, |row: &Row<K>| callback(&row.cast())));
        let rows = rows.as_mut().map(|(contents, callback)| (*contents, callback as RowCallback<K>));
        let output = Output { columns: columns.into_keys(), sparse, rows, cycle };
        answer(graph, request, Answer::Solution(query.batch, output), options)
    })
}

pub(crate) fn pairs<D: Number>(
    graph: &Graph,
    sources: &[u64],
    targets: &[u64],
    distances: &mut [D],
    options: &Options,
) -> Result<Statistics> {
    let query = Query::<D>::new(sources).targets(targets).batch(Batch::Auto);
    let lengths @ [sources, targets, room] = [sources.len(), targets.len(), distances.len()];
    if lengths != [sources; 3] {
        fail!(Argument, "there are {targets} targets and {room} distances for {sources} sources");
    }
    with_width!(D, K, answer => {
        let request = check_query(&graph.csr, &query, options.settings())?;
        answer(graph, request, Answer::Pairs(as_keys::<K, D>(distances)), options)
    })
}

/// The route has no arcs unless they are wanted.
pub(crate) fn route<D: Number>(
    graph: &Graph,
    source: u64,
    target: u64,
    wants_arcs: bool,
    options: &Options,
) -> Result<Route<D>> {
    let (sources, targets) = ([source], [target]);
    let query = Query::<D>::new(&sources).targets(&targets);
    with_width!(D, K, answer => {
        let request = check_query(&graph.csr, &query, options.settings())?;
        let mut route = route::blank::<K>();
        let statistics = answer(graph, request, Answer::Route { route: &mut route, wants_arcs }, options)?;
        Ok(in_numbers(Route { statistics, ..route }))
    })
}

/// The route from each of `sources` to the one of `targets` beside it.
pub(crate) fn route_each<D: Number>(
    graph: &Graph,
    sources: &[u64],
    targets: &[u64],
    options: &Options,
) -> Result<Vec<Route<D>>> {
    let query = Query::<D>::new(sources).targets(targets).batch(Batch::Auto);
    if sources.len() != targets.len() {
        fail!(Argument, "there are {} targets for {} sources", targets.len(), sources.len());
    }
    with_width!(D, K, answer => {
        let (request, mut routes) = (check_query(&graph.csr, &query, options.settings())?, Vec::<Route<K>>::new());
        answer(graph, request, Answer::Routes(&mut routes), options)?;
        memory::collect(routes.into_iter().map(in_numbers))
    })
}

fn in_numbers<K: Key, D: Number>(route: Route<K>) -> Route<D> {
    let Route { distance, vertices, arcs, statistics } = route;
    Route { distance: number_of(distance), vertices, arcs, statistics }
}

fn answer<K: Key>(
    graph: &Graph,
    request: Request<K>,
    to: Answer<K>,
    options: &Options,
) -> Result<Statistics> {
    let team = &options.traced_team()?;
    if matches!(to, Answer::Solution(..))
        && request.settings.bidirectional == Some(true)
        && request.signed
        && request.potentials.is_none()
        && graph.csr.is_symmetric(team)?
    {
        fail!(
            Argument,
            "bidirectional relaxation needs weights and starting distances >= 0; turn it off"
        );
    }
    let tables = Tables::new(team, &graph.csr, request.algorithm, request.settings)?;
    let request = &Request { algorithm: tables.apply(request.algorithm), ..request };
    let call = Call { graph, request, misses: &AtomicU32::new(0) };
    let work = match to {
        Answer::Solution(batch, mut output) => {
            output.cycle.iter_mut().for_each(|cycle| cycle.clear());
            match batch {
                None => single(team, call, output),
                Some(batch) => batch::answer(
                    team,
                    call,
                    call.facts(team, Question::Batch(batch), &output),
                    output,
                ),
            }
        }
        Answer::Pairs(distances) => pairs::answer(team, call, distances),
        Answer::Route { route, wants_arcs } => route::answer(team, call, route, wants_arcs),
        Answer::Routes(routes) => return route::answer_each(team, call, routes),
    }?;
    if !request.targets.is_empty() || request.cutoff.is_some() {
        call.note(&work);
    }
    Ok(work)
}

/// One search, from all the sources at once.
fn single<K: Key>(team: &Team, call: Call<K>, output: Output<K>) -> Result<Statistics> {
    team.report(0, call.graph.arcs() as u64)?;
    let mut facts = call.facts(team, Question::Search, &output);
    let plan = call.plan(team, &mut facts)?;
    let (searcher, sources) = (Searcher::new(call, &facts, plan.search), &call.request.sources[..]);
    let (Output { columns, sparse, cycle, .. }, mut unwanted) = (output, Vec::new());
    let cycle = cycle.unwrap_or(&mut unwanted);
    match sparse {
        Some(sparse) => searcher.sparse(team, sources, columns, sparse, cycle),
        None => searcher.dense(team, sources, columns, cycle),
    }
}
