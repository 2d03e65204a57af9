//! From parents to a path.

use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::memory::TryGrow;
use crate::params::{NONE, check_vertex};

/// The path that ends at `end`. In a sparse answer, `vertices` says whose each parent is.
pub(crate) fn path(
    graph: &ValidCsr,
    vertices: Option<&[u64]>,
    parents: &[u64],
    end: u64,
) -> Result<Vec<u64>> {
    let entries = vertices.map_or(graph.vertices(), <[u64]>::len);
    if parents.len() != entries {
        fail!(Argument, "there are {} parents for {entries} vertices", parents.len());
    }
    check_vertex(graph, &"the vertex", end)?;
    let place = |id: u64| match vertices {
        Some(vertices) => vertices.binary_search(&id).ok(),
        None => usize::try_from(id.wrapping_sub(graph.index_base() as u64)).ok(),
    };
    let parent_of = |id| parents.get(place(id)?).copied().filter(|&parent| parent != NONE);
    let (mut path, mut vertex) = (Vec::new(), end);
    while let Some(parent) = parent_of(vertex) {
        if path.len() == parents.len() {
            fail!(Argument, "the parents of vertex {end} run in a circle");
        }
        path.try_push(vertex)?;
        if parent == vertex {
            path.reverse();
            return Ok(path);
        }
        vertex = parent;
    }
    if let Some(child) = path.last() {
        fail!(Argument, "the parent of vertex {child} is {vertex}, which is not in the tree");
    }
    Ok(path)
}
