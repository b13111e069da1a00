//! An index of whole keys, by the symmetric deletion method of Wolf Garbe's SymSpell.
//!
//! If two words are within `k` edits, then deleting at most `k` codes from the start of each leaves the
//! same string. So each key is filed under every string that deletions leave of its start, and the input
//! is looked up under each of its own. Every key within `k` edits is then found, with a few others.

use core::ops::{Range, RangeInclusive};

use are_runtime::parts::{Cells, Format, Reader, Writer, ones, record_at};

use super::constraint::KeyConstraint;
use super::keys::OTHER;

#[derive(Clone, Copy, Debug)]
pub struct SymSpell<'a> {
    /// What holds for all the keys that are delimited, which are those that a search looks up here.
    pub constraint: KeyConstraint,
    pub prefix: Prefix,
    /// A Bloom filter of what is filed, with 32 bits for each bucket. It is small enough to stay in a cache,
    /// and most look-ups read nothing else.
    pub filter: &'a [[u8; 4]],
    /// Where each bucket's entries start, for a power of two of buckets and one more.
    pub buckets: Cells<'a>,
    /// For each entry, its [`Tag`] and its key. The tags end in [`Tag::AT_ONCE`] that belong to none.
    pub tags: &'a [u8],
    pub keys: Cells<'a>,
}

/// How the start of a word is packed into one number.
#[derive(Clone, Copy, Debug)]
pub struct Prefix {
    pub codes: u8,
    pub bits: u8,
}

/// Sixteen bits that rule most entries out before their key is read. From the top: nine more bits
/// of the hash, two for how many codes were deleted, and five for the key's length. A number that
/// does not fit is stored as the greatest that does.
#[derive(Clone, Copy)]
pub struct Tag(pub u16);

impl Tag {
    /// So many are compared together.
    pub const AT_ONCE: usize = 8;
    const HASH: u16 = 0xFF80;
    const LONGEST: usize = 31;

    #[inline(always)]
    pub fn with(self, deleted: u8, length: u8) -> Self {
        Self(self.0 | u16::from(deleted.min(3)) << 5 | u16::from(length.min(Self::LONGEST as u8)))
    }
}

/// The hash of what deletions have left. Its lowest byte is how many they were.
#[derive(Clone, Copy)]
pub struct Remainder(u64);

impl Remainder {
    #[inline(always)]
    fn of(packed: u64, deleted: u8) -> Self {
        Self(
            (packed ^ packed >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) & !0xFF
                | u64::from(deleted),
        )
    }

    #[inline(always)]
    pub fn deleted(self) -> u8 {
        self.0 as u8
    }

    /// Its place among a power of two of buckets.
    #[inline(always)]
    pub fn slot(self, slots: usize) -> usize {
        (self.0 >> 16) as usize & slots.wrapping_sub(1)
    }

    /// The three bits that it sets in its bucket's part of the filter.
    #[inline(always)]
    pub fn filter_bits(self) -> u32 {
        1 << (self.0 >> 40 & 31) | 1 << (self.0 >> 45 & 31) | 1 << (self.0 >> 50 & 31)
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        Tag((self.0 >> 48) as u16 & Tag::HASH)
    }
}

/// Is told of a key and the greatest length that it is shown for, and tells whether it has tried the key.
pub(crate) type VisitKey<'v> = &'v mut dyn FnMut(usize, usize) -> bool;

/// The lengths of input that a look-up is for, as sets made by [`length_bit`].
#[derive(Clone, Copy)]
pub(crate) struct InputLengths {
    pub now: u64,
    /// Those that were looked up with one edit less.
    pub earlier: u64,
}

/// Room for the look-ups of one input.
pub(crate) struct Probes {
    /// They are made together, so that their waits for memory overlap.
    batch: [Remainder; 64],
    /// The keys that were tried last. One that starts as the input does is under each of its deletions.
    tried: [u32; 32],
}

impl Probes {
    #[inline(always)]
    pub fn new() -> Self {
        Self { batch: [Remainder(0); _], tried: [u32::MAX; _] }
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        self.tried.fill(u32::MAX);
    }
}

impl Prefix {
    /// Shows `visit` what is left of the start of `codes` after each way to delete so many of them.
    #[inline(always)]
    pub fn each_deletion(
        self,
        codes: &[u8],
        counts: RangeInclusive<u8>,
        visit: &mut impl FnMut(Remainder),
    ) {
        let (least, most) = counts.into_inner();
        let mut packed = 0;
        let mut kept = 0;
        let mut deleted = 0;
        for &code in &codes[..codes.len().min(self.codes.into())] {
            // A code that no key has must be among those that are deleted. None that is kept is 0.
            if code == OTHER {
                deleted += 1;
            } else {
                packed |= u64::from(code) << kept;
                kept += u32::from(self.bits);
            }
        }
        if (least..=most).contains(&deleted) {
            visit(Remainder::of(packed, deleted));
        }
        if deleted < most {
            self.delete(packed, kept, deleted + 1, [least, most], visit);
        }
    }

    /// Deletes a code among the lowest `bits`, and then more that are further to the left.
    fn delete(
        self,
        packed: u64,
        mut bits: u32,
        deleted: u8,
        [least, most]: [u8; 2],
        visit: &mut impl FnMut(Remainder),
    ) {
        let mut last = packed;
        while bits > 0 {
            bits -= u32::from(self.bits);
            let before = (1 << bits) - 1;
            let left = packed & before | packed >> self.bits & !before;
            // Deleting any code of a run leaves the same string, so only the last is tried. That
            // one has the most codes to its left for further deletions.
            if core::mem::replace(&mut last, left) != left {
                if deleted >= least {
                    visit(Remainder::of(left, deleted));
                }
                if deleted < most {
                    self.delete(left, bits, deleted + 1, [least, most], visit);
                }
            }
        }
    }
}

impl Format for SymSpell<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.array(&self.constraint.encode()).byte(self.prefix.codes).byte(self.prefix.bits);
        out.records(self.filter).cells(self.buckets).bytes(self.tags).cells(self.keys);
    }
}

impl<'a> SymSpell<'a> {
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            constraint: KeyConstraint::decode(table.array()),
            prefix: Prefix { codes: table.byte(), bits: table.byte() },
            filter: table.records(),
            buckets: table.cells(),
            tags: table.bytes(),
            keys: table.cells(),
        }
    }

    /// Shows `visit` keys that may be `edits` from a start of `codes` that has one of `lengths`.
    /// Together with the keys that were shown for fewer edits, they include every key that is so
    /// near.
    #[inline(always)]
    pub(crate) fn candidates(
        &self,
        codes: &[u8],
        lengths: InputLengths,
        edits: u8,
        probes: &mut Probes,
        visit: VisitKey<'_>,
    ) {
        let filed = usize::from(self.prefix.codes);
        // Every start that is longer than the prefix has the same look-ups.
        let long = lengths.now >> filed << filed;
        for length in ones(lengths.now ^ long | u64::from(long != 0) << filed) {
            let own = if length < filed { 1 << length } else { u64::MAX << filed };
            let own = InputLengths { now: lengths.now & own, earlier: lengths.earlier & own };
            let mut count = 0;
            // Fewer deletions lead only to keys that have more codes filed, and none has more than all.
            let least = if length < filed { 0 } else { edits.min(self.prefix.codes) };
            self.prefix.each_deletion(&codes[..length], least..=edits, &mut |probe| {
                probes.batch[count] = probe;
                count = (count + 1) % probes.batch.len();
                if count == 0 {
                    self.visit_keys(probes, self.filtered(&probes.batch), own, edits, visit);
                }
            });
            let passed = self.filtered(&probes.batch[..count]);
            if passed != 0 {
                self.visit_keys(probes, passed, own, edits, visit);
            }
        }
    }

    /// A bit for each of `batch` that passes the filter.
    #[inline(always)]
    fn filtered(&self, batch: &[Remainder]) -> u64 {
        batch.iter().rfold(0, |passed, probe| {
            let bits = u32::from_le_bytes(*record_at(self.filter, probe.slot(self.filter.len())));
            passed << 1 | u64::from(probe.filter_bits() & !bits == 0)
        })
    }

    #[inline(always)]
    fn entries(&self, probe: Remainder) -> Range<usize> {
        let bucket = probe.slot(self.filter.len());
        self.buckets.get(bucket) as usize..self.buckets.get(bucket + 1) as usize
    }

    /// Shows `visit` the keys that some look-ups of the batch lead to. `passed` has a bit for each.
    #[inline(never)]
    fn visit_keys(
        &self,
        probes: &mut Probes,
        passed: u64,
        InputLengths { now: lengths, earlier }: InputLengths,
        edits: u8,
        visit: VisitKey<'_>,
    ) {
        // Some look-ups pass the filter and still find nothing. This loop weeds them out without a
        // branch.
        let mut promising = 0;
        for index in ones(passed) {
            let probe = probes.batch[index];
            let entries = self.entries(probes.batch[index]);
            let has_more = entries.len() > Tag::AT_ONCE;
            promising |=
                u64::from(has_more | (self.matching_tags(entries.start, probe.tag()).1 != 0))
                    << index;
        }
        if promising == 0 {
            return;
        }
        let near = within(lengths, edits + 1);
        let nearer = within(earlier, edits);
        for probe in ones(promising).map(|index| probes.batch[index]) {
            let entries = self.entries(probe);
            for first in entries.clone().step_by(Tag::AT_ONCE) {
                let (tags, mut hits) = self.matching_tags(first, probe.tag());
                while hits != 0 {
                    let lane = hits.trailing_zeros() as usize / 16;
                    let tag = (tags >> (16 * lane)) as u8;
                    hits &= hits - 1;
                    // A key is shown for the fewest edits that its tag allows.
                    let deleted = probe.deleted().max(tag >> 5 & 3);
                    let due = if deleted < edits { near & !nearer } else { near };
                    if due >> (tag % 32) & 1 == 1 && deleted <= edits && first + lane < entries.end
                    {
                        let key = self.keys.get(first + lane);
                        let tried = &mut probes.tried[key as usize % 32];
                        if *tried != key && visit(key as usize, (lengths | 1).ilog2() as usize) {
                            *tried = key;
                        }
                    }
                }
            }
        }
    }

    /// The tags from the entry `first` on, and the top bit of each that has this hash.
    #[inline(always)]
    fn matching_tags(&self, first: usize, Tag(hash): Tag) -> (u128, u128) {
        const EACH: u64 = u64::MAX / 0xFFFF;
        let bytes = self.tags.get(2 * first..).and_then(<[u8]>::first_chunk);
        let tags = bytes.map_or(0, |&bytes| u128::from_le_bytes(bytes));
        let half = |tags: u64| {
            let differences =
                ((tags ^ (EACH * u64::from(hash))) & (EACH * u64::from(Tag::HASH))) >> 1;
            u128::from(!(differences + EACH * 0x7FFF) & EACH << 15)
        };
        (tags, half(tags as u64) | half((tags >> 64) as u64) << 64)
    }
}

/// A length in a set of them. The last bit stands for all that are greater.
#[inline(always)]
pub(crate) fn length_bit(length: usize) -> u64 {
    1 << length.min(63)
}

/// The lengths in a [`Tag`] that differ from one of `lengths` by less than `limit`.
#[inline(always)]
fn within(lengths: u64, limit: u8) -> u32 {
    let all =
        (1..limit).fold(if limit == 0 { 0 } else { lengths }, |all, _| all | all << 1 | all >> 1);
    all as u32 | u32::from(all >> Tag::LONGEST != 0) << Tag::LONGEST
}
