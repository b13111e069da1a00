//! How generated code hands run-time costs and bounds to the engines.

use crate::api::cost::Cost;
use crate::engine::params::RuntimeParams;

/// Generated code calls a user's [`Cost`] through this trait. Method syntax finds it behind
/// references and boxes, and the odd name cannot clash with a method of the user's own.
pub trait AskChars: Cost<char> {
    #[inline(always)]
    fn __cost_of_chars(&self, seen: Option<u32>, wanted: Option<u32>) -> Option<u32> {
        self.cost(seen.map(as_char), wanted.map(as_char))
    }
}

impl<C: Cost<char> + ?Sized> AskChars for C {}

/// [`AskChars`] under `bytes`.
pub trait AskBytes: Cost<u8> {
    #[inline(always)]
    fn __cost_of_bytes(&self, seen: Option<u32>, wanted: Option<u32>) -> Option<u32> {
        self.cost(seen.map(|byte| byte as u8), wanted.map(|byte| byte as u8))
    }
}

impl<C: Cost<u8> + ?Sized> AskBytes for C {}

#[inline(always)]
pub fn as_char(symbol: u32) -> char {
    char::from_u32(symbol).unwrap_or_default()
}

/// Gives a closure written in place the types of its parameters.
pub const fn cost_closure<S, F: Fn(Option<S>, Option<S>) -> Option<u32>>(closure: F) -> F {
    closure
}

#[derive(Clone, Copy)]
pub struct Supplied<F, const N: usize> {
    costs: F,
    bounds: [u32; N],
}

impl<F: Fn(u32, Option<u32>, Option<u32>) -> Option<u32>, const N: usize> Supplied<F, N> {
    pub const fn new(costs: F, bounds: [u32; N]) -> Self {
        Self { costs, bounds }
    }
}

impl<F: Fn(u32, Option<u32>, Option<u32>) -> Option<u32>, const N: usize> RuntimeParams
    for Supplied<F, N>
{
    #[inline(always)]
    fn cost(&self, function: u32, seen: Option<u32>, wanted: Option<u32>) -> Option<u32> {
        (self.costs)(function, seen, wanted)
    }

    #[inline(always)]
    fn bounds(&self) -> &[u32] {
        &self.bounds
    }

    #[cfg(feature = "std")]
    fn is_infallible(&self) -> bool {
        false
    }
}
