//! Searches with negative weights or starting distances. They run on 64-bit keys of their own (see
//! `sums`), which become the caller's distances at the end.

mod acyclic;
mod cycle;
mod parents;
mod passes;
mod reweight;
mod steps;
mod sums;
#[cfg(test)]
mod tests;
mod watch;
mod wide;

use std::sync::atomic::{AtomicBool, Ordering};

use passes::Passes;
pub(crate) use reweight::Reweighted;
use sums::{Sums, UNREACHED, with_sums};
use watch::CycleWatch;

use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::graph::{Scope, ValidCsr};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory;
use crate::number::Value;
use crate::params::{Algorithm, Method, Request, Settings, Statistics};
use crate::search::engine::overflow;
use crate::search::relax::Tuning;
use crate::search::tree::Tree;

struct Signed<'a> {
    graph: &'a ValidCsr<'a>,
    sources: Vec<(usize, Value)>,
    sums: Sums,
    keys: Vec<u64>,
    statistics: Statistics,
}

/// What the searches of one call share.
pub(crate) struct SignedSearch<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) request: &'a Request<'a, K>,
    pub(crate) method: Method,
    pub(crate) reweighted: Option<&'a Reweighted<'a>>,
    /// Whether the caller sees all of a tree, and not only the paths to the targets.
    pub(crate) shows_tree: bool,
}

impl<K: Key> SignedSearch<'_, K> {
    /// Fills in blank distances and a blank tree.
    pub(crate) fn answer(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        distances: &mut [K],
        tree: Option<Tree>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        let Self { graph, request, method, reweighted, shows_tree } = *self;
        let (arithmetic, arcs) = (request.arithmetic, graph.arcs() as u64);
        if method == Method::GoldbergRadzik
            && let Some(order) = graph.topological_order(team)?
            && let Some(work) = self.in_order(team, order, sources, distances, tree)?
        {
            return Ok(work);
        }
        let sources = sources.iter().filter(|source| { source.key } != arithmetic.unreachable());
        let sources = memory::collect(
            sources.map(|source| (source.vertex as usize, arithmetic.value(source.key))),
        )?;
        let mut signed = Signed::new(graph, sources, Sums::of(arithmetic.ty()));
        if let (Some(reweighted), &[(source, start)]) = (reweighted, &signed.sources[..])
            && reweighted.search(team, request, source, start, distances, &mut signed.statistics)?
        {
            let Some(tree) = tree else { return Ok(signed.statistics) };
            let key = |&distance: &K| match distance == arithmetic.unreachable() {
                true => UNREACHED,
                false => signed.sums.key(arithmetic.value(distance)),
            };
            signed.keys = memory::collect(distances.iter().map(key))?;
            team.with_fixed_progress(arcs, arcs, || signed.grow(team, tree, None))?;
            return Ok(signed.statistics);
        }
        signed.search(team, method, request.algorithm, request.settings, cycle)?;
        team.with_fixed_progress(arcs, arcs, || {
            let exact = signed.widen(team, cycle)?;
            // Each vertex of a tree that is shown needs its distance.
            let targets = if tree.is_some() && shows_tree { &[][..] } else { &request.targets };
            signed.write(team, request, targets, exact.as_deref(), distances)?;
            tree.map_or(Ok(()), |tree| signed.grow(team, tree, exact.as_deref()))
        })?;
        Ok(Statistics { method, ..signed.statistics })
    }
}

impl<'a> Signed<'a> {
    fn new(graph: &'a ValidCsr, sources: Vec<(usize, Value)>, sums: Sums) -> Self {
        Self { graph, sources, sums, keys: Vec::new(), statistics: Statistics::default() }
    }

    /// Finds the keys, by passes if that is the method and otherwise by the algorithm's steps.
    fn search(
        &mut self,
        team: &Team,
        method: Method,
        algorithm: Algorithm,
        settings: Settings,
        cycle: &mut Vec<u64>,
    ) -> Result<()> {
        let Self { graph, sums, .. } = *self;
        self.keys = memory::zeroed(graph.vertices())?;
        team.with_fixed_progress(0, graph.arcs() as u64, || team.fill(&mut self.keys, UNREACHED))?;
        let entry = |&(vertex, start): &(usize, Value)| Entry {
            vertex: vertex as u32,
            key: sums.key(start),
        };
        let sources = memory::collect(self.sources.iter().map(entry))?;
        let mut watch = CycleWatch::new(graph, sums, cycle);
        match method {
            Method::GoldbergRadzik => self.run_passes(team, &sources, &mut watch)?,
            _ => _ = self.run_steps(team, &sources, algorithm, settings, &mut watch, None)?,
        }
        if let (true, Sums::Float { upward, .. }) = (watch.is_eroding(), &mut self.sums) {
            *upward = true;
            return self.search(team, method, algorithm, settings, cycle);
        }
        Ok(())
    }

    /// Passes on one thread. The first wide one goes to the engine, with those after it, for as long as
    /// Bellman-Ford makes good progress.
    fn run_passes(
        &mut self,
        team: &Team,
        sources: &[Entry<u64>],
        watch: &mut CycleWatch,
    ) -> Result<()> {
        let (graph, tuning) = (self.graph, Tuning::new(team));
        // A narrower pass is more likely to be of a graph that topological order serves far better.
        let mut wide = tuning.worker_arcs;
        let mut passes = Passes::new(graph)?;
        sources
            .iter()
            .try_for_each(|source| passes.offer(&mut self.keys, source.vertex, source.key))?;
        while passes.pending() > 0 && !watch.is_eroding() {
            if passes.pending() >= wide && !passes.is_sorting() {
                let take = |vertex: u32| Entry {
                    vertex,
                    key: std::mem::replace(&mut self.keys[vertex as usize], UNREACHED),
                };
                let sources = memory::collect(passes.take_pending().map(take))?;
                let (algorithm, settings) = (Algorithm::BellmanFord, Settings::default());
                let left = self.run_steps(
                    team,
                    &sources,
                    algorithm,
                    settings,
                    watch,
                    Some(steps::REPEATS),
                )?;
                left.into_iter().try_for_each(|vertex| passes.add(vertex))?;
                wide = usize::MAX;
                continue;
            }
            let keys = &mut self.keys;
            let work = with_sums!(self.sums, graph, add => passes.run(team, keys, UNREACHED, add))?;
            if passes.pending() > 0 {
                watch.check(team, &work, |vertex| keys[vertex])?;
            }
        }
        self.statistics.add(&passes.statistics());
        Ok(())
    }

    /// If a sum left the range, looks for a cycle that explains it, and returns integer distances
    /// exactly. With no negative weight, such a sum never comes back and there is no cycle.
    fn widen(&mut self, team: &Team, cycle: &mut Vec<u64>) -> Result<Option<Vec<i128>>> {
        let Self { graph, sums, ref sources, ref keys, ref mut statistics } = *self;
        let is_infinite = |&key: &u64| key != UNREACHED && sums.value(key).is_none();
        let found = team.fold(keys.len(), STREAM_GRAIN, bool::default, |found, vertices| {
            *found |= keys[vertices].iter().any(is_infinite);
            Ok(())
        })?;
        // The least integer is a distance, but its key is an infinity.
        let is_low = sources.iter().any(|source| sums.value(sums.key(source.1)).is_none());
        match sums {
            _ if !found.contains(&true) || (graph.profile().negative_arc.is_none() && !is_low) => {
                Ok(None)
            }
            Sums::Integer => wide::search(team, graph, sources, statistics, cycle).map(Some),
            Sums::Float { .. } => {
                wide::search::<f64>(team, graph, sources, statistics, cycle).map(|_| None)
            }
        }
    }

    /// A vertex's distance, by its key unless there are `exact` ones. `None` for an infinity.
    #[inline(always)]
    fn value(&self, exact: Option<&[i128]>, vertex: usize) -> Option<Value> {
        exact.map_or_else(
            || self.sums.value(self.keys[vertex]),
            |it| Some(Value::Integer(it[vertex])),
        )
    }

    /// Writes the distances up to the cutoff. It is an error
    /// if the distance of a target does not fit, or with no targets that of any vertex.
    fn write<K: Key>(
        &self,
        team: &Team,
        request: &Request<K>,
        targets: &[u32],
        exact: Option<&[i128]>,
        distances: &mut [K],
    ) -> Result<()> {
        let (arithmetic, keys, sums) = (request.arithmetic, &self.keys, self.sums);
        let value = |vertex| self.value(exact, vertex);
        let cutoff = request.cutoff.map(|cutoff| arithmetic.value(cutoff));
        let is_hidden = |vertex: usize| {
            keys[vertex] == UNREACHED
                || cutoff.is_some_and(|cutoff| match value(vertex) {
                    Some(value) => value > cutoff,
                    None => keys[vertex] > sums.key(cutoff),
                })
        };
        let bits = |vertex| arithmetic.fit(value(vertex)?);
        // Relaxed: the end of the round publishes it.
        let any_lost = AtomicBool::new(false);
        team.chunks(distances, STREAM_GRAIN, |first, piece| {
            for (distance, vertex) in
                piece.iter_mut().zip(first..).filter(|entry| !is_hidden(entry.1))
            {
                match bits(vertex) {
                    Some(bits) => *distance = bits,
                    None => any_lost.store(true, Ordering::Relaxed),
                }
            }
            Ok(())
        })?;
        if !any_lost.into_inner() {
            return Ok(());
        }
        let asked =
            if targets.is_empty() { Scope::All(keys.len()) } else { Scope::Listed(targets) };
        let is_lost =
            |&vertex: &usize| distances[vertex] == arithmetic.unreachable() && !is_hidden(vertex);
        let lost = asked.vertices(0..asked.len()).find(is_lost);
        lost.map_or(Ok(()), |vertex| overflow::report(self.graph, vertex, arithmetic.ty()))
    }
}
