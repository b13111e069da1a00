//! AVX2 and AVX-512.

use core::arch::x86_64::*;

use super::ops::{BACKWARDS, Kernel, Vector, bit_operators, by_width, intrinsics};

#[derive(Clone, Copy)]
struct Avx2(__m256i);

#[derive(Clone, Copy)]
struct Avx512(__m512i);

/// The only way to an [`Avx2`].
#[target_feature(enable = "bmi1,popcnt,avx2")]
pub(super) fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx2(_mm256_setzero_si256()))
}

/// The only way to an [`Avx512`].
#[target_feature(enable = "bmi1,popcnt,avx2,avx512f,avx512vl,avx512bw")]
pub(super) fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx512(_mm512_setzero_si512()))
}

bit_operators!(Avx2: _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);
bit_operators!(Avx512: _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512);

impl Vector for Avx2 {
    const BYTES: usize = 32;

    intrinsics! {
        fn load(self, bytes: &[u8]) -> Self = Self(_mm256_loadu_si256(bytes[..32].as_ptr().cast()));
        fn load_parts(self, bytes: &[u8], stride: usize) -> Self =
            Self(_mm256_loadu2_m128i(bytes[stride..][..16].as_ptr().cast(), bytes[..16].as_ptr().cast()));
        fn table(self, bytes: &[u8; 16]) -> Self =
            Self(_mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())));
        fn splat(self, value: u32) -> Self = Self(_mm256_set1_epi32(value as i32));
        fn without(self, other: Self) -> Self = Self(_mm256_andnot_si256(other.0, self.0));
        fn look_up(self, keys: Self) -> Self = Self(_mm256_shuffle_epi8(self.0, keys.0));
        fn shift_nibbles(self) -> Self = Self(_mm256_srli_epi16::<4>(self.0));
        fn saturating_add_bytes(self, other: Self) -> Self = Self(_mm256_adds_epu8(self.0, other.0));
        fn min_bytes(self, other: Self) -> Self = Self(_mm256_min_epu8(self.0, other.0));
        fn equal_bytes(self, other: Self) -> u64 = Self(_mm256_cmpeq_epi8(self.0, other.0)).high_bits();
        fn high_bits(self) -> u64 = (_mm256_movemask_epi8(self.0) as u32).into();
        fn zip_bytes(self, other: Self) -> [Self; 2] =
            [Self(_mm256_unpacklo_epi8(self.0, other.0)), Self(_mm256_unpackhi_epi8(self.0, other.0))];
        fn zip_pairs(self, other: Self) -> [Self; 2] =
            [Self(_mm256_unpacklo_epi16(self.0, other.0)), Self(_mm256_unpackhi_epi16(self.0, other.0))];
        fn reversed(self) -> Self = Self(_mm256_permute4x64_epi64::<0x4E>(self.look_up(self.table(&BACKWARDS)).0));
        fn one_lane_up(self, below: Self) -> Self =
            Self(_mm256_alignr_epi8::<8>(self.0, _mm256_permute2x128_si256::<0x21>(below.0, self.0)));
        fn to_u64s(self) -> [u64; 8] = {
            let mut lanes = [0; 8];
            _mm256_storeu_si256(lanes.as_mut_ptr().cast(), self.0);
            lanes
        };
        fn plus<const WIDTH>(self, other: Self) -> Self =
            by_width!(WIDTH: _mm256_add_epi16(self.0, other.0), _mm256_add_epi32(self.0, other.0), _mm256_add_epi64(self.0, other.0));
        fn minus<const WIDTH>(self, other: Self) -> Self =
            by_width!(WIDTH: _mm256_sub_epi16(self.0, other.0), _mm256_sub_epi32(self.0, other.0), _mm256_sub_epi64(self.0, other.0));
        fn top_bit<const WIDTH>(self) -> Self =
            by_width!(WIDTH: _mm256_srli_epi16::<15>(self.0), _mm256_srli_epi32::<31>(self.0), _mm256_srli_epi64::<63>(self.0));
        // A prefetch reads nothing, so its address may be anywhere.
        fn prefetch(self, bytes: &[u8], at: usize) -> () =
            _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(at).cast());
    }
}

impl Vector for Avx512 {
    const BYTES: usize = 64;
    const HAS_TERNARY_LOGIC: bool = true;

    intrinsics! {
        fn load(self, bytes: &[u8]) -> Self = Self(_mm512_loadu_si512(bytes[..64].as_ptr().cast()));
        // The mask keeps the load within the slice.
        fn load_padded(self, bytes: &[u8]) -> Self = Self(_mm512_maskz_loadu_epi8(
            u64::MAX.unbounded_shr(64_usize.saturating_sub(bytes.len()) as u32),
            bytes.as_ptr().cast(),
        ));
        fn load_parts(self, bytes: &[u8], stride: usize) -> Self = {
            let half = Avx2(_mm256_setzero_si256());
            let low = half.load_parts(bytes, stride);
            let high = half.load_parts(&bytes[2 * stride..], stride);
            Self(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low.0), high.0))
        };
        fn table(self, bytes: &[u8; 16]) -> Self = Self(_mm512_broadcast_i32x4(_mm_loadu_si128(bytes.as_ptr().cast())));
        fn splat(self, value: u32) -> Self = Self(_mm512_set1_epi32(value as i32));
        fn without(self, other: Self) -> Self = Self(_mm512_andnot_si512(other.0, self.0));
        fn look_up(self, keys: Self) -> Self = Self(_mm512_shuffle_epi8(self.0, keys.0));
        fn shift_nibbles(self) -> Self = Self(_mm512_srli_epi16::<4>(self.0));
        fn saturating_add_bytes(self, other: Self) -> Self = Self(_mm512_adds_epu8(self.0, other.0));
        fn min_bytes(self, other: Self) -> Self = Self(_mm512_min_epu8(self.0, other.0));
        fn equal_bytes(self, other: Self) -> u64 = _mm512_cmpeq_epi8_mask(self.0, other.0);
        fn high_bits(self) -> u64 = _mm512_movepi8_mask(self.0);
        fn zip_bytes(self, other: Self) -> [Self; 2] =
            [Self(_mm512_unpacklo_epi8(self.0, other.0)), Self(_mm512_unpackhi_epi8(self.0, other.0))];
        fn zip_pairs(self, other: Self) -> [Self; 2] =
            [Self(_mm512_unpacklo_epi16(self.0, other.0)), Self(_mm512_unpackhi_epi16(self.0, other.0))];
        fn reversed(self) -> Self = {
            let parts = self.look_up(self.table(&BACKWARDS)).0;
            Self(_mm512_shuffle_i64x2::<0x1B>(parts, parts))
        };
        fn one_lane_up(self, below: Self) -> Self = Self(_mm512_alignr_epi64::<7>(self.0, below.0));
        fn to_u64s(self) -> [u64; 8] = {
            let mut lanes = [0; 8];
            _mm512_storeu_si512(lanes.as_mut_ptr().cast(), self.0);
            lanes
        };
        fn plus<const WIDTH>(self, other: Self) -> Self =
            by_width!(WIDTH: _mm512_add_epi16(self.0, other.0), _mm512_add_epi32(self.0, other.0), _mm512_add_epi64(self.0, other.0));
        fn minus<const WIDTH>(self, other: Self) -> Self =
            by_width!(WIDTH: _mm512_sub_epi16(self.0, other.0), _mm512_sub_epi32(self.0, other.0), _mm512_sub_epi64(self.0, other.0));
        fn top_bit<const WIDTH>(self) -> Self =
            by_width!(WIDTH: _mm512_srli_epi16::<15>(self.0), _mm512_srli_epi32::<31>(self.0), _mm512_srli_epi64::<63>(self.0));
        fn prefetch(self, bytes: &[u8], at: usize) -> () = Avx2(_mm256_setzero_si256()).prefetch(bytes, at);
    }
}
