//! Looks for exact pieces of the pattern, one of which every match must hold.
//!
//! The pieces share eight buckets, a bit each. For each offset in a piece, one table gives the
//! buckets that refuse a byte's low nibble there, and another its high nibble.

/// The longest piece.
pub const PIECE_BYTES: usize = 8;
/// The starts that are tested at once.
pub(super) const BLOCK: usize = 64;

/// The quick test of the vector loop. The other tables are read only where it passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKernel {
    Ascii3,
    Ascii4,
    Ascii6,
    Ascii8,
    Low6,
    Low3High3,
    Low5High4,
}

impl PieceKernel {
    pub const ALL: [Self; 7] = [
        Self::Ascii3,
        Self::Ascii4,
        Self::Ascii6,
        Self::Ascii8,
        Self::Low6,
        Self::Low3High3,
        Self::Low5High4,
    ];

    /// How many of the first offsets are tested by their low nibble, how many by their high one,
    /// and whether bytes past ASCII pass untested.
    pub const fn tests(self) -> (usize, usize, bool) {
        match self {
            Self::Ascii3 => (3, 0, true),
            Self::Ascii4 => (4, 0, true),
            Self::Ascii6 => (6, 0, true),
            Self::Ascii8 => (8, 0, true),
            Self::Low6 => (6, 0, false),
            Self::Low3High3 => (3, 3, false),
            Self::Low5High4 => (5, 4, false),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pieces<'a> {
    pub kernel: PieceKernel,
    /// Every offset in a piece, the most telling first.
    pub offsets: &'a [u8; PIECE_BYTES],
    /// For each of those, 16 sets of buckets by low nibble and 16 by high nibble.
    pub nibbles: &'a [u8; 32 * PIECE_BYTES],
}

impl Pieces<'_> {
    /// The first block from `from` on in which a piece starts, and a bit for each start in it.
    /// Bytes past the end of the text read as zero.
    pub(super) fn find(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(vectors) = super::x86::Vectors::detect() {
            return vectors.find_pieces(self, text, from);
        }
        self.find_portable(text, from)
    }

    /// Shift-and, with a byte of buckets for each offset.
    pub(super) fn find_portable(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        let mut tables = [0u64; 32];
        for (offset, sets) in self.offsets.iter().zip(self.nibbles.as_chunks::<32>().0) {
            for (table, &buckets) in tables.iter_mut().zip(sets) {
                *table |= u64::from(buckets) << (8 * (offset % 8));
            }
        }
        // A set bit is a bucket that has failed.
        let mut failed = u64::MAX;
        let mut passes = |byte: u8| {
            failed =
                failed << 8 | tables[usize::from(byte % 16)] | tables[16 + usize::from(byte / 16)];
            failed >> 56 != 0xFF
        };
        let lead = PIECE_BYTES - 1;
        let byte_at = |at: usize| text.get(at).copied().unwrap_or(0);
        (from..from + lead).for_each(|at| _ = passes(byte_at(at)));
        let first = (from..text.len()).find(|&start| passes(byte_at(start + lead)))?;
        let block = first - (first - from) % BLOCK;
        let later = (first + 1..text.len().min(block + BLOCK))
            .filter(|&start| passes(byte_at(start + lead)));
        Some((block, later.fold(1 << (first - block), |bits, start| bits | 1 << (start - block))))
    }
}
