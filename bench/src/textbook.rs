//! The textbook's methods, as a user would paste them: one thread, and a cost that follows what is visited.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::{Add, Sub};

use crate::shapes::Graph;

/// A weight, which is also the type of the distances.
pub trait Weight: sssp::Number + PartialOrd + Add<Output = Self> + Sub<Output = Self> {
    /// Bits that order as the numbers do, while those are not negative.
    type Bits: Ord + Copy + Into<u64>;
    fn bits(self) -> Self::Bits;
    fn from_whole(whole: i32) -> Self;
}

impl Weight for i32 {
    type Bits = u32;

    fn bits(self) -> u32 {
        self as u32
    }

    fn from_whole(whole: i32) -> Self {
        whole
    }
}

impl Weight for f64 {
    type Bits = u64;

    fn bits(self) -> u64 {
        self.to_bits()
    }

    /// A seventh, so that sums round.
    fn from_whole(whole: i32) -> Self {
        f64::from(whole) / 7.0
    }
}

/// The arrays of one search, which serve the next.
pub struct Search<W: Weight> {
    pub distances: Vec<W>,
    /// Empty unless a tree is wanted.
    pub parents: Vec<u32>,
    pub touched: Vec<u32>,
    heap: BinaryHeap<Reverse<(W::Bits, u32)>>,
}

impl<W: Weight> Search<W> {
    pub fn new(vertices: usize, tree: bool) -> Self {
        let (distances, parents) =
            (vec![W::UNREACHABLE; vertices], vec![0; vertices * usize::from(tree)]);
        Self { distances, parents, touched: Vec::new(), heap: BinaryHeap::new() }
    }

    /// Writes every entry, as one must who hands out whole rows.
    pub fn clear(&mut self) {
        self.distances.fill(W::UNREACHABLE);
        self.parents.fill(u32::MAX);
        self.touched.clear();
    }

    fn start(&mut self, sources: &[u32]) {
        match self.touched.len() > self.distances.len() / 16 {
            true => self.distances.fill(W::UNREACHABLE),
            false => {
                self.touched.iter().for_each(|&it| self.distances[it as usize] = W::UNREACHABLE)
            }
        }
        self.touched.clear();
        sources.iter().for_each(|&source| _ = self.lower(source, source, W::default()));
    }

    #[inline(always)]
    fn lower(&mut self, tail: u32, head: u32, sum: W) -> bool {
        let old = self.distances[head as usize];
        if sum < old {
            self.distances[head as usize] = sum;
            self.touched.extend((old == W::UNREACHABLE).then_some(head));
            self.parents.get_mut(head as usize).into_iter().for_each(|parent| *parent = tail);
        }
        sum < old
    }

    /// On a binary heap. It ends at the first settled vertex that `is_last`.
    pub fn dijkstra(
        &mut self,
        graph: &Graph<W>,
        source: u32,
        cutoff: W,
        mut is_last: impl FnMut(u32) -> bool,
    ) {
        self.start(&[source]);
        self.heap.clear();
        self.heap.push(Reverse((W::default().bits(), source)));
        while let Some(Reverse((bits, tail))) = self.heap.pop() {
            let distance = self.distances[tail as usize];
            if bits > distance.bits() {
                continue;
            }
            if is_last(tail) {
                return;
            }
            for (head, weight) in graph.row(tail) {
                if distance + weight <= cutoff && self.lower(tail, head, distance + weight) {
                    self.heap.push(Reverse(((distance + weight).bits(), head)));
                }
            }
        }
    }

    /// The same for equal weights.
    pub fn breadth_first(
        &mut self,
        graph: &Graph<W>,
        source: u32,
        cutoff: W,
        mut is_last: impl FnMut(u32) -> bool,
    ) {
        self.start(&[source]);
        for done in 0.. {
            let Some(&tail) = self.touched.get(done).filter(|&&it| !is_last(it)) else { return };
            let sum = self.distances[tail as usize] + graph.weights[0];
            if sum <= cutoff {
                graph.row(tail).for_each(|(head, _)| _ = self.lower(tail, head, sum));
            }
        }
    }

    /// On a queue. There is no negative cycle.
    pub fn bellman_ford(&mut self, graph: &Graph<W>, sources: &[u32]) {
        self.start(sources);
        let (mut queue, mut queued) =
            (VecDeque::from(self.touched.clone()), vec![false; self.distances.len()]);
        while let Some(tail) = queue.pop_front() {
            queued[tail as usize] = false;
            let distance = self.distances[tail as usize];
            for (head, weight) in graph.row(tail) {
                if self.lower(tail, head, distance + weight)
                    && !std::mem::replace(&mut queued[head as usize], true)
                {
                    queue.push_back(head);
                }
            }
        }
    }

    /// One pass over an acyclic graph, in its topological `order`.
    pub fn in_order(&mut self, graph: &Graph<W>, order: &[u32], sources: &[u32]) {
        self.start(sources);
        for &tail in order {
            let distance = self.distances[tail as usize];
            if distance != W::UNREACHABLE {
                graph.row(tail).for_each(|(head, it)| _ = self.lower(tail, head, distance + it));
            }
        }
    }
}

/// Kahn's algorithm. `None` if there is a cycle.
pub fn topological_order<W: Weight>(graph: &Graph<W>) -> Option<Vec<u32>> {
    let mut entering = vec![0u32; graph.vertices()];
    graph.targets.iter().for_each(|&head| entering[head as usize] += 1);
    let mut order =
        Vec::from_iter((0..entering.len() as u32).filter(|&it| entering[it as usize] == 0));
    for done in 0..graph.vertices() {
        for (head, _) in graph.row(*order.get(done)?) {
            entering[head as usize] -= 1;
            order.extend((entering[head as usize] == 0).then_some(head));
        }
    }
    Some(order)
}

/// All distances of a graph that has an arc from each vertex to each other, in the widest vectors
/// that the CPU has.
pub fn floyd_warshall<W: Weight>(graph: &Graph<W>) -> Vec<W> {
    #[inline(always)]
    fn close<W: Weight>(matrix: &mut [W], len: usize) {
        for middle in 0..len {
            let onward = matrix[middle * len..][..len].to_vec();
            for row in matrix.chunks_mut(len) {
                let first = row[middle];
                for (best, &rest) in row.iter_mut().zip(&onward) {
                    *best = if first + rest < *best { first + rest } else { *best };
                }
            }
        }
    }
    let len = graph.vertices();
    let mut matrix = vec![W::default(); len * len];
    for (row, tail) in matrix.chunks_mut(len).zip(0..) {
        graph.row(tail).for_each(|(head, weight)| row[head as usize] = weight);
    }
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! with {
            ($feature:tt) => {
                if is_x86_feature_detected!($feature) {
                    #[target_feature(enable = $feature)]
                    fn wide<W: Weight>(matrix: &mut [W], len: usize) {
                        close(matrix, len);
                    }
                    // SAFETY: the CPU has the feature.
                    unsafe { wide(&mut matrix, len) };
                    return matrix;
                }
            };
        }
        with!("avx512f");
        with!("avx2");
    }
    close(&mut matrix, len);
    matrix
}
