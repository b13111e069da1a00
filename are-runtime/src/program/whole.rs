//! Whole input: whether it matches, and at what distance.
//!
//! This is inlined into its caller. For a matcher from the macro the tables are then constants,
//! and all that is left is the loop of one engine. A debug build would only copy it.

use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::{Context, Input, WholeEngine};
use crate::table::symbols::SymbolMap;

/// What is known of a match's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub least_bytes: u32,
    /// `u32::MAX` if there is no limit.
    pub most_bytes: u32,
}

impl Lengths {
    /// The most bytes, which is `usize::MAX` if there is no limit.
    #[inline(always)]
    pub fn most(self) -> usize {
        if self.most_bytes == u32::MAX {
            usize::MAX
        } else {
            usize::try_from(self.most_bytes).unwrap_or(usize::MAX)
        }
    }

    #[inline(always)]
    pub fn admit(self, input: &[u8]) -> bool {
        usize::try_from(self.least_bytes)
            .is_ok_and(|least| input.len().wrapping_sub(least) <= self.most().wrapping_sub(least))
    }
}

/// The tables for whole input.
#[derive(Clone, Copy, Debug)]
pub struct Whole<'a, E> {
    pub symbols: SymbolMap<'a>,
    /// Of folded input, if the pattern folds.
    pub lengths: Lengths,
    /// It says whether input matches. Where distances have no limit, it cannot say at which.
    pub dfa: Option<Dfa<'a>>,
    pub dfa_has_distances: bool,
    /// It gives the distance. It is the DFA, if that has distances.
    pub engine: E,
    pub scratch: Scratch,
    pub table_bytes: usize,
}

impl<E: WholeEngine> Whole<'_, E> {
    #[inline(always)]
    pub fn context<'r>(&'r self, params: &'r dyn RuntimeParams) -> Context<'r> {
        Context { symbols: &self.symbols, params, scratch: self.scratch }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_state(&self, dfa: &Dfa<'_>, input: Input<'_>) -> u32 {
        if self.lengths.admit(input.bytes) {
            dfa.after(&self.symbols, dfa.start_after(input.before), input.bytes)
        } else {
            DEAD
        }
    }

    /// The verdict of the DFA, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decide(&self, input: &[u8]) -> Option<bool> {
        let dfa = self.dfa.as_ref()?;
        Some(dfa.accepts(self.last_state(dfa, Input::alone(input))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn distance(&self, params: &dyn RuntimeParams, input: Input<'_>) -> Option<u32> {
        if let Some(dfa) = &self.dfa {
            // Even without distances, a table walk turns input away sooner than the interpreter.
            let distance = dfa.distance_at(self.last_state(dfa, input), input.after);
            if distance.is_none() || self.dfa_has_distances {
                return distance;
            }
        } else if !self.lengths.admit(input.bytes) {
            return None;
        }
        self.engine.measure(self.context(params), input)
    }
}
