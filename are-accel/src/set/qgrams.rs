//! An index of q-grams, for search.
//!
//! `k` edits leave one of `k + 1` pieces of a key whole. So a few codes of each piece, a *q-gram*, are
//! filed by their hash, and every occurrence of a key holds a q-gram that is in the index.

use are_runtime::parts::{Cells, Form, Format, Reader, Writer};

/// The codes that are hashed before any hit is looked into.
const BLOCK: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct QGrams<'a> {
    /// The lengths of the grams, each at most 8. The second is 0 if all have the first.
    pub lengths: [u8; 2],
    /// A bit for each hash that a gram has, in a power of two of bytes.
    pub present: &'a [u8],
    /// Where the entries of each of those bytes start, and one more.
    pub buckets: Cells<'a>,
    /// Each an encoded [`QGram`].
    pub entries: &'a [[u8; 4]],
}

/// Where a gram is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QGram {
    pub key: usize,
    pub form: Form,
    /// The position in the key of its last code.
    pub last: usize,
}

impl QGram {
    /// As many keys as an entry can tell apart.
    pub const MOST_KEYS: u32 = 1 << 21;

    /// `bit` is the gram's bit in its byte of [`QGrams::present`].
    #[inline]
    pub fn encode(self, bit: usize) -> [u8; 4] {
        ((self.key as u32) << 11 | (self.form as u32) << 9 | (self.last as u32) << 3 | bit as u32)
            .to_le_bytes()
    }

    /// The bit in a table of `bytes` bytes for the gram of the `length` codes that end `window`,
    /// which has a byte for each, the last lowest.
    #[inline(always)]
    pub fn hash(window: u64, length: u8, bytes: usize) -> usize {
        let gram = window & u64::MAX >> ((64 - 8 * length) % 64);
        (gram.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> ((61 - bytes.trailing_zeros()) % 64)) as usize
    }
}

impl Format for QGrams<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out)
            .array(&self.lengths)
            .bytes(self.present)
            .cells(self.buckets)
            .records(self.entries);
    }
}

impl<'a> QGrams<'a> {
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            lengths: *table.array(),
            present: table.bytes(),
            buckets: table.cells(),
            entries: table.records(),
        }
    }

    /// Notes the position and hash of each hit, and gives their number. It writes every position
    /// and counts only the hits, as a branch would often be mispredicted.
    #[inline(never)]
    fn note_hits<const N: usize>(
        &self,
        block: &[u8],
        lengths: [u8; N],
        window: &mut u64,
        found: &mut [(u32, u32); 2 * BLOCK],
    ) -> usize {
        let present = self.present;
        let mut count = 0;
        for (at, &code) in block.iter().enumerate() {
            *window = *window << 8 | u64::from(code);
            for length in lengths {
                let hash = QGram::hash(*window, length, present.len());
                found[count % (2 * BLOCK)] = (at as u32, hash as u32);
                count +=
                    present.get(hash / 8).map_or(0, |&bits| usize::from(bits) >> (hash % 8) & 1);
            }
        }
        count
    }

    /// Shows `visit` each gram that may end at each position of `codes`, until it gives `false`.
    #[inline(always)]
    pub(crate) fn candidates(&self, codes: &[u8], mut visit: impl FnMut(usize, QGram) -> bool) {
        let mut window = 0;
        let mut found = [(0, 0); 2 * BLOCK];
        for (number, block) in codes.chunks(BLOCK).enumerate() {
            let count = match self.lengths {
                [length, 0] => self.note_hits(block, [length], &mut window, &mut found),
                lengths => self.note_hits(block, lengths, &mut window, &mut found),
            };
            for &(at, hash) in &found[..count] {
                let bucket = hash as usize / 8;
                for &entry in &self.entries
                    [self.buckets.get(bucket) as usize..self.buckets.get(bucket + 1) as usize]
                {
                    let entry = u32::from_le_bytes(entry);
                    let form = Form::ALL[(entry >> 9) as usize % 4 % 3];
                    let gram = QGram {
                        key: (entry >> 11) as usize,
                        form,
                        last: (entry >> 3) as usize % 64,
                    };
                    if entry % 8 == hash % 8 && !visit(BLOCK * number + at as usize, gram) {
                        return;
                    }
                }
            }
        }
    }
}
