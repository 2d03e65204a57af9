//! The library's fork-join and its claims on a frontier, on loom's atomics.

#![allow(unused, reason = "only part of each file is needed")]

#[path = "../../src/labpq/concurrent/claims.rs"]
mod claims;
#[path = "../../src/context/fork_join.rs"]
mod fork_join;
#[path = "../../src/context/quiet.rs"]
mod quiet;

use sssp_base::error;
use std::sync::Arc;

use claims::{Claims, claim};
use error::{Error, ErrorKind};
use fork_join::ForkJoin;
use loom::cell::UnsafeCell;
use loom::sync::atomic;

/// The model has no clock, so a helper's patience runs out after one more look.
mod waiting {
    pub(crate) fn wait_for(ready: impl Fn() -> bool) -> bool {
        ready() || ready()
    }

    pub(crate) fn wait_until(ready: impl Fn() -> bool) {
        while !ready() {
            loom::thread::yield_now();
        }
    }
}

/// Tries every interleaving with up to three preemptions. More would take minutes.
fn check(test: fn()) {
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound = Some(3);
    builder.check(test);
}

/// A number that loom watches for races.
struct Plain(UnsafeCell<u32>);

// SAFETY: loom runs one thread at a time, and fails the test on an access that is not ordered.
unsafe impl Sync for Plain {}

impl Plain {
    fn add(&self, more: u32) -> u32 {
        // SAFETY: as for `Sync`.
        self.0.with_mut(|number| unsafe {
            *number += more;
            *number
        })
    }
}

#[test]
fn each_worker_runs_once_a_round_between_the_writes_and_the_reads_of_the_leader() {
    static HELPED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
    check(|| {
        let (fork_join, leader) = (ForkJoin::new(2), loom::thread::current().id());
        let numbers = [0, 0].map(|number| Plain(UnsafeCell::new(number)));
        let helper = Arc::clone(&fork_join);
        let helper = loom::thread::spawn(move || helper.serve(1));
        for round in 1..=2 {
            let task = |worker: usize| {
                HELPED.fetch_or(loom::thread::current().id() != leader, atomic::Ordering::Relaxed);
                numbers[worker].add(1);
                if worker == round { Err(Error::new(ErrorKind::Io, "")) } else { Ok(()) }
            };
            // SAFETY: only this thread starts rounds.
            let result = unsafe { fork_join.run(2, &task, drop) };
            assert_eq!(result.is_err(), round == 1);
            assert!(numbers.iter().all(|number| number.add(9) == 10 * round as u32));
        }
        fork_join.dismiss();
        helper.join().unwrap();
    });
    assert!(HELPED.load(atomic::Ordering::Relaxed), "the helper never took a worker");
}

#[test]
fn each_place_of_a_frontier_is_claimed_once() {
    const LENGTHS: [usize; 2] = [3, 1];
    fn drain(lists: &[Claims; 2], worker: usize) -> Vec<(usize, usize)> {
        let (list, mut visited) = (|index: usize| (&lists[index], LENGTHS[index]), 0);
        let claims = std::iter::from_fn(|| claim(2, list, worker, &mut visited, 2));
        claims.flat_map(|(list, places)| places.map(move |place| (list, place))).collect()
    }
    check(|| {
        let lists = Arc::new(<[Claims; 2]>::default());
        let shared = Arc::clone(&lists);
        let thief = loom::thread::spawn(move || drain(&shared, 1));
        let mut all = drain(&lists, 0);
        all.extend(thief.join().unwrap());
        all.sort_unstable();
        assert_eq!(all, [(0, 0), (0, 1), (0, 2), (1, 0)]);
    });
}
