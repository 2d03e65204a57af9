//! What preparing did, for the caller to read.

use std::fmt;

use super::Graph;
use crate::index::{Index, Width, either_width};

/// What [`Graph::prepare`] did. It displays as one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preparation {
    /// Arcs that were dropped because they lie on no shortest path.
    pub arcs_dropped: u64,
    /// Vertices that a full search leaves out, and fills in afterwards with one sweep.
    pub vertices_contracted: u64,
    /// The vertices that a full search still visits.
    pub core_vertices: u64,
    /// The arcs among those, shortcuts included.
    pub core_arcs: u64,
    /// Whether full searches run on vertex ids of the library's own, chosen for locality.
    pub renumbered: bool,
    /// The memory that the prepared graph holds.
    pub bytes: u64,
}

impl Preparation {
    pub(super) fn of(graph: &Graph, prepared: &Index) -> Self {
        let (core, hierarchy) = (prepared.core(&graph.csr), prepared.hierarchy.as_ref());
        let bytes = graph.csr.bytes()
            + graph.origins.as_ref().map_or(0, |origins| origins.ids.view().bytes())
            + hierarchy.map_or(0, |width| either_width!(Width, width, it => it.bytes()))
            + core.transpose().map_or(0, |_| core.entering_bytes());
        Self {
            arcs_dropped: (graph.arcs() - graph.csr.arcs()) as u64,
            vertices_contracted: (graph.vertices() - core.vertices()) as u64,
            core_vertices: core.vertices() as u64,
            core_arcs: core.arcs() as u64,
            renumbered: hierarchy.is_some(),
            bytes: bytes as u64,
        }
    }
}

impl fmt::Display for Preparation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { arcs_dropped, vertices_contracted, core_vertices, core_arcs, .. } = *self;
        if arcs_dropped == 0 && !self.renumbered {
            return formatter.write_str("made a tidy copy");
        }
        if arcs_dropped > 0 {
            write!(formatter, "dropped {arcs_dropped} arcs, ")?;
        }
        if vertices_contracted > 0 {
            write!(formatter, "contracted {vertices_contracted} vertices, ")?;
        }
        if self.renumbered {
            formatter.write_str("renumbered, ")?;
        }
        write!(formatter, "left {core_vertices} vertices and {core_arcs} arcs to search")
    }
}
