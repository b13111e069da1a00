//! How a search skips text in which there can be no match.

use core::ops::Range;

use super::ends::Ends;
use super::max_length::MaxMatchLength;
use crate::table::target::SPEED_BEFORE_SIZE;

/// A quick test that names the *candidates*: stretches of text that may hold a match. It may name
/// too much but never too little, so it changes only the time that a search takes.
pub trait Prefilter {
    /// Whether the text is short and has no candidate. That is quicker to see than a search is to
    /// set up.
    fn rules_out(&self, text: &[u8]) -> bool;

    /// Whether each match lies inside candidates whatever comes before and after it, so that many texts can
    /// be filtered as one.
    fn ignores_surroundings(&self, _ends: &Ends<'_>) -> bool {
        false
    }

    /// The next candidate. It starts at a symbol boundary, no earlier than `at`, and ends after `at`.
    /// It is empty only at the end of the text.
    fn next_candidate(
        &self,
        query: &CandidateQuery<'_>,
        cursor: &mut PrefilterCursor,
    ) -> Range<usize>;
}

/// Asks for the next candidate in a text.
#[derive(Clone, Copy)]
pub struct CandidateQuery<'a> {
    pub ends: &'a Ends<'a>,
    pub max_length: &'a MaxMatchLength,
    pub text: &'a [u8],
    /// The symbol boundary that the engine has reached.
    pub at: usize,
    /// Whether matches may run over either end of the text, as in a piece of a stream.
    pub is_piece: bool,
}

/// A prefilter's place in the search of one text.
#[derive(Clone)]
pub struct PrefilterCursor {
    /// The matches that the search has found since it last asked for a candidate.
    pub matches: usize,
    /// Like an engine's state, it starts as all zeros, and only its owner knows what it means.
    pub state: [u64; Self::STATE_LEN],
}

impl PrefilterCursor {
    /// A microcontroller has no prefilters, and spends no stack on them.
    pub const STATE_LEN: usize = if SPEED_BEFORE_SIZE { 46 } else { 0 };
    pub const NEW: Self = Self { matches: 0, state: [0; _] };
}
