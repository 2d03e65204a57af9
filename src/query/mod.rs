//! A query from end to end: check it, search, and turn what the search left into the answer.

mod plan;
mod request;
mod search;
mod workspace;

use request::{check_output, check_query};
use search::Searcher;

use crate::batch::{self, RowSearch};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::number::Number;
use crate::params::{
    Batch, Columns, Options, Output, Query, Request, Row, RowCallback, Statistics,
};
use crate::prepare::Graph;
use crate::stepping::Tables;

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

// These two are not generic, so the engine is compiled here and in no program that uses it.

#[inline(never)]
fn answer_32(
    graph: &Graph,
    request: Request<u32>,
    batch: Option<Batch>,
    output: Output<u32>,
    options: &Options,
) -> Result<Statistics> {
    answer(graph, request, batch, output, options)
}

#[inline(never)]
fn answer_64(
    graph: &Graph,
    request: Request<u64>,
    batch: Option<Batch>,
    output: Output<u64>,
    options: &Options,
) -> Result<Statistics> {
    answer(graph, request, batch, output, options)
}

fn answer<K: Key>(
    graph: &Graph,
    request: Request<K>,
    batch: Option<Batch>,
    output: Output<K>,
    options: &Options,
) -> Result<Statistics> {
    let team = &options.traced_team()?;
    let tables = Tables::new(team, &graph.csr, request.algorithm, request.settings)?;
    let request = &Request { algorithm: tables.apply(request.algorithm), ..request };
    let Output { columns, sparse, rows, cycle } = output;
    let mut unwanted = Vec::new();
    let cycle = cycle.unwrap_or(&mut unwanted);
    cycle.clear();
    let searcher = Searcher { graph, request };
    match batch {
        None => single(searcher, team, columns, sparse, cycle),
        Some(batch) => {
            let rows = rows.map(|(contents, callback)| (contents, callback as RowCallback<K>));
            batch::run(team, (&graph.csr, request, &searcher), batch, (columns, rows), cycle)
        }
    }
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
