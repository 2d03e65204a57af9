//! Running a call of the library: threads, the GIL, signals, progress and errors.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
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
        self.1.as_ref().map_or(Ok(()), |callback| callback.call1(py, (done, total)).map(drop))
    }
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Overflow => PyOverflowError::new_err(message),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        ErrorKind::Io => PyOSError::new_err(message),
        ErrorKind::NegativeCycle => NegativeCycleError::new_err(message),
        ErrorKind::Internal => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
