//! Membership for input that arrives in pieces.

use core::fmt;

use crate::machine::{Machine, measuring};
use crate::matcher::Matcher;
use crate::utf8::Fragment;

/// A run over whole input, apart from the machine that it belongs to.
#[derive(Clone)]
pub(crate) struct Progress<W> {
    state: W,
    unfinished: Fragment,
}

impl<W: AsRef<[u64]> + AsMut<[u64]> + Clone> Progress<W> {
    pub fn new(machine: &impl Machine<WholeState = W>) -> Self {
        let mut progress = Self { state: machine.whole_state(), unfinished: Fragment::default() };
        progress.reset(machine);
        progress
    }

    pub fn reset(&mut self, machine: &impl Machine) {
        measuring(machine).begin(self.state.as_mut());
        self.unfinished = Fragment::default();
    }

    pub fn feed(&mut self, machine: &impl Machine, piece: &[u8]) {
        let (first, rest) = self.unfinished.join(piece, !machine.symbols().is_bytes());
        if !first.bytes().is_empty() {
            feed_symbols(machine, self.state.as_mut(), first.bytes());
        }
        feed_symbols(machine, self.state.as_mut(), rest);
    }

    /// Reads the state as it would be if the input ended here.
    pub fn at_end<R>(&self, machine: &impl Machine, read: impl FnOnce(&[u64]) -> R) -> R {
        if self.unfinished.bytes().is_empty() {
            return read(self.state.as_ref());
        }
        let mut state = self.state.clone();
        feed_symbols(machine, state.as_mut(), self.unfinished.bytes());
        read(state.as_ref())
    }

    pub fn distance(&self, machine: &impl Machine) -> Option<u32> {
        self.at_end(machine, |state| measuring(machine).distance(state))
    }

    pub fn is_dead(&self, machine: &impl Machine) -> bool {
        measuring(machine).is_dead(self.state.as_ref())
    }
}

/// One copy of the walk for the three places that need it.
fn feed_symbols(machine: &impl Machine, state: &mut [u64], symbols: &[u8]) {
    measuring(machine).feed(state, symbols);
}

/// Matches input that arrives in pieces, from [`Matcher::stream`].
///
/// A piece may end in the middle of a character. Clone a stream to try several continuations.
///
/// ```
/// use are::{Matcher, are};
///
/// let mut stream = are!(L<1>("status")).stream();
/// stream.feed("sta");
/// stream.feed("tu");
/// assert_eq!(stream.distance(), Some(1));
/// stream.feed("xx");
/// assert!(stream.is_dead());
/// ```
#[must_use]
pub struct Stream<'m, M: Matcher + ?Sized> {
    machine: &'m M::Machine,
    progress: Progress<<M::Machine as Machine>::WholeState>,
}

impl<'m, M: Matcher + ?Sized> Stream<'m, M> {
    pub(crate) fn new(machine: &'m M::Machine) -> Self {
        Self { machine, progress: Progress::new(machine) }
    }

    /// Reads the next piece.
    pub fn feed(&mut self, piece: impl AsRef<[u8]>) {
        self.progress.feed(self.machine, piece.as_ref());
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        self.progress.distance(self.machine)
    }

    /// Whether no continuation can match. An unfinished character counts once it is finished.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.progress.is_dead(self.machine)
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        self.progress.reset(self.machine);
    }
}

impl<M: Matcher + ?Sized> Clone for Stream<'_, M> {
    fn clone(&self) -> Self {
        Self { machine: self.machine, progress: self.progress.clone() }
    }
}

impl<M: Matcher + ?Sized> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("distance", &self.distance()).finish_non_exhaustive()
    }
}
