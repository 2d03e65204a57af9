//! A fork-join that costs well under a microsecond, for searches of many thousand short steps.
//!
//! A round has one task for each *worker*: a number that owns a queue and scratch memory. The calling
//! thread, the *leader*, posts the round and joins in. Each *helper* thread that is present takes
//! the worker with its own number first, so that a worker's memory stays in one cache. Any thread
//! takes any worker that is left, so a round never waits for a helper that is asleep, descheduled
//! or busy with another caller. Idle helpers go back to the pool and sleep.
//!
//! `tests/loom` compiles this file over a model checker's atomics.

use std::sync::{Arc, Mutex, PoisonError};

use crossbeam_utils::CachePadded;

use super::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize, Ordering};
use super::quiet;
use super::waiting::{wait_for, wait_until};
use crate::error::{Error, Result};

pub(super) type Task<'a> = &'a (dyn Fn(usize) -> Result<()> + Sync);

/// The flags are relaxed: a stale one costs time and no more, and `unfinished` publishes `failed`.
pub(super) struct ForkJoin {
    /// A bit for each worker of this round that nobody has taken.
    open: Vec<CachePadded<AtomicU64>>,
    /// Points to the round's `Task` while any worker is open or running.
    task: AtomicPtr<()>,
    unfinished: CachePadded<AtomicUsize>,
    failure: Mutex<Option<Error>>,
    failed: AtomicBool,
    /// Whether a helper has been sent for, or is here, for each worker. Worker 0 is the leader's.
    staffed: Vec<AtomicBool>,
    attended: AtomicBool,
    dismissed: AtomicBool,
}

impl ForkJoin {
    pub(super) fn new(workers: usize) -> Arc<Self> {
        Arc::new(Self {
            open: (0..workers.div_ceil(64)).map(|_| CachePadded::default()).collect(),
            task: AtomicPtr::default(),
            unfinished: CachePadded::default(),
            failure: Mutex::default(),
            failed: AtomicBool::new(false),
            staffed: (0..workers).map(|_| AtomicBool::new(false)).collect(),
            attended: AtomicBool::new(false),
            dismissed: AtomicBool::new(false),
        })
    }

    /// Those of the first `workers` that have no helper. For each, some thread is to call [`Self::serve`],
    /// sooner or later.
    pub(super) fn vacancies(&self, workers: usize) -> Vec<usize> {
        let is_vacant = |&worker: &usize| {
            let staffed = &self.staffed[worker];
            !staffed.load(Ordering::Relaxed) && !staffed.swap(true, Ordering::Relaxed)
        };
        (1..workers).filter(is_vacant).collect()
    }

    /// Waits a moment for the first helper, if none has come yet.
    pub(super) fn await_helper(&self) {
        wait_for(|| self.attended.load(Ordering::Relaxed));
    }

    /// Runs `task` once for each of the first `workers`, and returns a failure if one failed.
    /// Before it waits for the helpers, it tells `idle` how many tasks they took.
    ///
    /// # Safety
    /// No other round of this fork-join is running.
    pub(super) unsafe fn run(
        &self,
        workers: usize,
        task: Task,
        idle: impl FnOnce(usize),
    ) -> Result<()> {
        self.task.store((&raw const task).cast_mut().cast(), Ordering::Relaxed);
        self.unfinished.store(workers, Ordering::Relaxed);
        for (index, word) in self.open[..workers.div_ceil(64)].iter().enumerate() {
            let bits = u64::MAX >> (64 - (workers - 64 * index).min(64));
            // Releases the task, the count and the leader's data to `take`. Worker 0 is kept back.
            word.fetch_or(bits & !u64::from(index == 0), Ordering::Release);
        }
        self.perform(0);
        idle(workers - 1 - self.take_the_rest());
        // Acquire pairs with the release in `perform`.
        wait_until(|| self.unfinished.load(Ordering::Acquire) == 0);
        if !self.failed.load(Ordering::Relaxed) {
            return Ok(());
        }
        self.failed.store(false, Ordering::Relaxed);
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }

    /// Sends the helpers back to the pool.
    pub(super) fn dismiss(&self) {
        self.dismissed.store(true, Ordering::Relaxed);
    }

    /// Helps with rounds until there are no more for a while.
    pub(super) fn serve(&self, worker: usize) {
        self.attended.store(true, Ordering::Relaxed);
        let (word, bit) = (&self.open[worker / 64], 1 << (worker % 64));
        let dismissed = || self.dismissed.load(Ordering::Relaxed);
        while wait_for(|| word.load(Ordering::Relaxed) & bit != 0 || dismissed()) && !dismissed() {
            self.take(worker);
            self.take_the_rest();
        }
        self.staffed[worker].store(false, Ordering::Relaxed);
    }

    /// Returns how many it took.
    fn take_the_rest(&self) -> usize {
        let mut taken = 0;
        for (index, word) in self.open.iter().enumerate() {
            while let bits @ 1.. = word.load(Ordering::Relaxed) {
                taken += usize::from(self.take(64 * index + bits.trailing_zeros() as usize));
            }
        }
        taken
    }

    fn take(&self, worker: usize) -> bool {
        let bit = 1 << (worker % 64);
        // Acquire pairs with the release that opened the round.
        let is_ours = self.open[worker / 64].fetch_and(!bit, Ordering::Acquire) & bit != 0;
        if is_ours {
            self.perform(worker);
        }
        is_ours
    }

    /// Runs a worker that this thread has taken.
    fn perform(&self, worker: usize) {
        // SAFETY: `run` does not return, so its task lives, until this worker is counted as finished.
        let task = unsafe { *self.task.load(Ordering::Relaxed).cast::<Task>() };
        if let Err(error) = quiet::catch(|| task(worker)) {
            self.failure.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
            self.failed.store(true, Ordering::Relaxed);
        }
        // Releases the worker's writes to the leader.
        self.unfinished.fetch_sub(1, Ordering::Release);
    }
}
