//! The workers and scratch memory of a context in one process. Only this file knows rayon.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::ledger::Ledger;
use super::{affinity, float_mode, stack};
use crate::error::{Error, ErrorKind, Result};

/// Address space for the small allocations of a starting thread, which abort if they fail.
const START_BYTES: usize = 1 << 18;

/// Idle pieces of scratch kept for each thread; more would only hoard what a burst of callers left.
const SCRATCH_PER_THREAD: usize = 12;

pub(super) struct Pool {
    process: u32,
    /// Where the workers may run.
    pub(super) cpus: Vec<u32>,
    pub(super) forced_share: Option<usize>,
    pub(super) ledger: Ledger,
    workers: Option<rayon::ThreadPool>,
    threads: Vec<JoinHandle<()>>,
    scratch: Mutex<Vec<Box<dyn Any + Send>>>,
    /// Whether the next task that a worker takes is to panic.
    #[cfg(test)]
    pub(super) sabotaged: std::sync::atomic::AtomicBool,
}

impl Pool {
    /// Starts all of `threads` but the caller's on `cpus`; with one there is no rayon pool at all.
    pub(super) fn start(
        threads: usize,
        cpus: Vec<u32>,
        forced_share: Option<usize>,
    ) -> Result<Self> {
        let workers = threads - 1;
        let mut pool = Self {
            process: std::process::id(),
            cpus,
            forced_share,
            ledger: Ledger::new(),
            workers: None,
            threads: Vec::new(),
            scratch: Mutex::default(),
            #[cfg(test)]
            sabotaged: false.into(),
        };
        if workers > 0 {
            let refusal = "a worker thread could not be started; ask for fewer threads";
            let stack = stack::bytes();
            if !has_room(workers * (stack + START_BYTES) + stack) {
                return Err(Error::new(ErrorKind::Memory, refusal));
            }
            let built = rayon::ThreadPoolBuilder::new()
                .num_threads(workers)
                .spawn_handler(|worker| {
                    pool.threads.push(spawn(worker, stack, pool.cpus.clone())?);
                    Ok(())
                })
                .build();
            let built = built.map_err(|_| Error::new(ErrorKind::Memory, refusal))?;
            // Every worker has started before the caller can use up the room.
            built.broadcast(|_| ());
            pool.workers = Some(built);
        }
        Ok(pool)
    }

    /// The threads that work on a call, the caller's among them.
    pub(super) fn size(&self) -> usize {
        self.threads.len() + 1
    }

    /// Whether the pool was made by an ancestor process, so that its threads are not here.
    pub(super) fn is_inherited(&self) -> bool {
        self.process != std::process::id()
    }

    /// Has a thread run `job` for each of `tickets`, when one is free. Waking a thread takes a system call,
    /// so the caller wakes one, and each that wakes passes on half of what it has left.
    pub(super) fn enlist(&self, tickets: Vec<usize>, job: impl Fn(usize) + Clone + Send + 'static) {
        fn spread(mut tickets: Vec<usize>, job: impl Fn(usize) + Clone + Send + 'static) {
            while tickets.len() > 1 {
                let (half, job) = (tickets.split_off(tickets.len() / 2), job.clone());
                rayon::spawn(move || spread(half, job));
            }
            tickets.into_iter().for_each(job);
        }
        if let Some(workers) = &self.workers {
            workers.spawn(move || spread(tickets, job));
        }
    }

    /// Starts a task. After a sabotage a worker panics, and the caller gives one time to come.
    #[cfg(test)]
    pub(super) fn suffer_sabotage(&self) {
        use std::sync::atomic::Ordering::Relaxed;
        if rayon::current_thread_index().is_some() {
            assert!(!self.sabotaged.swap(false, Relaxed), "sabotage");
        } else {
            let _ = (0..100).any(|_| super::waiting::wait_for(|| !self.sabotaged.load(Relaxed)));
        }
    }

    pub(super) fn take_scratch<T: Any>(&self) -> Option<Box<T>> {
        let mut idle = self.idle_scratch();
        let index = idle.iter().rposition(|piece| piece.is::<T>())?;
        idle.remove(index).downcast().ok()
    }

    pub(super) fn keep_scratch(&self, piece: Box<dyn Any + Send>) {
        let mut idle = self.idle_scratch();
        if idle.len() >= SCRATCH_PER_THREAD * (self.threads.len() + 2) {
            idle.remove(0);
        }
        idle.push(piece);
    }

    fn idle_scratch(&self) -> MutexGuard<'_, Vec<Box<dyn Any + Send>>> {
        self.scratch.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.workers = None;
        for thread in self.threads.drain(..) {
            // A worker catches its own panics, so there is nothing to report.
            let _ = thread.join();
        }
    }
}

/// Whether `ulimit -v` leaves that much address space.
#[cfg(unix)]
fn has_room(bytes: usize) -> bool {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
    // SAFETY: the mapping is new, and is given back untouched.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes, libc::PROT_NONE, flags, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

#[cfg(not(unix))]
fn has_room(_: usize) -> bool {
    true
}

fn spawn(
    worker: rayon::ThreadBuilder,
    stack: usize,
    cpus: Vec<u32>,
) -> std::io::Result<JoinHandle<()>> {
    let name = format!("sssp-{}", worker.index() + 1);
    thread::Builder::new().name(name).stack_size(stack).spawn(move || {
        leave_signals_to_the_host();
        affinity::confine(&cpus);
        float_mode::standard(|| worker.run());
    })
}

/// A host that waits for a signal on a thread of its choice must not lose it to a worker.
fn leave_signals_to_the_host() {
    #[cfg(unix)]
    // SAFETY: the set is filled before it is read, and only this thread's mask changes.
    unsafe {
        let mut blocked = std::mem::zeroed();
        libc::sigfillset(&raw mut blocked);
        // Faults belong to the thread that makes them, and profilers sample every thread.
        for signal in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGPROF] {
            libc::sigdelset(&raw mut blocked, signal);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const blocked, std::ptr::null_mut());
    }
}
