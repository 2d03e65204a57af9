//! Graphs in compressed sparse row form. A valid one is a *topology*, which never changes and may
//! be shared, and a *metric*: the weights, and what is known of them.

mod array;
mod dead_ends;
mod entering;
mod extremes;
mod fingerprint;
mod metric;
mod order;
mod owned;
mod profile;
mod reader;
mod reversal;
pub(crate) mod sample;
mod scope;
mod sort;
mod topology;
mod update;
mod validate;
mod vertex_set;

use std::ops::{Deref, Range};

pub use array::Array;
pub(crate) use fingerprint::Fingerprint;
use metric::Metric;
pub(crate) use metric::check_weight;
pub(crate) use owned::{OwnedArray, OwnedCsr};
pub(crate) use profile::Profile;
pub(crate) use reader::ArcReader;
pub(crate) use scope::Scope;
pub(crate) use sort::sort_arcs;
use topology::Topology;
pub(crate) use topology::last_where;
pub(crate) use update::{Change, Changes, NewWeights};
pub(crate) use validate::{check_offsets, check_shape};
pub(crate) use vertex_set::{VertexSet, sort_vertices};

use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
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
    /// Whether an integer weight equal to its type's maximum is no arc, as +infinity is.
    pub closed_at_max: bool,
}

impl<'a> Csr<'a> {
    /// A graph that counts from 0, in which every arc weighs 1.
    pub fn new(offsets: impl Into<Array<'a>>, targets: impl Into<Array<'a>>) -> Self {
        let (offsets, targets) = (offsets.into(), targets.into());
        Self { offsets, targets, weights: None, index_base: 0, closed_at_max: false }
    }

    /// The same graph with these weights.
    pub fn with_weights(self, weights: impl Into<Array<'a>>) -> Self {
        Self { weights: Some(weights.into()), ..self }
    }

    /// The same graph, counting from `index_base`.
    pub fn with_index_base(self, index_base: u64) -> Self {
        Self { index_base, ..self }
    }

    /// The same graph, in which an integer weight equal to its type's maximum is no arc.
    pub fn with_closed_at_max(self) -> Self {
        Self { closed_at_max: true, ..self }
    }
}

/// A graph that has passed validation. It has all the methods of its topology.
pub(crate) struct ValidCsr<'a> {
    topology: Topology<'a>,
    metric: Metric<'a>,
    entering: entering::Entering<'a>,
}

impl<'a> Deref for ValidCsr<'a> {
    type Target = Topology<'a>;

    #[inline(always)]
    fn deref(&self) -> &Topology<'a> {
        &self.topology
    }
}

impl<'a> ValidCsr<'a> {
    fn of(topology: Topology<'a>, metric: Metric<'a>) -> Self {
        Self { topology, metric, entering: Default::default() }
    }

    /// A graph on the same topology, with integer weights whose maximum is no arc.
    pub(crate) fn with_own_weights(&self, team: &Team, weights: OwnedArray) -> Result<Self> {
        Ok(Self::of(self.topology.clone(), Metric::from_owned(team, weights, true)?))
    }

    /// The memory that the elements of the arrays take.
    pub(crate) fn bytes(&self) -> usize {
        [self.offsets(), self.targets(), self.weights()].iter().map(Array::bytes).sum()
    }

    /// Whether the arrays are so small that prefetching them only costs time.
    pub(crate) fn fits_cache(&self) -> bool {
        self.bytes() <= 1 << 19
    }

    pub(crate) fn weight_type(&self) -> Type {
        self.weights().element_type()
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.metric.profile
    }

    /// The weights; if none were given, ones with a stride of 0.
    #[inline]
    pub(crate) fn weights(&self) -> Array<'_> {
        self.metric.weights
    }

    /// The bits of the integer weights that are no arcs, if there are any.
    pub(crate) fn closed_bits(&self) -> Option<u64> {
        self.metric.closed_bits
    }

    /// That of a closed arc is +infinity, whatever the type.
    #[inline]
    pub(crate) fn weight(&self, arc: usize) -> Value {
        self.metric.weight(arc)
    }

    /// False if a few paths together are sure to fit the type. No weight is negative.
    pub(crate) fn may_overflow<K: Key>(&self, arithmetic: Arithmetic<K>) -> bool {
        let longest = self.profile().heaviest() * self.vertices() as f64;
        longest >= arithmetic.to_f64(arithmetic.last()) / 4.0
    }

    pub(crate) fn mean_weight(&self) -> f64 {
        self.metric.mean_weight()
    }

    /// Fails while the borrowed weights hold one that an update refused.
    pub(crate) fn check_weights(&self) -> Result<()> {
        self.metric.check()
    }

    /// 0 for the weights that a graph was made with, and a number of their own for any later ones.
    pub(crate) fn version(&self) -> u64 {
        self.metric.version
    }

    /// The description that the graph was made from.
    pub(crate) fn csr(&self) -> Csr<'_> {
        let weights = Some(self.weights()).filter(|weights| weights.stride() != 0);
        let csr = Csr::new(self.offsets(), self.targets());
        Csr {
            weights,
            closed_at_max: self.metric.closed_at_max,
            ..csr.with_index_base(self.index_base() as u64)
        }
    }

    /// Asks for the memory of these arcs, which need not exist; of none, for the place of the first.
    #[inline(always)]
    pub(crate) fn prefetch(&self, arcs: Range<usize>) {
        self.targets().prefetch(arcs.clone());
        self.weights().prefetch(arcs);
    }
}
