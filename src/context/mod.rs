//! Where a call runs: a private pool of threads, and the scratch memory that calls reuse.

mod affinity;
mod blank;
mod callbacks;
mod environment;
pub(crate) mod float_mode;
mod fork_join;
mod jobs;
mod latency;
mod ledger;
mod pool;
pub(crate) mod quiet;
mod scatter;
mod stack;
mod team;
mod waiting;

use std::sync::atomic::{self, AtomicPtr, Ordering};
use std::sync::{Arc, Weak};
use std::{fmt, ptr};

pub(crate) use affinity::available_cpus;
pub(crate) use blank::Blank;
pub use callbacks::Step;
pub(crate) use callbacks::{Progress, Trace};
pub(crate) use environment::VectorForm;
pub(crate) use jobs::{Leader, flow};
use pool::Pool;
pub(crate) use scatter::Scatter;
pub(crate) use team::{STREAM_GRAIN, Team};

use crate::error::{Result, fail};

/// More than any machine has, and few enough that a mistaken count cannot exhaust the system.
const MAX_THREADS: usize = 4096;

/// A private pool of threads and the scratch memory that queries reuse.
///
/// Any number of threads may use one context at once. Dropping it ends its threads.
pub struct Context(Arc<Shared>);

struct Shared {
    threads: usize,
    cpus: Vec<u32>,
    vector_form: VectorForm,
    /// Never null. Replaced, and the old one leaked, in the child of a `fork`.
    pool: AtomicPtr<Pool>,
}

impl Context {
    /// A context of `threads` threads, the caller's among them.
    ///
    /// With 0 it takes `SSSP_NUM_THREADS`, else `OMP_NUM_THREADS`, else the number of CPUs that
    /// the calling thread may use.
    pub fn new(threads: usize) -> Result<Self> {
        let threads = match threads {
            0 => environment::default_threads()?,
            given => given,
        };
        Self::build(threads, affinity::current(), environment::forced_share()?)
    }

    /// A context whose workers run on the listed CPUs, whatever the caller is pinned to.
    ///
    /// With 0 `threads` it has one for each CPU. The calling thread is never moved.
    pub fn on_cpus(threads: usize, cpus: &[u32]) -> Result<Self> {
        let cpus = affinity::usable(cpus)?;
        Self::build(
            if threads == 0 { cpus.len().min(MAX_THREADS) } else { threads },
            cpus,
            environment::forced_share()?,
        )
    }

    /// The number of threads that work on a call, the caller's among them.
    pub fn threads(&self) -> usize {
        self.0.threads
    }

    /// The CPUs that the workers may run on, in rising order. Empty if the system does not say.
    pub fn cpus(&self) -> &[u32] {
        &self.0.cpus
    }

    /// The kernels in use, such as `"avx512"`, `"avx2"` or `"portable"`.
    pub fn vector_form(&self) -> &'static str {
        self.0.vector_form.name().to_str().unwrap_or_default()
    }

    /// A context as `SSSP_SHARE_ARCS` would make it.
    #[cfg(test)]
    pub(crate) fn with_share(threads: usize, arcs: usize) -> Self {
        Self::build(threads, affinity::current(), Some(arcs)).unwrap()
    }

    fn build(threads: usize, cpus: Vec<u32>, forced_share: Option<usize>) -> Result<Self> {
        if threads > MAX_THREADS {
            fail!(Limit, "{threads} threads were asked for, and the most is {MAX_THREADS}");
        }
        let vector_form = VectorForm::choose()?;
        let pool = Box::new(Pool::start(threads - 1, &cpus, forced_share)?);
        let pool = AtomicPtr::new(Box::into_raw(pool));
        Ok(Self(Arc::new(Shared { threads, cpus, vector_form, pool })))
    }

    /// The context of calls that name none. It takes no lock, which a `fork` could leave held.
    pub(crate) fn process_default() -> Result<&'static Self> {
        static DEFAULT: AtomicPtr<Context> = AtomicPtr::new(ptr::null_mut());
        // Acquire pairs with the release in `publish`.
        let mut context = DEFAULT.load(Ordering::Acquire);
        if context.is_null() {
            context = publish(&DEFAULT, context, Self::new(0)?);
        }
        // SAFETY: a published default context is never freed.
        Ok(unsafe { &*context })
    }

    pub(crate) fn form(&self) -> VectorForm {
        self.0.vector_form
    }

    /// The threads for one call, led by the calling thread.
    pub(crate) fn team<'a>(&'a self, progress: Option<Progress<'a>>) -> Result<Team<'a>> {
        let shared = &*self.0;
        // Acquire pairs with the release in `publish`.
        let mut pool = shared.pool.load(Ordering::Acquire);
        // SAFETY: a published pool lives until `shared` is dropped.
        let old = unsafe { &*pool };
        if old.is_inherited() {
            let new = Pool::start(shared.threads - 1, &shared.cpus, old.forced_share)?;
            pool = publish(&shared.pool, pool, new);
        }
        // SAFETY: as above.
        Ok(Team::new(unsafe { &*pool }, shared.threads, shared.vector_form, progress))
    }

    /// A reference that does not keep the context alive.
    pub(crate) fn downgrade(&self) -> WeakContext {
        WeakContext(Arc::downgrade(&self.0))
    }
}

/// A context that may have been freed.
pub(crate) struct WeakContext(Weak<Shared>);

impl WeakContext {
    pub(crate) fn upgrade(&self) -> Option<Context> {
        self.0.upgrade().map(Context)
    }
}

/// Puts `value` in `slot` unless another thread has already replaced `old`. Returns the winner.
fn publish<T>(slot: &AtomicPtr<T>, old: *mut T, value: T) -> *mut T {
    let new = Box::into_raw(Box::new(value));
    // Releases `value` to later loads of `slot`, or acquires the winner's.
    match slot.compare_exchange(old, new, Ordering::AcqRel, Ordering::Acquire) {
        Ok(_) => new,
        Err(winner) => {
            // SAFETY: `new` came from a box, and no other thread has seen it.
            drop(unsafe { Box::from_raw(new) });
            winner
        }
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and nothing borrows it any more.
        let pool = unsafe { Box::from_raw(*self.pool.get_mut()) };
        if pool.is_inherited() {
            // Its threads exist in the parent only, and its locks may be held for ever.
            std::mem::forget(pool);
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Context");
        fields.field("threads", &self.threads()).finish_non_exhaustive()
    }
}
