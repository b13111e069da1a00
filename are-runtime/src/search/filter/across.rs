//! Looks for a window in a text that is too short to cut into slices.
//!
//! A vector holds neighbouring cells of one row of the table of distances. An extra symbol would
//! make each cell wait for the one beside it, so here it also passes over the window's next symbol.
//! That can only lower a distance, and move its end back by as many bytes as there are edits.

use super::marks::Marks;
use super::window::Window;
use crate::vector::ops::{Kernel, Vector};
use crate::vector::processor::Processor;

/// The bytes that are worked on together, and those of them that the last group has marked. A cell
/// depends on no more than two bytes before it for each row.
const GROUP: usize = 192;
const OVERLAP: usize = 2 * Window::WIDE;

/// Only the last symbols of a window are looked for.
fn rows(window: &Window<'_>) -> usize {
    (window.length as usize).min(Window::WIDE).min(3 * window.edits as usize + 8)
}

/// Whether those are enough to rule random text out.
pub(super) fn is_telling(window: &Window<'_>) -> bool {
    rows(window) > 3 * window.edits as usize
}

/// Marks each byte from `marks.start` on with which the window may end.
pub(super) fn mark(processor: Processor, window: &Window<'_>, text: &[u8], marks: &mut Marks) {
    processor.run(Across { window, text, marks });
}

struct Across<'a> {
    window: &'a Window<'a>,
    text: &'a [u8],
    marks: &'a mut Marks,
}

impl Kernel for Across<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, zero: V) {
        let Self { window, text, marks } = self;
        let (mut start, mut done) = (marks.start, 0);
        while start + done < text.len() {
            let cells = last_row(zero, window, &text[start..], start == 0);
            for vector in done / V::BYTES..GROUP.min(text.len() - start).div_ceil(V::BYTES) {
                let (at, cells) = (start + vector * V::BYTES, cells[vector]);
                let near = cells.min_bytes(zero.splat_byte(window.edits as u8)).equal_bytes(cells);
                marks.mark_all(
                    at - marks.start,
                    near & u64::MAX.unbounded_shr(64_usize.saturating_sub(text.len() - at) as u32),
                );
            }
            (start, done) = (start + GROUP - OVERLAP, OVERLAP);
        }
    }
}

/// For the first group of `text`. Unless that `is_first` of all, a match may have got anywhere before it.
#[inline(always)]
fn last_row<V: Vector>(
    zero: V,
    window: &Window<'_>,
    text: &[u8],
    is_first: bool,
) -> [V; GROUP / 16] {
    let (mut keys, mut cells, mut edge) = ([zero; GROUP / 16], [zero; GROUP / 16], zero);
    let (one, block) = (zero.splat_byte(1), window.blocks.last().unwrap_or(&[0; 64]));
    for (vector, keys) in keys[..GROUP / V::BYTES].iter_mut().enumerate() {
        *keys = zero.load_padded(text.get(vector * V::BYTES..).unwrap_or_default())
            & zero.splat_byte(0x0F);
    }
    for row in Window::WIDE - rows(window)..Window::WIDE {
        let refusals = zero
            .splat_byte(1 << (row % 8))
            .without(zero.table(&block.as_chunks().0[row / 8]))
            .min_bytes(one);
        let mut earlier = edge;
        for vector in 0..GROUP / V::BYTES {
            let [diagonal, further] =
                cells[vector].after(core::mem::replace(&mut earlier, cells[vector]));
            let substituted = diagonal.saturating_add_bytes(refusals.look_up(keys[vector]));
            cells[vector] =
                substituted.min_bytes(cells[vector].min_bytes(further).saturating_add_bytes(one));
        }
        edge = edge.saturating_add_bytes(zero.splat_byte(is_first.into()));
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn vectors_agree_with_the_table_of_cells() {
        for processor in Processor::each() {
            let (mut rng, mut marked) = (fastrand::Rng::with_seed(5), 0);
            for length in (1..=Window::WIDE).cycle().take(100) {
                let text: Vec<u8> = (0..rng.usize(1..500)).map(|_| rng.u8(..) & 0xF3).collect();
                let (word, start): (Vec<u8>, _) = (
                    (0..length).map(|_| rng.u8(..4)).collect(),
                    rng.usize(..text.len()) * rng.usize(..2),
                );
                let blocks = [Window::block(&word.iter().map(|key| 1 << key).collect::<Vec<_>>())];
                let window = Window {
                    length: length as u32,
                    edits: length as u32 / rng.u32(3..7),
                    swaps: false,
                    blocks: &blocks,
                };
                let mut cells = std::vec![0; text.len() - start];
                for (row, &wanted) in word[length - rows(&window)..].iter().enumerate() {
                    let above =
                        [&[if start == 0 { row as u32 } else { 0 }; 2][..], &cells].concat();
                    for (at, cell) in cells.iter_mut().enumerate() {
                        let substituted =
                            above[at + 1] + u32::from(text[start + at] % 16 != wanted);
                        *cell = substituted.min(above[at].min(above[at + 2]) + 1);
                    }
                }
                let [mut marks, mut expected] =
                    [(); 2].map(|()| Marks::for_bytes(start, cells.len()));
                (0..cells.len())
                    .filter(|&at| cells[at] <= window.edits)
                    .for_each(|at| expected.mark(at));
                mark(processor, &window, &text, &mut marks);
                assert_eq!(marks, expected);
                marked += usize::from(expected.pop().is_some());
            }
            assert!(marked > 30, "{marked}");
        }
    }
}
