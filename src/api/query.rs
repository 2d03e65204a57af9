//! Asking a graph, and checking its answers.

use crate::error::Result;
use crate::handle::Graph;
use crate::number::Number;
use crate::params::{Options, Output, Query, Route, Statistics};
use crate::verify::{Claim, Flaw};

impl Graph<'_> {
    /// The distance of every vertex from `source`; [`Number::UNREACHABLE`] if there is no path.
    pub fn distances<D: Number>(
        &self,
        source: u64,
        distances: &mut [D],
        options: &Options,
    ) -> Result<Statistics> {
        self.solve(&Query::new(&[source]), Output::new().distances(distances), options)
    }

    /// Answers any query.
    pub fn solve<D: Number>(
        &self,
        query: &Query<D>,
        output: Output<D>,
        options: &Options,
    ) -> Result<Statistics> {
        crate::query::solve(self, query, output, options)
    }

    /// The distance from each of `sources` to the one of `targets` beside it;
    /// [`Number::UNREACHABLE`] if there is no path. The three slices have one length.
    ///
    /// A pair costs what it visits, from both ends if the entering arcs are known. Pairs that share
    /// an end share work, and a list uses all threads. See [`Self::prepare_routes`].
    pub fn pairs<D: Number>(
        &self,
        sources: &[u64],
        targets: &[u64],
        distances: &mut [D],
        options: &Options,
    ) -> Result<Statistics> {
        crate::query::pairs(self, sources, targets, distances, options)
    }

    /// One shortest path from `source` to `target`; among tied ones, the same in every run.
    pub fn route<D: Number>(
        &self,
        source: u64,
        target: u64,
        options: &Options,
    ) -> Result<Route<D>> {
        crate::query::route(self, source, target, true, options)
    }

    /// The vertices of the shortest path from a source to `vertex`, both included, by the
    /// [parents](crate::Output::parents) that a query gave. Empty if the vertex has no distance.
    pub fn path(&self, parents: &[u64], vertex: u64) -> Result<Vec<u64>> {
        crate::search::tree::path(&self.csr, None, parents, vertex)
    }

    /// As [`Self::path`], from the entries of a [sparse](crate::Output::sparse) answer.
    pub fn sparse_path(&self, vertices: &[u64], parents: &[u64], vertex: u64) -> Result<Vec<u64>> {
        crate::search::tree::path(&self.csr, Some(vertices), parents, vertex)
    }

    /// Proves that `claim` answers `query`, or finds the first vertex that is wrong. It shares no
    /// code with the search, and takes one parallel pass over the arcs and a walk from the sources.
    ///
    /// A prepared graph knows only the arcs that it kept, so the proof then trusts its pruning.
    pub fn verify<D: Number>(
        &self,
        query: &Query<D>,
        claim: &Claim<D>,
        options: &Options,
    ) -> Result<Option<Flaw>> {
        crate::verify::verify(self, query, claim, options)
    }
}
