//! UTF-8 as `String::from_utf8_lossy` reads it, one character at a time.

pub const REPLACEMENT: u32 = char::REPLACEMENT_CHARACTER as u32;

#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Whether two bytes are one character.
#[inline(always)]
pub const fn is_pair(lead: u8, second: u8) -> bool {
    matches!(lead, 0xC2..=0xDF) && is_continuation(second)
}

/// The character of two bytes that [`is_pair`] accepts.
#[inline(always)]
pub const fn pair(lead: u8, second: u8) -> u32 {
    (lead as u32 & 0x1F) << 6 | second as u32 & 0x3F
}

const LOW_BITS: u64 = u64::MAX / 0xFF;

/// Whether all `N` bytes are ASCII, where `N` is a multiple of 8. It takes no branch.
#[inline(always)]
pub fn is_ascii<const N: usize>(bytes: &[u8; N]) -> bool {
    let blocks = bytes.as_chunks().0.iter();
    blocks.fold(0, |any, &block| any | u64::from_le_bytes(block)) & LOW_BITS << 7 == 0
}

/// How many of `bytes` are not continuations.
#[inline(always)]
pub const fn first_bytes(bytes: [u8; 8]) -> usize {
    let block = u64::from_le_bytes(bytes);
    (((!block >> 7 | block >> 6) & LOW_BITS).wrapping_mul(LOW_BITS) >> 56) as usize
}

/// Decodes the character that starts with the non-ASCII byte `lead`, found at `text[at]`.
/// Gives it, or U+FFFD for the longest prefix of a valid one, and the offset after it.
#[inline]
pub const fn decode(lead: u8, text: &[u8], at: usize) -> (u32, usize) {
    let mut next = at + 1;
    if lead < 0xC2 || lead > 0xF4 {
        return (REPLACEMENT, next);
    }
    let mut missing = 1 + (lead >= 0xE0) as u8 + (lead >= 0xF0) as u8;
    // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
    let (mut low, mut high) = match lead {
        0xE0 => (0xA0, 0xBF),
        0xED => (0x80, 0x9F),
        0xF0 => (0x90, 0xBF),
        0xF4 => (0x80, 0x8F),
        _ => (0x80, 0xBF),
    };
    let mut symbol = (lead & (0x3F >> missing)) as u32;
    while missing > 0 {
        if next >= text.len() || text[next] < low || text[next] > high {
            return (REPLACEMENT, next);
        }
        symbol = symbol << 6 | (text[next] & 0x3F) as u32;
        low = 0x80;
        high = 0xBF;
        next += 1;
        missing -= 1;
    }
    (symbol, next)
}

/// Where the symbol that holds `text[at]` starts.
#[inline]
pub fn symbol_start(text: &[u8], at: usize) -> usize {
    let mut start = at;
    while let Some(&byte) = text.get(start) {
        if !is_continuation(byte) {
            return if start < at && decode(byte, text, start).1 <= at { at } else { start };
        } else if start == 0 || at - start == 3 {
            break;
        }
        start -= 1;
    }
    at
}

/// Whether `bytes` start a character that more bytes could complete.
fn is_unfinished(bytes: &[u8]) -> bool {
    let [lead @ 0xC2..=0xF4, ..] = *bytes else { return false };
    bytes.len() < lead.leading_ones() as usize && decode(lead, bytes, 0).1 == bytes.len()
}

/// At most one character's bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fragment {
    bytes: [u8; 4],
    length: u8,
}

impl Fragment {
    /// An unfinished character as a number, which is 0 for none. No byte of one is 0.
    #[cfg(feature = "fst")]
    pub fn to_bits(self) -> u32 {
        self.bytes().iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte))
    }

    #[cfg(feature = "fst")]
    pub fn from_bits(bits: u32) -> Self {
        Self { bytes: bits.to_le_bytes(), length: (4 - bits.leading_zeros() / 8) as u8 }
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..usize::from(self.length)).unwrap_or_default()
    }

    fn push(&mut self, byte: u8) {
        self.bytes[usize::from(self.length) % 4] = byte;
        self.length += 1;
    }

    /// Takes the next piece of a stream. `self` is the character that the last piece left
    /// unfinished, and becomes the one that this piece leaves unfinished. Gives the old one if
    /// `piece` finishes it, and then the whole characters that follow.
    pub fn join<'p>(&mut self, mut piece: &'p [u8]) -> (Fragment, &'p [u8]) {
        while is_unfinished(self.bytes()) {
            let [byte, rest @ ..] = piece else { return (Fragment::default(), piece) };
            let mut longer = *self;
            longer.push(*byte);
            if decode(longer.bytes[0], longer.bytes(), 0).1 < longer.bytes().len() {
                break;
            }
            *self = longer;
            piece = rest;
        }
        let finished = core::mem::take(self);
        let splits =
            (1..4).filter_map(|tail| piece.split_at_checked(piece.len().checked_sub(tail)?));
        for (whole, tail) in splits {
            if is_unfinished(tail) {
                tail.iter().for_each(|&byte| self.push(byte));
                return (finished, whole);
            }
        }
        (finished, piece)
    }

    /// Hands the whole symbols of `piece` to `read`, and keeps the rest for the next piece.
    #[inline(always)]
    pub fn feed(&mut self, piece: &[u8], is_bytes: bool, mut read: impl FnMut(&[u8])) {
        if is_bytes || matches!(piece, [..0x80]) && self.bytes().is_empty() {
            return read(piece);
        }
        let (first, rest) = self.join(piece);
        for symbols in [first.bytes(), rest] {
            read(symbols);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{string::String, vec::Vec};

    fn read(text: &[u8], out: &mut String) {
        let mut at = 0;
        while let Some(&lead) = text.get(at) {
            let (symbol, next) =
                if lead < 0x80 { (lead.into(), at + 1) } else { decode(lead, text, at) };
            out.push(char::from_u32(symbol).unwrap());
            at = next;
        }
    }

    #[test]
    fn pieces_read_as_from_utf8_lossy_reads_the_whole() {
        let edges =
            b"a\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff";
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let text: Vec<u8> = (0..rng.usize(..9)).map(|_| *rng.choice(edges).unwrap()).collect();
            let mut pending = Fragment::default();
            let mut out = String::new();
            for piece in text.chunks(rng.usize(1..9)) {
                let (first, rest) = pending.join(piece);
                read(first.bytes(), &mut out);
                read(rest, &mut out);
            }
            read(pending.bytes(), &mut out);
            let starts = (0..text.len()).filter(|&at| symbol_start(&text, at) == at);
            assert_eq!(starts.count(), out.chars().count(), "{text:x?}");
            assert_eq!(out, String::from_utf8_lossy(&text), "{text:x?}");
        }
    }
}
