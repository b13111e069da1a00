//! What `ignore_accents` does, derived from Unicode's data.

use alloc::vec::Vec;

use unicode_normalization::char::decompose_compatible;

use super::unicode::unicode_class;
use crate::base::symbol_set::SymbolSet;

/// No earlier character has an accent.
pub(super) const FIRST_ACCENTED: u32 = 0xC0;

/// Where the marks that it drops are: those of Latin, Greek and Cyrillic, of Hebrew, and of Arabic.
/// The marks of other scripts are vowels, or change the word.
const MARKS: [(u32, u32); 4] = [(0x300, 0x36F), (0x591, 0x5C7), (0x64B, 0x65F), (0x670, 0x670)];
const LETTERS: [(u32, u32); 5] = [
    (FIRST_ACCENTED, 0x6FF),
    (0x1E00, 0x1FFF),
    (0x2126, 0x212B),
    (0xFB00, 0xFB06),
    (0xFB1D, 0xFB4E),
];

/// The spelling of a letter that Unicode does not take apart.
fn plain_spelling(letter: char) -> Option<&'static str> {
    Some(match letter {
        'ß' => "ss",
        'ẞ' => "SS",
        'æ' => "ae",
        'Æ' => "AE",
        'œ' => "oe",
        'Œ' => "OE",
        'ø' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        'đ' | 'ð' => "d",
        'Đ' | 'Ð' => "D",
        'ħ' => "h",
        'Ħ' => "H",
        'ı' => "i",
        'þ' => "th",
        'Þ' => "TH",
        _ => return None,
    })
}

pub(crate) fn nonspacing_marks() -> SymbolSet {
    unicode_class(r"\p{Mn}")
}

/// Each character that it changes, in order, with what that reads as.
pub(super) fn readings() -> Vec<(u32, Vec<u32>)> {
    let marks = SymbolSet::new(MARKS.into()).intersection(&nonspacing_marks());
    let letters = unicode_class(r"\p{L}");
    let affected = SymbolSet::new(LETTERS.into()).intersection(&letters).union(&marks);
    let mut readings = Vec::new();
    let mut parts = Vec::new();
    for character in affected.symbols().filter_map(char::from_u32) {
        parts.clear();
        decompose_compatible(character, |part| {
            if !marks.contains(part.into()) {
                parts.push(part);
            }
        });
        if !parts.iter().all(|&part| letters.contains(part.into())) {
            parts = [character].into();
        }
        let mut text = Vec::new();
        for &part in &parts {
            match plain_spelling(part) {
                Some(spelling) => text.extend(spelling.bytes().map(u32::from)),
                None => text.push(part.into()),
            }
        }
        if text != [character.into()] {
            readings.push((character.into(), text));
        }
    }
    readings
}
