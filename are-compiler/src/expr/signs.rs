//! *Signs*: the symbols that are no word symbols, such as the `+` that ends `c++`.

use are_runtime::parts::symbols_of;

use super::alphabet::Alphabet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordSide {
    Start,
    End,
}

/// Where the word of a set's member has signs. Members that differ in this cannot share `word!`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signs {
    /// How many symbols at each end are signs. `suffix!` and `prefix!` can stop at any of them.
    leading: u32,
    trailing: u32,
}

impl Signs {
    /// `word` is as it is written. A folded symbol is a sign if it or its source is one.
    pub fn of(word: &str, alphabet: &Alphabet) -> Self {
        let mut signs = Self::default();
        let mut has_letter = false;
        for written in symbols_of(word.as_bytes(), alphabet.bytes) {
            for folded in alphabet.folds.folded(written) {
                let is_sign =
                    !is_word_symbol(written, alphabet) || !is_word_symbol(folded, alphabet);
                has_letter |= !is_sign;
                signs.leading += u32::from(!has_letter);
                signs.trailing = if is_sign { signs.trailing + 1 } else { 0 };
            }
        }
        signs
    }

    pub(super) fn at(self, side: WordSide) -> u32 {
        if side == WordSide::Start { self.leading } else { self.trailing }
    }
}

pub(super) fn is_word_symbol(symbol: u32, alphabet: &Alphabet) -> bool {
    if let Some(own) = &alphabet.word_symbols {
        return own.contains(symbol);
    }
    match u8::try_from(symbol) {
        Ok(byte @ ..0x80) => regex_syntax::is_word_byte(byte),
        _ => !alphabet.bytes && char::from_u32(symbol).is_some_and(regex_syntax::is_word_character),
    }
}
