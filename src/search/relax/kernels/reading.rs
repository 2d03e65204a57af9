//! How a weight is read as a distance. The kernels take these as const parameters.

use super::Arcs;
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

/// # Safety
/// The arc is one of `arcs`, whose weights are of the type that `reading` starts from.
#[inline(always)]
pub(super) unsafe fn read_weight<K: Key>(reading: u8, float: bool, arcs: &Arcs, arc: usize) -> K {
    let place = arcs.weights.wrapping_add(arc * arcs.weight_stride);
    // SAFETY: `place` holds a weight of the type that is read.
    K::truncate(unsafe {
        match reading {
            U32_AS_U64 => place.cast::<u32>().read().into(),
            U32_AS_F64 => f64::from(place.cast::<u32>().read()).to_bits(),
            F32_AS_F64 => f64::from(place.cast::<f32>().read()).to_bits(),
            U64_AS_U32 => place.cast::<u64>().read().min(u32::MAX.into()),
            U64_AS_F64 => (place.cast::<u64>().read() as f64).to_bits(),
            CLOSABLE => {
                let is_wide = arcs.closed > u32::MAX.into();
                let bits = if is_wide {
                    place.cast::<u64>().read()
                } else {
                    place.cast::<u32>().read().into()
                };
                match (float, bits == arcs.closed) {
                    (true, true) => f64::INFINITY.to_bits(),
                    (true, false) => (bits as f64).to_bits(),
                    (false, true) => u64::MAX,
                    (false, false) => bits,
                }
            }
            _ => place.cast::<K>().read().bits(),
        }
    })
}
