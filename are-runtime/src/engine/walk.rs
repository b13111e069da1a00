//! What every engine can do.

use super::room::Room;
use super::supplies::Supplies;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};

/// Set beside the kind of the last symbol until a match's first symbol has come, which its opening
/// assertion may need.
pub(super) const UNOPENED: u64 = 1 << 8;

/// What an engine needs to read input, besides its table.
pub struct Run<'r> {
    pub(crate) symbols: &'r SymbolMap<'r>,
    pub(crate) supplies: &'r dyn Supplies,
    /// All that the engine remembers from one call to the next.
    pub(crate) state: &'r mut [u64],
    /// Lends as much again, to an engine that needs it during a call. An iterator that held both
    /// halves would be too large to move about.
    pub(crate) room: Room,
}

/// A place in a text that is being searched.
#[derive(Clone, Copy)]
pub struct Scan<'t> {
    pub(crate) text: &'t [u8],
    /// What follows the text.
    pub(crate) beyond: Neighbours,
    pub(crate) at: usize,
    /// Reading stops at the first boundary from here on.
    pub(crate) limit: usize,
    /// An engine may pass over an end that is further than this.
    pub(crate) most: u32,
}

/// A search that also stops before a symbol that is in no direct table. An engine's loop for this
/// needs so few registers that it starts at once, which counts where ends are dense.
pub(crate) struct DirectScan<'t> {
    pub symbols: &'t SymbolMap<'t>,
    /// It ends at the limit.
    pub text: &'t [u8],
    pub at: usize,
    pub most: u32,
    /// Whether the search starts here.
    pub is_fresh: bool,
}

impl DirectScan<'_> {
    #[inline(always)]
    pub fn next_class(&mut self) -> Option<usize> {
        let class;
        (class, self.at) = self.symbols.direct_at(self.text, self.at)?;
        Some(class)
    }
}

pub(crate) trait Walk {
    fn state_words(&self) -> usize;

    /// Lends `act` a zeroed state for one call. Only the result of its last run counts.
    #[inline(always)]
    fn lend_state<R: Default>(&self, room: Room, act: impl FnMut(&mut [u64]) -> R) -> R {
        room.with(act)
    }

    /// The distance of all of `input`, if the engine has a quicker way to it than a run.
    #[inline(always)]
    fn shortcut(&self, _: &SymbolMap<'_>, _: &dyn Supplies, _input: &[u8]) -> Option<Option<u32>> {
        None
    }

    /// Starts a match at the current place, which `before` precedes.
    fn begin(&self, run: &mut Run<'_>, before: Neighbour);

    /// Reads on in that match. The input ends where a symbol does.
    fn feed(&self, run: &mut Run<'_>, input: &[u8]);

    /// Starts a search, in which a match may start before every symbol.
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour);

    /// Goes on with a search after text that a filter has ruled out.
    #[inline(always)]
    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
    }

    /// Searches on to the next end of a match, and gives its distance; or else to the limit.
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32>;

    /// The distance of a match that ends here.
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32>;

    /// Whether no match that has started can go on.
    fn is_dead(&self, supplies: &dyn Supplies, state: &[u64]) -> bool;
}

impl Scan<'_> {
    #[inline(always)]
    pub(crate) fn all_of(text: &[u8]) -> Scan<'_> {
        Scan { text, beyond: Neighbours::ANY, at: 0, limit: text.len(), most: u32::MAX }
    }

    /// Reads symbols until `step` gives a result.
    #[inline(always)]
    pub(crate) fn until<R>(
        &mut self,
        symbols: &SymbolMap<'_>,
        mut step: impl FnMut(Symbol) -> Option<R>,
    ) -> Option<R> {
        let (mut at, mut result) = (self.at, None);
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
