//! The checker. It trusts the graph's validation and the threads, and nothing of the search.
//!
//! Distances are right if and only if both of these hold:
//!
//! 1. No source starts below its distance, and no arc offers its head less than the head has. By
//!    induction along a shortest path, no distance is then too high.
//! 2. Every vertex with a distance can be reached over *tight* arcs, which offer exactly what the
//!    head has, from a source that starts at its distance. So none is too low. Looking only for a
//!    tight arc into each vertex would let a cycle of zero weight hold itself up.
//!
//! Parents, arcs and nearest sources are checked by walking only over the arcs that agree with them.

mod claim;
mod length;
mod potentials;
mod proof;

use std::borrow::Cow;

pub use claim::{Claim, Flaw};
use length::value_of;
use potentials::Potentials;
use proof::Proof;

use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::memory;
use crate::number::{Number, Value};
use crate::params::{NONE, Options, Query, check_extras, check_types, check_vertex};

pub(crate) fn verify<D: Number>(
    handle: &Graph,
    query: &Query<D>,
    claim: &Claim<D>,
    options: &Options,
) -> Result<Option<Flaw>> {
    let graph = &handle.csr;
    check_query(graph, query)?;
    check_claim(graph, claim)?;
    let base = graph.index_base() as u64;
    let start = |index| query.source_distances.map_or(D::default(), |starts| starts[index]);
    let sources =
        query.sources.iter().enumerate().map(|(index, id)| ((id - base) as usize, start(index)));
    let sources = memory::collect(sources.filter(|source| source.1 != D::UNREACHABLE))?;
    let is_signed = graph.profile().negative_arc.is_some()
        || sources.iter().any(|source| source.1 < D::default());
    let cutoff = query.cutoff.filter(|&cutoff| cutoff != D::UNREACHABLE);
    if is_signed && cutoff.is_some() {
        fail!(Argument, "with negative numbers a proof needs the distances beyond the cutoff too");
    }

    let distances = &spread(graph, claim, "distances", claim.distances, D::UNREACHABLE)?;
    let ids =
        |name, ids: Option<_>| ids.map(|ids| spread(graph, claim, name, ids, NONE)).transpose();
    let (parents, arcs) = (ids("parents", claim.parents)?, ids("parent arcs", claim.parent_arcs)?);
    let nearest = ids("nearest sources", claim.nearest_sources)?;
    let has_distance = |distance: &D| *distance != D::UNREACHABLE;
    let mut targets = memory::collect(query.targets.iter().map(|id| (id - base) as usize))?;
    targets.sort_unstable();
    targets.dedup();
    let reached = targets.iter().filter(|&&target| has_distance(&distances[target])).count();
    let has_targets = reached > 0
        && (reached == targets.len() || (1..=reached as u64).contains(&query.nearest_targets));
    let team = &options.team()?;
    let potentials = query
        .potentials
        .map(|given| Potentials::new(team, handle, given, has_targets.then_some(&distances[..])));
    let potentials = potentials.transpose()?;
    // With no negative number, a search that has its targets may stop at any distance.
    let may_stop = has_targets && !is_signed && potentials.is_none();
    let farthest = || {
        let given = claim.distances.iter().copied().filter(has_distance);
        given.reduce(|left, right| if right > left { right } else { left })
    };
    let bound = if may_stop { farthest() } else { cutoff };
    let proof = Proof {
        handle,
        graph,
        sources: &sources,
        distances,
        parents: parents.as_deref(),
        arcs: arcs.as_deref(),
        nearest: nearest.as_deref(),
        cutoff,
        bound: bound.map(value_of),
        potentials,
        tolerance: claim.tolerance,
    };
    proof.first_flaw(team)
}

fn check_query<D: Number>(graph: &ValidCsr, query: &Query<D>) -> Result<()> {
    graph.check_weights()?;
    check_extras(graph, query)?;
    check_types(graph.weight_type(), D::TYPE)?;
    if query.batch.is_some() {
        fail!(Argument, "the query is a batch; check each of its rows by itself");
    }
    for (name, ids) in [("sources", query.sources), ("targets", query.targets)] {
        let mut ids = ids.iter().enumerate();
        ids.try_for_each(|(index, &id)| check_vertex(graph, &format_args!("{name}[{index}]"), id))?;
    }
    if let Some(starts) =
        query.source_distances.filter(|starts| starts.len() != query.sources.len())
    {
        fail!(
            Argument,
            "there are {} starting distances for {} sources",
            starts.len(),
            query.sources.len()
        );
    }
    let mut numbers = query.source_distances.unwrap_or_default().iter().chain(&query.cutoff);
    if let Some(number) = numbers.find(|&&number| !is_distance(number)) {
        fail!(Argument, "the cutoff or a starting distance is {number}, which is no distance");
    }
    Ok(())
}

fn check_claim<D: Number>(graph: &ValidCsr, claim: &Claim<D>) -> Result<()> {
    if !(0.0..1.0).contains(&claim.tolerance) {
        fail!(Argument, "the tolerance is {:?}, and must be from 0 to below 1", claim.tolerance);
    }
    let vertices = claim.vertices.unwrap_or_default();
    for (index, &id) in vertices.iter().enumerate() {
        check_vertex(graph, &format_args!("vertices[{index}]"), id)?;
        if index > 0 && id <= vertices[index - 1] {
            fail!(Argument, "vertices[{index}] is {id}, and the vertices must rise");
        }
    }
    Ok(())
}

fn is_distance<D: Number>(number: D) -> bool {
    !matches!(value_of(number), Value::Float(float) if float.is_nan() || float == f64::NEG_INFINITY)
}

/// One of the claim's arrays, with an entry for each vertex.
fn spread<'a, T: Copy, D>(
    graph: &ValidCsr,
    claim: &Claim<D>,
    name: &str,
    entries: &'a [T],
    blank: T,
) -> Result<Cow<'a, [T]>> {
    let expected = claim.vertices.map_or(graph.vertices(), <[u64]>::len);
    if entries.len() != expected {
        fail!(Argument, "there are {} {name} for {expected} vertices", entries.len());
    }
    let Some(vertices) = claim.vertices else { return Ok(entries.into()) };
    let mut whole = memory::filled(graph.vertices(), blank)?;
    for (&id, &entry) in vertices.iter().zip(entries) {
        whole[id as usize - graph.index_base()] = entry;
    }
    Ok(whole.into())
}
