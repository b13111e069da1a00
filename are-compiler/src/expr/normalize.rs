//! What `normalize` does, derived from Unicode's data.

use alloc::vec::Vec;

use are_runtime::parts::MOST_FOLDED;
use unicode_normalization::char::decompose_compatible;

use super::unicode::unicode_class;

/// No earlier character is changed.
pub(super) const FIRST_NORMALIZED: u32 = 0xA0;

/// Where the characters are that have a decomposition. The rest is ideographs, private use and planes
/// with nothing to take apart, which would take the unoptimised macro a second to go through.
const DECOMPOSABLE: [(u32, u32); 5] = [
    (FIRST_NORMALIZED, 0x33FF),
    (0xA000, 0xD7A3),
    (0xF900, 0x16FFF),
    (0x1B000, 0x1FFFF),
    (0x2F800, 0x2FA1F),
];

/// Each character that it changes, with what that reads as. They are in no order.
pub(super) fn readings() -> Vec<(u32, Vec<u32>)> {
    let ignorable = unicode_class(r"\p{Default_Ignorable_Code_Point}");
    let mut readings: Vec<(u32, Vec<u32>)> =
        ignorable.symbols().map(|symbol| (symbol, Vec::new())).collect();
    let mut parts: Vec<u32> = Vec::new();
    for (first, last) in DECOMPOSABLE {
        for character in (first..=last).filter_map(char::from_u32) {
            let symbol = u32::from(character);
            parts.clear();
            decompose_compatible(character, |part| parts.push(part.into()));
            if parts[0] != symbol && parts.len() <= MOST_FOLDED && !ignorable.contains(symbol) {
                readings.push((symbol, parts.clone()));
            }
        }
    }
    readings
}
