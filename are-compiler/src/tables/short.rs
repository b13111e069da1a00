//! The second layout of a small DFA whose words are short.

use alloc::vec::Vec;

use are_runtime::format::{Dfa, Neighbours, ShortDfa, SymbolMap};

use super::cells::encode;
use crate::expr::extent::Extent;
use crate::expr::partition::Partition;

/// Every word takes the steps of the longest, so the lengths must be close.
const MOST_SYMBOLS: u32 = 32;
const MOST_SPREAD: u32 = 8;
const MOST_TRANSITIONS: usize = 8192;
/// The column after the one that changes nothing.
const GIVING_UP: usize = 1;

/// `dfa` has distances, and the pattern's `widest` symbol takes so many bytes.
pub(crate) fn table(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    partition: &Partition,
    extent: Extent,
    widest: u32,
) -> Option<Vec<u8>> {
    let Extent { min_symbols: least, max_symbols: most, max_distance, .. } = extent;
    let states = usize::from(u8::try_from(dfa.states).ok()?) + 1;
    let last_symbol = if symbols.is_bytes() {
        0xFF
    } else if widest > 1 {
        0x7FF
    } else {
        0x7F
    };
    let runs = partition.starts.partition_point(|&start| start <= last_symbol);
    let classes = *partition.run_classes[..runs].iter().max()? as usize + 1;
    let is_short = (1..=most).contains(&least)
        && most <= MOST_SYMBOLS
        && most - least <= MOST_SPREAD.min(least);
    if !is_short || max_distance >= 255 || widest > 2 || (classes + 2) * states > MOST_TRANSITIONS {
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

    let column = |number: usize| ((number * states) as u16).to_le_bytes();
    let of_byte = |byte: usize| {
        column(symbols.direct.get(byte).map_or(GIVING_UP, |&class| 2 + usize::from(class)))
    };
    let (mut columns, mut pairs, mut distances): ([[u8; 2]; 256], _, _) =
        (core::array::from_fn(of_byte), Vec::new(), [0; 256]);
    if widest > 1 {
        pairs.push(core::mem::replace(&mut columns, [[0; 2]; 256]));
        for lead in 0xC2..0xE0 {
            let mut row = [column(GIVING_UP); 256];
            let (first, run) = ((lead as u32 & 0x1F) << 6, |symbol: u32| {
                partition.starts.partition_point(|&start| start <= symbol)
            });
            let cell = |symbol: u32| column(2 + partition.class_of(symbol) as usize);
            match run(first) == run(first + 63) {
                true => row[0x80..0xC0].fill(cell(first)),
                false => (first..)
                    .zip(&mut row[0x80..0xC0])
                    .for_each(|(symbol, own)| *own = cell(symbol)),
            }
            let number = pairs.iter().position(|known| *known == row).unwrap_or(pairs.len());
            pairs.extend((number == pairs.len()).then_some(row));
            (pairs[0][lead], columns[lead]) = (column(0), [0, number as u8]);
        }
        pairs.resize(pairs.len().next_power_of_two(), [column(GIVING_UP); 256]);
    }
    for state in 0..dfa.states {
        distances[usize::from(renamed(state))] =
            dfa.distance_at(state, Neighbours::EDGE).map_or(0, |distance| distance as u8 + 1);
    }
    // Random input has spent the budget after that many symbols, and rarely lives two more.
    let probe = (max_distance + 2).min(least);
    let (usual, slack) =
        ((2 * extent.min_bytes + extent.max_bytes) / 3, max_distance.min(MOST_SPREAD) * widest);
    let shortest = usual.saturating_sub(slack).max(extent.min_bytes);
    let steps = match widest {
        1 => [probe, least, most],
        // Input of any other length is rare, and left to the general walk.
        _ => [
            (probe * usual / most).clamp(1, extent.min_bytes),
            shortest,
            (usual + slack).min(2 * shortest),
        ],
    };
    let steps = steps.map(|steps| steps as u8);
    Some(encode(&ShortDfa {
        steps,
        start: renamed(dfa.start),
        columns: columns.as_flattened().first_chunk()?,
        pairs: pairs.as_flattened(),
        distances: &distances,
        transitions: &transitions,
    }))
}
