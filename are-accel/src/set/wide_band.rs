//! A band for more edits than fit in one `u64`, with a row for each number of them.
//!
//! After `depth` codes of the key, bit `b` of a row is for the first `depth + b - 15` codes of the text.

use are_runtime::parts::ones;

use super::band::{Band, EditBudget, KeyEnds};
use super::constraint::MOST_BAND_EDITS;
use super::lookahead::{EightCodes, Lookahead};

const CENTRE: usize = MOST_BAND_EDITS as usize;
const ROWS: usize = CENTRE + 1;

#[derive(Clone, Copy)]
pub(crate) struct WideBand {
    rows: [u32; ROWS],
    /// The cells that a swap reaches, if the key's next code is the text's last.
    swaps: [u32; ROWS],
    /// The first row that is not empty. Most of a walk has few edits left, and so steps few rows.
    least: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct WideView {
    /// For each bit of a row, the code that it reads next.
    next: [EightCodes; 4],
    /// The bits of the next band that are for no more codes than there are.
    inside_next: u32,
}

impl WideView {
    #[inline(always)]
    fn bits(self, of_block: impl Fn(EightCodes) -> u64) -> u32 {
        self.next.into_iter().rfold(0, |bits, block| bits << 8 | of_block(block) as u32)
    }
}

impl Band for WideBand {
    type View = WideView;

    #[inline(always)]
    fn view(text: &mut Lookahead<'_>, depth: usize) -> WideView {
        let next = [0, 8, 16, 24].map(|offset| text.block(depth + offset, CENTRE));
        let inside = text.left(depth, CENTRE, 32);
        WideView { next, inside_next: u32::MAX.unbounded_shr(32 - inside as u32) }
    }

    #[inline(always)]
    fn new(view: WideView, budget: EditBudget) -> Self {
        let mut band = Self { rows: [0; _], swaps: [0; _], least: 0 };
        let mut row = 1 << CENTRE;
        for own in band.rows.iter_mut().take(usize::from(budget.edits) + 1) {
            *own = row & (view.inside_next << 1 | 1);
            row |= row << 1 & budget.gaps as u32;
        }
        band
    }

    #[inline(always)]
    fn step(&self, code: u8, view: WideView, budget: EditBudget) -> Option<Self> {
        let equal = view.bits(|block| block.equal(code));
        let mut next = Self { rows: [0; _], swaps: [0; _], least: self.least };
        // The row for one edit less, before the step and after it.
        let mut before = 0;
        let mut after = 0;
        for edits in (self.least..budget.edits + 1).map(|edits| usize::from(edits) % ROWS) {
            let matched = self.rows[edits] & equal | self.swaps[edits] & equal << 1;
            let edited = before | (before >> 1 | after << 1) & budget.gaps as u32;
            next.swaps[edits] = before & equal >> 1 & budget.swaps as u32;
            before = self.rows[edits];
            after = (matched | edited) & view.inside_next;
            next.rows[edits] = after;
            next.least += u8::from(after == 0);
        }
        (after != 0).then_some(next)
    }

    #[inline(always)]
    fn only_code(&self, view: WideView, budget: EditBudget) -> Option<u8> {
        let least = usize::from(self.least) % ROWS;
        let row = self.rows[least];
        let swaps = self.swaps[least];
        let bit = row.trailing_zeros() as usize;
        (self.least == budget.edits && swaps == 0 && row.is_power_of_two())
            .then(|| view.next[bit / 8 % 4].codes()[bit % 8])
    }

    #[inline(always)]
    fn ends(&self, view: WideView, depth: usize, budget: EditBudget) -> Option<KeyEnds> {
        let mut left = self.rows[usize::from(budget.edits) % ROWS] & view.bits(EightCodes::ends);
        (left != 0).then(|| {
            let mut ends = KeyEnds::new(depth);
            for (edits, row) in (0..).zip(self.rows) {
                ones((left & row).into()).for_each(|diagonal| ends.add(diagonal, edits));
                left &= !row;
            }
            ends
        })
    }
}
