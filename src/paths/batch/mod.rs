//! Batches: a separate search from each source, into a matrix or row by row to a callback.
//!
//! Sources may be shared out among the threads (see `across`), and whole rows may share
//! their work (see `blocks`).

mod across;
mod blocks;
mod breadth_first;
mod corridor;
mod dense;
mod line;
mod phast;
mod rows;
mod small_world;
#[cfg(test)]
mod tests;
mod trees;

use std::ops::Range;

pub(crate) use across::Across;
pub(crate) use blocks::{BLOCKS_AHEAD, BlockRows, BlockSearch, Blocks, Window};
pub(crate) use breadth_first::BlockBreadthFirst;
pub(crate) use corridor::{Column, Sweep};
pub(crate) use dense::BlockBellmanFord;
pub(crate) use line::LINE_BYTES;
pub(crate) use phast::BlockPhast;
pub(crate) use rows::RowBuffer;
use rows::{Group, Receiver};
pub(crate) use small_world::is_small_world;

use crate::context::{Team, quiet};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Columns, Output, Request, RowContents, Statistics, Wanted};

/// Groups of rows that each thread may be ahead of the callback. More even out searches of unequal length.
pub(crate) const ROWS_AHEAD: usize = 3;
/// The same for a matrix, where a row that waits takes no memory.
const MATRIX_ROWS_AHEAD: usize = 256;

/// The work, in arcs and entries, that a group is to have. More takes the lock less often, and leaves threads
/// idle at the end.
const GROUP_WORK: usize = 1 << 15;

/// Does [`Columns::gather`] from what a search has found.
pub(crate) type Gather<'a, K> = &'a dyn Fn(&mut Columns<K>, &[u32]);
/// Gets that, and if the answer is to be sparse the vertices that have a distance, in rising order.
pub(crate) type Read<'a, K> = &'a mut dyn FnMut(Gather<K>, &[u32]) -> Result<()>;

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

/// A batch, apart from where its rows go.
#[derive(Clone, Copy)]
pub(crate) struct Searches<'a, K: Key> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) request: &'a Request<'a, K>,
    pub(crate) searcher: &'a dyn RowSearch<K>,
    pub(crate) across: Option<Across>,
}

impl<K: Key> Searches<'_, K> {
    /// Searches from each source. With `blocks`, the rows are not sparse, and have only what their method finds.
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
        let mut first = rows.start;
        if let Some(Across { threads, last }) = self.across.filter(|_| rows.len() > 1) {
            let left = rows.len() % threads;
            let across = first..rows.end - if left < last { left } else { 0 };
            first = across.end;
            across::run(
                team,
                self,
                threads,
                across.clone(),
                matrix.split_off(across.len() * self.width()),
                receiver,
            )?;
        }
        self.in_turn(team, first..rows.end, matrix, receiver)
    }

    /// The same on the calling thread, with the help of its team.
    fn in_turn(
        self,
        team: &Team,
        rows: Range<usize>,
        matrix: &mut Columns<K>,
        receiver: &mut Receiver<K>,
    ) -> Result<()> {
        let mut group = Group::default();
        for index in rows {
            team.with_fixed_progress(index as u64, self.sources() as u64, || {
                self.search_group(team, index..index + 1, receiver.contents, matrix, &mut group);
            });
            receiver.receive(&mut group)?;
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

    /// Searches for some `rows` in turn, and takes them off the `matrix`. It ends at a failure, or once the
    /// group holds more entries than a large row.
    fn search_group(
        self,
        team: &Team,
        rows: Range<usize>,
        contents: Option<RowContents>,
        matrix: &mut Columns<K>,
        group: &mut Group<K>,
    ) {
        group.start(rows.start);
        for index in rows {
            let row = matrix.split_off(self.width());
            let search =
                || team.report(0, 0).and_then(|()| self.search(team, index, contents, row, group));
            let result = quiet::catch(search);
            if !group.end_row(result) || group.buffer.len() > GROUP_WORK.max(self.graph.vertices())
            {
                return;
            }
        }
    }

    /// Searches from one source, into its row of the matrix or into the group.
    fn search(
        self,
        team: &Team,
        index: usize,
        contents: Option<RowContents>,
        row: Columns<K>,
        Group { buffer, cycle, .. }: &mut Group<K>,
    ) -> Result<Statistics> {
        let (source, targets) = (&self.request.sources[index..=index], &self.request.targets);
        if let Some(RowContents(wanted @ Wanted { sparse: true, .. })) = contents {
            return self.searcher.listed(team, source, wanted, cycle, &mut |gather, reached| {
                list(self.graph, reached, buffer.vertices(reached.len())?);
                gather(&mut buffer.append(wanted, reached.len())?, reached);
                Ok(())
            });
        }
        let row = contents.map_or(Ok(row), |contents| buffer.append(contents.0, self.width()))?;
        match targets.is_empty() {
            true => self.searcher.dense(team, source, row, cycle),
            false => self.searcher.table_row(team, source[0], row, cycle),
        }
    }
}
