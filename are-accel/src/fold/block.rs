//! A stretch of text, folded into a buffer.

use are_runtime::parts::{Fold, MOST_FOLDED};

use super::views::{DROPPED, SEVERAL};

/// About the most bytes of text in a block. With the buffer, they fit a first-level cache.
pub(super) const BLOCK: usize = 8000;
/// The bytes of text between two places whose offsets in the buffer are noted.
const STRIDE: usize = 64;
const HIGH_BITS: u64 = (u64::MAX / 0xFF) << 7;

/// Where one character starts, before and after folding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Offsets {
    pub in_text: usize,
    pub in_buffer: usize,
}

pub(super) struct FoldedBlock {
    bytes: [u8; BLOCK + 4 * MOST_FOLDED],
    length: usize,
    start: usize,
    /// The offset in the text at which it ends.
    pub end: usize,
    /// Pairs of an offset from `start` and one in the buffer.
    notes: [(u16, u16); BLOCK / STRIDE + 1],
    note_count: usize,
}

// `inline` keeps this code out of the builds that never search folded text.
impl FoldedBlock {
    #[inline]
    pub fn new(start: usize) -> Self {
        Self { bytes: [0; _], length: 0, start, end: start, notes: [(0, 0); _], note_count: 0 }
    }

    #[inline]
    pub fn folded(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Folds as much of `text` as fits. `ascii` is as in `QuickFoldedSearch`.
    #[inline]
    pub fn fill(&mut self, fold: &Fold<'_>, ascii: &[u8; 128], text: &[u8]) {
        let mut at = self.start;
        let mut length = 0;
        let stop = text.len().min(self.start + BLOCK);
        while at < stop && length < BLOCK {
            self.notes[self.note_count] = ((at - self.start) as u16, length as u16);
            self.note_count += 1;
            let next_note = stop.min(at + STRIDE);
            while at < next_note && length < BLOCK {
                if let Some((eight, room)) =
                    text[at..].first_chunk().zip(self.bytes[length..].first_chunk_mut())
                {
                    let (read, written) = match fold.changes_ascii {
                        true => fold_ascii(ascii, eight, room),
                        false => copy_ascii(eight, room),
                    };
                    length += written;
                    if read == 8 {
                        at += 8;
                        continue;
                    }
                    at += read;
                }
                let Some(character) = fold.character_at(text, at).filter(|_| length < BLOCK) else {
                    break;
                };
                match *character.folded {
                    [only] => self.bytes[length] = only,
                    [first, second] => {
                        self.bytes[length..length + 2].copy_from_slice(&[first, second])
                    }
                    [] => {}
                    ref all => self.bytes[length..length + all.len()].copy_from_slice(all),
                }
                at = character.end;
                length += character.folded.len();
            }
        }
        self.end = at;
        self.length = length;
    }

    /// The offset in the text of the character that has the buffer's last byte before `end`.
    /// `known` is an earlier character, and is moved on to this one.
    #[inline]
    pub fn offset_before(
        &self,
        fold: &Fold<'_>,
        text: &[u8],
        end: usize,
        known: &mut Offsets,
    ) -> usize {
        let notes = &self.notes[..self.note_count];
        let (offset, length) = notes[notes.partition_point(|note| usize::from(note.1) < end) - 1];
        *known = (*known)
            .max(Offsets { in_text: self.start + usize::from(offset), in_buffer: length.into() });
        while let Some(next) = fold
            .character_at(text, known.in_text)
            .filter(|next| known.in_buffer + next.folded.len() < end)
        {
            known.in_text = next.end;
            known.in_buffer += next.folded.len();
        }
        known.in_text
    }
}

/// Copies the ASCII at the start of `eight`, and gives how many bytes it read and wrote.
#[inline(always)]
fn copy_ascii(eight: &[u8; 8], room: &mut [u8; 8]) -> (usize, usize) {
    *room = *eight;
    let length = ((u64::from_le_bytes(*eight) & HIGH_BITS).trailing_zeros() / 8) as usize;
    (length, length)
}

/// The same where some ASCII is changed. The processor cannot predict which bytes are dropped, so
/// it takes no branch for that.
#[inline(always)]
fn fold_ascii(ascii: &[u8; 128], eight: &[u8; 8], room: &mut [u8; 8]) -> (usize, usize) {
    let mut written = 0;
    for (read, &byte) in eight.iter().enumerate() {
        let folded = ascii.get(usize::from(byte)).copied().unwrap_or(SEVERAL);
        if folded == SEVERAL {
            return (read, written);
        }
        room[written % 8] = folded;
        written += usize::from(folded != DROPPED);
    }
    (8, written)
}
