//! Whole input, folded on its way to any engine.

use super::gap::{Folding, Gap};
use crate::engine::params::RuntimeParams;
use crate::engine::traits::{BaseEngine, Context, Run, WholeEngine};
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// An engine that is fed folded symbols. Its state is one `u64` for the [`Gap`], and then the
/// engine's own.
pub struct Folded<'a, E> {
    pub folding: Folding<'a>,
    pub engine: &'a E,
}

impl<E: WholeEngine> Folded<'_, E> {
    /// Splits a run into the gap and the inner engine's run, lends both to `act`, and saves the gap
    /// again.
    #[inline]
    fn within<R>(run: &mut Run<'_>, act: impl FnOnce(&mut Gap, &mut Run<'_>) -> R) -> Option<R> {
        let (saved, state) = run.state.split_first_mut()?;
        let mut gap = Gap::from_bits(*saved);
        let symbols = &run.symbols.without_kinds();
        let result = act(&mut gap, &mut Run { symbols, state, ..*run });
        *saved = gap.to_bits();
        Some(result)
    }

    /// Whether a span may end at `at`, where a run has this state.
    #[cfg(feature = "alloc")]
    pub fn may_end(&self, state: &[u64], text: &[u8], at: usize) -> bool {
        Gap::from_bits(state[0]).may_end && !self.folding.fold.is_mark_at(text, at)
    }

    /// Tells the engine the signature of a gap that ends before `next`. Inlined, so that only
    /// the pattern's own engine is linked.
    #[inline(always)]
    fn pass(&self, run: &mut Run<'_>, gap: Gap, next: Neighbour) {
        if self.folding.has_assertions() {
            let signature = self.folding.signature(gap, next);
            self.engine.pass(run, signature, self.folding.signatures.first_class);
        }
    }

    /// Folds `input` and feeds it to the engine. `kinds` is the symbol map that still knows the
    /// kinds of characters.
    #[inline]
    fn read(&self, kinds: &SymbolMap<'_>, gap: &mut Gap, run: &mut Run<'_>, mut input: &[u8]) {
        while let Some((character, kind)) = self.folding.character_at(kinds, input, 0) {
            let mut folded = character.folded;
            let mut taken = character.end;
            let mut before = *gap;
            let after = self.folding.gap_after(*gap, &character, kind);
            *gap = after;
            if cfg!(target_pointer_width = "64")
                && !self.folding.has_assertions()
                && let plain @ 1.. = self.folding.fold.plain_length(input)
            {
                folded = &input[..plain];
                taken = plain;
            }
            while let Some(first) = run.symbols.symbol_at(folded, 0) {
                let length = if self.folding.has_assertions() { first.end } else { folded.len() };
                let Some((symbols, rest)) = folded.split_at_checked(length) else { return };
                self.pass(run, core::mem::replace(&mut before, after), kind);
                self.engine.feed(run, symbols);
                folded = rest;
            }
            input = input.get(taken..).unwrap_or_default();
        }
    }
}

impl<E: WholeEngine> BaseEngine for Folded<'_, E> {
    fn state_len(&self) -> usize {
        1 + self.engine.state_len()
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        Self::within(run, |gap, run| {
            self.pass(run, *gap, after.first());
            self.engine.distance(run, Neighbours::EDGE)
        })?
    }

    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.engine.is_dead(params, state.get(1..).unwrap_or_default())
    }
}

impl<E: WholeEngine> WholeEngine for Folded<'_, E> {
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        Self::within(run, |gap, run| {
            *gap = Gap::after(before);
            self.engine.begin(run, Neighbour::EDGE);
        });
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let kinds = run.symbols;
        Self::within(run, |gap, run| self.read(kinds, gap, run, input));
    }

    fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32> {
        self.engine.least_distance(context, state.get(1..)?, ahead)
    }
}
