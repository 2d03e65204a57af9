//! The C boundary and nothing else: check pointers, convert, call, map the error.
//!
//! `include/sssp.h` is generated from this module, so its public items are named and documented for
//! a C programmer, and `sssp.h.in` gives each file its section. Every export runs inside
//! `status::guard`. The safety contract of each is the one that the header states: pointers are
//! NULL or point to what their description says.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod algorithm;
mod arguments;
mod context;
mod distributed;
#[cfg(feature = "io")]
mod files;
mod flows;
mod graph;
mod options;
mod output;
mod paper;
mod path;
mod prepare;
mod query;
mod routes;
mod status;
mod types;
mod verify;
mod weights;
