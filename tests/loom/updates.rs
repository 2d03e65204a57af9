//! The library's own files for concurrent updates, on loom's atomics: `cargo test -p sssp-loom`.

#![allow(unused, reason = "only part of each file is needed")]

#[path = "../../src/labpq/concurrent/marks.rs"]
mod marks;
#[path = "../../src/labpq/concurrent/members.rs"]
mod members;
#[path = "../../src/labpq/concurrent/scatter.rs"]
mod scatter;

use sssp_base::error;
use std::sync::Arc;

use loom::sync::atomic;
use marks::Marks;
use members::Members;
use scatter::Scatter;

mod memory {
    pub(crate) fn collect<T>(items: impl Iterator<Item = T>) -> crate::error::Result<Vec<T>> {
        Ok(items.collect())
    }
}

/// Tries every interleaving with up to three preemptions. More would take minutes.
fn check(test: fn()) {
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound = Some(3);
    builder.check(test);
}

/// Runs `update` on a thread for each list of ids, and returns the state and the sum of its results.
fn race<S: Send + Sync + 'static>(
    state: S,
    lists: &[&'static [u32]],
    update: fn(&S, u32) -> usize,
) -> (S, usize) {
    let state = Arc::new(state);
    let spawn = |&ids: &&'static [u32]| {
        let state = state.clone();
        loom::thread::spawn(move || ids.iter().map(|&id| update(&state, id)).sum::<usize>())
    };
    let threads: Vec<_> = lists.iter().map(spawn).collect();
    let sum = threads.into_iter().map(|thread| thread.join().unwrap()).sum();
    (Arc::into_inner(state).unwrap(), sum)
}

#[test]
fn each_ancestor_of_an_updated_leaf_is_marked_once() {
    check(|| {
        let mark = |marks: &Marks, leaf| marks.mark(leaf as usize);
        let (marks, marked) = race(Marks::new(8).unwrap(), &[&[4], &[5], &[6]], mark);
        assert!((1..7).all(|node| marks.is_marked(node)) && !marks.is_marked(7));
        assert_eq!(marked, 6);
    });
}

#[test]
fn each_new_member_is_listed_once_while_the_table_grows() {
    check(|| {
        let state = (Members::new(32).unwrap(), Scatter::new(1, 8).unwrap());
        let ((members, mut table), _) = race(state, &[&[1, 2], &[3, 1]], |(members, table), id| {
            members.insert(id).then(|| table.insert(id)).map_or(0, |()| 1)
        });
        assert!(table.is_open());
        let mut listed = Vec::new();
        table.drain(|id| listed.push(id));
        listed.sort_unstable();
        assert_eq!((listed, members.word(0)), (vec![1, 2, 3], 0b1110));
    });
}

#[test]
fn a_table_that_drops_an_id_is_closed() {
    check(|| {
        let (table, _) = race(Scatter::new(1, 2).unwrap(), &[&[1, 2], &[3]], |table, id| {
            table.insert(id);
            1
        });
        assert!(!table.is_open());
    });
}
