//! What a reader borrows from the library that calls it.

use std::sync::{Mutex, PoisonError};

use crate::prelude::*;

/// Threads, progress reports, and one question about a graph.
pub trait Host {
    /// How many tasks can run at once.
    fn workers(&self) -> usize;
    /// Runs `task` so many times, in parallel. One thread may run them all.
    fn run(&self, workers: usize, task: &(dyn Fn() -> Result<()> + Sync)) -> Result<()>;
    /// Says how far the work is. Fails if the call is cancelled.
    fn report(&self, done: u64, total: u64) -> Result<()>;
    /// Calls `task` `count` times, on all workers, with reports in between.
    fn repeat(&self, count: usize, task: &(dyn Fn() + Sync)) -> Result<()>;
    /// Checks the rows, and says whether each arc has a twin of the same weight.
    fn is_symmetric(&self, rows: &Csr) -> Result<bool>;
}

impl dyn Host + '_ {
    /// Runs `task` on each item, in parallel.
    pub(crate) fn for_each<T>(
        &self,
        items: impl ExactSizeIterator<Item = T> + Send,
        task: impl Fn(T) + Sync,
    ) -> Result<()> {
        let (count, items) = (items.len(), Mutex::new(items));
        let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.repeat(count, &|| next().into_iter().for_each(&task))
    }
}
