//! Seeded graphs and a plain Dijkstra, for the unit tests.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::context::Team;
use crate::graph::{OwnedArray, OwnedCsr, ValidCsr};
use crate::key::{Arithmetic, Key};
use crate::number::Type;

/// An arc: tail, head and weight.
pub(crate) type Arc = (u32, u32, u32);

/// A small graph of a random shape, with ties, zero weights, loops, parallel arcs and long rows.
pub(crate) fn random_arcs(random: &mut Rng, vertices: u32, symmetric: bool) -> Vec<Arc> {
    let (shape, weights) = (random.u8(..4), random.u8(..5));
    let mut arcs = Vec::new();
    for _ in 0..random.u32(..=vertices * [1, 3, 10][random.clone().usize(..3)]) {
        let tail = if shape == 0 {
            random.u32(..vertices) >> random.u32(..8)
        } else {
            random.u32(..vertices)
        };
        let head =
            if shape == 1 { (tail + random.u32(..4)) % vertices } else { random.u32(..vertices) };
        let weight = match weights {
            0 => 1,
            1 => random.u32(..3),
            2 => random.u32(100..200),
            3 => random.u32(..1 << 31) >> random.u32(..31),
            _ => random.u32(1..1000),
        };
        arcs.push((tail, head, weight));
        arcs.extend(symmetric.then_some((head, tail, weight)));
    }
    arcs
}

/// The graph of `arcs`. Float weights are a tenth of the whole ones, so that sums round.
pub(crate) fn build(vertices: u32, arcs: &[Arc], weight_type: Type) -> ValidCsr<'static> {
    let mut arcs = arcs.to_vec();
    arcs.sort_by_key(|arc| arc.0);
    let offsets: Vec<_> =
        (0..=vertices).map(|tail| arcs.partition_point(|arc| arc.0 < tail) as u64).collect();
    let targets: Vec<_> = arcs.iter().map(|arc| arc.1).collect();
    let whole = arcs.iter().map(|arc| arc.2);
    let weights: OwnedArray = match weight_type {
        Type::F32 => whole.map(|weight| weight as f32 / 10.0).collect::<Vec<_>>().into(),
        Type::F64 => whole.map(|weight| f64::from(weight) / 10.0).collect::<Vec<_>>().into(),
        ty => {
            crate::number::with_type!(ty, W => whole.map(|weight| weight as W).collect::<Vec<_>>().into())
        }
    };
    let owned = OwnedCsr {
        offsets: offsets.into(),
        targets: targets.into(),
        weights,
        index_base: 0,
        closed_at_max: false,
    };
    owned.finish(&Team::serial()).unwrap()
}

/// As [`build`], and half of the time with its transpose lent.
pub(crate) fn build_with_entering(
    random: &mut Rng,
    vertices: u32,
    arcs: &[Arc],
    weight_type: Type,
) -> ValidCsr<'static> {
    let mut graph = build(vertices, arcs, weight_type);
    if random.bool() {
        let turned: Vec<_> =
            arcs.iter().map(|&(tail, head, weight)| (head, tail, weight)).collect();
        graph.lend_transpose(&Team::serial(), build(vertices, &turned, weight_type)).unwrap();
    }
    graph
}

/// Distances from `source`; infinity for a vertex that is unreachable or whose distance overflows.
pub(crate) fn dijkstra<K: Key>(
    graph: &ValidCsr,
    arithmetic: Arithmetic<K>,
    source: usize,
) -> Vec<K> {
    let mut distances = vec![arithmetic.unreachable(); graph.vertices()];
    let mut heap = BinaryHeap::from([Reverse((K::ZERO, source))]);
    while let Some(Reverse((key, vertex))) = heap.pop() {
        if key < distances[vertex] {
            distances[vertex] = key;
            let next = |arc| {
                Reverse((
                    arithmetic.add(key, arithmetic.weight(graph.weight(arc))),
                    graph.target(arc),
                ))
            };
            heap.extend(graph.row(vertex).map(next));
        }
    }
    distances
}
