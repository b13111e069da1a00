//! Looks for exact pieces of the pattern, one of which every match must hold.
//!
//! The pieces share eight buckets, a bit each. For each offset in a piece, one table gives the
//! buckets that allow a byte's low nibble there, and another its high nibble.

/// The longest piece.
pub const PIECE_BYTES: usize = 8;
/// The starts that are tested at once.
pub(super) const BLOCK: usize = 64;

/// How many leading offsets the vector loop tests by their low and by their high nibble.
/// The other tables are read only where those pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKernel {
    Low4,
    Low6,
    Low8,
    Low4High4,
    Low6High4,
}

impl PieceKernel {
    pub const ALL: [Self; 5] =
        [Self::Low4, Self::Low6, Self::Low8, Self::Low4High4, Self::Low6High4];

    pub const fn offsets(self) -> (usize, usize) {
        match self {
            Self::Low4 => (4, 0),
            Self::Low6 => (6, 0),
            Self::Low8 => (8, 0),
            Self::Low4High4 => (4, 4),
            Self::Low6High4 => (6, 4),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pieces<'a> {
    pub kernel: PieceKernel,
    /// For each offset, 16 sets of buckets by low nibble and 16 by high nibble.
    pub nibbles: &'a [u8; 32 * PIECE_BYTES],
}

impl Pieces<'_> {
    /// The first block from `from` on in which a piece starts, and a bit for each start in it.
    /// Bytes past the end of the text read as zero.
    #[inline]
    pub(super) fn find(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(avx2) = super::avx2::Avx2::detect() {
            return avx2.find_pieces(self, text, from);
        }
        self.find_portable(text, from)
    }

    /// Shift-and, with a byte of buckets for each offset.
    pub(super) fn find_portable(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        let mut tables = [0u64; 32];
        for (offset, sets) in self.nibbles.as_chunks::<32>().0.iter().enumerate() {
            for (table, &buckets) in tables.iter_mut().zip(sets) {
                *table |= u64::from(!buckets) << (8 * offset);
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
