//! The lengths of routes, and what can be said of a route from its beginning. A length is a key of 64 bits: an integer,
//! or a double.
//!
//! Floats are summed from the source, and the distances to the target from the other end. So those give a bound only
//! once the most that rounding can gain has been taken off.

use crate::graph::ValidCsr;
use crate::key::Arithmetic;
use crate::number::Type;

/// Half a unit in the last place of a single-precision float, as a share of it, at most.
const SINGLE_ROUNDING: f64 = f32::EPSILON as f64 / 2.0;
/// The low bits of a float of the distance type that a route's rounding usually stays within.
const NOISY_BITS: u32 = 10;

#[derive(Clone, Copy)]
pub(crate) struct Lengths {
    /// `U64`, `F64`, or `F32` for sums that are rounded to that.
    ty: Type,
    /// What rounding in doubles leaves of any length, at least; and the same in singles.
    shrink: f64,
    shrink_single: f64,
    /// The rounding of singles in routes up to this length is allowed for in the distances to the target.
    allowed: f64,
}

impl Lengths {
    /// For distances of the type `asked`.
    pub(crate) fn new(graph: &ValidCsr, asked: Type) -> Self {
        let arcs = graph.vertices() as f64 + 4.0;
        let are_whole = !graph.weight_type().is_float()
            && arcs * graph.profile().heaviest() < (1u64 << f64::MANTISSA_DIGITS) as f64;
        Self {
            ty: if asked.is_float() && !are_whole { asked } else { Type::U64 },
            shrink: 1.0 - 2.0 * arcs * f64::EPSILON,
            shrink_single: 1.0 / (1.0 + arcs * SINGLE_ROUNDING),
            allowed: 0.0,
        }
    }

    /// That of the weights, and of the distances to the target.
    pub(crate) fn arithmetic(self) -> Arithmetic<u64> {
        Arithmetic::new(if self.is_float() { Type::F64 } else { Type::U64 })
    }

    #[inline(always)]
    pub(super) fn is_float(self) -> bool {
        self.ty != Type::U64
    }

    pub(super) fn is_single(self) -> bool {
        self.ty == Type::F32
    }

    /// Singles round so much that a margin for the longest possible route lets in far too many. It is tighter to take off
    /// each weight what its sum can lose in a route of twice the `first` length. Returns that amount, if it is to be done.
    pub(crate) fn allow_for_singles(&mut self, first: u64) -> Option<f64> {
        self.allowed = if self.is_single() { 2.0 * f64::from_bits(first) } else { 0.0 };
        self.is_single().then_some(self.allowed * SINGLE_ROUNDING)
    }

    /// A sum that does not fit is the greatest key, or infinity.
    #[inline(always)]
    pub(super) fn add(self, length: u64, weight: u64) -> u64 {
        let (left, right) = (f64::from_bits(length), f64::from_bits(weight));
        match self.ty {
            Type::F64 => (left + right).to_bits(),
            Type::F32 => f64::from(left as f32 + right as f32).to_bits(),
            _ => length.saturating_add(weight),
        }
    }

    /// No route is shorter than this, if it has `length` so far and at least `rest` ahead.
    #[inline(always)]
    pub(super) fn bound(self, length: u64, rest: u64) -> u64 {
        if !self.is_float() {
            return length.saturating_add(rest);
        }
        let sum = (f64::from_bits(length) + f64::from_bits(rest)).min(f64::MAX) * self.shrink;
        let beyond = if self.is_single() { (sum - self.allowed).max(0.0) } else { 0.0 };
        length.max((sum - beyond + beyond * self.shrink_single * self.shrink).to_bits())
    }

    /// The same for bounds that differ only by rounding, as a rule.
    #[inline(always)]
    pub(super) fn coarse(self, bound: u64) -> u64 {
        match self.ty {
            Type::F64 => bound >> NOISY_BITS,
            Type::F32 => bound >> (NOISY_BITS + f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS),
            _ => bound,
        }
    }

    /// The length that is twice as far beyond the `first` as `bound` is, and allows for its margin.
    pub(super) fn doubled(self, first: u64, bound: u64) -> u64 {
        if !self.is_float() {
            return bound.saturating_add(bound - first);
        }
        let (first, bound) = (f64::from_bits(first), f64::from_bits(bound));
        ((bound + (bound - first).max(0.0)) / (self.shrink * self.shrink)).to_bits()
    }
}
