//! The state of a matcher in the walk of an `fst`, which copies it at every step.

use super::matcher::Matcher;
use crate::engine::dfa::{DEAD, Dfa};
use crate::program::machine::{self, Machine, State};
use crate::table::utf8::Fragment;

const NO_DFA: u64 = u32::MAX as u64;

/// For a `Pattern` this is two `u64`s, which stay in registers.
pub struct FstState<M: Matcher> {
    /// The high half is the unfinished character, and the low half the state of a DFA or [`NO_DFA`].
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

impl<M: Matcher> FstState<M> {
    pub fn start(matcher: &M) -> Self {
        let machine = matcher.__machine();
        let whole = matcher.__machine().whole();
        if let Some(dfa) =
            whole.dfa.filter(|_| whole.dfa_has_distances && machine.folding().is_none())
        {
            return Self { head: dfa.start.into(), rest: State::zeroed(0) };
        }
        let mut start = Self { head: NO_DFA, rest: State::zeroed(whole.scratch.len) };
        machine::begin(machine, start.rest.as_mut());
        start
    }

    /// The DFA, if it has the state and no character is unfinished.
    #[inline(always)]
    fn dfa<'m>(&self, matcher: &'m M) -> Option<&'m Dfa<'m>> {
        matcher.__machine().whole().dfa.as_ref().filter(|_| self.head < NO_DFA)
    }

    /// Half a character is no match: `starts_with` asks after every byte, and the rest may follow.
    #[inline(always)]
    pub fn is_match(&self, matcher: &M) -> bool {
        #[inline(never)]
        fn accepts(machine: &impl Machine, state: &[u64]) -> bool {
            machine::distance_after(machine, state, &[]).is_some()
        }
        match self.dfa(matcher) {
            Some(dfa) => dfa.accepts(self.head as u32),
            None => self.head == NO_DFA && accepts(matcher.__machine(), self.rest.as_ref()),
        }
    }

    /// If the key ends in half a character, the state after reading that as U+FFFD.
    #[inline(always)]
    pub fn accept_eof(&self, matcher: &M) -> Option<Self> {
        (self.head > NO_DFA)
            .then(|| Self::accept_slowly(matcher, self.head, self.rest.as_ref(), None))
    }

    #[inline(always)]
    pub fn can_match(&self, matcher: &M) -> bool {
        #[inline(never)]
        fn is_dead(machine: &impl Machine, state: &[u64]) -> bool {
            machine::is_dead(machine, state)
        }
        match self.head as u32 {
            u32::MAX => !is_dead(matcher.__machine(), self.rest.as_ref()),
            state => state != DEAD,
        }
    }

    #[inline(always)]
    pub fn accept(&self, matcher: &M, byte: u8) -> Self {
        match (self.dfa(matcher), matcher.__machine().whole().symbols.class_of_byte(byte)) {
            (Some(dfa), Some(class)) => {
                Self { head: dfa.next(self.head as u32, class).into(), rest: State::zeroed(0) }
            }
            _ => Self::accept_slowly(matcher, self.head, self.rest.as_ref(), Some(byte)),
        }
    }

    /// Reads a byte, or else the end of the key. It takes no `self`, which would then have to be in memory.
    #[inline(never)]
    fn accept_slowly(matcher: &M, head: u64, rest: &[u64], byte: Option<u8>) -> Self {
        let machine = matcher.__machine();
        let mut state = [head & NO_DFA];
        let mut unfinished = Fragment::from_bits((head >> 32) as u32);
        let mut next = Self { head: 0, rest: State::zeroed(rest.len()) };
        next.rest.as_mut().copy_from_slice(rest);
        let mut read = |symbols: &[u8]| {
            let state = if state == [NO_DFA] { next.rest.as_mut() } else { &mut state };
            machine::feed(machine, state, symbols);
        };
        match byte {
            Some(byte) => unfinished.feed(&[byte], machine.whole().symbols.is_bytes(), read),
            None => read(core::mem::take(&mut unfinished).bytes()),
        }
        next.head = u64::from(unfinished.to_bits()) << 32 | state[0];
        next
    }
}
