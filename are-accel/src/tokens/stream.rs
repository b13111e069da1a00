//! Tokens that arrive one at a time.

use core::fmt;

use are_runtime::Matcher;
use are_runtime::parts::{
    Cells, Context, Format, Interpreter, Machine, Neighbour, Reader, State, WholeEngine, Writer,
    lesser,
};

use super::input::{StateOf, character, run};
use super::matcher::TokenMatcher;
use crate::program::plan::Table;

/// What a stream can still reach.
///
/// For a DFA, each state has its least distance plus 1, or 0. For the interpreter, each place has
/// the least that is still to be paid, and then the least total with which a thread cannot go on.
pub struct Remaining<'a>(pub Cells<'a>);

impl Format for Remaining<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).cells(self.0);
    }
}

/// Matches tokens that arrive one at a time, from [`TokenMatcher::stream`]. It needs no heap.
///
/// ```
/// use are::{TokenMatcher, are};
///
/// let mut case = are!(tokens; L<1>(create pay ship)).stream();
/// case.feed("create");
/// assert_eq!((case.distance(), case.least_distance()), (None, Some(0)));
/// case.feed("ship");
/// assert_eq!((case.distance(), case.least_distance()), (Some(1), Some(1)));
/// ```
#[must_use]
pub struct TokenStream<'m, M: TokenMatcher + ?Sized> {
    matcher: &'m M,
    state: StateOf<M>,
}

impl<'m, M: TokenMatcher + ?Sized> TokenStream<'m, M> {
    pub(super) fn new(matcher: &'m M) -> Self {
        let mut stream = Self {
            matcher,
            state: State::zeroed(matcher.__matcher().__machine().whole().scratch.len),
        };
        stream.reset();
        stream
    }

    /// Reads the next token.
    pub fn feed(&mut self, token: impl AsRef<str>) {
        let (machine, letter) =
            (self.matcher.__matcher().__machine(), character(self.matcher, token.as_ref()));
        machine.whole().engine.feed(
            &mut run(machine, self.state.as_mut()),
            letter.encode_utf8(&mut [0; 4]).as_bytes(),
        );
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        let machine = self.matcher.__matcher().__machine();
        let whole = machine.whole();
        let context =
            Context { symbols: &whole.symbols, params: machine.params(), scratch: whole.scratch };
        whole.engine.distance_after(context, self.state.as_ref(), &[])
    }

    /// The least distance of what has been fed, followed by anything. It never falls.
    #[must_use]
    pub fn least_distance(&self) -> Option<u32> {
        let (whole, encoded) =
            (self.matcher.__matcher().__machine().whole(), self.matcher.__encoded());
        let remaining = Reader(encoded.table(Table::Remaining)).cells();
        if whole.dfa_has_distances {
            return remaining.get(*self.state.as_ref().first()? as usize).checked_sub(1);
        }
        let (interpreter, mut state) =
            (Interpreter::read(encoded.table(Table::Graph)), self.state.clone());
        let threads = interpreter.threads::<false>(state.as_mut(), &mut []);
        (0..interpreter.graph.places.len()).fold(None, |least, place| {
            let total =
                threads.total_at(place).filter(|&total| total < remaining.get(2 * place + 1));
            lesser(least, total.map(|total| total.saturating_add(remaining.get(2 * place))))
        })
    }

    /// Whether no more tokens can make it match.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.least_distance().is_none()
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        let machine = self.matcher.__matcher().__machine();
        machine.whole().engine.begin(&mut run(machine, self.state.as_mut()), Neighbour::EDGE);
    }
}

impl<M: TokenMatcher + ?Sized> Clone for TokenStream<'_, M> {
    fn clone(&self) -> Self {
        Self { matcher: self.matcher, state: self.state.clone() }
    }
}

impl<M: TokenMatcher + ?Sized> fmt::Debug for TokenStream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("TokenStream")
            .field("distance", &self.distance())
            .finish_non_exhaustive()
    }
}
