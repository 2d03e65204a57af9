//! The checker.

use super::arguments::{read_struct, required, required_mut, slice};
use super::graph::sssp_graph;
use super::options::{sssp_options, with_options};
use super::output::{SSSP_NONE, sssp_output};
use super::query::sssp_query;
use super::status::{guard, sssp_status};
use super::types::type_from;
use crate::number::with_type;
use crate::{Claim, Number, Result};

/// Proves that `output`, which is only read, answers `query`; or returns `SSSP_ERR_WRONG`. The
/// answer may come from anywhere: the checker shares no code with the search, and takes one
/// parallel pass over the arcs and a walk from the sources.
///
/// It needs `distances`, dense or sparse, and checks any parents, parent arcs and nearest sources
/// too; every tree of shortest paths passes. A batch is refused: check each row by itself.
///
/// The order is not checked. If a search with potentials has stopped at its targets, the proof needs
/// every arc to keep their promise, and one that does not is `SSSP_ERR_WEIGHT`.
///
/// A prepared graph knows only the arcs that it kept, so the proof then trusts that preparing dropped
/// no arc of a shortest path. For a proof that trusts nothing, check against the original graph.
///
/// Along one arc, two float distances count as equal if they differ by no more than `tolerance`
/// times the largest number involved; it must be below 1, and 0 asks for exactness.
/// `*vertex`, unless `vertex` is NULL, gets the first vertex that is wrong, or `SSSP_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_verify(
    graph: *const sssp_graph,
    query: *const sssp_query,
    output: *const sssp_output,
    tolerance: f64,
    vertex: *mut u64,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract. Nothing is written while an input is borrowed.
    guard(|| unsafe {
        let (graph, query, output) =
            (required("graph", graph)?, read_struct(query)?, read_struct(output)?);
        let flaw = with_type!(type_from("distances", query.distance_type)?, D => {
            let (query, claim) = (query.read::<D>(graph.0.vertices())?, claim_of(graph, &output)?.tolerance(tolerance));
            with_options(options, |options| graph.0.verify(&query, &claim, options))?
        });
        if !vertex.is_null() {
            *required_mut("vertex", vertex)? =
                flaw.as_ref().map_or(SSSP_NONE, |flaw| flaw.vertex());
        }
        flaw.map_or(Ok(()), |flaw| Err(flaw.into()))
    })
}

/// # Safety
/// The pointers are as the header describes them.
unsafe fn claim_of<'a, D: Number>(
    graph: &sssp_graph,
    output: &'a sssp_output,
) -> Result<Claim<'a, D>> {
    // SAFETY: the arrays have the lengths that the query and the output give.
    unsafe {
        let (vertices, len) = output.entries(graph)?;
        let ids = |name, ids: *mut u64| (!ids.is_null()).then(|| slice(name, ids, len)).transpose();
        Ok(Claim {
            parents: ids("parents", output.parents)?,
            parent_arcs: ids("parent_arcs", output.parent_arcs)?,
            nearest_sources: ids("nearest_sources", output.nearest_sources)?,
            vertices,
            ..Claim::new(slice("distances", output.distances.cast::<D>(), len)?)
        })
    }
}
