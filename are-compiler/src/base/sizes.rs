//! How many bytes some numbers take in a table.

/// What a table spends on their width and length.
pub(crate) const CELLS_HEADER: usize = 5;

/// The bytes in each.
pub(crate) fn cell_width(greatest: u32) -> usize {
    match greatest {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}
