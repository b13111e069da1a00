//! The second layout of a small DFA whose words are short.

use alloc::vec::Vec;

use are_runtime::format::{Dfa, Neighbours, ShortDfa, SymbolMap};

use super::cells::encode;
use crate::expr::extent::Extent;

/// Every word takes the steps of the longest, so the lengths must be close.
const MOST_SYMBOLS: u32 = 32;
const MOST_SPREAD: u32 = 8;
const MOST_TRANSITIONS: usize = 8192;

/// `dfa` has distances.
pub(crate) fn table(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    extent: Extent,
    is_foreign: bool,
) -> Option<Vec<u8>> {
    let Extent { min_symbols: least, max_symbols: most, max_distance, .. } = extent;
    let classes = usize::from(*symbols.direct.iter().max()?) + 1;
    let states = usize::from(u8::try_from(dfa.states).ok()?) + 1;
    let is_short = (1..=most).contains(&least)
        && most <= MOST_SYMBOLS
        && most - least <= MOST_SPREAD.min(least);
    // A pattern in another script would give up on nearly every word.
    if !is_short || max_distance >= 255 || is_foreign || (classes + 2) * states > MOST_TRANSITIONS {
        return None;
    }
    // The state that gives up comes after the dead one, and moves the others up.
    let renamed = |state: u32| state as u8 + u8::from(state > 0);
    let mut transitions: Vec<u8> = (0..states).map(|state| state as u8).collect();
    transitions.extend(
        (0..states).map(|state| if state == 0 { ShortDfa::DEAD } else { ShortDfa::GAVE_UP }),
    );
    for class in 0..classes {
        transitions.extend([ShortDfa::DEAD, ShortDfa::GAVE_UP]);
        transitions.extend((1..dfa.states).map(|state| renamed(dfa.next(state, class))));
    }
    transitions.resize(transitions.len().next_power_of_two() + 255, ShortDfa::DEAD);

    let (mut columns, mut distances) = ([0; 512], [0; 256]);
    for (byte, column) in columns.as_chunks_mut().0.iter_mut().enumerate() {
        let number = symbols.direct.get(byte).map_or(1, |&class| 2 + usize::from(class));
        *column = ((number * states) as u16).to_le_bytes();
    }
    for state in 0..dfa.states {
        distances[usize::from(renamed(state))] =
            dfa.distance_at(state, Neighbours::EDGE).map_or(0, |distance| distance as u8 + 1);
    }
    // Random input has spent the budget after that many symbols, and rarely lives two more.
    let steps = [(max_distance + 2).min(least), least, most].map(|steps| steps as u8);
    Some(encode(&ShortDfa {
        steps,
        start: renamed(dfa.start),
        columns: &columns,
        distances: &distances,
        transitions: &transitions,
    }))
}
