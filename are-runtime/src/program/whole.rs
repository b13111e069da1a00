//! Whole input: whether it matches, and at what distance.
//!
//! This is inlined into its caller. For a matcher from the macro the tables are then constants,
//! and all that is left is the loop of one engine. A debug build would only copy it.

use core::ops::Range;

use super::plan::Lengths;
use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::interpreter::Interpreter;
use crate::engine::room::Room;
use crate::engine::short::ShortDfa;
use crate::engine::supplies::Supplies;
use crate::engine::walker::Walker;
use crate::engine::weighted::WeightedWords;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// The tables for whole input.
#[derive(Clone, Copy, Debug)]
pub struct Whole<'a> {
    pub(crate) symbols: SymbolMap<'a>,
    pub(crate) lengths: Lengths,
    /// Its distances count only if it is the `walker` as well.
    pub(crate) decider: Option<Dfa<'a>>,
    /// Two quicker ways to the distance.
    pub(crate) short: Option<ShortDfa<'a>>,
    pub(crate) weighted: Option<WeightedWords<'a>>,
    pub(crate) walker: Walker<'a>,
    pub(crate) room: Room,
    pub(crate) table_bytes: usize,
}

impl Whole<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_state(&self, dfa: &Dfa<'_>, before: Neighbour, input: &[u8]) -> u32 {
        if self.lengths.admit(input) {
            dfa.after(&self.symbols, dfa.start_after(before), input)
        } else {
            DEAD
        }
    }

    /// The verdict, if the decider alone should give it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decide(&self, input: &[u8]) -> Option<bool> {
        let dfa = self.decider.as_ref().filter(|_| self.short.is_none())?;
        Some(dfa.accepts(self.last_state(dfa, Neighbour::EDGE, input)))
    }

    /// The distance of `input` between these neighbours.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn distance(
        &self,
        supplies: &dyn Supplies,
        before: Neighbour,
        input: &[u8],
        after: Neighbours,
    ) -> Option<u32> {
        if let Some(dfa) = &self.decider {
            // Even without distances, a table walk turns input away sooner than the interpreter.
            let distance = dfa.distance_at(self.last_state(dfa, before, input), after);
            if distance.is_none() || matches!(self.walker, Walker::Dfa(_)) {
                return distance;
            }
        } else if !self.lengths.admit(input) {
            return None;
        }
        self.walker.measure(&self.symbols, supplies, self.room, before, input, after)
    }

    /// The distance of `text[span]` in its place, if that is a span of whole symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn distance_at(
        &self,
        supplies: &dyn Supplies,
        text: &[u8],
        span: Range<usize>,
    ) -> Option<u32> {
        let symbols = &self.symbols;
        if !(symbols.is_boundary(text, span.start) && symbols.is_boundary(text, span.end)) {
            return None;
        }
        let (before, after) =
            (symbols.before(text, span.start), symbols.after(text, span.end, Neighbours::EDGE));
        self.distance(supplies, before, text.get(span)?, after)
    }

    /// Membership in `const` code. `symbols` has no `phf` part, and the scratch is zeroed.
    pub(crate) const fn matches_const(
        symbols: &SymbolMap<'_>,
        decider: Option<Dfa<'_>>,
        graph: &[u8],
        [state, spare]: [&mut [u64]; 2],
        input: &[u8],
    ) -> bool {
        let mut at = 0;
        if let Some(dfa) = decider {
            let mut state = dfa.start;
            while at < input.len() {
                let symbol = symbols.symbol_at_const(input, at);
                (state, at) = (dfa.next(state, symbol.class), symbol.end);
            }
            return dfa.accepts(state);
        }
        let interpreter = Interpreter::read(graph);
        let mut threads = interpreter.threads::<false>(state, spare);
        threads.spawn(0);
        while at < input.len() && !threads.is_dead() {
            let symbol = symbols.symbol_at_const(input, at);
            threads.look_ahead(symbols.neighbour(symbol.class).only());
            threads.step(symbol.class, symbols.neighbour(symbol.class));
            at = symbol.end;
        }
        threads.look_ahead(Neighbours::EDGE);
        threads.accepted().is_some()
    }
}
