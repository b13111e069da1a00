//! Which vectors this processor has.

use super::ops::Kernel;

/// A debug build would compile every loop a second time for AVX-512, and run no faster.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
const BUILDS_AVX512: bool = cfg!(any(test, not(debug_assertions)));

/// Proof that the processor has these instructions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Processor(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx512,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon,
}

impl Processor {
    /// The widest vectors, if there are any.
    #[inline]
    pub fn detect() -> Option<Self> {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if std::is_x86_feature_detected!("avx2")
            && std::is_x86_feature_detected!("bmi1")
            && std::is_x86_feature_detected!("popcnt")
        {
            let is_wide = BUILDS_AVX512
                && std::is_x86_feature_detected!("avx512f")
                && std::is_x86_feature_detected!("avx512vl")
                && std::is_x86_feature_detected!("avx512bw");
            return Some(Self(if is_wide { Instructions::Avx512 } else { Instructions::Avx2 }));
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        return Some(Self(Instructions::Neon));
        #[allow(unreachable_code, reason = "NEON is always there")]
        None
    }

    /// Every kind of vector that this processor has.
    #[cfg(test)]
    pub fn each() -> impl Iterator<Item = Self> {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        return Self::detect().into_iter().flat_map(|best| [best, Self(Instructions::Avx2)]);
        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        Self::detect().into_iter()
    }

    /// The bytes in a vector.
    #[inline]
    pub fn bytes(self) -> usize {
        match self.0 {
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            Instructions::Avx2 => 32,
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            Instructions::Avx512 => 64,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Instructions::Neon => 16,
        }
    }

    #[inline]
    #[allow(unused_variables, reason = "some targets have no vectors")]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            // SAFETY: this variant is made only once its features have been detected.
            Instructions::Avx512 if BUILDS_AVX512 => unsafe { super::x86::with_avx512(kernel) },
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            // SAFETY: both variants are made only once AVX2 has been detected.
            Instructions::Avx2 | Instructions::Avx512 => unsafe { super::x86::with_avx2(kernel) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            // SAFETY: the target has this feature.
            Instructions::Neon => unsafe { super::neon::with_neon(kernel) },
        }
    }
}
