//! An alignment as columns of symbols, for its CIGAR and its display.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::trace::edit::Edit;

/// A symbol of the input above one of the corrected word, either of which may be absent.
pub(super) struct Pair {
    seen: Option<char>,
    wanted: Option<char>,
    is_edit: bool,
}

/// Under `bytes`, a byte passes for the character of the same number.
fn symbols(bytes: &[u8], is_bytes: bool) -> Vec<char> {
    if is_bytes {
        bytes.iter().map(|&byte| byte.into()).collect()
    } else {
        String::from_utf8_lossy(bytes).chars().collect()
    }
}

/// `input` starts at the offset `start` of its text.
pub(super) fn pairs<'a>(
    input: &'a [u8],
    start: usize,
    edits: &'a [Edit],
    is_bytes: bool,
) -> impl Iterator<Item = Pair> + 'a {
    let mut at = 0;
    edits.iter().map(Some).chain([None]).flat_map(move |edit| {
        let range = edit.map_or(input.len()..input.len(), |edit| {
            edit.range.start - start..edit.range.end - start
        });
        let kept = symbols(&input[core::mem::replace(&mut at, range.end)..range.start], is_bytes);
        let kept = kept.into_iter().map(|symbol| Pair {
            seen: Some(symbol),
            wanted: Some(symbol),
            is_edit: false,
        });
        let seen = symbols(&input[range], is_bytes);
        let wanted = symbols(edit.map_or(&[], Edit::wanted_bytes), is_bytes);
        let edited = (0..seen.len().max(wanted.len())).map(move |at| Pair {
            seen: seen.get(at).copied(),
            wanted: wanted.get(at).copied(),
            is_edit: true,
        });
        kept.chain(edited)
    })
}

impl Pair {
    fn operation(&self) -> char {
        match (self.seen, self.wanted) {
            (None, _) => 'I',
            (_, None) => 'D',
            _ if self.is_edit => 'X',
            _ => '=',
        }
    }
}

pub(super) fn cigar(pairs: impl Iterator<Item = Pair>) -> String {
    let mut operations = pairs.map(|pair| pair.operation()).peekable();
    let mut cigar = String::new();
    while let Some(operation) = operations.next() {
        let more = core::iter::from_fn(|| operations.next_if_eq(&operation)).count();
        _ = write!(cigar, "{}{operation}", 1 + more);
    }
    cigar
}

/// The columns that a terminal gives a character. A table of them all is not worth a dependency.
fn width(symbol: char) -> usize {
    match u32::from(symbol) {
        0x0300..=0x036F | 0x200B..=0x200F | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF00..=0xFF60 => {
            2
        }
        0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}

pub(super) fn display(
    pairs: impl Iterator<Item = Pair>,
    is_bytes: bool,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let show = |symbol: Option<char>| match symbol {
        None => String::from("-"),
        Some(byte) if is_bytes && !byte.is_ascii() => {
            (byte as u8).escape_ascii().map(char::from).collect()
        }
        Some(control) if control.is_control() => control.escape_debug().collect(),
        Some(symbol) => symbol.into(),
    };
    let mut lines = [const { String::new() }; 3];
    for pair in pairs {
        let mark = if pair.is_edit { pair.operation() } else { '|' };
        let cells = [show(pair.seen), mark.into(), show(pair.wanted)];
        let widths = cells.each_ref().map(|cell| cell.chars().map(width).sum::<usize>());
        for ((line, cell), own) in lines.iter_mut().zip(cells).zip(widths) {
            line.push_str(&cell);
            line.extend(core::iter::repeat_n(' ', widths.into_iter().fold(0, usize::max) - own));
        }
    }
    write!(out, "{}\n{}\n{}", lines[0], lines[1].trim_end(), lines[2])
}
