//! Tables for bit-parallel simulation, where the whole pattern is one unit-cost operator.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use are_runtime::format::{Bits, Edits};

use super::{encode, encode_bound};
use crate::derive::{Deriver, Label, TermAutomaton};
use crate::expr::{Bound, Expr, Function, Kind};
use crate::limits::Fueled;

/// Rows cost time by the bound and by the jumps. Past these, the interpreter is no slower.
const MOST_EDITS: u32 = 24;
const MOST_JUMPS: usize = 24;
const LEVENSHTEIN: Edits = Edits { substitute: true, extra: true, missing: true, swap: false };

pub(crate) fn table(deriver: &mut Deriver, expr: &Expr) -> Fueled<Option<Vec<u8>>> {
    let Kind::Similar(operator, operand) = &expr.kind else { return Ok(None) };
    let Function::Known(function) = &operator.function else { return Ok(None) };
    let Some(edits) = function.unit_edits().filter(|_| operand.extent.max_distance == 0) else {
        return Ok(None);
    };
    let start = deriver.lower(operand)?;
    let automaton = deriver.antimirov(start)?;
    let word = automaton
        .words(1)
        .and_then(|mut words| words.pop())
        .filter(|word| (1..=64).contains(&word.len()) && edits == LEVENSHTEIN);
    let word_length = word.as_ref().map_or(0, |word| word.len() as u32);
    let positions = match (word, operator.bound) {
        (Some(labels), _) => Some(Positions { labels, ..Positions::default() }),
        (None, Bound::Literal(..=MOST_EDITS)) => Positions::of(&automaton),
        _ => None,
    };
    Ok(positions.map(|positions| {
        let mut matching = vec![0u64; deriver.partition.len()];
        for (position, &label) in positions.labels.iter().enumerate() {
            deriver
                .labels
                .classes(label)
                .iter()
                .for_each(|&class| matching[class as usize] |= 1 << position);
        }
        let jumps = positions.jumps.iter().flat_map(|(&to, &from)| [from, to]);
        encode(&Bits {
            word_length,
            bound: encode_bound(operator.bound),
            edits,
            outside: deriver.partition.outside.unwrap_or(u32::MAX),
            chained: positions.chained,
            accepting: positions.accepting,
            jumps: &jumps.map(u64::to_le_bytes).collect::<Vec<_>>(),
            matching: &matching.into_iter().map(u64::to_le_bytes).collect::<Vec<_>>(),
        })
    }))
}

/// An automaton in which every arc into a position has the same label.
#[derive(Default)]
struct Positions {
    labels: Vec<Label>,
    chained: u64,
    accepting: u64,
    /// From a set of targets to the positions that lead to them.
    jumps: BTreeMap<u64, u64>,
}

impl Positions {
    fn of(automaton: &TermAutomaton) -> Option<Self> {
        let states = &automaton.states;
        states.first()?;
        // Depth first, so that most arcs lead to the very next position.
        let (mut order, mut stack) = (Vec::new(), vec![(Label::NONE, 0)]);
        while let Some(position) = stack.pop() {
            if !order.contains(&position) {
                if order.len() == 64 {
                    return None;
                }
                order.push(position);
                stack.extend(
                    states[position.1].arcs.iter().rev().map(|arc| (arc.label, arc.target)),
                );
            }
        }
        let mut positions =
            Self { labels: order.iter().map(|position| position.0).collect(), ..Self::default() };
        for (at, &(_, state)) in order.iter().enumerate() {
            let targets = states[state]
                .arcs
                .iter()
                .filter_map(|arc| order.iter().position(|&known| known == (arc.label, arc.target)));
            let (follows, next) =
                (targets.fold(0, |set, target| set | 1 << target), 1u64 << at << 1);
            positions.chained |= follows & next;
            positions.accepting |= u64::from(states[state].nullable.is_some()) << at;
            if follows & !next != 0 {
                *positions.jumps.entry(follows & !next).or_default() |= 1 << at;
            }
        }
        (positions.jumps.len() <= MOST_JUMPS).then_some(positions)
    }
}
