//! Sets of characters from Unicode's data, by way of `regex-syntax`.

use alloc::vec::Vec;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;

pub(super) fn simple_case_fold(set: &SymbolSet) -> SymbolSet {
    let ranges = set.char_ranges().map(|(first, last)| ClassUnicodeRange::new(first, last));
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    symbols_of(&Hir::class(Class::Unicode(class)))
}

pub(super) fn cased_characters() -> SymbolSet {
    unicode_class(r"\p{Changes_When_Casemapped}")
}

pub(crate) fn ascii_word_characters() -> SymbolSet {
    SymbolSet::new([(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)].into())
}

pub(crate) fn word_characters() -> SymbolSet {
    unicode_class(r"\w")
}

pub(crate) fn unicode_class(regex: &str) -> SymbolSet {
    symbols_of(&regex_syntax::parse(regex).expect("the Unicode tables of regex-syntax are enabled"))
}

/// The symbols of a class that `regex-syntax` translated.
pub(crate) fn symbols_of(class: &Hir) -> SymbolSet {
    SymbolSet::new(match class.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).gather()
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).gather()
        }
        // A class of one character is simplified to its text.
        HirKind::Literal(text) => {
            let characters = str::from_utf8(&text.0).unwrap_or_default().chars();
            characters.map(|character| (character.into(), character.into())).gather()
        }
        _ => Vec::new(),
    })
}
