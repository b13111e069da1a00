//! The codes of a text from one start on, as the bands and the index of deletions read them.

use are_runtime::parts::Assertion;

use super::constraint::MOST_BAND_EDITS;
use super::keys::{IGNORED, Keys, OUTSIDE, TextCodes};

/// The most codes of a key that a band reads.
pub const LONGEST_PATH: usize = 1000;

pub(super) const EACH_BYTE: u64 = u64::MAX / 0xFF;
/// A band looks back by as many codes as it has edits.
const FIRST: usize = MOST_BAND_EDITS as usize;
/// Set beside a code if the part of a match that is near a key may end before it.
const MAY_END: u8 = 0x80;

/// A buffer of a text's codes, which are read only as far as they are needed.
pub(crate) struct Lookahead<'t> {
    keys: &'t Keys<'t>,
    text: &'t [u8],
    /// Where the text's codes start, and the offset by which they must end.
    start: usize,
    limit: usize,
    source: TextCodes<'t>,
    /// What must hold where a key ends. Without it, a key ends only where the text does.
    closing: Option<Assertion>,
    /// From the index [`FIRST`] on. Past the last code, it has one that no key has.
    codes: [u8; LONGEST_PATH + 48],
    filled: usize,
    /// The number of codes, once the last has been read.
    count: Option<usize>,
    /// How many of the first codes are each one byte of the text.
    narrow: usize,
}

impl<'t> Lookahead<'t> {
    /// With this many more codes than are asked for, one call serves most starts.
    const READ_AHEAD: usize = 8;

    #[inline]
    pub fn new(keys: &'t Keys<'t>, text: &'t [u8], closing: Option<Assertion>) -> Self {
        let source = keys.codes_of(text, 0);
        let codes = [IGNORED; _];
        Self {
            keys,
            text,
            start: 0,
            limit: text.len(),
            source,
            closing,
            codes,
            filled: FIRST,
            count: None,
            narrow: 0,
        }
    }

    #[inline(always)]
    pub fn restart(&mut self, start: usize, limit: usize) {
        self.source = self.keys.codes_of(self.text, start);
        self.start = start;
        self.limit = limit;
        self.filled = FIRST;
        self.count = None;
        self.narrow = 0;
    }

    /// Does the work of [`fill`](Self::fill) for as long as each code is a byte of ASCII that reads
    /// as itself. That is many times quicker.
    #[inline(always)]
    fn fill_with_ascii(&mut self, length: usize) {
        let Keys { codes, neighbours, .. } = self.keys;
        let at = self.source.end;
        let Some(direct) = codes.direct.first_chunk::<128>() else { return };
        if self.count.is_some() || !self.source.is_between_characters() {
            return;
        }
        // A byte for each kind before a place, and in it a bit for each kind after.
        let [a, b, c, d, e, f] = self.closing.map_or([0; _], |closing| closing.0);
        let closing = u64::from_le_bytes([a, b, c, d, e, f, 0, 0]);
        let kinds = self.keys.ascii_kinds;
        let mut before = neighbours.before(self.text, at).0;
        let bytes = self.text.get(at..self.limit).unwrap_or_default();
        let room = self.codes.get_mut(self.filled..length.min(LONGEST_PATH)).unwrap_or_default();
        let mut read = 0;
        for (entry, &byte) in room.iter_mut().zip(bytes) {
            let Some(&kind @ ..Keys::NOT_PLAIN) = kinds.get(usize::from(byte)) else { break };
            let may_end = closing.wrapping_shr(u32::from(8 * before + kind)) as u8;
            *entry = direct[usize::from(byte % 128)] | may_end << 7;
            before = kind;
            read += 1;
        }
        if read > 0 {
            self.narrow += if at == self.start + self.narrow { read } else { 0 };
            self.filled += read;
            self.source.start = at + read - 1;
            self.source.end = at + read;
        }
    }

    /// Reads on until the buffer has `length` bytes.
    #[inline(never)]
    fn fill(&mut self, length: usize) {
        loop {
            self.fill_with_ascii(length + Self::READ_AHEAD);
            if self.filled >= length.min(self.codes.len()) {
                return;
            }
            let mut entry = OUTSIDE;
            if self.count.is_none() {
                let last_end = self.source.end;
                let is_between = self.source.is_between_characters();
                let code = self.source.next();
                let may_end = match &self.closing {
                    Some(closing) => {
                        closing.is_always()
                            || is_between
                                && self.keys.span_end(closing, self.text, last_end).is_some()
                    }
                    None => code.is_none(),
                };
                entry = code.filter(|_| self.source.start < self.limit).unwrap_or(OUTSIDE);
                self.count = (entry == OUTSIDE).then_some(self.filled - FIRST);
                entry |= if may_end { MAY_END } else { 0 };
            }
            self.codes[self.filled] = entry;
            self.filled += 1;
        }
    }

    /// The eight codes from `index - back` on, where `back` is at most [`MOST_BAND_EDITS`]. No key has those
    /// before the start of the text, and those past its end are outside the alphabet.
    #[inline(always)]
    pub fn block(&mut self, index: usize, back: usize) -> EightCodes {
        let first = FIRST + index - back;
        if self.filled < first + 8 {
            self.fill(first + 8);
        }
        let bytes = self.codes.get(first..).and_then(<[u8]>::first_chunk);
        EightCodes(u64::from_le_bytes(*bytes.unwrap_or(&[OUTSIDE; 8])))
    }

    /// Turns whole input of `length` codes round, which is at most [`LONGEST_PATH`].
    #[inline]
    pub fn reverse(&mut self, length: usize) {
        self.block(length, 0);
        self.codes[FIRST..][..length].reverse();
    }

    /// How many codes there are from `index - back` on, or `most` if that is less. So many have been read.
    #[inline(always)]
    pub fn left(&self, index: usize, back: usize, most: usize) -> usize {
        self.count.map_or(most, |count| (count + back).saturating_sub(index).min(most))
    }

    /// The offset in the text after the first `length` codes, which must have been read. It gives
    /// nothing if that is in the middle of a character.
    #[inline]
    pub fn end_of(&self, length: usize) -> Option<usize> {
        if length <= self.narrow {
            return Some(self.start + length);
        }
        let mut codes = self.keys.codes_of(self.text, self.start);
        codes.nth(length.checked_sub(1)?)?;
        codes.is_between_characters().then_some(codes.end)
    }
}

/// Eight codes of a text, a byte each.
#[derive(Clone, Copy)]
pub(crate) struct EightCodes(u64);

impl EightCodes {
    #[inline(always)]
    pub fn codes(self) -> [u8; 8] {
        (self.0 & (EACH_BYTE * 0x7F)).to_le_bytes()
    }

    /// A byte for each code, which is 1 if a key may end before it.
    #[inline(always)]
    pub fn end_bytes(self) -> u64 {
        self.0 >> 7 & EACH_BYTE
    }

    /// A byte for each code, which is 1 if it is `code`.
    #[inline(always)]
    pub fn equal_bytes(self, code: u8) -> u64 {
        let differences = self.0 & (EACH_BYTE * 0x7F) ^ (EACH_BYTE * u64::from(code));
        !(differences + EACH_BYTE * 0x7F) >> 7 & EACH_BYTE
    }

    /// As [`Self::end_bytes`], but a bit for each.
    #[inline(always)]
    pub fn ends(self) -> u64 {
        as_bits(self.end_bytes())
    }

    /// As [`Self::equal_bytes`], but a bit for each.
    #[inline(always)]
    pub fn equal(self, code: u8) -> u64 {
        as_bits(self.equal_bytes(code))
    }
}

#[inline(always)]
fn as_bits(bytes: u64) -> u64 {
    bytes.wrapping_mul(0x0102_0408_1020_4080) >> 56
}
