//! Running a call of the library: threads, the GIL, signals, progress and errors.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use sssp::{Error, ErrorKind, Options};

pyo3::import_exception!(sssp._errors, NegativeCycleError);

/// The time between looks for a signal. Each waits up to 5 ms for the GIL if another thread has it.
const PAUSE: Duration = Duration::from_millis(50);

/// A pool of threads, and the memory that its searches reuse.
#[pyclass(frozen, module = "sssp._native")]
pub struct Context(sssp::Context);

#[pymethods]
impl Context {
    #[new]
    fn new(threads: usize) -> PyResult<Self> {
        sssp::Context::new(threads).map(Self).map_err(exception)
    }
}

/// How to run a call: a context and a progress callback, either of which may be `None`.
#[derive(FromPyObject)]
pub struct Run(Option<Py<Context>>, Option<Py<PyAny>>);

impl Run {
    /// Runs `work` without the GIL. An exception from a signal handler or the callback ends it.
    pub fn call<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Options) -> sssp::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let raised = Cell::new(None);
            let due = Cell::new(Instant::now() + self.1.as_ref().map_or(PAUSE, |_| Duration::ZERO));
            let progress = |done, total| {
                if Instant::now() >= due.get() {
                    // A daemon thread may outlive the interpreter.
                    if let Some(Err(error)) = Python::try_attach(|py| self.report(py, done, total))
                    {
                        raised.set(Some(error));
                        return ControlFlow::Break(());
                    }
                    due.set(Instant::now() + PAUSE);
                }
                ControlFlow::Continue(())
            };
            let options = Options::new().progress(&progress);
            let result = work(&self.0.as_ref().map_or(options, |it| options.context(&it.get().0)));
            raised.take().map_or_else(|| result.map_err(exception), Err)
        })
    }

    fn report(&self, py: Python, done: u64, total: u64) -> PyResult<()> {
        py.check_signals()?;
        let Some(callback) = &self.1 else { return Ok(()) };
        call_or_park(callback.bind(py), &PyTuple::new(py, [done, total])?)
    }
}

/// Calls Python code. Before 3.14, an interpreter that exits ends a daemon thread by unwinding it, and that
/// aborts the process if it passes through Rust. The thread is parked here instead, as 3.14 would park it.
fn call_or_park(callback: &Bound<PyAny>, arguments: &Bound<PyTuple>) -> PyResult<()> {
    struct Park;
    impl Drop for Park {
        fn drop(&mut self) {
            loop {
                std::thread::park();
            }
        }
    }
    type Object = *mut pyo3::ffi::PyObject;
    type Call = unsafe extern "C" fn(Object, Object) -> Object;
    type CallThatUnwinds = unsafe extern "C-unwind" fn(Object, Object) -> Object;
    // The optimiser must not see that PyO3 declares the function as one that never unwinds.
    let call = std::hint::black_box(pyo3::ffi::PyObject_CallObject as Call);
    let guard = Park;
    // SAFETY: the two ABIs differ only in unwinding. `Bound` proves that the objects live and that this
    // thread has the GIL.
    let result = unsafe {
        std::mem::transmute::<Call, CallThatUnwinds>(call)(callback.as_ptr(), arguments.as_ptr())
    };
    std::mem::forget(guard);
    // SAFETY: the call returns a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(callback.py(), result) }.map(drop)
}

pub fn exception(error: Error) -> PyErr {
    let message =
        error.to_string().replace("sssp_graph_prepare_topology", "prepare(topology=True)");
    match error.kind() {
        ErrorKind::Overflow => PyOverflowError::new_err(message),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        // With a number, Python picks the subclass, such as `PermissionError`.
        ErrorKind::Io => match error.errno() {
            Some(errno) => PyOSError::new_err((errno, message)),
            None => PyOSError::new_err(message),
        },
        ErrorKind::NegativeCycle => NegativeCycleError::new_err(message),
        ErrorKind::Internal => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
