//! Setting the sources' clocks so that all reach one hub at the same time. In a small world they mostly
//! take the same paths from there on, and then do so in step.

use crate::context::Team;
use crate::engine::{self, Search};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory;
use crate::params::{Algorithm, Settings};
use crate::relax::SearchState;

pub(crate) struct Hub<'a, K> {
    graph: &'a ValidCsr<'a>,
    arithmetic: Arithmetic<K>,
    vertex: u32,
    /// Each vertex's distance to it, if the entering arcs are known.
    distances: Vec<K>,
}

impl<'a, K: Key> Hub<'a, K> {
    /// The vertex with most arcs.
    pub(crate) fn new(team: &Team, graph: &'a ValidCsr, arithmetic: Arithmetic<K>) -> Result<Self> {
        let vertex =
            (0..graph.vertices()).max_by_key(|&vertex| graph.row(vertex).len()).unwrap_or(0) as u32;
        let mut hub = Self { graph, arithmetic, vertex, distances: Vec::new() };
        if let Some(entering) = graph.find_entering(team)? {
            hub.distances = hub.search(team, entering, vertex, &[])?;
        }
        Ok(hub)
    }

    pub(super) fn knows_distances(&self) -> bool {
        !self.distances.is_empty()
    }

    /// How long each source is to wait. One that does not reach the hub starts last.
    pub(super) fn delays(&self, team: &Team, sources: &[u32]) -> Result<Vec<f64>> {
        let to_hub = |&source: &u32| {
            let key = match self.distances.get(source as usize) {
                Some(&known) => known,
                None => {
                    self.search(team, self.graph, source, &[self.vertex])?[self.vertex as usize]
                }
            };
            Ok(if key < self.arithmetic.unreachable() { self.arithmetic.to_f64(key) } else { 0.0 })
        };
        let distances: Vec<f64> = sources.iter().map(to_hub).collect::<Result<_>>()?;
        let latest = distances.iter().copied().fold(0.0, f64::max);
        Ok(distances.iter().map(|own| latest - own).collect())
    }

    fn search(
        &self,
        team: &Team,
        graph: &ValidCsr,
        vertex: u32,
        targets: &[u32],
    ) -> Result<Vec<K>> {
        let mut distances = memory::filled(graph.vertices(), self.arithmetic.unreachable())?;
        let state = SearchState::new(graph, &mut distances, self.arithmetic, team.form());
        let (sources, cutoff) = (&[Entry { vertex, key: K::ZERO }], self.arithmetic.last());
        let search = Search { state: &state, sources, cutoff, targets, record_visits: false };
        match targets.is_empty() && graph.profile().has_equal_weights() {
            true => crate::levels::search(team, &search, Settings::default()),
            false => engine::search(team, &search, Algorithm::Auto, Settings::default()),
        }?;
        drop(state);
        Ok(distances)
    }
}
