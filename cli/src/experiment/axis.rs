//! An axis of a plot, with ticks at round numbers that are all written in one way.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::{RangedCoordf64, RangedCoordi64};
use plotters::prelude::Ranged;

/// The most ticks on an axis.
const MOST_TICKS: usize = 8;

#[derive(Clone)]
pub(super) struct Axis {
    logarithmic: bool,
    range: Range<f64>,
    ticks: Vec<f64>,
}

impl Axis {
    /// With a tick at some or all of the whole numbers.
    pub(super) fn linear(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (low, high) = bounds(values);
        let range = low - 0.4..high + 0.4;
        let whole = RangedCoordi64::from(low as i64..high as i64).key_points(2 * MOST_TICKS);
        let ticks = whole.into_iter().map(|tick| tick as f64).collect();
        Self { logarithmic: false, range, ticks }
    }

    /// With ticks at the powers of ten, and between them if those are too few.
    pub(super) fn logarithmic(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (low, high) = bounds(values);
        let margin = (high / low).powf(0.04).max(1.25);
        let range = low / margin..high * margin;
        let decades = range.start.log10().floor() as i32..=range.end.log10().ceil() as i32;
        let every = (range.end / range.start).log10() as i32 / MOST_TICKS as i32 + 1;
        let ticks = |digits: &[f64]| {
            let powers = decades.clone().filter(|power| power % every == 0);
            let all = powers.flat_map(|power| digits.iter().map(move |it| it * 10f64.powi(power)));
            all.filter(|tick| range.contains(tick)).collect::<Vec<_>>()
        };
        let round = [ticks(&[1.0]), ticks(&[1.0, 2.0, 5.0])].into_iter().find(|it| it.len() >= 3);
        let ticks = round.unwrap_or_else(|| RangedCoordf64::from(range.clone()).key_points(6));
        Self { logarithmic: true, range, ticks }
    }

    pub(super) fn label(&self, tick: f64) -> String {
        // This drops what arithmetic has left in the last digits.
        let tick: f64 = format!("{tick:.5e}").parse().unwrap_or(tick);
        let short = self.ticks.iter().all(|it| (0.9e-3..1.1e5).contains(it)) || !self.logarithmic;
        if short { tick.to_string() } else { format!("{tick:e}") }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let place = |value: f64| if self.logarithmic { value.ln() } else { value };
        (place(value) - place(self.range.start)) / (place(self.range.end) - place(self.range.start))
    }
}

fn bounds(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    values.clone().reduce(f64::min).zip(values.reduce(f64::max)).unwrap_or((1.0, 1.0))
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (f64::from(end - start) * self.share(*value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_written_alike() {
        for (values, expected) in [
            ([1.2, 9.0], "1 2 5 10"),
            ([30.0, 41.0], "25 30 35 40 45 50"),
            ([0.02, 700.0], "0.1 1 10 100 1000"),
            ([900.0, 2e6], "1e3 1e4 1e5 1e6"),
            ([1.0, 1e12], "1e0 1e2 1e4 1e6 1e8 1e10 1e12"),
        ] {
            let axis = Axis::logarithmic(values.into_iter());
            let labels: Vec<_> = axis.ticks.iter().map(|&tick| axis.label(tick)).collect();
            assert_eq!(labels.join(" "), expected);
        }
        assert_eq!(Axis::linear([1.0, 2.0].into_iter()).ticks, [1.0, 2.0]);
        assert_eq!(Axis::linear([1.0].into_iter()).ticks, [1.0]);
    }
}
