//! What is worked out from each vertex's nearest vertices.

use crate::error::Result;
use crate::handle::Graph;
use crate::params::{Options, Radii, Shortcuts};
use crate::search::stepping::nearest;

impl Radii {
    /// Finds each vertex's distance to the `rho`-th nearest other, in parallel. A `rho` of 0 means
    /// 32. The time grows with vertices times `rho`; see also [`Options::memory_limit`].
    pub fn new(graph: &Graph, rho: u64, options: &Options) -> Result<Self> {
        nearest::radii(&options.team()?, &graph.csr, rho, options.settings())
    }
}

impl Shortcuts {
    /// Finds each vertex's paths to the `rho` nearest others, in parallel. A `rho` of 0 means 32.
    /// They take `8 * rho` bytes a vertex; see [`Options::memory_limit`].
    pub fn new(graph: &Graph, rho: u64, options: &Options) -> Result<Self> {
        nearest::shortcuts(&options.team()?, &graph.csr, rho, options.settings())
    }
}

impl Graph<'_> {
    /// For each of `rhos`, estimates the least k that makes this a (k, rho)-graph: the most arcs
    /// that a shortest path needs from a vertex to one of the rho nearest others.
    ///
    /// It searches from `samples` vertices (0 means 100), so it never overestimates, and is exact
    /// if those are all the vertices.
    pub fn estimate_k(&self, rhos: &[u64], samples: u64, options: &Options) -> Result<Vec<u64>> {
        nearest::estimate_hops(&options.team()?, &self.csr, rhos, samples, options.settings())
    }
}
