//! The best span of one word, by two passes of Myers's method.
//!
//! A search backwards, for the reversed word, gives the least distance of a match from each start. A
//! match forwards from the best start then gives its end.

use core::ops::Range;

use are_runtime::parts::{
    Assertion, Best, MaxMatchLength, Neighbours, RuntimeParams, Scratch, SpanEngine, SpanQuery,
    SpanSearch, SymbolMap, bound_of,
};

use super::transposed::{Pass, TransposedMyers};
use crate::engine::myers::{Mode, Myers};
use crate::vector::processor::Processor;

/// In a text of up to `SHORT_READ` bytes, one transposed pass finds the best start sooner than a
/// prefilter finds the ends. That holds up to `LONG_READ` for `find_best` of a word that has no
/// exact pieces to filter by. The benchmark `thresholds` measures both sides of each.
const SHORT_READ: usize = 512;
const LONG_READ: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub struct MyersSpans<'a> {
    pub word: Myers<'a>,
    /// For [`TransposedMyers`]: its twins, the bytes of the alphabet, and then those of each of the word's
    /// symbols. Empty if the word is too long for that.
    pub transposed: &'a [u8],
    pub has_pieces: bool,
    pub scratch: Scratch,
}

impl SpanEngine for MyersSpans<'_> {
    #[inline]
    fn best_span(
        &self,
        SpanSearch { ends, max_length }: SpanSearch<'_>,
        query: &SpanQuery<'_>,
    ) -> Best {
        let Self { word, transposed, scratch, .. } = self;
        let symbols = &ends.tables.symbols;
        Passes { symbols, word, transposed, scratch: *scratch, text: query.text }.best(
            ends.params,
            max_length,
            query,
        )
    }

    #[inline]
    fn needs_no_ends(&self, text: &[u8], is_read_once: bool) -> bool {
        let longest = if is_read_once && !self.has_pieces { LONG_READ } else { SHORT_READ };
        text.len() <= longest && !self.transposed.is_empty()
    }
}

/// The passes over one text.
struct Passes<'a> {
    symbols: &'a SymbolMap<'a>,
    word: &'a Myers<'a>,
    transposed: &'a [u8],
    scratch: Scratch,
    text: &'a [u8],
}

impl Passes<'_> {
    #[inline]
    fn best(
        &self,
        params: &dyn RuntimeParams,
        max_length: &MaxMatchLength,
        query: &SpanQuery<'_>,
    ) -> Best {
        let word = self.word;
        let starts = &query.starts;
        let most = query.most.min(bound_of(params, word.bound));
        let mut last = max_length.forward(self.text, starts.end).min(query.end);
        while !self.symbols.is_boundary(self.text, last) {
            last += 1;
        }
        let mut best = Best::within(most);
        // The search takes no heed of a closing assertion, so then each start must be tried.
        let is_exact = word.closing == Assertion::ALWAYS;
        self.read(Pass::Starts, starts.start..last, most, starts.len(), &mut |start, distance| {
            if start < starts.end
                && (distance, start) < best.worst
                && self.holds(&word.opening, start)
            {
                match is_exact {
                    true => best.worst = (distance, start),
                    false => self.match_from(start..last, &mut best),
                }
            }
        });
        if is_exact && best.worst.1 < usize::MAX {
            self.match_from(best.worst.1..last, &mut best);
        }
        best
    }

    #[inline(always)]
    fn holds(&self, assertion: &Assertion, at: usize) -> bool {
        let Self { symbols, text, .. } = self;
        assertion.holds(symbols.before(text, at), symbols.after(text, at, Neighbours::EDGE))
    }

    /// Offers the matches that start where `stretch` does.
    #[inline]
    fn match_from(&self, Range { start, end }: Range<usize>, best: &mut Best) {
        let max_length = MaxMatchLength::of(
            self.word.length.saturating_add(best.worst.0),
            self.symbols.is_bytes(),
        );
        let stretch = start..end.min(max_length.forward(self.text, start));
        // The search found the word itself here, and it has a byte for each symbol.
        if best.worst == (0, start)
            && best.found().is_none()
            && stretch.len() == self.word.length as usize
        {
            return best.offer(start, stretch.end, 0);
        }
        self.read(Pass::Prefixes, stretch, best.worst.0, usize::MAX, &mut |end, distance| {
            if self.holds(&self.word.closing, end) {
                best.offer(start, end, distance);
            }
        });
    }

    /// Visits the places of `stretch` whose distance is at most `most`, or at least the best of
    /// its first `places`.
    #[inline]
    fn read(
        &self,
        pass: Pass,
        stretch: Range<usize>,
        most: u32,
        places: usize,
        visit: &mut dyn FnMut(usize, u32),
    ) {
        let Self { symbols, text, .. } = *self;
        if let Some((twins, sets)) = self.transposed.split_at_checked(TransposedMyers::LONGEST_WORD)
            && let Some((allowed, word)) = sets.as_chunks().0.split_first()
            && let Some(processor) = Processor::detect()
        {
            let Myers { opening, closing, swaps, .. } = *self.word;
            let best_before = ([opening, closing] == [Assertion::ALWAYS; 2]).then_some(places);
            let search = TransposedMyers { word, twins, allowed, swaps, pass, most, best_before };
            let visit = &mut |at: usize, distance: u32| visit(stretch.start + at, distance);
            if search
                .read(processor, text.get(stretch.clone()).unwrap_or_default(), visit)
                .is_some()
            {
                return;
            }
        }
        let is_backward = pass == Pass::Starts;
        let mode = if is_backward { Mode::SearchBackwards } else { Mode::Match };
        let mut at = if is_backward { stretch.end } else { stretch.start };
        self.scratch.with(|state| {
            self.word.band(state, most, mode).read(
                #[inline(always)]
                || {
                    let class;
                    (class, at) = match is_backward {
                        true => symbols.symbol_before(text, at).filter(|_| at > stretch.start)?,
                        false => symbols
                            .symbol_at(text, at)
                            .filter(|_| at < stretch.end)
                            .map(|symbol| (symbol.class, symbol.end))?,
                    };
                    Some((class, at))
                },
                #[inline(always)]
                |at, distance| {
                    visit(at, distance);
                    None::<()>
                },
            );
        });
    }
}
