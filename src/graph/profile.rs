//! What is known of a graph's weights as a whole, from which a search chooses its defaults.

use crate::key::{Arithmetic, Key};
use crate::number::Value;

#[derive(Default)]
pub(crate) struct Profile {
    /// The least and the greatest weight of the arcs that are open, if any is.
    pub(crate) weight_range: Option<(Value, Value)>,
    /// Whether some weight says that its arc is none.
    pub(crate) has_closed_arc: bool,
    /// The first arc of negative weight.
    pub(crate) negative_arc: Option<usize>,
    /// The weights of random arcs in rising order, if the graph has [`Self::SAMPLED_ARCS`].
    pub(crate) weight_sample: Vec<f64>,
}

impl Profile {
    /// Only forecasts need the sample. They leave smaller graphs alone, on which taking it would be much
    /// of the cost of a handle.
    pub(crate) const SAMPLED_ARCS: u64 = 1 << 18;

    /// Whether every arc has the same weight.
    pub(crate) fn has_equal_weights(&self) -> bool {
        self.weight_range.is_some_and(|(least, most)| least == most) && !self.has_closed_arc
    }

    /// The least finite weight, or 0.
    pub(crate) fn lightest(&self) -> f64 {
        self.weight_range.map_or(0.0, |range| range.0.to_f64())
    }

    /// The greatest finite weight, or 0.
    pub(crate) fn heaviest(&self) -> f64 {
        self.weight_range.map_or(0.0, |range| range.1.to_f64())
    }

    /// [`Self::lightest`] as a distance. No weight is negative.
    pub(crate) fn lightest_key<K: Key>(&self, arithmetic: Arithmetic<K>) -> K {
        self.weight_range.map_or(K::ZERO, |range| arithmetic.weight(range.0))
    }

    /// [`Self::heaviest`] as a distance. No weight is negative.
    pub(crate) fn heaviest_key<K: Key>(&self, arithmetic: Arithmetic<K>) -> K {
        self.weight_range.map_or(K::ZERO, |range| arithmetic.weight(range.1))
    }
}
