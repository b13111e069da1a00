//! Where in a text the keys of a set may occur.

use core::ops::Range;

use are_runtime::parts::{Form, MOST_FOLDED};

use super::constraint::KeyConstraint;
use super::index::{Candidates, SetIndex};
use super::keys::{IGNORED, Keys};
use super::packed::Within;
use super::sought_key::SoughtKey;

/// The most codes that are looked at together.
const PASSAGE: usize = if cfg!(target_pointer_width = "64") { 1024 } else { 320 };

/// A stretch of text, as codes.
pub(crate) struct Passage {
    codes: [u8; PASSAGE],
    length: usize,
    start: usize,
    end: usize,
    /// The offset of each code's character, unless each is one byte.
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

    /// How many of the codes are of characters that start before `offset`.
    #[inline(always)]
    fn codes_before(&self, offset: usize) -> usize {
        match &self.offsets {
            None => offset.saturating_sub(self.start).min(self.length),
            Some(offsets) => offsets[..self.length].partition_point(|&start| start < offset),
        }
    }

    /// Whether `position` is not between two codes of one character.
    #[inline(always)]
    pub fn is_boundary(&self, position: usize) -> bool {
        position == 0 || self.offset(position - 1) < self.offset(position)
    }

    /// Where the character before such a position ends, if no symbol is ignored.
    #[inline(always)]
    pub fn end_of(&self, keys: &Keys<'_>, text: &[u8], position: usize) -> Option<usize> {
        let last = keys.folded_at(text, self.offset(position - 1));
        self.is_boundary(position).then(|| last.map_or(self.offset(position), |last| last.end))
    }

    /// Reads whole characters from the boundary `start` on, until it has `most` codes.
    #[inline]
    fn read(&mut self, index: &SetIndex<'_>, text: &[u8], start: usize, most: usize) {
        let codes = &index.keys.codes;
        let bytes = &text[start..text.len().min(start + most)];
        self.start = start;
        self.end = start + bytes.len();
        self.length = bytes.len();
        let is_plain =
            index.keys.fold.is_none_or(|(fold, _)| !fold.changes_ascii) && bytes.is_ascii();
        if let Some(direct) = codes.direct.first_chunk::<128>().filter(|_| is_plain) {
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
        let mut source = index.keys.codes_of(text, start);
        self.end = text.len();
        self.length = 0;
        while let Some(code) = source.next() {
            self.codes[self.length] = code;
            offsets[self.length] = source.start;
            self.length += 1;
            let has_enough = self.length >= most && source.is_between_characters();
            if has_enough || self.length == PASSAGE {
                self.end = source.end;
                break;
            }
        }
    }
}

/// A key that may occur in a region of a passage.
pub(crate) struct Occurrence<'a> {
    pub member: usize,
    pub constraint: KeyConstraint,
    key: &'a SoughtKey,
    pub passage: &'a Passage,
    region: Range<usize>,
}

impl Occurrence<'_> {
    /// Shows `visit` each position in the region, from the last, at which the key may start with at
    /// most `most` edits, and the fewest that it needs there.
    #[inline(always)]
    pub fn starts(&self, most: u32, visit: impl FnMut(usize, u32)) {
        self.key.starts(self.passage.codes(), self.region.clone(), most, visit);
    }

    /// Shows `visit` each length, from the least, that the key may have from the position `start`, and the edits that it needs for it.
    #[inline(always)]
    pub fn ends(&self, start: usize, visit: impl FnMut(usize, u32)) {
        let end = self.region.end.min(start + self.most_codes());
        self.key.ends(&self.passage.codes()[start..end], visit);
    }

    /// Shortens the region to what the occurrences that start before the offset `end` need.
    #[inline(always)]
    pub fn keep_starts_before(&mut self, end: usize) {
        let needed = self.passage.codes_before(end) + self.most_codes();
        self.region.end = self.region.end.min(needed).max(self.region.start);
    }

    #[inline(always)]
    fn most_codes(&self) -> usize {
        self.key.length + usize::from(self.constraint.edits)
    }
}

impl SetIndex<'_> {
    /// Shows `visit` regions that hold every occurrence of a key in `text[range]`, but those of the
    /// members that are searched for alone. It gives the offset by which the rest must end.
    #[inline]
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
        let mut key = SoughtKey::new();
        // A caller that wants the first match only should not pay for a long passage.
        let mut most = self.longest_occurrence + 160;
        while range.start < range.end {
            let per_byte = if self.keys.fold.is_some() { MOST_FOLDED } else { 1 };
            passage.read(
                self,
                text,
                range.start,
                most.min((range.end - range.start).saturating_mul(per_byte)),
            );
            let codes = passage.codes();
            let mut last = None;
            // `last_at` is where a piece of the key was found: the position of its last code in the
            // passage, and in the key. It gives the offset by which the rest must end.
            let mut check = |number: usize, form: Form, last_at: Option<(usize, usize)>| {
                let own = self.keys.constraint(number);
                let constraint = if own.starts_with_suffix() { own } else { own.shortened() };
                let diagonal =
                    Some((number, form, last_at.map(|(at, position)| at.wrapping_sub(position))));
                // The pieces of one occurrence all lead to the same region.
                if core::mem::replace(&mut last, diagonal) != diagonal && !constraint.is_unindexed {
                    key.load(&self.keys, number, form, &constraint);
                    let edits = usize::from(constraint.edits);
                    let region = last_at.map_or_else(
                        || 0..passage.codes_before(range.end),
                        |(at, position)| {
                            let position = key.optional + position;
                            at.saturating_sub(position + edits)
                                ..codes.len().min(at + key.length - position + edits)
                        },
                    );
                    range.end = range.end.min(visit(Occurrence {
                        member: self.keys.member(number),
                        constraint,
                        key: &key,
                        passage,
                        region,
                    }));
                }
                range.end
            };
            match &self.candidates {
                Candidates::QGrams(qgrams) => qgrams.candidates(codes, |at, gram| {
                    check(gram.key, gram.form, Some((at, gram.last))) > passage.offset(at)
                }),
                Candidates::PackedMyers(packed) => {
                    packed.candidates(codes, Within::AnyPart, &mut |key, form| {
                        passage.codes_before(check(key, form, None))
                    })
                }
                _ => {}
            }
            for key in self.others() {
                self.keys.constraint(key).forms().for_each(|form| _ = check(key, form, None));
            }
            if passage.end >= range.end {
                return;
            }
            // Passages overlap, so that every occurrence lies inside one.
            range.start = passage.offset(passage.length - self.longest_occurrence);
            most = (PASSAGE - MOST_FOLDED).min(2 * most);
        }
    }
}
