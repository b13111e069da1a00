//! Which assertions hold between two folded symbols.
//!
//! A *gap* is the dropped characters between two folded symbols, which may be none. An assertion
//! holds there if it holds at any place in the gap. The set of those that hold is the gap's
//! *signature*. The compiler numbers the signatures, and writes each assertion as a set of them.

use super::table::{Character, Fold};
use crate::table::encoding::{Format, Reader, Writer, record_at};
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::SymbolMap;

/// How the signature of a gap grows with each place in it. It is empty without assertions.
#[derive(Clone, Copy, Debug)]
pub struct Signatures<'a> {
    /// A DFA has a class for each signature, from this one on.
    pub first_class: u32,
    /// For each signature, and each pair of kinds before and after the next place, the signature
    /// with that place added.
    pub next: &'a [[u8; Neighbour::COUNT * Neighbour::COUNT]],
}

impl Format for Signatures<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).u32(self.first_class).records(self.next);
    }
}

impl<'a> Signatures<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self { first_class: table.u32(), next: table.records() }
    }
}

/// What has been read of a gap.
#[derive(Clone, Copy)]
pub struct Gap {
    /// The kind of the last character.
    last: Neighbour,
    /// The signature of the places in the gap before that character.
    signature: Signature,
    /// Whether it has only dropped marks since a kept character, so that a span may end in it.
    pub may_end: bool,
}

impl Gap {
    /// The gap at the start of a match.
    pub const fn after(last: Neighbour) -> Self {
        Self { last, signature: Signature(0), may_end: false }
    }

    pub(crate) fn to_bits(self) -> u64 {
        u32::from_le_bytes([self.last.0, self.signature.0, self.may_end.into(), 0]).into()
    }

    pub(crate) fn from_bits(bits: u64) -> Self {
        let [last, signature, may_end, ..] = bits.to_le_bytes();
        Self { last: Neighbour(last), signature: Signature(signature), may_end: may_end != 0 }
    }

    /// The kind of the last character.
    pub(crate) fn last_kind(self) -> Neighbour {
        self.last
    }

    /// The gap without its earlier places. A span that starts at its last place cannot use those.
    pub(crate) fn last_place(self) -> Self {
        Self::after(self.last)
    }
}

/// All that it takes to read input for one pattern that folds.
#[derive(Clone, Copy, Debug)]
pub struct Folding<'a> {
    pub fold: &'a Fold<'a>,
    pub signatures: Signatures<'a>,
}

impl<'a> Folding<'a> {
    /// It gives nothing without a fold.
    #[inline(always)]
    pub const fn new(fold: Option<&'a Fold<'a>>, signatures: Signatures<'a>) -> Option<Self> {
        match fold {
            Some(fold) => Some(Self { fold, signatures }),
            None => None,
        }
    }

    pub const fn has_assertions(&self) -> bool {
        !self.signatures.next.is_empty()
    }

    /// The signature of a gap, if a character of the kind `next` follows it.
    #[inline]
    pub const fn signature(&self, gap: Gap, next: Neighbour) -> Signature {
        let row = record_at(self.signatures.next, gap.signature.0 as usize);
        let place = gap.last.index() * Neighbour::COUNT + next.index();
        Signature(if place < row.len() { row[place] } else { 0 })
    }

    /// The gap after a character of this kind. For a kept one, that is also the gap between two of
    /// the symbols that it reads as.
    #[inline]
    pub const fn gap_after(&self, gap: Gap, character: &Character<'_>, kind: Neighbour) -> Gap {
        if character.folded.is_empty() {
            let may_end = gap.may_end && character.is_mark;
            Gap { last: kind, signature: self.signature(gap, kind), may_end }
        } else {
            Gap { may_end: true, ..Gap::after(kind) }
        }
    }

    /// The character at `text[at]`, and its kind.
    #[inline]
    pub(crate) fn character_at<'t>(
        &'t self,
        symbols: &SymbolMap<'_>,
        text: &'t [u8],
        at: usize,
    ) -> Option<(Character<'t>, Neighbour)> {
        Some((self.fold.character_at(text, at)?, symbols.after(text, at, Neighbours::EDGE).first()))
    }
}
