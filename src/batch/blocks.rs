//! Searches that share their work: each thread takes a *block* of sources, and finds their rows at once.
//!
//! Whether that pays depends on the graph and the machine. So a few rows are timed the ordinary way
//! first, and blocks go on only while they are faster. A block that falls behind, or in which a sum
//! may not fit, gets its rows the ordinary way.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::line::Line;
use super::{FREE_BYTES, Receiver, Rows, groups};
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, Statistics};

/// The share of the ordinary time that blocks may take. The first rows run on cold memory, and so seem
/// slower than they are.
const MARGIN: f64 = 0.8;
/// The ordinary rows by which a block may fall behind. More gives a slow start its chance, and wastes
/// more where sharing does not pay.
const LEAD: f64 = 4.0;
const PROBES: usize = 64;
/// Blocks for each thread between two deliveries to a callback, if they need not be grouped.
const BLOCKS_AHEAD: usize = 2;
/// The fewest sources in a block. A block costs about the same however few it has.
const LEAST_SOURCES: usize = 6;

/// A method that searches from a block of sources, each of which starts at 0.
pub(crate) trait BlockSearch<K>: Sync {
    /// The most sources in a block.
    fn lanes(&self) -> usize;

    /// Whether the sources of a block should be near each other.
    fn wants_neighbours(&self) -> bool {
        false
    }

    /// Writes a row for each source, and returns the work and the greatest distance; or gives up.
    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
        pacer: &Pacer,
    ) -> Result<Option<(Statistics, K)>>;
}

pub(crate) struct Block<'a, K> {
    pub(crate) sources: Vec<u32>,
    pub(crate) rows: Vec<&'a mut [K]>,
    /// The rows' places in the window, and the work once all are written.
    places: Vec<usize>,
    work: Option<Statistics>,
}

/// Compares a block in progress with the ordinary way.
pub(crate) struct Pacer {
    start: Instant,
    /// What an ordinary row costs one thread.
    ordinary: Duration,
    /// The tails of a few arcs, whose distances tell how far a search is.
    probes: Vec<u32>,
}

impl Pacer {
    /// Whether a block should give up, given how many of a vertex's distances are `settled`.
    pub(super) fn is_behind(&self, settled: impl Fn(usize) -> usize) -> bool {
        let (time, row) = (self.start.elapsed().as_secs_f64(), self.ordinary.as_secs_f64());
        let rows = || {
            self.probes.iter().map(|&vertex| settled(vertex as usize)).sum::<usize>() as f64
                / PROBES as f64
        };
        time > row * LEAD && time > row * (LEAD + rows())
    }
}

pub(super) struct Sharing<'a, K: Key> {
    batch: Rows<'a, K>,
    method: &'a dyn BlockSearch<K>,
    /// The most rows that are begun together, and the threads that work on them.
    window: usize,
    pub(super) workers: usize,
    spare: Mutex<Vec<Vec<Line>>>,
}

impl<'a, K: Key> Sharing<'a, K> {
    /// `None` if there are too few sources, or too little memory.
    pub(super) fn new(
        team: &Team,
        batch: Rows<'a, K>,
        method: &'a dyn BlockSearch<K>,
    ) -> Option<Self> {
        let (vertices, forced) = (batch.graph.vertices(), team.forced_share().is_some());
        let workers = if forced { team.workers().min(batch.sources() / 2) } else { team.workers() };
        let budget = (batch.request.settings.memory_limit() as usize)
            .min(FREE_BYTES.max(batch.graph_bytes()));
        // Besides its lines, a search has a queue, or bitmaps and lists.
        let spare =
            budget.checked_sub(workers.saturating_mul(vertices * 3 * size_of::<Line>() / 2))?;
        let window = match batch.contents {
            None => batch.sources(),
            Some(_) if method.wants_neighbours() => spare / (vertices * size_of::<K>()),
            Some(_) => {
                (spare / (vertices * size_of::<K>())).min(BLOCKS_AHEAD * workers * method.lanes())
            }
        };
        let window = window.min(batch.sources().checked_sub(workers)?);
        let least = if forced { 1 } else { workers * LEAST_SOURCES.max(method.lanes() / 4) };
        let is_dense = forced || !method.wants_neighbours() || groups::are_dense(window, vertices);
        (workers > 0 && window >= least && is_dense).then(|| Self {
            batch,
            method,
            window,
            workers,
            spare: Mutex::default(),
        })
    }

    /// Finds and passes on the rows from `first` on, which `matrix` starts with if there is one. Returns
    /// the first row that it left.
    pub(super) fn run(
        &self,
        team: &Team,
        mut first: usize,
        ordinary: Duration,
        matrix: &mut Option<&mut [K]>,
        receiver: &mut Receiver<K>,
    ) -> Result<usize> {
        let (vertices, sources) = (self.batch.graph.vertices(), self.batch.sources());
        let (mut held, mut pays) = (Vec::new(), true);
        while pays && first < sources {
            let len = self.window.min(sources - first);
            if matrix.is_none() && held.is_empty() {
                held = memory::zeroed(len * vertices)?;
            }
            let rows = &mut matrix.as_deref_mut().unwrap_or(&mut held)[..len * vertices];
            let mut done = memory::filled(len, None)?;
            pays = self.fill(team, first, rows, ordinary, &mut done)?;
            let ready = done.iter().map_while(|work| *work);
            let count = ready.clone().count();
            for ((index, row), work) in (first..).zip(rows.chunks(vertices)).zip(ready) {
                team.report(index as u64, sources as u64)?;
                receiver.receive_distances(index, work, row)?;
            }
            _ = matrix.as_mut().map(|matrix| matrix.split_off_mut(..count * vertices));
            first += count;
        }
        Ok(first)
    }

    /// Fills rows of a window and notes their work in `done`. Says whether sharing is to go on.
    fn fill(
        &self,
        team: &Team,
        first: usize,
        rows: &mut [K],
        ordinary: Duration,
        done: &mut [Option<Statistics>],
    ) -> Result<bool> {
        let mut blocks = self.cut(first, rows)?;
        let (mut start, mut pays, mut found, began) = (0, true, 0, Instant::now());
        // Grouped rows lie all over the window, so after a good trial it is finished in any case.
        while start < blocks.len()
            && (pays || start > self.workers && self.method.wants_neighbours())
        {
            // The first blocks are a trial. After them the rounds double, so that few threads wait.
            let end = blocks.len().min(2 * start + self.workers);
            let round = &mut blocks[start..end];
            team.with_fixed_progress(first as u64, self.batch.sources() as u64, || {
                team.jobs(round.len(), 0, |team, index, (): &mut ()| {
                    self.search(team, &mut lock(&round[index]), ordinary)
                })
            })?;

            for block in round.iter().map(lock) {
                // A block's work is counted with its first row.
                let mut work = block.work;
                for &place in &block.places {
                    done[place] = work;
                    work = work
                        .map(|work| Statistics { method: work.method, ..Statistics::default() });
                }
                found += block.places.len();
            }
            let allowed = MARGIN * ordinary.as_secs_f64() * found as f64 / self.workers as f64;
            (start, pays) = (end, began.elapsed().as_secs_f64() < allowed);
        }
        Ok(pays && done.iter().all(Option::is_some))
    }

    /// Shares out the rows of a window among blocks, as many for each thread.
    fn cut<'r>(&self, first: usize, rows: &'r mut [K]) -> Result<Vec<Mutex<Block<'r, K>>>> {
        let graph = self.batch.graph;
        let mut rows = memory::collect(rows.chunks_mut(graph.vertices()).map(Some))?;
        let sources = memory::collect(
            self.batch.request.sources[first..][..rows.len()].iter().map(|source| source.vertex),
        )?;
        let size = sources
            .len()
            .div_ceil(sources.len().div_ceil(self.method.lanes()).next_multiple_of(self.workers));
        let order = match self.method.wants_neighbours() {
            true => groups::by_neighbourhood(graph, &sources, size)?,
            false => memory::collect(0..sources.len())?,
        };
        let mut blocks = Vec::new();
        for places in order.chunks(size) {
            let sources = places.iter().map(|&place| sources[place]).collect();
            let rows = places.iter().filter_map(|&place| rows[place].take()).collect();
            blocks.try_push(Mutex::new(Block {
                sources,
                rows,
                places: places.to_vec(),
                work: None,
            }))?;
        }
        Ok(blocks)
    }

    fn search(&self, team: &Team, block: &mut Block<K>, ordinary: Duration) -> Result<()> {
        let (arithmetic, mut lines) =
            (self.batch.request.arithmetic, lock(&self.spare).pop().unwrap_or_default());
        let graph = self.batch.graph;
        let probes = graph.sample_arcs(PROBES).map(|arc| graph.tail(arc) as u32).collect();
        let found = match self.method.search(
            team,
            block,
            &mut lines,
            &Pacer { start: Instant::now(), ordinary, probes },
        ) {
            Err(error) if error.kind() == ErrorKind::Memory => None,
            found => found?,
        };
        lock(&self.spare).try_push(lines)?;
        let range = self.batch.graph.profile().weight_range;
        let heaviest = range.map_or(K::ZERO, |range| arithmetic.weight(range.1));
        let fits = |farthest| arithmetic.add(farthest, heaviest) < arithmetic.unreachable();
        block.work = match found.filter(|found| fits(found.1)) {
            Some((work, _)) => Some(work),
            None => self.search_singly(team, block)?,
        };
        Ok(())
    }

    /// `None` if a row fails. The ordinary way then meets that failure in its turn.
    fn search_singly(&self, team: &Team, block: &mut Block<K>) -> Result<Option<Statistics>> {
        let mut total = Statistics::default();
        for (&vertex, row) in block.sources.iter().zip(&mut block.rows) {
            let columns = Columns { distances: Some(&mut **row), ..Columns::default() };
            match self.batch.searcher.dense(
                team,
                &[Entry { vertex, key: K::ZERO }],
                columns,
                &mut Vec::new(),
            ) {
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
