//! A limit on the memory of work that a call could do without.
//!
//! Each allocation of [`memory`](crate::memory) is taken from the allowance of its thread, if that has one,
//! and fails once too little is left. Dropping a vector gives nothing back, so the count errs only on the
//! safe side. Work that frees much says so, with a [`Mark`].

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{ErrorKind, Result};

/// The bytes that are left, if there is a limit. Every access is relaxed, since it is only a count.
#[derive(Clone, Default)]
pub struct Allowance(Option<Arc<AtomicUsize>>);

thread_local! {
    /// It has no limit outside [`Allowance::during`], so a host's thread has nothing to free at its end.
    static CURRENT: ManuallyDrop<RefCell<Allowance>> = const { ManuallyDrop::new(RefCell::new(Allowance(None))) };
}

impl Allowance {
    /// That of this thread.
    pub fn current() -> Self {
        CURRENT.with(|current| current.borrow().clone())
    }

    /// Runs `work` on this thread with this allowance.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Allowance);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.with(|current| current.replace(std::mem::take(&mut self.0)));
            }
        }
        let _outer = Restore(CURRENT.with(|current| current.replace(self.clone())));
        work()
    }
}

/// What `work` makes, unless it needs more than so many `bytes`, or more than the system has.
pub fn within<T>(bytes: usize, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match Allowance(Some(Arc::new(bytes.into()))).during(work) {
        Err(error) if error.kind() == ErrorKind::Memory => Ok(None),
        result => result.map(Some),
    }
}

fn with_left<T>(work: impl FnOnce(&AtomicUsize) -> T) -> Option<T> {
    CURRENT.with(|current| current.borrow().0.as_deref().map(work))
}

/// Says whether there were so many.
pub(crate) fn take(bytes: usize) -> bool {
    let take = |left: usize| left.checked_sub(bytes);
    with_left(|left| left.fetch_update(Relaxed, Relaxed, take).is_ok()).unwrap_or(true)
}

pub(crate) fn give_back(bytes: usize) {
    let give = |left: usize| Some(left.saturating_add(bytes));
    with_left(|left| left.fetch_update(Relaxed, Relaxed, give));
}

/// What was left of the allowance at some point.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Mark {
    /// The present point.
    pub fn now() -> Self {
        Self(with_left(|left| left.load(Relaxed)).unwrap_or(0))
    }

    /// How many bytes were left.
    pub fn bytes(self) -> usize {
        self.0
    }

    /// Says that of all that was allocated since the mark, only so many bytes are still held. No other thread
    /// is at work.
    pub fn holds(self, bytes: usize) {
        with_left(|left| left.store(self.0.saturating_sub(bytes), Relaxed));
    }
}
