//! Flows: sending demand along shortest paths, and adding up what each arc carries. Traffic assignment and
//! betweenness are both this.
//!
//! Demand is *loaded* from its targets back to its source, so that each arc is passed once for a source and not once
//! for each pair. `tree` and `split` do that after a search from one source, on the graph's own arcs. `sweeps` does it
//! for a block of sources on a hierarchy. Each thread adds to [`Totals`] of its own, which are exact, so it does not
//! matter which thread takes which source.

mod line;
mod split;
mod sweeps;
mod tight;
mod totals;
mod tree;
mod trips;
mod zeros;

pub(crate) use line::LANES;
use split::Splitter;
pub(crate) use sweeps::Sweeps;
pub(crate) use totals::{Layout, Totals};
use tree::TreeLoader;
pub(crate) use trips::{Band, Row, Trips};
pub(crate) use zeros::without_zeros;

use crate::context::Team;
use crate::error::Result;
use crate::graph::{Scope, ValidCsr};
use crate::key::{Arithmetic, Key};
use crate::params::{Columns, Ties, Wanted};
use crate::search::relax::SearchState;

/// Arcs, or vertices, between two chances to cancel.
const GRAIN: usize = 1 << 16;

/// What a search from a source has found.
#[derive(Clone, Copy)]
struct Distances<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    scope: Scope<'a>,
    /// Demand is routed up to this distance.
    cutoff: K,
}

/// What the sources of one call share.
#[derive(Clone, Copy)]
pub(crate) struct Network<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) arithmetic: Arithmetic<K>,
    /// Demand is routed up to this distance.
    pub(crate) cutoff: K,
}

/// Loads one source after another. After a failure it is dropped.
#[derive(Default)]
pub(crate) struct Loader<K> {
    /// The arcs of a tree have the caller's ids, and those of split ties the graph's own.
    pub(crate) totals: Totals,
    tree: TreeLoader,
    splitter: Splitter<K>,
}

impl<K: Key> Loader<K> {
    /// About the memory that it takes for each vertex, besides the totals.
    pub(crate) fn bytes(ties: Ties) -> usize {
        if ties == Ties::Split { Splitter::<K>::BYTES } else { TreeLoader::BYTES }
    }

    /// What it needs of a search.
    pub(crate) fn wanted(ties: Ties) -> Wanted {
        Wanted { parents: ties == Ties::One, arcs: ties == Ties::One, ..Wanted::default() }
    }

    /// Adds the demand of a `row`, from what a search has `found` for each vertex. Those with a distance are in the `scope`.
    pub(crate) fn load(
        &mut self,
        team: &Team,
        Network { graph, arithmetic, cutoff }: Network<K>,
        found: Columns<K>,
        scope: Scope,
        row: Row,
    ) -> Result<()> {
        let state =
            &SearchState::new(graph, found.distances.unwrap_or_default(), arithmetic, team.form());
        let distances = Distances { state, scope, cutoff };
        match found.parents.zip(found.arcs) {
            Some((parents, arcs)) => {
                self.tree.load(team, distances, [parents, arcs], row, &mut self.totals)
            }
            None => self.splitter.load(team, distances, row, &mut self.totals),
        }
    }
}
