//! The weights of a graph, and what is known of them.

use std::ops::Range;

use super::extremes::{Extremes, ExtremesTree, Order, top_of};
use super::sample::spread;
use super::{Array, OwnedArray, Profile};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::memory;
use crate::number::Value;

/// Arcs sampled. More describe the lightest arcs better, and slow the making of a small graph.
const SAMPLE: usize = 4096;

pub(super) struct Metric<'a> {
    pub(super) weights: Array<'a>,
    /// What they point into, if the library owns them.
    pub(super) owned: Option<OwnedArray>,
    pub(super) profile: Profile,
    extremes: ExtremesTree,
    /// The first arc whose weight is NaN or -infinity.
    bad_arc: Option<usize>,
}

impl<'a> Metric<'a> {
    /// Takes one pass over the weights, in which `beside` may look at each block of arcs. They are
    /// still to be [checked](Self::check).
    pub(super) fn new(
        team: &Team,
        weights: Array<'a>,
        beside: impl Fn(Range<usize>) + Sync,
    ) -> Result<Self> {
        let mut extremes = ExtremesTree::new(weights.len())?;
        extremes.fill(team, weights, beside)?;
        let weight_sample = memory::filled(SAMPLE.min(weights.len()), 0.0)?;
        let profile = Profile { weight_sample, ..Profile::default() };
        let mut metric = Self { weights, owned: None, profile, extremes, bad_arc: None };
        metric.read_extremes();
        metric.take_sample();
        Ok(metric)
    }

    pub(super) fn from_owned(team: &Team, weights: OwnedArray) -> Result<Self> {
        // SAFETY: the metric keeps the array for as long as the view.
        let metric = Self::new(team, unsafe { weights.lend() }, |_| ())?;
        Ok(Self { owned: Some(weights), ..metric })
    }

    pub(super) fn check(&self) -> Result<()> {
        let Some(arc) = self.bad_arc else { return Ok(()) };
        fail!(Weight, "weights[{arc}] is {}; use +infinity for no arc", self.weight(arc))
    }

    #[inline]
    pub(super) fn weight(&self, arc: usize) -> Value {
        self.weights.value(arc)
    }

    fn read_extremes(&mut self) {
        let (ty, all) = (self.weights.element_type(), self.extremes.root());
        let order = Order::of(ty);
        let value = |rank| match Value::from_bits(ty, order.bits(rank)) {
            // This turns -0.0 into 0.
            Value::Float(float) => Value::Float(float + 0.0),
            integer => integer,
        };
        let first = |test: &dyn Fn(f64) -> bool| {
            let passes = |some: Extremes| {
                [some.least, some.greatest].iter().any(|&rank| test(value(rank).to_f64()))
            };
            self.extremes.first(self.weights, passes)
        };
        self.bad_arc = first(&|weight| weight.is_nan() || weight == f64::NEG_INFINITY);
        self.profile.negative_arc = first(&|weight| weight < 0.0);
        self.profile.has_closed_arc = ty.is_float() && all.greatest == order.rank(top_of(ty));
        let greatest = if self.profile.has_closed_arc { all.below_top } else { all.greatest };
        self.profile.weight_range =
            (all.least <= greatest).then(|| (value(all.least), value(greatest)));
    }

    fn take_sample(&mut self) {
        let mut sample = std::mem::take(&mut self.profile.weight_sample);
        let arcs = spread(self.weights.len(), sample.len());
        sample.iter_mut().zip(arcs).for_each(|(slot, arc)| *slot = self.weight(arc).to_f64());
        if self.weights.len() as u64 >= Profile::SORTED_ARCS {
            sample.sort_unstable_by(f64::total_cmp);
        }
        let finite = sample.iter().filter(|weight| weight.is_finite());
        self.profile.mean_weight = finite.clone().sum::<f64>() / finite.count().max(1) as f64;
        self.profile.weight_sample = sample;
    }
}
