//! The library's parents, in SciPy's form.

use std::ops::ControlFlow;

use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::prelude::*;
use sssp::{Array, Batch, NONE, Number, Output, Query, Row, RowContents};

use crate::graph::Graph;
use crate::run::Run;

const NO_VERTEX: i32 = -9999;

/// A parent in 32 bits, with SciPy's mark at a root and where there is no path.
fn narrow(vertex: u64, parent: u64) -> i32 {
    if parent == NONE || parent == vertex { NO_VERTEX } else { parent as i32 }
}

/// Copies rows of parents into 32 bits.
#[pyfunction]
pub fn narrow_parents(
    graph: &Graph,
    parents: PyReadonlyArrayDyn<u64>,
    mut predecessors: PyReadwriteArrayDyn<i32>,
) -> PyResult<()> {
    let (py, width) = (parents.py(), graph.graph.vertices().max(1));
    let (parents, predecessors) = (parents.as_slice()?, predecessors.as_slice_mut()?);
    py.detach(|| {
        for (parents, row) in parents.chunks(width).zip(predecessors.chunks_mut(width)) {
            for ((vertex, &parent), cell) in (0..).zip(parents).zip(row) {
                *cell = narrow(vertex, parent);
            }
        }
    });
    Ok(())
}

/// Writes rows of distances up to `cutoff`, and their predecessors. Only the vertices that have a distance are
/// ever held in 64 bits.
#[pyfunction]
pub fn rows_within(
    graph: &Graph,
    sources: PyReadonlyArrayDyn<u64>,
    cutoff: f64,
    mut distances: PyReadwriteArrayDyn<f64>,
    mut predecessors: PyReadwriteArrayDyn<i32>,
    run: Run,
) -> PyResult<()> {
    let (py, width) = (sources.py(), graph.graph.vertices());
    let (sources, distances, predecessors) =
        (sources.as_slice()?, distances.as_slice_mut()?, predecessors.as_slice_mut()?);
    run.call(py, |options| {
        let mut write = |row: &Row<f64>| {
            let distances = &mut distances[row.index * width..][..width];
            let predecessors = &mut predecessors[row.index * width..][..width];
            distances.fill(f64::INFINITY);
            predecessors.fill(NO_VERTEX);
            for ((&vertex, &distance), &parent) in
                row.vertices.iter().zip(row.distances).zip(row.parents)
            {
                (distances[vertex as usize], predecessors[vertex as usize]) =
                    (distance, narrow(vertex, parent));
            }
            ControlFlow::Continue(())
        };
        let output = Output::new().rows(RowContents::new().sparse().parents(), &mut write);
        graph
            .graph
            .solve(&Query::new(sources).cutoff(cutoff).batch(Batch::Auto), output, options)
            .map(drop)
    })
}

/// Makes each row's source the predecessor wherever one of its arcs is a shortest path. Every method
/// of SciPy's relaxes those arcs first, so its users may count on them to win a tie.
#[pyfunction]
pub fn prefer_direct_arcs(
    graph: &Graph,
    sources: PyReadonlyArrayDyn<u64>,
    distances: PyReadonlyArrayDyn<f64>,
    mut predecessors: PyReadwriteArrayDyn<i32>,
) -> PyResult<()> {
    let (csr, width) = (graph.graph.csr(), graph.graph.vertices().max(1));
    let rows =
        distances.as_slice()?.chunks(width).zip(predecessors.as_slice_mut()?.chunks_mut(width));
    for (&source, (distances, row)) in sources.as_slice()?.iter().zip(rows) {
        let (source, id) = (source as usize, |array, at| element(array, at) as usize);
        for arc in id(csr.offsets, source)..id(csr.offsets, source + 1) {
            let (head, weight) =
                (id(csr.targets, arc), csr.weights.map_or(1.0, |it| element(it, arc)));
            if row[head] != NO_VERTEX && distances[head] == weight {
                row[head] = source as i32;
            }
        }
    }
    Ok(())
}

/// An element of a packed array of any type. An id is exact, since none comes near 2^53.
fn element(array: Array, index: usize) -> f64 {
    fn typed<T: Number>(array: Array, index: usize) -> Option<T> {
        array.as_slice().map(|elements| elements[index])
    }
    typed::<i32>(array, index)
        .map(f64::from)
        .or_else(|| typed::<f64>(array, index))
        .or_else(|| typed::<u32>(array, index).map(f64::from))
        .or_else(|| typed::<f32>(array, index).map(f64::from))
        .or_else(|| typed::<i64>(array, index).map(|it| it as f64))
        .or_else(|| typed::<u64>(array, index).map(|it| it as f64))
        .expect("the graph's arrays are packed")
}
