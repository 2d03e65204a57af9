//! The graph and the distances of one search.

use super::kernels::{Expand, Expander};
use crate::context::VectorForm;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, as_cells};
use crate::number::Type;
use crate::prefetch::fits_cache;

/// The most vertices of a graph with local ids whose frontier stays in the cache from step to step.
const MOST_REMEMBERED: usize = 1 << 19;

/// There is a distance for each vertex, and the expander reads this graph.
pub(crate) struct SearchState<'a, K: Key> {
    pub(super) graph: &'a ValidCsr<'a>,
    pub(super) distances: &'a [K::Cell],
    pub(super) expander: Box<dyn Expand<K> + 'a>,
    pub(super) arithmetic: Arithmetic<K>,
    pub(super) form: VectorForm,
    /// Whether the distances that a search reads are mostly in the cache.
    pub(crate) is_cached: bool,
    /// The distance of a vertex that is not reached.
    pub(super) unreachable: K,
    /// The least weight, which tells when a whole row is beyond the limit.
    pub(super) lightest: K,
}

impl<'a, K: Key> SearchState<'a, K> {
    /// The state of a search with no negative weight.
    pub(crate) fn new(
        graph: &'a ValidCsr<'a>,
        distances: &'a mut [K],
        arithmetic: Arithmetic<K>,
        form: VectorForm,
    ) -> Self {
        assert!(distances.len() == graph.vertices());
        Self {
            graph,
            distances: as_cells(distances),
            expander: Box::new(Expander::new(graph, arithmetic, form)),
            arithmetic,
            form,
            is_cached: is_cached(graph),
            unreachable: arithmetic.unreachable(),
            lightest: graph.profile().lightest_key(arithmetic),
        }
    }

    /// The same search, over the rows of another graph that has the same vertices.
    pub(super) fn over(&self, graph: &'a ValidCsr<'a>) -> Self {
        assert!(self.distances.len() == graph.vertices());
        Self {
            graph,
            expander: Box::new(Expander::new(graph, self.arithmetic, self.form)),
            ..*self
        }
    }

    pub(crate) fn graph(&self) -> &'a ValidCsr<'a> {
        self.graph
    }

    pub(crate) fn distances(&self) -> &'a [K::Cell] {
        self.distances
    }

    pub(crate) fn expander(&self) -> &dyn Expand<K> {
        &*self.expander
    }

    /// Whether a search asks for distances before it reads them. With local ids most reads are near an
    /// earlier one, but on a large graph that was too long ago.
    pub(crate) fn prefetches(&self) -> bool {
        !self.is_cached || self.distances.len() > MOST_REMEMBERED
    }

    pub(crate) fn form(&self) -> VectorForm {
        self.form
    }

    pub(crate) fn arithmetic(&self) -> Arithmetic<K> {
        self.arithmetic
    }
}

impl<'a> SearchState<'a, u64> {
    /// A state in which an arc may lead to a lower key, so that no row can be skipped. Only the
    /// expander knows what the keys mean; `u64::MAX` is that of a vertex that is not reached.
    ///
    /// # Safety
    /// The expander reads this graph.
    pub(crate) unsafe fn signed(
        graph: &'a ValidCsr<'a>,
        keys: &'a mut [u64],
        expander: Box<dyn Expand<u64> + 'a>,
        form: VectorForm,
    ) -> Self {
        assert!(keys.len() == graph.vertices());
        let (distances, arithmetic) = (as_cells(keys), Arithmetic::new(Type::U64));
        Self {
            graph,
            distances,
            expander,
            arithmetic,
            form,
            is_cached: is_cached(graph),
            unreachable: u64::MAX,
            lightest: 0,
        }
    }
}

fn is_cached(graph: &ValidCsr) -> bool {
    fits_cache(graph.vertices()) || graph.shape().has_local_ids
}
