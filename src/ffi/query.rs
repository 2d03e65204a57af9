//! The general query.

use std::ffi::c_void;

use super::algorithm::{algorithm_of, sssp_algorithm};
use super::arguments::{Growing, extent, optional, read_struct, required, slice};
use super::graph::sssp_graph;
use super::options::{search_with_options, sssp_options};
use super::output::{Extent, sssp_output};
use super::paper::nearest::{sssp_radii, sssp_shortcuts};
use super::paper::policy::sssp_policy;
use super::status::{guard, sssp_status};
use super::types::{sssp_type, type_from};
use crate::error::{Result, fail};
use crate::number::with_type;
use crate::{Batch, Number, Query};

/// Whether the sources are searched separately, and how those searches share the threads.
pub type sssp_batch = i64;

/// One search, from all sources at once.
pub const SSSP_BATCH_NONE: sssp_batch = 0;
/// A search from each source; the library chooses how to share the threads.
pub const SSSP_BATCH_AUTO: sssp_batch = 1;
/// Each thread takes a source of its own, and needs memory for a search of its own.
pub const SSSP_BATCH_ACROSS: sssp_batch = 2;
/// One source after another, each on all threads.
pub const SSSP_BATCH_WITHIN: sssp_batch = 3;

/// What is asked. Vertices count from the graph's index base.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_query {
    /// `sizeof(sssp_query)`.
    pub struct_size: usize,
    /// The type of every distance, in the query and in the output.
    pub distance_type: sssp_type,
    /// The algorithm; 0 lets the library choose.
    pub algorithm: sssp_algorithm,
    /// For the algorithms that have a rho; `SSSP_AUTO` lets the library choose.
    pub rho: u64,
    /// For the algorithms that have a delta; `SSSP_AUTO` lets the library choose.
    pub delta: f64,
    /// Each vertex gets its distance from the nearest of these.
    pub sources: *const u64,
    /// How many `sources` there are.
    pub num_sources: u64,
    /// The search stops at the farthest of these; vertices beyond it are reported as unreachable.
    pub targets: *const u64,
    /// How many `targets` there are; with 0, every vertex is wanted.
    pub num_targets: u64,
    /// One distance, or NULL. Vertices beyond it are reported as unreachable.
    pub cutoff: *const c_void,
    /// The distance at which each source starts, or NULL for 0. A source that starts at the mark
    /// of the unreachable reaches nothing.
    pub source_distances: *const c_void,
    /// In a batch the output's arrays are matrices, row after row: a row for each source, and a
    /// column for each target, or for each vertex if there are no targets.
    pub batch: sssp_batch,
    /// For `SSSP_ALGORITHM_RADIUS`, in place of `rho`: radii made from this graph.
    pub radii: *const sssp_radii,
    /// For `SSSP_ALGORITHM_SHI_SPENCER`, in place of `rho`: shortcuts made from this graph.
    pub shortcuts: *const sssp_shortcuts,
    /// For `SSSP_ALGORITHM_CUSTOM`. A batch then takes its sources one after another.
    pub policy: *const sssp_policy,
    /// A potential h of the distance type for each vertex, or NULL. The search then goes in the order of
    /// distance + h, as A* does, whatever the algorithm, and reports plain distances. The mark of the
    /// unreachable closes a vertex. With targets, a vertex whose distance + h is beyond the last
    /// target's is reported as unreachable, and one that ties with it and is no target may be.
    ///
    /// You promise that each arc has weight + h(head) - h(tail) >= 0, and negative weights then cost
    /// nothing extra. An arc that is met and breaks that is `SSSP_ERR_WEIGHT`, as is a potential of NaN
    /// or -infinity. Floats may fall short by 1e-12 of the larger potential plus 1e-9 of the weight (1e-5
    /// for either in `float`), and the distances hold within that margin for each arc. In it a weight
    /// counts as at least 1, or as the graph's largest if that is less.
    pub potentials: *const c_void,
    /// The search stops once this many different targets have their distance; with 0, all of them. Of
    /// targets that tie for the last place, all are reported.
    pub nearest_targets: u64,
}

// SAFETY: it starts with its size, and holds only numbers and raw pointers.
unsafe impl Growing for sssp_query {
    const NAME: &str = "sssp_query";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, targets);
}

/// Answers any query. The other searches are short forms of this one.
///
/// Every distance that is reported is final, and the whole answer is the same in every run, at
/// every thread count and by every algorithm, except for which negative cycle is reported, for the
/// last bits where rounding shortens a cycle of floats, and as `sssp_graph_prepare` says of floats.
///
/// Negative weights or starting distances need a signed or floating distance type. Without potentials
/// they also need `SSSP_ALGORITHM_AUTO` or `SSSP_ALGORITHM_BELLMAN_FORD`, and the search cannot stop
/// early: targets hide no vertex, and with parents an overflow at any vertex that has an entry is an
/// error. A cutoff only hides the vertices beyond it, so it cannot be combined with parents, nearest
/// sources or an order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_solve(
    graph: *const sssp_graph,
    query: *const sssp_query,
    output: *const sssp_output,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let (graph, query, output) =
            (required("graph", graph)?, read_struct(query)?, read_struct(output)?);
        with_type!(type_from("distances", query.distance_type)?, D => solve::<D>(graph, &query, &output, options))
    })
}

/// # Safety
/// The pointers are as the header describes them.
unsafe fn solve<D: Number>(
    graph: &sssp_graph,
    query: &sssp_query,
    output: &sssp_output,
    options: *const sssp_options,
) -> Result<()> {
    // SAFETY: the arrays have the lengths that the query and the output give.
    unsafe {
        let asked = query.read::<D>(graph.0.vertices())?;
        search_with_options(options, |options| {
            output.receive(graph, &asked, &query.inputs::<D>(graph)?, |output| {
                graph.0.solve(&asked, output, options)
            })
        })
    }
}

impl sssp_query {
    /// # Safety
    /// The pointers are as the header describes them.
    pub(super) unsafe fn read<D: Number>(&self, vertices: usize) -> Result<Query<'_, D>> {
        // SAFETY: each pointer is NULL or has as many elements as its count says.
        unsafe {
            let mut query = Query::new(slice("sources", self.sources, self.num_sources)?)
                .targets(slice("targets", self.targets, self.num_targets)?)
                .algorithm(algorithm_of(self)?);
            query.cutoff = optional("cutoff", self.cutoff.cast::<D>())?.copied();
            if !self.source_distances.is_null() {
                let starts = self.source_distances.cast::<D>();
                query.source_distances = Some(slice("source_distances", starts, self.num_sources)?);
            }
            if !self.potentials.is_null() {
                query.potentials =
                    Some(slice("potentials", self.potentials.cast(), vertices as u64)?);
            }
            query.nearest_targets = self.nearest_targets;
            query.batch = match self.batch {
                SSSP_BATCH_NONE => None,
                SSSP_BATCH_AUTO => Some(Batch::Auto),
                SSSP_BATCH_ACROSS => Some(Batch::Across),
                SSSP_BATCH_WITHIN => Some(Batch::Within),
                other => fail!(Argument, "batch is {other}, which is no SSSP_BATCH_ constant"),
            };
            Ok(query)
        }
    }

    /// The memory that no output may overlap.
    fn inputs<D>(&self, graph: &sssp_graph) -> Result<[Extent; 5]> {
        let distances = |name, pointer: *const c_void, len| -> Result<Extent> {
            Ok((name, extent(name, pointer.cast::<D>(), if pointer.is_null() { 0 } else { len })?))
        };
        Ok([
            ("sources", extent("sources", self.sources, self.num_sources)?),
            ("targets", extent("targets", self.targets, self.num_targets)?),
            distances("cutoff", self.cutoff, 1)?,
            distances("source_distances", self.source_distances, self.num_sources)?,
            distances("potentials", self.potentials, graph.0.vertices() as u64)?,
        ])
    }

    /// A query with every other field at its default.
    pub(super) fn of(algorithm: sssp_algorithm, distance_type: sssp_type) -> Self {
        // SAFETY: zero is every field's default.
        Self {
            struct_size: size_of::<Self>(),
            algorithm,
            distance_type,
            ..unsafe { std::mem::zeroed() }
        }
    }
}

/// The whole of a named entry point.
///
/// # Safety
/// The pointers are as the header describes them.
pub(super) unsafe fn solve_from(
    graph: *const sssp_graph,
    source: u64,
    query: sssp_query,
    distances: *mut c_void,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { sources: &raw const source, num_sources: 1, ..query };
    // SAFETY: zero is every field's default.
    let mut output: sssp_output = unsafe { std::mem::zeroed() };
    (output.struct_size, output.distances) = (size_of::<sssp_output>(), distances);
    // SAFETY: `source` outlives the call, and `distances` has an entry for each vertex.
    unsafe { sssp_solve(graph, &raw const query, &raw const output, options) }
}
