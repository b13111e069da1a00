//! Bit-parallel simulation of one unit-cost operator whose operand has at most 64 positions.

mod column;
mod rows;

pub(crate) use column::Column;
pub(crate) use rows::Rows;

use crate::table::{Format, Reader, Writer};

/// The kinds of edit that an operator allows, each at cost 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edits {
    pub substitute: bool,
    pub extra: bool,
    pub missing: bool,
    pub swap: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Bits<'a> {
    /// The length of the word for Myers's method, where bit 0 is the first symbol; or 0 for
    /// rows, where bit 0 is the start.
    pub word_length: u32,
    pub bound: u32,
    pub edits: Edits,
    /// The class of the symbols outside the alphabet, or `u32::MAX`.
    pub outside: u32,
    /// The positions that follow the one before them.
    pub chained: u64,
    pub accepting: u64,
    /// Every other step, as pairs of sets: any of the first leads to all of the second.
    pub jumps: &'a [[u8; 8]],
    /// The positions that each class matches.
    pub matching: &'a [[u8; 8]],
}

impl Format for Bits<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let Edits { substitute, extra, missing, swap } = self.edits;
        let mut out = Writer(out);
        out.byte(Self::KIND).word(self.word_length).word(self.bound);
        out.array(&[substitute, extra, missing, swap].map(u8::from)).word(self.outside);
        out.wide(self.chained).wide(self.accepting).records(self.jumps).records(self.matching);
    }
}

impl<'a> Bits<'a> {
    pub(crate) const KIND: u8 = 2;

    #[inline(always)]
    pub(crate) const fn read(mut table: Reader<'a>) -> Self {
        Self {
            word_length: table.word(),
            bound: table.word(),
            edits: Edits {
                substitute: table.byte() != 0,
                extra: table.byte() != 0,
                missing: table.byte() != 0,
                swap: table.byte() != 0,
            },
            outside: table.word(),
            chained: table.wide(),
            accepting: table.wide(),
            jumps: table.records(),
            matching: table.records(),
        }
    }

    #[inline(always)]
    pub(crate) const fn is_word(&self) -> bool {
        self.word_length > 0
    }

    pub(crate) const fn state_words(&self) -> usize {
        if self.is_word() { Column::WORDS } else { Rows::words(self.bound) }
    }

    #[inline(always)]
    fn positions_of(&self, class: usize) -> u64 {
        self.matching.get(class).map_or(0, |&mask| u64::from_le_bytes(mask))
    }
}
