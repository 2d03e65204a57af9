//! One shortest path, in the caller's vertices and arcs.

use super::plan;
use super::search::Searcher;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::handle::Graph;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory;
use crate::number::Value;
use crate::params::{Request, Route, Statistics};
use crate::paths::batch::RowSearch;
use crate::search::tree;

/// The route from the request's one source to its one target; with no arcs unless they are wanted.
pub(super) fn answer<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
    wants_arcs: bool,
) -> Result<Route<K>> {
    let (ends, base) = ([request.sources[0].vertex, request.targets[0]], graph.index_base());
    let (mut path, mut statistics) = (Vec::new(), Statistics::default());
    team.report(0, graph.arcs() as u64)?;
    let router = plan::router_for_pairs(team, graph, request, true)?;
    let found =
        router.map(|it| it.pair(team, ends, request.arithmetic, Some(&mut path), &mut statistics));
    let distance = match found.transpose()?.flatten() {
        Some(distance) => distance,
        None => forward(team, graph, request, ends, Some(&mut path), &mut statistics)?,
    };
    let vertices = memory::collect(path.iter().map(|&vertex| u64::from(vertex) + base))?;
    let arcs = if wants_arcs { arcs_along(graph, &path)? } else { Vec::new() };
    Ok(Route { distance, vertices, arcs, statistics })
}

/// The distance by a search from the source alone, which stops at the target. A `path`, if given,
/// gets its vertices.
pub(super) fn forward<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
    [source, target]: [u32; 2],
    mut path: Option<&mut Vec<u32>>,
    work: &mut Statistics,
) -> Result<K> {
    let request = &Request { sources: Vec::new(), targets: vec![target], ..*request };
    let (sources, wanted) =
        ([Entry { vertex: source, key: K::ZERO }], [path.is_some(), false, false]);
    let (mut distance, base) = (K::ZERO, graph.index_base());
    let searcher = Searcher::new(graph, request);
    work.add(&searcher.listed(team, &sources, wanted, &mut Vec::new(), &mut |found, _| {
        distance = found.distances.as_ref().map_or(distance, |all| all[target as usize]);
        if let Some((path, parents)) = path.as_mut().zip(found.parents.as_deref()) {
            let ids = tree::path(&graph.csr, None, parents, u64::from(target) + base)?;
            **path = memory::collect(ids.iter().map(|id| (id - base) as u32))?;
        }
        Ok(())
    })?);
    Ok(distance)
}

/// The caller's id of the first of the lightest arcs from each vertex of `path` to the next.
fn arcs_along(graph: &Graph, path: &[u32]) -> Result<Vec<u64>> {
    let csr = &graph.csr;
    let rows = memory::collect(path.iter().map(|&tail| csr.row(tail as usize)))?;
    rows.iter().for_each(|row| csr.prefetch(row.start..row.end.min(row.start + 1)));
    let mut arcs = memory::with_capacity(path.len())?;
    for (row, &head) in rows.into_iter().zip(path.iter().skip(1)) {
        let lighter =
            |best: (usize, Value), next: (usize, Value)| if next.1 < best.1 { next } else { best };
        let parallel = row.filter(|&arc| csr.target(arc) == head as usize);
        let Some((arc, _)) = parallel.map(|arc| (arc, csr.weight(arc))).reduce(lighter) else {
            fail!(Format, "the saved graph has a route over an arc that it lacks");
        };
        arcs.push(graph.caller_arc(arc) as u64 + graph.index_base());
    }
    Ok(arcs)
}
