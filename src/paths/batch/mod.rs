//! Batches: a separate search from each source, into a matrix or row by row to a callback.
//!
//! A search that has a thread to itself needs no atomic operation and no barrier, so sources are
//! shared out among the threads (see `across`) whenever there are enough of them and memory allows.
//! Rows of plain distances may also share their work (see `blocks`).

mod across;
mod bits;
mod blocks;
mod line;
mod phast;
mod small_world;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use bits::Bits;
pub(crate) use blocks::BlockSearch;
use blocks::Windows;
pub(crate) use phast::BlockPhast;
pub(crate) use small_world::is_small_world;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::at_least;
use crate::params::{
    Algorithm, Batch, Columns, Request, Row, RowCallback, RowContents, Settings, Statistics, Wanted,
};

/// Memory that searches side by side may always take; beyond it, as much as the graph has.
const FREE_BYTES: usize = 1 << 30;
/// What the queue of one search takes for each vertex, roughly.
const QUEUE_BYTES: usize = 8;
/// Arcs of the graph for each thread that one search can keep busy, roughly.
const ARCS_PER_THREAD: usize = 1 << 19;
/// Rows that each thread may be ahead of the callback. More even out searches of unequal length.
const ROWS_AHEAD: usize = 3;
/// The same for a matrix, where a row that waits takes no memory.
const MATRIX_ROWS_AHEAD: usize = 256;

/// Gets columns with an entry for each vertex, and the vertices that have a distance, in no order.
pub(crate) type Read<'a, K> = &'a mut dyn FnMut(&Columns<K>, &mut [u32]) -> Result<()>;

/// One search. A negative cycle that it meets goes to `cycle`.
pub(crate) trait RowSearch<K: Key>: Sync {
    /// Searches into columns that have an entry for each vertex.
    fn dense(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        columns: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics>;

    /// Searches at a cost that follows the vertices visited.
    fn listed(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        wanted: Wanted,
        cycle: &mut Vec<u64>,
        read: Read<K>,
    ) -> Result<Statistics>;

    /// Searches from one source into columns that have an entry for each of the request's targets.
    fn table_row(
        &self,
        team: &Team,
        (source, targets): (Entry<K>, &[u32]),
        mut row: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        self.listed(team, &[source], row.wanted(), cycle, &mut |found, _| {
            row.gather(found, targets);
            Ok(())
        })
    }
}

/// The bytes that a batch may take so that its rows share work.
pub(crate) fn budget(graph: &ValidCsr, settings: Settings) -> usize {
    (settings.memory_limit() as usize).min(FREE_BYTES.max(graph.bytes()))
}

/// Puts `reached` in rising order, and writes those vertices as the caller counts them.
pub(crate) fn list(graph: &ValidCsr, reached: &mut [u32], ids: &mut [u64]) {
    reached.sort_unstable();
    let base = graph.index_base() as u64;
    ids.iter_mut().zip(reached).for_each(|(id, vertex)| *id = u64::from(*vertex) + base);
}

/// What one search leaves for the calling thread. Its memory serves one row after another.
#[derive(Default)]
struct RowBuffer<K> {
    len: usize,
    vertices: Vec<u64>,
    distances: Vec<K>,
    parents: Vec<u64>,
    arcs: Vec<u64>,
    cycle: Vec<u64>,
}

/// A batch, apart from where its rows go.
#[derive(Clone, Copy)]
struct Searches<'a, K: Key> {
    graph: &'a ValidCsr<'a>,
    request: &'a Request<'a, K>,
    searcher: &'a dyn RowSearch<K>,
    /// What a buffer holds; `None` if the rows go to a matrix.
    contents: Option<RowContents>,
}

/// The calling thread's end of a batch.
struct Receiver<'a, K> {
    contents: RowContents,
    deliver: Option<RowCallback<'a, K>>,
    cycle: &'a mut Vec<u64>,
    total: Statistics,
}

/// Searches from each source, into the matrix or else to the callback. With `blocks`, the rows are
/// dense and have nothing but distances.
pub(crate) fn run<'a, K: Key>(
    team: &Team,
    (graph, request, searcher): (&ValidCsr, &Request<K>, &dyn RowSearch<K>),
    (batch, blocks): (Batch, Option<&dyn BlockSearch<K>>),
    (matrix, rows): (Columns<K>, Option<(RowContents, RowCallback<'a, K>)>),
    cycle: &'a mut Vec<u64>,
) -> Result<Statistics> {
    let (contents, deliver) = rows.unzip();
    let total = Statistics::default();
    let receiver = Receiver { contents: contents.unwrap_or_default(), deliver, cycle, total };
    Searches { graph, request, searcher, contents }.run(team, (batch, blocks), matrix, receiver)
}

impl<K: Key> Searches<'_, K> {
    fn run(
        self,
        team: &Team,
        (batch, blocks): (Batch, Option<&dyn BlockSearch<K>>),
        mut matrix: Columns<K>,
        mut receiver: Receiver<K>,
    ) -> Result<Statistics> {
        let first = match blocks.and_then(|method| Windows::new(team, self, method)) {
            Some(windows) => windows.run(team, &mut matrix.distances, &mut receiver)?,
            None => 0,
        };
        self.one_by_one(team, batch, first..self.sources(), &mut matrix, &mut receiver)?;
        Ok(receiver.total)
    }

    /// A search for each of `rows`, which `matrix` starts with.
    fn one_by_one(
        self,
        team: &Team,
        batch: Batch,
        rows: Range<usize>,
        matrix: &mut Columns<K>,
        receiver: &mut Receiver<K>,
    ) -> Result<()> {
        let across = rows.start..rows.start + self.sources_across(team, batch, rows.len());
        if !across.is_empty() {
            across::run(
                team,
                self,
                across.clone(),
                matrix.split_off(across.len() * self.width()),
                receiver,
            )?;
        }
        let mut buffer = RowBuffer::default();
        for index in across.end..rows.end {
            let result = team.with_fixed_progress(index as u64, self.sources() as u64, || {
                team.report(0, 0)?;
                self.search(team, index, matrix.split_off(self.width()), &mut buffer)
            });
            receiver.receive(index, result, &mut buffer)?;
        }
        Ok(())
    }

    fn sources(self) -> usize {
        self.request.sources.len()
    }

    /// The entries of a row that is not sparse.
    fn width(self) -> usize {
        match self.request.targets.len() {
            0 => self.graph.vertices(),
            targets => targets,
        }
    }

    fn rows_ahead(self) -> usize {
        self.contents.map_or(MATRIX_ROWS_AHEAD, |_| ROWS_AHEAD)
    }

    /// How many of so many sources get a thread each. The others get all threads, in turn.
    fn sources_across(self, team: &Team, batch: Batch, sources: usize) -> usize {
        let (graph, workers) = (self.graph, team.workers());
        let calls_back =
            matches!(self.request.algorithm, Algorithm::Custom(_)) || team.trace().is_some();
        match batch {
            _ if workers == 1 || sources == 1 || calls_back => return 0,
            Batch::Within => return 0,
            Batch::Across => return sources,
            Batch::Auto => {}
        }
        let held = self.contents.map_or(0, |contents| {
            let ids = usize::from(contents.parents) + usize::from(contents.parent_arcs);
            ROWS_AHEAD * self.width() * (size_of::<K>() + size_of::<u64>() * ids)
        });
        let each = graph.vertices() * (size_of::<K>() + QUEUE_BYTES) + held;

        if each.saturating_mul(workers.min(sources).saturating_sub(1))
            > FREE_BYTES.max(graph.bytes())
        {
            return 0;
        }
        // The last few sources would leave threads idle that one search could use.
        let (last, busy) = (sources % workers, graph.arcs() / ARCS_PER_THREAD);
        if last < busy { sources - last } else { sources }
    }

    /// Searches from one source, into its row of the matrix or into the buffer.
    fn search(
        self,
        team: &Team,
        index: usize,
        row: Columns<K>,
        buffer: &mut RowBuffer<K>,
    ) -> Result<Statistics> {
        let (searcher, mut cycle) = (self.searcher, Vec::new());
        let (source, targets) = (&self.request.sources[index..=index], &self.request.targets);
        let result = match self.contents {
            Some(contents @ RowContents { sparse: true, parents, parent_arcs }) => searcher.listed(
                team,
                source,
                [parents, parent_arcs, false],
                &mut cycle,
                &mut |found, reached| {
                    list(self.graph, reached, at_least(&mut buffer.vertices, reached.len(), 0)?);
                    buffer.columns(contents, reached.len())?.gather(found, reached);
                    Ok(())
                },
            ),
            contents => {
                let row =
                    contents.map_or(Ok(row), |contents| buffer.columns(contents, self.width()))?;
                match targets.is_empty() {
                    true => searcher.dense(team, source, row, &mut cycle),
                    false => searcher.table_row(team, (source[0], targets), row, &mut cycle),
                }
            }
        };
        buffer.cycle = cycle;
        result
    }
}

impl<K: Key> RowBuffer<K> {
    fn columns(&mut self, contents: RowContents, len: usize) -> Result<Columns<'_, K>> {
        self.len = len;
        Ok(Columns {
            distances: Some(at_least(&mut self.distances, len, K::ZERO)?),
            parents: contents.parents.then(|| at_least(&mut self.parents, len, 0)).transpose()?,
            arcs: contents.parent_arcs.then(|| at_least(&mut self.arcs, len, 0)).transpose()?,
            nearest: None,
        })
    }
}

impl<K: Key> Receiver<'_, K> {
    /// Takes the rows in order, so that a batch fails where a loop of calls would.
    fn receive(
        &mut self,
        index: usize,
        result: Result<Statistics>,
        buffer: &mut RowBuffer<K>,
    ) -> Result<()> {
        std::mem::swap(self.cycle, &mut buffer.cycle);
        self.total.add(&result?);
        let entries = |wanted: bool| ..if wanted { buffer.len } else { 0 };
        let row = Row {
            index,
            vertices: &buffer.vertices[entries(self.contents.sparse)],
            distances: &buffer.distances[entries(true)],
            parents: &buffer.parents[entries(self.contents.parents)],
            parent_arcs: &buffer.arcs[entries(self.contents.parent_arcs)],
        };
        self.deliver(&row)
    }

    fn receive_distances(&mut self, index: usize, work: Statistics, distances: &[K]) -> Result<()> {
        self.total.add(&work);
        self.deliver(&Row { index, vertices: &[], distances, parents: &[], parent_arcs: &[] })
    }

    fn deliver(&mut self, row: &Row<K>) -> Result<()> {
        if self.deliver.as_mut().is_some_and(|deliver| deliver(row).is_break()) {
            fail!(Cancelled, "the row callback stopped the call at row {}", row.index);
        }
        Ok(())
    }
}
