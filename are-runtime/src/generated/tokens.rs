//! The matcher of tokens that the macro makes.

use core::fmt;

use super::engines::Tables;
use super::matcher::Compiled;
use crate::engine::params::{NoParams, RuntimeParams};
use crate::program::views::Encoded;
use crate::tokens::input::UNNAMED;
use crate::tokens::matcher::TokenMatcher;

/// The tables of a pattern of tokens.
pub trait TokenTables: Tables {
    fn symbol(token: &str) -> u32;
}

/// The type of an `are!` expression with `tokens`.
pub struct CompiledTokens<T, S = NoParams>(Compiled<T, S>);

impl<T> CompiledTokens<T> {
    /// A constant, so that a reference to it lives for ever.
    pub const NEW: Self = Self(Compiled::NEW);
}

impl<T, S> CompiledTokens<T, S> {
    pub const fn with(params: S) -> Self {
        Self(Compiled::with(params))
    }
}

impl<T, S: Clone> Clone for CompiledTokens<T, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, S: Copy> Copy for CompiledTokens<T, S> {}

impl<T, S> fmt::Debug for CompiledTokens<T, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("are!(tokens; …)")
    }
}

impl<T: TokenTables, S: RuntimeParams> TokenMatcher for CompiledTokens<T, S> {
    type Matcher = Compiled<T, S>;

    #[inline(always)]
    fn __matcher(&self) -> &Compiled<T, S> {
        &self.0
    }

    #[inline(always)]
    fn __symbol(&self, token: &str) -> u32 {
        T::symbol(token)
    }

    #[inline(always)]
    fn __encoded(&self) -> Encoded<'_> {
        T::ENCODED
    }
}

/// The symbol of `token`. `find` knows the names, of which none has more than `LONGEST` bytes. If
/// case is ignored, it knows them in lower case.
#[inline(always)]
pub fn token_symbol<const LONGEST: usize, const IGNORES_CASE: bool>(
    token: &str,
    find: impl Fn(&str) -> Option<u16>,
) -> u32 {
    let found = match token.len() {
        length if length > LONGEST => None,
        length if IGNORES_CASE => {
            let mut small = [0; LONGEST];
            small[..length].copy_from_slice(token.as_bytes());
            small.make_ascii_lowercase();
            str::from_utf8(&small[..length]).ok().and_then(find)
        }
        _ => find(token),
    };
    found.map_or(UNNAMED, u32::from)
}
