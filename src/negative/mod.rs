//! Searches with negative weights or starting distances: Bellman-Ford on the same stepping loop,
//! over 64-bit keys of their own, which become the caller's distances at the end.

mod cycle;
mod sums;
mod watch;
mod wide;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sums::{SignedExpander, Sums, UNREACHED};
use watch::Watch;

use crate::context::{STREAM_GRAIN, Team};
use crate::engine::{self, Search, overflow};
use crate::error::Result;
use crate::graph::{Scope, ValidCsr};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory;
use crate::number::{Type, Value};
use crate::params::{Algorithm, Method, Request, Settings, Statistics};
use crate::relax::SearchState;
use crate::stepping::Horizon;
use crate::tree::Tree;

/// The budget of a worker's local search, all of which a negative cycle can use up unseen.
const LOCAL_ARCS: u64 = 1 << 12;

struct Signed<'a> {
    graph: &'a ValidCsr<'a>,
    sources: Vec<(usize, Value)>,
    sums: Sums,
    keys: Vec<u64>,
}

/// Fills in blank distances and a blank tree.
pub(crate) fn answer<K: Key>(
    team: &Team,
    graph: &ValidCsr,
    request: &Request<K>,
    sources: &[Entry<K>],
    (distances, tree): (&mut [K], Option<Tree>),
    cycle: &mut Vec<u64>,
) -> Result<Statistics> {
    let (arithmetic, ty) = (request.arithmetic, request.arithmetic.ty());
    let sources = sources.iter().filter(|source| { source.key } != arithmetic.unreachable());
    let sources = memory::collect(
        sources.map(|source| (source.vertex as usize, arithmetic.value(source.key))),
    )?;
    let keys = memory::filled(graph.vertices(), UNREACHED)?;
    let mut signed = Signed { graph, sources, sums: Sums::of(ty), keys };
    let statistics = signed.search(team, (request.algorithm, request.settings), cycle)?;
    team.with_fixed_progress(graph.arcs() as u64, graph.arcs() as u64, || {
        let exact = signed.widen(team, cycle)?;
        let value = |vertex: usize| match &exact {
            Some(exact) => Some(Value::Integer(exact[vertex])),
            None => signed.sums.value(signed.keys[vertex]),
        };
        // A path to a target may pass through any vertex.
        let targets = if tree.is_some() { &[][..] } else { &request.targets };
        signed.write(team, request, targets, &value, distances)?;
        tree.map_or(Ok(()), |tree| signed.grow(team, tree, value))
    })?;
    Ok(statistics)
}

impl Signed<'_> {
    fn search(
        &mut self,
        team: &Team,
        (algorithm, settings): (Algorithm, Settings),
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        let Self { graph, sums, .. } = *self;
        let entry = |&(vertex, start): &(usize, Value)| Entry {
            vertex: vertex as u32,
            key: sums.key(start),
        };
        let sources = &memory::collect(self.sources.iter().map(entry))?;
        let expander = Box::new(SignedExpander { graph, sums });
        // SAFETY: the expander was made from this graph.
        let state = unsafe { SearchState::signed(graph, &mut self.keys, expander) };
        let search = Search {
            state: &state,
            sources,
            cutoff: UNREACHED - 1,
            targets: &[],
            record_visits: false,
        };
        let mut watch = Watch::new(team, &state, (algorithm, settings), sums, cycle)?;
        let mut tuning = engine::tuning(team, algorithm, settings);
        tuning.local_arcs = tuning.local_arcs.min(LOCAL_ARCS);
        let distance = |key| sums.value(key).map_or(f64::INFINITY, Value::to_f64);
        let (how, horizon) = ((algorithm, settings, tuning), Horizon::new(&state, None));
        let mut statistics =
            engine::run(team, &search, how, &mut watch, horizon, &distance)?.statistics;
        statistics.method = Method::BellmanFord;
        let is_eroding = watch.is_eroding;
        drop(watch);
        drop(state);
        if let (true, Sums::Float { upward, .. }) = (is_eroding, &mut self.sums) {
            *upward = true;
            self.keys.fill(UNREACHED);
            statistics.add(&self.search(team, (algorithm, settings), cycle)?);
        }
        Ok(statistics)
    }

    /// If a sum left the range, looks for a cycle that explains it, and returns integer distances
    /// exactly.
    fn widen(&self, team: &Team, cycle: &mut Vec<u64>) -> Result<Option<Vec<i128>>> {
        let Self { graph, sums, ref sources, ref keys } = *self;
        let is_infinite = |&key: &u64| key != UNREACHED && sums.value(key).is_none();
        let found = team.fold(keys.len(), STREAM_GRAIN, bool::default, |found, vertices| {
            *found |= keys[vertices].iter().any(is_infinite);
            Ok(())
        })?;
        match sums {
            _ if !found.contains(&true) => Ok(None),
            Sums::Integer => wide::search(team, graph, sources, cycle).map(Some),
            Sums::Float { .. } => wide::search::<f64>(team, graph, sources, cycle).map(|_| None),
        }
    }

    /// Writes the distances up to the cutoff. `value` gives `None` for an infinity. It is an error
    /// if the distance of a target does not fit, or with no targets that of any vertex.
    fn write<K: Key>(
        &self,
        team: &Team,
        request: &Request<K>,
        targets: &[u32],
        value: &(impl Fn(usize) -> Option<Value> + Sync),
        distances: &mut [K],
    ) -> Result<()> {
        let (arithmetic, keys, sums) = (request.arithmetic, &self.keys, self.sums);
        let cutoff = request.cutoff.map(|cutoff| arithmetic.value(cutoff));
        let is_hidden = |vertex: usize| {
            keys[vertex] == UNREACHED
                || cutoff.is_some_and(|cutoff| match value(vertex) {
                    Some(value) => value > cutoff,
                    None => keys[vertex] > sums.key(cutoff),
                })
        };
        let bits = |vertex| bits_of(arithmetic.ty(), value(vertex)?);
        team.chunks(distances, STREAM_GRAIN, |first, piece| {
            for (distance, vertex) in
                piece.iter_mut().zip(first..).filter(|entry| !is_hidden(entry.1))
            {
                *distance = bits(vertex).map_or(*distance, K::truncate);
            }
            Ok(())
        })?;
        let asked =
            if targets.is_empty() { Scope::All(keys.len()) } else { Scope::Listed(targets) };
        let is_lost =
            |&vertex: &usize| distances[vertex] == arithmetic.unreachable() && !is_hidden(vertex);
        let lost = asked.vertices(0..asked.len()).find(is_lost);
        lost.map_or(Ok(()), |vertex| overflow::report(self.graph, vertex, arithmetic.ty()))
    }

    /// Attaches every vertex over tight arcs, level by level. All distances are finite.
    fn grow(
        &self,
        team: &Team,
        tree: Tree,
        value: impl Fn(usize) -> Option<Value> + Sync,
    ) -> Result<()> {
        let graph = self.graph;
        let roots = self.sources.iter().filter(|&&(source, start)| value(source) == Some(start));
        let roots = memory::collect(roots.map(|root| root.0 as u32))?;
        roots.iter().for_each(|&root| tree.set(root as usize, None));
        let offer = |tail, arc| match (value(tail)?, graph.weight(arc)) {
            (Value::Integer(left), Value::Integer(right)) => Some(Value::Integer(left + right)),
            (_, weight) => self.sums.value(self.sums.add(self.keys[tail], weight)),
        };
        tree.spread(team, roots, |tail, arc, head| {
            offer(tail, arc).is_some_and(|sum| Some(sum) == value(head))
        })?;
        if (0..graph.vertices()).any(|vertex| self.keys[vertex] != UNREACHED && !tree.has(vertex)) {
            self.attach_loose(team, tree)?;
        }
        tree.find_nearest(team, Scope::All(graph.vertices()))
    }

    /// Rounding can shorten a trip round a cycle of floats, and then no tight arc enters it. This
    /// attaches what is left over the arcs that are nearest to being tight, as Prim would.
    fn attach_loose(&self, team: &Team, tree: Tree) -> Result<()> {
        let (graph, sums) = (self.graph, self.sums);
        let number = |key| sums.value(key).map_or(f64::MAX, Value::to_f64);
        let mut heap = BinaryHeap::new();
        // No offer is below the distance, so slacks order as their bits do.
        let entry = |key, head: usize, link| {
            Reverse(((number(key) - number(self.keys[head])).to_bits(), link, head))
        };
        let leave = |heap: &mut BinaryHeap<_>, tail: usize| -> Result<()> {
            heap.try_reserve(graph.row(tail).len())?;
            for arc in graph.row(tail).filter(|&arc| !tree.has(graph.target(arc))) {
                let sum = sums.add(self.keys[tail], graph.weight(arc));
                heap.extend(
                    (sum != UNREACHED).then(|| entry(sum, graph.target(arc), Some((tail, arc)))),
                );
            }
            if tail.is_multiple_of(1 << 10) { team.report(0, 0) } else { Ok(()) }
        };
        heap.try_reserve(self.sources.len())?;
        heap.extend(
            self.sources.iter().map(|&(source, start)| entry(sums.key(start), source, None)),
        );
        (0..graph.vertices())
            .filter(|&tail| tree.has(tail))
            .try_for_each(|tail| leave(&mut heap, tail))?;
        while let Some(Reverse((_, link, head))) = heap.pop() {
            if !tree.has(head) {
                tree.set(head, link);
                leave(&mut heap, head)?;
            }
        }
        Ok(())
    }
}

/// The bits of a finite distance, if it fits short of infinity.
#[inline]
fn bits_of(ty: Type, value: Value) -> Option<u64> {
    match (ty, value) {
        (Type::I32, Value::Integer(integer)) => i32::try_from(integer)
            .ok()
            .filter(|&integer| integer < i32::MAX)
            .map(|integer| integer as u64),
        (_, Value::Integer(integer)) => i64::try_from(integer)
            .ok()
            .filter(|&integer| integer < i64::MAX)
            .map(|integer| integer as u64),
        (Type::F32, Value::Float(float)) => Some((float as f32).to_bits().into()),
        (_, Value::Float(float)) => Some(float.to_bits()),
    }
}
