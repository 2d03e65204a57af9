//! Loading, betweenness and Yen's method, as a user would write them around a plain heap Dijkstra.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::arrays::Arrays;

const FAR: i64 = i64::MAX;

/// Adds to the `flows` of the arcs a matrix of `amounts` between `zones`, with as many rows as it has. Each search
/// lists the vertices as it settles them, and the demand goes back through that list.
pub fn load(graph: &Arrays, weights: &[f64], zones: &[u64], amounts: &[f64], flows: &mut [f64]) {
    let vertices = graph.vertices();
    let (mut distances, mut loads) = (vec![0.0; vertices], vec![0.0; vertices]);
    let (mut parents, mut order, mut heap) =
        (vec![(0, 0); vertices], Vec::new(), BinaryHeap::new());
    for (&source, row) in zones.iter().zip(amounts.chunks(zones.len())) {
        distances.fill(f64::INFINITY);
        loads.fill(0.0);
        distances[source as usize] = 0.0;
        heap.push(Reverse((0, source as u32)));
        while let Some(Reverse((bits, tail))) = heap.pop() {
            let distance = f64::from_bits(bits);
            if distance > distances[tail as usize] {
                continue;
            }
            order.push(tail);
            for arc in graph.row(tail) {
                let (head, sum) = (graph.targets[arc], distance + weights[arc]);
                if sum < distances[head as usize] {
                    (distances[head as usize], parents[head as usize]) = (sum, (tail, arc as u32));
                    heap.push(Reverse((sum.to_bits(), head)));
                }
            }
        }
        zones.iter().zip(row).for_each(|(&zone, amount)| loads[zone as usize] += amount);
        for vertex in order.drain(..).skip(1).rev() {
            let ((parent, arc), load) = (parents[vertex as usize], loads[vertex as usize]);
            flows[arc as usize] += load;
            loads[parent as usize] += load;
        }
    }
}

/// Brandes's, from some `sources`. On the way back it tests each arc again, and so keeps no lists of parents.
pub fn betweenness(graph: &Arrays, sources: &[u64]) -> Vec<f64> {
    let vertices = graph.vertices();
    let (mut distances, mut order, mut heap) = (vec![FAR; vertices], Vec::new(), BinaryHeap::new());
    let [mut paths, mut shares, mut through] = [(); 3].map(|()| vec![0.0; vertices]);
    for &source in sources {
        (distances[source as usize], paths[source as usize]) = (0, 1.0);
        heap.push(Reverse((0, source as u32)));
        while let Some(Reverse((distance, tail))) = heap.pop() {
            if distance > distances[tail as usize] {
                continue;
            }
            order.push(tail);
            for (head, weight) in arcs(graph, tail) {
                let sum = distance + weight;
                if sum < distances[head] {
                    (distances[head], paths[head]) = (sum, paths[tail as usize]);
                    heap.push(Reverse((sum, head as u32)));
                } else if sum == distances[head] {
                    paths[head] += paths[tail as usize];
                }
            }
        }
        for &tail in order[1..].iter().rev() {
            let (row, tail) = (arcs(graph, tail), tail as usize);
            let tight = row.filter(|&(head, weight)| distances[tail] + weight == distances[head]);
            let share: f64 = tight.map(|(head, _)| shares[head]).sum();
            through[tail] += paths[tail] * share;
            shares[tail] = share + 1.0 / paths[tail];
        }
        order.drain(..).for_each(|vertex| distances[vertex as usize] = FAR);
    }
    through
}

fn arcs(graph: &Arrays, tail: u32) -> impl Iterator<Item = (usize, i64)> {
    graph.row(tail).map(|arc| (graph.targets[arc] as usize, graph.weights[arc].into()))
}

/// A search that costs what it visits. A vertex whose label is below 0 is closed.
struct AStar {
    labels: Vec<i64>,
    parents: Vec<(u32, usize)>,
    touched: Vec<u32>,
    heap: BinaryHeap<Reverse<(i64, i64, u32)>>,
}

impl AStar {
    fn new(vertices: usize) -> Self {
        let (labels, parents) = (vec![FAR; vertices], vec![(0, 0); vertices]);
        Self { labels, parents, touched: Vec::new(), heap: BinaryHeap::new() }
    }

    /// Searches by the potentials `rest`, without some `banned` arcs of the source, and says whether it met the target.
    fn run(
        &mut self,
        graph: &Arrays,
        [source, target]: [u32; 2],
        rest: &[i64],
        banned: &[usize],
    ) -> bool {
        self.labels[source as usize] = 0;
        self.touched.push(source);
        self.heap.clear();
        self.heap.push(Reverse((rest[source as usize], rest[source as usize], source)));
        while let Some(Reverse((priority, ahead, tail))) = self.heap.pop() {
            let label = priority - ahead;
            if tail == target {
                return true;
            } else if label > self.labels[tail as usize] {
                continue;
            }
            for (arc, (head, weight)) in graph.row(tail).zip(arcs(graph, tail)) {
                let (sum, ahead) = (label + weight, rest[head]);
                if sum < self.labels[head]
                    && ahead < FAR
                    && !(tail == source && banned.contains(&arc))
                {
                    (self.labels[head], self.parents[head]) = (sum, (tail, arc));
                    self.touched.push(head as u32);
                    self.heap.push(Reverse((sum + ahead, ahead, head as u32)));
                }
            }
        }
        false
    }

    fn reset(&mut self) {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = FAR);
    }

    /// The arcs from the last search's source to `vertex`, after some others.
    fn path(&self, before: &[usize], source: u32, mut vertex: u32) -> Vec<usize> {
        let mut path = before.to_vec();
        while vertex != source {
            path.push(self.parents[vertex as usize].1);
            vertex = self.parents[vertex as usize].0;
        }
        path[before.len()..].reverse();
        path
    }
}

/// The lengths of the `k` shortest routes. The distances to the target, from one search of the `transpose`, guide every
/// other search. A route is left only from where it left its own parent on (Lawler).
pub fn yen(graph: &Arrays, transpose: &Arrays, [source, target]: [u32; 2], k: usize) -> Vec<i64> {
    let [mut backward, mut search] = [(); 2].map(|()| AStar::new(graph.vertices()));
    backward.run(transpose, [target, u32::MAX], &vec![0; graph.vertices()], &[]);
    let (rest, mut lengths, mut candidates) = (&backward.labels, Vec::new(), BTreeSet::new());
    if rest[source as usize] < FAR && search.run(graph, [source, target], rest, &[]) {
        candidates.insert((rest[source as usize], search.path(&[], source, target), 0, Vec::new()));
    }
    while let Some((length, route, fork, taken)) = candidates.pop_first() {
        lengths.push(length);
        if lengths.len() == k {
            break;
        }
        let (mut vertex, mut so_far, mut passed) = (source, 0, Vec::new());
        for (place, &arc) in route.iter().enumerate() {
            search.reset();
            if place >= fork {
                let banned = [if place == fork { &taken[..] } else { &[] }, &[arc]].concat();
                if search.run(graph, [vertex, target], rest, &banned) {
                    let (length, path) = (
                        search.labels[target as usize],
                        search.path(&route[..place], vertex, target),
                    );
                    candidates.insert((so_far + length, path, place, banned));
                }
                search.reset();
            }
            search.labels[vertex as usize] = -1;
            passed.push(vertex);
            (vertex, so_far) = (graph.targets[arc], so_far + i64::from(graph.weights[arc]));
        }
        search.touched = passed;
        while candidates.len() > k {
            candidates.pop_last();
        }
    }
    lengths
}
