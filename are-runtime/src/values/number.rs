//! Numbers, which are read from their folded symbols.

use core::str::FromStr;

use super::error::ParseErrorKind;
use super::fields::{FieldResult, as_field, as_text};
use crate::fold::table::Fold;
use crate::set::machine::SetMachine;

/// The room for a folded number without a heap. The longest `i128` has 40 symbols.
#[cfg(not(feature = "alloc"))]
const LONGEST_NUMBER: usize = 64;

/// The value of a field that is an integer or a float.
#[inline(always)]
pub fn as_number<T: FromStr>(set: &impl SetMachine, bytes: &[u8]) -> FieldResult<T> {
    match set.joint_folding() {
        Some(folding) => folded(folding.fold, bytes),
        None => as_field(as_text(bytes)?.parse()),
    }
}

fn folded<T: FromStr>(fold: &Fold<'_>, bytes: &[u8]) -> FieldResult<T> {
    #[cfg(feature = "alloc")]
    let room = &mut alloc::vec![0; bytes.len().saturating_mul(crate::fold::span::MOST_FOLDED)];
    #[cfg(not(feature = "alloc"))]
    let room = &mut [0; LONGEST_NUMBER];
    let digits = write_folded(fold, bytes, room).ok_or(ParseErrorKind::Field)?;
    as_field(as_text(digits)?.parse())
}

/// It leaves out leading zeros, so that any integer fits. It gives nothing if `room` is too small.
fn write_folded<'r>(fold: &Fold<'_>, bytes: &[u8], room: &'r mut [u8]) -> Option<&'r [u8]> {
    let mut len = 0;
    let mut at = 0;
    while let Some(character) = fold.character_at(bytes, at) {
        for &byte in character.folded {
            let is_only_zero = matches!(room.get(..len)?, [b'0'] | [b'-' | b'+', b'0']);
            if is_only_zero && byte.is_ascii_digit() {
                len -= 1;
            }
            *room.get_mut(len)? = byte;
            len += 1;
        }
        at = character.end;
    }
    room.get(..len)
}
