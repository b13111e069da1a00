//! The [`Cost`] trait.

/// A cost function supplied at run time, with `cost K = dyn …;`.
///
/// `S` is the symbol type: `char`, or `u8` under `bytes`. Closures and functions from two
/// `Option<S>` to `Option<u32>` have this trait already.
///
/// ```
/// use are::{Cost, Matcher, are};
///
/// struct CheapDigits(u32);
///
/// impl Cost for CheapDigits {
///     fn cost(&self, seen: Option<char>, wanted: Option<char>) -> Option<u32> {
///         (seen?.is_ascii_digit() && wanted?.is_ascii_digit()).then_some(self.0)
///     }
/// }
///
/// let code = are!(cost K = dyn CheapDigits(2); K<4>("A113"));
/// assert_eq!(code.distance("A118"), Some(2));
/// assert_eq!(code.distance("B113"), None);
/// ```
pub trait Cost<S = char> {
    /// The cost of reading `seen` in the input where the pattern has `wanted`, or `None` to
    /// forbid that edit.
    ///
    /// `seen` is `None` for a missing symbol and `wanted` is `None` for an extra one. The two
    /// are never equal. The same pair must always get the same answer.
    fn cost(&self, seen: Option<S>, wanted: Option<S>) -> Option<u32>;
}

impl<S, F: Fn(Option<S>, Option<S>) -> Option<u32>> Cost<S> for F {
    #[inline(always)]
    fn cost(&self, seen: Option<S>, wanted: Option<S>) -> Option<u32> {
        self(seen, wanted)
    }
}
