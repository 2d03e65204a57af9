//! The compiled part of the Python package: it converts, calls the library without the GIL, and
//! maps the error. `python/sssp` checks and shapes everything, and is this module's only caller.
//!
//! Every array that comes in is one that no Python code writes to while it is in use here:
//! `sssp/_arrays.py` sees to that for a graph's, and the others are made for the call.
#![cfg(feature = "extension")]

mod edges;
mod files;
mod flows;
mod graph;
mod lists;
mod predecessors;
mod run;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::edges::{number_texts, sort_edges};
    #[pymodule_export]
    use crate::files::{Names, read, save};
    #[pymodule_export]
    use crate::flows::flows;
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::lists::{k_routes, nearby_each, route_each};
    #[pymodule_export]
    use crate::predecessors::{narrow_parents, prefer_direct_arcs, rows_within};
    #[pymodule_export]
    use crate::run::Context;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
