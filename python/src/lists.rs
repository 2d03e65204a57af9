//! The answers whose length is not known in advance: routes, and the vertices near each of many sources.

use std::ops::ControlFlow;

use numpy::{Element, IntoPyArray};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use sssp::{Batch, Output, Query, Route, Row, RowContents, Type};
use sssp_base::memory::{self, TryGrow};

use crate::graph::{Graph, Ids};
use crate::run::Run;

type List = PyResult<Vec<Py<PyAny>>>;

/// Evaluates `$body` with `$distance` naming the type of the graph's distances.
macro_rules! with_distance_type {
    ($graph:expr, $distance:ident => $body:expr) => {
        match $graph.weight_type() {
            Type::F32 | Type::F64 => {
                type $distance = f64;
                $body
            }
            Type::U64 => {
                type $distance = u64;
                $body
            }
            _ => {
                type $distance = i64;
                $body
            }
        }
    };
}

/// The distance, the vertices and the arcs of the route from each source to the target beside it.
#[pyfunction]
pub fn route_each(graph: PyRef<Graph>, sources: Ids, targets: Ids, run: Run) -> List {
    let (py, graph, sources, targets) =
        (graph.py(), &graph.graph, sources.as_slice()?, targets.as_slice()?);
    with_distance_type!(graph, D => {
        let routes = run.call(py, |options| graph.route_each::<D>(sources, targets, options))?;
        routes.into_iter().map(|it| to_python(py, (it.distance, it.vertices, it.arcs))).collect()
    })
}

/// The same of each of the `k` shortest routes, but for the first few that are `known`.
#[pyfunction]
pub fn k_routes(graph: PyRef<Graph>, ends: [u64; 2], mut known: usize, k: u64, run: Run) -> List {
    let (py, graph, [source, target]) = (graph.py(), &graph.graph, ends);
    with_distance_type!(graph, D => {
        let routes = run.call(py, |options| {
            gather(|found| {
                let mut keep = |route: &Route<D>| {
                    if known > 0 {
                        known -= 1;
                        return ControlFlow::Continue(());
                    }
                    let Route { distance, vertices, arcs, .. } = route;
                    found.keep(|| Ok((*distance, memory::copy(vertices)?, memory::copy(arcs)?)))
                };
                graph.k_routes(source, target, k, &mut keep, options)
            })
        })?;
        routes.into_iter().map(|route| to_python(py, route)).collect()
    })
}

/// For each source, the vertices within `cutoff` and their distances.
#[pyfunction]
pub fn nearby_each(
    graph: PyRef<Graph>,
    sources: Ids,
    cutoff: Option<Bound<PyAny>>,
    run: Run,
) -> List {
    let (py, graph, sources) = (graph.py(), &graph.graph, sources.as_slice()?);
    with_distance_type!(graph, D => {
        let cutoff = cutoff.map(|it| it.extract::<D>()).transpose()?;
        let rows = run.call(py, |options| {
            let query = Query::new(sources).batch(Batch::Auto);
            let query = cutoff.into_iter().fold(query, Query::cutoff);
            gather(|found| {
                let mut keep = |row: &Row<D>| {
                    found.keep(|| Ok((memory::copy(row.vertices)?, memory::copy(row.distances)?)))
                };
                let output = Output::new().rows(RowContents::new().sparse(), &mut keep);
                graph.solve(&query, output, options)
            })
        })?;
        let to_python = |(vertices, distances): (_, Vec<D>)| {
            (signed(vertices).into_pyarray(py), distances.into_pyarray(py)).into_py_any(py)
        };
        rows.into_iter().map(to_python).collect()
    })
}

/// What a callback has kept, or why it could keep no more.
struct Found<T>(sssp::Result<Vec<T>>);

impl<T> Found<T> {
    fn keep(&mut self, copy: impl FnOnce() -> sssp::Result<T>) -> ControlFlow<()> {
        let Ok(items) = &mut self.0 else { return ControlFlow::Break(()) };
        if let Err(error) = copy().and_then(|item| items.try_push(item)) {
            self.0 = Err(error);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// What the callback of `call` keeps. A lack of memory there is the cause, and not the cancelling that it leads to.
fn gather<T, R>(call: impl FnOnce(&mut Found<T>) -> sssp::Result<R>) -> sssp::Result<Vec<T>> {
    let mut found = Found(Ok(Vec::new()));
    let done = call(&mut found);
    found.0.and_then(|items| done.map(|_| items))
}

fn to_python<D: Element + for<'py> IntoPyObject<'py>>(
    py: Python,
    (distance, vertices, arcs): (D, Vec<u64>, Vec<u64>),
) -> PyResult<Py<PyAny>> {
    (distance, signed(vertices).into_pyarray(py), signed(arcs).into_pyarray(py)).into_py_any(py)
}

/// NumPy indexes by signed integers.
fn signed(ids: Vec<u64>) -> Vec<i64> {
    bytemuck::cast_vec(ids)
}
