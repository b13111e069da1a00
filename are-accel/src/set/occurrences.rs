//! Where in a text the keys of a set may occur.

use core::ops::Range;

use are_runtime::parts::Form;

use super::key::{IGNORED, Key, KeyConstraint};
use super::views::{Candidates, SetIndex};

/// The most codes that are looked at together.
const PASSAGE: usize = if cfg!(target_pointer_width = "64") { 1024 } else { 320 };

/// A stretch of text, as codes.
pub(crate) struct Passage {
    codes: [u8; PASSAGE],
    length: usize,
    start: usize,
    end: usize,
    /// The offset of each code, unless each is one byte.
    offsets: Option<[usize; PASSAGE]>,
}

impl Passage {
    #[inline(always)]
    pub fn codes(&self) -> &[u8] {
        &self.codes[..self.length]
    }

    /// The offset in the text of the code at `position`, or of the end.
    #[inline(always)]
    pub fn offset(&self, position: usize) -> usize {
        match &self.offsets {
            None => self.start + position,
            Some(offsets) if position < self.length => offsets[position],
            Some(_) => self.end,
        }
    }

    /// Reads at most `most` codes from the boundary `start` on.
    fn read(&mut self, index: &SetIndex<'_>, text: &[u8], start: usize, most: usize) {
        let (codes, bytes) = (&index.keys.codes, &text[start..text.len().min(start + most)]);
        (self.start, self.end, self.length) = (start, start + bytes.len(), bytes.len());
        if let Some(direct) = codes.direct.first_chunk::<128>().filter(|_| bytes.is_ascii()) {
            self.codes
                .iter_mut()
                .zip(bytes)
                .for_each(|(code, &byte)| *code = direct[usize::from(byte % 128)]);
            if !self.codes().contains(&IGNORED) {
                self.offsets = None;
                return;
            }
        }
        let offsets = self.offsets.get_or_insert([0; PASSAGE]);
        (self.end, self.length) = (start, 0);
        while let Some(symbol) = codes.symbol_at(text, self.end).filter(|_| self.length < most) {
            (self.codes[self.length], offsets[self.length]) = (symbol.class as u8, self.end);
            self.length += usize::from(symbol.class != IGNORED.into());
            self.end = symbol.end;
        }
    }
}

/// A key that may occur in a region of a passage.
pub(crate) struct Occurrence<'a> {
    pub member: usize,
    pub constraint: KeyConstraint,
    pub key: &'a Key,
    pub passage: &'a Passage,
    pub region: Range<usize>,
}

impl SetIndex<'_> {
    /// The members that are not in the index.
    #[inline(always)]
    pub(crate) fn others(&self) -> impl Iterator<Item = usize> {
        let all =
            if matches!(self.candidates, Candidates::All) { self.keys.members as usize } else { 0 };
        (0..all).chain(self.others.iter().map(|member| member as usize))
    }

    /// Shows `visit` regions that hold every occurrence of a key in `text[range]`, but those of the
    /// members that are searched for alone. It gives the offset by which the rest must end.
    pub(crate) fn occurrences(
        &self,
        text: &[u8],
        mut range: Range<usize>,
        visit: &mut dyn FnMut(Occurrence<'_>) -> usize,
    ) {
        if self.longest_occurrence == 0 {
            return;
        }
        let passage =
            &mut Passage { codes: [0; PASSAGE], length: 0, start: 0, end: 0, offsets: None };
        // A caller that wants the first match only should not pay for a long passage.
        let (mut key, mut most) = (Key::new(), self.longest_occurrence + 160);
        while range.start < range.end {
            passage.read(self, text, range.start, most.min(range.end - range.start));
            let (codes, mut last) = (passage.codes(), None);
            let mut check = |member: usize, form: Form, last_at: Option<(usize, usize)>| {
                let constraint = self.keys.constraint(member);
                let diagonal =
                    Some((member, form, last_at.map(|(at, position)| at.wrapping_sub(position))));
                // The pieces of one occurrence all lead to the same region.
                if core::mem::replace(&mut last, diagonal) != diagonal && !constraint.is_unindexed {
                    key.load(&self.keys, member, form, &constraint);
                    let edits = usize::from(constraint.edits);
                    let region = last_at.map_or(0..codes.len(), |(at, position)| {
                        at.saturating_sub(position + edits)
                            ..codes.len().min(at + key.length - position + edits)
                    });
                    range.end = range.end.min(visit(Occurrence {
                        member,
                        constraint,
                        key: &key,
                        passage,
                        region,
                    }));
                }
                last_at.is_none_or(|(at, _)| passage.offset(at) < range.end)
            };
            match &self.candidates {
                Candidates::QGrams(qgrams) => qgrams.candidates(codes, |at, gram| {
                    check(gram.member, gram.form, Some((at, gram.last)))
                }),
                Candidates::PackedMyers(packed) => {
                    packed
                        .candidates(codes, true, &mut |member, form| _ = check(member, form, None))
                }
                Candidates::All | Candidates::SymSpell(_) => {}
            }
            for member in self.others() {
                let constraint = self.keys.constraint(member);
                constraint.forms().for_each(|form| _ = check(member, form, None));
            }
            if passage.end >= range.end {
                return;
            }
            // Passages overlap, so that every occurrence lies inside one.
            range.start = passage.offset(passage.length - self.longest_occurrence);
            most = PASSAGE.min(2 * most);
        }
    }
}
