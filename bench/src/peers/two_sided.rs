//! The textbook two-sided Dijkstra: two binary heaps, of which the one that has scanned fewer arcs
//! goes next, until their least keys add up to the best meeting.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::arrays::Arrays;

pub struct TwoSided<'a> {
    /// The graph and its transpose.
    graphs: [&'a Arrays; 2],
    /// Blank between queries, so that each costs what it visits.
    labels: [Vec<u32>; 2],
}

impl<'a> TwoSided<'a> {
    pub fn new(graphs: [&'a Arrays; 2]) -> Self {
        Self { graphs, labels: graphs.map(|graph| vec![u32::MAX; graph.vertices()]) }
    }

    pub fn distance(&mut self, ends: [u32; 2]) -> u32 {
        let mut heaps = ends.map(|end| BinaryHeap::from([Reverse((0, end))]));
        let (mut scanned, mut seen) = ([0; 2], ends.map(|end| vec![end]));
        (self.labels[0][ends[0] as usize], self.labels[1][ends[1] as usize]) = (0, 0);
        let mut best = self.labels[0][ends[1] as usize];
        while let [Some(&Reverse(out)), Some(&Reverse(back))] = heaps.each_ref().map(|it| it.peek())
            && out.0 + back.0 < best
        {
            let side = usize::from(scanned[1] < scanned[0]);
            let ((distance, tail), graph) = ([out, back][side], self.graphs[side]);
            heaps[side].pop();
            if distance > self.labels[side][tail as usize] {
                continue;
            }
            scanned[side] += 1 + graph.row(tail).len();
            for arc in graph.row(tail) {
                let (head, sum) = (graph.targets[arc], distance + graph.weights[arc]);
                if sum < self.labels[side][head as usize] {
                    self.labels[side][head as usize] = sum;
                    seen[side].push(head);
                    heaps[side].push(Reverse((sum, head)));
                    best = best.min(sum.saturating_add(self.labels[1 - side][head as usize]));
                }
            }
        }
        for (labels, seen) in self.labels.iter_mut().zip(seen) {
            seen.into_iter().for_each(|vertex| labels[vertex as usize] = u32::MAX);
        }
        best
    }
}
