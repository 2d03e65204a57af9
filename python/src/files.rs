//! Reading and saving graphs, and the names of their vertices.

use std::io::{self, Write};
use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use sssp::Type;
use sssp::io::{Name, ReadOptions};
use sssp_base::memory;

use crate::graph::{Graph, Ids};
use crate::run::{Run, exception};

#[pyclass(frozen, module = "sssp._native")]
pub struct Names(sssp::io::Names);

#[pymethods]
impl Names {
    fn __len__(&self) -> usize {
        self.0.vertices()
    }

    fn name(&self, py: Python, vertex: u64) -> PyResult<Py<PyAny>> {
        match self.0.name(vertex) {
            Some(Name::Number(number)) => number.into_py_any(py),
            other => other.map(|name| name.to_string()).into_py_any(py),
        }
    }

    fn find(&self, name: &str) -> Option<u64> {
        self.0.find(name)
    }
}

/// The rows of an edge list and the JSON of labels, which a saved graph may hold.
type Extras<'py> = (Option<Bound<'py, PyArray1<u64>>>, Option<Bound<'py, PyArray1<u8>>>);

/// Reads a path, or the bytes of a file. Returns the graph, its names, the warnings and the extras.
#[pyfunction]
pub fn read<'py>(
    source: Bound<'py, PyAny>,
    options: Bound<PyDict>,
    run: Run,
) -> PyResult<(Graph, Names, Vec<String>, Extras<'py>)> {
    let (py, how) = (source.py(), read_options(&options)?);
    let file = if let Ok(bytes) = source.extract::<&[u8]>() {
        run.call(py, |options| sssp::io::read_from(bytes, &how, options))?
    } else {
        let path: PathBuf = source.extract()?;
        run.call(py, |options| sssp::io::read(path, &how, options))?
    };
    let sssp::io::Extras { rows, labels } = file.extras;
    let extras = (rows.map(|it| it.into_pyarray(py)), labels.map(|it| it.into_pyarray(py)));
    Ok((file.graph.into(), Names(file.names), file.warnings, extras))
}

fn read_options(options: &Bound<PyDict>) -> PyResult<ReadOptions> {
    let mut how = ReadOptions::new();
    how.count_from_zero = true;
    for (key, value) in options.iter().filter(|(_, value)| !value.is_none()) {
        macro_rules! set {
            ($($plain:ident)+; $($text:ident)+) => {
                match key.extract()? {
                    $(stringify!($plain) => how.$plain = value.extract()?,)+
                    $(stringify!($text) => how.$text = Some(value.to_string()),)+
                    "format" => how.format = Some(value.to_string().parse().map_err(exception)?),
                    "weight_type" => how.weight_type = Some(weight_type(&value.to_string())?),
                    key => return Err(PyTypeError::new_err(format!("there is no option `{key}`"))),
                }
            };
        }
        set!(
            undirected unweighted separator decimal header numeric_names skip_lines zero_arcs
            through_zones max_line_bytes max_decompressed_bytes max_vertices;
            encoding source_column target_column weight_column direction_column
            reverse_weight_column missing_weight no_arc vertex_key
        );
    }
    Ok(how)
}

fn weight_type(name: &str) -> PyResult<Type> {
    match name {
        "int32" => Ok(Type::I32),
        "uint32" => Ok(Type::U32),
        "float32" => Ok(Type::F32),
        _ => Err(PyValueError::new_err(format!(
            "weight_type is `{name}`, and must be int32, uint32 or float32"
        ))),
    }
}

/// Saves to `path`, or with none returns the bytes.
#[pyfunction]
pub fn save<'py>(
    py: Python<'py>,
    graph: &Graph,
    names: Option<&Names>,
    rows: Option<Ids>,
    labels: Option<&[u8]>,
    path: Option<PathBuf>,
    run: Run,
) -> PyResult<Bound<'py, PyBytes>> {
    let (graph, names, mut buffer) = (&graph.graph, names.map(|it| &it.0), Buffer(Vec::new()));
    let rows = rows.as_ref().map(|it| it.as_slice()).transpose()?;
    run.call(py, |options| {
        let (rows, labels) =
            (rows.map(memory::copy).transpose()?, labels.map(memory::copy).transpose()?);
        let extras = sssp::io::Extras { rows, labels };
        match path {
            Some(path) => extras.save(&path, graph, names, options),
            None => extras.save_to(&mut buffer, graph, names, options),
        }
    })?;
    PyBytes::new_with(py, buffer.0.len(), |bytes| {
        bytes.copy_from_slice(&buffer.0);
        Ok(())
    })
}

/// A vector that fails, and does not abort, when it cannot grow.
struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
