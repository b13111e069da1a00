//! The second layout of a small DFA whose words are short.

use alloc::vec::Vec;

use are_accel::format::{ShortDfa, StepCounts, Stepping};
use are_runtime::parts::{Dfa, Neighbours, SymbolMap};

use super::cells::encode;
use super::decoder::{ByteRow, ByteRows, FIRST_CLASS, GIVING_UP, MOST_ROWS};
use crate::base::gather::Gather;
use crate::base::interner::Interner;
use crate::base::symbol_set::SymbolSet;
use crate::expr::extent::Extent;
use crate::expr::partition::Partition;
use crate::expr::tree::Expr;

/// Every word takes the steps of the longest, so the lengths must be short and close. The benchmark
/// `thresholds` measures both sides.
const MOST_SYMBOLS: u32 = 32;
const MOST_SPREAD: u32 = 8;
/// A quarter of a first-level cache of 32 KiB.
const MOST_TRANSITIONS: usize = 8192;

/// Owned fields of a [`ShortDfa`].
struct ShortLayout {
    stepping: Stepping,
    states: usize,
    columns: ByteRow,
    rows: Vec<ByteRow>,
    transitions: Vec<u8>,
}

/// `dfa` is that of `expr`, and has distances.
pub(crate) fn table(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    partition: &Partition,
    expr: &Expr,
) -> Option<Vec<u8>> {
    let Extent { min_symbols: least, max_symbols: most, max_distance, .. } = expr.extent;
    let is_short = (1..=most).contains(&least)
        && most <= MOST_SYMBOLS
        && most - least <= MOST_SPREAD.min(least);
    if !is_short || max_distance + 1 >= ShortDfa::UNKNOWN.into() {
        return None;
    }
    let layout =
        ShortLayout::new(dfa, symbols, partition, stepping_for(expr, symbols.is_bytes())?)?;
    let mut layout = layout.with_middle_states().unwrap_or(layout);
    layout.transitions.resize(layout.transitions.len().next_power_of_two() + 255, ShortDfa::DEAD);
    let mut distances = [ShortDfa::UNKNOWN; 256];
    for state in 0..dfa.states {
        distances[usize::from(renamed(state))] =
            dfa.distance_at(state, Neighbours::EDGE).map_or(0, |distance| distance as u8 + 1);
    }
    Some(encode(&ShortDfa {
        stepping: layout.stepping,
        steps: step_counts(expr.extent, layout.stepping),
        start: renamed(dfa.start),
        columns: layout.columns.as_flattened().first_chunk()?,
        rows: layout.rows.as_flattened(),
        distances: &distances,
        transitions: &layout.transitions,
    }))
}

/// The state that gives up comes after the dead one, and moves the others up.
fn renamed(state: u32) -> u8 {
    state as u8 + u8::from(state > 0)
}

/// The stepping that suits the characters that the pattern names.
fn stepping_for(expr: &Expr, is_bytes: bool) -> Option<Stepping> {
    let named = expr
        .walk()
        .filter_map(Expr::symbols)
        .filter_map(SymbolSet::first)
        .filter_map(char::from_u32);
    let widths = named.map(char::len_utf8).filter(|_| !is_bytes);
    match widths.fold((4, 1), |(least, most), width| (width.min(least), width.max(most))) {
        (_, 1) => Some(Stepping::Symbols),
        (_, 2) => Some(Stepping::Pairs),
        (3, 3) => Some(Stepping::Triples),
        _ => None,
    }
}

fn step_counts(extent: Extent, stepping: Stepping) -> StepCounts {
    let Extent { min_symbols, max_symbols, min_bytes, max_bytes, max_distance, .. } = extent;
    // Random input has spent the budget after that many symbols, and rarely lives two more.
    let until_dead = (max_distance + 2).min(min_symbols);
    if matches!(stepping, Stepping::Symbols | Stepping::Triples) {
        return StepCounts {
            before_exit: until_dead as u8,
            least: min_symbols as u8,
            most: max_symbols as u8,
        };
    }
    // A step reads a byte here. Input far below the usual length is left to the general walk.
    let usual_bytes = (2 * min_bytes + max_bytes) / 3;
    let shortest = usual_bytes.saturating_sub(2 * max_distance).max(min_bytes) as u8;
    let before_exit = (until_dead * usual_bytes / max_symbols).clamp(1, min_bytes) as u8;
    StepCounts { before_exit, least: shortest, most: shortest }
}

impl ShortLayout {
    fn new(
        dfa: &Dfa<'_>,
        symbols: &SymbolMap<'_>,
        partition: &Partition,
        stepping: Stepping,
    ) -> Option<Self> {
        let states = usize::from(u8::try_from(dfa.states).ok()?) + 1;
        let last_symbol = match stepping {
            Stepping::Symbols => symbols.direct.len() as u32 - 1,
            Stepping::Bytes | Stepping::Pairs => 0x7FF,
            Stepping::Triples => 0xFFFF,
        };
        let runs = partition.starts.partition_point(|&start| start <= last_symbol);
        let classes = *partition.run_classes[..runs].iter().max()? as usize + 1;
        if (FIRST_CLASS + classes) * states > MOST_TRANSITIONS {
            return None;
        }
        let mut transitions: Vec<u8> = (0..states).map(|state| state as u8).gather();
        transitions.push(ShortDfa::DEAD);
        transitions.resize(FIRST_CLASS * states, ShortDfa::GAVE_UP);
        for class in 0..classes {
            transitions.extend([ShortDfa::DEAD, ShortDfa::GAVE_UP]);
            transitions.extend((1..dfa.states).map(|state| renamed(dfa.next(state, class))));
        }
        let mut decoder = ByteRows { partition, states, rows: Vec::new() };
        let columns: ByteRow = core::array::from_fn(|byte| {
            decoder.column(
                symbols
                    .direct
                    .get(byte)
                    .map_or(GIVING_UP, |&class| FIRST_CLASS + usize::from(class)),
            )
        });
        let columns = match stepping {
            Stepping::Symbols => {
                return Some(Self { stepping, states, columns, rows: Vec::new(), transitions });
            }
            Stepping::Bytes | Stepping::Pairs => decoder.add_pairs(columns),
            Stepping::Triples => {
                transitions.copy_within(GIVING_UP * states..FIRST_CLASS * states, 0);
                decoder.add_triples()
            }
        };
        let mut rows = Some(decoder.rows).filter(|rows| rows.len() <= MOST_ROWS)?;
        rows.resize(rows.len().next_power_of_two(), rows[0]);
        Some(Self { stepping, states, columns, rows, transitions })
    }

    /// Turns pairs into single bytes, if there are numbers enough for the states between the two.
    fn with_middle_states(&self) -> Option<Self> {
        let last_row = usize::from(self.columns.iter().map(|row| row[1]).max()?);
        let rows = self.rows.get(..=last_row).filter(|_| self.stepping == Stepping::Pairs)?;
        let at = |row: &ByteRow, byte: usize| u32::from(u16::from_le_bytes(row[byte]));
        // Bytes are of one kind if they lead to the same row, and have the same column in every row.
        let mut kinds = Interner::new();
        let mut examples = Vec::new();
        let mut key = Vec::new();
        let kind_of: [usize; 256] = core::array::from_fn(|byte| {
            key.clear();
            key.extend(rows.iter().chain([&self.columns]).map(|row| at(row, byte)));
            let kind = kinds.intern(&key) as usize;
            if kind == examples.len() {
                examples.push(byte);
            }
            kind
        });
        let target = |row: &ByteRow, byte: usize, state: usize| {
            self.transitions[at(row, byte) as usize + state]
        };
        let mut middles = Interner::new();
        let mut columns = vec![Vec::new(); examples.len()];
        for (column, &byte) in columns.iter_mut().zip(&examples) {
            let row = usize::from(self.columns[byte][1]);
            for state in 0..self.states {
                column.push(if row == 0 || state <= ShortDfa::GAVE_UP.into() {
                    target(&rows[0], byte, state)
                } else {
                    key.clear();
                    key.extend(
                        examples.iter().map(|&next| u32::from(target(&rows[row], next, state))),
                    );
                    u8::try_from(self.states + middles.intern(&key) as usize).ok()?
                });
            }
        }
        let states = self.states + middles.len();
        for (kind, column) in columns.iter_mut().enumerate() {
            column.extend((0..middles.len()).map(|middle| middles.get(middle as u32)[kind] as u8));
        }
        (states * columns.len() <= MOST_TRANSITIONS).then(|| Self {
            stepping: Stepping::Bytes,
            states,
            columns: kind_of.map(|kind| ((kind * states) as u16).to_le_bytes()),
            rows: Vec::new(),
            transitions: columns.concat(),
        })
    }
}
