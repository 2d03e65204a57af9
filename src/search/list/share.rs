//! How much of the list a step takes. More saves reading the list, and relaxes more vertices twice.

use crate::graph::ValidCsr;
use crate::search::relax::VERTEX_COST;

/// The fewest keys that a threshold is chosen from. A step then takes about half of the list.
const LEAST_SAMPLES: usize = 3;
/// The samples grow by half after a window in which one vertex in the first number was a repeat, and
/// shrink by a quarter after one with fewer than one in the second.
const WASTE: [usize; 2] = [6, 16];
/// Repeats show late, so they also grow while the list does by a quarter and so many. While it shrinks, they
/// do too.
const EXPLOSION: usize = 16;
/// A hub does not count for more than so many times the mean degree.
const MEAN_DEGREES: usize = 5;
/// The vertices of a window. More are surer, and slower to act.
const WINDOW: usize = 24;
/// The most by which the samples grow. Beyond that, reading the list costs more than a queue.
const GROWTH: usize = 8;
/// A step of less work than this, in arcs, is not worth its stages.
const LEAST_STEP: usize = 48;
/// The search gives up once it has repeated half of its vertices, and one in this many of the graph's.
const FREE_REPEATS: usize = 32;

pub(super) struct Share {
    /// The threshold is the second least of so many keys.
    pub(super) samples: usize,
    least: usize,
    vertex_cost: usize,
    /// Vertices that were relaxed in this window, and the repeats among them.
    window: (usize, usize),
    /// The length of the list when the window began.
    len: usize,
    /// Repeats that the search can still afford.
    credit: isize,
}

impl Share {
    pub(super) fn new(graph: &ValidCsr) -> Self {
        // A vertex that is relaxed too early costs its arcs again, so with longer rows a step takes fewer.
        let degree = (graph.shape().median_degree() as usize)
            .min(MEAN_DEGREES * graph.arcs() / graph.vertices().max(1));
        let least = (4 * degree).isqrt().max(LEAST_SAMPLES);
        let credit = 2 * (WINDOW + graph.vertices() / FREE_REPEATS) as isize;
        Self {
            samples: least,
            least,
            vertex_cost: degree + VERTEX_COST,
            window: (0, 0),
            len: 0,
            credit,
        }
    }

    /// The longest list of which a step takes only the nearest vertex.
    pub(super) fn short(&self) -> usize {
        LEAST_STEP * (self.samples + 1) / (2 * self.vertex_cost)
    }

    /// Learns from so many vertices and the `repeats` among them, which left a list of `len`. Says whether the
    /// search is to go on.
    pub(super) fn adapt(&mut self, vertices: usize, repeats: usize, len: usize) -> bool {
        self.window = (self.window.0 + vertices, self.window.1 + repeats);
        if let (vertices @ WINDOW.., repeats) = self.window {
            let before = std::mem::replace(&mut self.len, len);
            let shrinks = len + vertices / 4 < before;
            if len > before + before / 4 + EXPLOSION || (repeats * WASTE[0] > vertices && !shrinks)
            {
                self.samples = (self.samples + self.samples / 2).min(GROWTH * self.least);
            } else if shrinks || repeats * WASTE[1] < vertices {
                self.samples = (self.samples - self.samples / 4).max(self.least);
            }
            self.window = (0, 0);
        }
        self.credit += (vertices - repeats) as isize - 2 * repeats as isize;
        self.credit >= 0
    }
}
