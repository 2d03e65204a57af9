//! A thread for each source. The calling thread searches too, and between its searches it passes
//! finished rows on, in order. There is no barrier: a thread waits only if it is far ahead.
//!
//! Small rows are taken and passed on in groups, so that the lock is not most of their cost.
//!
//! The calling thread waits only for searches that another thread has begun, so the batch ends
//! even if no worker ever comes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{GROUP_WORK, Group, MATRIX_ROWS_AHEAD, ROWS_AHEAD, Receiver, Searches};
use crate::context::{Leader, Progress, Team, flow, quiet};
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::memory;
use crate::params::{Columns, RowContents};

/// The longest that the calling thread waits without a chance to report progress.
const NAP: Duration = Duration::from_millis(5);

/// The most rows of a group, however small they are.
const GROUP_ROWS: usize = 1 << 8;

/// How the sources of a batch are shared out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Across {
    pub(crate) threads: usize,
    /// If the last few sources leave threads idle and are fewer than this, they get all threads in turn.
    pub(crate) last: usize,
}

struct Board<'a, K> {
    /// The groups that were passed on.
    passed: usize,
    /// The groups that are begun and not yet passed on: their rows, and what was found once it is.
    groups: VecDeque<(Range<usize>, Option<Group<K>>)>,
    spare: Vec<Group<K>>,
    /// The rows that are not begun, and their part of the matrix.
    rows: Range<usize>,
    matrix: Columns<'a, K>,
    /// The rows of the next group.
    size: usize,
}

struct Shared<'a, 'm, K: Key> {
    batch: Searches<'a, K>,
    contents: Option<RowContents>,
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
    threads: usize,
    rows: Range<usize>,
    matrix: Columns<K>,
    receiver: &mut Receiver<K>,
) -> Result<()> {
    let (workers, contents) = (threads.min(rows.len()), receiver.contents);
    let window = rows.len().min(workers * contents.map_or(MATRIX_ROWS_AHEAD, |_| ROWS_AHEAD));
    let (groups, spare) =
        (memory::with_capacity(window)?.into(), memory::with_capacity(window + 1)?);
    let board = Mutex::new(Board { passed: 0, groups, spare, rows, matrix, size: 1 });
    let (finished, room, stopped) = Default::default();
    let shared = &Shared { batch, contents, window, board, finished, room, stopped };

    let report = || {
        let done = shared.lock().first_row();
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

impl<K> Board<'_, K> {
    /// The first that is not passed on.
    fn first_row(&self) -> usize {
        self.groups.front().map_or(self.rows.start, |group| group.0.start)
    }
}

impl<'m, K: Key> Shared<'_, 'm, K> {
    fn lock(&self) -> MutexGuard<'_, Board<'m, K>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, serial: &Team) {
        let mut board = self.lock();
        while !board.rows.is_empty() && !self.stopped.load(Ordering::Relaxed) {
            board = match board.groups.len() < self.window {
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
            if board.first_row() == board.rows.end {
                return Ok(());
            }
            let finished =
                board.groups.front_mut().and_then(|(rows, group)| Some((rows.end, group.take()?)));
            if let Some((end, mut group)) = finished {
                board.groups.pop_front();
                board.passed += 1;
                drop(board);
                self.room.notify_one();
                receiver.receive(&mut group)?;
                // Only rows for a callback can be too large for their group.
                let left = group.first + group.ends.len()..end;
                self.batch.in_turn(serial, left, &mut Columns::default(), receiver)?;
                used = Some(group);
            } else if !board.rows.is_empty() && board.groups.len() < self.window {
                self.search_next(serial, board).1?;
            } else {
                drop(self.finished.wait_timeout(board, NAP));
            }
        }
    }

    /// Begins the next group, and posts it when it is finished. A failure waits for its turn in the
    /// group's place; a cancellation is also returned.
    fn search_next<'s>(
        &'s self,
        serial: &Team,
        mut board: MutexGuard<'s, Board<'m, K>>,
    ) -> (MutexGuard<'s, Board<'m, K>>, Result<()>) {
        let (number, first) = (board.passed + board.groups.len(), board.rows.start);
        let rows = first..board.rows.end.min(first + board.size);
        board.rows.start = rows.end;
        board.groups.push_back((rows.clone(), None));
        let mut matrix = board.matrix.split_off(rows.len() * self.batch.width());
        let mut group = board.spare.pop().unwrap_or_default();
        drop(board);
        self.batch.search_group(serial, rows.clone(), self.contents, &mut matrix, &mut group);
        let cancelled = group.failure.clone().filter(|error| error.kind() == ErrorKind::Cancelled);
        let is_sparse = self.contents.is_some_and(|contents| contents.0.sparse);
        let entries = if is_sparse { 0 } else { self.batch.width() };
        let each = group.work.cost() as usize / group.ends.len().max(1) + entries;
        let mut board = self.lock();
        board.size = (GROUP_WORK / each.max(1)).clamp(1, GROUP_ROWS.min(2 * rows.len()));
        let place = number - board.passed;
        board.groups[place].1 = Some(group);
        if place == 0 {
            self.finished.notify_one();
        }
        (board, cancelled.map_or(Ok(()), Err))
    }
}
