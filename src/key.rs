//! Distances as unsigned keys. A number that is not negative orders as its bits do, so the queues
//! and the search know only a key's width, and [`Arithmetic`] knows what the bits mean.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use crate::number::{Number, Type, Value};

/// `u32` or `u64`.
///
/// Every atomic operation here is relaxed: a cell publishes nothing but its own value,
/// and the end of a round orders it before the next.
pub(crate) trait Key: Number + Ord + Debug + Into<u64> {
    type Cell: Send + Sync;
    /// A key and a number in one integer, which orders by the key first.
    type Pair: Copy + Default + Ord + Send + Sync;
    const BITS: u32;
    const ZERO: Self;
    const MAX: Self;

    /// The low bits of `bits`.
    fn truncate(bits: u64) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    fn pair(self, number: u32) -> Self::Pair;
    fn unpair(pair: Self::Pair) -> (Self, u32);
    fn load(cell: &Self::Cell) -> Self;
    fn store(cell: &Self::Cell, key: Self);
    /// The paper's WriteMin. Returns what the cell held, so it was lowered if that is above `key`.
    fn write_min(cell: &Self::Cell, key: Self) -> Self;

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }

    /// The key that many above this one, or the greatest.
    #[inline(always)]
    fn plus(self, bits: u64) -> Self {
        Self::truncate(self.bits().saturating_add(bits).min(Self::MAX.bits()))
    }
}

macro_rules! key {
    ($rust:ty, $cell:ty, $pair:ty) => {
        impl Key for $rust {
            type Cell = $cell;
            type Pair = $pair;
            const BITS: u32 = <$rust>::BITS;
            const ZERO: Self = 0;
            const MAX: Self = <$rust>::MAX;

            #[inline(always)]
            fn truncate(bits: u64) -> Self {
                bits as Self
            }

            #[inline(always)]
            fn saturating_add(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline(always)]
            fn pair(self, number: u32) -> $pair {
                <$pair>::from(self) << Self::BITS | <$pair>::from(number)
            }

            #[inline(always)]
            fn unpair(pair: $pair) -> (Self, u32) {
                ((pair >> Self::BITS) as Self, pair as u32)
            }

            #[inline(always)]
            fn load(cell: &$cell) -> Self {
                cell.load(Ordering::Relaxed)
            }

            #[inline(always)]
            fn store(cell: &$cell, key: Self) {
                cell.store(key, Ordering::Relaxed);
            }

            #[inline(always)]
            fn write_min(cell: &$cell, key: Self) -> Self {
                // `fetch_min` would write even when it changes nothing.
                let lower = |old| (key < old).then_some(key);
                let (Ok(old) | Err(old)) =
                    cell.fetch_update(Ordering::Relaxed, Ordering::Relaxed, lower);
                old
            }
        }
    };
}

key!(u32, AtomicU32, u64);
key!(u64, AtomicU64, u128);

/// The bits of a number, as a key of its width.
pub(crate) fn key_of<K: Key, D: Number>(number: D) -> K {
    bytemuck::cast(number)
}

/// The number that has the bits of `key`.
pub(crate) fn number_of<D: Number, K: Key>(key: K) -> D {
    bytemuck::cast(key)
}

/// Numbers, seen as keys of their width.
pub(crate) fn as_keys<K: Key, D: Number>(numbers: &mut [D]) -> &mut [K] {
    assert!(size_of::<D>() == size_of::<K>());
    bytemuck::cast_slice_mut(numbers)
}

/// Keys, seen as cells that many threads may lower.
pub(crate) fn as_cells<K: Key>(keys: &mut [K]) -> &[K::Cell] {
    if keys.is_empty() {
        return &[];
    }
    assert!(keys.as_ptr().cast::<K::Cell>().is_aligned());
    // SAFETY: an atomic has its integer's size, and the exclusive borrow rules out plain access.
    unsafe { std::slice::from_raw_parts(keys.as_mut_ptr().cast(), keys.len()) }
}

/// The arithmetic of one distance type, on keys of its width.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arithmetic<K> {
    ty: Type,
    width: PhantomData<K>,
}

impl<K: Key> Arithmetic<K> {
    pub(crate) fn new(ty: Type) -> Self {
        assert!(ty.size() == size_of::<K>());
        Self { ty, width: PhantomData }
    }

    pub(crate) fn ty(self) -> Type {
        self.ty
    }

    /// The mark of a vertex that is not reached.
    #[inline]
    pub(crate) fn unreachable(self) -> K {
        K::truncate(match self.ty {
            Type::I32 | Type::I64 => K::MAX.bits() >> 1,
            Type::F32 => f32::INFINITY.to_bits().into(),
            Type::F64 => f64::INFINITY.to_bits(),
            _ => K::MAX.bits(),
        })
    }

    /// The greatest distance.
    pub(crate) fn last(self) -> K {
        K::truncate(self.unreachable().bits() - 1)
    }

    pub(crate) fn value(self, key: K) -> Value {
        Value::from_bits(self.ty, key.bits())
    }

    pub(crate) fn to_f64(self, key: K) -> f64 {
        match self.ty.is_float() {
            true => self.value(key.min(self.unreachable())).to_f64(),
            false => key.bits() as f64,
        }
    }

    /// The greatest distance that is at most `value`, or 0.
    pub(crate) fn floor(self, value: f64) -> K {
        let bits = match self.ty {
            _ if value.is_nan() || value <= 0.0 => 0,
            Type::F32 if f64::from(value as f32) > value => u64::from((value as f32).to_bits() - 1),
            Type::F32 => (value as f32).to_bits().into(),
            Type::F64 => value.to_bits(),
            _ => value as u64,
        };
        K::truncate(bits.min(self.last().bits()))
    }

    /// A weight that is not negative, as a distance; infinity if it does not fit.
    #[inline]
    pub(crate) fn weight(self, weight: Value) -> K {
        let bits = match (self.ty, weight) {
            (Type::F32, _) => (weight.to_f64() as f32).abs().to_bits().into(),
            (_, Value::Integer(whole)) if self.ty != Type::F64 => whole as u64,
            (Type::F64, _) => weight.to_f64().abs().to_bits(),
            // A closed arc.
            _ => u64::MAX,
        };
        K::truncate(bits.min(self.unreachable().bits()))
    }

    /// The bits of a distance of either sign, if it is finite and fits short of infinity. A float is one
    /// that the type can hold.
    #[inline(always)]
    pub(crate) fn fit(self, value: Value) -> Option<K> {
        let top = i128::from(self.unreachable().bits());
        let least = if matches!(self.ty, Type::I32 | Type::I64) { -top - 1 } else { 0 };
        match value {
            Value::Integer(integer) => (least..top).contains(&integer).then_some(integer as u64),
            Value::Float(float) if !float.is_finite() => None,
            Value::Float(float) if self.ty == Type::F32 => Some((float as f32).to_bits().into()),
            Value::Float(float) => Some(float.to_bits()),
        }
        .map(K::truncate)
    }

    /// The most that a vertex on the shortest path can have as its distance from the source plus that to the
    /// target, if some such sum is `best` and a path to the target has at most `arcs` arcs. Floats are summed
    /// from the source, so each arc that is summed from the target instead may round otherwise.
    pub(crate) fn with_margin(self, best: K, arcs: u64) -> K {
        let epsilon = match self.ty {
            Type::F32 => f32::EPSILON.into(),
            Type::F64 => f64::EPSILON,
            _ => return best.min(self.last()),
        };
        // Four sums each round by half an epsilon an arc: two of the best path, and two of this.
        self.floor(self.to_f64(best) * (2.0 * epsilon * (arcs + 4) as f64).exp())
    }

    /// The sum of two distances; infinity if either is infinity, or the sum does not fit.
    #[inline(always)]
    pub(crate) fn add(self, left: K, right: K) -> K {
        if self.ty.is_float() {
            return add_floats(left, right);
        }
        K::truncate(left.bits().saturating_add(right.bits()).min(self.unreachable().bits()))
    }
}

/// The sum of two keys, which hold floats or integers. One that does not fit is at least the mark of
/// the unreachable.
#[inline(always)]
pub(crate) fn add_keys<K: Key>(left: K, right: K, float: bool) -> K {
    if float { add_floats(left, right) } else { left.saturating_add(right) }
}

/// As [`add_keys`], for a scalar loop in which many sums do not fit. There that one becomes a branch.
#[inline(always)]
pub(crate) fn add_often_infinite<K: Key>(left: K, right: K, float: bool) -> K {
    if float { add_floats(left, right) } else { left.plus(right.bits()) }
}

/// The sum of two keys that hold floats of their width.
#[inline(always)]
pub(crate) fn add_floats<K: Key>(left: K, right: K) -> K {
    let (left, right) = (left.bits(), right.bits());
    K::truncate(match K::BITS {
        32 => (f32::from_bits(left as u32) + f32::from_bits(right as u32)).to_bits().into(),
        _ => (f64::from_bits(left) + f64::from_bits(right)).to_bits(),
    })
}
