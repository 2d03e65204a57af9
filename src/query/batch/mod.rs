//! Batches: a separate search from each source, into a matrix or row by row to a callback.
//!
//! A search that has a thread to itself needs no atomic operation and no barrier, so sources are
//! shared out among the threads (see `across`) whenever there are enough of them and memory allows.

mod across;

use std::ops::ControlFlow;

use super::columns::Columns;
use super::search::Job;
use super::workspace::at_least;
use crate::api::{Batch, Row, RowContents, Statistics};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::stepping::needs_caller;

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

type Deliver<'a, K> = &'a mut dyn FnMut(&Row<K>) -> ControlFlow<()>;

/// What one search leaves for the calling thread. Its memory serves one row after another.
#[derive(Default)]
struct Parcel<K> {
    len: usize,
    vertices: Vec<u64>,
    distances: Vec<K>,
    parents: Vec<u64>,
    arcs: Vec<u64>,
    cycle: Vec<u64>,
}

/// A batch, apart from where its rows go.
#[derive(Clone, Copy)]
struct Plan<'a, K> {
    job: Job<'a, K>,
    /// What a parcel holds; `None` if the rows go to a matrix.
    contents: Option<RowContents>,
}

/// The calling thread's end of a batch.
struct Receiver<'a, K> {
    contents: RowContents,
    deliver: Option<Deliver<'a, K>>,
    cycle: &'a mut Vec<u64>,
    total: Statistics,
}

pub(super) fn fill_matrix<K: Key>(
    job: Job<K>,
    team: &Team,
    batch: Batch,
    matrix: Columns<K>,
    cycle: &mut Vec<u64>,
) -> Result<Statistics> {
    let (contents, total) = Default::default();
    Plan { job, contents: None }.run(
        team,
        batch,
        matrix,
        Receiver { contents, deliver: None, cycle, total },
    )
}

pub(super) fn stream_rows<'a, K: Key>(
    job: Job<K>,
    team: &Team,
    batch: Batch,
    contents: RowContents,
    deliver: Deliver<'a, K>,
    cycle: &'a mut Vec<u64>,
) -> Result<Statistics> {
    let receiver =
        Receiver { contents, deliver: Some(deliver), cycle, total: Statistics::default() };
    Plan { job, contents: Some(contents) }.run(team, batch, Columns::default(), receiver)
}

impl<K: Key> Plan<'_, K> {
    fn run(
        self,
        team: &Team,
        batch: Batch,
        mut matrix: Columns<K>,
        mut receiver: Receiver<K>,
    ) -> Result<Statistics> {
        let sources = self.sources();
        let shared = self.sources_across(batch, team.lanes());
        if shared > 0 {
            across::run(
                team,
                self,
                shared,
                matrix.split_off(shared * self.width()),
                &mut receiver,
            )?;
        }
        let mut parcel = Parcel::default();
        for index in shared..sources {
            let result = team.standing_at(index as u64, sources as u64, || {
                team.report(0, 0)?;
                self.search(team, index, matrix.split_off(self.width()), &mut parcel)
            });
            receiver.receive(index, result, &mut parcel)?;
        }
        Ok(receiver.total)
    }

    fn sources(self) -> usize {
        self.job.request.sources.len()
    }

    /// The entries of a row that is not sparse.
    fn width(self) -> usize {
        match self.job.request.targets.len() {
            0 => self.job.graph.vertices(),
            targets => targets,
        }
    }

    fn rows_ahead(self) -> usize {
        self.contents.map_or(MATRIX_ROWS_AHEAD, |_| ROWS_AHEAD)
    }

    /// How many of the first sources get a thread each. The others get all threads, in turn.
    fn sources_across(self, batch: Batch, lanes: usize) -> usize {
        let (graph, sources) = (&self.job.graph.csr, self.sources());
        match batch {
            _ if lanes == 1 || sources == 1 => return 0,
            _ if needs_caller(self.job.request.algorithm, self.job.options) => return 0,
            Batch::Within => return 0,
            Batch::Across => return sources,
            Batch::Auto => {}
        }
        let held = self.contents.map_or(0, |contents| {
            let ids = usize::from(contents.parents) + usize::from(contents.parent_arcs);
            ROWS_AHEAD * self.width() * (size_of::<K>() + size_of::<u64>() * ids)
        });
        let each = graph.vertices() * (size_of::<K>() + QUEUE_BYTES) + held;
        let graph_bytes = graph.arcs() * (graph.targets().stride() + graph.weights().stride());
        if each.saturating_mul(lanes.min(sources).saturating_sub(1)) > FREE_BYTES.max(graph_bytes) {
            return 0;
        }
        // The last few sources would leave threads idle that one search could use.
        let (last, busy) = (sources % lanes, graph.arcs() / ARCS_PER_THREAD);
        if last < busy { sources - last } else { sources }
    }

    /// Searches from one source, into its row of the matrix or into the parcel.
    fn search(
        self,
        team: &Team,
        index: usize,
        row: Columns<K>,
        parcel: &mut Parcel<K>,
    ) -> Result<Statistics> {
        let (job, mut cycle) = (self.job, Vec::new());
        let (source, targets) = (&job.request.sources[index..=index], &job.request.targets);
        let result = match self.contents {
            Some(contents @ RowContents { sparse: true, parents, parent_arcs }) => job.listed(
                team,
                source,
                [parents, parent_arcs, false],
                &mut cycle,
                |found, reached| {
                    job.list(reached, at_least(&mut parcel.vertices, reached.len(), 0)?);
                    parcel.columns(contents, reached.len())?.gather(found, reached);
                    Ok(())
                },
            ),
            contents => {
                let mut row =
                    contents.map_or(Ok(row), |contents| parcel.columns(contents, self.width()))?;
                match targets.is_empty() {
                    true => job.dense(team, source, row, &mut cycle),
                    false => job.listed(team, source, row.wanted(), &mut cycle, |found, _| {
                        row.gather(found, targets);
                        Ok(())
                    }),
                }
            }
        };
        parcel.cycle = cycle;
        result
    }
}

impl<K: Key> Parcel<K> {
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
        parcel: &mut Parcel<K>,
    ) -> Result<()> {
        std::mem::swap(self.cycle, &mut parcel.cycle);
        let (work, total) = (result?, &mut self.total);
        total.steps += work.steps;
        total.vertices_extracted += work.vertices_extracted;
        total.vertices_relaxed += work.vertices_relaxed;
        total.arcs_relaxed += work.arcs_relaxed;
        total.busiest_thread_arcs += work.busiest_thread_arcs;
        let Some(deliver) = &mut self.deliver else { return Ok(()) };
        let entries = |wanted: bool| ..if wanted { parcel.len } else { 0 };
        let row = Row {
            index,
            vertices: &parcel.vertices[entries(self.contents.sparse)],
            distances: &parcel.distances[entries(true)],
            parents: &parcel.parents[entries(self.contents.parents)],
            parent_arcs: &parcel.arcs[entries(self.contents.parent_arcs)],
        };
        if deliver(&row).is_break() {
            fail!(Cancelled, "the row callback stopped the call at row {index}");
        }
        Ok(())
    }
}
