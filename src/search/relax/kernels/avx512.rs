//! Compacting in AVX-512.

// Each method is one unsafe block, under the contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use super::compact::{Lanes, Pass, Rule};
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

/// # Safety
/// As for [`Pass::run_on`].
#[inline]
#[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn compact<K: Key, R: Rule>(pass: &mut Pass<K>, rule: &mut R) {
    pass.run_on::<__m512i, R>(rule);
}
