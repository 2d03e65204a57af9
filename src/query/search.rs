//! One search and its tree, into the caller's arrays or into a workspace.

use super::plan;
use super::workspace::Workspace;
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::graph::Scope;
use crate::handle::Graph;
use crate::index::FullSearch;
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Columns, Method, NONE, Request, Statistics, Wanted};
use crate::paths::batch::{Read, RowSearch};
use crate::search::engine::{self, Outcome, Search, overflow, tiny};
use crate::search::levels;
use crate::search::negative::{self, Reweighted};
use crate::search::relax::SearchState;
use crate::search::tree::Tree;

/// What all searches of one call share.
#[derive(Clone, Copy)]
pub(super) struct Searcher<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) request: &'a Request<'a, K>,
    pub(super) reweighted: Option<&'a Reweighted<'a>>,
}

impl<'a, K> Searcher<'a, K> {
    pub(super) fn new(graph: &'a Graph<'a>, request: &'a Request<'a, K>) -> Self {
        Self { graph, request, reweighted: None }
    }
}

impl<K: Key> RowSearch<K> for Searcher<'_, K> {
    fn dense(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        mut columns: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        let (vertices, infinity) = (self.graph.vertices(), self.request.arithmetic.unreachable());
        let (mut distances, mut parents) = (Vec::new(), Vec::new());
        let tight = columns.wanted().contains(&true);
        let lacks_parents = columns.parents.is_none() && tight;
        if columns.distances.is_none() {
            distances = crate::memory::filled(vertices, infinity)?;
        }
        let keys = columns.distances.as_deref_mut().unwrap_or(&mut distances);
        let swept = self.sweep(team, sources, tight, keys)?;
        team.with_fixed_progress(0, self.graph.arcs() as u64, || -> Result<()> {
            if swept.is_none() {
                team.fill(columns.distances.as_deref_mut().unwrap_or(&mut distances), infinity)?;
            }
            if lacks_parents {
                parents = crate::memory::filled(vertices, NONE)?;
            }
            columns.ids().into_iter().flatten().try_for_each(|ids| team.fill(ids, NONE))
        })?;
        let mut whole = Columns {
            distances: columns.distances.or(Some(&mut distances)),
            parents: columns.parents.or(lacks_parents.then_some(&mut parents)),
            arcs: columns.arcs,
            nearest: columns.nearest,
        };
        self.answer(team, sources, swept, &mut whole, None, cycle)
    }

    fn listed(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        wanted: Wanted,
        cycle: &mut Vec<u64>,
        read: Read<K>,
    ) -> Result<Statistics> {
        let mut workspace = Workspace::take(team, self.request.arithmetic)?;
        let (mut whole, mut reached) =
            (workspace.columns(self.graph.vertices(), wanted)?, Vec::new());
        let statistics = self.answer(team, sources, None, &mut whole, Some(&mut reached), cycle)?;
        let result = read(&whole, &mut reached);
        workspace.give_back(team, self.graph.vertices(), wanted, &reached);
        result.map(|()| statistics)
    }
}

impl<K: Key> Searcher<'_, K> {
    /// Writes all distances, if the plan is to sweep and the hierarchy can serve this search.
    fn sweep(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        tight: bool,
        distances: &mut [K],
    ) -> Result<Option<Outcome<K>>> {
        let Request { arithmetic, algorithm, settings, .. } = *self.request;
        if plan::choose(team, self.graph, self.request) != Method::Phast {
            return Ok(None);
        }
        let search = FullSearch { arithmetic, sources, algorithm, tight };
        let mut outcome = self.graph.search_prepared(team, &search, distances, settings)?;
        outcome.iter_mut().for_each(|outcome| outcome.statistics.method = Method::Phast);
        Ok(outcome)
    }

    /// Fills in columns that are blank, and that have parents if they have any ids. `reached`, if
    /// given, gets the vertices whose entries are no longer blank. With `swept`, the distances
    /// are there already.
    fn answer(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        swept: Option<Outcome<K>>,
        columns: &mut Columns<K>,
        mut reached: Option<&mut Vec<u32>>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        let (graph, request) = (&self.graph.csr, self.request);
        let (distances, tree) = Tree::beside_distances(graph, columns);
        if request.signed {
            let how = (request, plan::choose(team, self.graph, request));
            let statistics = negative::answer(
                team,
                (graph, self.reweighted),
                how,
                sources,
                (distances, tree),
                cycle,
            )?;
            if let Some(tree) = tree {
                self.rename_arcs(team, tree, Scope::All(graph.vertices()))?;
            }
            if let Some(reached) = reached {
                let has_distance =
                    |&vertex: &u32| distances[vertex as usize] != request.arithmetic.unreachable();
                *reached =
                    crate::memory::collect((0..distances.len() as u32).filter(has_distance))?;
            }
            return Ok(statistics);
        }
        let state = &SearchState::new(graph, distances, request.arithmetic, team.form());
        let (statistics, bound) =
            self.settle(team, state, sources, swept, reached.as_deref_mut())?;
        if let Some(tree) = tree {
            let scope = scope_of(state, reached.as_deref());
            let arcs = graph.arcs() as u64;
            team.with_fixed_progress(arcs, arcs, || {
                tree.grow(team, state, sources, scope, bound)?;
                self.rename_arcs(team, tree, scope)
            })?;
        }
        Ok(statistics)
    }

    /// Turns the arcs of a prepared or reversed graph into the caller's.
    fn rename_arcs(&self, team: &Team, tree: Tree, scope: Scope) -> Result<()> {
        match self.graph.origins.is_none() {
            true => Ok(()),
            false => tree.rename_arcs(team, scope, |arc| self.graph.caller_arc(arc)),
        }
    }

    /// Searches, and leaves no distance that is tentative. Returns a bound on the distances.
    fn settle(
        &self,
        team: &Team,
        state: &SearchState<K>,
        sources: &[Entry<K>],
        swept: Option<Outcome<K>>,
        mut reached: Option<&mut Vec<u32>>,
    ) -> Result<(Statistics, K)> {
        let Request { arithmetic, algorithm, settings, ref targets, cutoff, .. } = *self.request;
        let limit = cutoff.unwrap_or(arithmetic.last());
        let search =
            Search { state, sources, cutoff: limit, targets, record_visits: reached.is_some() };
        let outcome = match (swept, plan::without_hierarchy(team, state.graph(), self.request)) {
            (Some(outcome), _) => outcome,
            (None, Method::Dijkstra) if !search.record_visits => tiny::search(team, &search)?,
            (None, Method::BreadthFirst) if !search.record_visits => {
                levels::search(team, &search, settings)?
            }
            (None, _) => engine::search(team, &search, algorithm, settings)?,
        };
        let (distances, settled, arcs) =
            (state.distances(), outcome.settled, self.graph.arcs() as u64);
        let is_final = |vertex: usize| {
            let is_final = K::load(&distances[vertex]) <= settled;
            if !is_final {
                K::store(&distances[vertex], arithmetic.unreachable());
            }
            is_final
        };
        team.with_fixed_progress(arcs, arcs, || {
            if let Some(reached) = &mut reached {
                **reached = outcome.visited;
                if settled < limit {
                    reached.retain(|&vertex| is_final(vertex as usize));
                }
            } else if settled < limit {
                team.ranges(distances.len(), STREAM_GRAIN, |vertices| {
                    vertices.for_each(|vertex| _ = is_final(vertex));
                    Ok(())
                })?;
            }
            if settled == limit && cutoff.is_none() {
                let scope = scope_of(state, reached.as_deref());
                overflow::check(team, state, scope, outcome.farthest, targets)?;
            }
            Ok((outcome.statistics, settled))
        })
    }
}

fn scope_of<'a, K: Key>(state: &SearchState<K>, reached: Option<&'a Vec<u32>>) -> Scope<'a> {
    reached.map_or(Scope::All(state.distances().len()), |reached| Scope::Listed(reached))
}
