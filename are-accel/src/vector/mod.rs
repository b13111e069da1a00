//! One small interface over the processor's vectors, so that each fast loop is written once.
//!
//! This folder holds all the `unsafe` in the crates.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
pub(crate) mod ops;
#[allow(unsafe_code)]
pub(crate) mod processor;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
#[allow(unsafe_code)]
mod x86;
