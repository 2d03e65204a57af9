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
pub(crate) use environment::{VectorForm, named_threads};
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
    named: Named,
    vector_form: VectorForm,
    /// Never null. Replaced, and the old one leaked, in the child of a `fork`.
    pool: AtomicPtr<Pool>,
}

/// What the maker of a context chose. The rest came from its thread, and the child of a `fork`
/// takes that from its own.
enum Named {
    Nothing,
    Threads,
    Cpus,
}

impl Context {
    /// A context of `threads` threads, the caller's among them.
    ///
    /// With 0 it takes `SSSP_NUM_THREADS`, else `OMP_NUM_THREADS`, else the number of CPUs that
    /// the calling thread may use.
    pub fn new(threads: usize) -> Result<Self> {
        let (named, threads) = match threads {
            0 => (Named::Nothing, environment::default_threads()?),
            given => (Named::Threads, given),
        };
        Self::build(named, threads, affinity::current(), environment::forced_share()?)
    }

    /// A context whose workers run on the listed CPUs, whatever the caller is pinned to.
    ///
    /// With 0 `threads` it has one for each CPU. The calling thread is never moved.
    pub fn on_cpus(threads: usize, cpus: &[u32]) -> Result<Self> {
        let cpus = affinity::usable(cpus)?;
        Self::build(
            Named::Cpus,
            if threads == 0 { cpus.len().min(MAX_THREADS) } else { threads },
            cpus,
            environment::forced_share()?,
        )
    }

    /// The number of threads that work on a call, the caller's among them.
    pub fn threads(&self) -> usize {
        self.pool().unwrap_or_else(|_| self.latest_pool()).size()
    }

    /// The CPUs that the workers may run on, in rising order. Empty if the system does not say.
    pub fn cpus(&self) -> &[u32] {
        &self.pool().unwrap_or_else(|_| self.latest_pool()).cpus
    }

    /// The kernels in use, such as `"avx512"`, `"avx2"` or `"portable"`.
    pub fn vector_form(&self) -> &'static str {
        self.0.vector_form.name().to_str().unwrap_or_default()
    }

    /// A context as `SSSP_SHARE_ARCS` would make it.
    #[cfg(test)]
    pub(crate) fn with_share(threads: usize, arcs: usize) -> Self {
        Self::build(Named::Threads, threads, affinity::current(), Some(arcs)).unwrap()
    }

    fn build(
        named: Named,
        threads: usize,
        cpus: Vec<u32>,
        forced_share: Option<usize>,
    ) -> Result<Self> {
        if threads > MAX_THREADS {
            fail!(Limit, "{threads} threads were asked for, and the most is {MAX_THREADS}");
        }
        let vector_form = VectorForm::choose()?;
        let pool = Box::new(Pool::start(threads, cpus, forced_share)?);
        let pool = AtomicPtr::new(Box::into_raw(pool));
        Ok(Self(Arc::new(Shared { named, vector_form, pool })))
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
        let pool = self.pool()?;
        Ok(Team::new(pool, pool.size(), self.0.vector_form, progress))
    }

    /// This process's pool, which the child of a `fork` starts on first use.
    fn pool(&self) -> Result<&Pool> {
        let old = self.latest_pool();
        if !old.is_inherited() {
            return Ok(old);
        }
        let (threads, cpus) = match self.0.named {
            Named::Nothing => {
                (environment::default_threads()?.min(old.size()), affinity::current())
            }
            Named::Threads => (old.size(), affinity::current()),
            Named::Cpus => (old.size(), old.cpus.clone()),
        };
        let new = Pool::start(threads, cpus, old.forced_share)?;
        publish(&self.0.pool, ptr::from_ref(old).cast_mut(), new);
        Ok(self.latest_pool())
    }

    fn latest_pool(&self) -> &Pool {
        // SAFETY: a published pool lives until the context is dropped. Acquire pairs with the
        // release in `publish`.
        unsafe { &*self.0.pool.load(Ordering::Acquire) }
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
