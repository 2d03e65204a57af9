//! The numbers of a search with potentials.

use crate::key::Key;
use crate::number::{Type, Value};
use crate::params::Promise;

/// A distance, a weight or a potential. It is wider than the distance type, so that a distance which
/// does not fit that type still leads on.
pub(super) trait Sum: Copy + PartialOrd + Default + Send + 'static {
    /// Orders as distance + potential does.
    type Label: Ord + Copy + Default + Send;
    /// No distance is above it.
    const UNREACHED: Self;
    /// No label is above it.
    const LAST_LABEL: Self::Label;
    /// The type of 64 bits that it takes.
    const TYPE: Type;

    /// The number of type `ty` that has these bits. Unless it is small, it may be wrong.
    fn read(ty: Type, bits: u64) -> Self;
    /// Whether sums of a few numbers like this one are safe.
    fn is_small(self) -> bool;
    /// The sum as the distance type `ty` makes it.
    fn plus(self, weight: Self, ty: Type) -> Self;
    fn label(self, potential: Self) -> Self::Label;
    /// Whether an arc of this weight between these potentials keeps the promise.
    fn keeps(self, promise: Promise, tail: Self, head: Self) -> bool;
    /// A quicker test that may miss some. Only the potentials need be small.
    fn surely_keeps(self, tail: Self, head: Self) -> bool;
    fn value(self) -> Value;
    /// The bits of a distance that fits the type `ty`.
    fn key<K: Key>(self, ty: Type) -> K;

    /// As [`Self::read`], or `None` if the number is not small.
    #[inline(always)]
    fn read_small(ty: Type, bits: u64) -> Option<Self> {
        let number = Self::read(ty, bits);
        (number.is_small() && (ty != Type::U64 || number >= Self::default())).then_some(number)
    }

    /// A cutoff, which need not be small.
    fn read_limit(ty: Type, bits: u64) -> Self {
        Some(Self::read(ty, bits))
            .filter(|&it| ty != Type::U64 || it >= Self::default())
            .unwrap_or(Self::UNREACHED)
    }
}

macro_rules! integer {
    ($rust:ty) => {
        impl Sum for $rust {
            type Label = Self;
            const UNREACHED: Self = Self::MAX;
            const LAST_LABEL: Self = Self::MAX;
            const TYPE: Type = Type::I64;

            #[inline(always)]
            fn read(ty: Type, bits: u64) -> Self {
                match ty {
                    Type::I32 => (bits as i32).into(),
                    Type::I64 => (bits as i64).into(),
                    _ => bits as Self,
                }
            }

            #[inline(always)]
            fn is_small(self) -> bool {
                matches!(self >> (Self::BITS - 3), -1 | 0)
            }

            #[inline(always)]
            fn plus(self, weight: Self, _: Type) -> Self {
                self + weight
            }

            #[inline(always)]
            fn label(self, potential: Self) -> Self {
                self + potential
            }

            #[inline(always)]
            fn keeps(self, _: Promise, tail: Self, head: Self) -> bool {
                self + head >= tail
            }

            #[inline(always)]
            fn surely_keeps(self, tail: Self, head: Self) -> bool {
                self >= tail - head
            }

            #[inline(always)]
            fn value(self) -> Value {
                Value::Integer(self.into())
            }

            #[inline(always)]
            fn key<K: Key>(self, _: Type) -> K {
                K::truncate(self as u64)
            }
        }
    };
}

integer!(i64);
integer!(i128);

impl Sum for f64 {
    type Label = i64;
    const UNREACHED: Self = f64::INFINITY;
    const LAST_LABEL: i64 = i64::MAX;
    const TYPE: Type = Type::F64;

    #[inline(always)]
    fn read(ty: Type, bits: u64) -> Self {
        match ty {
            Type::F64 => f64::from_bits(bits),
            _ => Value::from_bits(ty, bits).to_f64(),
        }
    }

    #[inline(always)]
    fn is_small(self) -> bool {
        true
    }

    #[inline(always)]
    fn plus(self, weight: Self, ty: Type) -> Self {
        // An `f64` has over twice the digits of an `f32`, so rounding twice changes nothing.
        if ty == Type::F32 { ((self + weight) as f32).into() } else { self + weight }
    }

    #[inline(always)]
    fn label(self, potential: Self) -> i64 {
        // A sum that overflows is twice that of the halves: the same bits, with the next exponent.
        let (sum, half) = (self + potential, self / 2.0 + potential / 2.0);
        let size = match sum.is_finite() {
            true => sum.abs().to_bits() as i64,
            false => (half.abs().to_bits() as i64).saturating_add(1 << 52),
        };
        if sum < 0.0 { -size } else { size }
    }

    #[inline(always)]
    fn keeps(self, promise: Promise, tail: Self, head: Self) -> bool {
        promise.holds(self, tail, head)
    }

    #[inline(always)]
    fn surely_keeps(self, tail: Self, head: Self) -> bool {
        self + (head - tail) >= 0.0
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::Float(self)
    }

    #[inline(always)]
    fn key<K: Key>(self, ty: Type) -> K {
        K::truncate(if ty == Type::F32 { (self as f32).to_bits().into() } else { self.to_bits() })
    }
}
