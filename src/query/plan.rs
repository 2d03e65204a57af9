//! Which method answers a query. The first row that fits is taken.
//!
//! | Request | Graph | Method | Why |
//! |---|---|---|---|
//! | A negative weight or start | any | Bellman-Ford | No other order is sure to be right |
//! | Every distance, by a practical algorithm, untraced | prepared | hierarchy sweep | Most vertices need no queue |
//! | Any other | any | stepping | |
//!
//! A hierarchy may still leave a search to stepping, for a reason that only its sources or its
//! sums show (see `prepare::sweep`). The statistics name the method that gave the answer.

use crate::context::Team;
use crate::params::{Method, Request};
use crate::prepare::Graph;

pub(super) fn choose<K>(team: &Team, graph: &Graph, request: &Request<K>) -> Method {
    let wants_all = request.cutoff.is_none() && request.targets.is_empty();
    // Radii, shortcuts and a caller's policy or trace speak of the caller's own vertices.
    let takes_any_graph = request.algorithm.is_practical() && team.trace().is_none();
    if request.signed {
        Method::BellmanFord
    } else if wants_all && takes_any_graph && graph.prepared.is_some() {
        Method::Sweep
    } else {
        Method::Stepping
    }
}
