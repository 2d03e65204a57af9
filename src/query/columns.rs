//! A table that has few targets, by a search from each against the arcs.
//!
//! Floats are to be summed from the source, so their backward distances only show the way: which arcs may lie on
//! a shortest path to the target. Each pair then searches forward through those *corridors*.

use super::plan::{self, Facts, SmallTrial};
use super::small::Ask;
use super::survey::Call;
use super::table::{Matrix, distinct_sources};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::index;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Request, Statistics, Wanted};
use crate::search::relax::kernels::Scalar;
use crate::search::small::Found;

pub(super) enum Backward<K> {
    Exact(Matrix<K>),
    Corridors(Corridors),
}

pub(super) struct Corridors {
    /// One for each target.
    graphs: Vec<Graph<'static>>,
    trial: SmallTrial,
}

impl<K: Key> Backward<K> {
    /// `None` if a distance does not fit, or the memory.
    pub(super) fn find(
        team: &Team,
        call: Call<K>,
        facts: &Facts,
        work: &mut Statistics,
    ) -> Result<Option<Self>> {
        // A backward search leaves its own scratch in the context.
        let facts = &Facts { room: facts.room.saturating_sub(facts.search_bytes()), ..*facts };
        let Some(turned) = call.graph.csr.turned_view()? else { return Ok(None) };
        let sources = if facts.may_reorder { distinct_sources(call.request)? } else { Vec::new() };
        let request = Request {
            sources: memory::collect(
                call.request.targets.iter().map(|&vertex| Entry { vertex, key: K::ZERO }),
            )?,
            targets: memory::collect(sources.iter().map(|source| source.vertex))?,
            settings: call.request.settings.with_room(facts.room),
            ..*call.request
        };
        let keys = Call { graph: &Graph::new(turned), request: &request, ..call }
            .whole_table(team, work)?;
        let Some(keys) = keys else { return Ok(None) };
        if facts.may_reorder {
            let (strides, sources) = ((1, sources.len()), request.targets);
            return Ok(Some(Self::Exact(Matrix {
                keys,
                sources,
                strides,
                method: Method::Backward,
            })));
        }
        let (graph, mut facts) = (
            &call.graph.csr,
            Facts { room: facts.room.saturating_sub(memory::bytes_of(&keys)), ..*facts },
        );
        let trial = plan::corridor_trial(&facts);
        let find = || {
            let mut graphs = Vec::new();
            for to_go in keys.chunks(graph.vertices()) {
                let Some(found) = corridors(team, graph, request.arithmetic, to_go)? else {
                    return Ok(None);
                };
                graphs.try_push(Graph::new(found))?;
            }
            Ok(Some(Self::Corridors(Corridors { graphs, trial })))
        };
        Ok(facts.buy(team, find)?.flatten())
    }
}

/// The arcs that may lie on a shortest path to a target, by the distances `to_go`. `None` if a sum may overflow.
fn corridors<K: Key>(
    team: &Team,
    graph: &ValidCsr,
    arithmetic: Arithmetic<K>,
    to_go: &[K],
) -> Result<Option<ValidCsr<'static>>> {
    let farthest = to_go
        .iter()
        .filter(|&&key| key < arithmetic.unreachable())
        .fold(K::ZERO, |most, &key| most.max(key));
    let bound = arithmetic.with_margin(farthest, graph.vertices() as u64);
    // The way to an arc's tail and on from there is too short by at most the margin, and by the arc too long.
    let slack =
        arithmetic.floor(3.0 * (arithmetic.to_f64(bound) - arithmetic.to_f64(farthest))).plus(1);
    let rows = Scalar::new(graph, arithmetic);
    let is_near_tight = |tail: usize, arc| {
        let (head, weight) = rows.arc(arc);
        rows.add(to_go[head as usize], weight)
            <= rows.add(to_go[tail], slack).min(arithmetic.last())
    };
    let fits = arithmetic.add(bound, slack) < arithmetic.last();
    fits.then(|| index::subgraph(team, graph, is_near_tight)).transpose()
}

impl Corridors {
    /// Writes the distance to each target, unless one is left to a plain search: ties and coarse floats make
    /// corridors wide.
    pub(super) fn row<K: Key>(
        &self,
        team: &Team,
        call: Call<K>,
        source: Entry<K>,
        row: &mut [K],
        work: &mut Statistics,
    ) -> Result<bool> {
        let Request { arithmetic, ref targets, .. } = *call.request;
        for ((slot, &target), graph) in row.iter_mut().zip(targets).zip(&self.graphs) {
            let fork = first_fork(Scalar::new(&graph.csr, arithmetic), source, target, work);
            *slot = fork.key;
            if fork.vertex != target {
                let ask = Ask { sources: &[fork], targets: &[target], wanted: Wanted::default() };
                let read = |found: &mut Found<K>| Ok(found.distance(target));
                match (Call { graph, ..call }).try_small(team, self.trial, ask, work, read)? {
                    Some(distance) => *slot = distance.unwrap_or(arithmetic.unreachable()),
                    None => return Ok(false),
                }
            }
        }
        work.method = Method::Backward;
        Ok(true)
    }
}

/// Goes along a corridor for as long as there is one way on, which is then that of a shortest path.
fn first_fork<K: Key>(
    rows: Scalar<K>,
    from: Entry<K>,
    target: u32,
    work: &mut Statistics,
) -> Entry<K> {
    rows.specialised(
        #[inline(always)]
        |rows| {
            let (Entry { mut vertex, mut key }, mut arcs) = (from, 0);
            while vertex != target && rows.range(vertex).len() == 1 {
                let (head, weight) = rows.arc(rows.range(vertex).start);
                (vertex, key, arcs) = (head, rows.add(key, weight), arcs + 1);
            }
            work.arcs_relaxed += arcs;
            work.busiest_thread_arcs += arcs;
            Entry { vertex, key }
        },
    )
}
