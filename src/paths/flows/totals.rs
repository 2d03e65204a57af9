//! Sums that have the same bits in any order. Each term becomes a fixed-point number of 128 bits, and those add up
//! exactly.

use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::graph::OwnedArray;
use crate::memory::zeroed;
use crate::params::Flows;

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i32 = f64::MAX_EXP - 1;

/// The fixed-point format for numbers below 2 to the power of `top`.
#[derive(Clone, Copy)]
pub(super) struct FixedPoint {
    pub(super) top: i32,
}

impl FixedPoint {
    /// The bits of the greatest number.
    pub(super) const BITS: i32 = 127;

    /// Of a number that is not negative. It is rounded down.
    #[inline(always)]
    pub(super) fn of(self, number: f64) -> u128 {
        let (one, shift) = (1 << FRACTION_BITS, (self.top - 1 - exponent(number)) as u32);
        // Which numbers are 0 cannot be foreseen, so there is a mask and no branch.
        let digits =
            (number.to_bits() & (one - 1) | one) & u64::from(shift < u128::BITS).wrapping_neg();
        (u128::from(digits) << (Self::BITS as u32 - 1 - FRACTION_BITS)).wrapping_shr(shift)
    }

    fn value(self, sum: u128) -> f64 {
        sum as f64 * power_of_two(self.top - Self::BITS)
    }
}

/// That of a number's highest bit, or one below any normal number's.
#[inline(always)]
pub(super) fn exponent(number: f64) -> i32 {
    (number.abs().to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS
}

/// The `exponent` is that of a normal number.
#[inline(always)]
pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << FRACTION_BITS)
}

/// How many sums there are for arcs and for vertices; 0 if they are not wanted.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) arcs: usize,
    pub(crate) vertices: usize,
}

impl Layout {
    /// For those of the `flows` that are wanted. The arcs are the caller's, unless they have other `ids`.
    pub(crate) fn of(flows: &Flows, ids: Option<&OwnedArray>) -> Self {
        let arcs =
            flows.arcs.as_ref().map_or(0, |all| ids.map_or(all.len(), |ids| ids.view().len()));
        Self { arcs, vertices: flows.vertices.as_ref().map_or(0, |all| all.len()) }
    }

    pub(crate) fn bytes(self) -> usize {
        size_of::<u128>() * (self.arcs + self.vertices)
    }
}

/// What some sources have loaded.
#[derive(Default)]
pub(crate) struct Totals {
    pub(super) arcs: Vec<u128>,
    pub(super) vertices: Vec<u128>,
    pub(super) unrouted: u128,
}

impl Totals {
    /// Makes the sums, unless they are there.
    pub(crate) fn ready(&mut self, layout: Layout) -> Result<&mut Self> {
        if (self.arcs.len(), self.vertices.len()) != (layout.arcs, layout.vertices) {
            (self.arcs, self.vertices) = (zeroed(layout.arcs)?, zeroed(layout.vertices)?);
        }
        Ok(self)
    }

    /// The sum of those of all threads.
    pub(crate) fn sum(team: &Team, layout: Layout, mut all: Vec<Self>) -> Result<Self> {
        all.retain(|it| !it.is_unused());
        let mut sum = all.pop().unwrap_or_default();
        sum.ready(layout)?;
        let add = |sums: &mut [u128], column: fn(&Self) -> &[u128]| {
            team.chunks(sums, STREAM_GRAIN, |first, piece| {
                for terms in all.iter().map(|other| &column(other)[first..]) {
                    piece.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                }
                Ok(())
            })
        };
        add(&mut sum.arcs, |it| &it.arcs)?;
        add(&mut sum.vertices, |it| &it.vertices)?;
        sum.unrouted += all.iter().map(|it| it.unrouted).sum::<u128>();
        Ok(sum)
    }

    fn is_unused(&self) -> bool {
        self.arcs.is_empty() && self.vertices.is_empty() && self.unrouted == 0
    }

    /// Adds them to the caller's `flows`. `ids` are the caller's for its arcs, if those are others.
    pub(crate) fn add_to(
        &self,
        team: &Team,
        ids: Option<&OwnedArray>,
        band: &super::Band,
        flows: &mut Flows,
    ) -> Result<()> {
        let add = |flow: &mut f64, sum: u128| {
            if sum != 0 {
                *flow += band.format.value(sum) / band.scale;
            }
            if flow.is_infinite() {
                fail!(Overflow, "the amounts add up to a flow that is too large for a double");
            }
            Ok(())
        };
        let add_all = |flows: &mut [f64], sums: &[u128]| {
            team.chunks(flows, STREAM_GRAIN, |first, piece| {
                piece.iter_mut().zip(&sums[first..]).try_for_each(|(flow, &sum)| add(flow, sum))
            })
        };
        match (&mut flows.arcs, ids) {
            (Some(arcs), Some(ids)) => {
                let mut sums = self.arcs.iter().enumerate();
                sums.try_for_each(|(arc, &sum)| add(&mut arcs[ids.get(arc)], sum))?;
            }
            (Some(arcs), None) => add_all(arcs, &self.arcs)?,
            (None, _) => {}
        }
        flows.vertices.iter_mut().try_for_each(|vertices| add_all(vertices, &self.vertices))?;
        flows.unrouted.iter_mut().try_for_each(|unrouted| add(unrouted, self.unrouted))
    }
}

/// Adds to one of some sums, if they are wanted.
#[inline(always)]
pub(super) fn add(sums: &mut [u128], index: usize, term: u128) {
    if let Some(sum) = sums.get_mut(index) {
        *sum += term;
    }
}
