//! Batches: a separate search from each source, into a matrix or row by row to a callback.
//!
//! Sources may be shared out among the threads (see `across`), and whole rows may share
//! their work (see `blocks`).

mod across;
mod blocks;
mod breadth_first;
mod line;
mod phast;
mod small_world;
#[cfg(test)]
mod tests;
mod trees;

use std::ops::Range;

pub(crate) use blocks::{BLOCKS_AHEAD, Blocks, Window};
pub(crate) use breadth_first::BlockBreadthFirst;
pub(crate) use line::LINE_BYTES;
pub(crate) use phast::BlockPhast;
pub(crate) use small_world::is_small_world;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::room;
use crate::params::{Columns, Output, Request, Row, RowCallback, RowContents, Statistics, Wanted};

/// Rows that each thread may be ahead of the callback. More even out searches of unequal length.
pub(crate) const ROWS_AHEAD: usize = 3;
/// The same for a matrix, where a row that waits takes no memory.
const MATRIX_ROWS_AHEAD: usize = 256;

/// Gets columns with an entry for each vertex, and the vertices that have a distance. Those
/// are in rising order if the answer is to be sparse.
pub(crate) type Read<'a, K> = &'a mut dyn FnMut(&Columns<K>, &[u32]) -> Result<()>;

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
        source: Entry<K>,
        row: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics>;
}

/// Writes vertices as the caller counts them.
pub(crate) fn list(graph: &ValidCsr, reached: &[u32], ids: &mut [u64]) {
    let base = graph.index_base() as u64;
    ids.iter_mut().zip(reached).for_each(|(id, vertex)| *id = u64::from(*vertex) + base);
}

/// What one search leaves for the calling thread. Its memory serves one row after another.
#[derive(Default)]
pub(crate) struct RowBuffer<K> {
    len: usize,
    vertices: Vec<u64>,
    distances: Vec<K>,
    parents: Vec<u64>,
    arcs: Vec<u64>,
    order: Vec<u64>,
    cycle: Vec<u64>,
}

/// A batch, apart from where its rows go.
#[derive(Clone, Copy)]
pub(crate) struct Searches<'a, K: Key> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) request: &'a Request<'a, K>,
    pub(crate) searcher: &'a dyn RowSearch<K>,
    /// Whether each source gets a thread of its own. If the last few leave threads idle and are fewer
    /// than this, they get all threads in turn.
    pub(crate) across: Option<usize>,
}

/// The calling thread's end of a batch.
struct Receiver<'a, K> {
    /// What each row holds; `None` if the rows go to a matrix.
    contents: Option<RowContents>,
    deliver: Option<RowCallback<'a, K>>,
    cycle: Option<&'a mut Vec<u64>>,
    total: Statistics,
}

impl<K: Key> Searches<'_, K> {
    /// Searches from each source. With `blocks`, the rows are dense, and have only what their method finds.
    pub(crate) fn run(
        self,
        team: &Team,
        blocks: Option<Blocks<K>>,
        output: Output<K>,
    ) -> Result<Statistics> {
        let Output { columns: mut matrix, rows, cycle, .. } = output;
        let ((contents, deliver), total) = (rows.unzip(), Statistics::default());
        let mut receiver = Receiver { contents, deliver, cycle, total };
        let first = match blocks {
            Some(blocks) => blocks.run(team, self, &mut matrix, &mut receiver)?,
            None => 0,
        };
        self.one_by_one(team, first..self.sources(), &mut matrix, &mut receiver)?;
        Ok(receiver.total)
    }

    /// A search for each of `rows`, which `matrix` starts with.
    fn one_by_one(
        self,
        team: &Team,
        rows: Range<usize>,
        matrix: &mut Columns<K>,
        receiver: &mut Receiver<K>,
    ) -> Result<()> {
        let last = rows.len() % team.workers();
        let across = match self.across.filter(|_| rows.len() > 1) {
            Some(few) => rows.start..rows.end - if last < few { last } else { 0 },
            None => rows.start..rows.start,
        };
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
                self.search(
                    team,
                    index,
                    receiver.contents,
                    matrix.split_off(self.width()),
                    &mut buffer,
                )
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

    /// Searches from one source, into its row of the matrix or into the buffer.
    fn search(
        self,
        team: &Team,
        index: usize,
        contents: Option<RowContents>,
        row: Columns<K>,
        buffer: &mut RowBuffer<K>,
    ) -> Result<Statistics> {
        let (searcher, mut cycle) = (self.searcher, Vec::new());
        let (source, targets) = (&self.request.sources[index..=index], &self.request.targets);
        let result = match contents {
            Some(RowContents(wanted @ Wanted { sparse: true, .. })) => {
                searcher.listed(team, source, wanted, &mut cycle, &mut |found, reached| {
                    list(self.graph, reached, room(&mut buffer.vertices, reached.len())?);
                    buffer.columns(wanted, reached.len())?.gather(found, reached);
                    Ok(())
                })
            }
            contents => {
                let row = contents
                    .map_or(Ok(row), |contents| buffer.columns(contents.0, self.width()))?;
                match targets.is_empty() {
                    true => searcher.dense(team, source, row, &mut cycle),
                    false => searcher.table_row(team, source[0], row, &mut cycle),
                }
            }
        };
        buffer.cycle = cycle;
        result
    }
}

impl<K: Key> RowBuffer<K> {
    pub(crate) fn columns(&mut self, wanted: Wanted, len: usize) -> Result<Columns<'_, K>> {
        self.len = len;
        Ok(Columns {
            distances: Some(room(&mut self.distances, len)?),
            parents: wanted.parents.then(|| room(&mut self.parents, len)).transpose()?,
            arcs: wanted.arcs.then(|| room(&mut self.arcs, len)).transpose()?,
            nearest: None,
            order: wanted.order.then(|| room(&mut self.order, len)).transpose()?,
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
        self.cycle.iter_mut().for_each(|cycle| std::mem::swap(*cycle, &mut buffer.cycle));
        let contents = self.contents.unwrap_or_default().0;
        self.total.add(&result?);
        let entries = |wanted: bool| ..if wanted { buffer.len } else { 0 };
        let row = Row {
            index,
            vertices: &buffer.vertices[entries(contents.sparse)],
            distances: &buffer.distances[entries(true)],
            parents: &buffer.parents[entries(contents.parents)],
            parent_arcs: &buffer.arcs[entries(contents.arcs)],
            order: &buffer.order[entries(contents.order)],
        };
        self.deliver(&row)
    }

    fn receive_dense(&mut self, index: usize, work: Statistics, row: &Columns<K>) -> Result<()> {
        self.total.add(&work);
        self.deliver(&Row {
            index,
            vertices: &[],
            distances: row.distances.as_deref().unwrap_or_default(),
            parents: row.parents.as_deref().unwrap_or_default(),
            parent_arcs: row.arcs.as_deref().unwrap_or_default(),
            order: &[],
        })
    }

    fn deliver(&mut self, row: &Row<K>) -> Result<()> {
        if self.deliver.as_mut().is_some_and(|deliver| deliver(row).is_break()) {
            fail!(Cancelled, "the row callback stopped the call at row {}", row.index);
        }
        Ok(())
    }
}
