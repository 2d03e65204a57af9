//! The weights of a graph, and what is known of them.

use std::ops::Range;

use super::extremes::{Extremes, ExtremesTree, Order, top_of};
use super::sample::spread;
use super::{Array, OwnedArray, Profile};
use crate::context::{Team, VectorForm};
use crate::error::{Result, fail};
use crate::memory;
use crate::number::Value;

/// Arcs sampled. More describe the lightest arcs better, and take longer to sort.
const SAMPLE: usize = 4096;
/// The sample is taken again once one arc in this many has changed. It only steers the speed.
const STALE_SHARE: usize = 4;

pub(super) struct Metric<'a> {
    pub(super) weights: Array<'a>,
    /// What they point into, if the library owns them.
    pub(super) owned: Option<OwnedArray>,
    pub(super) closed_at_max: bool,
    /// The bits of the integer weights that are no arcs, if there are any.
    pub(super) closed_bits: Option<u64>,
    pub(super) version: u64,
    pub(super) profile: Profile,
    extremes: ExtremesTree,
    /// The first arc whose weight is NaN or -infinity.
    bad_arc: Option<usize>,
    /// The weights that have changed since the sample was taken.
    unsampled: usize,
}

/// Refuses NaN and -infinity.
pub(crate) fn check_weight(weights: Array, arc: usize) -> Result<()> {
    match weights.value(arc) {
        Value::Float(weight) if weight.is_nan() || weight == f64::NEG_INFINITY => {
            fail!(Weight, "weights[{arc}] is {weight:?}; use +infinity for no arc")
        }
        _ => Ok(()),
    }
}

impl<'a> Metric<'a> {
    /// Takes one pass over the weights, in which `beside` may look at each block of arcs. They are
    /// still to be [checked](Self::check).
    pub(super) fn new(
        team: &Team,
        weights: Array<'a>,
        closed_at_max: bool,
        beside: impl Fn(Range<usize>) + Sync,
    ) -> Result<Self> {
        let weight_sample = memory::filled(
            if weights.len() as u64 >= Profile::SAMPLED_ARCS { SAMPLE } else { 0 },
            0.0,
        )?;
        let mut metric = Self {
            weights,
            owned: None,
            closed_at_max,
            closed_bits: None,
            version: 0,
            profile: Profile { weight_sample, ..Profile::default() },
            extremes: ExtremesTree::new(weights.len())?,
            bad_arc: None,
            unsampled: 0,
        };
        metric.read_all(team, beside).map(|()| metric)
    }

    pub(super) fn from_owned(
        team: &Team,
        weights: OwnedArray,
        closed_at_max: bool,
    ) -> Result<Self> {
        // SAFETY: the metric keeps the array for as long as the view, and writes it only by `&mut`.
        let metric = Self::new(team, unsafe { weights.lend() }, closed_at_max, nothing)?;
        Ok(Self { owned: Some(weights), ..metric })
    }

    /// The same weights, which cannot be updated through the result.
    pub(super) fn view(&self) -> Result<Metric<'_>> {
        let profile =
            Profile { weight_sample: memory::copy(&self.profile.weight_sample)?, ..self.profile };
        Ok(Metric { owned: None, profile, extremes: ExtremesTree::new(0)?, ..*self })
    }

    pub(super) fn check(&self) -> Result<()> {
        self.bad_arc.map_or(Ok(()), |arc| check_weight(self.weights, arc))
    }

    #[inline]
    pub(super) fn weight(&self, arc: usize) -> Value {
        match self.weights.bits(arc) {
            bits if Some(bits) == self.closed_bits => Value::Float(f64::INFINITY),
            bits => Value::from_bits(self.weights.element_type(), bits),
        }
    }

    /// It allocates nothing, and so fails only if it is cancelled.
    pub(super) fn read_all(
        &mut self,
        team: &Team,
        beside: impl Fn(Range<usize>) + Sync,
    ) -> Result<()> {
        self.extremes.fill(team, self.weights, beside)?;
        self.read_extremes();
        self.take_sample();
        Ok(())
    }

    /// Takes note of new weights at `places`. If it owns its weights, it first writes `bits(the index
    /// of the place)` to each.
    pub(super) fn change(
        &mut self,
        form: VectorForm,
        places: &mut [usize],
        bits: impl Fn(usize) -> u64,
    ) {
        if let Some(owned) = &self.owned {
            // SAFETY: no other graph has the weights of one that can be updated, and `&mut self` rules
            // out any use of them.
            (0..places.len()).for_each(|index| unsafe { owned.write(places[index], bits(index)) });
        }
        self.extremes.refresh(form, self.weights, places);
        self.read_extremes();
        self.unsampled += places.len();
        if self.unsampled > self.weights.len() / STALE_SHARE {
            self.take_sample();
        }
    }

    fn read_extremes(&mut self) {
        let (ty, all) = (self.weights.element_type(), self.extremes.root());
        let (order, is_float) = (Order::of(ty), ty.is_float());
        let (top, zero) = (order.rank(top_of(ty)), order.rank(0));
        // Below 0 the ranks of floats mirror those above it, from -0.0 on.
        let is_bad =
            |some: Extremes| is_float && (some.greatest > top || some.least < zero - (top - zero));
        self.bad_arc = self.extremes.first(self.weights, is_bad);
        self.profile.negative_arc =
            self.extremes.first(self.weights, |some| some.least < zero - u64::from(is_float));
        let has_closed_arc = (is_float || self.closed_at_max) && all.greatest == top;
        let greatest = if has_closed_arc { all.below_top } else { all.greatest };
        let value = |rank| match Value::from_bits(ty, order.bits(rank)) {
            // This turns -0.0 into 0.
            Value::Float(float) => Value::Float(float + 0.0),
            integer => integer,
        };
        self.profile.weight_range =
            (all.least <= greatest).then(|| (value(all.least), value(greatest)));
        self.profile.has_closed_arc = has_closed_arc;
        self.closed_bits = (has_closed_arc && !is_float).then(|| top_of(ty));
    }

    /// The mean of the finite weights, from a sample.
    pub(super) fn mean_weight(&self) -> f64 {
        let arcs = spread(self.weights.len(), SAMPLE.min(self.weights.len()));
        let finite = arcs.map(|arc| self.weight(arc).to_f64()).filter(|weight| weight.is_finite());
        finite.clone().sum::<f64>() / finite.count().max(1) as f64
    }

    fn take_sample(&mut self) {
        let mut sample = std::mem::take(&mut self.profile.weight_sample);
        let arcs = spread(self.weights.len(), sample.len());
        sample.iter_mut().zip(arcs).for_each(|(slot, arc)| *slot = self.weight(arc).to_f64());
        sample.sort_unstable_by(f64::total_cmp);
        (self.profile.weight_sample, self.unsampled) = (sample, 0);
    }
}

/// For a pass over the weights alone.
pub(super) fn nothing(_: Range<usize>) {}
