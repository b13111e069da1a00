//! The tables of the engines that keep a column of the table of distances.

use alloc::vec::Vec;

use are_runtime::format::{Question, Rows, WeightedWords, Word};

use super::cells::{Numbers, encode};
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;
use crate::expr::operator::Bound;
use crate::plan::shape::{Positions, UnitOperator, matching};

fn records(masks: impl IntoIterator<Item = u64>) -> Vec<[u8; 8]> {
    masks.into_iter().map(u64::to_le_bytes).collect()
}

pub(crate) fn word(deriver: &Deriver, operator: &UnitOperator<'_>, word: &[Label]) -> Vec<u8> {
    encode(&Word {
        length: word.len() as u32,
        bound: operator.bound.encode(),
        swaps: operator.edits.swap,
        opening: operator.opening,
        closing: operator.closing,
        outside: &deriver.partition.outside,
        matching: &records(matching(deriver, word.iter())),
        reversed: &records(matching(deriver, word.iter().rev())),
    })
}

pub(crate) fn rows(
    deriver: &Deriver,
    operator: &UnitOperator<'_>,
    positions: &Positions,
) -> Vec<u8> {
    encode(&Rows {
        bound: operator.bound.encode(),
        edits: operator.edits,
        opening: operator.opening,
        closing: operator.closing,
        outside: &deriver.partition.outside,
        chained: positions.chained,
        accepting: positions.accepting,
        jumps: &records(positions.jumps.iter().flat_map(|(&to, &from)| [from, to])),
        matching: &records(matching(deriver, positions.labels.iter())),
    })
}

pub(crate) fn weighted_words(deriver: &Deriver, bound: Bound, words: &[Vec<Label>]) -> Vec<u8> {
    let (mut symbols, mut ends, mut questions, mut wanted) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for word in words {
        for &label in word {
            let (set, first) =
                (deriver.partition.symbols_of(deriver.labels.classes(label)), wanted.len() as u32);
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
