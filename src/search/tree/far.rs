//! Telling that an arc is not tight without reading its head's distance.
//!
//! On a graph of low diameter most arcs lead beyond a *horizon* that nearly all vertices are
//! within. Such an arc can be tight only if its head is *far*. A bitmap of the far vertices
//! stays in cache. Any horizon gives the same tree.

use crate::key::Key;
use crate::search::relax::SearchState;

/// Arcs from which the horizon is chosen. Each costs a binary search for its tail.
const SAMPLE: usize = 512;
/// With fewer arcs the sample costs more than it can save.
const LEAST_ARCS: usize = 1 << 18;

/// A horizon that spares at least half of the random reads, if there is one.
pub(super) fn choose_horizon<K: Key>(state: &SearchState<K>, bound: K) -> Option<K> {
    let (graph, arithmetic) = (state.graph(), state.arithmetic());
    if graph.arcs() < LEAST_ARCS {
        return None;
    }
    let distance = |vertex: usize| K::load(&state.distances()[vertex]);
    // An arc is spared by the horizons from its head's distance up to, but not including, its sum.
    let arcs = (0..SAMPLE).map(|index| (2 * index + 1) * (graph.arcs() / (2 * SAMPLE)));
    let spans = arcs.map(|arc| {
        let sum = arithmetic.add(distance(graph.tail(arc)), arithmetic.weight(graph.weight(arc)));
        distance(graph.target(arc))..sum
    });
    let spans: Vec<_> = spans.filter(|span| span.end <= bound).collect();
    let spared = |horizon: &K| spans.iter().filter(|span| span.contains(horizon)).count();
    let best = spans.iter().map(|span| span.start).max_by_key(spared)?;
    (spared(&best) >= SAMPLE / 2).then_some(best)
}
