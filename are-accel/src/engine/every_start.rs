//! Search with the DFA for whole input, where a DFA for search would be too large.
//!
//! It is the subset construction, done as the text is read: a walk begins at every symbol, and walks
//! that meet in a state become one. So the state is the set of the DFA's states that some start leads
//! to: a bit for each, under a summary with a bit for each `u64` of those.

use are_runtime::parts::{
    BaseEngine, DEAD, Dfa, Neighbour, Neighbours, Run, RuntimeParams, Scan, SearchEngine, lesser,
    ones,
};

/// Its state is the kind of the last symbol, then the summary, and then the set.
#[derive(Clone, Copy, Debug)]
pub struct EveryStart<'a>(pub Dfa<'a>);

/// Where a state has the kind of the last symbol.
const LAST_KIND: usize = 0;

impl EveryStart<'_> {
    #[inline(always)]
    fn summary_len(&self) -> usize {
        (self.0.states as usize).div_ceil(64 * 64)
    }

    #[inline(always)]
    fn insert(&self, set: &mut [u64], state: u32) {
        let block = state as usize / 64;
        if state != DEAD {
            set[1 + block / 64] |= 1 << (block % 64);
            set[1 + self.summary_len() + block] |= 1 << (state % 64);
        }
    }

    /// Empties `set`, and shows `visit` each `u64` of it that was not 0, with its number.
    #[inline(always)]
    fn drain(&self, set: &mut [u64], mut visit: impl FnMut(usize, u64)) {
        let (summary, blocks) = set[1..].split_at_mut(self.summary_len());
        for (number, summary) in summary.iter_mut().enumerate() {
            for block in ones(core::mem::take(summary)).map(|bit| 64 * number + bit) {
                visit(block, core::mem::take(&mut blocks[block]));
            }
        }
    }

    /// Moves the walks from one set to the other, and tells whether any may accept.
    #[inline(always)]
    fn step(&self, from: &mut [u64], to: &mut [u64], class: usize) -> bool {
        let mut last = DEAD;
        self.drain(from, |block, bits| {
            for bit in ones(bits) {
                let next = self.0.next((64 * block + bit) as u32, class);
                self.insert(to, next);
                last = last.max(next);
            }
        });
        self.0.may_accept(last)
    }

    #[inline]
    fn least(&self, set: &[u64], after: Neighbours) -> Option<u32> {
        let (summary, blocks) = set[1..].split_at(self.summary_len());
        let mut least = None;
        for (number, &summary) in summary.iter().enumerate() {
            for block in ones(summary).map(|bit| 64 * number + bit) {
                for bit in ones(blocks[block]) {
                    least = lesser(least, self.0.distance_at((64 * block + bit) as u32, after));
                }
            }
        }
        least
    }

    #[inline]
    fn scan_with(&self, run: &mut Run<'_>, spare: &mut [u64], scan: &mut Scan<'_>) -> Option<u32> {
        let symbols = run.symbols;
        let Scan { text, beyond, .. } = *scan;
        let mut before = Neighbour(run.state[LAST_KIND] as u8);
        let mut is_in_spare = false;
        let mut current = &mut *run.state;
        let mut other = spare;
        let found = scan.until(
            symbols,
            #[inline(always)]
            |symbol| {
                self.insert(current, self.0.start_after(before));
                let may_accept = self.step(current, other, symbol.class);
                core::mem::swap(&mut current, &mut other);
                before = symbols.neighbour(symbol.class);
                is_in_spare = !is_in_spare;
                may_accept.then(|| self.least(current, symbols.after(text, symbol.end, beyond)))?
            },
        );
        if is_in_spare {
            self.drain(current, |block, bits| {
                ones(bits).for_each(|bit| self.insert(other, (64 * block + bit) as u32));
            });
        }
        run.state[LAST_KIND] = before.0.into();
        found
    }
}

impl BaseEngine for EveryStart<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        1 + self.summary_len() + (self.0.states as usize).div_ceil(64)
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.least(run.state, after)
    }

    #[inline]
    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        state[1..=self.summary_len()].iter().all(|&summary| summary == 0)
    }
}

impl SearchEngine for EveryStart<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.drain(run.state, |_, _| {});
        run.state[LAST_KIND] = before.0.into();
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        run.scratch.borrow(|spare| self.scan_with(run, spare, scan))
    }
}
