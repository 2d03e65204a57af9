//! The vector kernels, written once over the few operations in which instruction sets differ.

use super::reading::*;
use super::sift::Lanes;
use super::{Arcs, Candidates, Row};
use crate::key::Key;

/// A vector register, under the contract of [`Lanes`].
pub(super) trait Register: Lanes {
    /// Reads the first `count` lanes, at least one, and touches no memory beyond them. The stride
    /// is the lane's width, or 8.
    unsafe fn load_first<K: Key>(data: *const u8, stride: usize, count: usize) -> Self;
    unsafe fn add<K: Key>(self, other: Self) -> Self;
    unsafe fn add_floats<K: Key>(self, other: Self) -> Self;
    /// The low half's `u32` lanes as `u64`.
    unsafe fn widen(self) -> Self;
    /// The low half's `f32` lanes as `f64`.
    unsafe fn widen_floats(self) -> Self;
}

/// # Safety
/// As for [`Register::load_first`], with weights of the type that `READING` starts from.
#[inline(always)]
unsafe fn load_weights<R: Register, K: Key, const READING: u8>(
    data: *const u8,
    stride: usize,
    count: usize,
) -> R {
    /// Its lowest bit is worth 1, so a whole number put into its low bits is added to it.
    const SHIFTED: f64 = (1u64 << 52) as f64;
    // SAFETY: as the caller promises.
    unsafe {
        let raw = match (READING, stride) {
            (SAME, 0) => R::splat(data.cast::<K>().read()),
            (SAME, _) => R::load_first::<K>(data, stride, count),
            (_, 0) => R::splat(data.cast::<u32>().read()),
            (_, _) => R::load_first::<u32>(data, stride, count),
        };
        match READING {
            U32_AS_U64 => raw.widen(),
            U32_AS_F64 => {
                let shifted = raw.widen().add::<u64>(R::splat(SHIFTED.to_bits()));
                shifted.add_floats::<u64>(R::splat((-SHIFTED).to_bits()))
            }
            F32_AS_F64 => raw.widen_floats(),
            _ => raw,
        }
    }
}

/// # Safety
/// As for `Expand::expand`. The CPU has `R`, `READING` is right, and no stride is above 8.
#[inline(always)]
pub(super) unsafe fn expand<R: Register, K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    rows: &[Row<K>],
    start: usize,
    limit: K,
    out: &mut Candidates<K>,
) -> usize {
    let lanes = R::count::<K>();
    arcs.for_rows(
        rows,
        start,
        out,
        // SAFETY: loads stay within the row, and the buffer has room for a row and a register.
        #[inline(always)]
        |arcs, row, targets, keys| unsafe {
            let (key, base) = (R::splat(row.key), R::splat(arcs.index_base.wrapping_neg()));
            // Comparing a whole weight with the room left means that no sum overflows.
            let room = K::truncate(limit.bits().wrapping_sub(row.key.bits()));
            let bound = R::splat(if FLOAT { limit } else { room });
            let (mut arc, mut left, mut kept) = (row.first, row.len as usize, 0);
            loop {
                let count = left.min(lanes);
                let weights = arcs.weights.add(arc * arcs.weight_stride);
                let weights = load_weights::<R, K, READING>(weights, arcs.weight_stride, count);
                let heads = arcs.targets.add(arc * arcs.target_stride);
                let heads = R::load_first::<u32>(heads, arcs.target_stride, count).add::<u32>(base);
                let sums = if FLOAT { key.add_floats::<K>(weights) } else { key.add::<K>(weights) };
                let fits = if FLOAT { sums } else { weights }.at_most::<K>(bound);
                let mask = fits & ((1 << count) - 1);
                heads.store_selected(mask, targets.add(kept));
                sums.store_selected(mask, keys.add(kept));
                kept += mask.count_ones() as usize;
                if left <= lanes {
                    return kept;
                }
                (arc, left) = (arc + lanes, left - lanes);
            }
        },
    )
}
