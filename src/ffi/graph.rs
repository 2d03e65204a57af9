//! Graphs.

use std::ops::Range;

use super::arguments::{Growing, check_apart, create, free, read_struct, required, write_struct};
use super::options::{sssp_options, with_options};
use super::status::{guard, sssp_status};
use super::types::{sssp_array, sssp_type, type_code, type_from};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::number::MAX_VERTICES;
use crate::{Array, Csr, Graph, Type};

/// A validated graph. Any number of threads may query it at once. It keeps no context.
pub struct sssp_graph(pub(super) Graph<'static>);

/// A graph in compressed sparse row form: the arcs of vertex v are those from `offsets[v]` up to
/// `offsets[v + 1]`. Rows need not be sorted; loops, parallel arcs and zero weights are fine.
///
/// Arrays in compressed sparse *column* form, such as Eigen's default, list the arcs that enter each
/// vertex. Given here they make the reversed graph, with no error; `sssp_graph_reverse` turns it round.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_csr {
    /// `sizeof(sssp_csr)`.
    pub struct_size: usize,
    /// At most 2^32 - 2.
    pub num_vertices: u64,
    /// The number of arcs: an undirected edge is stored, and counted, twice.
    pub num_edges: u64,
    /// `num_vertices + 1` integers, rising from `index_base` to `num_edges + index_base`.
    pub offsets: sssp_array,
    /// `num_edges` integers.
    pub targets: sssp_array,
    /// `num_edges` numbers; +infinity is no arc. If `data` is NULL all are 1, of this type (an
    /// integer if the type is 0).
    pub weights: sssp_array,
    /// 0, or 1 if the offsets, the targets and every vertex or arc id, in or out, count from 1.
    pub index_base: u64,
    /// If this is not 0, an integer weight equal to its type's maximum is no arc, as +infinity is.
    pub closed_at_max: i64,
}

// SAFETY: it starts with its size, and holds only integers and raw pointers.
unsafe impl Growing for sssp_csr {
    const NAME: &str = "sssp_csr";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, index_base) + size_of::<u64>();
}

/// What `sssp_graph_describe` reports.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_graph_info {
    /// Set this to `sizeof(sssp_graph_info)` before the call.
    pub struct_size: usize,
    /// The number of vertices.
    pub num_vertices: u64,
    /// The number of arcs.
    pub num_edges: u64,
    /// The id of the first vertex and of the first arc.
    pub index_base: u64,
    /// The type of the weights.
    pub weight_type: sssp_type,
    /// 1 if each arc has a twin of the same weight that goes the other way, else 0.
    pub symmetric: i32,
}

// SAFETY: it starts with its size, and holds only integers.
unsafe impl Growing for sssp_graph_info {
    const NAME: &str = "sssp_graph_info";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, symmetric) + size_of::<i32>();
}

/// Checks a graph's arrays, in parallel and in linear time, and borrows them. They are never
/// written or copied, and must stay alive until the graph is freed, and unchanged but for an update; `csr` itself
/// may go at once.
///
/// The graph keeps facts about the weights too, so after you write to any, the next call must be
/// `sssp_graph_update_weights`.
///
/// Offsets or targets that describe no graph are `SSSP_ERR_GRAPH`; a weight of NaN or -infinity
/// is `SSSP_ERR_WEIGHT`. Symmetry is detected later, if it is asked for or would speed up searches,
/// with a randomly keyed fingerprint whose chance of a false match is below 2^-64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_from_csr(
    csr: *const sssp_csr,
    options: *const sssp_options,
    graph: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract, by which the arrays outlive the handle.
    unsafe {
        create("graph", graph, || {
            let csr = read_struct(csr)?.borrow()?;
            with_options(options, |options| Graph::from_csr(&csr, options).map(sssp_graph))
        })
    }
}

/// As `sssp_graph_from_csr`, and also borrows `transpose`, whose row v lists the arcs that enter v
/// by their tails: the same matrix in compressed sparse column form. A directed graph is then
/// searched as fast as a symmetric one, and from both ends for a pair. Answers are the same.
///
/// It must have the same counts, index base and weight type; its other types, its strides and the
/// order within its rows are free. It is checked by the same fingerprint as symmetry, at about the
/// cost of two searches, and one that is not the transpose is `SSSP_ERR_GRAPH`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_from_csr_with_transpose(
    csr: *const sssp_csr,
    transpose: *const sssp_csr,
    options: *const sssp_options,
    graph: *mut *mut sssp_graph,
) -> sssp_status {
    // SAFETY: the header's contract, by which the arrays outlive the handle.
    unsafe {
        create("graph", graph, || {
            let csr = read_struct(csr)?.borrow()?;
            let transpose = read_struct(transpose).and_then(|transpose| transpose.borrow());
            let transpose = transpose.map_err(|error| error.within("the transpose"))?;
            with_options(options, |options| {
                Graph::from_csr_with_transpose(&csr, &transpose, options).map(sssp_graph)
            })
        })
    }
}

/// Reports a graph's size and kind. The first call may take a pass over the arcs, on the calling
/// thread, to learn whether the graph is symmetric.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_describe(
    graph: *const sssp_graph,
    info: *mut sssp_graph_info,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let graph = &unsafe { required("graph", graph) }?.0;
        graph.csr.check_weights()?;
        let description = sssp_graph_info {
            struct_size: 0,
            num_vertices: graph.vertices() as u64,
            num_edges: graph.arcs() as u64,
            index_base: graph.index_base(),
            weight_type: type_code(graph.weight_type()),
            symmetric: graph.is_symmetric_on(&Team::serial())?.into(),
        };
        // SAFETY: the header's contract.
        unsafe { write_struct(info, &description) }
    })
}

/// Fills in `csr`, whose `struct_size` must be set, with the arrays of any graph. They are not to
/// be written, and last until it is freed or updated. Those of a prepared graph may lack arcs.
///
/// A graph from a file has packed `SSSP_U64` offsets and `SSSP_U32` targets. Its weights are packed
/// too, in a type that holds them exactly, or their `data` is NULL if the file has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_csr(
    graph: *const sssp_graph,
    csr: *mut sssp_csr,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let valid = &unsafe { required("graph", graph) }?.0.csr;
        let arrays = sssp_csr {
            struct_size: 0,
            num_vertices: valid.vertices() as u64,
            num_edges: valid.arcs() as u64,
            offsets: valid.offsets().into(),
            targets: valid.targets().into(),
            weights: valid.weights().into(),
            index_base: valid.index_base() as u64,
            closed_at_max: valid.csr().closed_at_max.into(),
        };
        // SAFETY: the header's contract.
        unsafe { write_struct(csr, &arrays) }
    })
}

/// Frees a graph, once no call is using it. Borrowed arrays stay the caller's. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_free(graph: *mut sssp_graph) {
    // SAFETY: the header's contract.
    unsafe { free(graph) }
}

impl sssp_csr {
    /// # Safety
    /// The arrays are as the header describes them, for `'a`.
    pub(super) unsafe fn borrow<'a>(&self) -> Result<Csr<'a>> {
        let (vertices, arcs) = (self.num_vertices, self.num_edges);
        if vertices > MAX_VERTICES {
            fail!(Limit, "num_vertices is {vertices}, and the most is {MAX_VERTICES}");
        }
        // SAFETY: each array has as many elements as the counts say, unchanged for `'a`.
        unsafe {
            let offsets = self.offsets.borrow("offsets", vertices + 1)?;
            let targets = self.targets.borrow("targets", arcs)?;
            let weights = match (self.weights.data.is_null(), self.weights.r#type) {
                (true, 0) => Array::ones(Type::U32, targets.len()),
                (true, code) => Array::ones(type_from("weights", code)?, targets.len()),
                (false, _) => self.weights.borrow("weights", arcs)?,
            };
            let csr =
                Csr::new(offsets, targets).with_weights(weights).with_index_base(self.index_base);
            Ok(Csr { closed_at_max: self.closed_at_max != 0, ..csr })
        }
    }
}

impl sssp_graph {
    /// Refuses an output buffer that lies in the graph's arrays.
    pub(super) fn check_apart(&self, name: &str, output: &Range<usize>) -> Result<()> {
        for csr in [Some(&self.0.csr), self.0.csr.transpose()].into_iter().flatten() {
            [("offsets", csr.offsets()), ("targets", csr.targets()), ("weights", csr.weights())]
                .iter()
                .try_for_each(|(other, array)| check_apart(name, output, other, &array.extent()))?;
        }
        Ok(())
    }
}
