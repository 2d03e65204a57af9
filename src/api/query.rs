//! Asking a graph, and checking its answers.

use std::ops::ControlFlow;

use crate::error::Result;
use crate::handle::Graph;
use crate::number::Number;
use crate::params::{Demand, Flows, Options, Output, Query, Route, Statistics};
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

    /// For the Python package: [`Self::route`] for each source and the target beside it, on all threads.
    #[doc(hidden)]
    pub fn route_each<D: Number>(
        &self,
        sources: &[u64],
        targets: &[u64],
        options: &Options,
    ) -> Result<Vec<Route<D>>> {
        crate::query::route_each(self, sources, targets, options)
    }

    /// Gives `callback` the `k` shortest routes that pass no vertex twice, shortest first; fewer if there
    /// are no more. Routes over different parallel arcs differ. Each is found only when it is due, and
    /// `Break` ends the call with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    ///
    /// No weight may be negative, and preparing must not have dropped an arc. The work is in the call's
    /// statistics, and not in each route's.
    pub fn k_routes<D: Number>(
        &self,
        source: u64,
        target: u64,
        k: u64,
        callback: &mut dyn FnMut(&Route<D>) -> ControlFlow<()>,
        options: &Options,
    ) -> Result<Statistics> {
        crate::query::k_routes(self, source, target, k, callback, options)
    }

    /// Sends `demand` along shortest paths, and adds up what each arc and vertex carries. The bits are the
    /// same at every thread count. No weight may be negative.
    ///
    /// ```
    /// use sssp::{Csr, Demand, Flows, Graph, Options, Ties};
    ///
    /// // Two ways from 0 to 3, by 1 and by 2.
    /// let (offsets, targets, options) = ([0u32, 2, 3, 4, 4], [1u32, 2, 3, 3], Options::new());
    /// let graph = Graph::from_csr(&Csr::new(&offsets, &targets), &options)?;
    /// let mut betweenness = [0.0; 4];
    /// let demand = Demand::matrix(&[0, 1, 2, 3], &[]).ties(Ties::Split);
    /// graph.flows(&demand, Flows::new().vertices(&mut betweenness), &options)?;
    /// assert_eq!(betweenness, [0.0, 0.5, 0.5, 0.0]);
    /// # Ok::<(), sssp::Error>(())
    /// ```
    pub fn flows(&self, demand: &Demand, flows: Flows, options: &Options) -> Result<Statistics> {
        crate::query::flows(self, demand, flows, options)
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
