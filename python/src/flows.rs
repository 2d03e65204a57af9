//! Flows, and the k shortest routes.

use std::ops::ControlFlow;

use numpy::{IntoPyArray, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use sssp::{Demand, Flows, Number, Route, Ties, Type};

use crate::graph::{Graph, Ids};
use crate::run::Run;

/// Fills the arrays that are given, and returns what is unrouted.
#[pyfunction]
#[pyo3(signature = (
    graph, sources, targets, run, *, amounts=None, paired=false, split=false, cutoff=None, arcs=None,
    vertices=None
))]
#[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn flows(
    graph: PyRef<Graph>,
    sources: Ids,
    targets: Ids,
    run: Run,
    amounts: Option<PyReadonlyArray1<f64>>,
    paired: bool,
    split: bool,
    cutoff: Option<f64>,
    mut arcs: Option<PyReadwriteArray1<f64>>,
    mut vertices: Option<PyReadwriteArray1<f64>>,
) -> PyResult<f64> {
    let shape = if paired { Demand::pairs } else { Demand::matrix };
    let mut demand = shape(sources.as_slice()?, targets.as_slice()?).ties(if split {
        Ties::Split
    } else {
        Ties::One
    });
    if let Some(amounts) = &amounts {
        demand = demand.amounts(amounts.as_slice()?);
    }
    if let Some(cutoff) = cutoff {
        demand = demand.cutoff(cutoff);
    }
    let mut unrouted = 0.0;
    let mut flows = Flows::new().unrouted(&mut unrouted);
    if let Some(arcs) = &mut arcs {
        flows = flows.arcs(arcs.as_slice_mut()?);
    }
    if let Some(vertices) = &mut vertices {
        flows = flows.vertices(vertices.as_slice_mut()?);
    }
    let (py, graph) = (graph.py(), &graph.graph);
    run.call(py, |options| graph.flows(&demand, flows, options)).map(|_| unrouted)
}

/// The distance, the vertices and the arcs of each of the `k` shortest routes, but for the first few that are `known`.
#[pyfunction]
pub fn k_routes(
    graph: PyRef<Graph>,
    ends: [u64; 2],
    known: usize,
    k: u64,
    run: Run,
) -> PyResult<Vec<Py<PyAny>>> {
    let find = match graph.graph.weight_type() {
        Type::F32 | Type::F64 => routes::<f64>,
        Type::U64 => routes::<u64>,
        _ => routes::<i64>,
    };
    find(graph.py(), &graph.graph, ends, known, k, run)
}

fn routes<D: Number + for<'py> IntoPyObject<'py>>(
    py: Python,
    graph: &sssp::Graph,
    [source, target]: [u64; 2],
    mut known: usize,
    k: u64,
    run: Run,
) -> PyResult<Vec<Py<PyAny>>> {
    fn copy(ids: &[u64]) -> Option<Vec<i64>> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(ids.len()).ok()?;
        copy.extend(ids.iter().map(|&id| id as i64));
        Some(copy)
    }
    let (mut found, mut has_room) = (Vec::new(), true);
    let mut keep = |route: &Route<D>| {
        if known > 0 {
            known -= 1;
        } else if let Some(ids) = copy(&route.vertices).zip(copy(&route.arcs))
            && found.try_reserve(1).is_ok()
        {
            found.push((route.distance, ids));
        } else {
            has_room = false;
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    };
    let done = run.call(py, |options| graph.k_routes(source, target, k, &mut keep, options));
    if has_room { done } else { Err(PyMemoryError::new_err("out of memory")) }?;
    let to_python = |(distance, (vertices, arcs)): (D, (Vec<i64>, Vec<i64>))| {
        (distance, vertices.into_pyarray(py), arcs.into_pyarray(py)).into_py_any(py)
    };
    found.into_iter().map(to_python).collect()
}
