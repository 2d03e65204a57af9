//! From the arrays of a file to a validated graph.

use sssp_formats::{Arcs, Body, Csr as Rows, Host, with_weights};

use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{OwnedArray, OwnedCsr, ValidCsr, sort_arcs};
use crate::{Csr, Graph, Number, Type};

impl Host for Team<'_> {
    fn workers(&self) -> usize {
        Team::workers(self)
    }

    fn run(&self, workers: usize, task: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
        Team::run(self, workers, |_| task())
    }

    fn report(&self, done: u64, total: u64) -> Result<()> {
        Team::report(self, done, total)
    }

    fn repeat(&self, count: usize, task: &(dyn Fn() + Sync)) -> Result<()> {
        self.ranges(count, 1, |_| {
            task();
            Ok(())
        })
    }

    fn is_symmetric(&self, rows: &Rows) -> Result<bool> {
        let mut csr = Csr::new(&rows.offsets, &rows.targets);
        csr.weights = with_weights!(&rows.weights, all => (!all.is_empty()).then(|| all.into()));
        ValidCsr::new(self, &csr).map_err(of_the_file)?.is_symmetric(self)
    }
}

pub(super) fn graph(team: &Team, body: Body, vertices: usize, base: u64) -> Result<Graph<'static>> {
    let csr = match body {
        Body::Csr(Rows { offsets, targets, weights }) => {
            with_weights!(weights, weights => owned(team, base, offsets, targets, weights)?)
        }
        Body::Arcs(Arcs { tails, heads, weights, .. }) => with_weights!(weights, weights => {
            let rows = sort_arcs(team, vertices, tails, heads, weights)?;
            owned(team, base, rows.offsets, rows.heads, rows.values)?
        }),
    };
    csr.finish(team).map(Graph::new).map_err(of_the_file)
}

/// Arrays that describe no graph are the fault of the file, not of the caller.
fn of_the_file(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Graph | ErrorKind::Weight => Error::new(ErrorKind::Format, error.to_string()),
        _ => error,
    }
}

/// Arrays that count from 0, as a graph that counts from `index_base`.
fn owned<W: Number>(
    team: &Team,
    index_base: u64,
    mut offsets: Vec<u64>,
    mut targets: Vec<u32>,
    weights: Vec<W>,
) -> Result<OwnedCsr> {
    fn fitted<T: Number>(mut items: Vec<T>) -> OwnedArray {
        crate::memory::shrink_to(&mut items, 0);
        items.into()
    }
    if index_base == 1 {
        // A number that wraps was out of range, and stays so.
        team.chunks(&mut offsets, STREAM_GRAIN, |_, piece| {
            piece.iter_mut().for_each(|offset| *offset = offset.wrapping_add(1));
            Ok(())
        })?;
        team.chunks(&mut targets, STREAM_GRAIN, |_, piece| {
            piece.iter_mut().for_each(|target| *target = target.wrapping_add(1));
            Ok(())
        })?;
    }
    let weights = if weights.is_empty() {
        OwnedArray::ones(Type::U32, targets.len())
    } else {
        fitted(weights)
    };
    Ok(OwnedCsr {
        offsets: fitted(offsets),
        targets: fitted(targets),
        weights,
        index_base,
        closed_at_max: false,
    })
}
