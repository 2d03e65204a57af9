//! Every way to a tree, forced at random, against the rule as the manual states it.

use fastrand::Rng;

use super::rising::Way;
use super::*;
use crate::context::VectorForm;
use crate::key::Arithmetic;
use crate::search::engine::Search;
use crate::search::list;
use crate::testing::{build, dijkstra, random_arcs};
use crate::{Context, Type};

/// The parents and the parent arcs: the first arc from a nearer vertex, and then flat arcs level by level.
fn by_the_rule<K: Key>(
    graph: &ValidCsr,
    sums: Arithmetic<K>,
    keys: &[K],
    source: usize,
) -> [Vec<u64>; 2] {
    let [mut parents, mut arcs] = [(); 2].map(|()| vec![NONE; keys.len()]);
    parents[source] = source as u64;
    for level in 0.. {
        let before = parents.clone();
        for (arc, tail, head) in
            (0..graph.arcs()).map(|arc| (arc, graph.tail(arc), graph.target(arc)))
        {
            let sum = sums.add(keys[tail], sums.weight(graph.weight(arc)));
            let is_due = if level == 0 { keys[tail] < sum } else { before[tail] != NONE };
            if is_due && sum == keys[head] && sum != sums.unreachable() && parents[head] == NONE {
                (parents[head], arcs[head]) = (tail as u64, arc as u64);
            }
        }
        if level > 0 && parents == before {
            break;
        }
    }
    [parents, arcs]
}

/// Returns whether the tree was found on a list, and whether several workers swept past a horizon.
fn find_at_random<K: Key>(team: &Team, seed: u64, [weights, distances]: [Type; 2]) -> [bool; 2] {
    let random = &mut Rng::with_seed(seed);
    let (vertices, symmetric) = (random.u32(1..900) >> random.u32(..4) | 1, random.bool());
    let graph = &build(vertices, &random_arcs(random, vertices, symmetric), weights);
    let (sums, source) =
        (Arithmetic::<K>::new(distances), random.u32(..vertices) >> random.u32(..8));
    let mut keys = dijkstra(graph, sums, source as usize);
    let [cutoff, horizon] = [(); 2].map(|()| keys[random.usize(..keys.len())].min(sums.last()));
    let cutoff = if random.bool() { cutoff } else { sums.last() };
    keys.iter_mut().filter(|key| **key > cutoff).for_each(|key| *key = sums.unreachable());
    let (expected, wanted) = (by_the_rule(graph, sums, &keys, source as usize), random.u8(1..4));

    let is_on_list = random.bool();
    let mut found = if is_on_list { vec![sums.unreachable(); keys.len()] } else { keys.clone() };
    let mut ids = [(); 2].map(|()| vec![NONE; keys.len()]);
    let [parents, arcs] = &mut ids;
    let mut columns = Columns {
        distances: Some(&mut found),
        parents: (wanted & 1 != 0).then_some(parents),
        arcs: (wanted & 2 != 0).then_some(arcs),
        ..Columns::default()
    };
    let (distances, tree) = Tree::beside_distances(graph, &mut columns);
    let mut state = SearchState::new(graph, distances, sums, team.form());
    state.is_cached = random.bool();
    let sources = &[Entry { vertex: source, key: K::ZERO }];
    let workers = random.usize(1..=team.workers());
    let way = Way {
        is_swept: random.u8(..4) > 0,
        horizon: random.bool().then_some(horizon),
        workers,
        is_hopeful: random.bool(),
    };
    if is_on_list {
        let search = Search { cutoff, ..Search::whole(&state, sources) };
        if list::search(team, &search, tree).unwrap().is_none() {
            drop(state);
            assert!(found.iter().all(|&key| key == sums.unreachable()), "seed {seed}");
            assert!(ids.iter().flatten().all(|&id| id == NONE), "seed {seed}");
            return [false; 2];
        }
    } else {
        let scope = Scope::All(keys.len());
        let flat_tails =
            rising::attach_by(team, tree.unwrap(), &state, scope, cutoff, way).unwrap();
        tree.unwrap().complete(team, &state, sources, cutoff, flat_tails).unwrap();
    }
    drop(state);
    assert!(found == keys, "seed {seed}");
    for (column, (ids, expected)) in ids.iter().zip(&expected).enumerate() {
        assert!(wanted >> column & 1 == 0 || ids == expected, "seed {seed}, column {column}");
    }
    [
        is_on_list,
        !is_on_list && way.is_swept && way.horizon.is_some() && workers > 1 && graph.arcs() > 1000,
    ]
}

#[test]
fn every_way_to_a_tree_keeps_the_rule_for_ties() {
    use Type::*;
    let (context, mut seed, mut seen) = (Context::with_share(3, 1), 0, [0; 2]);
    for form in VectorForm::available() {
        let team = context.team(None).unwrap().with_form(form);
        for types in [[U32, U32], [I32, I32], [F32, F32], [U32, U64], [F64, F64]].repeat(80) {
            seed += 1;
            let counts = match types[1].size() {
                4 => find_at_random::<u32>(&team, seed, types),
                _ => find_at_random::<u64>(&team, seed, types),
            };
            seen.iter_mut().zip(counts).for_each(|(sum, count)| *sum += u32::from(count));
        }
    }
    assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
}

/// Every task offers links to the same few vertices, so plain stores do get overwritten.
#[test]
fn a_link_that_another_worker_overwrites_is_noticed() {
    const HEADS: u32 = 64;
    let (context, sums) = (Context::with_share(2, 8), Arithmetic::<u32>::new(Type::U32));
    let (team, vertices) = (&context.team(None).unwrap(), 200);
    let row = |tail| (1..=HEADS).map(move |head| (tail, head, 1));
    let middle = HEADS + 1..vertices;
    let arcs = middle.clone().map(|head| (0, head, 1)).chain(middle.flat_map(row));
    let graph = &build(vertices, &Vec::from_iter(arcs), Type::U32);
    let mut keys = dijkstra(graph, sums, 0);
    let [_, expected] = by_the_rule(graph, sums, &keys, 0);
    let (mut races, wanted) = (0, if crate::context::available_cpus() > 1 { 20 } else { 0 });
    for tries in 0.. {
        assert!(tries < 1_000_000, "the workers raced {races} times");
        let mut arcs = vec![NONE; keys.len()];
        let mut columns =
            Columns { distances: Some(&mut keys), arcs: Some(&mut arcs), ..Columns::default() };
        let (distances, tree) = Tree::beside_distances(graph, &mut columns);
        let state = SearchState::new(graph, distances, sums, team.form());
        let way = Way { is_swept: true, horizon: None, workers: 2, is_hopeful: true };
        let scope = Scope::All(graph.vertices());
        let found = rising::try_to_attach(team, tree.unwrap(), &state, scope, sums.last(), way);
        drop(state);
        match found.unwrap() {
            Some(_) => assert!(arcs == expected),
            None => races += 1,
        }
        if races >= wanted && tries - races >= 1 {
            break;
        }
    }
}
