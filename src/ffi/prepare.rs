//! Preparing a graph for repeated queries.

use super::arguments::{Growing, create, required, write_struct};
use super::graph::sssp_graph;
use super::options::{sssp_options, with_options};
use super::status::{guard, sssp_status};
use crate::error::{Result, fail};
use crate::{Graph, Options};

/// What `sssp_graph_prepare` did.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_preparation {
    /// Set this to `sizeof(sssp_preparation)` before the call.
    pub struct_size: usize,
    /// Arcs that were dropped because they lie on no shortest path.
    pub arcs_dropped: u64,
    /// Vertices that a full search leaves out, and fills in afterwards with one sweep.
    pub vertices_contracted: u64,
    /// The vertices that a full search still visits.
    pub core_vertices: u64,
    /// The arcs among those, shortcuts included.
    pub core_arcs: u64,
    /// 1 if full searches run on vertex ids of the library's own, chosen for locality, else 0.
    pub renumbered: u64,
    /// The memory that the prepared graph holds.
    pub bytes: u64,
}

// SAFETY: it starts with its size, and holds only integers.
unsafe impl Growing for sssp_preparation {
    const NAME: &str = "sssp_preparation";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, bytes) + size_of::<u64>();
}

/// Makes a graph that answers every query of `graph`, most of them faster. It owns its data, so
/// `graph` and its arrays may go; free it with `sssp_graph_free`. A failure leaves `graph` as it
/// was.
///
/// Vertex and arc ids stay the caller's, and integer distances stay the same. A float distance
/// may be rounded otherwise: its relative error is at most h times the type's epsilon, where h
/// bounds the number of arcs on a shortest path. Within that bound, different algorithms and kinds
/// of query may differ too. A graph with negative weights is only copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_prepare(
    graph: *const sssp_graph,
    options: *const sssp_options,
    prepared: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { derive(graph, options, "prepared", prepared, Graph::prepare) }
}

/// As `sssp_graph_prepare`, but spends longer, to make pairs, routes and tables fastest. Roads get
/// a full contraction hierarchy, which also serves whole rows. A graph that does not contract stops
/// early, in bounded time and memory, and keeps its entering arcs to be searched from both ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_prepare_routes(
    graph: *const sssp_graph,
    options: *const sssp_options,
    prepared: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { derive(graph, options, "prepared", prepared, Graph::prepare_routes) }
}

/// As `sssp_graph_prepare_routes`, for weights that will change: the result takes
/// `sssp_graph_update_weights` and `sssp_graph_with_weights`. It orders the vertices by their arcs
/// alone, and needs no coordinates. On roads, all new weights then cost about one plain Dijkstra, and a
/// few cost what they touch. What has no small separators, as a social network, stays in a core that is
/// searched from both ends. While a weight is negative, every query is a plain search.
///
/// A `graph` that lacks arcs, since an earlier preparing dropped them, is `SSSP_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_prepare_topology(
    graph: *const sssp_graph,
    options: *const sssp_options,
    prepared: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { derive(graph, options, "prepared", prepared, Graph::prepare_topology) }
}

/// Makes a graph with every arc turned round, whose distances are those *to* a source. It owns its
/// data; free it with `sssp_graph_free`. Parent arcs and the arcs of a route keep the ids that they
/// have in `graph`. It is not prepared, even if `graph` is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_reverse(
    graph: *const sssp_graph,
    options: *const sssp_options,
    reversed: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { derive(graph, options, "reversed", reversed, Graph::reverse) }
}

/// The whole of an export that makes one graph from another.
///
/// # Safety
/// The pointers are as the header describes them.
unsafe fn derive(
    graph: *const sssp_graph,
    options: *const sssp_options,
    name: &str,
    out: *mut *mut sssp_graph,
    make: fn(&Graph<'static>, &Options) -> Result<Graph<'static>>,
) -> sssp_status {
    // SAFETY: each pointer is checked before it is read, and points to what its type says.
    unsafe {
        create(name, out, || {
            let graph = &required("graph", graph)?.0;
            with_options(options, |options| make(graph, options).map(sssp_graph))
        })
    }
}

/// Reports what preparing did. A graph that was not prepared is `SSSP_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_preparation(
    prepared: *const sssp_graph,
    preparation: *mut sssp_preparation,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let Some(done) = unsafe { required("prepared", prepared) }?.0.preparation() else {
            fail!(Argument, "the graph is not one that sssp_graph_prepare made");
        };
        let description = sssp_preparation {
            struct_size: 0,
            arcs_dropped: done.arcs_dropped,
            vertices_contracted: done.vertices_contracted,
            core_vertices: done.core_vertices,
            core_arcs: done.core_arcs,
            renumbered: done.renumbered.into(),
            bytes: done.bytes,
        };
        // SAFETY: the header's contract.
        unsafe { write_struct(preparation, &description) }
    })
}
