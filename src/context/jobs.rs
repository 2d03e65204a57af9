//! Whole searches side by side, each on a thread of its own.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crossbeam_utils::CachePadded;

use super::{Progress, Team};
use crate::error::{ErrorKind, Result};
use crate::memory;

/// A value that tasks may share, and that only the thread which made it can get at.
pub(crate) struct Leader<T> {
    value: T,
    thread: usize,
}

// SAFETY: `get` gives the value to its own thread alone. It cannot move to another unless it is `Send`.
unsafe impl<T> Sync for Leader<T> {}

impl<T> Leader<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value, thread: this_thread() }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        (self.thread == this_thread()).then_some(&self.value)
    }
}

/// A number that no other living thread has. Unlike `thread::current`, it leaves nothing to be freed
/// on a host's thread.
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

/// What a progress callback answers.
pub(crate) fn flow(stop: bool) -> ControlFlow<()> {
    if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

impl Team<'_> {
    /// Runs `work` on the calling thread alone, where its steps are the same in every run.
    pub(crate) fn alone<T>(&self, work: impl FnOnce(&Team) -> T) -> T {
        if self.workers() == 1 {
            return work(self);
        }
        let progress = |done, total| flow(self.report(done, total).is_err());
        work(&self.serial_teams()(self.has_progress().then_some(&progress)))
    }

    /// Runs `job(this team, index, one state)` for each index below `count`, and returns the state.
    pub(crate) fn in_turn<T: Default>(
        &self,
        count: usize,
        job: impl Fn(&Team, usize, &mut T) -> Result<()>,
    ) -> Result<T> {
        let mut state = T::default();
        for index in 0..count {
            self.with_fixed_progress(index as u64, count as u64, || job(self, index, &mut state))?;
        }
        Ok(state)
    }

    /// Runs `job(a serial team, index, the worker's state)` for each index below `count`, and
    /// returns the states. At most `most` run at once. Of several failures the first by
    /// index is returned, as by a loop.
    pub(crate) fn jobs<T: Default + Send>(
        &self,
        count: usize,
        most: usize,
        job: impl Fn(&Team, usize, &mut T) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let workers = self.workers().min(count).min(most.max(1));
        let fresh = |_| CachePadded::new((T::default(), None));
        let mut states = memory::collect((0..workers).map(fresh))?;
        // Relaxed: one only hands out numbers, and the other may be seen late.
        let (next, cancelled) = (AtomicUsize::new(0), AtomicBool::new(false));
        let report = |_, _| {
            let is_refused = self.report(next.load(Relaxed) as u64, count as u64).is_err();
            flow(cancelled.fetch_or(is_refused, Relaxed) || is_refused)
        };
        let (leader, follow) =
            (Leader::new(&report as Progress), |_, _| flow(cancelled.load(Relaxed)));
        let (serial_team, reports) = (self.serial_teams(), self.has_progress());
        self.each(&mut states, |_, state| {
            let (state, failure) = &mut **state;
            let team = &serial_team(reports.then(|| *leader.get().unwrap_or(&(&follow as _))));
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            *failure = indices.take_while(|&index| index < count).find_map(|index| {
                let error = team.report(0, 0).and_then(|()| job(team, index, state)).err()?;
                next.fetch_max(count, Relaxed);
                Some((error.kind() != ErrorKind::Cancelled, index, error))
            });
            Ok(())
        })?;
        let failures = states.iter_mut().filter_map(|state| state.1.take());
        match failures.min_by_key(|failure| (failure.0, failure.1)) {
            Some((.., error)) => Err(error),
            None => memory::collect(states.into_iter().map(|state| state.into_inner().0)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_thread_that_made_a_leader_gets_its_value() {
        let leader = Leader::new(std::cell::Cell::new(7));
        assert!(std::thread::scope(|scope| scope.spawn(|| leader.get().is_none()).join().unwrap()));
        assert_eq!(leader.get().map(std::cell::Cell::get), Some(7));
    }
}
