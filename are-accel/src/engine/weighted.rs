//! The distance to a few words under a `dyn` cost function.
//!
//! The method is Wagner and Fischer's table with Ukkonen's cut-off. One column is updated in place,
//! and only over the band of cells that are still within the bound: all others cost more than that.

use core::hint::select_unpredictable;
use core::ops::Range;

use are_runtime::parts::{
    Cells, FORBIDDEN, Format, Question, Reader, RuntimeParams, Symbol, SymbolMap, Writer, bound_of,
    is_outside,
};

/// The operand of the first `dyn` function, where that operator is the whole pattern.
#[derive(Clone, Copy, Debug)]
pub struct WeightedWords<'a> {
    pub bound: u32,
    /// The words' symbols one after another, and where each word ends.
    pub symbols: &'a [[u8; 4]],
    pub ends: Cells<'a>,
    /// For the symbols that have [`Self::CLASS_MARK`].
    pub questions: &'a [[u8; 12]],
    pub wanted: &'a [[u8; 4]],
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: &'a [u8],
}

impl Format for WeightedWords<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.bound).records(self.symbols).cells(self.ends);
        out.records(self.questions).records(self.wanted).bytes(self.outside);
    }
}

struct CostColumn<'a, S> {
    words: &'a WeightedWords<'a>,
    word: &'a [[u8; 4]],
    params: &'a S,
    bound: u64,
    /// The cost of each prefix of the word. Outside the band, it is only known to be too high.
    cells: &'a mut [u64],
    band: Range<usize>,
    /// The cost of each symbol going missing, asked for as far as `known`.
    missing: &'a mut [u64],
    known: usize,
}

impl<S: RuntimeParams> CostColumn<'_, S> {
    /// The cost of `seen`, or of no symbol, at a position of the word.
    #[inline(always)]
    fn cost(&self, seen: Option<Symbol>, position: usize) -> u64 {
        let wanted = u32::from_le_bytes(self.word[position]);
        if !self.words.questions.is_empty()
            && let Some(question) = wanted.checked_sub(WeightedWords::CLASS_MARK)
        {
            let question = Question::decode(&self.words.questions[question as usize]);
            let cost = question.ask(self.params, self.words.wanted, seen.map(|seen| seen.value));
            return cost.map_or(FORBIDDEN, u64::from);
        }
        match seen.map(|seen| seen.value) {
            Some(seen) if seen == wanted => 0,
            seen => self.params.cost(0, seen, Some(wanted)).map_or(FORBIDDEN, u64::from),
        }
    }

    /// Carries the band on through missing symbols, as long as cells are within the bound.
    #[inline(always)]
    fn extend(&mut self) {
        while self.band.end <= self.missing.len() {
            let last = self.band.end - 1;
            if last == self.known {
                self.missing[last] = self.cost(None, last);
                self.known += 1;
            }
            self.cells[last + 1] = self.cells[last] + self.missing[last];
            if self.cells[last + 1] > self.bound {
                break;
            }
            self.band.end += 1;
        }
    }

    /// Reads a symbol over the band, and tells whether any of it is left.
    #[inline(always)]
    fn read_band(&mut self, seen: Symbol) -> bool {
        let bound = self.bound;
        let first = self.band.start;
        let mut start = usize::MAX;
        let mut end = 0;
        let mut note = |cell: usize, cost: u64| {
            start = start.min(select_unpredictable(cost <= bound, cell, usize::MAX));
            end = select_unpredictable(cost <= bound, cell + 1, end);
        };
        let extra = self.params.cost(0, Some(seen.value), None).map_or(FORBIDDEN, u64::from);
        let mut diagonal = self.cells[first];
        let mut above = FORBIDDEN.min(diagonal + extra);
        self.cells[first] = above;
        note(first, above);
        for position in first..self.band.end.min(self.missing.len()) {
            let before = self.cells[position + 1];
            let substituted = diagonal + self.cost(Some(seen), position);
            above = substituted.min(before + extra).min(above + self.missing[position]);
            diagonal = before;
            self.cells[position + 1] = above;
            note(position + 1, above);
        }
        if end > 0 {
            self.band = start..end;
            self.extend();
        }
        end > 0
    }
}

impl<'a> WeightedWords<'a> {
    /// Set in a symbol that is the number of a question about a class.
    pub const CLASS_MARK: u32 = 1 << 31;

    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            bound: table.u32(),
            symbols: table.records(),
            ends: table.cells(),
            questions: table.records(),
            wanted: table.records(),
            outside: table.bytes(),
        }
    }

    /// `scratch` has two cells for each symbol of the longest word, and one more.
    #[inline(always)]
    pub(crate) fn distance(
        &self,
        symbols: &SymbolMap<'_>,
        params: &impl RuntimeParams,
        scratch: &mut [u64],
        input: &[u8],
    ) -> Option<u32> {
        let mut least = None;
        let mut start = 0;
        for number in 0..self.ends.len() {
            let end = self.ends.get(number) as usize;
            if let Some(distance) =
                self.distance_to(self.symbols.get(start..end)?, symbols, params, scratch, input)
            {
                least = Some(distance.min(least.unwrap_or(distance)));
            }
            start = end;
        }
        least
    }

    #[inline(always)]
    fn distance_to(
        &self,
        word: &[[u8; 4]],
        symbols: &SymbolMap<'_>,
        params: &impl RuntimeParams,
        scratch: &mut [u64],
        input: &[u8],
    ) -> Option<u32> {
        let bound = u64::from(bound_of(params, self.bound));
        let length = word.len();
        let (cells, missing) = scratch.get_mut(..2 * length + 1)?.split_at_mut(length + 1);
        cells[0] = 0;
        let mut column =
            CostColumn { words: self, word, params, bound, cells, band: 0..1, missing, known: 0 };
        column.extend();
        let mut at = 0;
        while let Some(seen) = symbols.symbol_at(input, at) {
            if is_outside(self.outside, seen.class) || !column.read_band(seen) {
                return None;
            }
            at = seen.end;
        }
        (column.band.end > length && column.cells[length] <= bound)
            .then(|| column.cells[length] as u32)
    }
}
