//! The kernels in AVX-512.

// Each method is one unsafe block, under the contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use super::compact::{Lanes, Pass, Rule};
use super::vector::{self, Register};
use super::{Arcs, Candidates, Row};
use crate::key::Key;

impl Lanes for __m512i {
    #[inline(always)]
    fn count<K: Key>() -> usize {
        64 / size_of::<K>()
    }

    #[inline(always)]
    unsafe fn splat<K: Key>(value: K) -> Self {
        match K::BITS {
            32 => _mm512_set1_epi32(value.bits() as i32),
            _ => _mm512_set1_epi64(value.bits() as i64),
        }
    }

    #[inline(always)]
    unsafe fn read<K: Key>(data: *const K) -> Self {
        _mm512_loadu_si512(data.cast())
    }

    #[inline(always)]
    unsafe fn at_most<K: Key>(self, other: Self) -> u32 {
        match K::BITS {
            32 => _mm512_cmple_epu32_mask(self, other).into(),
            _ => _mm512_cmple_epu64_mask(self, other).into(),
        }
    }

    #[inline(always)]
    unsafe fn store_selected<K: Key>(self, mask: u32, data: *mut K) {
        // Compressing straight to memory is many times slower on Zen 4.
        let selected = match K::BITS {
            32 => _mm512_mask_compress_epi32(self, mask as u16, self),
            _ => _mm512_mask_compress_epi64(self, mask as u8, self),
        };
        _mm512_storeu_si512(data.cast(), selected);
    }

    #[inline(always)]
    unsafe fn copy_selected<K: Key>(from: *const u32, mask: u32, to: *mut u32) {
        if K::BITS == 32 {
            return Self::read(from).store_selected(mask, to);
        }
        let vertices = _mm256_loadu_si256(from.cast());
        _mm256_storeu_si256(to.cast(), _mm256_mask_compress_epi32(vertices, mask as u8, vertices));
    }
}

/// Reads the words in `mask` of the first `count` pairs, and returns the even and the odd ones.
#[inline(always)]
unsafe fn load_apart(data: *const u8, mask: u32, count: usize) -> (__m512i, __m512i) {
    let words = _bzhi_u32(mask, 2 * count as u32);
    // A load with no lanes still costs a cache miss, unless it stays at the same place.
    let second = if count > 8 { data.add(64) } else { data };
    let low = _mm512_maskz_loadu_epi32(words as u16, data.cast());
    let high = _mm512_maskz_loadu_epi32((words >> 16) as u16, second.cast());
    let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    let odd = _mm512_or_si512(even, _mm512_set1_epi32(1));
    (_mm512_permutex2var_epi32(low, even, high), _mm512_permutex2var_epi32(low, odd, high))
}

impl Register for __m512i {
    #[inline(always)]
    unsafe fn load_first<K: Key>(data: *const u8, stride: usize, count: usize) -> Self {
        let first = (1u32 << count) - 1;
        if K::BITS == 64 {
            return _mm512_maskz_loadu_epi64(first as u8, data.cast());
        }
        if stride == 4 {
            return _mm512_maskz_loadu_epi32(first as u16, data.cast());
        }
        load_apart(data, 0x5555_5555, count).0
    }

    #[inline(always)]
    unsafe fn load_pairs(data: *const u8, count: usize) -> (Self, Self) {
        load_apart(data, u32::MAX, count)
    }

    #[inline(always)]
    unsafe fn load_quads(place: impl Fn(usize) -> *const u8) -> Self {
        let quads = _mm512_castsi128_si512(_mm_loadu_si128(place(0).cast()));
        let quads = _mm512_inserti32x4::<1>(quads, _mm_loadu_si128(place(1).cast()));
        let quads = _mm512_inserti32x4::<2>(quads, _mm_loadu_si128(place(2).cast()));
        _mm512_inserti32x4::<3>(quads, _mm_loadu_si128(place(3).cast()))
    }

    #[inline(always)]
    unsafe fn unzip_quads(self, other: Self) -> (Self, Self) {
        let (low, high) = (_mm512_castsi512_ps(self), _mm512_castsi512_ps(other));
        let even = _mm512_shuffle_ps::<0b10_00_10_00>(low, high);
        let odd = _mm512_shuffle_ps::<0b11_01_11_01>(low, high);
        (_mm512_castps_si512(even), _mm512_castps_si512(odd))
    }

    #[inline(always)]
    unsafe fn spread_last_words(self) -> (Self, Self) {
        (_mm512_shuffle_epi32::<0b10_10_10_10>(self), _mm512_shuffle_epi32::<0b11_11_11_11>(self))
    }

    #[inline(always)]
    unsafe fn add<K: Key>(self, other: Self) -> Self {
        if K::BITS == 32 { _mm512_add_epi32(self, other) } else { _mm512_add_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn add_floats<K: Key>(self, other: Self) -> Self {
        if K::BITS == 32 {
            _mm512_castps_si512(_mm512_add_ps(
                _mm512_castsi512_ps(self),
                _mm512_castsi512_ps(other),
            ))
        } else {
            _mm512_castpd_si512(_mm512_add_pd(
                _mm512_castsi512_pd(self),
                _mm512_castsi512_pd(other),
            ))
        }
    }

    #[inline(always)]
    unsafe fn widen(self) -> Self {
        _mm512_cvtepu32_epi64(_mm512_castsi512_si256(self))
    }

    #[inline(always)]
    unsafe fn widen_floats(self) -> Self {
        _mm512_castpd_si512(_mm512_cvtps_pd(_mm256_castsi256_ps(_mm512_castsi512_si256(self))))
    }
}

/// # Safety
/// As for [`vector::expand`].
#[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn expand<K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    rows: &[Row<K>],
    start: usize,
    limit: K,
    out: &mut Candidates<K>,
) -> usize {
    vector::expand::<__m512i, K, READING, FLOAT>(arcs, rows, start, limit, out)
}

/// # Safety
/// As for [`Pass::run_on`].
#[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn compact<K: Key, R: Rule>(pass: &mut Pass<K>, rule: &mut R) {
    pass.run_on::<__m512i, R>(rule);
}
