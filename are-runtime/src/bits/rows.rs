//! Wu and Manber's method: row `e` is the set of the operand's positions within `e` edits.

use super::Bits;

/// A row's positions and those that follow them, the same two for a fresh start, and what
/// followed it one symbol ago.
type Row = [u64; 5];

/// Runs over a state of rows, then one word for the positions that the last symbol matched.
pub(crate) struct Rows<'a>(pub &'a Bits<'a>);

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

impl Rows<'_> {
    pub const fn words(bound: u32) -> usize {
        5 * (bound as usize + 1) + 1
    }

    #[inline(always)]
    fn rows<'s>(&self, state: &'s [u64]) -> &'s [Row] {
        state[..Self::words(self.0.bound)].as_chunks().0
    }

    #[inline(always)]
    fn split<'s>(&self, state: &'s mut [u64]) -> (&'s mut [Row], &'s mut u64) {
        let (rows, rest) = state[..Self::words(self.0.bound)].as_chunks_mut();
        (rows, &mut rest[0])
    }

    #[inline(always)]
    fn follow(&self, positions: u64) -> u64 {
        let jumps = self.0.jumps.as_chunks().0.iter();
        jumps.fold(positions << 1 & self.0.chained, |next, &[from, to]| {
            next | all_if(positions & u64::from_le_bytes(from) != 0) & u64::from_le_bytes(to)
        })
    }

    pub fn begin(&self, state: &mut [u64]) {
        let (rows, last_matching) = self.split(state);
        *last_matching = 0;
        let mut reached = 1;
        for row in rows {
            let ahead = self.follow(reached);
            *row = [reached, ahead, reached, ahead, 0];
            reached |= ahead & all_if(self.0.edits.missing);
        }
    }

    /// Reads a symbol, and gives the distance. A search may start a match at every symbol.
    #[inline(always)]
    pub fn step(&self, state: &mut [u64], class: usize, searching: bool) -> Option<u32> {
        let Bits { edits, outside, accepting, .. } = *self.0;
        let (rows, last_matching) = self.split(state);
        let matching = self.0.positions_of(class);
        let last_matching = core::mem::replace(last_matching, matching);
        let inside = all_if(class as u32 != outside);
        // `edited` is what one more edit reaches from the row before.
        let (mut reached, mut edited) = (0, 0);
        for row in rows {
            let [mut was, mut was_ahead, fresh, fresh_ahead, earlier_ahead] = *row;
            if searching {
                (was, was_ahead) = (was | fresh, was_ahead | fresh_ahead);
            }
            reached = (was_ahead & matching | edited) & inside;
            let ahead = self.follow(reached);
            edited = was_ahead & all_if(edits.substitute)
                | was & all_if(edits.extra)
                | ahead & all_if(edits.missing);
            if edits.swap {
                edited |= self.follow(earlier_ahead & matching) & last_matching;
            }
            (row[0], row[1], row[4]) = (reached, ahead, was_ahead);
        }
        if reached & accepting == 0 { None } else { self.distance(state) }
    }

    pub fn distance(&self, state: &[u64]) -> Option<u32> {
        let row = self.rows(state).iter().position(|row| row[0] & self.0.accepting != 0)?;
        Some(row as u32)
    }

    #[inline(always)]
    pub fn is_dead(&self, state: &[u64]) -> bool {
        self.rows(state).last().is_none_or(|row| row[0] == 0)
    }
}
