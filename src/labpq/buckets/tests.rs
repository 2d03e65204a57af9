use super::*;
use crate::Context;
use crate::key::as_cells;

/// Random operations against a plain list of the live keys. Keys fall on both sides of the base.
fn agrees_with_a_list<K: Key>(seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let context = Context::new(random.usize(1..4)).unwrap();
    let team = context.team(None).unwrap();
    let mut keys = vec![K::MAX; 3000];
    let cells = as_cells(&mut keys);
    let mut queue = Buckets::<K>::new(&team, cells).unwrap();
    let mut frontier = Frontier::new(&team).unwrap();
    let mut members = std::collections::BTreeMap::new();
    let spread = random.u32(0..K::BITS);
    for _ in 0..60 {
        for _ in 0..random.usize(..400) {
            let key = K::truncate(random.u64(..K::MAX.bits()) >> random.u32(spread / 2..=spread));
            let vertex = random.u32(..3000);
            if K::write_min(&cells[vertex as usize], key) > key {
                queue.update(random.usize(..team.workers()), &[Entry { vertex, key }]).unwrap();
                members.insert(vertex, key);
            }
        }
        // A stale entry may hold a minimum down, but never lifts it.
        let least = queue.minimum(&team, K::ZERO).unwrap();
        assert!(members.values().all(|&key| least.is_some_and(|least| least <= key)));
        let width = random.u64(..) >> (64 - K::BITS + random.u32(spread / 2..K::BITS));
        let threshold = match random.bool() {
            true => queue.rank(&team, random.usize(1..300)).unwrap(),
            false => queue.window(&team, Some(width)).unwrap().map(|(low, high)| {
                assert!(members.values().all(|&key| low <= key));
                assert!(low.plus(width / 2) <= high && high <= low.plus(width.saturating_mul(2)));
                high
            }),
        };
        let Some(threshold) = threshold else { continue };
        queue.extract(&team, threshold, &mut frontier).unwrap();
        assert!(frontier.len() > 0);
        let mut visited = 0;
        while let [entry] = frontier.claim(0, &mut visited, 1) {
            let Entry { vertex, key } = *entry;
            assert!(key <= threshold);
            if K::load(&cells[vertex as usize]) == key {
                assert_eq!(members.remove(&vertex), Some(key));
            }
        }
        frontier.clear();
        assert!(members.values().all(|&key| key > threshold));
    }
}

#[test]
fn extract_returns_exactly_the_live_entries_under_the_threshold() {
    for seed in 0..25 {
        agrees_with_a_list::<u32>(seed);
        agrees_with_a_list::<u64>(seed);
    }
}

#[test]
fn a_rank_extracts_about_that_many_when_keys_are_distinct() {
    let team = Team::serial();
    let mut random = fastrand::Rng::with_seed(7);
    for rank in [1, 10, 100, 1000] {
        let mut keys: Vec<u64> =
            (0..20_000).map(|low| random.u64(..) >> random.u32(..40) << 15 | low).collect();
        let entries: Vec<_> =
            keys.iter().zip(0..).map(|(&key, vertex)| Entry { vertex, key }).collect();
        let mut queue = Buckets::<u64>::new(&team, as_cells(&mut keys)).unwrap();
        let mut frontier = Frontier::new(&team).unwrap();
        for half in entries.chunks(10_000) {
            queue.update(0, half).unwrap();
            while queue.len(&team).unwrap() > 2000 {
                let threshold = queue.rank(&team, rank).unwrap().unwrap();
                queue.extract(&team, threshold, &mut frontier).unwrap();
                assert!((rank - rank / 4..=rank + rank / 2).contains(&frontier.len()));
                frontier.clear();
            }
        }
    }
}

#[test]
fn a_rank_leaves_the_entries_beyond_its_ceiling_in_their_buckets() {
    let team = Team::serial();
    let mut keys = vec![1_000_000_000u32; 1000];
    keys[0] = 5;
    let entries: Vec<_> =
        keys.iter().zip(0..).map(|(&key, vertex)| Entry { vertex, key }).collect();
    let mut queue = Buckets::<u32>::new(&team, as_cells(&mut keys)).unwrap();
    queue.update(0, &entries).unwrap();
    assert_eq!(queue.rank_up_to(&team, 100, 70).unwrap(), Some(70));
    assert!(queue.total(|heap| heap.near.len()) <= 1);
}
