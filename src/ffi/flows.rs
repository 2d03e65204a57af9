//! Flows.

use super::arguments::{Growing, extent, optional, read_struct, required, slice};
use super::graph::sssp_graph;
use super::options::{search_with_options, sssp_options};
use super::output::{check_all_apart, column, extent_if_given};
use super::status::{guard, sssp_status};
use crate::error::{Result, fail};
use crate::{Demand, Flows, Ties};

/// What a pair's demand does where several paths are shortest.
pub type sssp_ties = i64;

/// It takes one of them.
pub const SSSP_TIES_ONE: sssp_ties = 0;
/// It takes all of them, in equal shares.
pub const SSSP_TIES_SPLIT: sssp_ties = 1;

/// How much is to go from where to where. Vertices count from the graph's index base, and one that is
/// listed twice counts twice.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_demand {
    /// `sizeof(sssp_demand)`.
    pub struct_size: usize,
    /// Where demand starts.
    pub sources: *const u64,
    /// How many `sources` there are.
    pub num_sources: u64,
    /// Where it ends.
    pub targets: *const u64,
    /// How many `targets` there are; with 0, they are all vertices.
    pub num_targets: u64,
    /// A row for each source and a column for each target, or NULL for 1 each. They are finite and not
    /// negative.
    pub amounts: *const f64,
    /// What to do where paths tie.
    pub ties: sssp_ties,
    /// Not 0: the demand is a list of pairs, of `amounts[i]` from `sources[i]` to `targets[i]`. There
    /// are then as many targets as sources.
    pub paired: i64,
    /// One distance, or NULL. The demand of pairs that are farther apart is unrouted.
    pub cutoff: *const f64,
}

// SAFETY: it starts with its size, and holds only integers and raw pointers.
unsafe impl Growing for sssp_demand {
    const NAME: &str = "sssp_demand";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, targets);
}

/// Sends demand along shortest paths, and writes what each arc carries to `arc_flows`, what passes through
/// each vertex and neither starts nor ends there to `vertex_flows`, and the sum of the demand that has no
/// path to `*unrouted`. Any of the three may be NULL. With every vertex as a source, no targets, no amounts
/// and split ties, they are the betweenness over ordered pairs. The bits are the same at every thread count.
///
/// Paths tie if their sums are equal at each vertex that they share: in 64 bits for integers, and for floats
/// in `double`, from the source on. Parallel arcs are different paths. Splitting over a cycle of length 0 is
/// `SSSP_ERR_WEIGHT`, as is a negative weight. On a prepared graph of floats, the one path of `SSSP_TIES_ONE` is
/// shortest only up to rounding, and an arc that preparing dropped is in no tie.
///
/// It costs a search for each source, and far less on roads with `SSSP_TIES_ONE` after
/// `sssp_graph_prepare_topology`. Each thread needs a few times the graph's memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_flows(
    graph: *const sssp_graph,
    demand: *const sssp_demand,
    arc_flows: *mut f64,
    vertex_flows: *mut f64,
    unrouted: *mut f64,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract, and what is written overlaps nothing else.
    guard(|| unsafe {
        let (graph, given) = (required("graph", graph)?, read_struct(demand)?);
        let (arcs, vertices) = (graph.0.arcs() as u64, graph.0.vertices() as u64);
        let demand = given.read(graph.0.vertices())?;
        let read = [
            ("sources", extent("sources", given.sources, given.num_sources)?),
            ("targets", extent("targets", given.targets, given.num_targets)?),
            extent_if_given(
                "amounts",
                given.amounts.cast_mut(),
                demand.pair_count(graph.0.vertices()),
            )?,
            extent_if_given("cutoff", given.cutoff.cast_mut(), 1)?,
        ];
        let written = [
            extent_if_given("arc_flows", arc_flows, arcs)?,
            extent_if_given("vertex_flows", vertex_flows, vertices)?,
            extent_if_given("unrouted", unrouted, 1)?,
        ];
        check_all_apart(graph, &written, &read)?;
        let flows = Flows {
            arcs: column("arc_flows", arc_flows, arcs)?,
            vertices: column("vertex_flows", vertex_flows, vertices)?,
            unrouted: unrouted.as_mut(),
        };
        search_with_options(options, |options| graph.0.flows(&demand, flows, options))
    })
}

impl sssp_demand {
    /// # Safety
    /// The pointers are as the header describes them.
    unsafe fn read(&self, vertices: usize) -> Result<Demand<'_>> {
        let ties = match self.ties {
            SSSP_TIES_ONE => Ties::One,
            SSSP_TIES_SPLIT => Ties::Split,
            other => fail!(Argument, "ties is {other}, which is no SSSP_TIES_ constant"),
        };
        // SAFETY: each pointer is NULL or has as many elements as the counts say.
        unsafe {
            let mut demand = Demand {
                sources: slice("sources", self.sources, self.num_sources)?,
                targets: slice("targets", self.targets, self.num_targets)?,
                amounts: None,
                is_paired: self.paired != 0,
                ties,
                cutoff: optional("cutoff", self.cutoff)?.copied(),
            };
            if !self.amounts.is_null() {
                demand.amounts = Some(slice("amounts", self.amounts, demand.pair_count(vertices))?);
            }
            Ok(demand)
        }
    }
}
