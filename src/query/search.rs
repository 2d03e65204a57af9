//! One search and its tree, into the caller's arrays or into a workspace.

use std::ops::Deref;

use super::plan::{self, Facts, SearchPlan, SmallTrial};
use super::small::Ask;
use super::survey::Call;
use super::table::Matrix;
use super::workspace::{Workspace, with_distance};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::graph::{Scope, sort_vertices};
use crate::index::FullSearch;
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Columns, Method, NONE, Request, Sparse, Statistics, Wanted};
use crate::paths::batch::{self, Read, RowSearch};
use crate::paths::routes::{Router, Table};
use crate::search::astar::{AStar, Entries};
use crate::search::engine::{self, Outcome, Search, overflow};
use crate::search::negative::{Reweighted, SignedSearch};
use crate::search::relax::SearchState;
use crate::search::tree::Tree;
use crate::search::{levels, list};

/// What all searches of one call share.
#[derive(Clone, Copy)]
pub(super) struct Searcher<'a, K> {
    pub(super) call: Call<'a, K>,
    pub(super) small: SmallTrial,
    pub(super) plan: SearchPlan,
    pub(super) shortcut: Option<Shortcut<'a, K>>,
}

/// Which entries of a search the caller gets to see.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    All,
    Reached,
    Targets,
}

/// A faster way to each row of a batch, which may leave a row to a plain search.
#[derive(Clone, Copy)]
pub(super) enum Shortcut<'a, K> {
    Reweighted(&'a Reweighted<'a>),
    WholeRows(SearchPlan),
    Pairs(&'a Router<'a>),
    Buckets(&'a Table<'a>),
    Matrix(&'a Matrix<K>),
}

impl<'a, K> Searcher<'a, K> {
    pub(super) fn new(call: Call<'a, K>, facts: &Facts, plan: SearchPlan) -> Self {
        Self { call, small: plan::small_trial(facts), plan, shortcut: None }
    }

    /// The same searches, for another request.
    pub(super) fn asked(self, request: &'a Request<'a, K>) -> Self {
        Self { call: Call { request, ..self.call }, ..self }
    }
}

impl<'a, K> Deref for Searcher<'a, K> {
    type Target = Call<'a, K>;

    fn deref(&self) -> &Call<'a, K> {
        &self.call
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
        let mut work = Statistics::default();
        if self.small_dense(team, sources, &mut columns, &mut work)? {
            return Ok(work);
        }
        let (mut distances, mut parents) = (Vec::new(), Vec::new());
        // The plain pass for a tree can do with parent arcs alone.
        let is_plain = !self.request.signed && self.request.potentials.is_none();
        let lacks_parents = columns.parents.is_none()
            && columns.wanted().ids() > usize::from(is_plain && columns.arcs.is_some());
        if columns.distances.is_none() {
            distances = crate::memory::filled(vertices, infinity)?;
        }
        let keys = columns.distances.as_deref_mut().unwrap_or(&mut distances);
        let by_phast = self.phast(team, sources, keys)?;
        team.with_fixed_progress(0, self.graph.arcs() as u64, || -> Result<()> {
            if by_phast.is_none() {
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
            order: columns.order,
        };
        work.add(&self.answer(team, sources, by_phast, &mut whole, Shown::All, cycle)?.0);
        Ok(work)
    }

    fn listed(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        wanted: Wanted,
        cycle: &mut Vec<u64>,
        read: Read<K>,
    ) -> Result<Statistics> {
        let (ask, mut work) =
            (Ask { sources, targets: &self.request.targets, wanted }, Statistics::default());
        let small = self.try_small(team, self.small, ask, &mut work, |small| {
            if wanted.sparse {
                small.sort();
            }
            read(
                &|into, vertices| self.write(small, into, vertices.iter().copied().enumerate()),
                small.ball(),
            )
        })?;
        if small.is_none() {
            work.add(&self.in_workspace(team, sources, wanted, cycle, |whole, reached| {
                read(&|into, vertices| into.gather(whole, vertices), reached)
            })?);
        }
        Ok(work)
    }

    fn table_row(
        &self,
        team: &Team,
        source: Entry<K>,
        mut row: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        let mut work = Statistics::default();
        if !self.row_by_shortcut(team, source, &mut row, &mut work)? {
            work.add(&self.listed(team, &[source], row.wanted(), cycle, &mut |gather, _| {
                gather(&mut row, &self.request.targets);
                Ok(())
            })?);
        }
        Ok(work)
    }
}

impl<K: Key> Searcher<'_, K> {
    /// As [`RowSearch::dense`], with an entry only for each vertex that has a distance.
    pub(super) fn sparse(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        mut columns: Columns<K>,
        mut sparse: Sparse,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        if let Some(search) = self.astar() {
            return search.answer(team, sources, &mut columns, Entries::Sparse(sparse));
        }
        let wanted = Wanted { sparse: true, ..columns.wanted() };
        self.listed(team, sources, wanted, cycle, &mut |gather, reached| {
            batch::list(&self.graph.csr, reached, sparse.room_for(reached.len())?);
            gather(&mut columns, reached);
            Ok(())
        })
    }

    /// Writes columns that have an entry for each vertex, if the search is small.
    fn small_dense(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        columns: &mut Columns<K>,
        work: &mut Statistics,
    ) -> Result<bool> {
        let ask = Ask {
            sources,
            targets: &self.request.targets,
            wanted: Wanted { sparse: true, ..columns.wanted() },
        };
        let written = self.try_small(team, self.small, ask, work, |found| {
            team.with_fixed_progress(0, self.graph.arcs() as u64, || {
                let infinity = self.request.arithmetic.unreachable();
                columns.distances.iter_mut().try_for_each(|all| team.fill(all, infinity))?;
                columns.ids().into_iter().flatten().try_for_each(|ids| team.fill(ids, NONE))
            })?;
            self.write(found, columns, found.ball().iter().map(|&it| (it as usize, it)));
            Ok(())
        })?;
        Ok(written.is_some())
    }

    /// Searches by the planned method, and lends `read` columns with an entry for each vertex, and for a
    /// sparse answer the vertices that have a distance.
    pub(super) fn in_workspace(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        wanted: Wanted,
        cycle: &mut Vec<u64>,
        read: impl FnOnce(&Columns<K>, &[u32]) -> Result<()>,
    ) -> Result<Statistics> {
        let mut workspace = team.scratch::<Workspace<K>>()?;
        let (vertices, infinity) = (self.graph.vertices(), self.request.arithmetic.unreachable());
        let mut whole = workspace.columns(vertices, infinity, wanted)?;
        let shown = if wanted.sparse { Shown::Reached } else { Shown::Targets };
        let (statistics, mut reached) =
            self.answer(team, sources, None, &mut whole, shown, cycle)?;
        match (&mut reached, whole.distances.as_deref()) {
            (Some(reached), _) if wanted.sparse && !reached.is_sorted() => {
                sort_vertices(team, vertices, reached)?
            }
            (None, Some(all)) if wanted.sparse => reached = Some(with_distance(all, infinity)?),
            _ => {}
        }
        let result = read(&whole, reached.as_deref().unwrap_or_default());
        workspace.reset(Scope::of(vertices, reached.as_ref()));
        team.keep_scratch(workspace);
        result.map(|()| statistics)
    }

    fn astar(&self) -> Option<AStar<'_, K>> {
        let (graph, request) = (&self.graph.csr, self.request);
        let caller_arcs = self.graph.caller_arcs();
        request.potentials.map(|potentials| AStar {
            graph,
            request,
            potentials,
            caller_arcs,
            is_pruned: self.graph.lacks_arcs(),
        })
    }

    /// Writes all distances, if the plan is to try PHAST and that can vouch for them.
    fn phast(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        distances: &mut [K],
    ) -> Result<Option<Outcome<K>>> {
        let (&Request { arithmetic, algorithm, settings, .. }, graph) = (self.request, self.graph);
        let Some((sums, hierarchy)) = self.plan.phast.zip(graph.hierarchy()) else {
            return Ok(None);
        };
        let search = FullSearch { arithmetic, sources, algorithm, settings };
        hierarchy.phast(team, &search, sums, graph.csr.profile().heaviest(), distances)
    }

    /// Fills in columns that are blank, and that have parents if their other ids need them. Returns the
    /// vertices whose entries are no longer blank, if they were listed. With `by_phast`, the distances
    /// are there already.
    fn answer(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        by_phast: Option<Outcome<K>>,
        columns: &mut Columns<K>,
        shown: Shown,
        cycle: &mut Vec<u64>,
    ) -> Result<(Statistics, Option<Vec<u32>>)> {
        let (graph, request, arcs) = (&self.graph.csr, self.request, self.graph.arcs() as u64);
        if let Some(search) = self.astar() {
            let mut reached = (shown != Shown::All).then(Vec::new);
            return Ok((
                search.answer(team, sources, columns, Entries::All(reached.as_mut()))?,
                reached,
            ));
        }
        let mut order = columns.order.take();
        let (distances, tree) = Tree::beside_distances(graph, columns);
        let (statistics, mut reached) = if request.signed {
            let reweighted = match self.shortcut {
                Some(Shortcut::Reweighted(reweighted)) => Some(reweighted),
                _ => None,
            };
            let search = SignedSearch {
                graph,
                request,
                method: self.plan.method,
                reweighted,
                shows_tree: shown != Shown::Targets,
            };
            (search.answer(team, sources, distances, tree, cycle)?, None)
        } else {
            let state = &SearchState::new(graph, distances, request.arithmetic, team.form());
            let (statistics, bound, reached) =
                self.settle(team, state, sources, by_phast, tree, shown != Shown::All)?;
            let scope = Scope::of(graph.vertices(), reached.as_ref());
            let grow = |tree: Tree| tree.grow(team, state, sources, scope, bound);
            let tree = tree.filter(|_| statistics.method != Method::List);
            team.with_fixed_progress(arcs, arcs, || tree.map_or(Ok(()), grow))?;
            (statistics, reached)
        };
        graph.note_search(statistics.cost());
        team.with_fixed_progress(arcs, arcs, || {
            if let (Some(reached), Some(_)) = (&mut reached, &order) {
                sort_vertices(team, graph.vertices(), reached)?;
            }
            let (Some(tree), scope) = (tree, Scope::of(graph.vertices(), reached.as_ref())) else {
                return Ok(());
            };
            tree.find_nearest(team, scope)?;
            if let Some(order) = &mut order {
                tree.list(team, scope, order)?;
            }
            match self.graph.origins {
                Some(_) => tree.rename_arcs(team, scope, |arc| self.graph.caller_arc(arc)),
                None => Ok(()),
            }
        })?;
        columns.order = order;
        Ok((statistics, reached))
    }

    /// Searches, and leaves no distance that is tentative. Returns a bound on the distances, and the
    /// vertices that have one if they were listed. Only a
    /// search on a list finds the `tree`.
    fn settle(
        &self,
        team: &Team,
        state: &SearchState<K>,
        sources: &[Entry<K>],
        by_phast: Option<Outcome<K>>,
        tree: Option<Tree>,
        record_visits: bool,
    ) -> Result<(Statistics, K, Option<Vec<u32>>)> {
        let Request {
            arithmetic, algorithm, settings, ref targets, nearest_targets, cutoff, ..
        } = *self.request;
        let limit = cutoff.unwrap_or(arithmetic.last());
        let search =
            Search { state, sources, cutoff: limit, targets, nearest_targets, record_visits };
        let outcome = match (by_phast, self.plan.method) {
            (None, Method::List) => list::search(team, &search, tree)?,
            (None, Method::BreadthFirst) => Some(levels::search(team, &search, settings)?),
            (by_phast, _) => by_phast,
        };
        let outcome =
            outcome.map_or_else(|| engine::search(team, &search, algorithm, settings), Ok)?;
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
            let mut visited = outcome.visited;
            if let (Some(visited), true) = (&mut visited, settled < limit) {
                visited.retain(|&vertex| is_final(vertex as usize));
            } else if settled < limit {
                team.ranges(distances.len(), STREAM_GRAIN, |vertices| {
                    vertices.for_each(|vertex| _ = is_final(vertex));
                    Ok(())
                })?;
            }
            if settled == limit && cutoff.is_none() && !outcome.has_its_targets {
                let scope = Scope::of(distances.len(), visited.as_ref());
                overflow::check(team, state, scope, outcome.farthest, targets)?;
            }
            Ok((outcome.statistics, settled, visited))
        })
    }
}
