//! Looks for a window in a text that is too short to cut into slices.

use super::marks::Marks;
use super::window::Window;
use crate::search::strip::{Pass, Strips};
use crate::vector::processor::Processor;

/// Only the last symbols of a window are looked for.
fn rows(window: &Window<'_>) -> usize {
    (window.length as usize).min(Window::WIDE).min(3 * window.edits as usize + 8)
}

/// Whether those are enough to rule random text out.
pub(super) fn is_telling(window: &Window<'_>) -> bool {
    2 * rows(window) > 5 * window.edits as usize
}

/// Marks each byte from `marks.start` on with which a telling window ends.
pub(super) fn mark(processor: Processor, window: &Window<'_>, text: &[u8], marks: &mut Marks) {
    let (mut sets, rows) = ([[0; 16]; Window::WIDE], rows(window));
    let planes = window.blocks.last().unwrap_or(&[0; 64]).as_chunks::<16>().0;
    for (sets, &plane) in sets.as_chunks_mut::<8>().0.iter_mut().zip(planes) {
        for (bit, set) in sets.iter_mut().enumerate() {
            let lowest = u128::from_le_bytes(plane) >> bit & (u128::MAX / 0xFF);
            *set = (lowest << 8).wrapping_sub(lowest).to_le_bytes();
        }
    }
    let strips = Strips {
        word: &sets[Window::WIDE - rows..],
        allowed: None,
        swaps: window.swaps,
        pass: Pass::Ends,
        most: window.edits,
        best_before: None,
    };
    let from = marks.start.saturating_sub(rows + window.edits as usize);
    strips.read(processor, &text[from..], &mut |end, _| {
        if let Some(number) = (from + end).checked_sub(marks.start + 1) {
            marks.mark(number);
        }
    });
}
