//! Looks for a window one whole symbol at a time, whatever its bytes.
//!
//! That is slower than lanes, which leave characters past ASCII and the edges of a text to the
//! engine, but far quicker than the interpreter.

use core::ops::Range;

use are_runtime::parts::SymbolMap;

use super::marks::Marks;
use super::window::Window;
use crate::engine::myers::blocks::MyersBlocks;

const MOST_BLOCKS: usize = Window::LONGEST / 64;

/// Marks each byte of `text[stretch]` with which the window ends. The marks start there too.
pub(super) fn mark(
    window: &Window<'_>,
    symbols: &SymbolMap<'_>,
    text: &[u8],
    stretch: Range<usize>,
    marks: &mut Marks,
) {
    let count = (window.length as usize).div_ceil(64);
    let mut matching = [[0; 8]; 16 * MOST_BLOCKS];
    let mut blocks = [[0; 5]; MOST_BLOCKS];
    for (at, positions) in matching[..16 * count].iter_mut().enumerate() {
        *positions = window.positions(at / count, 64 * (at % count)).to_le_bytes();
    }
    let widest = if symbols.is_bytes() { 1 } else { char::MAX.len_utf8() };
    let mut at = stretch.start.saturating_sub(widest * (window.length + window.edits) as usize);
    while !symbols.is_boundary(text, at) {
        at -= 1;
    }
    let mut band = MyersBlocks::plain(
        window.length,
        window.swaps,
        &matching,
        window.edits,
        &mut blocks[..count],
    );
    band.restart();
    band.read(
        #[inline(always)]
        || {
            let symbol = symbols.symbol_at(text, at).filter(|symbol| symbol.end <= stretch.end)?;
            at = symbol.end;
            Some(((symbol.value % 16) as usize, at))
        },
        |end, _| {
            if end > stretch.start {
                marks.mark((end - 1 - stretch.start) / marks.bytes);
            }
            None::<()>
        },
    );
}
