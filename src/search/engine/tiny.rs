//! Dijkstra on a graph so small that setting up a queue, and its steps, would be most of the search.
//!
//! The vertices that are reached and not settled wait in a list with no order, and the nearest is found
//! by reading them all. No branch depends on a distance.

use std::hint::select_unpredictable;

use super::{Outcome, Search};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::params::{Method, Statistics};
use crate::search::relax::kernels::Scalar;

/// Reading the list takes time quadratic in the vertices, and with many arcs the vector kernels win.
pub(crate) const MOST_VERTICES: usize = 256;
pub(crate) const MOST_ARCS: usize = 1 << 14;

/// Runs a search that has no targets and records no visits, on a graph within those sizes.
pub(crate) fn search<K: Key>(team: &Team, search: &Search<K>) -> Result<Outcome<K>> {
    let (graph, arithmetic) = (search.state.graph(), search.state.arithmetic());
    let (distances, unreachable) = (search.state.distances(), arithmetic.unreachable());
    team.report(0, graph.arcs() as u64)?;
    // Each offer writes one place past the list's end, and keeps it if the vertex is new.
    let (mut waiting, mut len) = ([0; MOST_VERTICES + 1], 0);
    let offer = |vertex: u32, key: K| {
        let cell = &distances[vertex as usize];
        let (old, key) =
            (K::load(cell), select_unpredictable(key <= search.cutoff, key, unreachable));
        K::store(cell, key.min(old));
        usize::from((old == unreachable) & (key < old))
    };
    for source in search.sources {
        waiting[len] = source.vertex;
        len += offer(source.vertex, source.key);
    }
    let (mut work, mut farthest) = (Statistics::default(), K::ZERO);
    let rows = Scalar::new(graph, arithmetic);
    while len > 0 {
        let (mut nearest, mut least) = (0, K::MAX);
        for (place, &vertex) in waiting[..len].iter().enumerate() {
            let key = K::load(&distances[vertex as usize]);
            (nearest, least) = (select_unpredictable(key < least, place, nearest), key.min(least));
        }
        let row = rows.row(waiting[nearest]);
        len -= 1;
        (waiting[nearest], farthest) = (waiting[len], least);
        work.vertices_relaxed += 1;
        work.arcs_relaxed += row.len() as u64;
        for (head, weight) in row {
            waiting[len] = head;
            len += offer(head, rows.add(least, weight));
        }
    }
    let statistics =
        Statistics { steps: work.vertices_relaxed, ..work }.by_one_thread(Method::Dijkstra);
    Ok(Outcome::plain(search.cutoff, farthest, statistics))
}
