//! One rank's share of a search over a graph that is spread across processes.
//!
//! A rank numbers its own vertices first, and after them its *ghosts*: the vertices of other ranks
//! that its arcs lead to. A ghost has an empty row and a distance of its own, so the ordinary
//! engine runs on this graph unchanged, and that distance filters and combines what is to be sent
//! to the ghost's owner. See Chakaravarthy, Checconi, Petrini and Sabharwal, IPDPS 2014.
//!
//! Nothing here knows MPI: `libsssp_mpi` supplies the [`Transport`].

mod halo;
mod numbering;
mod outbox;
mod parents;
mod part;
mod post;
mod query;
mod ranks;
mod search;
mod superstep;
mod symmetry;
#[cfg(test)]
mod tests;

pub(crate) use part::Part;
pub(crate) use query::{Request, solve};
pub(crate) use ranks::{Message, Ranks, Tally, Transport};
