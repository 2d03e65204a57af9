//! The graph handle: validated arrays, and whatever was prepared from them.

use std::fmt;

use super::arrays::Indices;
use super::{Preparation, Prepared};
use crate::context::Team;
use crate::error::Result;
use crate::graph::{Csr, ValidCsr};
use crate::number::Type;

/// A validated graph, which borrows its arrays for `'a` or owns them.
///
/// Any number of threads may query one graph at once.
pub struct Graph<'a> {
    /// Of a prepared graph, the copy: it may lack arcs.
    pub(crate) csr: ValidCsr<'a>,
    /// `None` if `csr` has all the caller's arcs, in their order.
    pub(crate) origins: Option<Origins>,
    pub(crate) prepared: Option<Box<Prepared>>,
}

/// How arcs that were dropped or turned round relate to the caller's.
pub(crate) struct Origins {
    /// The caller's id of each, from 0.
    pub(crate) ids: Indices,
    /// How many the caller has.
    pub(crate) arcs: usize,
    /// Whether the caller's are symmetric; dropping some may make a directed graph so.
    pub(crate) symmetric: bool,
}

impl Origins {
    pub(super) fn of(team: &Team, graph: &Graph, ids: Indices) -> Result<Self> {
        Ok(Self { ids, arcs: graph.arcs(), symmetric: graph.is_symmetric_on(team)? })
    }
}

impl<'a> Graph<'a> {
    pub(crate) fn new(csr: ValidCsr<'a>) -> Self {
        Self { csr, origins: None, prepared: None }
    }

    /// The caller's id of an arc of `self.csr`. Both count from 0.
    #[inline]
    pub(crate) fn caller_arc(&self, arc: usize) -> usize {
        self.origins.as_ref().map_or(arc, |origins| origins.ids.get(arc))
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.csr.vertices()
    }

    /// The number of arcs; an undirected edge counts twice.
    pub fn arcs(&self) -> usize {
        self.origins.as_ref().map_or(self.csr.arcs(), |origins| origins.arcs)
    }

    /// The id of the first vertex and of the first arc: 0 or 1.
    pub fn index_base(&self) -> u64 {
        self.csr.index_base() as u64
    }

    /// The type of the weights.
    pub fn weight_type(&self) -> Type {
        self.csr.weight_type()
    }

    /// Whether each arc has a twin of the same weight that goes the other way. The first call
    /// may take a pass over the arcs, on the calling thread.
    pub fn is_symmetric(&self) -> bool {
        // With no callback, only a lack of a few hundred bytes can fail.
        self.is_symmetric_on(&Team::serial()).unwrap_or(false)
    }

    pub(crate) fn is_symmetric_on(&self, team: &Team) -> Result<bool> {
        self.origins
            .as_ref()
            .map_or_else(|| self.csr.is_symmetric(team), |origins| Ok(origins.symmetric))
    }

    /// What preparing did, if this is a prepared graph.
    pub fn preparation(&self) -> Option<Preparation> {
        self.prepared.as_ref().map(|prepared| Preparation::of(self, prepared))
    }

    /// The graph's arrays. Those of a prepared graph lack the arcs that preparing dropped.
    pub fn csr(&self) -> Csr<'_> {
        self.csr.csr()
    }
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Graph");
        fields.field("vertices", &self.vertices()).field("arcs", &self.arcs());
        fields.finish_non_exhaustive()
    }
}
