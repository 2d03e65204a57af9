//! The checker's own arithmetic.

use std::any::Any;
use std::cmp::Ordering;

use crate::number::{Number, Type, Value};

/// A distance as a [`Value`].
#[inline(always)]
pub(super) fn value_of<D: Number>(distance: D) -> Value {
    let any: &dyn Any = &distance;
    let whole = |whole: i128| Value::Integer(whole);
    None.or(any.downcast_ref().map(|&number: &i32| whole(number.into())))
        .or(any.downcast_ref().map(|&number: &u32| whole(number.into())))
        .or(any.downcast_ref().map(|&number: &i64| whole(number.into())))
        .or(any.downcast_ref().map(|&number: &u64| whole(number.into())))
        .or(any.downcast_ref().map(|&number: &usize| whole(number as i128)))
        .or(any.downcast_ref().map(|&number: &f32| Value::Float(number.into())))
        .unwrap_or(Value::Float(any.downcast_ref().copied().unwrap_or(f64::NAN)))
}

/// What a path offers a vertex: a sum made in the distance type, or exactly if that is whole.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) sum: Value,
    /// The larger of the two terms, without its sign.
    size: f64,
}

impl Offer {
    pub(super) fn start(distance: Value) -> Self {
        Self { sum: distance, size: 0.0 }
    }

    #[inline(always)]
    pub(super) fn over<D: Number>(distance: D, weight: Value) -> Self {
        let (left, right) = match (value_of(distance), weight) {
            (Value::Integer(left), Value::Integer(right)) => {
                return Self::start(Value::Integer(left + right));
            }
            (left, right) => (left.to_f64(), right.to_f64()),
        };
        let sum =
            if D::TYPE == Type::F32 { f64::from(left as f32 + right as f32) } else { left + right };
        Self { sum: Value::Float(sum), size: left.abs().max(right.abs()) }
    }

    /// How the offer compares with a distance.
    #[inline(always)]
    pub(super) fn against(self, distance: Value, tolerance: f64) -> Ordering {
        if let (Value::Float(sum), Value::Float(distance)) = (self.sum, distance)
            && (sum - distance).is_finite()
            && (sum - distance).abs() <= tolerance * self.size.max(sum.abs()).max(distance.abs())
        {
            return Ordering::Equal;
        }
        self.sum.partial_cmp(&distance).unwrap_or(Ordering::Less)
    }
}
