//! The filters in AVX2. Each has a portable twin, and the tests hold them against each other.
//!
//! Where there is AVX-512, the inner loops use it, as they would under `target-cpu=native`.
//!
//! There are two kinds of `unsafe` here: entering vector code, and loading a vector from a slice.

mod lanes;
mod pieces;

use core::arch::x86_64::*;
use std::is_x86_feature_detected;

/// Proof that the processor has AVX2, and perhaps more.
#[derive(Clone, Copy)]
pub(super) struct Vectors {
    has_avx512: bool,
}

impl Vectors {
    #[inline]
    pub fn detect() -> Option<Self> {
        let has_avx512 =
            is_x86_feature_detected!("avx512vl") && is_x86_feature_detected!("avx512bw");
        is_x86_feature_detected!("avx2").then_some(Self { has_avx512 })
    }

    /// Each build of the loops that this processor can run.
    #[cfg(test)]
    fn each() -> impl Iterator<Item = Self> {
        Self::detect().into_iter().flat_map(|best| [best, Self { has_avx512: false }])
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8]) -> __m256i {
    // SAFETY: the slice has the 32 bytes that are read, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
}

/// Sixteen bytes from each slice.
#[inline]
#[target_feature(enable = "avx2")]
fn load_halves(low: &[u8], high: &[u8]) -> __m256i {
    // SAFETY: each slice has the 16 bytes that are read, and the loads need no alignment.
    unsafe { _mm256_loadu2_m128i(high[..16].as_ptr().cast(), low[..16].as_ptr().cast()) }
}
