//! Making graphs.

use crate::error::Result;
use crate::graph::{Array, Csr, ValidCsr};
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
            ValidCsr::new(team, &Csr { closed_at_max: csr.closed_at_max, ..*transpose })
                .map_err(|error| error.within("the transpose"))?;
        graph.lend_transpose(team, transpose)?;
        Ok(Self::new(graph))
    }

    /// Takes new weights: one for each arc, in the order and of the type of the original's. They differ
    /// from the graph's only at `arcs`, or with `None` anywhere. From then on every call gives what it
    /// would on a new graph. After a failure the graph is as it was.
    ///
    /// The cost follows the number of `arcs`. The graph copies what changed, so `weights` stay yours to
    /// write; one that borrows its weights copies them all at its first update. A prepared graph is
    /// refused, unless it is from [`Self::prepare_topology`].
    ///
    /// ```
    /// use sssp::{Csr, Graph, Options};
    ///
    /// let (options, mut weights) = (Options::new(), [4u32, 9, 3]);
    /// let csr = Csr::new(&[0u32, 2, 3, 3], &[1u32, 2, 2]).with_weights(&[4u32, 9, 3]);
    /// let mut graph = Graph::from_csr(&csr.with_closed_at_max(), &options)?;
    /// weights[2] = u32::MAX;
    /// graph.update_weights(&weights, Some(&[2]), &options)?;
    /// assert_eq!(graph.route::<u32>(0, 2, &options)?.distance, 9);
    /// # Ok::<(), sssp::Error>(())
    /// ```
    pub fn update_weights<'b>(
        &mut self,
        weights: impl Into<Array<'b>>,
        arcs: Option<&[u64]>,
        options: &Options,
    ) -> Result<()> {
        self.update(&options.team()?, weights.into(), None, arcs)
    }

    /// A second graph on the same arcs, which shares all that does not depend on weights. It takes one
    /// pass over `weights`, and borrows them, unless this graph owns its own. A prepared graph is refused,
    /// unless it is from [`Self::prepare_topology`].
    pub fn with_weights(&self, weights: impl Into<Array<'a>>, options: &Options) -> Result<Self> {
        self.reweighted(&options.team()?, weights.into())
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

    /// As [`Self::prepare_routes`], for weights that will change: the result takes
    /// [`update_weights`](Self::update_weights) and [`with_weights`](Self::with_weights). On roads, all new
    /// weights cost about one plain Dijkstra, and a few cost what they touch.
    ///
    /// ```
    /// use sssp::{Csr, Graph, Options};
    ///
    /// let (options, mut weights) = (Options::new(), [4u32, 9, 3]);
    /// let csr = Csr::new(&[0u32, 2, 3, 3], &[1u32, 2, 2]).with_weights(&[4u32, 9, 3]);
    /// let mut roads = Graph::from_csr(&csr, &options)?.prepare_topology(&options)?;
    /// assert_eq!(roads.route::<u32>(0, 2, &options)?.vertices, [0, 1, 2]);
    /// weights[2] = 30;
    /// roads.update_weights(&weights, Some(&[2]), &options)?;
    /// assert_eq!(roads.route::<u32>(0, 2, &options)?.vertices, [0, 2]);
    /// # Ok::<(), sssp::Error>(())
    /// ```
    pub fn prepare_topology(&self, options: &Options) -> Result<Graph<'static>> {
        self.prepared_for_topology(&options.team()?)
    }

    /// A graph that owns its data and has every arc turned round, so that its distances are those
    /// *to* a source. Each arc keeps its id. It is not prepared, even if this one is.
    pub fn reverse(&self, options: &Options) -> Result<Graph<'static>> {
        self.reversed(&options.team()?)
    }
}
