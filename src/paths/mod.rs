//! What is made of several searches.

pub(crate) mod batch;
pub(crate) mod routes;
