//! The checks of a query and of its output, all made before anything is written.

use super::entries_of;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory;
use crate::number::{Number, Type};
use crate::params::{
    Algorithm, Output, Query, Request, Settings, check_extras, check_types, cutoff_key,
    distance_key, is_distance, vertices_of,
};

pub(super) fn check_query<'a, K: Key, D: Number>(
    graph: &ValidCsr,
    query: &Query<'a, D>,
    settings: Settings,
) -> Result<Request<'a, K>> {
    graph.check_weights()?;
    check_types(graph.weight_type(), D::TYPE)?;
    query.algorithm.check()?;
    if query.sources.is_empty() && query.batch.is_none() {
        fail!(Argument, "the query has no source");
    }
    check_extras(graph, query)?;
    let arithmetic = Arithmetic::<K>::new(D::TYPE);

    let starts = query.source_distances.unwrap_or_default();
    if query.source_distances.is_some() && starts.len() != query.sources.len() {
        let (starts, sources) = (starts.len(), query.sources.len());
        fail!(Argument, "there are {starts} starting distances for {sources} sources");
    }
    if let Some(index) = starts.iter().position(|&start| !is_distance::<K, D>(start)) {
        fail!(Argument, "source_distances[{index}] is {}, which is no distance", starts[index]);
    }
    let keys = starts.iter().map(|&start| distance_key(start)).chain(std::iter::repeat(K::ZERO));
    let sources = vertices_of(graph, "source", query.sources)?.zip(keys);
    let sources = memory::collect(sources.map(|(vertex, key)| Entry { vertex, key }))?;
    let targets = memory::collect(vertices_of(graph, "target", query.targets)?)?;

    let signed = check_signs(graph, query)?;
    let cutoff = cutoff_key(query.cutoff, signed)?;
    let has_starts = sources.iter().any(|source| { source.key } != K::ZERO);
    Ok(Request {
        has_starts,
        arithmetic,
        algorithm: if query.potentials.is_some() { Algorithm::Auto } else { query.algorithm },
        potentials: query.potentials.map(bytemuck::cast_slice),
        nearest_targets: query.nearest_targets.try_into().unwrap_or(0),
        settings,
        sources,
        targets,
        cutoff,
        signed,
    })
}

/// Whether anything is negative. Refuses that if the algorithm or the type cannot take it.
fn check_signs<D: Number>(graph: &ValidCsr, query: &Query<D>) -> Result<bool> {
    let able = matches!(query.algorithm, Algorithm::Auto | Algorithm::BellmanFord)
        || query.potentials.is_some();
    let (name, advice) = (query.algorithm.name(), "use Bellman-Ford or the default algorithm");
    if let Some(arc) = graph.profile().negative_arc {
        let (weight, ty) = (graph.weight(arc), D::TYPE);
        if !able {
            fail!(Weight, "weights[{arc}] is {weight}, and {name} needs weights >= 0; {advice}");
        }
        if matches!(ty, Type::U32 | Type::U64) {
            fail!(
                Argument,
                "weights[{arc}] is {weight}, and {ty} has no sign; use I32, I64 or F64"
            );
        }
        return Ok(true);
    }
    let mut starts = query.source_distances.unwrap_or_default().iter().enumerate();
    match starts.find(|start| *start.1 < D::default()) {
        Some((index, start)) if !able => {
            fail!(Argument, "source_distances[{index}] is {start}, and {name} needs >= 0; {advice}")
        }
        negative => Ok(negative.is_some()),
    }
}

/// Refuses a graph that has a negative weight. `needs` says who cannot take one.
pub(super) fn check_no_negative_weight(graph: &Graph, needs: &str) -> Result<()> {
    graph.csr.check_weights()?;
    let Some(arc) = graph.csr.profile().negative_arc else { return Ok(()) };
    let (id, weight) = (graph.caller_arc(arc), graph.csr.weight(arc));
    fail!(
        Weight,
        "weights[{id}] is {weight}, and {needs} weights >= 0; add to each the distance of its tail \
         from Bellman-Ford and take off that of its head, which keeps the order of the paths"
    )
}

pub(super) fn check_output<K, D: Number>(
    graph: &Graph,
    query: &Query<D>,
    request: &Request<K>,
    output: &Output<D>,
) -> Result<()> {
    let Output { columns, sparse, rows, cycle } = output;
    let entries =
        sparse.as_ref().map_or(entries_of(graph, query), |sparse| sparse.vertices.len() as u64);
    let has_arrays = columns.lengths().next().is_some() || sparse.is_some();
    let has_tree = output.wanted().ids() > 0;
    let is_batch = query.batch.is_some();
    let refusals = [
        (
            !has_arrays && rows.is_none() && cycle.is_none() && entries > 0,
            "the output asks for nothing: distances is NULL, like its other arrays",
        ),
        (rows.is_some() && !is_batch, "a row callback needs a query that is a batch"),
        (rows.is_some() && has_arrays, "a batch goes to a row callback or to arrays, not to both"),
        (is_batch && sparse.is_some(), "a batch can be sparse only through a row callback"),
        (
            is_batch && columns.nearest.is_some(),
            "a batch has no nearest sources: each row has one source",
        ),
        (
            is_batch
                && output.wanted().order
                && !(query.targets.is_empty() || output.wanted().sparse),
            "a table has no order, since its rows hold only targets; make the rows sparse",
        ),
        (
            request.signed && request.cutoff.is_some() && has_tree,
            "with negative numbers a path may pass beyond the cutoff; drop the cutoff or the paths",
        ),
    ];
    if let Some((_, reason)) = refusals.iter().find(|refusal| refusal.0) {
        fail!(Argument, "{reason}");
    }
    if let Some((name, len)) = columns.lengths().find(|column| column.1 as u64 != entries) {
        fail!(Argument, "there are {len} {name}, and the answer has {entries} entries");
    }
    Ok(())
}
