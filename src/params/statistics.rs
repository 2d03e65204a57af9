//! Counts of a search's work.

use super::Method;
use crate::search::relax::VERTEX_COST;

/// Counts of a search's work. With more than one thread they vary from run to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Steps that extracted a vertex from the queue.
    pub steps: u64,
    /// Vertices extracted from the queue, counted each time.
    pub vertices_extracted: u64,
    /// Those, and the vertices that a thread found under the threshold and relaxed at once.
    pub vertices_relaxed: u64,
    /// The arcs of those vertices.
    pub arcs_relaxed: u64,
    /// The part of `arcs_relaxed` that fell to the busiest thread.
    pub busiest_thread_arcs: u64,
    pub(crate) method: Method,
}

impl Statistics {
    /// The method that gave the answer, such as `"stepping"`; in a batch, that of the last row. It is
    /// for people to read, and later releases may have other methods.
    pub fn method(&self) -> &'static str {
        self.method.name().to_str().unwrap_or_default()
    }

    /// All of the work, in arcs.
    pub(crate) fn cost(&self) -> u64 {
        self.arcs_relaxed + VERTEX_COST as u64 * self.vertices_relaxed
    }

    /// The counts of a search on one thread that extracted every vertex that it relaxed.
    pub(crate) fn by_one_thread(self, method: Method) -> Self {
        Self {
            vertices_extracted: self.vertices_relaxed,
            busiest_thread_arcs: self.arcs_relaxed,
            method,
            ..self
        }
    }

    /// Adds the work of some threads that ran side by side.
    pub(crate) fn add_threads(&mut self, threads: impl Iterator<Item = Self>) {
        let (before, mut busiest) = (self.busiest_thread_arcs, 0);
        for work in threads.filter(|work| *work != Self::default()) {
            self.add(&work);
            busiest = busiest.max(work.busiest_thread_arcs);
        }
        self.busiest_thread_arcs = before + busiest;
    }

    /// Adds the work of a later search, and takes its method.
    pub(crate) fn add(&mut self, later: &Self) {
        self.steps += later.steps;
        self.vertices_extracted += later.vertices_extracted;
        self.vertices_relaxed += later.vertices_relaxed;
        self.arcs_relaxed += later.arcs_relaxed;
        self.busiest_thread_arcs += later.busiest_thread_arcs;
        self.method = later.method;
    }
}
