//! The kernels in AVX2, which has neither mask registers nor compression, and uses tables for both.

// Each method is one unsafe block, under the contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use super::compact::{Lanes, Pass, Rule};
use super::vector::{self, Register};
use super::{Arcs, Candidates, Row};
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

/// Reads each word whose rank is below `count`.
#[inline(always)]
unsafe fn load_below(data: *const u8, ranks: __m256i, count: usize) -> __m256i {
    _mm256_maskload_epi32(data.cast(), _mm256_cmpgt_epi32(_mm256_set1_epi32(count as i32), ranks))
}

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

impl Register for __m256i {
    #[inline(always)]
    unsafe fn load_first<K: Key>(data: *const u8, stride: usize, count: usize) -> Self {
        const NEVER: i32 = i32::MAX;
        if K::BITS == 64 {
            return load_below(data, _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3), count);
        }
        if stride == 4 {
            return load_below(data, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), count);
        }
        // A load with no lanes still costs a cache miss, unless it stays at the same place.
        let second = if count > 4 { data.add(32) } else { data };
        let low =
            load_below(data, _mm256_setr_epi32(0, NEVER, 1, NEVER, 2, NEVER, 3, NEVER), count);
        let high =
            load_below(second, _mm256_setr_epi32(4, NEVER, 5, NEVER, 6, NEVER, 7, NEVER), count);
        let mixed = _mm256_or_si256(low, _mm256_slli_epi64::<32>(high));
        _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7))
    }

    #[inline(always)]
    unsafe fn load_pairs(data: *const u8, count: usize) -> (Self, Self) {
        let second = if count > 4 { data.add(32) } else { data };
        let low = load_below(data, _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3), count);
        let high = load_below(second, _mm256_setr_epi32(4, 4, 5, 5, 6, 6, 7, 7), count);
        let (even, odd) = low.unzip_quads(high);
        const ORDER: i32 = 0b11_01_10_00;
        (_mm256_permute4x64_epi64::<ORDER>(even), _mm256_permute4x64_epi64::<ORDER>(odd))
    }

    #[inline(always)]
    unsafe fn load_quads(place: impl Fn(usize) -> *const u8) -> Self {
        _mm256_loadu2_m128i(place(1).cast(), place(0).cast())
    }

    #[inline(always)]
    unsafe fn unzip_quads(self, other: Self) -> (Self, Self) {
        let (low, high) = (_mm256_castsi256_ps(self), _mm256_castsi256_ps(other));
        let even = _mm256_shuffle_ps::<0b10_00_10_00>(low, high);
        let odd = _mm256_shuffle_ps::<0b11_01_11_01>(low, high);
        (_mm256_castps_si256(even), _mm256_castps_si256(odd))
    }

    #[inline(always)]
    unsafe fn spread_last_words(self) -> (Self, Self) {
        (_mm256_shuffle_epi32::<0b10_10_10_10>(self), _mm256_shuffle_epi32::<0b11_11_11_11>(self))
    }

    #[inline(always)]
    unsafe fn add<K: Key>(self, other: Self) -> Self {
        if K::BITS == 32 { _mm256_add_epi32(self, other) } else { _mm256_add_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn add_floats<K: Key>(self, other: Self) -> Self {
        if K::BITS == 32 {
            _mm256_castps_si256(_mm256_add_ps(
                _mm256_castsi256_ps(self),
                _mm256_castsi256_ps(other),
            ))
        } else {
            _mm256_castpd_si256(_mm256_add_pd(
                _mm256_castsi256_pd(self),
                _mm256_castsi256_pd(other),
            ))
        }
    }

    #[inline(always)]
    unsafe fn widen(self) -> Self {
        _mm256_cvtepu32_epi64(_mm256_castsi256_si128(self))
    }

    #[inline(always)]
    unsafe fn widen_floats(self) -> Self {
        _mm256_castpd_si256(_mm256_cvtps_pd(_mm_castsi128_ps(_mm256_castsi256_si128(self))))
    }
}

/// # Safety
/// As for [`vector::expand`].
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn expand<K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    rows: &[Row<K>],
    start: usize,
    limit: K,
    out: &mut Candidates<K>,
) -> usize {
    vector::expand::<__m256i, K, READING, FLOAT>(arcs, rows, start, limit, out)
}

/// # Safety
/// As for [`Pass::run_on`].
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn compact<K: Key, R: Rule>(pass: &mut Pass<K>, rule: &mut R) {
    pass.run_on::<__m256i, R>(rule);
}
