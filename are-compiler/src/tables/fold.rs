//! The tables of a folding.

use alloc::vec::Vec;

use are_accel::format::{DROPPED, SEVERAL};
use are_runtime::parts::{Fold, List};
use unicode_normalization::char::decompose_canonical;

use super::cells::{Numbers, encode, list};
use crate::base::gather::Gather;
use crate::base::map::{Map, sorted};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;

/// The end of Cyrillic, after which accents are rare.
const COMMON_END: u32 = 0x500;

/// Gives the table that every target has, and the one for common characters.
pub(crate) fn tables(alphabet: &Alphabet) -> [Vec<u8>; 2] {
    let FoldedTexts { texts, ranges, syllables } = entries(alphabet);
    let mut starts = Vec::new();
    let mut entries = vec![Fold::KEPT];
    let mut next = 0;
    for &Changed { first, last, entry } in &ranges {
        let mut begin_run = |start: u32, entry: u32| {
            if entries.last() != Some(&entry) {
                starts.push(start);
                entries.push(entry);
            }
        };
        if next != first {
            begin_run(next, Fold::KEPT);
        }
        begin_run(first, entry);
        next = last + 1;
    }
    starts.push(next);
    entries.push(Fold::KEPT);
    // A range that crosses the end of ASCII would take in the bytes that continue a character.
    let first_bytes = |is_wanted: &dyn Fn(u32) -> bool| {
        let wanted = ranges.iter().filter(|range| is_wanted(range.entry));
        let set = SymbolSet::new(wanted.map(|range| (range.first, range.last)).gather());
        let ascii = SymbolSet::range(0, 0x7F);
        let [narrow, mut wide] =
            [ascii.intersection(&set), set.without(&ascii)].map(|part| alphabet.first_bytes(&part));
        wide.0[..16].copy_from_slice(&narrow.0[..16]);
        wide
    };
    let starts = Numbers::new(&starts);
    let entries = Numbers::new(&entries);
    let listed = list(texts.iter().map(Vec::as_slice));
    let none = Numbers::new(&[]);
    let fold = Fold {
        is_bytes: alphabet.bytes,
        changed: first_bytes(&|_| true),
        dropped: first_bytes(&|entry| texts[entry as usize].is_empty()),
        changes_ascii: ranges.first().is_some_and(|range| range.first < 0x80),
        starts: starts.cells(),
        entries: entries.cells(),
        direct: none.cells(),
        texts: List::read(&listed),
        syllables,
    };
    let mut direct = vec![Fold::KEPT; next.clamp(0x80, COMMON_END) as usize];
    for &Changed { first, last, entry } in &ranges {
        for own in direct.iter_mut().take(last as usize + 1).skip(first as usize) {
            *own = entry;
        }
    }
    let mut quick = encode(&Numbers::new(&direct).cells());
    for (byte, entry) in (0..0x80).zip(direct) {
        quick.push(match texts[entry as usize][..] {
            _ if entry == Fold::KEPT => byte,
            [] => DROPPED,
            [only @ ..0x80] => only,
            _ => SEVERAL,
        });
    }
    [encode(&fold), quick]
}

/// A range of symbols that the folding changes in the same way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Changed {
    first: u32,
    last: u32,
    entry: u32,
}

struct FoldedTexts {
    /// The bytes of each.
    texts: Vec<Vec<u8>>,
    /// The sorted ranges of changed symbols.
    ranges: Vec<Changed>,
    /// As in [`Fold`].
    syllables: u32,
}

/// The letters of every Hangul syllable, as [`Fold::syllables`] has them.
fn letters_of_syllables() -> Vec<u32> {
    let mut letters = Vec::new();
    for syllable in Fold::SYLLABLES.filter_map(char::from_u32) {
        let start = letters.len();
        decompose_canonical(syllable, |letter| letters.push(letter.into()));
        if letters.len() == start + 2 {
            // These take the bytes of one letter.
            letters.extend([0; 3]);
        }
    }
    letters
}

fn entries(alphabet: &Alphabet) -> FoldedTexts {
    let folds = &alphabet.folds;
    let mut texts = Map::default();
    let marks = folds.dropped_marks();
    let mut ranges = Vec::new();
    let mut entry_of = |text: &[u32]| {
        let mut bytes = Vec::new();
        for &symbol in text {
            alphabet.push(symbol, &mut bytes);
        }
        Fold::MARK + 1 + texts.number(bytes, ()) as u32
    };
    let mut add = |set: &SymbolSet, entry: u32| {
        for &(first, last) in set.ranges() {
            ranges.push(Changed { first, last, entry });
        }
    };
    add(&marks, Fold::MARK);
    for (text, symbols) in &folds.rules {
        let changed = match text[..] {
            [] => symbols.without(&marks),
            [own] => symbols.without(&SymbolSet::single(own)),
            _ => symbols.clone(),
        };
        add(&changed, entry_of(text));
    }
    let syllables = if folds.normalizes { entry_of(&letters_of_syllables()) } else { Fold::KEPT };
    for (symbol, text) in folds.by_unicode(u32::MAX) {
        let entry = match text[..] {
            [] if marks.contains(*symbol) => continue,
            _ if Fold::SYLLABLES.contains(symbol) => syllables,
            _ => entry_of(text),
        };
        match ranges.last_mut() {
            Some(range) if range.last + 1 == *symbol && range.entry == entry => {
                range.last = *symbol
            }
            _ => ranges.push(Changed { first: *symbol, last: *symbol, entry }),
        }
    }
    let unused = [Vec::new(), Vec::new()];
    FoldedTexts {
        texts: unused.into_iter().chain(texts.entries().iter().map(|text| text.0.clone())).gather(),
        ranges: sorted(&ranges, Ord::cmp).copied().gather(),
        syllables,
    }
}
