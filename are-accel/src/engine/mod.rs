//! Engines that are quicker than the interpreter, or than a plain walk of the DFA.

pub(crate) mod any;
pub(crate) mod byte_walk;
pub(crate) mod every_start;
pub(crate) mod myers;

pub(crate) mod shift_add;
pub(crate) mod short_dfa;
pub(crate) mod trimmed;
pub(crate) mod weighted;
pub(crate) mod wu_manber;

/// Set in a state beside the kind of the last symbol, until the first symbol of the match has come.
/// An assertion at the start of the pattern cannot be decided before that.
const UNOPENED: u64 = 1 << 8;
