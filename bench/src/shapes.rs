//! Graphs on which a textbook method is hard to beat: thin ones, dense ones, and ones with negative
//! weights. Each is searched from vertex 0.

use std::ops::Range;

use fastrand::Rng;

use crate::capi::{Column, Csr};

/// Draws about so many vertices' worth of arcs.
pub type Draw = fn(&mut Shape, u32);

pub const THIN: &[(&str, Draw)] = &[
    ("path", |shape, size| shape.grid(size, 1, 1..100, 1..100)),
    ("ladder", |shape, size| shape.grid(size, 2, 1..100, 1..100)),
    ("grid 32 wide", |shape, size| shape.grid(size, 32, 1..100, 1..100)),
    ("strip 10 wide", |shape, size| shape.grid(size, 10, 1..10, 500..1000)),
    ("strip 100 wide", |shape, size| shape.grid(size, 100, 1..10, 500..1000)),
    ("deep tree", |shape, size| shape.tree(size, 6)),
    ("chain of 8-cliques", |shape, size| shape.cliques(size / 2, 8)),
    ("chain of 64-cliques", |shape, size| shape.cliques(size / 16, 64)),
    ("layers 12 wide", |shape, size| shape.layers(size / 4, 12, 1..100)),
    ("complete", |shape, size| shape.cliques(2 * size.isqrt(), 2 * size.isqrt())),
    ("path into a random graph", |shape, size| {
        shape.tree(size, 1);
        shape.random(size - 1..size + size / 16, 16);
    }),
    ("random graph into a path", |shape, size| {
        shape.tree(size, 1);
        shape.random(0..size / 16, 16);
    }),
];

pub const NEGATIVE: &[(&str, Draw)] = &[
    ("layers 12 wide", |shape, size| shape.layers(size / 4, 12, -100..0)),
    ("alignment grid", |shape, size| {
        shape.grid(size, size.isqrt(), -50..50, -50..50);
        shape.arcs.retain(|arc| arc.0 < arc.1);
    }),
    ("acyclic, arcs that skip", |shape, size| shape.acyclic(size / 64, 40)),
    ("acyclic, random", |shape, size| shape.acyclic(size / 16, size)),
    ("tilted grid", |shape, size| {
        shape.grid(size / 4, size.isqrt() / 2, 1..100, 1..100);
        shape.tilt();
    }),
    ("tilted random graph", |shape, size| {
        shape.random(0..size / 4, 8);
        shape.tilt();
    }),
];

pub struct Shape {
    rng: Rng,
    arcs: Vec<(u32, u32, i32)>,
}

pub struct Graph {
    pub offsets: Vec<i64>,
    pub targets: Vec<u32>,
    pub weights: Vec<i32>,
}

impl Shape {
    /// With `shuffled`, every vertex but the first gets a random id.
    pub fn build(draw: Draw, size: u32, seed: u64, shuffled: bool) -> Graph {
        let mut shape = Self { rng: Rng::with_seed(seed), arcs: Vec::new() };
        draw(&mut shape, size);
        let mut ids: Vec<_> = (0..shape.vertices()).collect();
        if shuffled {
            shape.rng.shuffle(&mut ids[1..]);
        }
        let (mut arcs, mut offsets) = (shape.arcs, vec![0; ids.len() + 1]);
        for arc in &mut arcs {
            (arc.0, arc.1) = (ids[arc.0 as usize], ids[arc.1 as usize]);
            offsets[arc.0 as usize + 1] += 1;
        }
        (1..offsets.len()).for_each(|vertex| offsets[vertex] += offsets[vertex - 1]);
        arcs.sort_unstable();
        let (targets, weights) = arcs.iter().map(|arc| (arc.1, arc.2)).unzip();
        Graph { offsets, targets, weights }
    }

    fn vertices(&self) -> u32 {
        self.arcs.iter().map(|arc| arc.0.max(arc.1) + 1).max().unwrap_or(1)
    }

    fn edge(&mut self, one: u32, other: u32, weights: Range<i32>) {
        let weight = self.rng.i32(weights);
        self.arcs.extend([(one, other, weight), (other, one, weight)]);
    }

    fn grid(&mut self, vertices: u32, width: u32, across: Range<i32>, along: Range<i32>) {
        for vertex in (1..vertices).filter(|vertex| vertex % width > 0) {
            self.edge(vertex - 1, vertex, across.clone());
        }
        (width..vertices).for_each(|vertex| self.edge(vertex - width, vertex, along.clone()));
    }

    /// Each parent is among the last `reach` vertices.
    fn tree(&mut self, vertices: u32, reach: u32) {
        for child in 1..vertices {
            let parent = child - self.rng.u32(1..=reach.min(child));
            self.edge(parent, child, 1..100);
        }
    }

    fn cliques(&mut self, vertices: u32, size: u32) {
        for vertex in 1..vertices {
            let first = (vertex / size * size).min(vertex - 1);
            (first..vertex).for_each(|other| self.edge(other, vertex, 1..1000));
        }
    }

    /// An arc from each vertex to all of the next layer.
    fn layers(&mut self, vertices: u32, width: u32, weights: Range<i32>) {
        for tail in 0..vertices {
            let heads = (tail / width + 1) * width..(tail / width + 2) * width;
            self.arcs.extend(heads.map(|head| (tail, head, self.rng.i32(weights.clone()))));
        }
    }

    fn random(&mut self, vertices: Range<u32>, degree: usize) {
        for tail in vertices.clone().flat_map(|tail| std::iter::repeat_n(tail, degree)) {
            self.arcs.push((tail, self.rng.u32(vertices.clone()), self.rng.i32(1..100)));
        }
    }

    /// Four arcs of either sign into each vertex, from among the last `reach`.
    fn acyclic(&mut self, vertices: u32, reach: u32) {
        for head in (4..4 * vertices).map(|arc| arc / 4) {
            self.arcs.push((
                head - self.rng.u32(1..=reach.min(head)),
                head,
                self.rng.i32(-100..100),
            ));
        }
    }

    /// Adds the tail's potential to each weight and takes off the head's, which makes no cycle negative.
    fn tilt(&mut self) {
        let potentials: Vec<_> = (0..self.vertices()).map(|_| self.rng.i32(0..1000)).collect();
        for (tail, head, weight) in &mut self.arcs {
            *weight += potentials[*tail as usize] - potentials[*head as usize];
        }
    }
}

impl Graph {
    pub fn csr(&self) -> Csr<'_> {
        Csr::new(
            Column::packed(&self.offsets),
            Column::packed(&self.targets),
            Column::packed(&self.weights),
        )
    }

    #[inline]
    pub fn row(&self, vertex: u32) -> impl Iterator<Item = (u32, i32)> {
        let arcs =
            self.offsets[vertex as usize] as usize..self.offsets[vertex as usize + 1] as usize;
        self.targets[arcs.clone()].iter().copied().zip(self.weights[arcs].iter().copied())
    }
}
