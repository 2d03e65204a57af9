//! A checked graph, and its queries. The caller makes the arrays that the answers go to.

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArray1, PyReadwriteArrayDyn};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use sssp::{Array, Batch, Csr, Number, Output, Query, Type};

use crate::run::Run;

pub type Ids<'py> = PyReadonlyArray1<'py, u64>;
type Column<'py> = Option<PyReadwriteArrayDyn<'py, u64>>;

/// Evaluates `$body` with `$name` bound to the elements of a writable array of distances.
macro_rules! with_distances {
    ($array:expr, $name:ident => $body:expr) => {
        with_distances!($array, $name => $body; f64, i64, u64)
    };
    ($array:expr, $name:ident => $body:expr; $($ty:ty),+) => {
        $(if let Ok(array) = $array.cast::<PyArrayDyn<$ty>>() {
            let mut array = array.try_readwrite()?;
            let $name = array.as_slice_mut()?;
            $body
        } else)+ {
            Err(PyTypeError::new_err("distances must be float64, int64 or uint64"))
        }
    };
}

/// PyO3 refuses an update while another call is using the graph.
#[pyclass(module = "sssp._native")]
pub struct Graph {
    pub graph: sssp::Graph<'static>,
    /// The offsets, targets and weights, if `graph` borrows them. It comes second, so that it is dropped last.
    arrays: Vec<Py<PyAny>>,
}

impl From<sssp::Graph<'static>> for Graph {
    fn from(graph: sssp::Graph<'static>) -> Self {
        Self { graph, arrays: Vec::new() }
    }
}

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (offsets, targets, weights, run, closed_at_max=false))]
    fn new(
        py: Python,
        offsets: Bound<PyAny>,
        targets: Bound<PyAny>,
        weights: Option<Bound<PyAny>>,
        run: Run,
        closed_at_max: bool,
    ) -> PyResult<Self> {
        // SAFETY: the graph keeps the arrays alive, and by this module's rule they stay unchanged.
        let csr = unsafe {
            let mut csr = Csr::new(borrow(&offsets)?, borrow(&targets)?);
            csr.weights = weights.as_ref().map(|it| borrow(it)).transpose()?;
            csr.closed_at_max = closed_at_max;
            csr
        };
        let graph = run.call(py, |options| sssp::Graph::from_csr(&csr, options))?;
        let arrays = [offsets, targets].into_iter().chain(weights);
        Ok(Self { graph, arrays: arrays.map(Bound::unbind).collect() })
    }

    /// The numbers of vertices and arcs, and the name of the weights' type.
    fn describe(&self) -> (usize, usize, &'static str) {
        let weights = match self.graph.weight_type() {
            Type::I32 => "int32",
            Type::U32 => "uint32",
            Type::I64 => "int64",
            Type::U64 => "uint64",
            Type::F32 => "float32",
            _ => "float64",
        };
        (self.graph.vertices(), self.graph.arcs(), weights)
    }

    /// Copies of the offsets, the targets and the weights.
    fn csr<'py>(&self, py: Python<'py>) -> PyResult<[Option<Bound<'py, PyAny>>; 3]> {
        fn typed<'py, T: Element + Number>(
            py: Python<'py>,
            array: Array,
        ) -> Option<Bound<'py, PyAny>> {
            array.as_slice::<T>().map(|items| PyArray1::from_slice(py, items).into_any())
        }
        let types =
            [typed::<i32>, typed::<f64>, typed::<i64>, typed::<u32>, typed::<u64>, typed::<f32>];
        // Preparing for rows or routes may drop arcs, and may put each weight beside its target.
        let csr = self.graph.csr();
        let is_changed = |done: sssp::Preparation| {
            done.arcs_dropped > 0 || csr.targets.as_slice::<u32>().is_none()
        };
        if self.graph.preparation().is_some_and(is_changed) {
            return Err(PyValueError::new_err("a prepared graph may lack arcs; ask the original"));
        }
        Ok([Some(csr.offsets), Some(csr.targets), csr.weights]
            .map(|array| types.iter().find_map(|typed| typed(py, array?))))
    }

    fn update_weights(
        &mut self,
        weights: Bound<PyAny>,
        arcs: Option<Ids>,
        run: Run,
    ) -> PyResult<()> {
        // SAFETY: the graph copies the weights before it checks them, and keeps no reference.
        let (array, arcs) =
            (unsafe { borrow(&weights) }?, arcs.as_ref().map(|it| it.as_slice()).transpose()?);
        run.call(weights.py(), |options| self.graph.update_weights(array, arcs, options))
    }

    fn with_weights(&self, py: Python, weights: Bound<PyAny>, run: Run) -> PyResult<Self> {
        // SAFETY: the new graph keeps them alive, and by this module's rule they stay unchanged.
        let array = unsafe { borrow(&weights) }?;
        let graph = run.call(py, |options| self.graph.with_weights(array, options))?;
        let topology = self.arrays.iter().take(2).map(|array| array.clone_ref(py));
        let arrays = topology.chain((!self.arrays.is_empty()).then(|| weights.unbind()));
        Ok(Self { graph, arrays: arrays.collect() })
    }

    fn is_symmetric(&self, py: Python) -> bool {
        py.detach(|| self.graph.is_symmetric())
    }

    /// Returns the number of entries if `vertices` makes the output sparse.
    #[pyo3(signature = (
        sources, distances, run, *, batch=false, targets=None, cutoff=None, parents=None,
        nearest=None, vertices=None, arcs=None, order=None, potentials=None, nearest_targets=0
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn solve(
        &self,
        sources: Ids,
        distances: Bound<PyAny>,
        run: Run,
        batch: bool,
        targets: Option<Ids>,
        cutoff: Option<Bound<PyAny>>,
        mut parents: Column,
        mut nearest: Column,
        mut vertices: Column,
        mut arcs: Column,
        mut order: Column,
        potentials: Option<Bound<PyAny>>,
        nearest_targets: u64,
    ) -> PyResult<u64> {
        let (py, sources) = (distances.py(), sources.as_slice()?);
        let targets = targets.as_ref().map_or(Ok(&[][..]), |it| it.as_slice())?;
        let (mut count, mut cycle) = (0, Vec::new());
        let result = with_distances!(distances, distances => {
            let potentials: Option<PyReadonlyArray1<_>> = potentials.as_ref().map(|it| it.extract()).transpose()?;
            let mut query = Query::new(sources).targets(targets).nearest_targets(nearest_targets);
            let mut output = Output::new().distances(distances);
            if batch {
                query = query.batch(Batch::Auto);
            }
            if let Some(cutoff) = cutoff {
                query = query.cutoff(cutoff.extract()?);
            }
            if let Some(potentials) = &potentials {
                query = query.potentials(potentials.as_slice()?);
            }
            if let Some(arcs) = &mut arcs {
                output = output.parent_arcs(arcs.as_slice_mut()?);
            }
            if let Some(order) = &mut order {
                output = output.order(order.as_slice_mut()?);
            }
            if let Some(parents) = &mut parents {
                output = output.parents(parents.as_slice_mut()?);
            }
            if let Some(nearest) = &mut nearest {
                output = output.nearest_sources(nearest.as_slice_mut()?);
            }
            if let Some(vertices) = &mut vertices {
                output = output.sparse(vertices.as_slice_mut()?, &mut count);
            }
            let call = Call(query, output.negative_cycle(&mut cycle));
            run.call(py, |options| call.solve(&self.graph, options))
        });
        if let (Err(error), false) = (&result, cycle.is_empty()) {
            error.value(py).setattr("cycle", cycle)?;
        }
        result.map(|_| count)
    }

    fn pairs(&self, sources: Ids, targets: Ids, distances: Bound<PyAny>, run: Run) -> PyResult<()> {
        let (py, sources, targets) = (distances.py(), sources.as_slice()?, targets.as_slice()?);
        with_distances!(distances, distances => {
            run.call(py, |options| self.graph.pairs(sources, targets, distances, options).map(drop))
        })
    }

    fn reverse(&self, py: Python, run: Run) -> PyResult<Self> {
        run.call(py, |options| self.graph.reverse(options)).map(Self::from)
    }

    fn prepare(&self, py: Python, routes: bool, topology: bool, run: Run) -> PyResult<Self> {
        let prepare = match (topology, routes) {
            (true, _) => sssp::Graph::prepare_topology,
            (false, true) => sssp::Graph::prepare_routes,
            (false, false) => sssp::Graph::prepare,
        };
        run.call(py, |options| prepare(&self.graph, options)).map(Self::from)
    }
}

/// A query and its output, on their way into a call without the GIL.
struct Call<'a, D>(Query<'a, D>, Output<'a, D>);

// SAFETY: only a custom algorithm or a row callback ties these to a thread, and `solve` sets neither.
unsafe impl<D: Number> Send for Call<'_, D> {}

impl<D: Number> Call<'_, D> {
    fn solve(self, graph: &sssp::Graph, options: &sssp::Options) -> sssp::Result<()> {
        graph.solve(&self.0, self.1, options).map(drop)
    }
}

/// # Safety
/// The array stays alive and unchanged for as long as the result is used.
unsafe fn borrow(array: &Bound<PyAny>) -> PyResult<Array<'static>> {
    fn typed<T: Element + Number>(array: &Bound<PyAny>) -> Option<Array<'static>> {
        let array = array.cast::<PyArray1<T>>().ok().filter(|it| it.data().is_aligned())?;
        // SAFETY: the elements are aligned, `as_slice` checks that they are packed, and the caller
        // of `borrow` keeps them alive and unchanged.
        Some(unsafe { &*std::ptr::from_ref(array.as_slice().ok()?) }.into())
    }
    [typed::<i32>, typed::<f64>, typed::<i64>, typed::<u32>, typed::<u64>, typed::<f32>]
        .iter()
        .find_map(|typed| typed(array))
        .ok_or_else(|| {
            PyTypeError::new_err("a graph's arrays must be packed, of 4 or 8 bytes each")
        })
}
