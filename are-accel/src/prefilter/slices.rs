//! Walks the search DFA over several slices of the text at once.
//!
//! One walk waits for each load before it can start the next; independent walks fill that time.

use are_runtime::parts::{Dfa, MaxMatchLength, SymbolMap};

use super::marks::{CELL, Marks};

/// As many walks as keep their states in the registers of x86-64.
pub(super) const SLICES: usize = 8;
/// A slice whose matches may start further back than this is left to the engine, so that a warm-up
/// is never long beside its slice.
const LONGEST_WARM_UP: usize = 1024;

/// Marks the cells in which a match of one-byte symbols ends, in [`SLICES`] slices of `cells`
/// cells each from `marks.start`.
pub(super) fn mark(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    max_length: &MaxMatchLength,
    text: &[u8],
    cells: usize,
    marks: &mut Marks,
) {
    let column =
        |byte: usize| symbols.direct.get(byte).map_or(0, |&class| u32::from(class) * dfa.states);
    let columns: [u32; 256] = core::array::from_fn(column);
    let mut states = [dfa.start; SLICES];
    for (slice, state) in states.iter_mut().enumerate() {
        let start = marks.start + slice * cells * CELL;
        let floor = start.saturating_sub(LONGEST_WARM_UP);
        let from = max_length.back(text, floor, start);
        if from == floor && floor > 0 {
            (slice * cells..(slice + 1) * cells).for_each(|cell| marks.mark(cell));
        }
        *state = dfa.start_in(symbols, text, from);
        for &byte in &text[from..start] {
            *state = dfa.transitions.get((columns[usize::from(byte)] + *state) as usize);
        }
    }
    if !symbols.is_bytes() {
        marks.mark_non_ascii(&text[marks.start..][..SLICES * cells * CELL]);
    }
    let chunk = text[marks.start..].as_chunks().0;
    let table = dfa.transitions.bytes;
    match dfa.transitions.width {
        1 => walk::<1>(table, &columns, dfa.first_accepting, states, chunk, cells, marks),
        2 => walk::<2>(table, &columns, dfa.first_accepting, states, chunk, cells, marks),
        _ => walk::<4>(table, &columns, dfa.first_accepting, states, chunk, cells, marks),
    }
}

fn walk<const WIDTH: usize>(
    table: &[u8],
    columns: &[u32; 256],
    first_accepting: u32,
    mut states: [u32; SLICES],
    chunk: &[[u8; CELL]],
    cells: usize,
    marks: &mut Marks,
) {
    let table = table.as_chunks::<WIDTH>().0;
    for cell in 0..cells {
        // Side by side, the slices need one pointer, which leaves the registers to the states.
        let bytes: [[u8; CELL]; SLICES] = core::array::from_fn(|slice| chunk[slice * cells + cell]);
        for at in 0..CELL {
            for (slice, (state, bytes)) in states.iter_mut().zip(&bytes).enumerate() {
                let mut next = [0; 4];
                next[..WIDTH]
                    .copy_from_slice(&table[(columns[usize::from(bytes[at])] + *state) as usize]);
                *state = u32::from_le_bytes(next);
                if *state >= first_accepting {
                    mark_cell(marks, slice * cells + cell);
                }
            }
        }
    }
}

#[cold]
#[inline(always)]
fn mark_cell(marks: &mut Marks, cell: usize) {
    marks.mark(cell);
}
