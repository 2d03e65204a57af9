//! Numbers of either sign as keys that order as the numbers do, and the sums of those keys.
//!
//! A sum that leaves the range becomes an infinity, and stays one along every path from there. So
//! if a finished search holds no infinity, no sum that mattered was lost.

use std::ops::Range;

use crate::graph::{ArcReader, ValidCsr};
use crate::number::{Type, Value};
use crate::search::relax::kernels::{Candidates, Chunks, Expand};

/// The key of a vertex that is not reached, which is above both infinities.
pub(super) const UNREACHED: u64 = u64::MAX;
const SIGN: u64 = 1 << 63;
/// The keys of the infinities among integers.
const TOO_LOW: u64 = 0;
const TOO_HIGH: u64 = UNREACHED - 1;
/// No sum of two integers below this is an infinity.
const SAFE: u64 = 1 << 61;
/// How many chunks ahead of the one being read the next is prefetched.
const LOOKAHEAD: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sums {
    Integer,
    /// Rounding to `f32` if `single`. With `upward`, no sum is below the true one, so that only a
    /// cycle that is truly negative can lower a distance.
    Float {
        single: bool,
        upward: bool,
    },
}

#[inline(always)]
fn float_key(value: f64) -> u64 {
    // Adding 0 turns -0.0 into 0.
    let bits = (value + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | SIGN)
}

#[inline(always)]
fn float_of(key: u64) -> f64 {
    f64::from_bits(key ^ ((!key as i64 >> 63) as u64 | SIGN))
}

/// What rounding took from `left + right` (Knuth's TwoSum).
#[inline(always)]
pub(super) fn rounding_error(left: f64, right: f64) -> f64 {
    let sum = left + right;
    let part = sum - left;
    (left - (sum - part)) + (right - part)
}

#[inline(always)]
pub(super) fn add_upward(left: f64, right: f64) -> f64 {
    if rounding_error(left, right) > 0.0 { (left + right).next_up() } else { left + right }
}

impl Sums {
    pub(super) fn of(distances: Type) -> Self {
        match distances.is_float() {
            true => Self::Float { single: distances == Type::F32, upward: false },
            false => Self::Integer,
        }
    }

    #[inline(always)]
    pub(super) fn key(self, value: Value) -> u64 {
        match (self, value) {
            (Self::Integer, Value::Integer(integer)) => {
                (integer + i128::from(SIGN)).clamp(TOO_LOW.into(), TOO_HIGH.into()) as u64
            }
            _ => float_key(value.to_f64()),
        }
    }

    /// `None` for an infinity.
    #[inline(always)]
    pub(super) fn value(self, key: u64) -> Option<Value> {
        match self {
            Self::Integer if key == TOO_LOW || key >= TOO_HIGH => None,
            Self::Integer => Some(Value::Integer(((key ^ SIGN) as i64).into())),
            Self::Float { .. } => {
                Some(float_of(key)).filter(|value| value.is_finite()).map(Value::Float)
            }
        }
    }

    /// The least and the greatest key of a number.
    pub(super) fn finite(self) -> (u64, u64) {
        match self {
            Self::Integer => (TOO_LOW + 1, TOO_HIGH - 1),
            Self::Float { .. } => (float_key(f64::MIN), float_key(f64::MAX)),
        }
    }

    /// The key that an arc offers its head; [`UNREACHED`] if its weight says that it is no arc.
    #[inline(always)]
    pub(super) fn add(self, key: u64, weight: Value) -> u64 {
        let Self::Float { single, upward } = self else {
            return match weight {
                // Far from the ends of the range, as nearly all sums are.
                Value::Integer(weight)
                    if (SIGN - SAFE..SIGN + SAFE).contains(&key)
                        && weight.unsigned_abs() < SAFE.into() =>
                {
                    key.wrapping_add(weight as u64)
                }
                Value::Integer(weight) if key != TOO_LOW && key < TOO_HIGH => {
                    match i64::try_from(weight) {
                        Ok(weight) => key.saturating_add_signed(weight),
                        Err(_) => key.saturating_add(weight as u64),
                    }
                    .min(TOO_HIGH)
                }
                Value::Integer(_) => key,
                Value::Float(_) => UNREACHED,
            };
        };
        let (left, right) = (float_of(key), weight.to_f64());
        let sum = if upward { add_upward(left, right) } else { left + right };
        // An `f64` has over twice the digits of an `f32`, so rounding twice changes nothing.
        let sum = match sum as f32 {
            _ if !single => sum,
            narrow if upward && f64::from(narrow) < sum => narrow.next_up().into(),
            narrow => narrow.into(),
        };
        if right == f64::INFINITY { UNREACHED } else { float_key(sum) }
    }
}

/// Evaluates `$body` with `$add(key, arc)` as [`Sums::add`] of the arc's weight. Naming the common
/// cases compiles each to a loop of its own.
macro_rules! with_sums {
    ($sums:expr, $graph:expr, $add:ident => $body:expr) => {{
        use $crate::number::Type;
        use $crate::search::negative::sums::{DOUBLE, Sums, adder};
        match ($sums, $graph.weight_type(), $graph.closed_bits()) {
            (Sums::Integer, Type::I32, None) => {
                let $add = adder($graph, || (Sums::Integer, Type::I32, None));
                $body
            }
            (Sums::Integer, Type::I64, None) => {
                let $add = adder($graph, || (Sums::Integer, Type::I64, None));
                $body
            }
            (DOUBLE, Type::F64, None) => {
                let $add = adder($graph, || (DOUBLE, Type::F64, None));
                $body
            }
            other => {
                let $add = adder($graph, move || other);
                $body
            }
        }
    }};
}
pub(super) use with_sums;

pub(super) const DOUBLE: Sums = Sums::Float { single: false, upward: false };

/// `kind` gives the sums, the graph's weight type, and the bits of its closed weights.
#[inline(always)]
pub(super) fn adder(
    graph: &ValidCsr,
    kind: impl Fn() -> (Sums, Type, Option<u64>),
) -> impl Fn(u64, usize) -> u64 {
    let weights = graph.weights();
    #[inline(always)]
    move |key, arc| match weights.bits(arc) {
        bits if Some(bits) == kind().2 => UNREACHED,
        bits => kind().0.add(key, Value::from_bits(kind().1, bits)),
    }
}

/// The kernel of a search with negative numbers.
pub(super) struct SignedExpander<'a> {
    pub(super) graph: &'a ValidCsr<'a>,
    pub(super) sums: Sums,
}

// SAFETY: it appends only targets of the validated graph.
unsafe impl Expand<u64> for SignedExpander<'_> {
    unsafe fn expand(&self, chunks: &Chunks<u64>, some: Range<usize>, out: &mut Candidates<u64>) {
        let (graph, rows) = (self.graph, ArcReader::of(self.graph));
        with_sums!(self.sums, graph, add => for index in some {
            if index + LOOKAHEAD < chunks.len() {
                graph.prefetch(chunks.get(index + LOOKAHEAD).0);
            }
            let (arcs, key) = chunks.get(index);
            for arc in arcs {
                // SAFETY: the graph is valid, so the target is a vertex.
                unsafe { out.push(rows.arc(arc).0, add(key, arc)) };
            }
        });
    }
}
