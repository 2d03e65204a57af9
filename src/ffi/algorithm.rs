//! The algorithms: their constants, and an entry point for each.

use std::ffi::c_void;

use super::arguments::optional;
use super::graph::sssp_graph;
use super::options::sssp_options;
use super::paper::policy::{policy_of, sssp_policy};
use super::query::{solve_from, sssp_query};
use super::status::sssp_status;
use super::types::sssp_type;
use crate::Algorithm;
use crate::error::{Result, fail};

/// A stepping algorithm. All give the same distances, bit for bit; only the time differs.
pub type sssp_algorithm = i32;

/// The library chooses.
pub const SSSP_ALGORITHM_AUTO: sssp_algorithm = 0;
/// As `sssp_rho`.
pub const SSSP_ALGORITHM_RHO: sssp_algorithm = 1;
/// As `sssp_delta_star`.
pub const SSSP_ALGORITHM_DELTA_STAR: sssp_algorithm = 2;
/// As `sssp_bellman_ford`.
pub const SSSP_ALGORITHM_BELLMAN_FORD: sssp_algorithm = 3;
/// As `sssp_dijkstra`.
pub const SSSP_ALGORITHM_DIJKSTRA: sssp_algorithm = 4;
/// As `sssp_delta`.
pub const SSSP_ALGORITHM_DELTA: sssp_algorithm = 5;
/// As `sssp_radius`, or on the query's `radii`.
pub const SSSP_ALGORITHM_RADIUS: sssp_algorithm = 6;
/// As `sssp_shi_spencer`, or on the query's `shortcuts`.
pub const SSSP_ALGORITHM_SHI_SPENCER: sssp_algorithm = 7;
/// As `sssp_custom`, with the query's `policy`.
pub const SSSP_ALGORITHM_CUSTOM: sssp_algorithm = 8;

/// The algorithm that a query names.
///
/// # Safety
/// The query's pointers are as the header describes them.
pub(super) unsafe fn algorithm_of(query: &sssp_query) -> Result<Algorithm<'_>> {
    let extras = [
        ("radii", query.radii.is_null(), SSSP_ALGORITHM_RADIUS, "RADIUS"),
        ("shortcuts", query.shortcuts.is_null(), SSSP_ALGORITHM_SHI_SPENCER, "SHI_SPENCER"),
        ("policy", query.policy.is_null(), SSSP_ALGORITHM_CUSTOM, "CUSTOM"),
    ];
    for (field, is_null, user, name) in extras {
        if !is_null && query.algorithm != user {
            fail!(Argument, "query.{field} is set, so the algorithm must be SSSP_ALGORITHM_{name}");
        }
    }
    // SAFETY: each is NULL or a live handle.
    let (radii, shortcuts) =
        unsafe { (optional("radii", query.radii)?, optional("shortcuts", query.shortcuts)?) };
    Ok(match query.algorithm {
        SSSP_ALGORITHM_AUTO => Algorithm::Auto,
        SSSP_ALGORITHM_RHO => Algorithm::Rho(query.rho),
        SSSP_ALGORITHM_DELTA_STAR => Algorithm::DeltaStar(query.delta),
        SSSP_ALGORITHM_BELLMAN_FORD => Algorithm::BellmanFord,
        SSSP_ALGORITHM_DIJKSTRA => Algorithm::Dijkstra,
        SSSP_ALGORITHM_DELTA => Algorithm::Delta(query.delta),
        SSSP_ALGORITHM_RADIUS => {
            radii.map_or(Algorithm::Radius(query.rho), |radii| Algorithm::RadiusWith(&radii.0))
        }
        SSSP_ALGORITHM_SHI_SPENCER => shortcuts
            .map_or(Algorithm::ShiSpencer(query.rho), |given| Algorithm::ShiSpencerWith(&given.0)),
        // SAFETY: the policy is NULL or a struct that outlives the query.
        SSSP_ALGORITHM_CUSTOM => Algorithm::Custom(unsafe { policy_of(&query.policy) }?),
        other => fail!(Argument, "algorithm is {other}, which is no SSSP_ALGORITHM_ constant"),
    })
}

/// Writes the distance from `source` of each vertex to `distances`, by the algorithm and with the
/// parameters that the library finds best. An unreachable vertex gets the type's maximum, or
/// +infinity. The distances equal a sequential Dijkstra's bit for bit, except as
/// `sssp_graph_prepare` says of floats. For negative weights, see `sssp_solve`.
///
/// Integer weights take any integer distance type or `SSSP_F64`; `SSSP_F32` weights take either
/// float type; `SSSP_F64` weights take `SSSP_F64`. Sums are made in the distance type, and the
/// call fails with `SSSP_ERR_OVERFLOW` if a reachable vertex's distance does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_distances(
    graph: *const sssp_graph,
    source: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query::of(SSSP_ALGORITHM_AUTO, distance_type);
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by rho-stepping: each step extracts about the `rho` nearest vertices.
/// With `SSSP_AUTO` the library chooses, step by step. A negative weight is `SSSP_ERR_WEIGHT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_rho(
    graph: *const sssp_graph,
    source: u64,
    rho: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { rho, ..sssp_query::of(SSSP_ALGORITHM_RHO, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by delta*-stepping: each step raises the threshold by `delta`, which may
/// be anything from the smallest positive number to infinity, and skips empty ranges. With
/// `SSSP_AUTO` the library chooses, step by step. A negative weight is `SSSP_ERR_WEIGHT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_delta_star(
    graph: *const sssp_graph,
    source: u64,
    delta: f64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { delta, ..sssp_query::of(SSSP_ALGORITHM_DELTA_STAR, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by Bellman-Ford: each step extracts every vertex that has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_bellman_ford(
    graph: *const sssp_graph,
    source: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query::of(SSSP_ALGORITHM_BELLMAN_FORD, distance_type);
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by Dijkstra's algorithm: each step extracts the nearest vertex, and any that
/// tie with it. A negative weight is `SSSP_ERR_WEIGHT`, here and in the algorithms below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_dijkstra(
    graph: *const sssp_graph,
    source: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query::of(SSSP_ALGORITHM_DIJKSTRA, distance_type);
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by classic delta-stepping: as `sssp_delta_star`, but each threshold stays,
/// for substeps, until no vertex falls under it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_delta(
    graph: *const sssp_graph,
    source: u64,
    delta: f64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { delta, ..sssp_query::of(SSSP_ALGORITHM_DELTA, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by Radius-stepping: each threshold is the least distance + radius in the
/// queue, with substeps. Making the radii takes far longer than the search; to use them again, see
/// `sssp_radii_create`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_radius(
    graph: *const sssp_graph,
    source: u64,
    rho: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { rho, ..sssp_query::of(SSSP_ALGORITHM_RADIUS, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by Shi-Spencer: each step extracts the `rho` nearest vertices, and follows
/// shortcuts to the `rho` nearest of each. To use those again, see `sssp_shortcuts_create`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_shi_spencer(
    graph: *const sssp_graph,
    source: u64,
    rho: u64,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { rho, ..sssp_query::of(SSSP_ALGORITHM_SHI_SPENCER, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}

/// As `sssp_distances`, by the caller's own stepping algorithm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_custom(
    graph: *const sssp_graph,
    source: u64,
    policy: *const sssp_policy,
    distances: *mut c_void,
    distance_type: sssp_type,
    options: *const sssp_options,
) -> sssp_status {
    let query = sssp_query { policy, ..sssp_query::of(SSSP_ALGORITHM_CUSTOM, distance_type) };
    // SAFETY: the header's contract.
    unsafe { solve_from(graph, source, query, distances, options) }
}
