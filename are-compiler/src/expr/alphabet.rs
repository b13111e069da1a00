//! The paper's Σ, and how case directives widen the symbols that a pattern names.

use alloc::vec::Vec;
use core::cell::OnceCell;

use are_runtime::parts::ByteSet;

use super::fold::Folds;
use super::names::Names;
use super::unicode::{ascii_word_characters, cased_characters, simple_case_fold, word_characters};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, WORK};
use crate::base::symbol_set::{LAST_CHAR, REPLACEMENT, SymbolSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Case {
    Exact,
    IgnoreAscii,
    Ignore,
}

pub(crate) struct Alphabet {
    pub bytes: bool,
    pub case: Case,
    pub symbols: SymbolSet,
    pub folds: Folds,
    /// What `word_symbols […];` puts in place of `\w`.
    pub word_symbols: Option<SymbolSet>,
    /// Present under `tokens`.
    pub names: Option<Names>,
    /// The characters that have another case. Widening only these keeps `(?i).` cheap.
    cased: OnceCell<SymbolSet>,
}

impl Alphabet {
    pub fn new(bytes: bool, case: Case) -> Self {
        // A byte past ASCII is no letter, so it has no case.
        let case = if bytes { case.min(Case::IgnoreAscii) } else { case };
        let symbols = SymbolSet::range(0, if bytes { 0xFF } else { LAST_CHAR });
        Self {
            bytes,
            case,
            symbols,
            folds: Folds::default(),
            word_symbols: None,
            names: None,
            cased: OnceCell::new(),
        }
    }

    /// The symbols that `word!` takes a word to be made of.
    pub fn all_word_symbols(&self) -> SymbolSet {
        match &self.word_symbols {
            Some(own) => own.clone(),
            None if self.bytes => ascii_word_characters(),
            None => word_characters(),
        }
    }

    /// The last symbol that input can hold, in the alphabet or not.
    pub fn last_possible(&self) -> u32 {
        if self.bytes { 0xFF } else { LAST_CHAR }
    }

    /// The bytes with which the symbols of `set` may start in the input.
    pub fn first_bytes(&self, set: &SymbolSet) -> ByteSet {
        let first_byte = |symbol: char| match self.bytes {
            true => symbol as u8,
            false => symbol.encode_utf8(&mut [0; 4]).as_bytes()[0],
        };
        let mut bytes = ByteSet::default();
        for (first, last) in set.char_ranges() {
            for byte in first_byte(first)..=first_byte(last) {
                bytes.insert(byte);
            }
        }
        // Any byte past ASCII may be invalid, and then reads as U+FFFD.
        if set.contains(REPLACEMENT) {
            for byte in 0x80..=0xFF {
                bytes.insert(byte);
            }
        }
        bytes
    }

    /// Its symbols that take one byte of input.
    pub fn single_bytes(&self) -> ByteSet {
        let last = if self.bytes { 0xFF } else { 0x7F };
        self.first_bytes(&SymbolSet::range(0, last).intersection(&self.symbols))
    }

    /// What `set` stands for: its symbols in every case that counts, within the alphabet.
    pub fn resolve(&self, set: SymbolSet, fuel: &mut Fuel) -> Fueled<SymbolSet> {
        let set = self.widen(set, self.case, fuel)?.intersection(&self.symbols);
        fuel.spend(20 + 4 * set.ranges().len())?;
        Ok(set)
    }

    /// Gives `symbol` back if `set` has exactly that symbol and its other cases.
    pub fn letter(&self, set: &SymbolSet, symbol: Option<u32>) -> Option<u32> {
        symbol.filter(|&symbol| {
            self.resolve(SymbolSet::single(symbol), &mut Fuel(WORK)).is_ok_and(|own| own == *set)
        })
    }

    /// Appends the bytes of a symbol.
    pub fn push(&self, symbol: u32, bytes: &mut Vec<u8>) {
        match char::from_u32(symbol).filter(|character| !self.bytes && !character.is_ascii()) {
            Some(character) => {
                bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes())
            }
            None => bytes.push(symbol as u8),
        }
    }

    /// What each symbol of a text stands for, once it is folded.
    pub fn resolve_text(
        &self,
        text: impl IntoIterator<Item = u32>,
        fuel: &mut Fuel,
    ) -> Fueled<Vec<SymbolSet>> {
        let mut sets = Vec::new();
        for symbol in text {
            for folded in self.folds.folded(symbol) {
                sets.push(self.resolve(SymbolSet::single(folded), fuel)?);
            }
        }
        Ok(sets)
    }

    pub fn widen(&self, set: SymbolSet, case: Case, fuel: &mut Fuel) -> Fueled<SymbolSet> {
        let others = match case {
            Case::Exact => return Ok(set),
            Case::IgnoreAscii => {
                let letters =
                    SymbolSet::new([(0x41, 0x5A), (0x61, 0x7A)].into()).intersection(&set);
                let flipped =
                    letters.ranges().iter().map(|(first, last)| (first ^ 0x20, last ^ 0x20));
                SymbolSet::new(flipped.gather())
            }
            Case::Ignore => {
                // For a few symbols, the table of all cased ones is not worth reading.
                let letters = if set.len() <= 64 {
                    set.clone()
                } else {
                    set.intersection(self.cased.get_or_init(cased_characters))
                };
                fuel.spend(20 * letters.len() as usize)?;
                simple_case_fold(&letters)
            }
        };
        fuel.spend(20 + 8 * set.ranges().len())?;
        Ok(set.union(&others))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cased_characters_fold() {
        let uncased = SymbolSet::range(0, LAST_CHAR).without(&cased_characters());
        assert_eq!(simple_case_fold(&uncased), uncased);
    }
}
