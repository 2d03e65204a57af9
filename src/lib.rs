//! Fast, exact, parallel single-source shortest paths over arrays that the caller owns.
//!
//! Describe a graph in compressed sparse row form with [`Csr`], have [`Graph::from_csr`] check it
//! once, and query it from any number of threads. The arrays are borrowed, never copied.
//!
//! ```
//! use sssp::{Csr, Graph, Options, Output, Query};
//!
//! // The arcs are 0 -> 1, 0 -> 2 and 1 -> 2.
//! let (offsets, targets, weights) = ([0usize, 2, 3, 3], [1usize, 2, 2], [4.0, 9.0, 3.0]);
//! let options = Options::new();
//! let graph = Graph::from_csr(&Csr::new(&offsets, &targets).with_weights(&weights), &options)?;
//!
//! let (mut distances, mut parents) = ([0.0; 3], [0; 3]);
//! let output = Output::new().distances(&mut distances).parents(&mut parents);
//! graph.solve(&Query::new(&[0]), output, &options)?;
//! assert_eq!(distances, [0.0, 4.0, 7.0]);
//! assert_eq!(graph.path(&parents, 2)?, [0, 1, 2]);
//! # Ok::<(), sssp::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | get the distances from one source | [`Graph::distances`] |
//! | ask about many sources, targets, a cutoff or a batch | [`Query`], [`Output`] |
//! | load demand on the paths, or find betweenness | [`Graph::flows`] |
//! | list the next-best routes | [`Graph::k_routes`] |
//! | choose the threads, follow progress or cancel | [`Context`], [`Options`] |
//! | pay once for faster queries | [`Graph::prepare`], or [`Graph::prepare_topology`] if weights will change |
//! | check an answer | [`Graph::verify`] |
//! | read a graph file | the module `io`, behind the default feature of that name |
//!
//! The method is the stepping framework of Dong, Gu, Sun and Zhang, [*Efficient Stepping Algorithms
//! and Implementations for Parallel Shortest Paths*](https://arxiv.org/abs/2105.06145) (SPAA 2021).

mod api;
mod context;
mod distributed;
mod ffi;
mod graph;
mod handle;
mod index;
#[cfg(feature = "io")]
pub mod io;
mod key;
mod labpq;
mod params;
mod paths;
mod query;
#[cfg(feature = "io")]
mod saved;
mod search;
#[cfg(test)]
mod testing;
mod verify;

pub use api::LabPq;
pub use context::{Context, Step};
pub use error::{Error, ErrorKind, Result};
pub use graph::{Array, Csr};
pub use handle::{Graph, Preparation};
pub use labpq::QueueKind;
pub use number::{Number, Type};
pub use params::{
    Algorithm, Batch, Demand, Flows, NONE, Options, Output, Policy, Query, QueueView, Radii, Route,
    Row, RowContents, Shortcuts, Statistics, Ties,
};
use sssp_base::{allowance, error, memory, number, prefetch};
pub use verify::{Claim, Flaw};
