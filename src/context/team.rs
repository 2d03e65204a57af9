//! The threads of one call. All parallelism in the library goes through these few primitives.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossbeam_utils::CachePadded;

use super::fork_join::{ForkJoin, Task};
use super::pool::Pool;
use super::{Progress, Scatter, Trace, VectorForm};
use crate::allowance::Allowance;
use crate::error::{Error, ErrorKind, Result};

/// The least time between progress reports. Shorter cancels sooner and costs the host more.
const REPORT_INTERVAL: Duration = Duration::from_millis(5);
/// Pieces of a loop that each worker runs between two chances to report.
const PIECES_PER_REPORT: usize = 16;
/// The start of a piece that is filled item by item, and then copied.
const FILLED_BYTES: usize = 1 << 14;
/// Entries in one task of a pass that only streams through them.
pub(crate) const STREAM_GRAIN: usize = 1 << 15;

/// The calling thread and the workers that help it. It is not `Sync`, so loops cannot nest.
pub(crate) struct Team<'a> {
    pool: Option<&'a Pool>,
    workers: usize,
    form: VectorForm,
    fork_join: OnceCell<Arc<ForkJoin>>,
    progress: Option<Progress<'a>>,
    trace: Option<Trace<'a>>,
    last_report: Cell<Option<Instant>>,
    /// What loops report in place of their own counts, while they are part of something larger.
    fixed_progress: Cell<Option<(u64, u64)>>,
    /// Scratch that a serial team holds until it ends, so that its short jobs take no shared lock.
    scratch: RefCell<Vec<Box<dyn Any + Send>>>,
}

impl<'a> Team<'a> {
    pub(super) fn new(
        pool: &'a Pool,
        workers: usize,
        form: VectorForm,
        progress: Option<Progress<'a>>,
    ) -> Self {
        Self::of(Some(pool), workers, form, progress)
    }

    /// The calling thread alone, with no context.
    pub(crate) fn serial() -> Self {
        Self::of(None, 1, VectorForm::choose().unwrap_or(VectorForm::Portable), None)
    }

    fn of(
        pool: Option<&'a Pool>,
        workers: usize,
        form: VectorForm,
        progress: Option<Progress<'a>>,
    ) -> Self {
        let (fork_join, last_report, fixed_progress, scratch) = Default::default();
        Self {
            pool,
            workers,
            form,
            fork_join,
            progress,
            trace: None,
            last_report,
            fixed_progress,
            scratch,
        }
    }

    /// Makes one-worker teams with this one's scratch and kernels, for whole jobs inside a loop.
    pub(crate) fn serial_teams(&self) -> impl Fn(Option<Progress<'a>>) -> Self + Sync + use<'a> {
        let (pool, form) = (self.pool, self.form);
        move |progress| Self::of(pool, 1, form, progress)
    }

    /// The same team, whose searches report each step to `trace`.
    pub(crate) fn with_trace(mut self, trace: Option<Trace<'a>>) -> Self {
        self.trace = trace;
        self
    }

    pub(crate) fn trace(&self) -> Option<Trace<'a>> {
        self.trace
    }

    /// The same team on other kernels.
    #[cfg(test)]
    pub(crate) fn with_form(mut self, form: VectorForm) -> Self {
        self.form = form;
        self
    }

    /// Makes the next task that one of the context's workers takes panic.
    #[cfg(test)]
    pub(crate) fn sabotage(&self) {
        self.pool.unwrap().sabotaged.store(true, Ordering::Relaxed);
    }

    /// How many tasks can run at once: the context's threads.
    pub(crate) fn workers(&self) -> usize {
        self.workers
    }

    /// How many of `wanted` workers a short round should have: one, while helpers do not pay.
    pub(crate) fn worthwhile(&self, wanted: usize) -> usize {
        let rests =
            |pool: &Pool| pool.forced_share.is_none() && pool.ledger.is_resting(Instant::now());
        if wanted > 1 && self.pool.is_some_and(rests) { 1 } else { wanted }
    }

    pub(crate) fn form(&self) -> VectorForm {
        self.form
    }

    /// The work, in arcs, that `SSSP_SHARE_ARCS` says is worth another worker. Tests set it low, so that
    /// small graphs run in parallel, and can be cancelled wherever a large one can.
    pub(crate) fn forced_share(&self) -> Option<usize> {
        self.pool?.forced_share
    }

    /// Scratch that an earlier call left with [`Self::keep_scratch`], if there is any.
    pub(crate) fn take_scratch<T: Any>(&self) -> Option<Box<T>> {
        let mut held = self.scratch.borrow_mut();
        match held.iter().rposition(|piece| piece.is::<T>()) {
            Some(index) => held.remove(index).downcast().ok(),
            None => self.pool?.take_scratch(),
        }
    }

    /// The same, or else new scratch.
    pub(crate) fn scratch<T: Any + Default>(&self) -> Result<Box<T>> {
        self.take_scratch().map_or_else(|| crate::memory::boxed(T::default()), Ok)
    }

    pub(crate) fn keep_scratch<T: Any + Send>(&self, piece: Box<T>) {
        match self.pool {
            Some(pool) if self.workers > 1 => pool.keep_scratch(piece),
            Some(_) => self.scratch.borrow_mut().push(piece),
            None => {}
        }
    }

    pub(super) fn has_progress(&self) -> bool {
        self.progress.is_some()
    }

    /// Tells the caller's callback how far the work is, if a report is due. Fails if it says stop.
    pub(crate) fn report(&self, done: u64, total: u64) -> Result<()> {
        let Some(progress) = self.progress else { return Ok(()) };
        let is_early = |last: Instant| last.elapsed() < REPORT_INTERVAL;
        if self.last_report.get().is_some_and(is_early) && self.forced_share().is_none() {
            return Ok(());
        }
        let (done, total) = self.fixed_progress.get().unwrap_or((done, total));
        // What the callback asks of the library is no part of this call.
        let answer = Allowance::default().during(|| progress(done.min(total), total));
        self.last_report.set(Some(Instant::now()));
        if answer.is_break() {
            return Err(Error::new(ErrorKind::Cancelled, "the progress callback stopped the call"));
        }
        Ok(())
    }

    /// Runs `work`, during which every report gives these counts.
    pub(crate) fn with_fixed_progress<T>(
        &self,
        done: u64,
        total: u64,
        work: impl FnOnce() -> T,
    ) -> T {
        let outer = self.fixed_progress.get();
        self.fixed_progress.set(outer.or(Some((done, total))));
        let result = work();
        self.fixed_progress.set(outer);
        result
    }

    /// Runs `task(worker)` for each worker below `workers`, in parallel. Tasks must not wait for each
    /// other: one thread may run them all.
    pub(crate) fn run(
        &self,
        workers: usize,
        task: impl Fn(usize) -> Result<()> + Sync,
    ) -> Result<()> {
        self.round(workers, &task)
    }

    /// This and `share_out` are not generic, so that they are compiled once and not for every loop.
    fn round(&self, workers: usize, task: Task) -> Result<()> {
        assert!(workers <= self.workers, "more tasks than workers");
        match self.pool {
            Some(pool) if workers > 1 => {
                let allowance = Allowance::current();
                let task = |worker| allowance.during(|| task(worker));
                #[cfg(test)]
                let task = |worker| {
                    pool.suffer_sabotage();
                    task(worker)
                };
                let fork_join = self.fork_join.get_or_init(|| ForkJoin::new(self.workers));
                let vacancies = fork_join.vacancies(workers);
                if !vacancies.is_empty() {
                    let fork_join = Arc::clone(fork_join);
                    pool.enlist(vacancies, move |worker| fork_join.serve(worker));
                }
                if pool.forced_share.is_some() {
                    fork_join.await_helper();
                }
                let start = Instant::now();
                let (mut idle, mut helped) = (start, 0);
                // SAFETY: the team is not `Sync`, so no task or other thread can start a round.
                let result = unsafe {
                    fork_join.run(workers, &task, |tasks| (idle, helped) = (Instant::now(), tasks))
                };
                let end = Instant::now();
                pool.ledger.enter(end, idle - start, end - idle, helped);
                result
            }
            _ => (0..workers).try_for_each(task),
        }
    }

    /// Runs `task(worker, &mut states[worker])` for each state, of which there is at most one a worker.
    pub(crate) fn each<T: Send>(
        &self,
        states: &mut [T],
        task: impl Fn(usize, &mut T) -> Result<()> + Sync,
    ) -> Result<()> {
        let (workers, states) = (states.len(), Scatter::new(states));
        self.run(workers, |worker| {
            // SAFETY: each worker runs once, and is an index of `states`.
            task(worker, unsafe { &mut states.part(worker..worker + 1)[0] })
        })
    }

    /// Cuts `0..len` into pieces of `grain` and runs `task` on each, with the state of the worker
    /// that takes it. Reports progress, so it can be cancelled.
    pub(crate) fn ranges_with<T: Send>(
        &self,
        states: &mut [T],
        len: usize,
        grain: usize,
        task: impl Fn(&mut T, Range<usize>) -> Result<()> + Sync,
    ) -> Result<()> {
        let (workers, states) = (states.len(), Scatter::new(states));
        self.share_out(workers, len, grain, &|worker, range| {
            // SAFETY: a worker is an index of `states`, and runs its pieces one after another.
            task(unsafe { &mut states.part(worker..worker + 1)[0] }, range)
        })
    }

    fn share_out(
        &self,
        workers: usize,
        len: usize,
        grain: usize,
        task: &(dyn Fn(usize, Range<usize>) -> Result<()> + Sync),
    ) -> Result<()> {
        let pieces = len.div_ceil(grain);
        assert!(pieces == 0 || workers > 0, "work for no workers");
        let burst = if self.progress.is_some() { PIECES_PER_REPORT * workers } else { pieces };
        for first in (0..pieces).step_by(burst.max(1)) {
            self.report((first * grain) as u64, len as u64)?;
            let end = pieces.min(first + burst);
            let workers = workers.min(end - first);
            // A test's short loop is over before a busy machine runs a helper, so there each worker
            // has a piece kept for it.
            let kept = if self.forced_share().is_some() { workers } else { 0 };
            // Relaxed: the counter only hands out numbers.
            let next = AtomicUsize::new(first + kept);
            self.round(workers, &|worker| {
                let mut own = (worker < kept).then_some(first + worker);
                while let piece = own.take().unwrap_or_else(|| next.fetch_add(1, Ordering::Relaxed))
                    && piece < end
                {
                    task(worker, piece * grain..len.min((piece + 1) * grain))
                        .inspect_err(|_| next.store(end, Ordering::Relaxed))?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// As [`Self::ranges_with`], on fresh states, which it returns: one for each worker used.
    pub(crate) fn fold<T: Send>(
        &self,
        len: usize,
        grain: usize,
        fresh: impl Fn() -> T,
        task: impl Fn(&mut T, Range<usize>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let workers = self.workers.min(len.div_ceil(grain));
        let mut states = crate::memory::collect((0..workers).map(|_| CachePadded::new(fresh())))?;
        self.ranges_with(&mut states, len, grain, |state, range| task(state, range))?;
        crate::memory::collect(states.into_iter().map(CachePadded::into_inner))
    }

    /// As [`Self::ranges_with`], with no state.
    pub(crate) fn ranges(
        &self,
        len: usize,
        grain: usize,
        task: impl Fn(Range<usize>) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share_out(self.workers, len, grain, &|_, range| task(range))
    }

    /// Sets every item to `value`.
    pub(crate) fn fill<T: Copy + Send + Sync>(&self, items: &mut [T], value: T) -> Result<()> {
        self.chunks(items, STREAM_GRAIN, |_, piece| {
            // A copy can write whole cache lines, and so need not read them first.
            let (first, rest) = piece.split_at_mut(piece.len().min(FILLED_BYTES / size_of::<T>()));
            first.fill(value);
            rest.chunks_mut(first.len())
                .for_each(|next| next.copy_from_slice(&first[..next.len()]));
            Ok(())
        })
    }

    /// Runs `task(index of its first item, piece)` on each piece of `grain` items.
    pub(crate) fn chunks<T: Send>(
        &self,
        items: &mut [T],
        grain: usize,
        task: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        let (len, items) = (items.len(), Scatter::new(items));
        // SAFETY: the ranges are disjoint and lie within `items`.
        self.ranges(len, grain, |range| task(range.start, unsafe { items.part(range) }))
    }
}

impl Drop for Team<'_> {
    fn drop(&mut self) {
        if let Some(fork_join) = self.fork_join.get() {
            fork_join.dismiss();
        }
        if let Some(pool) = self.pool {
            self.scratch.take().into_iter().for_each(|piece| pool.keep_scratch(piece));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::Context;

    #[test]
    fn every_item_is_visited_once_at_any_thread_count() {
        for threads in [1, 2, 16, 70] {
            let context = Context::new(threads).unwrap();
            let progress = |_, _| ControlFlow::Continue(());
            for team in [context.team(None).unwrap(), context.team(Some(&progress)).unwrap()] {
                let mut items = vec![0; 10_007];
                for _ in 0..20 {
                    team.chunks(&mut items, 3, |first, piece| {
                        piece.iter_mut().zip(first..).for_each(|(item, index)| *item += index);
                        Ok(())
                    })
                    .unwrap();
                }
                assert!(items.iter().enumerate().all(|(index, &item)| item == 20 * index));
            }
        }
    }

    #[test]
    fn with_a_forced_share_every_worker_gets_a_piece_however_late_its_thread_is() {
        let context = Context::with_share(16, 1);
        let add = |count: &mut u32, _| {
            *count += 1;
            Ok(())
        };
        let counts = context.team(None).unwrap().fold(40, 1, || 0, add);
        let counts = counts.unwrap();
        assert!(counts.iter().sum::<u32>() == 40 && !counts.contains(&0), "{counts:?}");
    }

    #[test]
    fn a_panic_in_one_worker_is_an_error_and_the_team_goes_on() {
        let context = Context::new(4).unwrap();
        let team = context.team(None).unwrap();
        let failure =
            team.run(4, |worker| if worker == 3 { panic!("worker three") } else { Ok(()) });
        let failure = failure.unwrap_err();
        assert_eq!(failure.kind(), ErrorKind::Internal);
        assert!(failure.message().contains("worker three"));
        team.run(4, |_| Ok(())).unwrap();
    }
}
