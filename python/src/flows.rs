//! Flows along shortest paths.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use sssp::{Demand, Flows, Ties};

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
