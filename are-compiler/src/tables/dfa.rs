//! The table of a minimal DFA.

use alloc::vec::Vec;

use are_runtime::format::Dfa;

use super::{Packed, encode};
use crate::derive::Deterministic;

pub(crate) fn table(automaton: &Deterministic) -> Vec<u8> {
    let Deterministic { classes, start, transitions, verdicts } = automaton;
    let mut columns = Vec::with_capacity(transitions.len());
    (0..*classes).for_each(|class| columns.extend(transitions[class..].iter().step_by(*classes)));
    let accepting = verdicts.iter().flatten();
    // A missing cell reads as 0.
    let unless_zero = |numbers: Vec<u32>| {
        Packed::new(if numbers.iter().any(|&number| number > 0) { &numbers } else { &[] })
    };
    encode(&Dfa {
        states: verdicts.len() as u32,
        start: *start,
        first_accepting: (verdicts.len() - accepting.clone().count()) as u32,
        transitions: Packed::new(&columns).cells(),
        distances: unless_zero(accepting.clone().map(|verdict| verdict.distance).collect()).cells(),
        variants: unless_zero(
            accepting.flat_map(|verdict| [verdict.first, verdict.second]).collect(),
        )
        .cells(),
    })
}
