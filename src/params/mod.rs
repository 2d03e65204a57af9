//! The plain types of a call: how to run, what is asked, and where the answer goes.

mod algorithm;
mod checks;
mod columns;
mod demand;
mod method;
mod options;
mod output;
mod policy;
mod potentials;
mod query;
mod statistics;
mod tables;

pub use algorithm::Algorithm;
pub(crate) use checks::{
    check_extras, check_types, check_vertex, cutoff_key, distance_key, is_distance, vertices_of,
};
pub(crate) use columns::{Columns, Wanted};
pub use demand::{Demand, Flows, Ties};
pub(crate) use method::Method;
pub use options::Options;
pub(crate) use options::Settings;
pub use output::{NONE, Output, Route, Row, RowContents};
pub(crate) use output::{RowCallback, Sparse};
pub use policy::{Policy, QueueView};
pub(crate) use potentials::{Promise, broken_promise, check_potential};
pub(crate) use query::Request;
pub use query::{Batch, Query};
pub use statistics::Statistics;
pub(crate) use tables::Hop;
pub use tables::{Radii, Shortcuts};
