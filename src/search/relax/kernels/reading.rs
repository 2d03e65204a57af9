//! How a weight is read as a distance. The kernels take these as const parameters.

use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::number::Type;

/// The weight's bits, as they are.
pub(super) const SAME: u8 = 0;
pub(super) const U32_AS_U64: u8 = 1;
pub(super) const U32_AS_F64: u8 = 2;
pub(super) const F32_AS_F64: u8 = 3;
pub(super) const U64_AS_U32: u8 = 4;
pub(super) const U64_AS_F64: u8 = 5;
/// Integers of either width, whose maximum is no arc although it would fit the distance type.
pub(super) const CLOSABLE: u8 = 6;

/// The reading for weights that suit the distance type, and whether sums are of floats.
pub(super) fn of<K: Key>(graph: &ValidCsr, arithmetic: Arithmetic<K>) -> (u8, bool) {
    let (weight, float) = (graph.weight_type(), arithmetic.ty().is_float());
    let fits = |closed: u64| float || closed < arithmetic.unreachable().bits();
    let reading = match (float, weight.size() == size_of::<K>()) {
        _ if graph.closed_bits().is_some_and(fits) => CLOSABLE,
        (false, true) => SAME,
        (false, false) if K::BITS == 32 => U64_AS_U32,
        (false, false) => U32_AS_U64,
        (true, true) if K::BITS == 32 || weight == Type::F64 => SAME,
        (true, true) => U64_AS_F64,
        (true, false) if K::BITS == 32 => unreachable!("F32 distances need F32 weights"),
        (true, false) if weight == Type::F32 => F32_AS_F64,
        (true, false) => U32_AS_F64,
    };
    (reading, float)
}

/// The bytes of a weight. `closed` has the bits of one that is no arc.
#[inline(always)]
pub(super) fn size<K: Key>(reading: u8, closed: u64) -> usize {
    match reading {
        SAME => size_of::<K>(),
        U64_AS_U32 | U64_AS_F64 => 8,
        CLOSABLE if closed > u32::MAX.into() => 8,
        _ => 4,
    }
}

/// The distance for a weight with these `bits`.
#[inline(always)]
pub(super) fn convert<K: Key>(reading: u8, float: bool, bits: u64, closed: u64) -> K {
    K::truncate(match reading {
        U32_AS_F64 => f64::from(bits as u32).to_bits(),
        F32_AS_F64 => f64::from(f32::from_bits(bits as u32)).to_bits(),
        U64_AS_U32 => bits.min(u32::MAX.into()),
        CLOSABLE if bits == closed && float => f64::INFINITY.to_bits(),
        CLOSABLE if bits == closed => u64::MAX,
        U64_AS_F64 | CLOSABLE if float => (bits as f64).to_bits(),
        _ => bits,
    })
}
