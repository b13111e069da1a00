//! How a search skips text in which there can be no match.

use core::ops::Range;

use super::ends::Ends;
use super::max_length::MaxMatchLength;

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
        memory: &mut PrefilterMemory,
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

/// What a prefilter keeps from one call to the next. It is all zeros at the start of a search.
#[derive(Clone, Default)]
pub struct PrefilterMemory {
    /// The matches that the search has found since the last call. Only this is read or written here.
    pub matches: usize,
    pub numbers: [usize; 12],
    pub bits: [u64; 32],
    /// For a prefilter that hands the rest of this to another.
    pub outer: [usize; 2],
}
