//! Searches that share their work: each thread takes a *block* of sources, and finds their rows at once.
//!
//! Whether that pays depends on the graph and the sources. A block whose method gives up, or in which a sum
//! may not fit, gets its rows from separate searches. Once most blocks do, sharing ends.

use std::sync::{Mutex, PoisonError};

use super::line::Line;
use super::{Receiver, Searches};
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, Statistics};

/// Blocks for each thread in a *window*: the rows between two deliveries to a callback.
const BLOCKS_AHEAD: usize = 2;
/// The least share of its lanes that a block must fill. It costs about the same however few it has.
const LEAST_FILLED: f64 = 0.375;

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
    pub(crate) rows: Vec<&'a mut [K]>,
    /// The work, once all rows are written.
    work: Option<Statistics>,
    gave_up: bool,
}

pub(super) struct Windows<'a, K: Key> {
    batch: Searches<'a, K>,
    method: &'a dyn BlockSearch<K>,
    /// The fewest and the most rows in a window.
    least: usize,
    most: usize,
    spare: Mutex<Vec<Vec<Line>>>,
}

impl<'a, K: Key> Windows<'a, K> {
    /// `None` if there are too few sources, or too little memory.
    pub(super) fn new(
        team: &Team,
        batch: Searches<'a, K>,
        method: &'a dyn BlockSearch<K>,
    ) -> Option<Self> {
        let (vertices, workers) = (batch.graph.vertices(), team.workers());
        // Besides its lines, a search has bitmaps and lists.
        let searches = workers.saturating_mul(vertices * 3 * size_of::<Line>() / 2);
        let spare = super::budget(batch.graph, batch.request.settings).checked_sub(searches)?;
        let window =
            (spare / (vertices * size_of::<K>())).min(BLOCKS_AHEAD * workers * method.lanes());
        let most = batch.contents.map_or(usize::MAX, |_| window).min(batch.sources());
        let least = match team.forced_share() {
            Some(_) => 1,
            None => workers * (LEAST_FILLED * method.lanes() as f64) as usize,
        };
        let spare = Mutex::default();
        (most >= least).then_some(Self { batch, method, least, most, spare })
    }

    /// Finds and passes on rows, and takes them off the `matrix` if there is one. Returns the first row
    /// that it left.
    pub(super) fn run(
        &self,
        team: &Team,
        matrix: &mut Option<&mut [K]>,
        receiver: &mut Receiver<K>,
    ) -> Result<usize> {
        let (vertices, sources) = (self.batch.graph.vertices(), self.batch.sources());
        let (mut held, mut first, mut pays) = (Vec::new(), 0, true);
        while pays && sources - first >= self.least {
            let len = self.most.min(sources - first);
            if matrix.is_none() && held.is_empty() {
                held = memory::zeroed(len * vertices)?;
            }
            let rows = &mut matrix.as_deref_mut().unwrap_or(&mut held)[..len * vertices];
            let blocks = self.cut(team, first, rows)?;
            pays = team
                .with_fixed_progress(first as u64, sources as u64, || self.fill(team, &blocks))?;
            let before = first;
            for block in blocks.iter().map(lock) {
                let Some(mut work) = block.work else { break };
                for row in &block.rows {
                    team.report(first as u64, sources as u64)?;
                    receiver.receive_distances(first, work, row)?;
                    // A block's work is counted with its first row.
                    (first, work) =
                        (first + 1, Statistics { method: work.method, ..Statistics::default() });
                }
            }
            drop(blocks);
            pays &= first == before + len;
            _ = matrix.as_mut().map(|matrix| matrix.split_off_mut(..(first - before) * vertices));
        }
        Ok(first)
    }

    /// Shares out the rows of a window among blocks, as many for each thread.
    fn cut<'r>(
        &'r self,
        team: &Team,
        first: usize,
        rows: &'r mut [K],
    ) -> Result<Vec<Mutex<Block<'r, K>>>> {
        let vertices = self.batch.graph.vertices();
        let sources = &self.batch.request.sources[first..][..rows.len() / vertices];
        let count = sources.len().div_ceil(self.method.lanes()).next_multiple_of(team.workers());
        let size = sources.len().div_ceil(count);
        memory::collect(sources.chunks(size).zip(rows.chunks_mut(size * vertices)).map(
            |(sources, rows)| {
                let rows = rows.chunks_mut(vertices).collect();
                Mutex::new(Block { sources, rows, work: None, gave_up: false })
            },
        ))
    }

    /// Writes the rows of the blocks, and says whether sharing is to go on.
    fn fill(&self, team: &Team, blocks: &[Mutex<Block<K>>]) -> Result<bool> {
        let (mut start, mut given_up) = (0, 0);
        while start < blocks.len() {
            // The rounds double, so that few blocks are tried in vain and few threads wait.
            let round = &blocks[start..blocks.len().min(2 * start + team.workers())];
            let shares = 2 * given_up <= start;
            team.jobs(round.len(), 0, |team, index, (): &mut ()| {
                self.search(team, &mut lock(&round[index]), shares)
            })?;
            given_up += round.iter().filter(|block| lock(block).gave_up).count();
            start += round.len();
        }
        Ok(2 * given_up <= blocks.len())
    }

    fn search(&self, team: &Team, block: &mut Block<K>, shares: bool) -> Result<()> {
        let mut lines = lock(&self.spare).pop().unwrap_or_default();
        let found = match shares.then(|| self.method.search(team, block, &mut lines)).transpose() {
            Err(error) if error.kind() == ErrorKind::Memory => None,
            found => found?.flatten(),
        };
        lock(&self.spare).try_push(lines)?;
        let arithmetic = self.batch.request.arithmetic;
        let heaviest = self.batch.graph.profile().heaviest_key(arithmetic);
        let fits = |farthest| arithmetic.add(farthest, heaviest) < arithmetic.unreachable();
        block.work = found.filter(|found| fits(found.1)).map(|found| found.0);
        if block.work.is_none() {
            (block.work, block.gave_up) = (self.search_singly(team, block)?, true);
        }
        Ok(())
    }

    /// `None` if a row fails. The ordinary way then meets that failure in its turn.
    fn search_singly(&self, team: &Team, block: &mut Block<K>) -> Result<Option<Statistics>> {
        let mut total = Statistics::default();
        for (&source, row) in block.sources.iter().zip(&mut block.rows) {
            let columns = Columns { distances: Some(&mut **row), ..Columns::default() };
            match self.batch.searcher.dense(team, &[source], columns, &mut Vec::new()) {
                Ok(work) => total.add(&work),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(_) => return Ok(None),
            }
        }
        Ok(Some(total))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
