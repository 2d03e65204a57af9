//! Graphs in compressed sparse row form: the description, its validation, and the validated view.

mod array;
mod dead_ends;
mod entering;
mod fingerprint;
#[cfg(any(test, feature = "io"))]
mod owned;
mod profile;
mod scope;
mod sort;
mod validate;

use std::any::Any;
use std::ops::Range;

pub use array::Array;
pub(crate) use fingerprint::Fingerprint;
#[cfg(any(test, feature = "io"))]
pub(crate) use owned::{OwnedArray, OwnedCsr};
pub(crate) use profile::Profile;
pub(crate) use scope::Scope;
pub(crate) use sort::sort_arcs;
pub(crate) use validate::{check_offsets, check_shape};

use crate::number::{Type, Value};

/// A graph in compressed sparse row form, not yet checked.
///
/// The arcs of vertex `v` are those from `offsets[v]` up to `offsets[v + 1]`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Csr<'a> {
    /// One integer for each vertex, and one more.
    pub offsets: Array<'a>,
    /// One integer for each arc.
    pub targets: Array<'a>,
    /// One number for each arc. With none, all are 1.
    pub weights: Option<Array<'a>>,
    /// 0, or 1 if the offsets, the targets and every vertex or arc id count from 1.
    pub index_base: u64,
}

impl<'a> Csr<'a> {
    /// A graph that counts from 0, in which every arc weighs 1.
    pub fn new(offsets: impl Into<Array<'a>>, targets: impl Into<Array<'a>>) -> Self {
        Self { offsets: offsets.into(), targets: targets.into(), weights: None, index_base: 0 }
    }

    /// The same graph with these weights.
    pub fn with_weights(self, weights: impl Into<Array<'a>>) -> Self {
        Self { weights: Some(weights.into()), ..self }
    }

    /// The same graph, counting from `index_base`.
    pub fn with_index_base(self, index_base: u64) -> Self {
        Self { index_base, ..self }
    }
}

/// A graph that has passed validation, which is what makes the kernels' unchecked reads sound:
/// the offsets rise from 0 to the number of arcs, and every target is a vertex.
///
/// Its methods count vertices and arcs from 0, whatever the index base.
pub(crate) struct ValidCsr<'a> {
    offsets: Array<'a>,
    targets: Array<'a>,
    weights: Array<'a>,
    index_base: usize,
    profile: Profile,
    entering: entering::Entering<'a>,
    dead_ends: dead_ends::DeadEnds,
    /// What the arrays point into, if the graph owns them.
    _storage: Vec<Box<dyn Any + Send + Sync>>,
}

impl ValidCsr<'_> {
    /// The same graph, which keeps what its arrays point into.
    pub(crate) fn owning(mut self, storage: impl Any + Send + Sync) -> Self {
        self._storage.push(Box::new(storage));
        self
    }

    /// The memory that the elements of the arrays take.
    pub(crate) fn bytes(&self) -> usize {
        let arrays = [self.offsets, self.targets, self.weights];
        let stored = arrays.iter().filter(|array| array.stride() != 0);
        stored.map(|array| array.len() * array.element_type().size()).sum()
    }

    #[inline]
    pub(crate) fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn arcs(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub(crate) fn index_base(&self) -> usize {
        self.index_base
    }

    pub(crate) fn weight_type(&self) -> Type {
        self.weights.element_type()
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The offsets as they were given, index base included.
    #[inline]
    pub(crate) fn offsets(&self) -> Array<'_> {
        self.offsets
    }

    /// The targets as they were given, index base included.
    #[inline]
    pub(crate) fn targets(&self) -> Array<'_> {
        self.targets
    }

    /// The weights; if none were given, ones with a stride of 0.
    #[inline]
    pub(crate) fn weights(&self) -> Array<'_> {
        self.weights
    }

    /// The description that the graph was made from.
    pub(crate) fn csr(&self) -> Csr<'_> {
        let weights = (self.weights.stride() != 0).then_some(self.weights);
        let index_base = self.index_base as u64;
        Csr { offsets: self.offsets, targets: self.targets, weights, index_base }
    }

    /// The arcs that leave `vertex`.
    #[inline(always)]
    pub(crate) fn row(&self, vertex: usize) -> Range<usize> {
        self.first_arc(vertex)..self.first_arc(vertex + 1)
    }

    /// The number of arcs that leave the vertices before `vertex`, which may be one past the last.
    #[inline(always)]
    pub(crate) fn first_arc(&self, vertex: usize) -> usize {
        self.offsets.bits(vertex) as usize - self.index_base
    }

    #[inline(always)]
    pub(crate) fn target(&self, arc: usize) -> usize {
        self.targets.bits(arc) as usize - self.index_base
    }

    #[inline]
    pub(crate) fn weight(&self, arc: usize) -> Value {
        self.weights.value(arc)
    }

    /// Asks for the memory of these arcs, which need not exist; of none, for the place of the first.
    #[inline(always)]
    pub(crate) fn prefetch(&self, arcs: Range<usize>) {
        self.targets.prefetch(arcs.clone());
        self.weights.prefetch(arcs);
    }

    /// The rows that hold `arcs`, each with its vertex and cut to those arcs. Tasks that are cut by arcs
    /// share out a hub's row.
    #[inline(always)]
    pub(crate) fn rows_within(
        &self,
        arcs: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut first = arcs.start;
        (self.tail(first)..).map_while(move |tail| {
            let row = (first < arcs.end).then(|| first..self.first_arc(tail + 1).min(arcs.end))?;
            first = row.end;
            Some((tail, row))
        })
    }

    /// The vertex that `arc` leaves, by binary search.
    pub(crate) fn tail(&self, arc: usize) -> usize {
        let (mut low, mut high) = (0, self.vertices());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.first_arc(middle) <= arc { low = middle } else { high = middle }
        }
        low
    }
}
