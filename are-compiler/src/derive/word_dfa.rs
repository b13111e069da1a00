//! The DFA of `L` or `T` over one short word, without derivatives.
//!
//! Its states are the rows of Wu and Manber's method, which take a few instructions each. That is
//! what lets a `Pattern` for a query that is used once still have a DFA, and what keeps the
//! DFA for search from doubling the macro's time.

use alloc::vec::Vec;

use are_runtime::parts::Neighbour;

use super::brzozowski::{Deterministic, Goal, Verdict};
use crate::base::gather::Gather;
use crate::base::map::Map;

/// The rows take 16 bits each, one for each prefix of the word.
pub(crate) const LONGEST_WORD: usize = 15;
pub(crate) const MOST_EDITS: u32 = 3;

/// Past this it takes longer to build than it is likely to save.
const MOST_STATES: usize = 2000;
const EACH_ROW: u64 = 0x0001_0001_0001_0001;

/// The prefixes within each number of edits, and those that a swap may reach with the next symbol.
type PackedRows = [u64; 2];

pub(crate) struct ShortWord<'a> {
    /// The positions of the word that each class matches, from bit 1 up.
    pub matching: &'a [u64],
    pub length: usize,
    pub edits: u32,
    pub swaps: bool,
}

/// For a search, the word must be longer than its number of edits.
pub(crate) fn build(word: &ShortWord<'_>, goal: Goal) -> Option<Deterministic> {
    let &ShortWord { matching, length, edits, swaps } = word;
    let all = (((2 << length) - 1) * EACH_ROW) & u64::MAX >> (16 * (MOST_EDITS - edits));
    let onward: u64 = all & !EACH_ROW;
    let matching: Vec<u64> = matching.iter().map(|positions| positions * EACH_ROW).gather();
    // Missing symbols lead one row down and one prefix on.
    let close = |rows: u64| (0..edits).fold(rows, |rows, _| rows | rows << 17 & onward);
    // State 0, which has no rows, is dead.
    let mut states: Map<PackedRows> = Map::default();
    states.number([0; 2], ());
    // In a search, the empty prefix is always reached.
    let fresh = if goal == Goal::Search { EACH_ROW & all } else { 0 };
    let start = states.number([close(EACH_ROW & all), 0], ()) as u32;
    let mut transitions = Vec::with_capacity(256 * matching.len());
    let mut verdicts = Vec::with_capacity(256);
    while let Some(&([rows, swapping], ())) = states.entries().get(verdicts.len()) {
        if states.entries().len() > MOST_STATES {
            return None;
        }
        let accepting = rows >> length & EACH_ROW;
        let mut distances = [None; Neighbour::COUNT];
        distances[0] = Some(accepting.trailing_zeros() / 16);
        verdicts.push((accepting != 0).then_some(Verdict { distances, members: [0; 2] }));
        let ahead = rows << 1 & onward;
        let edited = rows << 16 & all | rows << 17 & onward | fresh;
        let unmatched = states.number([close(edited), 0], ()) as u32;
        for &positions in &matching {
            // A swap pays as it reads the second symbol, and must read the first one next.
            let matched = ahead & positions | swapping & positions << 1;
            let swapping = if swaps { ahead << 17 & onward & positions } else { 0 };
            let is_unmatched = (matched & !edited | swapping) == 0;
            transitions.push(if is_unmatched {
                unmatched
            } else {
                states.number([close(matched | edited), swapping], ()) as u32
            });
        }
    }
    let automaton = Deterministic {
        classes: matching.len(),
        start,
        starts: Vec::new(),
        transitions,
        verdicts,
        least_remaining: Vec::new(),
    };
    Some(automaton.merged(states.entries().len(), |state| state as usize))
}
