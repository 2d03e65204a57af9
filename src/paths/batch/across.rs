//! A thread for each source. The calling thread searches too, and between its searches it passes
//! finished rows on, in order. There is no barrier: a thread waits only if it is far ahead.
//!
//! The calling thread waits only for searches that another thread has begun, so the batch ends
//! even if no worker ever comes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{MATRIX_ROWS_AHEAD, ROWS_AHEAD, Receiver, RowBuffer, Searches};
use crate::context::{Leader, Progress, Team, flow, quiet};
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::memory;
use crate::params::{Columns, RowContents, Statistics};

/// The longest that the calling thread waits without a chance to report progress.
const NAP: Duration = Duration::from_millis(5);

struct Board<'a, K> {
    /// The index of the first row in `rows`.
    first: usize,
    /// The rows that are begun and not yet passed on, each `Some` once it is finished.
    rows: VecDeque<Option<(Result<Statistics>, RowBuffer<K>)>>,
    spare: Vec<RowBuffer<K>>,
    /// The rows of the matrix that are not begun.
    matrix: Columns<'a, K>,
}

struct Shared<'a, 'm, K: Key> {
    batch: Searches<'a, K>,
    contents: Option<RowContents>,
    sources: usize,
    window: usize,
    board: Mutex<Board<'m, K>>,
    /// Signalled when the first row is finished, and when there is room for another.
    finished: Condvar,
    room: Condvar,
    /// Relaxed: those who wait read it under the board's lock, and others may see it late.
    stopped: AtomicBool,
}

/// Searches from the sources of these `rows`, which `matrix` starts with.
pub(super) fn run<K: Key>(
    team: &Team,
    batch: Searches<K>,
    rows: std::ops::Range<usize>,
    matrix: Columns<K>,
    receiver: &mut Receiver<K>,
) -> Result<()> {
    let (first, sources, workers) = (rows.start, rows.end, team.workers().min(rows.len()));
    let contents = receiver.contents;
    let window = rows.len().min(workers * contents.map_or(MATRIX_ROWS_AHEAD, |_| ROWS_AHEAD));
    let (rows, spare) = (memory::with_capacity(window)?.into(), memory::with_capacity(window + 1)?);
    let board = Mutex::new(Board { first, rows, spare, matrix });
    let (finished, room, stopped) = Default::default();
    let shared = &Shared { batch, contents, sources, window, board, finished, room, stopped };

    let report = || {
        let done = shared.lock().first;
        team.report(done as u64, batch.sources() as u64)
    };
    let leader_progress = |_, _| flow(report().is_err());
    let worker_progress = |_, _| flow(shared.stopped.load(Ordering::Relaxed));
    let serial_team = team.serial_teams();
    let leader = Leader::new((RefCell::new(receiver), &report, &leader_progress as Progress));
    team.run(workers, |worker| {
        let Some((receiver, report, progress)) = leader.get().filter(|_| worker == 0) else {
            shared.work(&serial_team(Some(&worker_progress)));
            return Ok(());
        };
        let serial = &serial_team(Some(*progress));
        let result = quiet::catch(|| shared.lead(serial, &mut receiver.borrow_mut(), report));
        let _board = shared.lock();
        shared.stopped.store(true, Ordering::Relaxed);
        shared.room.notify_all();
        result
    })
}

impl<'m, K: Key> Shared<'_, 'm, K> {
    fn lock(&self) -> MutexGuard<'_, Board<'m, K>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_all_begun(&self, board: &Board<K>) -> bool {
        board.first + board.rows.len() == self.sources
    }

    fn work(&self, serial: &Team) {
        let mut board = self.lock();
        while !self.is_all_begun(&board) && !self.stopped.load(Ordering::Relaxed) {
            board = match board.rows.len() < self.window {
                true => self.search_next(serial, board).0,
                false => self.room.wait(board).unwrap_or_else(PoisonError::into_inner),
            };
        }
    }

    fn lead(
        &self,
        serial: &Team,
        receiver: &mut Receiver<K>,
        report: &dyn Fn() -> Result<()>,
    ) -> Result<()> {
        let mut used = None;
        loop {
            report()?;
            let mut board = self.lock();
            board.spare.extend(used.take());
            let index = board.first;
            if index == self.sources {
                return Ok(());
            }
            if let Some((result, mut buffer)) = board.rows.front_mut().and_then(Option::take) {
                board.rows.pop_front();
                board.first += 1;
                drop(board);
                self.room.notify_one();
                receiver.receive(index, result, &mut buffer)?;
                used = Some(buffer);
            } else if !self.is_all_begun(&board) && board.rows.len() < self.window {
                self.search_next(serial, board).1?;
            } else {
                drop(self.finished.wait_timeout(board, NAP));
            }
        }
    }

    /// Begins the next row, and posts it when it is finished. A failure waits for its turn in the
    /// row's place; a cancellation is also returned.
    fn search_next<'s>(
        &'s self,
        serial: &Team,
        mut board: MutexGuard<'s, Board<'m, K>>,
    ) -> (MutexGuard<'s, Board<'m, K>>, Result<()>) {
        let index = board.first + board.rows.len();
        board.rows.push_back(None);
        let (row, mut buffer) =
            (board.matrix.split_off(self.batch.width()), board.spare.pop().unwrap_or_default());
        drop(board);
        let result =
            quiet::catch(|| self.batch.search(serial, index, self.contents, row, &mut buffer));
        let cancelled =
            result.as_ref().err().filter(|error| error.kind() == ErrorKind::Cancelled).cloned();
        let mut board = self.lock();
        let place = index - board.first;
        board.rows[place] = Some((result, buffer));
        if place == 0 {
            self.finished.notify_one();
        }
        (board, cancelled.map_or(Ok(()), Err))
    }
}
