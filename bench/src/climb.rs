//! Finding the best power of two for a parameter, in few runs.
//!
//! Time against delta or rho is a valley, often with a flat floor or a flat side. So the climb
//! strides by factors of four, walks a little way over flat ground, and then steps from the
//! best by factors of two.

use std::collections::BTreeMap;

use anyhow::Result;

/// Parameters are `2^0` to `2^MAX_EXPONENT`, which the peers' 32-bit integers hold.
pub const MAX_EXPONENT: u32 = 30;
/// A time within this factor of the best may be noise, so the climb looks beyond it.
const FLAT: f64 = 1.15;
/// Strides in a row that may fail to improve.
const PATIENCE: u32 = 2;
/// Runs in a row that must be slow before a parameter counts as slow.
const TRIES: u32 = 3;

/// The best exponent and its time, or `None` if no run ended in time.
///
/// `measure(exponent, limit)` may give up after `limit` seconds, and then answers infinity. The
/// first limit is `longest`. The neighbours are tried only if the best is under `worth_refining`.
pub fn climb(
    start: u32,
    longest: f64,
    worth_refining: f64,
    measure: impl FnMut(u32, f64) -> Result<f64>,
) -> Result<Option<(u32, f64)>> {
    let start = start.min(MAX_EXPONENT);
    let mut climber = Climber { measure, longest, seen: BTreeMap::new(), best: None };
    climber.visit(start)?;
    for stride in [-2, 2] {
        let (mut exponent, mut misses) = (start, 0);
        while misses < PATIENCE && climber.is_promising(exponent) {
            exponent = moved(exponent, stride);
            misses = if climber.visit(exponent)? { 0 } else { misses + 1 };
        }
    }
    if let Some((exponent, _)) = climber.best.filter(|&(_, time)| time < worth_refining) {
        climber.refine(exponent, -1)?;
        climber.refine(exponent, 1)?;
    }
    Ok(climber.best)
}

fn moved(exponent: u32, by: i32) -> u32 {
    exponent.saturating_add_signed(by).min(MAX_EXPONENT)
}

struct Climber<F> {
    measure: F,
    longest: f64,
    seen: BTreeMap<u32, f64>,
    best: Option<(u32, f64)>,
}

impl<F: FnMut(u32, f64) -> Result<f64>> Climber<F> {
    /// Whether this is a new best.
    fn visit(&mut self, exponent: u32) -> Result<bool> {
        if self.seen.contains_key(&exponent) {
            return Ok(false);
        }
        let limit = self.best.map_or(self.longest, |(_, best)| FLAT * best);
        let mut time = (self.measure)(exponent, limit)?;
        // A run that would end the climb must be confirmed, or one unlucky run could hide the valley.
        for _ in 1..TRIES {
            if self.best.is_some() && time > limit {
                time = time.min((self.measure)(exponent, limit)?);
            }
        }
        self.seen.insert(exponent, time);
        let better = time < self.best.map_or(f64::INFINITY, |(_, best)| best);
        if better {
            self.best = Some((exponent, time));
        }
        Ok(better)
    }

    /// Steps on while that pays. What looked slow beyond a better neighbour may have been
    /// unlucky, so it runs again.
    fn refine(&mut self, from: u32, step: i32) -> Result<()> {
        let mut exponent = moved(from, step);
        while self.visit(exponent)? && moved(exponent, step) != exponent {
            exponent = moved(exponent, step);
            self.seen.remove(&exponent);
        }
        Ok(())
    }

    fn is_promising(&self, exponent: u32) -> bool {
        self.best.is_none_or(|(_, best)| self.seen[&exponent] <= FLAT * best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(start: u32, time: impl Fn(u32) -> f64) -> Option<u32> {
        let within = |time, limit| if time <= limit { time } else { f64::INFINITY };
        let found = climb(start, 100.0, f64::INFINITY, |at, limit| Ok(within(time(at), limit)));
        found.unwrap().map(|(exponent, _)| exponent)
    }

    #[test]
    fn the_bottom_of_a_valley_is_found_from_anywhere() {
        for bottom in 0..=MAX_EXPONENT {
            for start in 0..=MAX_EXPONENT {
                assert_eq!(best(start, |at| f64::from(1 + at.abs_diff(bottom))), Some(bottom));
            }
        }
    }

    #[test]
    fn one_unlucky_run_does_not_hide_the_bottom() {
        let mut unlucky = true;
        let found = climb(10, 100.0, f64::INFINITY, |at, _| {
            let noise = if at == 12 && std::mem::take(&mut unlucky) { 50 } else { 0 };
            Ok(f64::from(1 + at.abs_diff(15) + noise))
        });
        assert_eq!(found.unwrap(), Some((15, 1.0)));
    }

    #[test]
    fn a_spell_of_noise_does_not_end_the_climb() {
        let mut runs = 0;
        let found = climb(6, 100.0, 0.0, |at, _| {
            runs += u32::from(at == 8);
            Ok(if at == 8 && runs < 3 { f64::INFINITY } else { f64::from(1 + at.abs_diff(14)) })
        });
        assert_eq!(found.unwrap(), Some((14, 1.0)));
    }

    #[test]
    fn flat_ground_and_time_outs_are_crossed() {
        for side in [50.0, 1000.0] {
            let time = |at: u32| if at < 14 { side } else { f64::from(1 + at.abs_diff(17)) };
            assert_eq!(best(10, time), Some(17));
        }
        assert_eq!(best(10, |_| 1000.0), None);
    }
}
