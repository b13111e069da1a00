//! How far a match can stretch from any one of its bytes.
//!
//! Most patterns have a greatest length. In the others, a match still holds only so many symbols
//! that no loop of the pattern reads: counting those bounds `[a-z]+ of [a-z]+` by its spaces.

use crate::engine::params::{RuntimeParams, bound_of};
use crate::table::bits::ByteSet;
use crate::table::encoding::{Format, Reader, Writer, field};
use crate::table::graph::Question;
use crate::table::utf8::{self, is_continuation};

/// This many bytes can be tested for ASCII at once. Where candidates are dense, that saves about a
/// tenth of a search.
const NEAR: usize = 32;

/// The bound on the stretch of one pattern's matches.
#[derive(Clone, Copy, Debug)]
pub struct MaxMatchLength {
    /// The most counted symbols in a match, or `u32::MAX` if there is no limit.
    pub symbols: u32,
    /// Whether every byte is a symbol.
    pub bytes: bool,
    /// A bit for each first byte of a symbol that is not counted, and whether there is any.
    pub looping: ByteSet,
    pub has_loops: bool,
}

/// A [`MaxMatchLength`], and what run-time costs and bounds add to it.
#[derive(Clone, Copy, Debug)]
pub struct MaxLengthTable<'a> {
    pub fixed: MaxMatchLength,
    /// The symbols that each unit of the greatest `{ … }` bound may add.
    pub per_slack: u32,
    /// The function, directions and bound of each `dyn` operator. How many extra symbols it allows
    /// is known only once its function has been asked.
    pub asked: &'a [[u8; 12]],
    /// The first bytes of the alphabet's symbols. A `dyn` function is asked about no others.
    pub alphabet: ByteSet,
}

impl Format for MaxLengthTable<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.fixed.symbols).flag(self.fixed.bytes).flag(self.fixed.has_loops);
        out.array(&self.fixed.looping.0).u32(self.per_slack).records(self.asked);
        if !self.asked.is_empty() {
            out.array(&self.alphabet.0);
        }
    }
}

/// The greatest `{ … }` bound. No match passes through two.
#[inline]
pub fn slack(params: &dyn RuntimeParams) -> u32 {
    params.bounds().iter().copied().max().unwrap_or(0)
}

impl<'a> MaxLengthTable<'a> {
    /// Finding the bound takes a call of a `dyn` function for each of 128 bytes. A shorter text is
    /// read with fewer calls than that.
    const SHORTEST_ASKED: usize = 128;

    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        let symbols = table.u32();
        let bytes = table.flag();
        let has_loops = table.flag();
        let fixed = MaxMatchLength { symbols, bytes, has_loops, looping: ByteSet(*table.array()) };
        Self {
            fixed,
            per_slack: table.u32(),
            asked: table.records(),
            alphabet: ByteSet(*table.array()),
        }
    }

    /// The bound in a text of `length` bytes.
    #[inline]
    pub fn resolve(&self, params: &dyn RuntimeParams, length: usize) -> MaxMatchLength {
        if self.per_slack == 0 && self.asked.is_empty() {
            self.fixed
        } else {
            self.supplied(params, length)
        }
    }

    fn supplied(&self, params: &dyn RuntimeParams, length: usize) -> MaxMatchLength {
        let mut max_length = self.fixed;
        max_length.symbols =
            max_length.symbols.saturating_add(slack(params).saturating_mul(self.per_slack));
        for operator in self.asked {
            if length < Self::SHORTEST_ASKED {
                return MaxMatchLength { symbols: u32::MAX, ..max_length };
            }
            let question = Question {
                function: field(operator, 0),
                directions: field(operator, 1),
                first: 0,
                end: 0,
            };
            let mut least = u32::MAX;
            for byte in (0..=u8::MAX).filter(|&byte| self.alphabet.contains(byte)) {
                // Characters past ASCII are too many to ask about, so they may be free.
                let is_known = max_length.bytes || byte.is_ascii();
                let cost_as_extra =
                    if is_known { question.cost(params, Some(byte.into()), None) } else { Some(0) };
                match cost_as_extra {
                    Some(0) => {
                        max_length.looping.insert(byte);
                        max_length.has_loops = true;
                    }
                    cost => least = least.min(cost.unwrap_or(u32::MAX)),
                }
            }
            max_length.symbols =
                max_length.symbols.saturating_add(bound_of(params, field(operator, 2)) / least);
        }
        max_length
    }
}

impl MaxMatchLength {
    /// That of a pattern without loops.
    pub const fn of(symbols: u32, bytes: bool) -> Self {
        Self { symbols, bytes, looping: ByteSet([0; 32]), has_loops: false }
    }

    #[inline(always)]
    pub fn is_limited(&self) -> bool {
        self.symbols != u32::MAX
    }

    #[inline(always)]
    fn limit(&self, saved: u32) -> usize {
        // `saved` can be the greater only in a pattern whose `&` leaves no match at all.
        usize::try_from(self.symbols.saturating_sub(saved)).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn counts(&self, byte: u8) -> bool {
        !self.looping.contains(byte) & (self.bytes | !is_continuation(byte))
    }

    /// Whether a quick look shows that each of the next `limit` bytes is a counted symbol. `near`
    /// are the first of those bytes, and `far` the last.
    #[inline(always)]
    fn all_count(&self, limit: usize, near: Option<&[u8; NEAR]>, far: Option<&[u8; NEAR]>) -> bool {
        let is_ascii = |bytes: Option<&[u8; NEAR]>| bytes.is_some_and(utf8::is_ascii);
        let may_look = cfg!(target_pointer_width = "64") && limit <= 2 * NEAR;
        let ascii_counts = !self.has_loops || self.looping.0.starts_with(&[0; 16]);
        let are_all_bytes = self.bytes && !self.has_loops;
        let is_all_ascii = || is_ascii(near) && (limit <= NEAR || is_ascii(far));
        are_all_bytes || (may_look && ascii_counts && is_all_ascii())
    }

    /// How many of `bytes` can be passed without counting more than `limit` symbols. It gives
    /// nothing if all can. `blocks` has the same bytes eight at a time, which is quicker where
    /// every character counts.
    #[inline(never)]
    fn within_limit<'t>(
        &self,
        mut limit: usize,
        blocks: impl Iterator<Item = &'t [u8; 8]>,
        bytes: impl Iterator<Item = &'t u8>,
    ) -> Option<usize> {
        let mut passed = 0;
        for &block in blocks.take_while(|_| cfg!(target_pointer_width = "64") && !self.has_loops) {
            let Some(left) = limit.checked_sub(utf8::first_bytes(block)) else { break };
            limit = left;
            passed += 8;
        }
        let mut counted = 0;
        let more = bytes.skip(passed).position(|&byte| {
            counted += usize::from(self.counts(byte));
            counted > limit
        });
        Some(passed + more?)
    }

    /// The earliest place from `floor` on at which a match that reaches `at` may start. Like
    /// `floor`, it is a symbol boundary.
    #[inline]
    pub fn back(&self, text: &[u8], floor: usize, at: usize) -> usize {
        self.back_less(0, text, floor, at)
    }

    /// The same for matches that are known to have `saved` of their symbols after `at`.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    pub fn back_less(&self, saved: u32, text: &[u8], floor: usize, at: usize) -> usize {
        let Some(before) = text.get(..at) else { return floor };
        let limit = self.limit(saved);
        if !self.is_limited() || at.saturating_sub(floor) <= limit {
            return floor;
        }
        if self.all_count(
            limit,
            before.last_chunk(),
            before.get(at - limit..).and_then(<[u8]>::first_chunk),
        ) {
            return at - limit;
        }
        let before = &before[floor..];
        self.within_limit(limit, before.as_rchunks().1.iter().rev(), before.iter().rev())
            .map_or(floor, |passed| at - passed - 1)
    }

    /// An offset by which every match that starts before `at` has ended.
    #[inline]
    pub fn forward(&self, text: &[u8], at: usize) -> usize {
        self.forward_less(0, text, at)
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    pub fn forward_less(&self, saved: u32, text: &[u8], at: usize) -> usize {
        let after = text.get(at..).unwrap_or_default();
        let limit = self.limit(saved);
        if !self.is_limited() || after.len() <= limit {
            return text.len();
        }
        if self.all_count(
            limit,
            after.first_chunk(),
            after.get(..limit).and_then(<[u8]>::last_chunk),
        ) {
            return at + limit;
        }
        self.within_limit(limit, after.as_chunks().0.iter(), after.iter())
            .map_or(text.len(), |passed| at + passed)
    }
}
