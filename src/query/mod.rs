//! A query from end to end: check it, search, and turn what the search left into the answer.

mod batch;
mod columns;
pub(crate) mod overflow;
mod request;
mod search;
mod signed;
mod tree;
mod workspace;

use std::ops::ControlFlow;

pub(crate) use columns::Columns;
use request::{Request, check_output};
pub(crate) use request::{check_types, check_vertex, cutoff_key};
use search::Job;
pub(crate) use search::{Scope, fill};
pub(crate) use tree::rising_parents;

use crate::api::{Graph, Options, Output, Query, Row, Statistics};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::number::Number;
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
        4 => solve_in::<u32, D>(graph, query, output, options),
        _ => solve_in::<u64, D>(graph, query, output, options),
    }
}

/// From here on only the width of the distances is known at compile time.
fn solve_in<K: Key, D: Number>(
    graph: &Graph,
    query: &Query<D>,
    output: Output<D>,
    options: &Options,
) -> Result<Statistics> {
    let request = Request::<K>::new(graph, query)?;
    check_output(graph, query, &request, &output)?;
    let team = &options.team()?;
    let tables = Tables::new(team, &graph.csr, request.algorithm, options)?;
    let request = &Request { algorithm: tables.apply(request.algorithm), ..request };
    let Output { columns, sparse, rows, cycle } = output;
    let mut unwanted = Vec::new();
    let cycle = cycle.unwrap_or(&mut unwanted);
    cycle.clear();
    let job = Job { graph, request, options };
    let Some(batch) = query.batch else {
        return single(job, team, columns.into_keys(), sparse, cycle);
    };
    let Some((contents, callback)) = rows else {
        return batch::fill_matrix(job, team, batch, columns.into_keys(), cycle);
    };
    let mut deliver = |row: &Row<K>| -> ControlFlow<()> {
        let Row { index, vertices, distances, parents, parent_arcs } = *row;
        callback(&Row { index, vertices, distances: recast(distances), parents, parent_arcs })
    };
    batch::stream_rows(job, team, batch, contents, &mut deliver, cycle)
}

/// One search, from all the sources at once.
fn single<K: Key>(
    job: Job<K>,
    team: &Team,
    mut columns: Columns<K>,
    sparse: Option<(&mut [u64], &mut u64)>,
    cycle: &mut Vec<u64>,
) -> Result<Statistics> {
    let sources = &job.request.sources[..];
    let Some((vertices, count)) = sparse else { return job.dense(team, sources, columns, cycle) };
    job.listed(team, sources, columns.wanted(), cycle, |found, reached| {
        let (needed, capacity) = (reached.len(), vertices.len());
        *count = needed as u64;
        if needed > capacity {
            fail!(Buffer, "{needed} vertices have a distance, and the capacity is {capacity}");
        }
        job.list(reached, vertices);
        columns.gather(found, reached);
        Ok(())
    })
}

/// Numbers, seen as another type of their width.
fn recast<A: Number, B: Number>(numbers: &[A]) -> &[B] {
    assert!(size_of::<A>() == size_of::<B>() && align_of::<A>() == align_of::<B>());
    // SAFETY: both are plain numbers of one size and alignment.
    unsafe { std::slice::from_raw_parts(numbers.as_ptr().cast(), numbers.len()) }
}
