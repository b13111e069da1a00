//! Search with the DFA for whole input, where a DFA for search would be too large.
//!
//! A walk begins at every symbol, and walks that meet become one. So the state is a set of the
//! DFA's states: a bit for each, under a summary with a bit for each word of those.

use super::dfa::{DEAD, Dfa};
use super::supplies::{Supplies, lesser};
use super::walk::{Run, Scan, Walk};
use crate::table::bits::ones;
use crate::table::position::{Neighbour, Neighbours};

/// Its state is the kind of the last symbol, then the summary, and then the set.
#[derive(Clone, Copy, Debug)]
pub struct EveryStart<'a>(pub Dfa<'a>);

impl EveryStart<'_> {
    #[inline(always)]
    fn summary_words(&self) -> usize {
        (self.0.states as usize).div_ceil(64 * 64)
    }

    #[inline(always)]
    fn insert(&self, set: &mut [u64], state: u32) {
        let word = state as usize / 64;
        if state != DEAD {
            set[1 + word / 64] |= 1 << (word % 64);
            set[1 + self.summary_words() + word] |= 1 << (state % 64);
        }
    }

    /// Empties `set`, and shows `visit` each word that was not empty, with its number.
    #[inline(always)]
    fn drain(&self, set: &mut [u64], mut visit: impl FnMut(usize, u64)) {
        let (summary, words) = set[1..].split_at_mut(self.summary_words());
        for (number, summary) in summary.iter_mut().enumerate() {
            for word in ones(core::mem::take(summary)).map(|bit| 64 * number + bit) {
                visit(word, core::mem::take(&mut words[word]));
            }
        }
    }

    /// Moves the walks from one set to the other, and tells whether any may accept.
    #[inline(always)]
    fn step(&self, from: &mut [u64], to: &mut [u64], class: usize) -> bool {
        let mut last = DEAD;
        self.drain(from, |word, bits| {
            for bit in ones(bits) {
                let next = self.0.next((64 * word + bit) as u32, class);
                self.insert(to, next);
                last = last.max(next);
            }
        });
        self.0.may_accept(last)
    }

    fn least(&self, set: &[u64], after: Neighbours) -> Option<u32> {
        let (summary, words) = set[1..].split_at(self.summary_words());
        let mut least = None;
        for (number, &summary) in summary.iter().enumerate() {
            for word in ones(summary).map(|bit| 64 * number + bit) {
                for bit in ones(words[word]) {
                    least = lesser(least, self.0.distance_at((64 * word + bit) as u32, after));
                }
            }
        }
        least
    }

    fn read(&self, run: &mut Run<'_>, scan: &mut Scan<'_>, searching: bool) -> Option<u32> {
        run.room.borrow(|spare| self.read_with(run, spare, scan, searching))
    }

    fn read_with(
        &self,
        run: &mut Run<'_>,
        spare: &mut [u64],
        scan: &mut Scan<'_>,
        searching: bool,
    ) -> Option<u32> {
        let (symbols, Scan { text, beyond, .. }) = (run.symbols, *scan);
        let (mut before, mut is_in_spare) = (Neighbour(run.state[0] as u8), false);
        let (mut current, mut other) = (&mut *run.state, spare);
        let found = scan.until(
            symbols,
            #[inline(always)]
            |symbol| {
                if searching {
                    self.insert(current, self.0.start_after(before));
                }
                let may_accept = self.step(current, other, symbol.class);
                core::mem::swap(&mut current, &mut other);
                (before, is_in_spare) = (symbols.neighbour(symbol.class), !is_in_spare);
                (may_accept && searching)
                    .then(|| self.least(current, symbols.after(text, symbol.end, beyond)))?
            },
        );
        if is_in_spare {
            self.drain(current, |word, bits| {
                ones(bits).for_each(|bit| self.insert(other, (64 * word + bit) as u32));
            });
        }
        run.state[0] = before.0.into();
        found
    }
}

impl Walk for EveryStart<'_> {
    fn state_words(&self) -> usize {
        1 + self.summary_words() + (self.0.states as usize).div_ceil(64)
    }

    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
        self.insert(run.state, self.0.start_after(before));
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        self.read(run, &mut Scan::all_of(input), false);
    }

    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.drain(run.state, |_, _| {});
        run.state[0] = before.0.into();
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        self.read(run, scan, true)
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.least(run.state, after)
    }

    fn is_dead(&self, _: &dyn Supplies, state: &[u64]) -> bool {
        state[1..=self.summary_words()].iter().all(|&summary| summary == 0)
    }
}
