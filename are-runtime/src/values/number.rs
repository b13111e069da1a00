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

/// [`as_number`] for an integer of up to 32 bits. All such types share its code, where each would link
/// a `FromStr` of its own.
#[inline(always)]
pub fn as_small_integer<T: FromStr + TryFrom<i64>>(
    set: &impl SetMachine,
    bytes: &[u8],
) -> FieldResult<T> {
    if let Some(folding) = set.joint_folding() {
        return folded(folding.fold, bytes);
    }
    let is_signed = T::try_from(-1).is_ok();
    as_field(T::try_from(small_integer(bytes, is_signed)))
}

/// For text that is no such integer, it gives a number that is too large for all of those types.
#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
fn small_integer(bytes: &[u8], is_signed: bool) -> i64 {
    const INVALID: i64 = i64::MAX;
    let (is_negative, digits) = match bytes {
        [b'-', digits @ ..] if is_signed => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    let with_digit = |number: u32, byte: &u8| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10 && number <= u32::MAX / 10).then(|| number * 10)?.checked_add(digit.into())
    };
    match digits.iter().try_fold(0, with_digit) {
        Some(number) if is_negative && !digits.is_empty() => -i64::from(number),
        Some(number) if !digits.is_empty() => number.into(),
        _ => INVALID,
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

#[cfg(test)]
mod tests {
    use super::small_integer;

    #[test]
    fn small_integers_are_read_as_from_str_reads_them() {
        let edges = [
            "0",
            "007",
            "127",
            "128",
            "129",
            "2147483648",
            "4294967295",
            "4294967296",
            "42949672950",
        ];
        for digits in edges.into_iter().chain(["", "1x", " 1", "-1", "1:", "/"]) {
            for sign in ["", "+", "-"] {
                let text = std::format!("{sign}{digits}");
                let [unsigned, signed] =
                    [false, true].map(|is_signed| small_integer(text.as_bytes(), is_signed));
                assert_eq!(u32::try_from(unsigned).ok(), text.parse().ok(), "{text}");
                assert_eq!(i32::try_from(signed).ok(), text.parse().ok(), "{text}");
                assert_eq!(i8::try_from(signed).ok(), text.parse().ok(), "{text}");
            }
        }
    }
}
