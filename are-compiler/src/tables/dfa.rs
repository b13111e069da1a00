//! The table of a minimal DFA.

use alloc::vec::Vec;

use are_runtime::parts::Dfa;

use super::cells::{Numbers, encode};
use crate::derive::brzozowski::{Deterministic, VerdictCells};

pub(crate) fn table(automaton: &Deterministic) -> Vec<u8> {
    let Deterministic { classes, start, starts, transitions, verdicts, .. } = automaton;
    let mut columns = Vec::with_capacity(transitions.len());
    for class in 0..*classes {
        columns.extend(transitions[class..].iter().step_by(*classes));
    }
    let VerdictCells { distances, members } = automaton.verdict_cells();
    let table = encode(&Dfa {
        states: verdicts.len() as u32,
        start: *start,
        first_accepting: verdicts.partition_point(Option::is_none) as u32,
        transitions: Numbers::new(&columns).cells(),
        distances: Numbers::new(&distances).cells(),
        members: Numbers::new(&members).cells(),
        starts: Numbers::new(starts).cells(),
    });
    debug_assert_eq!(table.len(), automaton.table_bytes());
    table
}
