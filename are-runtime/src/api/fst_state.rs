//! The state of a matcher in the walk of an `fst`, which copies it at every step.

use super::matcher::Matcher;
use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::traits::BaseEngine;
use crate::program::machine::{Machine, State};
use crate::table::utf8::Fragment;

/// For a `Pattern` this is two `u64`s, which stay in registers.
pub struct FstState<M: Matcher> {
    /// The high half is the unfinished character, and the low half the state of a DFA.
    head: u64,
    /// The state of any other engine.
    rest: <M::Machine as Machine>::IndexState,
}

impl<M: Matcher> Clone for FstState<M> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { head: self.head, rest: self.rest.clone() }
    }
}

#[inline(always)]
fn dfa_of(matcher: &impl Matcher) -> Option<&Dfa<'_>> {
    let whole = matcher.__machine().whole();
    whole.dfa.as_ref().filter(|_| whole.dfa_has_distances)
}

impl<M: Matcher> FstState<M> {
    pub fn start(matcher: &M) -> Self {
        if let Some(dfa) = dfa_of(matcher) {
            return Self { head: dfa.start.into(), rest: State::zeroed(0) };
        }
        let (machine, whole) = (matcher.__machine(), matcher.__machine().whole());
        let mut start = Self { head: 0, rest: State::zeroed(whole.scratch.len) };
        whole.begin(machine.params(), start.rest.as_mut());
        start
    }

    fn unfinished(&self) -> Fragment {
        Fragment::from_bits((self.head >> 32) as u32)
    }

    /// Half a character is no match: `starts_with` asks after every byte, and the rest may follow.
    #[inline(always)]
    pub fn is_match(&self, matcher: &M) -> bool {
        #[inline(never)]
        fn accepts(machine: &impl Machine, state: &[u64]) -> bool {
            machine.whole().distance_after(machine.params(), state, &[]).is_some()
        }
        u32::try_from(self.head).is_ok_and(|state| match dfa_of(matcher) {
            Some(dfa) => dfa.accepts(state),
            None => accepts(matcher.__machine(), self.rest.as_ref()),
        })
    }

    /// If the key ends in half a character, the state after reading that as U+FFFD.
    #[inline(always)]
    pub fn accept_eof(&self, matcher: &M) -> Option<Self> {
        u32::try_from(self.head).is_err().then(|| self.accept_slowly(matcher, None))
    }

    #[inline(always)]
    pub fn can_match(&self, matcher: &M) -> bool {
        #[inline(never)]
        fn is_dead(machine: &impl Machine, state: &[u64]) -> bool {
            machine.whole().engine.is_dead(machine.params(), state)
        }
        if dfa_of(matcher).is_some() {
            self.head as u32 != DEAD
        } else {
            !is_dead(matcher.__machine(), self.rest.as_ref())
        }
    }

    #[inline(always)]
    pub fn accept(&self, matcher: &M, byte: u8) -> Self {
        let class = matcher.__machine().whole().symbols.class_of_byte(byte);
        match (dfa_of(matcher), u32::try_from(self.head), class) {
            (Some(dfa), Ok(state), Some(class)) => {
                Self { head: dfa.next(state, class).into(), rest: State::zeroed(0) }
            }
            _ => self.accept_slowly(matcher, Some(byte)),
        }
    }

    /// Reads a byte, or else the end of the key.
    #[inline(never)]
    fn accept_slowly(&self, matcher: &M, byte: Option<u8>) -> Self {
        let (machine, mut state) = (matcher.__machine(), [self.head & u64::from(u32::MAX)]);
        let (whole, mut unfinished) = (machine.whole(), self.unfinished());
        let mut next = Self { head: 0, rest: self.rest.clone() };
        let mut read = |symbols: &[u8]| {
            let state = if dfa_of(matcher).is_some() { &mut state } else { next.rest.as_mut() };
            whole.feed(machine.params(), state, symbols);
        };
        match byte {
            Some(byte) => unfinished.feed(&[byte], whole.symbols.is_bytes(), read),
            None => read(core::mem::take(&mut unfinished).bytes()),
        }
        next.head = u64::from(unfinished.to_bits()) << 32 | state[0];
        next
    }
}
