//! What is made of several searches.

pub(crate) mod batch;
pub(crate) mod flows;
pub(crate) mod k_routes;
pub(crate) mod routes;
