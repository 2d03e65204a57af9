//! What the tree and the array cost, counted. `c_tests/labpq_model.c` checks what they answer.

use std::sync::atomic::Ordering;

use super::QueueKind;
use super::dynamic::Form;
use super::*;

const IDS: usize = 1 << 20;

fn extract(queue: &mut Queue, keys: &[u32], threshold: u64) -> usize {
    let (team, mut count) = (Team::serial(), [0]);
    let mut reader = Reader::new(&team, queue, Records::new(keys.into(), None)).unwrap();
    let put = |count: &mut usize, _| {
        *count += 1;
        Ok(())
    };
    reader.extract_with(Some(threshold), &mut count, put).unwrap();
    count[0]
}

#[test]
fn the_tree_visits_b_log_n_over_b_nodes() {
    let (mut keys, mut random) = (vec![2; IDS], fastrand::Rng::with_seed(1));
    let mut queue = Queue::new(QueueKind::Tree, IDS as u64).unwrap();
    let visits = |queue: &Queue| match &queue.form {
        Form::Tree(tree) => tree.visits.swap(0, Ordering::Relaxed) as f64,
        Form::Array(_) => unreachable!(),
    };
    (0..IDS as u32).for_each(|id| queue.update(id));
    extract(&mut queue, &keys, 0);
    visits(&queue);
    for batch in [1, 16, 256, 4096] {
        for _ in 0..batch {
            let id = random.usize(..IDS);
            keys[id] = 1;
            queue.update(id as u32);
        }
        let marked = visits(&queue);
        assert_eq!(extract(&mut queue, &keys, 0), 0);
        let synced = visits(&queue);
        assert!(extract(&mut queue, &keys, 1) > batch * 9 / 10);
        // The n of the bound is the number of leaves.
        let bound = batch as f64 * (((IDS / 32 / batch) as f64).log2() + 2.0);
        for count in [marked, synced, visits(&queue)] {
            assert!((bound / 2.0..=bound).contains(&count), "{count} visits for {batch}");
        }
    }
}

#[test]
fn the_array_is_sparse_while_its_members_are_few() {
    let keys: Vec<_> = (0..IDS as u32).rev().collect();
    let mut queue = Queue::new(QueueKind::Array, IDS as u64).unwrap();
    for (members, sparse) in [(3000, true), (100_000, false), (10, true)] {
        assert!(extract(&mut queue, &keys, u64::MAX) <= 100_000);
        (0..members).for_each(|id| queue.update(7 * id));
        let team = Team::serial();
        let reader = Reader::new(&team, &mut queue, Records::new((&keys).into(), None)).unwrap();
        assert_eq!(reader.len(), members as usize);
        assert!(matches!(&queue.form, Form::Array(array) if array.is_sparse() == sparse));
    }
}
