//! Making graphs.

use crate::error::Result;
use crate::graph::{Csr, ValidCsr};
use crate::handle::Graph;
use crate::index::Reductions;
use crate::params::Options;

impl<'a> Graph<'a> {
    /// Checks the arrays, in parallel, and borrows them.
    pub fn from_csr(csr: &Csr<'a>, options: &Options) -> Result<Self> {
        Ok(Self::new(ValidCsr::new(&options.team()?, csr)?))
    }

    /// As [`Self::from_csr`], and also borrows `transpose`, whose row `v` lists the arcs that enter `v`
    /// by their tails. A directed graph is then searched as fast as a symmetric one, and from both
    /// ends for a pair. It must have the same index base and weight type, and is checked to be the
    /// transpose.
    pub fn from_csr_with_transpose(
        csr: &Csr<'a>,
        transpose: &Csr<'a>,
        options: &Options,
    ) -> Result<Self> {
        let team = &options.team()?;
        let mut graph = ValidCsr::new(team, csr)?;
        let transpose =
            ValidCsr::new(team, transpose).map_err(|error| error.within("the transpose"))?;
        graph.lend_transpose(team, transpose)?;
        Ok(Self::new(graph))
    }

    /// A graph that owns its data and answers every query of this one, most of them faster.
    ///
    /// Vertex and arc ids stay the caller's, and integer distances stay the same. A float distance
    /// may be rounded otherwise: it is within a factor of `1 ± h * EPSILON` of the exact one, where
    /// `h` bounds the number of arcs on a shortest path. Within that bound, different algorithms
    /// and kinds of query may differ too.
    pub fn prepare(&self, options: &Options) -> Result<Graph<'static>> {
        self.prepared(&options.team()?, Default::default())
    }

    /// As [`Self::prepare`], but spends longer, to make [pairs](Self::pairs), [routes](Self::route)
    /// and tables fastest. Roads get a full contraction hierarchy.
    pub fn prepare_routes(&self, options: &Options) -> Result<Graph<'static>> {
        self.prepared(&options.team()?, Reductions::for_routes())
    }

    /// A graph that owns its data and has every arc turned round, so that its distances are those
    /// *to* a source. Each arc keeps its id. It is not prepared, even if this one is.
    pub fn reverse(&self, options: &Options) -> Result<Graph<'static>> {
        self.reversed(&options.team()?)
    }
}
