//! Compacting in AVX2, which has no instruction for it, and uses tables.

// Each method is one unsafe block, under the contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use super::compact::{Lanes, Pass, Rule};
use crate::key::Key;

/// For each mask, the 32-bit lanes that bring its lanes of `words` words to the front.
const fn selections<const MASKS: usize>(words: usize) -> [[u8; 8]; MASKS] {
    let mut table = [[0; 8]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let (mut word, mut kept) = (0, 0);
        while word < 8 {
            if mask >> (word / words) & 1 == 1 {
                table[mask][kept] = word as u8;
                kept += 1;
            }
            word += 1;
        }
        mask += 1;
    }
    table
}

static NARROW: [[u8; 8]; 256] = selections(1);
static WIDE: [[u8; 8]; 16] = selections(2);

impl Lanes for __m256i {
    #[inline(always)]
    fn count<K: Key>() -> usize {
        32 / size_of::<K>()
    }

    #[inline(always)]
    unsafe fn splat<K: Key>(value: K) -> Self {
        match K::BITS {
            32 => _mm256_set1_epi32(value.bits() as i32),
            _ => _mm256_set1_epi64x(value.bits() as i64),
        }
    }

    #[inline(always)]
    unsafe fn read<K: Key>(data: *const K) -> Self {
        _mm256_loadu_si256(data.cast())
    }

    #[inline(always)]
    unsafe fn at_most<K: Key>(self, other: Self) -> u32 {
        if K::BITS == 32 {
            let equal = _mm256_cmpeq_epi32(_mm256_min_epu32(self, other), self);
            return _mm256_movemask_ps(_mm256_castsi256_ps(equal)) as u32;
        }
        let sign = _mm256_set1_epi64x(i64::MIN);
        let above = _mm256_cmpgt_epi64(_mm256_xor_si256(self, sign), _mm256_xor_si256(other, sign));
        _mm256_movemask_pd(_mm256_castsi256_pd(above)) as u32 ^ 0xf
    }

    #[inline(always)]
    unsafe fn store_selected<K: Key>(self, mask: u32, data: *mut K) {
        let order =
            if K::BITS == 32 { &NARROW[mask as usize % 256] } else { &WIDE[mask as usize % 16] };
        let order = _mm256_cvtepu8_epi32(_mm_loadl_epi64(order.as_ptr().cast()));
        _mm256_storeu_si256(data.cast(), _mm256_permutevar8x32_epi32(self, order));
    }

    #[inline(always)]
    unsafe fn copy_selected<K: Key>(from: *const u32, mask: u32, to: *mut u32) {
        if K::BITS == 32 {
            return Self::read(from).store_selected(mask, to);
        }
        let order = _mm_cvtepu8_epi32(_mm_loadl_epi64(NARROW[mask as usize % 16].as_ptr().cast()));
        _mm_storeu_ps(to.cast(), _mm_permutevar_ps(_mm_loadu_ps(from.cast()), order));
    }
}

/// # Safety
/// As for [`Pass::run_on`].
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn compact<K: Key, R: Rule>(pass: &mut Pass<K>, rule: &mut R) {
    pass.run_on::<__m256i, R>(rule);
}
