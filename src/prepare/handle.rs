//! The graph handle: validated arrays, and whatever was prepared from them.

use std::fmt;

use super::{Preparation, Prepared};
use crate::graph::{Csr, ValidCsr};
use crate::number::Type;

/// A validated graph, which borrows its arrays for `'a` or owns them.
///
/// Any number of threads may query one graph at once.
pub struct Graph<'a> {
    /// Of a prepared graph, the copy: it may lack arcs, and points into `prepared`.
    pub(crate) csr: ValidCsr<'a>,
    pub(crate) prepared: Option<Box<Prepared>>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(csr: ValidCsr<'a>) -> Self {
        Self { csr, prepared: None }
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.csr.vertices()
    }

    /// The number of arcs; an undirected edge counts twice.
    pub fn arcs(&self) -> usize {
        self.csr.arcs() + self.preparation().map_or(0, |done| done.arcs_dropped as usize)
    }

    /// The id of the first vertex and of the first arc: 0 or 1.
    pub fn index_base(&self) -> u64 {
        self.csr.index_base() as u64
    }

    /// The type of the weights.
    pub fn weight_type(&self) -> Type {
        self.csr.weight_type()
    }

    /// Whether each arc has a twin of the same weight that goes the other way.
    pub fn is_symmetric(&self) -> bool {
        self.prepared.as_ref().map_or(self.csr.profile().symmetric, |prepared| prepared.symmetric)
    }

    /// What preparing did, if this is a prepared graph.
    pub fn preparation(&self) -> Option<Preparation> {
        self.prepared.as_ref().map(|prepared| prepared.summary)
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
