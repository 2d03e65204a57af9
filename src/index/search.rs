//! The engine, as preparing uses it.

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::params::{Algorithm, Settings};
use crate::search::engine::{self, Outcome, Search};
use crate::search::list;
use crate::search::relax::SearchState;

/// A search that is to reach every vertex.
#[derive(Clone, Copy)]
pub(crate) struct FullSearch<'a, K> {
    pub(crate) arithmetic: Arithmetic<K>,
    pub(crate) sources: &'a [Entry<K>],
    pub(crate) algorithm: Algorithm<'a>,
    pub(crate) settings: Settings,
}

impl<'a, K: Key> FullSearch<'a, K> {
    /// By the default algorithm.
    pub(crate) fn new(arithmetic: Arithmetic<K>, sources: &'a [Entry<K>]) -> Self {
        Self { arithmetic, sources, algorithm: Algorithm::Auto, settings: Settings::default() }
    }

    /// Writes every distance; infinity where there is none, or it does not fit.
    pub(super) fn run(
        &self,
        team: &Team,
        graph: &ValidCsr,
        distances: &mut [K],
    ) -> Result<Outcome<K>> {
        let Self { arithmetic, sources, algorithm, settings } = *self;
        team.with_fixed_progress(0, graph.arcs() as u64, || {
            team.fill(distances, arithmetic.unreachable())
        })?;
        let state = &SearchState::new(graph, distances, arithmetic, team.form());
        let search = &Search::whole(state, sources);
        if list::suits(team, graph, algorithm, settings)
            && let Some(outcome) = list::search(team, search, None)?
        {
            return Ok(outcome);
        }
        engine::search(team, search, algorithm, settings)
    }
}
