//! An index for whole input, by the symmetric deletion method of Wolf Garbe's SymSpell.
//!
//! If two words are within `k` edits, then deleting at most `k` codes from the start of each leaves the
//! same string. So each key is filed under every string that deletions leave of its start, and the input
//! is looked up under each of its own. Every key within `k` edits is then found, with a few others.

use are_runtime::parts::{Cells, Format, Reader, Writer};

#[derive(Clone, Copy, Debug)]
pub struct SymSpell<'a> {
    pub prefix: Prefix,
    /// The most edits of any key.
    pub edits: u8,
    /// Where each bucket's entries start, for a power of two of buckets and one more.
    pub buckets: Cells<'a>,
    /// For each entry, more bits of its hash, and its member.
    pub tags: &'a [u8],
    pub members: Cells<'a>,
}

/// How the start of a word is packed into one number.
#[derive(Clone, Copy, Debug)]
pub struct Prefix {
    pub codes: u8,
    pub bits: u8,
}

/// A bucket among a power of two of them, and a tag.
#[inline(always)]
pub fn bucket_of(packed: u64, buckets: usize) -> (usize, u8) {
    let hash = (packed ^ packed >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((hash >> 32) as usize & (buckets - 1), (hash >> 56) as u8)
}

impl Prefix {
    /// Shows `visit` what is left of the start of `codes` after each way to delete `count` of them.
    #[inline(always)]
    pub fn each_deletion(self, codes: &[u8], count: u8, visit: &mut impl FnMut(u64)) {
        let codes = &codes[..codes.len().min(self.codes.into())];
        // With 1 added, no code reads as none.
        let packed =
            codes.iter().rfold(0, |packed, &code| packed << self.bits | u64::from(code + 1));
        self.delete(packed, codes.len() as u32, count, visit);
    }

    /// Deletes among the first `length` codes, and each time further to the left.
    fn delete(self, packed: u64, length: u32, count: u8, visit: &mut impl FnMut(u64)) {
        if count == 0 {
            return visit(packed);
        }
        let (mut position, mut last) = (length, None);
        while position > 0 {
            position -= 1;
            let before = (1 << (position * u32::from(self.bits))) - 1;
            let left = packed & before | packed >> self.bits & !before;
            // Of a run of one code, deleting the last leaves the most to choose from.
            if last.replace(left) != Some(left) {
                if count == 1 { visit(left) } else { self.delete(left, position, count - 1, visit) }
            }
        }
    }
}

impl Format for SymSpell<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(self.prefix.codes).byte(self.prefix.bits).byte(self.edits);
        out.cells(self.buckets).bytes(self.tags).cells(self.members);
    }
}

impl<'a> SymSpell<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            prefix: Prefix { codes: table.byte(), bits: table.byte() },
            edits: table.byte(),
            buckets: table.cells(),
            tags: table.bytes(),
            members: table.cells(),
        }
    }

    /// Shows `visit` the members that deleting `count` codes leads to. With those of lower counts,
    /// they include every member within `count` edits.
    pub(crate) fn candidates(&self, codes: &[u8], count: u8, mut visit: impl FnMut(usize)) {
        self.prefix.each_deletion(codes, count, &mut |packed| {
            let (bucket, tag) = bucket_of(packed, self.buckets.len() - 1);
            for entry in self.buckets.get(bucket) as usize..self.buckets.get(bucket + 1) as usize {
                if self.tags[entry] == tag {
                    visit(self.members.get(entry) as usize);
                }
            }
        });
    }
}
