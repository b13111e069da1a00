//! A band for up to three edits, in one `u64`.
//!
//! After `depth` codes of the key, byte `b` is for the first `depth + b - 3` codes of the text, and its
//! bit `e` for `e` edits.

use are_runtime::parts::ones;

use super::band::{Band, EditBudget, KeyEnds};
use super::constraint::MOST_BAND_EDITS;
use super::lookahead::{EACH_BYTE, EightCodes, Lookahead};

const CENTRE: usize = NarrowBand::MOST_EDITS as usize;

#[derive(Clone, Copy)]
pub(crate) struct NarrowBand {
    cells: u64,
    /// The cells that a swap reaches, if the key's next code is the text's last.
    swaps: u64,
}

impl NarrowBand {
    pub const MOST_EDITS: u8 = 3;
}

#[derive(Clone, Copy)]
pub(crate) struct NarrowView {
    /// For each byte of a band, the code that it reads next.
    next: EightCodes,
    /// The bytes of the next band that are for no more codes than there are.
    inside_next: u64,
}

/// The cells for no more edits than there are.
#[inline(always)]
fn allowed(budget: EditBudget) -> u64 {
    EACH_BYTE * ((2 << budget.edits) - 1)
}

/// Adds the extra codes of the text. Each leads one byte on and one bit up.
#[inline(always)]
fn close(mut cells: u64, budget: EditBudget) -> u64 {
    cells |= cells << 9 & budget.gaps;
    (cells | cells << 18 & budget.gaps) & allowed(budget)
}

impl Band for NarrowBand {
    type View = NarrowView;

    #[inline(always)]
    fn view(text: &mut Lookahead<'_>, depth: usize) -> NarrowView {
        let next = text.block(depth, CENTRE);
        let inside = text.left(depth, CENTRE, 8);
        NarrowView { next, inside_next: u64::MAX.unbounded_shr(64 - 8 * inside as u32) }
    }

    #[inline(always)]
    fn new(view: NarrowView, budget: EditBudget) -> Self {
        let inside = view.inside_next << 8 | 0xFF;
        Self { cells: close(0x0F << (8 * CENTRE), budget) & inside, swaps: 0 }
    }

    #[inline(always)]
    fn step(&self, code: u8, view: NarrowView, budget: EditBudget) -> Option<Self> {
        let equal = view.next.equal_bytes(code) * 0x0F;
        let edited = self.cells << 1 & allowed(budget);
        let reached = self.cells & equal | self.swaps & equal << 8 | edited;
        if reached == 0 {
            return None;
        }
        let cells = close(reached | edited >> 8 & budget.gaps, budget) & view.inside_next;
        (cells != 0).then_some(Self { cells, swaps: edited & equal >> 8 & budget.swaps })
    }

    #[inline(always)]
    fn only_code(&self, view: NarrowView, budget: EditBudget) -> Option<u8> {
        let is_forced =
            self.cells << 1 & allowed(budget) | self.swaps == 0 && self.cells.is_power_of_two();
        is_forced.then(|| view.next.codes()[self.cells.trailing_zeros() as usize / 8 % 8])
    }

    #[inline(always)]
    fn ends(&self, view: NarrowView, depth: usize, _: EditBudget) -> Option<KeyEnds> {
        let cells = self.cells & (view.next.end_bytes() * 0x0F);
        (cells != 0).then(|| {
            let mut ends = KeyEnds::new(depth);
            for bit in ones(cells & !(cells << 1)) {
                ends.add(bit / 8 + usize::from(MOST_BAND_EDITS) - CENTRE, bit as u8 % 8);
            }
            ends
        })
    }
}
