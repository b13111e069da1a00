//! The best span of one word. A search backwards gives each start's distance, and a match forwards
//! from the best its end.

use core::ops::Range;

use super::filter::stages::Filters;
use super::found::{Best, SpanQuery};
use super::reach::Reach;
use super::strip::{AsciiSet, Pass, Strips};
use crate::engine::room::Room;
use crate::engine::supplies;
use crate::engine::word::Word;
use crate::table::position::{Assertion, Neighbours};
use crate::table::symbols::SymbolMap;
use crate::vector::processor::Processor;

pub(super) struct WordSpans<'a> {
    pub symbols: &'a SymbolMap<'a>,
    pub word: &'a Word<'a>,
    pub sets: &'a [AsciiSet],
    pub room: Room,
    pub text: &'a [u8],
}

impl WordSpans<'_> {
    pub fn best(&self, filters: &Filters<'_>, query: &SpanQuery<'_>) -> Best {
        let (word, starts) = (self.word, &query.starts);
        let most = query.most.min(supplies::bound(filters.supplies, word.bound));
        let mut last = filters.reach.forward(self.text, starts.end).min(query.end);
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
                    false => self.match_from(filters, start..last, &mut best),
                }
            }
        });
        if is_exact && best.worst.1 < usize::MAX {
            self.match_from(filters, best.worst.1..last, &mut best);
        }
        best
    }

    #[inline(always)]
    fn holds(&self, assertion: &Assertion, at: usize) -> bool {
        let Self { symbols, text, .. } = self;
        assertion.holds(symbols.before(text, at), symbols.after(text, at, Neighbours::EDGE))
    }

    /// Offers the matches that start where `stretch` does.
    fn match_from(
        &self,
        filters: &Filters<'_>,
        Range { start, end }: Range<usize>,
        best: &mut Best,
    ) {
        let reach = Reach::of(self.word.length.saturating_add(best.worst.0), filters.reach.bytes);
        let stretch = start..end.min(reach.forward(self.text, start));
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
    fn read(
        &self,
        pass: Pass,
        stretch: Range<usize>,
        most: u32,
        places: usize,
        visit: &mut dyn FnMut(usize, u32),
    ) {
        let Self { symbols, text, .. } = *self;
        if let (Some((allowed, word)), Some(processor)) =
            (self.sets.split_first(), Processor::detect())
        {
            let Word { opening, closing, swaps, .. } = *self.word;
            let best_before = ([opening, closing] == [Assertion::ALWAYS; 2]).then_some(places);
            let strips = Strips { word, allowed: Some(allowed), swaps, pass, most, best_before };
            let visit = &mut |at: usize, distance: u32| visit(stretch.start + at, distance);
            if strips
                .read(processor, text.get(stretch.clone()).unwrap_or_default(), visit)
                .is_some()
            {
                return;
            }
        }
        let is_backward = pass == Pass::Starts;
        let mut at = if is_backward { stretch.end } else { stretch.start };
        self.room.with(|state| {
            self.word.band(state, most, is_backward).read(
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
