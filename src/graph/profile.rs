//! What is known about a graph as a whole, from which a search chooses its defaults.

use super::ValidCsr;
use crate::error::Result;
use crate::memory::collect;
use crate::number::Value;

/// Arcs sampled. More describe the lightest arcs better, and slow the making of a small graph.
const SAMPLE: usize = 4096;
/// Every this-many-th sampled arc also gives a degree, which costs a binary search.
const ARCS_PER_DEGREE: usize = 16;
/// Ids are close if they differ by less than this share of all; an eighth of random pairs do.
const CLOSE: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    /// The least and the greatest finite weight, if there is a finite one.
    pub(crate) weight_range: Option<(Value, Value)>,
    pub(crate) has_infinite_weight: bool,
    /// The first arc of negative weight.
    pub(crate) negative_arc: Option<usize>,
    /// Whether most arcs join vertices with close ids, as in a road network or a mesh.
    pub(crate) has_local_ids: bool,
    /// The weights of random arcs; in rising order if the graph has [`Self::SORTED_ARCS`].
    pub(crate) weight_sample: Vec<f64>,
    /// The degrees of the tails of random arcs, in rising order.
    pub(crate) degree_sample: Vec<f64>,
}

impl Profile {
    /// Only forecasts need the weights in order. They leave smaller graphs alone, on which sorting
    /// would be much of the cost of a handle.
    pub(crate) const SORTED_ARCS: u64 = 1 << 18;

    /// Whether every arc has the same weight.
    pub(crate) fn has_equal_weights(&self) -> bool {
        self.weight_range.is_some_and(|(least, most)| least == most) && !self.has_infinite_weight
    }

    /// The least finite weight, or 0.
    pub(crate) fn lightest(&self) -> f64 {
        self.weight_range.map_or(0.0, |range| range.0.to_f64())
    }

    /// The greatest finite weight, or 0.
    pub(crate) fn heaviest(&self) -> f64 {
        self.weight_range.map_or(0.0, |range| range.1.to_f64())
    }

    /// A profile with only its samples filled in.
    pub(super) fn sample(graph: &ValidCsr) -> Result<Self> {
        let arcs = graph.sample_arcs(SAMPLE);
        let mut weight_sample = collect(arcs.clone().map(|arc| graph.weight(arc).to_f64()))?;
        let ends = arcs.step_by(ARCS_PER_DEGREE).map(|arc| (graph.tail(arc), graph.target(arc)));
        let ends = collect(ends)?;
        let mut degree_sample = collect(ends.iter().map(|ends| graph.row(ends.0).len() as f64))?;
        let close = ends.iter().filter(|ends| ends.0.abs_diff(ends.1) < graph.vertices() / CLOSE);
        let has_local_ids = 2 * close.count() > ends.len();
        if graph.arcs() as u64 >= Self::SORTED_ARCS {
            weight_sample.sort_unstable_by(f64::total_cmp);
        }
        degree_sample.sort_unstable_by(f64::total_cmp);
        Ok(Self { has_local_ids, weight_sample, degree_sample, ..Self::default() })
    }
}

impl ValidCsr<'_> {
    /// Up to `count` arcs. Steps of the golden ratio spread evenly, and fall in with no period of the
    /// arrays.
    pub(crate) fn sample_arcs(&self, count: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        (0..count.min(self.arcs())).map(|index| {
            let fraction = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            ((u128::from(fraction) * self.arcs() as u128) >> 64) as usize
        })
    }
}
