//! Finds out whether a search left a vertex unreached only because its distance does not fit.
//!
//! The search drops every sum that reaches infinity. If that cut a vertex off, then some arc leads
//! from a reached vertex to an unreached one.

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::Scope;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::number::Type;
use crate::search::relax::SearchState;

const GRAIN: usize = 1 << 12;

/// Fails if a target was cut off, or with no targets any vertex. `farthest` is the search's
/// [`Outcome::farthest`](crate::search::stepping::Outcome::farthest).
pub(crate) fn check<K: Key>(
    team: &Team,
    state: &SearchState<K>,
    scope: Scope,
    farthest: K,
    targets: &[u32],
) -> Result<()> {
    let first = first_cut_off(team, state, scope, farthest, targets)?;
    first.map_or(Ok(()), |vertex| report(state.graph(), vertex, state.arithmetic().ty()))
}

/// The vertex for which [`check`] fails.
pub(crate) fn first_cut_off<K: Key>(
    team: &Team,
    state: &SearchState<K>,
    scope: Scope,
    farthest: K,
    targets: &[u32],
) -> Result<Option<usize>> {
    let (graph, arithmetic) = (state.graph(), state.arithmetic());
    let (infinity, heaviest) = (arithmetic.unreachable(), graph.profile().heaviest_key(arithmetic));
    if arithmetic.add(farthest, heaviest) < infinity {
        return Ok(None);
    }
    let distance = |vertex: usize| K::load(&state.distances()[vertex]);
    let unreached_heads = |tail| {
        let arcs = graph.row(tail).filter(|&arc| graph.weight(arc).to_f64().is_finite());
        arcs.map(|arc| graph.target(arc)).filter(|&head| distance(head) == infinity)
    };
    let cut_off = team.fold(scope.len(), GRAIN, Vec::new, |tails, places| {
        let at_risk = |&tail: &usize| {
            distance(tail) < infinity && arithmetic.add(distance(tail), heaviest) == infinity
        };
        let mut cut = scope
            .vertices(places)
            .filter(at_risk)
            .filter(|&tail| unreached_heads(tail).next().is_some());
        cut.try_for_each(|tail| tails.try_push(tail))
    })?;
    let mut stack = memory::collect(cut_off.into_iter().flatten())?;
    if targets.is_empty() || stack.is_empty() {
        return Ok(stack.into_iter().flat_map(unreached_heads).min());
    }
    let (mut beyond, mut done) = (memory::filled(graph.vertices(), false)?, 0);
    while let Some(tail) = stack.pop() {
        for head in unreached_heads(tail) {
            if !std::mem::replace(&mut beyond[head], true) {
                stack.try_push(head)?;
            }
        }
        done += 1;
        if done % GRAIN == 0 {
            team.report(done as u64, graph.vertices() as u64)?;
        }
    }
    Ok(targets.iter().map(|&target| target as usize).find(|&target| beyond[target]))
}

pub(crate) fn report(graph: &ValidCsr, vertex: usize, ty: Type) -> Result<()> {
    let vertex = vertex + graph.index_base();
    fail!(Overflow, "the distance of vertex {vertex} does not fit {ty}; use a wider distance type")
}
