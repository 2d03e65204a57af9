//! The safe Rust interface, which the C one wraps. It only forwards, and nothing below imports it.

mod graph;
mod labpq;
mod nearest;
mod query;

pub use labpq::LabPq;
