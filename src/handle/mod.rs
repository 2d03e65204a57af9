//! The graph handle: a topology, a metric, and the index that preparing made of them.

mod preparation;
#[cfg(test)]
mod tests;
mod weights;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use preparation::Preparation;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{Csr, OwnedArray, ValidCsr};
use crate::index::{self, Index, Prepared, Purpose, Reductions, Width};
use crate::number::Type;

/// A validated graph, which borrows its arrays for `'a` or owns them.
///
/// Any number of threads may query one graph at once.
pub struct Graph<'a> {
    /// Of a prepared graph, the copy: it may lack arcs.
    pub(crate) csr: ValidCsr<'a>,
    /// `None` if `csr` has all the caller's arcs, in their order.
    pub(crate) origins: Option<Arc<Origins>>,
    pub(crate) index: Option<Box<Index>>,
}

/// How arcs that were dropped or turned round relate to the caller's.
pub(crate) struct Origins {
    /// The caller's id of each, from 0.
    pub(crate) ids: OwnedArray,
    /// How many the caller has.
    pub(crate) arcs: usize,
    /// Whether the caller's are symmetric; dropping some may make a directed graph so.
    symmetric: bool,
    /// If none was dropped, the arc that each of the caller's became. An update makes it.
    places: OnceLock<OwnedArray>,
}

impl Origins {
    pub(crate) fn new(ids: OwnedArray, arcs: usize, symmetric: bool) -> Arc<Self> {
        Arc::new(Self { ids, arcs, symmetric, places: OnceLock::new() })
    }
}

impl<'a> Graph<'a> {
    pub(crate) fn new(csr: ValidCsr<'a>) -> Self {
        Self { csr, origins: None, index: None }
    }

    /// The caller's id of an arc of `self.csr`. Both count from 0.
    #[inline]
    pub(crate) fn caller_arc(&self, arc: usize) -> usize {
        self.origins.as_ref().map_or(arc, |origins| origins.ids.get(arc))
    }

    /// The same for all arcs, unless they are the caller's own.
    pub(crate) fn caller_arcs(&self) -> Option<&OwnedArray> {
        self.origins.as_ref().map(|origins| &origins.ids)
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
        match &self.origins {
            Some(origins) if self.lacks_arcs() => Ok(origins.symmetric),
            _ => self.csr.is_symmetric(team),
        }
    }

    /// Whether preparing has dropped some of the caller's arcs.
    pub(crate) fn lacks_arcs(&self) -> bool {
        self.arcs() > self.csr.arcs()
    }

    /// What preparing did, if this is a prepared graph.
    pub fn preparation(&self) -> Option<Preparation> {
        self.index.as_ref().map(|prepared| Preparation::of(self, prepared))
    }

    /// The graph's arrays. Those of a prepared graph lack the arcs that preparing dropped.
    pub fn csr(&self) -> Csr<'_> {
        self.csr.csr()
    }
}

impl Graph<'_> {
    pub(crate) fn purpose(&self) -> Option<&Purpose> {
        self.index.as_ref().map(|index| &index.purpose)
    }

    pub(crate) fn is_for_topology(&self) -> bool {
        matches!(self.purpose(), Some(Purpose::Topology(_)))
    }

    /// Whether preparing may have dropped arcs or added some. If not, every query is as on a plain graph.
    pub(crate) fn is_reduced(&self) -> bool {
        self.hierarchy().is_some() || self.index.is_some() && !self.is_for_topology()
    }

    /// Whether it was reduced for pairs, routes and tables.
    pub(crate) fn is_for_routes(&self) -> bool {
        self.is_reduced() && !matches!(self.purpose(), Some(Purpose::Rows))
    }

    pub(crate) fn hierarchy(&self) -> Option<&Width> {
        self.index.as_ref()?.hierarchy.as_ref()
    }

    /// What is left to search: the hierarchy's core, or else the whole graph.
    pub(crate) fn core(&self) -> &ValidCsr<'_> {
        self.index.as_ref().map_or(&self.csr, |index| index.core(&self.csr))
    }

    /// A graph on the same arrays, whose searches are plain ones.
    pub(crate) fn without_index(&self) -> Result<Graph<'_>> {
        Ok(Graph { csr: self.csr.view()?, origins: self.origins.clone(), index: None })
    }

    pub(crate) fn prepared(&self, team: &Team, reductions: Reductions) -> Result<Graph<'static>> {
        self.prepared_from(team, reductions, None)
    }

    /// The same, but it borrows this graph's arrays unless it drops arcs.
    pub(crate) fn prepared_for_a_call(
        &self,
        team: &Team,
        reductions: Reductions,
    ) -> Result<Graph<'_>> {
        self.prepared_from(team, reductions, Some(&self.csr))
    }

    fn prepared_from<'a>(
        &self,
        team: &Team,
        reductions: Reductions,
        lender: Option<&'a ValidCsr<'a>>,
    ) -> Result<Graph<'a>> {
        self.csr.check_weights()?;
        self.with_prepared(team, index::prepare(team, &self.csr, reductions, lender)?)
    }

    pub(crate) fn prepared_for_topology(&self, team: &Team) -> Result<Graph<'static>> {
        self.csr.check_weights()?;
        if self.lacks_arcs() {
            fail!(
                Argument,
                "this graph lacks the arcs that preparing dropped, which other weights may need; \
                 prepare the topology of the original"
            );
        }
        self.with_prepared(team, index::prepare_topology(team, &self.csr)?)
    }

    fn with_prepared<'a>(&self, team: &Team, prepared: Prepared<'a>) -> Result<Graph<'a>> {
        let Prepared { copy, ids, index } = prepared;
        let origins = team.with_fixed_progress(1, 1, || self.origins_of(team, ids))?;
        Ok(Graph { csr: copy.with_version_of(&self.csr), origins, index: Some(Box::new(index)) })
    }

    pub(crate) fn reversed(&self, team: &Team) -> Result<Graph<'static>> {
        self.csr.check_weights()?;
        let origins = self.origins_of(team, Some(self.csr.reversed_ids(team)?.clone()))?;
        Ok(Graph { csr: self.csr.reversed(team)?, origins, index: None })
    }

    /// The origins of a graph whose arcs are these of `self.csr`; with `None`, all in their order.
    fn origins_of(&self, team: &Team, ids: Option<OwnedArray>) -> Result<Option<Arc<Origins>>> {
        let ids = match (ids, &self.origins) {
            (None, None) => return Ok(None),
            (Some(ids), None) => ids,
            (ids, Some(own)) => OwnedArray::gather(team, own.ids.view(), ids.as_ref())?,
        };
        Ok(Some(Origins::new(ids, self.arcs(), self.is_symmetric_on(team)?)))
    }
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Graph");
        fields.field("vertices", &self.vertices()).field("arcs", &self.arcs());
        fields.finish_non_exhaustive()
    }
}
