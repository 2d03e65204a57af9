//! Pairs and routes.

use std::ffi::c_void;

use super::arguments::{extent, required, required_mut, slice, slice_mut};
use super::graph::sssp_graph;
use super::options::{answer, search_with_options, sssp_options};
use super::output::{check_all_apart, extent_if_given};
use super::status::{guard, sssp_status};
use super::types::{sssp_type, type_from};
use crate::Route;
use crate::error::fail;
use crate::number::with_type;

/// Writes to `distances[i]` the distance from `sources[i]` to `targets[i]`, for `count` pairs. Types
/// and unreachable targets are as in `sssp_distances`, and only a pair in the list can overflow.
///
/// A pair costs what it visits. It is searched from both ends if the entering arcs are known, or if
/// this call and the earlier ones repay building them; the graph then keeps them. It takes
/// microseconds on roads that went through `sssp_graph_prepare_routes`. Pairs that share an end share
/// work, and a list uses all threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_pairs(
    graph: *const sssp_graph,
    sources: *const u64,
    targets: *const u64,
    count: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract, and what is written overlaps nothing that is read.
    guard(|| unsafe {
        let graph = required("graph", graph)?;
        let read = [
            ("sources", extent("sources", sources, count)?),
            ("targets", extent("targets", targets, count)?),
        ];
        let (sources, targets) =
            (slice("sources", sources, count)?, slice("targets", targets, count)?);
        with_type!(type_from("distance_type", distance_type)?, D => {
            let distances = distances.cast::<D>();
            check_all_apart(graph, &[("distances", extent("distances", distances, count)?)], &read)?;
            let distances = slice_mut("distances", distances, count)?;
            search_with_options(options, |options| graph.0.pairs(sources, targets, distances, options))
        })
    })
}

/// Finds one shortest path from `source` to `target`, as `sssp_pairs` finds its distance. It writes
/// one number to `distance`, the path's `*length` vertices, both ends included, to `vertices`, and
/// the ids of its arcs, which are one fewer, to `arcs`. With no path the distance is unreachable
/// and `*length` is 0. Among tied paths, a graph gives the same one in every run.
///
/// `capacity` is the room in `vertices`; `arcs` needs one less. Either array may be NULL. If one is
/// given and the room is too little, the call sets only `distance` and `*length`, and returns
/// `SSSP_ERR_BUFFER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_route(
    graph: *const sssp_graph,
    source: u64,
    target: u64,
    distance: *mut c_void,
    distance_type: sssp_type,
    vertices: *mut u64,
    arcs: *mut u64,
    capacity: u64,
    length: *mut u64,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract, and no two things that are written overlap.
    guard(|| unsafe {
        let graph = required("graph", graph)?;
        with_type!(type_from("distance_type", distance_type)?, D => {
            let distance = distance.cast::<D>();
            let written = [
                ("distance", extent("distance", distance, 1)?),
                ("length", extent("length", length, 1)?),
                extent_if_given("vertices", vertices, capacity)?,
                extent_if_given("arcs", arcs, capacity.saturating_sub(1))?,
            ];
            check_all_apart(graph, &written, &[])?;
            search_with_options(options, |options| {
                let route = crate::query::route::<D>(&graph.0, source, target, !arcs.is_null(), options)?;
                *required_mut("distance", distance)? = route.distance;
                *required_mut("length", length)? = route.vertices.len() as u64;
                write_path([(vertices, &route.vertices), (arcs, &route.arcs)], capacity)?;
                Ok(route.statistics)
            })
        })
    })
}

/// Gets one route: a number of the distance type, its `length` vertices, and its arcs, which are one
/// fewer. The arrays last for the call. Anything but 0 ends the search with `SSSP_ERR_CANCELLED`.
pub type sssp_route_callback = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        distance: *const c_void,
        vertices: *const u64,
        arcs: *const u64,
        length: u64,
    ) -> i32,
>;

/// Gives `callback` the `k` shortest routes from `source` to `target` that pass no vertex twice,
/// shortest first; fewer if there are no more. Routes over different parallel arcs differ. They are the
/// same at every thread count, and the first is as short as that of `sssp_route`.
///
/// Each is found only when it is due, so `k` may be huge if the callback stops the call. That costs
/// one search from the target, usually about a walk along each route, and memory for the routes so far. The
/// graph builds its entering arcs if it lacks them, and keeps them.
///
/// A negative weight is `SSSP_ERR_WEIGHT`. A graph that lost arcs when it was prepared is
/// `SSSP_ERR_ARGUMENT`. The first route whose length does not fit the type is `SSSP_ERR_OVERFLOW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_k_routes(
    graph: *const sssp_graph,
    source: u64,
    target: u64,
    k: u64,
    distance_type: sssp_type,
    callback: sssp_route_callback,
    data: *mut c_void,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract. The callback is the caller's, and gets the caller's data.
    guard(|| unsafe {
        let graph = required("graph", graph)?;
        let Some(callback) = callback else { fail!(Argument, "callback is NULL") };
        with_type!(type_from("distance_type", distance_type)?, D => {
            let deliver = &mut |Route { distance, vertices, arcs, .. }: &Route<D>| {
                let (distance, length) = (std::ptr::from_ref(distance).cast(), vertices.len() as u64);
                answer(|| callback(data, distance, vertices.as_ptr(), arcs.as_ptr(), length))
            };
            search_with_options(options, |options| graph.0.k_routes(source, target, k, deliver, options))
        })
    })
}

/// Copies a route's vertices and arcs to those of the arrays that are given.
///
/// # Safety
/// Each array is NULL, or has room for the ids of a path of `capacity` vertices.
unsafe fn write_path(arrays: [(*mut u64, &[u64]); 2], capacity: u64) -> crate::Result<()> {
    let needed = arrays[0].1.len() as u64;
    for (array, ids) in arrays.into_iter().filter(|(array, _)| !array.is_null()) {
        if needed > capacity {
            fail!(Buffer, "the route has {needed} vertices, and the capacity is {capacity}");
        }
        // SAFETY: the path is no longer than the capacity.
        unsafe { slice_mut("the route", array, ids.len() as u64) }?.copy_from_slice(ids);
    }
    Ok(())
}
