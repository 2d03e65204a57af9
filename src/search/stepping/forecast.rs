//! Chooses the horizon during a search, from a mean-state model of how the search will spread.
//!
//! Call the share of all arcs that leave settled vertices the *volume*. An arc *fires* when the
//! search passes its tail's distance plus its weight. In a random graph, once a share g of the
//! arcs has fired, a vertex of degree k is settled with a chance of 1 - exp(-k g). Real graphs
//! waste arcs on vertices that are near anyway, so g is scaled by an *efficiency*, fitted to the
//! search so far. Running that forward gives, for each horizon, the arcs that would be read before
//! it and the volume left beyond it. On a road network or a mesh the efficiency is too low for the
//! model to spread, no horizon pays, and none is set.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::horizon::HorizonChooser;
use crate::graph::{Profile, ValidCsr};
use crate::prefetch::fits_cache;

/// Relaxations between forecasts, at least; one costs about as much as 20,000.
const LEAST_ARCS: u64 = 1 << 16;
/// With a typical degree below this, too many arcs are needed for a horizon to pay.
const LEAST_DEGREE: f64 = 6.0;
/// Where the distances fit the cache, a read that is saved is worth less, and the mean degree must be this.
const LEAST_DEGREE_CACHED: usize = 20;
/// With fewer, the distances lie in the first-level cache, and a horizon saves no read that costs anything.
const LEAST_VERTICES: usize = 1 << 12;
/// Growth from one cohort of the model to the next. Less is more exact, and slower.
const GROWTH: f64 = 1.2;
/// Costs, in random reads: of an arc of a far vertex, of a vertex scanned, of an arc pushed again.
const FAR_ARC: f64 = 1.2;
const SCAN: f64 = 0.5;
const PUSH_AGAIN: f64 = 0.25;
/// The last of those where the distances fit the cache, and a random read is cheap.
const PUSH_AGAIN_CACHED: f64 = 0.6;
/// A graph needs this many times `LEAST_ARCS`, or it is over before a forecast can pay.
const LEAST_FORECASTS: u64 = 4;
const _: () = assert!(LEAST_FORECASTS * LEAST_ARCS >= Profile::SAMPLED_ARCS);
/// The first forecast waits for one arc in this many. Sooner drops more, and knows less.
const FIRST_SHARE: u64 = 512;
/// The work doubles between forecasts, until it grows by one arc in this many.
const LATER_SHARE: u64 = 8;
/// A cohort of the history closes once it holds one part in this many of the work, and at least
/// `COHORT_ARCS`. Smaller ones are more exact, and slower.
const COHORT_SHARE: u64 = 8;
const COHORT_ARCS: u64 = 1 << 10;
/// The most cohorts in a forecast, which bounds its time.
const MOST_COHORTS: usize = 1000;
/// Degrees that stand for all, and halvings that fit the efficiency. More are more exact, and slower.
const DEGREE_CLASSES: usize = 32;
const HALVINGS: u32 = 10;
/// The share of the fitted efficiency that is trusted at first, and how fast that grows with the
/// volume. Less sets horizons later, which drops fewer arcs; more risks a costly early catch-up.
const CAUTION: f64 = 0.6;
const CAUTION_GROWTH: f64 = 2.0;
/// A first horizon must promise this share of the plain cost, or less, since the model is rough.
const MARGIN: f64 = 0.8;
/// The volume that a horizon must enclose; with less, catching up is most of the search.
const LEAST_ENCLOSED: f64 = 0.5;
/// The volumes after which no forecast is scheduled, and none is made: too little is left to gain.
const LAST_SCHEDULED: f64 = 0.7;
const LAST_MADE: f64 = 0.9;
/// The share of the arcs that must be left after a catch-up for another horizon to be sought.
const LEAST_LEFT: f64 = 0.3;
/// The least and the greatest share of the arcs in a class of weights. Smaller ones are more exact,
/// and slower.
const CLASS_SHARES: (f64, f64) = (1e-5, 0.06);
/// Below this rank the sample of weights is too thin, and a line from the least weight is better.
const TRUSTED_RANK: usize = 16;
/// The last quantile that is read from the sample, which keeps one outlier from being a class.
const LAST_QUANTILE: f64 = 0.999;

/// Vertices that were settled at about one time, or arcs that have about one weight.
#[derive(Clone, Copy)]
struct Share {
    at: f64,
    size: f64,
}

pub(crate) struct Forecast<'a> {
    graph: &'a ValidCsr<'a>,
    /// Relaxations before the last catch-up; the model is of the rest of the graph.
    start: u64,
    /// Relaxations when the last cohort was closed, and at which to forecast again.
    recorded: u64,
    next: u64,
    /// The threshold of the step before this one.
    previous: f64,
    history: Vec<Share>,
    /// Made at the first forecast.
    weights: Vec<Share>,
}

impl<'a> Forecast<'a> {
    /// `None` for a graph on which no horizon can pay.
    pub(crate) fn new(graph: &'a ValidCsr<'a>) -> Option<Self> {
        let worthwhile = graph.arcs() as u64 >= LEAST_FORECASTS * LEAST_ARCS
            && graph.vertices() >= LEAST_VERTICES
            && graph.shape().median_degree() >= LEAST_DEGREE
            && (!fits_cache(graph.vertices())
                || graph.arcs() >= LEAST_DEGREE_CACHED * graph.vertices());
        let (history, weights) = Default::default();
        let next = LEAST_ARCS.max(graph.arcs() as u64 / FIRST_SHARE);
        worthwhile.then_some(Self {
            graph,
            start: 0,
            recorded: 0,
            next,
            previous: 0.0,
            history,
            weights,
        })
    }

    fn remaining(&self) -> f64 {
        (self.graph.arcs() as u64).saturating_sub(self.start).max(1) as f64
    }

    /// The volume that is settled once a share `fired` of the arcs has fired to full effect.
    fn settled_by(&self, fired: f64) -> f64 {
        let degrees = &self.graph.shape().degree_sample;
        let step = degrees.len() / DEGREE_CLASSES;
        let classes = degrees.iter().skip(step / 2).step_by(step);
        classes.map(|degree| -(-degree * fired).exp_m1()).sum::<f64>() / DEGREE_CLASSES as f64
    }

    fn efficiency(&self, now: f64, volume: f64) -> f64 {
        let fired = |cohort: &Share| {
            let light = self.weights.iter().take_while(|class| cohort.at + class.at <= now);
            cohort.size * light.map(|class| class.size).sum::<f64>()
        };
        let fired: f64 = self.history.iter().map(fired).sum();
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(low, high);
            if self.settled_by(middle * fired) < volume { low = middle } else { high = middle }
        }
        high
    }

    /// The horizon of least cost, if it costs less than none.
    fn best_horizon(&self, settled_at: f64, now: f64, volume: f64, holding: bool) -> Option<f64> {
        // A horizon can be lowered later but not raised, so early forecasts lean towards slow.
        let caution = (CAUTION + CAUTION_GROWTH * volume).min(1.0);
        let efficiency = caution * self.efficiency(settled_at, volume);
        let mut cohorts = self.history.clone();
        // Times are not negative, so they order as their bits do.
        let event = |cohorts: &[Share], cohort: usize, class: usize| {
            Reverse(((cohorts[cohort].at + self.weights[class].at).to_bits(), cohort, class))
        };
        let mut events: BinaryHeap<_> =
            (0..cohorts.len()).map(|cohort| event(&cohorts, cohort, 0)).collect();
        let whole = self.graph.arcs() as f64 / self.remaining();
        let sweep = match fits_cache(self.graph.vertices()) {
            true if self.graph.entering().is_none() => PUSH_AGAIN_CACHED,
            false if !self.graph.may_have_entering() => PUSH_AGAIN,
            _ => 0.0,
        };
        let fixed =
            whole * (sweep + SCAN * self.graph.vertices() as f64 / self.graph.arcs() as f64);
        let mut best =
            (if holding { f64::INFINITY } else { MARGIN * (1.0 - volume) - fixed }, None);
        let (mut settled, mut fired, mut reads, mut next_cohort) = (volume, 0.0, 0.0, 0.0);
        while let Some(Reverse((time, cohort, class))) = events.pop() {
            let size = cohorts[cohort].size * self.weights[class].size;
            fired += size;
            reads += if cohort < self.history.len() { 0.0 } else { size };
            if class + 1 < self.weights.len() {
                events.push(event(&cohorts, cohort, class + 1));
            }
            let at = f64::from_bits(time);
            if at < now || fired < next_cohort || events.peek().is_some_and(|next| next.0.0 == time)
            {
                continue;
            }
            if reads > best.0 || cohorts.len() > MOST_COHORTS {
                break;
            }
            next_cohort = fired * GROWTH;
            let size = self.settled_by(efficiency * fired) - settled;
            if size > 0.0 {
                settled += size;
                cohorts.push(Share { at, size });
                events.push(event(&cohorts, cohorts.len() - 1, 0));
            }
            let cost = reads + FAR_ARC * (1.0 - settled);
            if cost < best.0 && settled > LEAST_ENCLOSED {
                best = (cost, Some(at));
            }
        }
        best.1
    }
}

/// The weights in classes that grow by half from a very small one, lightest first.
fn weight_classes(graph: &ValidCsr) -> Vec<Share> {
    let (sample, lightest) = (&graph.profile().weight_sample, graph.profile().lightest());

    let quantile = |share: f64| match share * sample.len() as f64 {
        rank if rank < TRUSTED_RANK as f64 => {
            lightest + (sample[TRUSTED_RANK] - lightest) * rank / TRUSTED_RANK as f64
        }
        rank => sample[rank as usize],
    };
    let mut classes: Vec<Share> = Vec::new();
    let mut below = 0.0;
    while below < 1.0 {
        let size = f64::clamp(below / 2.0, CLASS_SHARES.0, CLASS_SHARES.1).min(1.0 - below);
        let at = quantile((below + size / 2.0).min(LAST_QUANTILE));
        match classes.last_mut() {
            Some(last) if last.at == at => last.size += size,
            _ if at.is_finite() => classes.push(Share { at, size }),
            _ => break,
        }
        below += size;
    }
    classes
}

impl HorizonChooser for Forecast<'_> {
    fn propose(&mut self, now: f64, arcs: u64, holding: bool) -> Option<f64> {
        let previous = std::mem::replace(&mut self.previous, now);
        let (done, fresh) = (arcs - self.start, arcs - self.recorded);
        let due = arcs >= self.next;
        if fresh > 0 && (due || (fresh >= done / COHORT_SHARE && fresh >= COHORT_ARCS)) {
            self.history.push(Share { at: previous, size: fresh as f64 / self.remaining() });
            self.recorded = arcs;
        }
        if !due {
            return None;
        }
        let volume = done as f64 / self.remaining();
        let interval = done.min(self.remaining() as u64 / LATER_SHARE).max(LEAST_ARCS);
        self.next = if volume < LAST_SCHEDULED { arcs + interval } else { u64::MAX };
        if self.weights.is_empty() {
            self.weights = weight_classes(self.graph);
            if fits_cache(self.graph.vertices()) {
                self.graph.wish_for_entering();
            }
        }
        if volume >= LAST_MADE || self.weights.is_empty() {
            return None;
        }
        self.best_horizon(previous, now, volume, holding)
    }

    fn reached(&mut self, arcs: u64) -> bool {
        (self.start, self.recorded) = (arcs, arcs);
        self.history.clear();
        let left = self.remaining() / self.graph.arcs() as f64;
        let interval = LEAST_ARCS.max(self.remaining() as u64 / FIRST_SHARE);
        self.next = if left > LEAST_LEFT { arcs + interval } else { u64::MAX };
        // Pulling reads every arc that is left; pushing, those of them that come from the settled.
        left < (1.0 - left) * (PUSH_AGAIN + left)
    }
}
