//! NEON, which the target is known to have.

use core::arch::aarch64::*;

use super::ops::{BACKWARDS, Kernel, Vector, bit_operators, by_width, intrinsics};

#[derive(Clone, Copy)]
struct Neon(uint8x16_t);

#[target_feature(enable = "neon")]
pub(super) fn with_neon<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Neon(vdupq_n_u8(0)))
}

bit_operators!(Neon: vandq_u8, vorrq_u8, veorq_u8);

/// Applies the one of three intrinsics that is for lanes of `WIDTH` bytes.
macro_rules! in_lanes {
    ($two:expr, $four:expr, $eight:expr, $($operand:expr),*) => {
        by_width!(WIDTH:
            vreinterpretq_u8_u16($two($(vreinterpretq_u16_u8($operand.0)),*)),
            vreinterpretq_u8_u32($four($(vreinterpretq_u32_u8($operand.0)),*)),
            vreinterpretq_u8_u64($eight($(vreinterpretq_u64_u8($operand.0)),*)))
    };
}

impl Vector for Neon {
    const BYTES: usize = 16;

    #[inline(always)]
    fn load_parts(self, bytes: &[u8], _: usize) -> Self {
        self.load(bytes)
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self.look_up(self.table(&BACKWARDS))
    }

    #[inline(always)]
    fn table(self, bytes: &[u8; 16]) -> Self {
        self.load(bytes)
    }

    intrinsics! {
        fn load(self, bytes: &[u8]) -> Self = Self(vld1q_u8(bytes[..16].as_ptr()));
        fn splat(self, value: u32) -> Self = Self(vreinterpretq_u8_u32(vdupq_n_u32(value)));
        fn without(self, other: Self) -> Self = Self(vbicq_u8(self.0, other.0));
        fn look_up(self, keys: Self) -> Self = Self(vqtbl1q_u8(self.0, vandq_u8(keys.0, vdupq_n_u8(0x8F))));
        fn shift_nibbles(self) -> Self = Self(vshrq_n_u8::<4>(self.0));
        fn saturating_add_bytes(self, other: Self) -> Self = Self(vqaddq_u8(self.0, other.0));
        fn min_bytes(self, other: Self) -> Self = Self(vminq_u8(self.0, other.0));
        fn equal_bytes(self, other: Self) -> u64 = Self(vceqq_u8(self.0, other.0)).high_bits();
        fn high_bits(self) -> u64 = {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(self.0)), weights);
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        };
        fn zip_bytes(self, other: Self) -> [Self; 2] =
            [Self(vzip1q_u8(self.0, other.0)), Self(vzip2q_u8(self.0, other.0))];
        fn zip_pairs(self, other: Self) -> [Self; 2] = {
            let one = vreinterpretq_u16_u8(self.0);
            let other = vreinterpretq_u16_u8(other.0);
            [Self(vreinterpretq_u8_u16(vzip1q_u16(one, other))), Self(vreinterpretq_u8_u16(vzip2q_u16(one, other)))]
        };
        fn one_lane_up(self, below: Self) -> Self = Self(vextq_u8::<8>(below.0, self.0));
        fn to_u64s(self) -> [u64; 8] = {
            let mut lanes = [0; 8];
            vst1q_u64(lanes.as_mut_ptr(), vreinterpretq_u64_u8(self.0));
            lanes
        };
        fn plus<const WIDTH>(self, other: Self) -> Self = in_lanes!(vaddq_u16, vaddq_u32, vaddq_u64, self, other);
        fn minus<const WIDTH>(self, other: Self) -> Self = in_lanes!(vsubq_u16, vsubq_u32, vsubq_u64, self, other);
        fn top_bit<const WIDTH>(self) -> Self = in_lanes!(vshrq_n_u16::<15>, vshrq_n_u32::<31>, vshrq_n_u64::<63>, self);
    }
}
