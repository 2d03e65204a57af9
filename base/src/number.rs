//! The six number types that offsets, targets, weights, distances and keys may have.

use std::fmt;

/// The most vertices, or queue ids, in one process; `u32::MAX` is left to mean "none".
pub const MAX_VERTICES: u64 = u32::MAX as u64 - 1;

/// The type of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `i32`
    I32,
    /// `u32`
    U32,
    /// `i64`
    I64,
    /// `u64`
    U64,
    /// `f32`
    F32,
    /// `f64`
    F64,
}

impl Type {
    /// Bytes in one element.
    #[doc(hidden)]
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

/// One number of any of the types, held exactly.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Value {
    /// Of any of the four integer types.
    Integer(i128),
    /// Of either float type.
    Float(f64),
}

impl Value {
    /// The number of type `ty` whose bits are the low bits of `bits`.
    #[inline]
    pub fn from_bits(ty: Type, bits: u64) -> Self {
        match ty {
            Type::I32 => Self::Integer((bits as i32).into()),
            Type::U32 => Self::Integer((bits as u32).into()),
            Type::I64 => Self::Integer((bits as i64).into()),
            Type::U64 => Self::Integer(bits.into()),
            Type::F32 => Self::Float(f32::from_bits(bits as u32).into()),
            Type::F64 => Self::Float(f64::from_bits(bits)),
        }
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        /// The processor has no instruction for it.
        #[cold]
        #[inline(never)]
        fn of_wide(value: i128) -> f64 {
            value as f64
        }
        match self {
            Self::Integer(value) => {
                i64::try_from(value).map_or_else(|_| of_wide(value), |it| it as f64)
            }
            Self::Float(value) => value,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(formatter, "{value}"),
            Self::Float(value) => write!(formatter, "{value:?}"),
        }
    }
}

/// One of `i32`, `u32`, `i64`, `u64`, `f32` and `f64`; or `usize`, as the one of its width.
pub trait Number:
    sealed::Sealed + Copy + PartialOrd + Default + fmt::Debug + fmt::Display + Send + Sync + 'static
{
    /// This type's name at run time.
    const TYPE: Type;
    /// The distance of a vertex that no path reaches: the type's maximum, or infinity.
    const UNREACHABLE: Self;
}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

macro_rules! number {
    ($($rust:ty, $name:ident, $unreachable:ident;)+) => {$(
        impl sealed::Sealed for $rust {}
        impl Number for $rust {
            const TYPE: Type = Type::$name;
            const UNREACHABLE: Self = <$rust>::$unreachable;
        }
    )+};
}

number! {
    i32, I32, MAX;
    u32, U32, MAX;
    i64, I64, MAX;
    u64, U64, MAX;
    f32, F32, INFINITY;
    f64, F64, INFINITY;
}
#[cfg(target_pointer_width = "32")]
number!(usize, U32, MAX;);
#[cfg(target_pointer_width = "64")]
number!(usize, U64, MAX;);

/// Evaluates `$body` with `$alias` naming the Rust type that the [`Type`] `$ty` stands for.
#[macro_export]
macro_rules! with_type {
    ($ty:expr, $alias:ident => $body:expr) => {
        $crate::number::with_type!(@cases $ty, $alias, $body,
            I32 i32, U32 u32, I64 i64, U64 u64, F32 f32, F64 f64)
    };
    (@cases $ty:expr, $alias:ident, $body:expr, $($name:ident $rust:ty),+) => {
        match $ty {
            $($crate::number::Type::$name => {
                type $alias = $rust;
                $body
            })+
            _ => unreachable!("there are six types"),
        }
    };
}
pub use with_type;
