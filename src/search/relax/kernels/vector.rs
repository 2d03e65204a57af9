//! The vector kernels, written once over the few operations in which instruction sets differ.

use std::marker::PhantomData;

use super::arcs::SHORT_ARCS;
use super::compact::Lanes;
use super::reading::*;
use super::{Arcs, Candidates, Row};
use crate::key::Key;

/// A vector register, under the contract of [`Lanes`].
pub(super) trait Register: Lanes {
    /// Reads the first `count` lanes, at least one, and touches no memory beyond them. The stride
    /// is the lane's width, or 8.
    unsafe fn load_first<K: Key>(data: *const u8, stride: usize, count: usize) -> Self;
    /// Reads `count` pairs of words, as [`Self::load_first`] would their first and second words.
    unsafe fn load_pairs(data: *const u8, count: usize) -> (Self, Self);
    /// Reads each *quad*, which is 16 bytes of the register, from the place given for its index.
    unsafe fn load_quads(place: impl Fn(usize) -> *const u8) -> Self;
    /// Within each quad: the even words of both registers, and the odd ones.
    unsafe fn unzip_quads(self, other: Self) -> (Self, Self);
    /// Each quad's third word four times, and its fourth.
    unsafe fn spread_last_words(self) -> (Self, Self);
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
    /// Its lowest bit is worth 1, so an integer put into its low bits is added to it.
    const SHIFTED: f64 = (1u64 << 52) as f64;
    // SAFETY: the CPU has `R`, and `count` weights of the type that is read lie at `data`.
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
    arcs.with_layout(
        #[inline(always)]
        |arcs, paired| {
            let is_plain = paired || matches!((arcs.target_stride, arcs.weight_stride), (4, 0 | 4));
            let kernel =
                Kernel::<R, K, READING, FLOAT> { arcs, paired, limit, register: PhantomData };
            // SAFETY: the rows lie within the arcs, and the buffer has room for a group and a register.
            unsafe {
                if size_of::<Row<K>>() == 16
                    && K::BITS == 32
                    && READING == SAME
                    && is_plain
                    && arcs.short_end > 0
                {
                    arcs.walk(
                        paired,
                        R::count::<u32>() / SHORT_ARCS,
                        rows,
                        start,
                        out,
                        #[inline(always)]
                        |rows, targets, keys| kernel.group(rows, targets, keys),
                    )
                } else {
                    arcs.walk(
                        paired,
                        1,
                        rows,
                        start,
                        out,
                        #[inline(always)]
                        |rows, targets, keys| kernel.row(&rows[0], targets, keys),
                    )
                }
            }
        },
    )
}

/// Its methods write candidates and count them, under the contract of [`expand`].
struct Kernel<R, K, const READING: u8, const FLOAT: bool> {
    arcs: Arcs,
    paired: bool,
    limit: K,
    register: PhantomData<R>,
}

impl<R: Register, K: Key, const READING: u8, const FLOAT: bool> Kernel<R, K, READING, FLOAT> {
    #[inline(always)]
    unsafe fn row(&self, row: &Row<K>, targets: *mut u32, keys: *mut K) -> usize {
        let (arcs, lanes) = (&self.arcs, R::count::<K>());
        // Comparing an integer weight with the room left means that no sum overflows.
        let room = K::truncate(self.limit.bits().wrapping_sub(row.key.bits()));
        let (mut arc, mut left, mut kept) = (row.first, row.len as usize, 0);
        // SAFETY: loads stay within the row.
        unsafe {
            let (key, bound) = (R::splat(row.key), R::splat(if FLOAT { self.limit } else { room }));
            loop {
                let (count, heads) = (left.min(lanes), arcs.targets.add(arc * arcs.target_stride));
                let (heads, weights) = if self.paired && K::BITS == 32 && READING == SAME {
                    R::load_pairs(heads, count)
                } else {
                    let weights = arcs.weights.add(arc * arcs.weight_stride);
                    let weights = load_weights::<R, K, READING>(weights, arcs.weight_stride, count);
                    (R::load_first::<u32>(heads, arcs.target_stride, count), weights)
                };
                let sums = Self::add(key, weights);
                let fits = if FLOAT { sums } else { weights }.at_most::<K>(bound);
                let mask = fits & ((1 << count) - 1);
                kept += self.store(heads, sums, mask, targets.add(kept), keys.add(kept));
                if left <= lanes {
                    return kept;
                }
                (arc, left) = (arc + lanes, left - lanes);
            }
        }
    }

    /// Up to a row for each quad, all in one register if they are short. Keys, targets and weights
    /// have 32 bits, and are packed, paired or, for the weights, all equal.
    #[inline(always)]
    unsafe fn group(&self, rows: &[Row<K>], targets: *mut u32, keys: *mut K) -> usize {
        static RANKS: [u32; SHORT_ARCS] = [1, 2, 3, 4];
        let (arcs, lanes) = (&self.arcs, R::count::<u32>());
        let is_short = |row: &Row<K>| row.len as usize <= SHORT_ARCS && row.first < arcs.short_end;
        // SAFETY: a row fills a quad, and `short_end` keeps the loads within the arrays.
        unsafe {
            if rows.len() < lanes / SHORT_ARCS || !rows[..lanes / SHORT_ARCS].iter().all(is_short) {
                let mut kept = 0;
                for row in rows {
                    kept += self.row(row, targets.add(kept), keys.add(kept));
                }
                return kept;
            }
            let (lens, key) = R::read(rows.as_ptr().cast::<u32>()).spread_last_words();
            let at = |data: *const u8, stride: usize| {
                move |quad: usize| data.add(rows.get_unchecked(quad).first * stride)
            };
            let (heads, weights) = match self.paired {
                true => R::load_quads(at(arcs.targets, 8))
                    .unzip_quads(R::load_quads(at(arcs.targets.add(16), 8))),
                false if arcs.weight_stride == 0 => {
                    (R::load_quads(at(arcs.targets, 4)), R::splat(arcs.weights.cast::<K>().read()))
                }
                false => (R::load_quads(at(arcs.targets, 4)), R::load_quads(at(arcs.weights, 4))),
            };
            let sums = Self::add(key, weights);
            let mut mask = R::load_quads(|_| RANKS.as_ptr().cast()).at_most::<u32>(lens);
            mask &= sums.at_most::<K>(R::splat(self.limit));
            if !FLOAT {
                // An integer sum that overflows comes out below the key.
                mask &= key.at_most::<K>(sums);
            }
            self.store(heads, sums, mask, targets, keys)
        }
    }

    #[inline(always)]
    unsafe fn add(keys: R, weights: R) -> R {
        // SAFETY: the CPU has `R`.
        unsafe { if FLOAT { keys.add_floats::<K>(weights) } else { keys.add::<K>(weights) } }
    }

    #[inline(always)]
    unsafe fn store(&self, heads: R, sums: R, mask: u32, targets: *mut u32, keys: *mut K) -> usize {
        // SAFETY: the buffer has room for a register.
        unsafe {
            let base = R::splat(self.arcs.index_base.wrapping_neg());
            heads.add::<u32>(base).store_selected(mask, targets);
            sums.store_selected(mask, keys);
        }
        mask.count_ones() as usize
    }
}
