//! The distance between a text and a key that is read a code at a time.
//!
//! It is the nondeterministic Levenshtein automaton of Schulz and Mihov, run bit-parallel. After `depth`
//! codes of the key, a band has a cell for each number of the text's codes near `depth` and each number
//! of edits, which is set if at most so many edits lie between the two. So a key may have any length,
//! and a walk of a trie has little to remember at a branch.

use are_runtime::parts::ones;

use super::constraint::{MOST_BAND_EDITS, Metric};
use super::keys::{IGNORED, Keys};
use super::lookahead::Lookahead;

/// One layout of the cells.
pub(crate) trait Band: Copy {
    /// The codes of the text that a step compares.
    type View: Copy;

    /// What it sees after `depth` codes of a key.
    fn view(text: &mut Lookahead<'_>, depth: usize) -> Self::View;

    /// The band before any code of a key. `view` is for depth 0.
    fn new(view: Self::View, budget: EditBudget) -> Self;

    /// The band after one more code of the key, unless it is empty.
    fn step(&self, code: u8, view: Self::View, budget: EditBudget) -> Option<Self>;

    /// The one code that it can go on with, if it has no edit and no choice left.
    fn only_code(&self, view: Self::View, budget: EditBudget) -> Option<u8>;

    /// Where a key of `depth` codes may end, if anywhere.
    fn ends(&self, view: Self::View, depth: usize, budget: EditBudget) -> Option<KeyEnds>;

    /// The same for all of a key's word.
    #[inline(always)]
    fn follow(
        keys: &Keys<'_>,
        key: usize,
        text: &mut Lookahead<'_>,
        budget: EditBudget,
    ) -> Option<KeyEnds> {
        let mut view = Self::view(text, 0);
        let mut depth = 0;
        let mut band = Self::new(view, budget);
        let word = keys.words.get(key);
        let mut at = 0;
        while let Some(symbol) = keys.codes.symbol_at(word, at) {
            if symbol.class != IGNORED.into() {
                band = band.step(symbol.class as u8, view, budget)?;
                depth += 1;
                view = Self::view(text, depth);
            }
            at = symbol.end;
        }
        band.ends(view, depth, budget)
    }
}

/// The edits that a band may make.
#[derive(Clone, Copy)]
pub(crate) struct EditBudget {
    pub edits: u8,
    /// Each is all ones if such edits are allowed.
    pub gaps: u64,
    pub swaps: u64,
}

impl EditBudget {
    #[inline(always)]
    pub fn new(edits: u8, metric: Metric) -> Self {
        let all_if = |condition: bool| u64::from(condition).wrapping_neg();
        Self {
            edits,
            gaps: all_if(metric != Metric::Hamming),
            swaps: all_if(metric == Metric::Swaps),
        }
    }
}

/// The numbers of a text's codes that are near a key of `depth` codes.
#[derive(Clone, Copy)]
pub(crate) struct KeyEnds {
    pub depth: usize,
    /// Bit `b` is for `depth + b - MOST_BAND_EDITS` codes, and so is each of `edits`.
    diagonals: u32,
    edits: [u8; 32],
}

impl KeyEnds {
    #[inline(always)]
    pub fn new(depth: usize) -> Self {
        Self { depth, diagonals: 0, edits: [0; _] }
    }

    #[inline(always)]
    pub fn add(&mut self, diagonal: usize, edits: u8) {
        self.diagonals |= 1 << (diagonal % 32);
        self.edits[diagonal % 32] = edits;
    }

    /// Each number, ascending, with its edits.
    #[inline(always)]
    pub fn each(&self) -> impl Iterator<Item = (usize, u32)> {
        ones(self.diagonals.into()).map(|diagonal| {
            (self.depth + diagonal - usize::from(MOST_BAND_EDITS), self.edits[diagonal % 32].into())
        })
    }

    /// The edits for `length` codes, or else the fewest for any number.
    #[inline(always)]
    pub fn edits(&self, length: Option<usize>) -> Option<u32> {
        self.each().filter(|end| length.is_none_or(|length| end.0 == length)).map(|end| end.1).min()
    }
}
