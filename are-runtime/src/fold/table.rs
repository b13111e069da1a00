//! What each character of the input reads as.

use core::ops::RangeInclusive;

use crate::table::bits::ByteSet;
use crate::table::encoding::{Cells, Format, Reader, Writer};
use crate::table::list::List;
use crate::table::utf8;

/// The folding of a pattern, or of all the members of a set.
#[derive(Clone, Copy, Debug)]
pub struct Fold<'a> {
    /// Whether every byte is a character.
    pub is_bytes: bool,
    /// The first bytes of the characters that may not read as themselves, and of the dropped ones.
    pub changed: ByteSet,
    pub dropped: ByteSet,
    pub changes_ascii: bool,
    /// The sorted first characters of every range but the first, and the entries of all ranges.
    pub starts: Cells<'a>,
    pub entries: Cells<'a>,
    /// The entries of the first characters, to spare them the search. It may be empty.
    pub direct: Cells<'a>,
    /// For each entry, the bytes that it reads as.
    pub texts: List<'a>,
    /// The one entry of all Hangul syllables, or [`Self::KEPT`]. Its text has three letters for each, of
    /// which the last is zeros if the syllable has only two. An entry for each would take twice the room.
    pub syllables: u32,
}

/// One character of input.
#[derive(Clone, Copy)]
pub struct Character<'a> {
    /// Whole symbols, and none if it is dropped.
    pub folded: &'a [u8],
    /// The offset of the byte after it.
    pub end: usize,
    /// Whether it is a dropped mark, which belongs to the character before it.
    pub is_mark: bool,
}

impl Format for Fold<'_> {
    /// `direct` has a table of its own.
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out)
            .flag(self.is_bytes)
            .array(&self.changed.0)
            .array(&self.dropped.0)
            .flag(self.changes_ascii)
            .cells(self.starts)
            .cells(self.entries);
        self.texts.write(out);
        if self.syllables != Self::KEPT {
            Writer(out).u32(self.syllables);
        }
    }
}

impl<'a> Fold<'a> {
    /// The entries of a character that reads as itself, and of a dropped mark.
    pub const KEPT: u32 = 0;
    pub const MARK: u32 = 1;

    pub const SYLLABLES: RangeInclusive<u32> = 0xAC00..=0xD7A3;

    /// It gives nothing for an empty table.
    pub const fn read(table: &'a [u8], direct: &'a [u8]) -> Option<Self> {
        if table.is_empty() {
            return None;
        }
        let mut table = Reader(table);
        Some(Self {
            is_bytes: table.flag(),
            changed: ByteSet(*table.array()),
            dropped: ByteSet(*table.array()),
            changes_ascii: table.flag(),
            starts: table.cells(),
            entries: table.cells(),
            direct: Reader(direct).cells(),
            texts: List { bytes: table.bytes(), ends: table.cells() },
            syllables: table.u32(),
        })
    }

    #[inline]
    pub const fn entry(&self, symbol: u32) -> u32 {
        if symbol < self.direct.len() as u32 {
            return self.direct.get_shared(symbol as usize);
        }
        let mut low = 0;
        let mut high = self.starts.len();
        while low < high {
            let middle = low + (high - low) / 2;
            if self.starts.get_shared(middle) <= symbol { low = middle + 1 } else { high = middle }
        }
        self.entries.get_shared(low)
    }

    /// What a symbol reads as, given its entry.
    #[inline(always)]
    pub const fn text(&self, symbol: u32, entry: u32) -> &'a [u8] {
        /// Each letter takes three bytes.
        const SYLLABLE_BYTES: usize = 9;

        let text = self.texts.get(entry as usize);
        if self.syllables == Self::KEPT || entry != self.syllables {
            return text;
        }
        let number = (symbol - *Self::SYLLABLES.start()) as usize;
        let Some((_, rest)) = text.split_at_checked(SYLLABLE_BYTES * number) else { return &[] };
        match rest.first_chunk::<SYLLABLE_BYTES>() {
            Some([two_letters @ .., _, _, 0]) => two_letters,
            Some(three_letters) => three_letters,
            None => &[],
        }
    }

    /// The character that starts at `text[at]`, if the text goes on.
    #[inline]
    pub const fn character_at<'t>(&self, text: &'t [u8], at: usize) -> Option<Character<'t>>
    where
        'a: 't,
    {
        let Some((_, rest @ &[lead, ..])) = text.split_at_checked(at) else { return None };
        let (symbol, length) = match self.is_bytes || lead.is_ascii() {
            true => (lead as u32, 1),
            false => utf8::decode(lead, rest, 0),
        };
        let entry = if self.changed.contains(lead) { self.entry(symbol) } else { Self::KEPT };
        let folded = match rest.split_at_checked(length) {
            _ if entry != Self::KEPT => self.text(symbol, entry),
            // Invalid bytes are replaced. If they were passed on, dropping what lies between two
            // such sequences could join them into a valid character.
            Some((own, _)) if symbol != utf8::REPLACEMENT => own,
            _ => "\u{FFFD}".as_bytes(),
        };
        Some(Character { folded, end: at + length, is_mark: entry == Self::MARK })
    }

    /// Whether the character at `at` is a dropped mark, so that no span ends there.
    #[inline]
    pub fn is_mark_at(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_some_and(|&lead| self.dropped.contains(lead))
            && self.character_at(text, at).is_some_and(|next| next.is_mark)
    }

    /// The first offset from the boundary `at` on that has no dropped mark after it.
    #[inline]
    pub fn after_marks(&self, text: &[u8], mut at: usize) -> usize {
        while let Some(mark) = self.character_at(text, at).filter(|next| next.is_mark) {
            at = mark.end;
        }
        at
    }

    /// How many bytes at the start of `text` are *plain*: they show by their first bytes that they
    /// read as themselves.
    #[inline]
    pub fn plain_length(&self, text: &[u8]) -> usize {
        let first_changed =
            |bytes: &[u8]| bytes.iter().position(|&byte| self.changed.contains(byte));
        let mut at = 0;
        if cfg!(target_pointer_width = "64") && !self.changes_ascii {
            for block in text.as_chunks::<128>().0 {
                if let Some(found) =
                    (!utf8::is_ascii(block)).then(|| first_changed(block)).flatten()
                {
                    return at + found;
                }
                at += block.len();
            }
            if text[at..].is_ascii() {
                return text.len();
            }
        }
        text.get(at..).and_then(first_changed).map_or(text.len(), |found| at + found)
    }
}
