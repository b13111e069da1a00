//! The tables of the engines that keep a column of the table of distances.

use alloc::vec::Vec;

use are_accel::format::{Diagonals, Myers, TransposedMyers, WeightedWords, WuManber};
use are_runtime::parts::{Assertion, Question, SymbolMap, is_outside, ones};

use super::cells::{Numbers, encode};
use crate::base::gather::Gather;
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;
use crate::expr::operator::Bound;
use crate::plan::shape::{Positions, UnitOperator, matching};

pub(crate) fn records(masks: impl IntoIterator<Item = u64>) -> Vec<[u8; 8]> {
    masks.into_iter().map(u64::to_le_bytes).gather()
}

/// The bits that tell the one-byte symbols of `label` from all others, and their values.
fn common_bits(deriver: &Deriver, label: Label, is_bytes: bool) -> Option<(u8, u8)> {
    let set = deriver.partition.symbols_of(deriver.labels.classes(label));
    let bytes = || {
        set.symbols()
            .take_while(|&symbol| symbol < if is_bytes { 0x100 } else { 0x80 })
            .map(|symbol| symbol as u8)
    };
    let first = bytes().next()?;
    let free = bytes().fold(0, |free, byte| free | (byte ^ first));
    (bytes().count() == 1 << free.count_ones()).then_some((!free, first & !free))
}

pub(crate) fn word(
    deriver: &Deriver,
    operator: &UnitOperator<'_>,
    word: &[Label],
    is_bytes: bool,
) -> Vec<u8> {
    let is_plain = deriver.partition.outside.is_empty()
        && [operator.opening, operator.closing] == [Assertion::ALWAYS; 2];
    let bits = (is_plain && operator.edits.extra && word.len() >= Diagonals::SHORTEST)
        .then(|| word.iter().map(|&label| common_bits(deriver, label, is_bytes)).collect());
    let bits: Vec<(u8, u8)> = bits.flatten().unwrap_or_default();
    let windows: Vec<[u8; 16]> = (0..bits.len()).map(|at| Diagonals::window(&bits[at..])).gather();
    encode(&Myers {
        length: word.len() as u32,
        bound: operator.bound.encode(),
        swaps: operator.edits.swap,
        opening: operator.opening,
        closing: operator.closing,
        outside: &deriver.partition.outside,
        matching: &records(matching(deriver, word.iter()).into_iter().chain([0])),
        reversed: &records(matching(deriver, word.iter().rev())),
        diagonals: Diagonals { is_bytes, windows: &windows },
    })
}

/// The ASCII bytes but NUL that are in the alphabet, and those that each symbol of a short word matches.
pub(crate) fn transposed(word: &Myers<'_>, symbols: &SymbolMap<'_>) -> Vec<u8> {
    if !(1..=TransposedMyers::LONGEST_WORD).contains(&(word.length as usize)) {
        return Vec::new();
    }
    let mut sets = vec![0; 16 * (1 + word.length as usize)];
    for byte in 1..0x80 {
        let class = usize::from(symbols.direct[byte]);
        let bit = 1 << (byte / 16);
        if !is_outside(word.outside, class) {
            sets[byte % 16] |= bit;
        }
        for position in ones(u64::from_le_bytes(word.matching[class])) {
            sets[16 * (1 + position) + byte % 16] |= bit;
        }
    }
    [&TransposedMyers::twins(&sets.as_chunks().0[1..])[..], &sets].concat()
}

pub(crate) fn rows(
    deriver: &Deriver,
    operator: &UnitOperator<'_>,
    positions: &Positions,
) -> Vec<u8> {
    let mut jumps = Vec::new();
    for &(to, from) in positions.jumps.entries() {
        jumps.extend_from_slice(&[from, to]);
    }
    encode(&WuManber {
        bound: operator.bound.encode(),
        edits: operator.edits,
        opening: operator.opening,
        closing: operator.closing,
        outside: &deriver.partition.outside,
        chained: positions.chained,
        accepting: positions.accepting,
        jumps: &records(jumps),
        matching: &records(matching(deriver, positions.labels.iter())),
    })
}

pub(crate) fn weighted_words(deriver: &Deriver, bound: Bound, words: &[Vec<Label>]) -> Vec<u8> {
    let mut symbols = Vec::new();
    let mut ends = Vec::new();
    let mut questions = Vec::new();
    let mut wanted = Vec::new();
    for word in words {
        for &label in word {
            let set = deriver.partition.symbols_of(deriver.labels.classes(label));
            let first = wanted.len() as u32;
            let symbol = set.only().unwrap_or_else(|| {
                wanted.extend(set.symbols().map(u32::to_le_bytes));
                questions.push(
                    Question {
                        function: 0,
                        directions: Question::FORWARD,
                        first,
                        end: wanted.len() as u32,
                    }
                    .encode(),
                );
                WeightedWords::CLASS_MARK + questions.len() as u32 - 1
            });
            symbols.push(symbol.to_le_bytes());
        }
        ends.push(symbols.len() as u32);
    }
    let ends = Numbers::new(&ends);
    encode(&WeightedWords {
        bound: bound.encode(),
        symbols: &symbols,
        ends: ends.cells(),
        questions: &questions,
        wanted: &wanted,
        outside: &deriver.partition.outside,
    })
}
