//! Flows: sending demand along shortest paths, and adding up what each arc carries. Traffic assignment and
//! betweenness are both this.
//!
//! Demand is *loaded* from its targets back to its source, so that each arc is passed once for a source and not
//! once for each pair. `tight` does that from the distances of one source, on the graph's own arcs. `sweeps` does it
//! for a block of sources on a hierarchy. Each thread adds to [`Totals`] of its own, which are exact, so it does not
//! matter which thread takes which source.

mod sweeps;
mod tight;
mod totals;
mod trips;

pub(crate) use sweeps::{LANES, Sweeps, without_zeros};
pub(crate) use tight::{Distances, TightArcs};
pub(crate) use totals::{Layout, Totals};
pub(crate) use trips::{Band, Row, Trips};
