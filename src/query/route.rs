//! A shortest path, or one for each pair of a list, in the caller's vertices and arcs.

use super::plan::{self, Approach, Question};
use super::search::Searcher;
use super::survey::Call;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Output, Request, Route, Statistics, Wanted};
use crate::paths::routes::{Ends, Router};
use crate::search::relax::kernels::Scalar;
use crate::search::tree;

/// The most arcs of a road junction, as a rule.
const SHORT_ROW: usize = 4;

/// The route from the request's one source to its one target; with no arcs unless they are wanted.
pub(super) fn answer<K: Key>(
    team: &Team,
    call: Call<K>,
    route: &mut Route<K>,
    wants_arcs: bool,
) -> Result<Statistics> {
    let (Call { graph, request, .. }, mut path, mut work) =
        (call, Vec::new(), Statistics::default());
    team.report(0, graph.arcs() as u64)?;
    let ends = Ends { source: request.sources[0].vertex, target: request.targets[0] };
    route.distance = call.one_pair(team, Question::Route, ends, Some(&mut path), &mut work)?;
    route.vertices = memory::collect(path.iter().map(|&it| u64::from(it) + graph.index_base()))?;
    if wants_arcs {
        route.arcs = arcs_along(call, &path)?;
    }
    Ok(work)
}

/// The route from each of the request's sources to the target beside it, each found as if it were asked alone.
///
/// They come in rounds that double in length. A round's first route has all threads, and so does whatever the
/// work until then has paid for, such as building the entering arcs. The others have a thread each.
pub(super) fn answer_each<K: Key>(
    team: &Team,
    call: Call<K>,
    routes: &mut Vec<Route<K>>,
) -> Result<Statistics> {
    let (Request { sources, targets, .. }, mut work) = (call.request, Statistics::default());
    let find = |team: &Team, at: usize| {
        let (sources, targets) =
            (memory::copy(&sources[at..=at])?, memory::copy(&targets[at..=at])?);
        let (request, mut route) = (&Request { sources, targets, ..*call.request }, blank());
        route.statistics = answer(team, Call { request, ..call }, &mut route, true)?;
        Result::Ok((at, route))
    };
    let at_once = call.facts(team, Question::Route, &Output::new()).at_once();
    *routes = memory::collect(sources.iter().map(|_| blank()))?;
    let mut done = 0;
    while done < routes.len() {
        let len = (routes.len() - done).min(1 + done.max(4 * at_once));
        let found = team.with_fixed_progress(done as u64, routes.len() as u64, || {
            let first = find(team, done)?;
            let others = team.jobs(len - 1, at_once, |team, index, found: &mut Vec<_>| {
                found.try_push(find(team, done + 1 + index)?)
            })?;
            Result::Ok(others.into_iter().flatten().chain([first]))
        })?;
        for (at, route) in found {
            call.note(&route.statistics);
            work.add(&route.statistics);
            routes[at] = route;
        }
        done += len;
    }
    Ok(work)
}

pub(super) fn blank<K: Key>() -> Route<K> {
    let (distance, vertices, arcs, statistics) = Default::default();
    Route { distance, vertices, arcs, statistics }
}

impl<'a, K: Key> Call<'a, K> {
    /// The distance of the call's only pair. A `path`, if given, gets its vertices.
    pub(super) fn one_pair(
        self,
        team: &Team,
        question: Question,
        ends: Ends,
        mut path: Option<&mut Vec<u32>>,
        work: &mut Statistics,
    ) -> Result<K> {
        let mut facts = self.facts(team, question, &Output::new());
        let trial = plan::small_trial(&facts);
        if let Some(distance) = self.small_pair(team, trial, ends, path.as_deref_mut(), work)? {
            return Ok(distance);
        }
        (facts.spent, facts.trials.plain_beyond) =
            (facts.spent + trial.budget as f64, f64::INFINITY);
        let plan = self.plan(team, &mut facts)?;
        let router = self.pair_router(plan.approach)?;
        Searcher::new(self, &facts, plan.search).pair(team, router.as_ref(), ends, path, work)
    }

    /// What searches a single pair from both ends, if the approach has that.
    pub(super) fn pair_router(self, approach: Approach) -> Result<Option<Router<'a>>> {
        match approach {
            Approach::Pairs(network) | Approach::Buckets(network, _) => {
                self.router(network).map(Some)
            }
            _ => Ok(None),
        }
    }
}

impl<K: Key> Searcher<'_, K> {
    /// The distance, by the router if it can vouch for one, and else by a search from the source. A
    /// `path`, if given, gets its vertices.
    pub(super) fn pair(
        &self,
        team: &Team,
        router: Option<&Router>,
        ends: Ends,
        mut path: Option<&mut Vec<u32>>,
        work: &mut Statistics,
    ) -> Result<K> {
        if let Some(router) = router
            && let Some(distance) =
                router.pair(team, ends, self.request.arithmetic, path.as_deref_mut(), work)?
        {
            return Ok(distance);
        }
        let request = &Request { sources: Vec::new(), targets: vec![ends.target], ..*self.request };
        let (sources, wanted) = (
            [Entry { vertex: ends.source, key: K::ZERO }],
            Wanted { parents: path.is_some(), ..Wanted::default() },
        );
        let (mut distance, base) = (K::ZERO, self.graph.index_base());
        work.add(&self.asked(request).in_workspace(
            team,
            &sources,
            wanted,
            &mut Vec::new(),
            |found, _| {
                distance =
                    found.distances.as_ref().map_or(distance, |all| all[ends.target as usize]);
                if let Some((path, parents)) = path.as_mut().zip(found.parents.as_deref()) {
                    let ids =
                        tree::path(&self.graph.csr, None, parents, u64::from(ends.target) + base)?;
                    **path = memory::collect(ids.iter().map(|id| (id - base) as u32))?;
                }
                Ok(())
            },
        )?);
        Ok(distance)
    }
}

/// The caller's id of the first of the lightest arcs from each vertex of `path` to the next.
fn arcs_along<K: Key>(Call { graph, request, .. }: Call<K>, path: &[u32]) -> Result<Vec<u64>> {
    let (csr, mut arcs) = (&graph.csr, memory::with_capacity(path.len())?);
    let rows = Scalar::new(csr, request.arithmetic);
    let lighter = |best, next| if csr.weight(next) < csr.weight(best) { next } else { best };
    // Each stage asks for what the next reads, so that the cache misses overlap.
    path.iter().for_each(|&tail| csr.offsets().prefetch_at(tail as usize));
    path.iter().for_each(|&tail| rows.prefetch_head(rows.range(tail).start));
    for step in path.windows(2) {
        let row = rows.range(step[0]);
        // A short row is read with no branch. Nearly always it has just one such arc.
        let matches = (0..SHORT_ROW).fold(0u32, |bits, at| {
            let is_match = row.start + at < csr.arcs() && rows.head(row.start + at) == step[1];
            bits | u32::from(is_match & (at < row.len())) << at
        });
        let arc = match row.len() <= SHORT_ROW && matches.is_power_of_two() {
            true => Some(row.start + matches.trailing_zeros() as usize),
            false => row.filter(|&arc| rows.head(arc) == step[1]).reduce(lighter),
        };
        let Some(arc) = arc else {
            fail!(Format, "the saved graph has a route over an arc that it lacks");
        };
        arcs.push(graph.caller_arc(arc) as u64 + graph.index_base());
    }
    Ok(arcs)
}
