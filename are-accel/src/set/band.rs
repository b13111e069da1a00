//! The distance between a text and a key that is read a code at a time, for a few edits.
//!
//! It is the nondeterministic Levenshtein automaton of Schulz and Mihov, run bit-parallel in one `u64`.
//! After `depth` codes of the key, byte `b` is for the first `depth + b - 3` codes of the text, and its
//! bit `e` is set if at most `e` edits lie between the two. So a key may have any length, and a walk
//! of a trie has little to remember at a branch.

use are_runtime::parts::Assertion;

use super::constraint::Metric;
use super::keys::{IGNORED, Keys, OTHER, OUTSIDE, TextCodes};

pub const MOST_BAND_EDITS: u8 = 3;
/// The most codes of a key that a band reads.
pub const LONGEST_PATH: usize = 1000;

const CENTRE: usize = MOST_BAND_EDITS as usize;
const EACH_BYTE: u64 = u64::MAX / 0xFF;
/// Set beside a code if the part of a match that is near a key may end before it.
const MAY_END: u8 = 0x80;

/// The codes of a text from one start on. They are read as they are needed.
pub(crate) struct Lookahead<'t> {
    keys: &'t Keys<'t>,
    text: &'t [u8],
    /// Where the text's codes start, and the offset by which they must end.
    start: usize,
    limit: usize,
    source: TextCodes<'t>,
    /// What must hold where a key ends. Without it, a key ends only where the text does.
    closing: Option<Assertion>,
    /// From the index [`CENTRE`] on. Past the last code, it has one that no key has.
    codes: [u8; LONGEST_PATH + 16],
    filled: usize,
    /// The number of codes, once the last has been read.
    count: Option<usize>,
}

impl<'t> Lookahead<'t> {
    /// With this many more codes than are asked for, one call serves most starts.
    const READ_AHEAD: usize = 8;

    #[inline]
    pub fn new(keys: &'t Keys<'t>, text: &'t [u8], closing: Option<Assertion>) -> Self {
        let (source, codes) = (keys.codes_of(text, 0), [IGNORED; _]);
        Self {
            keys,
            text,
            start: 0,
            limit: text.len(),
            source,
            closing,
            codes,
            filled: CENTRE,
            count: None,
        }
    }

    #[inline(always)]
    pub fn restart(&mut self, start: usize, limit: usize) {
        self.source = self.keys.codes_of(self.text, start);
        (self.start, self.limit, self.filled, self.count) = (start, limit, CENTRE, None);
    }

    /// The same for as long as each code is a byte of ASCII that reads as itself, which is many times quicker.
    #[inline(always)]
    fn fill_with_ascii(&mut self, length: usize) {
        let (Keys { codes, neighbours, .. }, at) = (self.keys, self.source.end);
        let (Some(direct), None, true) =
            (codes.direct.first_chunk::<128>(), self.count, self.source.is_between_characters())
        else {
            return;
        };
        // A byte for each kind before a place, and in it a bit for each kind after.
        let [a, b, c, d, e, f] = self.closing.map_or([0; _], |closing| closing.0);
        let closing = u64::from_le_bytes([a, b, c, d, e, f, 0, 0]);
        let (kinds, mut before) = (self.keys.ascii_kinds, neighbours.before(self.text, at).0);
        let bytes = self.text.get(at..self.limit).unwrap_or_default();
        let room = self.codes.get_mut(self.filled..length.min(LONGEST_PATH)).unwrap_or_default();
        let mut read = 0;
        for (entry, &byte) in room.iter_mut().zip(bytes) {
            let Some(&kind @ ..Keys::NOT_PLAIN) = kinds.get(usize::from(byte)) else { break };
            let may_end = closing.wrapping_shr(u32::from(8 * before + kind)) as u8;
            *entry = direct[usize::from(byte % 128)] | may_end << 7;
            (before, read) = (kind, read + 1);
        }
        if read > 0 {
            (self.filled, self.source.start, self.source.end) =
                (self.filled + read, at + read - 1, at + read);
        }
    }

    /// Reads on until the buffer has `length` bytes.
    #[inline(never)]
    fn fill(&mut self, length: usize) {
        self.fill_with_ascii(length + Self::READ_AHEAD);
        while self.filled < length.min(self.codes.len()) {
            let mut entry = OUTSIDE;
            if self.count.is_none() {
                let (last_end, is_between) = (self.source.end, self.source.is_between_characters());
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
                self.count = (entry == OUTSIDE).then_some(self.filled - CENTRE);
                entry |= if may_end { MAY_END } else { 0 };
            }
            self.codes[self.filled] = entry;
            self.filled += 1;
        }
    }

    /// What a band sees of the text after `depth` codes of a key.
    #[inline(always)]
    pub fn view(&mut self, depth: usize) -> View {
        if self.filled < depth + 9 {
            self.fill(depth + 9);
        }
        let bytes = self
            .codes
            .get(depth..)
            .and_then(<[u8]>::first_chunk)
            .map_or(0, |&bytes| u64::from_le_bytes(bytes));
        // The bytes of the next band that are for no more codes than there are.
        let inside = self.count.map_or(8, |count| (count + CENTRE).saturating_sub(depth).min(8));
        View {
            codes: bytes & (EACH_BYTE * 0x7F),
            ends: (bytes >> 7 & EACH_BYTE) * 0x0F,
            inside_next: u64::MAX.unbounded_shr(64 - 8 * inside as u32),
        }
    }

    /// The eight codes from `index` on. Past the end of the text, they are outside the alphabet.
    #[inline(always)]
    pub fn block(&mut self, index: usize) -> Block {
        if self.filled < CENTRE + index + 8 {
            self.fill(CENTRE + index + 8);
        }
        let bytes = self.codes.get(CENTRE + index..).and_then(<[u8]>::first_chunk);
        let bytes = u64::from_le_bytes(*bytes.unwrap_or(&[OUTSIDE; 8]));
        let codes = bytes & (EACH_BYTE * 0x7F);
        let top_bits =
            |bytes: u64| (bytes >> 7 & EACH_BYTE).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let equal =
            |code: u8| top_bits(!((codes ^ (EACH_BYTE * u64::from(code))) + EACH_BYTE * 0x7F));
        Block {
            codes: codes.to_le_bytes(),
            ends: top_bits(bytes),
            others: equal(OTHER),
            outside: equal(OUTSIDE),
        }
    }

    /// Where the character of the last of the first `length` codes ends, unless it has more. They have been read.
    #[inline]
    pub fn end_of(&self, length: usize) -> Option<usize> {
        // Without folding, as many bytes as codes means one byte for each.
        if self.keys.fold.is_none()
            && self.count.is_none()
            && self.source.end - self.start == self.filled - CENTRE
        {
            return Some(self.start + length);
        }
        let mut codes = self.keys.codes_of(self.text, self.start);
        codes.nth(length.checked_sub(1)?)?;
        codes.is_between_characters().then_some(codes.end)
    }
}

/// Eight codes of a text, and a bit for each: whether a key may end before it, whether no key has it, and
/// whether no match has it.
pub(crate) struct Block {
    pub codes: [u8; 8],
    pub ends: u64,
    pub others: u64,
    pub outside: u64,
}

/// The same as a band sees them, a byte each.
#[derive(Clone, Copy)]
pub(crate) struct View {
    /// For each byte of a band, the code that it reads next.
    codes: u64,
    /// The bits of a band at which a key may end.
    pub ends: u64,
    inside_next: u64,
}

/// The edits that a band may make.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The bits for no more edits than there are.
    bits: u64,
    /// Each is all ones if such edits are allowed.
    gaps: u64,
    swaps: u64,
}

impl Budget {
    #[inline(always)]
    pub fn new(edits: u8, metric: Metric) -> Self {
        let all_if = |condition: bool| u64::from(condition).wrapping_neg();
        Self {
            bits: EACH_BYTE * ((2 << edits) - 1),
            gaps: all_if(metric != Metric::Hamming),
            swaps: all_if(metric == Metric::Swaps),
        }
    }

    /// Adds the extra codes of the text. Each leads one byte on and one bit up.
    #[inline(always)]
    fn close(self, mut cells: u64) -> u64 {
        cells |= cells << 9 & self.gaps;
        (cells | cells << 18 & self.gaps) & self.bits
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Band {
    pub cells: u64,
    /// The cells that a swap reaches, if the key's next code is the text's last.
    swaps: u64,
}

impl Band {
    /// The band before any code of a key. `view` is for depth 0.
    #[inline(always)]
    pub fn new(view: View, budget: Budget) -> Self {
        Self {
            cells: budget.close(0x0F << (8 * CENTRE)) & (view.inside_next << 8 | 0xFF),
            swaps: 0,
        }
    }

    /// The one code that it can go on with, if it has no edit and no choice left.
    #[inline(always)]
    pub fn only_code(self, view: View, budget: Budget) -> Option<u8> {
        let is_forced =
            self.cells << 1 & budget.bits | self.swaps == 0 && self.cells.is_power_of_two();
        is_forced.then(|| (view.codes >> (self.cells.trailing_zeros() / 8 * 8)) as u8)
    }

    /// The band after one more code of the key, unless it is empty.
    #[inline(always)]
    pub fn step(self, code: u8, view: View, budget: Budget) -> Option<Self> {
        let differences = (view.codes ^ (EACH_BYTE * u64::from(code))) + EACH_BYTE * 0x7F;
        let (equal, edited) =
            ((!differences >> 7 & EACH_BYTE) * 0x0F, self.cells << 1 & budget.bits);
        let reached = self.cells & equal | self.swaps & equal << 8 | edited;
        if reached == 0 {
            return None;
        }
        let cells = budget.close(reached | edited >> 8 & budget.gaps) & view.inside_next;
        (cells != 0).then_some(Self { cells, swaps: edited & equal >> 8 & budget.swaps })
    }
}

/// The cells of a band at which a key of `depth` codes may end.
#[derive(Clone, Copy)]
pub(crate) struct KeyEnds {
    pub cells: u64,
    pub depth: usize,
}

impl KeyEnds {
    /// The fewest edits at any of them.
    #[inline(always)]
    pub fn edits(self) -> u8 {
        let halves = self.cells | self.cells >> 32;
        ((halves | halves >> 16 | halves >> 8 | halves >> 24) as u8).trailing_zeros() as u8
    }

    /// Each number of the text's codes, ascending, with its edits.
    #[inline(always)]
    pub fn each(self) -> impl Iterator<Item = (usize, u32)> {
        let firsts = are_runtime::parts::ones(self.cells & !(self.cells << 1));
        firsts.map(move |bit| (self.depth + bit / 8 - CENTRE, bit as u32 % 8))
    }
}
