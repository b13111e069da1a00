//! Whole input, with the quicker walk of a DFA for short words.

use are_runtime::parts::Whole;

use crate::engine::any::AnyWholeEngine;
use crate::engine::byte_walk::ByteWalk;
use crate::engine::short_dfa::ShortDfa;

#[derive(Clone, Copy, Debug)]
pub struct FastWhole<'a> {
    pub plain: Whole<'a, AnyWholeEngine<'a>>,
    pub short: Option<ShortDfa<'a>>,
}

impl<'a> FastWhole<'a> {
    pub fn byte_walk(&self) -> Option<ByteWalk<'a>> {
        let lengths = self.plain.lengths;
        ByteWalk::new(self.short.as_ref()?, lengths.least_bytes as usize, lengths.most())
    }

    /// The verdict, if the plain DFA should give it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decide(&self, input: &[u8]) -> Option<bool> {
        if self.short.is_some() { None } else { self.plain.decide(input) }
    }

    /// `plain` gives the distance by [`Self::plain`]. It is a closure, so that for a matcher from the
    /// macro it sees constants even where it is not inlined.
    #[inline(always)]
    pub fn distance(&self, input: &[u8], plain: impl FnOnce() -> Option<u32>) -> Option<u32> {
        #[cold]
        #[inline(never)]
        fn after_giving_up(plain: impl FnOnce() -> Option<u32>) -> Option<u32> {
            plain()
        }
        match &self.short {
            Some(short) => {
                short.distance(self.plain.lengths.admit(input), input, || after_giving_up(plain))
            }
            None => plain(),
        }
    }
}
