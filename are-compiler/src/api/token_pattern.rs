//! Patterns of tokens, compiled at run time.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use are_runtime::TokenMatcher;
use are_runtime::parts::{Encoded, FIRST_NAMED, UNNAMED};

use super::pattern::{Pattern, Reads};
use super::scratch;
use crate::base::error::{Error, Warning};
use crate::base::map::sorted;
use crate::plan::engines::Effort;

/// A pattern with the directive `tokens`, compiled at run time. It is to [`TokenMatcher`] what
/// [`Pattern`] is to `Matcher`.
///
/// ```
/// use are::{TokenMatcher, TokenPattern};
///
/// let session = TokenPattern::new("tokens; L<1>(open [read write]* close)")?;
/// assert_eq!(session.distance(["open", "read", "read"]), Some(1));
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone)]
pub struct TokenPattern {
    pattern: Pattern,
    /// Each name with its symbol, sorted by length and then by bytes. They are in lower case if
    /// case is ignored.
    names: Vec<(String, u32)>,
    ignores_case: bool,
}

impl TokenPattern {
    /// Compiles `text`: `tokens;` and any other directives, and then one expression.
    ///
    /// # Errors
    ///
    /// If the text is not a pattern of tokens, or passes a limit.
    pub fn new(text: &str) -> Result<Self, Error> {
        let pattern = Pattern::compile(text, &[], Reads::Tokens, Effort::Full)?;
        let tokens = pattern.machine.program().tokens.as_ref();
        let ignores_case = tokens.is_some_and(|tokens| tokens.ignores_case);
        let key =
            |name: &String| if ignores_case { name.to_ascii_lowercase() } else { name.clone() };
        let names: Vec<(String, u32)> = tokens
            .iter()
            .flat_map(|tokens| &tokens.spellings)
            .map(key)
            .zip(FIRST_NAMED..)
            .collect();
        let names =
            sorted(&names, |one, other| (one.0.len(), &one.0).cmp(&(other.0.len(), &other.0)))
                .cloned()
                .collect();
        Ok(Self { pattern, names, ignores_case })
    }

    /// The text that it was compiled from.
    #[must_use]
    pub fn as_str(&self) -> &str {
        self.pattern.as_str()
    }

    /// What in its text probably does not mean what its author thinks.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        self.pattern.warnings()
    }
}

impl TokenMatcher for TokenPattern {
    type Matcher = Pattern;

    fn __matcher(&self) -> &Pattern {
        &self.pattern
    }

    fn __symbol(&self, token: &str) -> u32 {
        let key = token
            .bytes()
            .map(|byte| if self.ignores_case { byte.to_ascii_lowercase() } else { byte });
        let found = self.names.binary_search_by(|(name, _)| {
            name.len().cmp(&token.len()).then_with(|| name.bytes().cmp(key.clone()))
        });
        found.map_or(UNNAMED, |at| self.names[at].1)
    }

    fn __encoded(&self) -> Encoded<'_> {
        self.pattern.machine.program().encoded(scratch::lend).core
    }
}

impl FromStr for TokenPattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text)
    }
}

impl fmt::Display for TokenPattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for TokenPattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("TokenPattern").field(&self.as_str()).finish()
    }
}
