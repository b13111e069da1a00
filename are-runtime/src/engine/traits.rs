//! What an engine can do.
//!
//! An engine is a table and a loop. It holds nothing that changes: all that it remembers from one
//! symbol to the next is in a *state*, a slice of `u64` that its caller owns.

use core::ops::Range;

use super::params::RuntimeParams;
use super::scratch::Scratch;
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::{Symbol, SymbolMap};

/// What an engine needs to read input, besides its table and a state.
#[derive(Clone, Copy)]
pub struct Context<'r> {
    pub symbols: &'r SymbolMap<'r>,
    pub params: &'r dyn RuntimeParams,
    /// Lends room for one more state during a call.
    pub scratch: Scratch,
}

/// A [`Context`] with a state.
pub struct Run<'r> {
    pub symbols: &'r SymbolMap<'r>,
    pub params: &'r dyn RuntimeParams,
    pub scratch: Scratch,
    pub state: &'r mut [u64],
}

impl<'r> Context<'r> {
    #[inline(always)]
    pub fn run(self, state: &'r mut [u64]) -> Run<'r> {
        Run { symbols: self.symbols, params: self.params, scratch: self.scratch, state }
    }
}

/// A place in a text that is being searched.
#[derive(Clone, Copy)]
pub struct Scan<'t> {
    pub text: &'t [u8],
    /// What follows the text.
    pub beyond: Neighbours,
    pub at: usize,
    /// Reading stops at the first boundary from here on.
    pub limit: usize,
    /// An engine may pass over an end that is further than this.
    pub most: u32,
}

/// What every engine can tell of a state.
pub trait BaseEngine {
    /// The length of a state.
    fn state_len(&self) -> usize;

    /// The distance of a match that ends here, if `after` follows.
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32>;

    /// Whether no match that has started can go on.
    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool;
}

/// An engine for one match, which starts where the input does.
pub trait WholeEngine: BaseEngine {
    /// Starts the match at a place that `before` precedes.
    fn begin(&self, run: &mut Run<'_>, before: Neighbour);

    /// Reads on. The input ends where a symbol does.
    fn feed(&self, run: &mut Run<'_>, input: &[u8]);

    /// The least distance of what has been read, followed by anything. `ahead` is the pattern's table
    /// for that.
    fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32>;

    /// Under folding, learns which assertions hold at this place. A DFA has a class for each
    /// signature, from `first_class` on. Only it and the interpreter run such assertions.
    fn pass(&self, _run: &mut Run<'_>, _signature: Signature, _first_class: u32) {}

    /// The distance of `input` between two neighbours.
    #[cfg_attr(target_pointer_width = "64", inline(never))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(always))]
    fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32> {
        context.scratch.with(|state| self.measure_in(&mut context.run(state), input))
    }

    /// [`measure`](Self::measure) in a state that the caller gives.
    #[inline(always)]
    fn measure_in(&self, run: &mut Run<'_>, input: Input<'_>) -> Option<u32> {
        self.begin(run, input.before);
        self.feed(run, input.bytes);
        self.distance(run, input.after)
    }

    /// The distance if the input ended with `rest`. It leaves the state as it is.
    #[inline(always)]
    fn distance_after(&self, context: Context<'_>, state: &[u64], rest: &[u8]) -> Option<u32> {
        context.scratch.with(|copy| {
            copy.iter_mut().zip(state).for_each(|(copy, original)| *copy = *original);
            let run = &mut context.run(copy);
            self.feed(run, rest);
            self.distance(run, Neighbours::EDGE)
        })
    }
}

/// An engine for a search, in which a match may start before every symbol.
///
/// It is called through `dyn`. So one copy of the search serves every pattern, and yet a program
/// links only the engines of its own patterns.
pub trait SearchEngine: BaseEngine {
    /// Starts the search at a place that `before` precedes.
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour);

    /// Searches on to the next end of a match, and gives its distance; or else to the limit.
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32>;

    /// The distance of a match that ended with the last piece of a stream, now that `next` follows.
    fn distance_before(&self, run: &mut Run<'_>, next: &[u8]) -> Option<u32> {
        self.distance(run, run.symbols.after(next, 0, Neighbours::EDGE))
    }

    /// Goes on after text that a prefilter has ruled out.
    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
    }

    /// Whether a match that is inside `.*` outlasts a [`skip`](Self::skip).
    fn waits_in_gaps(&self) -> bool {
        false
    }

    /// Lends `act` a zeroed state. It may call `act` again with a larger one, and then only the
    /// last call counts.
    fn lend_state(&self, scratch: Scratch, act: &mut dyn FnMut(&mut [u64])) {
        scratch.with(act);
    }
}

/// Input that is matched as a whole, with the kinds of symbol around it.
#[derive(Clone, Copy)]
pub struct Input<'t> {
    pub before: Neighbour,
    pub bytes: &'t [u8],
    pub after: Neighbours,
}

impl<'t> Input<'t> {
    /// Input with nothing around it.
    #[inline(always)]
    pub const fn alone(bytes: &'t [u8]) -> Self {
        Self { before: Neighbour::EDGE, bytes, after: Neighbours::EDGE }
    }

    /// A span of a text, with what lies around it there.
    #[inline(always)]
    pub fn within(symbols: &SymbolMap<'_>, text: &'t [u8], span: Range<usize>) -> Option<Self> {
        Some(Self {
            before: symbols.before(text, span.start),
            after: symbols.after(text, span.end, Neighbours::EDGE),
            bytes: text.get(span)?,
        })
    }
}

impl Scan<'_> {
    #[inline(always)]
    pub fn all_of(text: &[u8]) -> Scan<'_> {
        Scan { text, beyond: Neighbours::ANY, at: 0, limit: text.len(), most: u32::MAX }
    }

    /// Reads symbols until `step` gives a result.
    #[inline(always)]
    pub fn until<R>(
        &mut self,
        symbols: &SymbolMap<'_>,
        mut step: impl FnMut(Symbol) -> Option<R>,
    ) -> Option<R> {
        let mut at = self.at;
        let mut result = None;
        while result.is_none()
            && at < self.limit
            && let Some(symbol) = symbols.symbol_at(self.text, at)
        {
            at = symbol.end;
            result = step(symbol);
        }
        self.at = at;
        result
    }
}
