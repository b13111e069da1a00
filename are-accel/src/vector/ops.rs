//! What a loop may ask of a vector.

#![allow(dead_code, reason = "some targets have no vectors")]

use core::ops::{BitAnd, BitOr, BitXor};

use crate::engine::myers::column::Lanes;

/// The most bytes in a vector.
pub(crate) const WIDEST: usize = 64;

/// The keys that turn each part round.
pub(super) const BACKWARDS: [u8; 16] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

/// Bytes in parts of 16. A value can be made only where the processor has the instructions, which
/// is why every method is safe, and why those that make a vector take one.
///
/// `WIDTH` is the bytes in a lane: 2, 4 or 8.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    const BYTES: usize;
    /// Whether any function of three vectors' bits takes one instruction.
    const HAS_TERNARY_LOGIC: bool = false;

    /// The first bytes of the slice, which has enough.
    fn load(self, bytes: &[u8]) -> Self;
    /// The same for a slice of any length, with zeros past its end.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self {
        if bytes.len() >= Self::BYTES {
            return self.load(bytes);
        }
        let mut padded = [0; WIDEST];
        padded[..bytes.len()].copy_from_slice(bytes);
        self.load(&padded)
    }
    /// Sixteen bytes for each part, from offsets that are `stride` apart.
    fn load_parts(self, bytes: &[u8], stride: usize) -> Self;
    /// The same sixteen bytes in each part.
    fn table(self, bytes: &[u8; 16]) -> Self;
    fn splat(self, value: u32) -> Self;

    fn without(self, other: Self) -> Self;
    /// The byte of each part that each key's low nibble names, or zero for a key past ASCII.
    fn look_up(self, keys: Self) -> Self;
    /// Each byte's high nibble, in the low half of that byte; the high half is left unknown.
    fn shift_nibbles(self) -> Self;
    fn saturating_add_bytes(self, other: Self) -> Self;
    fn min_bytes(self, other: Self) -> Self;
    /// A bit for each byte that is the same in both.
    fn equal_bytes(self, other: Self) -> u64;
    /// The highest bit of each byte.
    fn high_bits(self) -> u64;
    /// In each part, the bytes of both in turn: from their low halves, and from their high ones.
    fn zip_bytes(self, other: Self) -> [Self; 2];
    /// The same for pairs of bytes.
    fn zip_pairs(self, other: Self) -> [Self; 2];

    /// The bytes in the opposite order.
    fn reversed(self) -> Self;
    /// Each eight bytes move up by eight, and the last eight of `below` come in.
    fn one_lane_up(self, below: Self) -> Self;
    /// Its bytes as numbers of 64 bits, with zeros after them.
    fn to_u64s(self) -> [u64; WIDEST / 8];

    fn plus<const WIDTH: usize>(self, other: Self) -> Self;
    fn minus<const WIDTH: usize>(self, other: Self) -> Self;
    fn top_bit<const WIDTH: usize>(self) -> Self;

    /// Asks for the memory at `bytes[at]`, if there is any, to be fetched.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _at: usize) {}

    #[inline(always)]
    fn splat_byte(self, byte: u8) -> Self {
        self.splat(u32::from_ne_bytes([byte; 4]))
    }

    /// A bit for each byte.
    #[inline(always)]
    fn all_bits() -> u64 {
        u64::MAX >> (64 - Self::BYTES)
    }
}

/// A loop over vectors. `run` and all that it calls must be `#[inline(always)]`, with no closures:
/// only then are they compiled for the processor's instructions.
pub(crate) trait Kernel {
    type Output;

    fn run<V: Vector>(self, zero: V) -> Self::Output;
}

/// A vector, seen as lanes of `WIDTH` bytes.
#[derive(Clone, Copy)]
pub(crate) struct Packed<V, const WIDTH: usize>(pub V);

impl<V: Vector, const WIDTH: usize> Packed<V, WIDTH> {
    #[inline(always)]
    pub fn splat(self, lane: u32) -> Self {
        Self(self.0.splat(if WIDTH == 2 { (lane & 0xFFFF) * 0x1_0001 } else { lane }))
    }

    /// The lanes whose highest bit is set, each as the bit of its last byte.
    #[inline(always)]
    pub fn negative(self) -> u64 {
        self.0.high_bits() & if WIDTH == 2 { 0xAAAA_AAAA_AAAA_AAAA } else { 0x8888_8888_8888_8888 }
    }
}

macro_rules! packed_operators {
    ($($name:ident $method:ident),*) => {$(
        impl<V: Vector, const WIDTH: usize> $name for Packed<V, WIDTH> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

packed_operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<V: Vector, const WIDTH: usize> Lanes for Packed<V, WIDTH> {
    const IS_LATENCY_BOUND: bool = V::HAS_TERNARY_LOGIC && WIDTH != 4;

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(self.0.without(other.0))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0.plus::<WIDTH>(other.0))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0.minus::<WIDTH>(other.0))
    }

    #[inline(always)]
    fn top_bit(self) -> Self {
        Self(self.0.top_bit::<WIDTH>())
    }
}

/// Writes methods of a vector type, each as one expression of intrinsics.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $width:ident>)? ($($parameter:tt)*) -> $output:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name $(<const $width: usize>)? ($($parameter)*) -> $output {
            // SAFETY: a value of this type exists, so the processor has these instructions. Each
            // load and store is within a slice or array of its length, and needs no alignment.
            unsafe { $body }
        }
    )*};
}

/// Chooses among expressions for lanes of 2, 4 and 8 bytes.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! by_width {
    ($width:ident: $two:expr, $four:expr, $eight:expr) => {
        Self(match $width {
            2 => $two,
            4 => $four,
            _ => $eight,
        })
    };
}

/// Implements `&`, `|` and `^` for a vector type with these intrinsics.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! bit_operators {
    ($vector:ty: $and:ident, $or:ident, $xor:ident) => {
        bit_operators!($vector: BitAnd bitand $and; BitOr bitor $or; BitXor bitxor $xor);
    };
    ($vector:ty: $($name:ident $method:ident $intrinsic:ident);*) => {$(
        impl core::ops::$name for $vector {
            type Output = Self;

            intrinsics!(fn $method(self, other: Self) -> Self = Self($intrinsic(self.0, other.0)););
        }
    )*};
}

#[allow(unused_imports, reason = "some targets have no vectors")]
pub(super) use {bit_operators, by_width, intrinsics};
