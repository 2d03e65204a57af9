//! Searches that share their work: each thread takes a *block* of sources, and finds their rows at once.
//!
//! Whether that pays depends on the graph and the sources. A block whose method gives up, or in which a sum
//! may not fit, gets its rows from separate searches. Once most blocks do, sharing ends.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::line::Line;
use super::{Receiver, RowBuffer, Searches};
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, Statistics, Wanted};

/// Blocks for each thread in a *window*: the rows between two deliveries to a callback.
pub(crate) const BLOCKS_AHEAD: usize = 2;

/// A method that searches from a block of sources, each of which starts at 0.
pub(crate) trait BlockSearch<K>: Sync {
    /// The most sources in a block.
    fn lanes(&self) -> usize;

    /// Writes a row for each source, and returns the work and the greatest distance; or gives up.
    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<(Statistics, K)>>;
}

pub(crate) struct Block<'a, K> {
    pub(crate) sources: &'a [Entry<K>],
    /// Each has distances.
    pub(crate) rows: Vec<Columns<'a, K>>,
    /// The work, once all rows are written.
    work: Option<Statistics>,
    gave_up: bool,
}

impl<K: Key> Block<'_, K> {
    fn search_singly(&mut self, team: &Team, batch: Searches<K>) -> Result<Statistics> {
        let mut total = Statistics::default();
        for (&source, row) in self.sources.iter().zip(&mut self.rows) {
            total.add(&batch.searcher.dense(team, &[source], row.reborrow(), &mut Vec::new())?);
        }
        Ok(total)
    }

    pub(crate) fn distances(&mut self) -> Vec<&mut [K]> {
        self.rows.iter_mut().filter_map(|row| row.distances.as_deref_mut()).collect()
    }
}

/// The fewest and the most rows in a window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub(crate) least: usize,
    pub(crate) most: usize,
}

pub(crate) struct Blocks<'a, K> {
    pub(crate) method: Box<dyn BlockSearch<K> + 'a>,
    pub(crate) window: Window,
}

/// The memory of a thread that finds rows for its own use.
#[derive(Default)]
pub(crate) struct BlockRows<K> {
    rows: RowBuffer<K>,
    lines: Vec<Line>,
}

impl<K: Key> BlockRows<K> {
    /// The rows from some `places` among the sources, and their work. With `blocks`, they are one.
    pub(crate) fn find<'a>(
        &'a mut self,
        team: &Team,
        batch: Searches<'a, K>,
        blocks: Option<&Blocks<K>>,
        places: Range<usize>,
        wanted: Wanted,
    ) -> Result<(Vec<Columns<'a, K>>, Statistics)> {
        let (sources, vertices) = (&batch.request.sources[places], batch.graph.vertices());
        let mut all = self.rows.columns(wanted, sources.len() * vertices)?;
        let rows = memory::collect(sources.iter().map(|_| all.split_off(vertices)))?;
        let mut block = Block { sources, rows, work: None, gave_up: false };
        let shared = blocks.map(|it| it.search_shared(team, batch, &mut block, &mut self.lines));
        let work = match shared.transpose()?.flatten() {
            Some(work) => work,
            None => block.search_singly(team, batch)?,
        };
        Ok((block.rows, work))
    }
}

impl<K: Key> Blocks<'_, K> {
    /// The most sources in a block, if so many `threads` hold one each.
    pub(crate) fn size(&self, threads: usize) -> usize {
        self.method.lanes().min(self.window.most.div_ceil(threads))
    }

    /// Finds and passes on rows, and takes them off the `matrix` if there is one. Returns the first row
    /// that it left.
    pub(super) fn run(
        &self,
        team: &Team,
        batch: Searches<K>,
        matrix: &mut Columns<K>,
        receiver: &mut Receiver<K>,
    ) -> Result<usize> {
        let (vertices, sources, spare) =
            (batch.graph.vertices(), batch.sources(), &Mutex::default());
        let (mut held, mut first, mut pays) = (RowBuffer::default(), 0, true);
        let (targets, width, mut picked) =
            (&batch.request.targets, batch.width(), RowBuffer::default());
        let wanted = receiver.contents.map_or(matrix.wanted(), |contents| contents.0);
        while pays && sources - first >= self.window.least {
            let len = self.window.most.min(sources - first);
            let (mut rows, mut table) =
                (matrix.reborrow().split_off(len * width), Columns::default());
            if receiver.contents.is_some() || !targets.is_empty() {
                table = std::mem::replace(&mut rows, held.columns(wanted, len * vertices)?);
            } else if rows.distances.is_none() {
                rows.distances = held.columns(Wanted::default(), len * vertices)?.distances;
            }
            let blocks = self.cut(team, &batch.request.sources[first..][..len], rows, vertices)?;
            pays = team.with_fixed_progress(first as u64, sources as u64, || {
                self.fill(team, batch, &blocks, spare)
            })?;
            let before = first;
            for block in blocks.iter().map(lock) {
                let Some(work) = block.work else { break };
                receiver.total.add(&work);
                for row in &block.rows {
                    team.report(first as u64, sources as u64)?;
                    if targets.is_empty() {
                        receiver.receive_dense(first, row)?;
                    } else {
                        let own = table.split_off(width);
                        let mut entries = if receiver.contents.is_some() {
                            picked.columns(wanted, width)?
                        } else {
                            own
                        };
                        entries.gather(row, targets);
                        receiver.receive_dense(first, &entries)?;
                    }
                    first += 1;
                }
            }
            drop(blocks);
            pays &= first == before + len;
            matrix.split_off((first - before) * width);
        }
        Ok(first)
    }

    /// Shares out the rows of a window among blocks, as many for each thread.
    fn cut<'r>(
        &self,
        team: &Team,
        sources: &'r [Entry<K>],
        mut rows: Columns<'r, K>,
        vertices: usize,
    ) -> Result<Vec<Mutex<Block<'r, K>>>> {
        let count = sources.len().div_ceil(self.method.lanes()).next_multiple_of(team.workers());
        let size = sources.len().div_ceil(count);
        memory::collect(sources.chunks(size).map(|sources| {
            let rows = sources.iter().map(|_| rows.split_off(vertices)).collect();
            Mutex::new(Block { sources, rows, work: None, gave_up: false })
        }))
    }

    /// Writes the rows of the blocks, and says whether sharing is to go on.
    fn fill(
        &self,
        team: &Team,
        batch: Searches<K>,
        blocks: &[Mutex<Block<K>>],
        spare: &Mutex<Vec<Vec<Line>>>,
    ) -> Result<bool> {
        let (mut start, mut given_up) = (0, 0);
        while start < blocks.len() {
            // The rounds double, so that few blocks are tried in vain and few threads wait.
            let round = &blocks[start..blocks.len().min(2 * start + team.workers())];
            let shares = 2 * given_up <= start;
            team.jobs(round.len(), usize::MAX, |team, index, (): &mut ()| {
                let mut lines = lock(spare).pop().unwrap_or_default();
                self.search(team, batch, &mut lock(&round[index]), shares.then_some(&mut lines))?;
                lock(spare).try_push(lines)
            })?;
            given_up += round.iter().filter(|block| lock(block).gave_up).count();
            start += round.len();
        }
        Ok(2 * given_up <= blocks.len())
    }

    /// With no `lines`, the block is not to share its work.
    fn search(
        &self,
        team: &Team,
        batch: Searches<K>,
        block: &mut Block<K>,
        lines: Option<&mut Vec<Line>>,
    ) -> Result<()> {
        let shared = lines.map(|lines| self.search_shared(team, batch, block, lines));
        block.work = shared.transpose()?.flatten();
        if block.work.is_none() {
            block.gave_up = true;
            block.work = match block.search_singly(team, batch) {
                // The ordinary way then meets that failure in its turn.
                Err(error) if error.kind() != ErrorKind::Cancelled => None,
                work => Some(work?),
            };
        }
        Ok(())
    }

    /// `None` if the method gives up, or a sum may not have fitted.
    fn search_shared(
        &self,
        team: &Team,
        batch: Searches<K>,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<Statistics>> {
        let found = match self.method.search(team, block, lines) {
            Err(error) if error.kind() == ErrorKind::Memory => None,
            found => found?,
        };
        let arithmetic = batch.request.arithmetic;
        let heaviest = batch.graph.profile().heaviest_key(arithmetic);
        let fits = |farthest| arithmetic.add(farthest, heaviest) < arithmetic.unreachable();
        Ok(found.filter(|found| fits(found.1)).map(|found| found.0))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
