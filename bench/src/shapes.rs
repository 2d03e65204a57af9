//! Graphs on which a textbook method is hard to beat: thin ones, dense ones, and ones with negative
//! weights. Vertex 0 reaches far in each.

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

/// Each has about so many arcs.
pub const VARIED: &[(&str, Draw)] = &[
    ("path", |shape, arcs| shape.tree(arcs / 2, 1)),
    ("path, zero weights", |shape, arcs| shape.grid(arcs / 2, 1, 0..1, 0..2)),
    ("deep tree", |shape, arcs| shape.tree(arcs / 2, 6)),
    ("bushy tree", |shape, arcs| shape.tree(arcs / 2, arcs)),
    ("strip", |shape, arcs| shape.grid(arcs / 4, 10, 1..100, 1..100)),
    ("grid", |shape, arcs| shape.grid(arcs / 4, arcs.isqrt() / 2, 1..100, 1..100)),
    ("grid, unit weights", |shape, arcs| shape.grid(arcs / 4, arcs.isqrt() / 2, 1..2, 1..2)),
    ("grid, zero weights", |shape, arcs| shape.grid(arcs / 4, arcs.isqrt() / 2, 0..3, 0..3)),
    ("grid, one-way streets", |shape, arcs| {
        shape.grid(2 * arcs / 5, (2 * arcs / 5).isqrt(), 1..100, 1..100);
        shape.arcs.retain(|_| shape.rng.u8(..8) < 5);
    }),
    ("cube", |shape, arcs| shape.cube(f64::from(arcs / 6).cbrt() as u32)),
    ("expander", |shape, arcs| shape.random(0..arcs / 8, 8)),
    ("expander, unit weights", |shape, arcs| {
        shape.random(0..arcs / 8, 8);
        shape.arcs.iter_mut().for_each(|arc| arc.2 = 1);
    }),
    ("hubs", |shape, arcs| shape.hubs(arcs / 24, 12)),
    ("star", |shape, arcs| (1..arcs / 2).for_each(|leaf| shape.edge(0, leaf, 1..100))),
    ("full matrix", |shape, arcs| shape.cliques(arcs.isqrt(), arcs.isqrt())),
    ("geometric matrix", |shape, arcs| shape.straight_lines(arcs.isqrt())),
    ("chain of cliques", |shape, arcs| shape.cliques(arcs / 32, 32)),
    ("small components", |shape, arcs| {
        (0..arcs / 60).for_each(|part| shape.random(20 * part..20 * part + 20, 3));
    }),
    ("negative layers", |shape, arcs| shape.layers(arcs / 12, 12, -100..0)),
    ("negative, acyclic", |shape, arcs| shape.acyclic(arcs / 4, 40)),
    ("negative chain into a hub", |shape, arcs| {
        let hub = arcs / 3;
        for at in 0..hub {
            shape.arcs.extend([(at, at + 1, -1), (at, hub, 0), (hub, hub + 1 + at, 1)]);
        }
    }),
    ("negative grid", |shape, arcs| {
        shape.grid(arcs / 4, arcs.isqrt() / 2, 1..100, 1..100);
        shape.tilt();
    }),
    ("negative expander", |shape, arcs| {
        shape.random(0..arcs / 8, 8);
        shape.tilt();
    }),
];

pub struct Shape {
    rng: Rng,
    arcs: Vec<(u32, u32, i32)>,
}

pub struct Graph<W = i32> {
    pub offsets: Vec<i64>,
    pub targets: Vec<u32>,
    pub weights: Vec<W>,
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

    fn cube(&mut self, side: u32) {
        for (vertex, step) in
            (0..side.pow(3)).flat_map(|it| [(it, 1), (it, side), (it, side * side)])
        {
            if vertex / step % side > 0 {
                self.edge(vertex - step, vertex, 1..100);
            }
        }
    }

    /// Each new vertex joins so many others, in proportion to their degrees.
    fn hubs(&mut self, vertices: u32, edges: usize) {
        for vertex in (1..vertices).flat_map(|vertex| std::iter::repeat_n(vertex, edges)) {
            let other = self.rng.choice(&self.arcs).map_or(0, |arc| arc.0);
            self.edge(other, vertex, 1..1 << 18);
        }
    }

    /// Between all of so many random points in a square.
    fn straight_lines(&mut self, points: u32) {
        let points = Vec::from_iter((0..points).map(|it| (it, self.rng.f64(), self.rng.f64())));
        for from in &points {
            let line = |to: &(u32, f64, f64)| {
                (from.0, to.0, (1e6 * (to.1 - from.1).hypot(to.2 - from.2)).ceil() as i32)
            };
            self.arcs.extend(points.iter().filter(|to| to.0 != from.0).map(line));
        }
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
}

impl<W: Copy + Default> Graph<W> {
    pub fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The same arcs, each of the weight `weigh(tail, head, its own)`.
    pub fn weighted<V>(&self, weigh: impl Fn(usize, usize, W) -> V) -> Graph<V> {
        let mut weights = Vec::with_capacity(self.weights.len());
        for tail in 0..self.vertices() {
            weights.extend(self.row(tail as u32).map(|(head, it)| weigh(tail, head as usize, it)));
        }
        Graph { offsets: self.offsets.clone(), targets: self.targets.clone(), weights }
    }

    /// Every arc turned round, by a counting sort.
    pub fn transposed(&self) -> Self {
        let mut offsets = vec![0; self.offsets.len()];
        self.targets.iter().for_each(|&head| offsets[head as usize] += 1);
        (1..offsets.len()).for_each(|vertex| offsets[vertex] += offsets[vertex - 1]);
        let (mut targets, mut weights) =
            (vec![0; self.targets.len()], vec![W::default(); self.targets.len()]);
        for tail in 0..self.vertices() as u32 {
            for (head, weight) in self.row(tail) {
                offsets[head as usize] -= 1;
                let place = offsets[head as usize] as usize;
                (targets[place], weights[place]) = (tail, weight);
            }
        }
        Self { offsets, targets, weights }
    }

    #[inline]
    pub fn row(&self, vertex: u32) -> impl Iterator<Item = (u32, W)> {
        let arcs =
            self.offsets[vertex as usize] as usize..self.offsets[vertex as usize + 1] as usize;
        self.targets[arcs.clone()].iter().copied().zip(self.weights[arcs].iter().copied())
    }
}
