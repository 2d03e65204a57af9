//! Weights that change.

use super::arguments::{create, required, required_mut, slice};
use super::graph::sssp_graph;
use super::options::{sssp_options, with_options};
use super::status::{guard, sssp_status};
use super::types::sssp_array;
use crate::{Array, Graph, Result};

/// Gives a graph new weights. `weights` is a whole array, in the order and of the type of the
/// original's, which differs from the graph's only at the `count` ids in `arcs`; anywhere, if `arcs`
/// is NULL. Ids count from the index base, and may be listed twice. From then on every call gives what
/// it would on a new graph of those weights. Radii and shortcuts of older weights are refused.
///
/// The cost follows `count`, and the next query pays for no pass over the graph either. On a graph from
/// `sssp_graph_prepare_topology` it follows the shortcuts that change, and stays under about twice that of
/// all new weights. The call needs the graph to itself, as freeing does.
///
/// A graph that borrows its weights then borrows `weights`. That may be the array that it has, written
/// in place since the last call. A graph that owns its data (from a file, reversed, or prepared)
/// copies what changed. A lent transpose is not read again: the first update builds one of the graph's own.
///
/// An id that is no arc is `SSSP_ERR_ARGUMENT`, as is a prepared graph that is not from
/// `sssp_graph_prepare_topology`. A weight of NaN or -infinity is `SSSP_ERR_WEIGHT`. After a failure, or
/// if the call is cancelled, the graph has the array that it had. If that is borrowed and now holds a
/// bad weight, the graph answers `SSSP_ERR_WEIGHT` until an update succeeds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_update_weights(
    graph: *mut sssp_graph,
    weights: *const sssp_array,
    arcs: *const u64,
    count: u64,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract, by which the weights outlive a graph that borrows them.
    guard(|| unsafe {
        let graph = &mut required_mut("graph", graph)?.0;
        let updated = borrow(graph, weights).and_then(|weights| {
            let arcs = (!arcs.is_null()).then(|| slice("arcs", arcs, count)).transpose()?;
            with_options(options, |it| graph.update(&it.team()?, weights, Some(weights), arcs))
        });
        let given = || required("weights", weights).map_or(std::ptr::null(), |it| it.data.cast());
        updated.inspect_err(|_| graph.csr.reread_weights(given()))
    })
}

/// Makes a second graph on the same arcs, in one pass over `weights`, which are as in
/// `sssp_graph_update_weights`. It shares all that does not depend on weights, and either graph may be
/// freed first, or updated. It borrows what `graph` borrows, with `weights` in place of the old ones; if
/// `graph` owns its data, so does it. If `graph` was lent a transpose, the first call builds one. If it
/// is from `sssp_graph_prepare_topology`, the new graph shares its order, and is customized for
/// `weights`; other threads may query `graph` meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_with_weights(
    graph: *const sssp_graph,
    weights: *const sssp_array,
    options: *const sssp_options,
    other: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract, by which the weights outlive a graph that borrows them.
    unsafe {
        create("other", other, || {
            let graph = &required("graph", graph)?.0;
            let weights = borrow(graph, weights)?;
            with_options(options, |options| graph.with_weights(weights, options).map(sssp_graph))
        })
    }
}

/// # Safety
/// `weights` is NULL, or describes an element for each of the graph's arcs, for `'a`.
unsafe fn borrow<'a>(graph: &Graph, weights: *const sssp_array) -> Result<Array<'a>> {
    // SAFETY: the array has that many elements.
    let weights = unsafe { required("weights", weights)?.borrow("weights", graph.arcs() as u64) }?;
    Ok(if weights.is_empty() { Array::ones(graph.weight_type(), 0) } else { weights })
}
