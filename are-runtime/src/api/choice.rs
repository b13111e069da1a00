//! Enums that `are!` declared.

use core::fmt;

use super::nearest::Nearest;
use super::set::{MatcherSet, MemberId, nearest_of};
use crate::set::machine::SetMachine;
use crate::set::nearest::StreamState;
use crate::table::utf8::Fragment;

/// An `enum` declared with `are!`. Only the macro implements this trait.
///
/// ```
/// use are::{Choice, MatcherSet, are};
///
/// are! { enum Level { Error = word!(L<1>("error")), Warning = word!(L<1>("warning")) } }
///
/// let found: Vec<_> = Level::SET.find_iter("1 eror, 2 warnings").map(|(level, _)| level).collect();
/// assert_eq!(found, Level::ALL);
/// ```
pub trait Choice: MemberId {
    /// The type of [`SET`](Self::SET).
    type Set: MatcherSet<Id = Self> + Copy + Send + Sync + 'static;
    #[doc(hidden)]
    type StreamState: StreamState;

    /// Its variants' patterns as a set.
    const SET: Self::Set;
    /// Its variants, in order.
    const ALL: &'static [Self];
}

/// An enum's `nearest` for input that arrives a byte at a time, from the enum's `stream()`.
///
/// A serial port then needs no line buffer.
///
/// ```
/// use are::{Nearest, are};
///
/// are! { enum Command { Reboot = T<1>("reboot"), Status = T<1>("status") } }
///
/// let mut line = Command::stream();
/// for byte in *b"stauts" {
///     line.push(byte);
/// }
/// assert_eq!(line.nearest(), Nearest::One(Command::Status, 1));
/// line.reset();
/// assert_eq!(line.nearest(), Nearest::None);
/// ```
#[derive(Clone)]
#[must_use]
pub struct NearestStream<E: Choice> {
    // It may be large, and a debug build would copy it for each wrapper.
    state: E::StreamState,
    unfinished: Fragment,
}

impl<E: Choice> Default for NearestStream<E> {
    #[inline(always)]
    fn default() -> Self {
        Self { state: StreamState::new(), unfinished: Fragment::default() }
    }
}

impl<E: Choice> NearestStream<E> {
    /// Reads one byte, which may be part of a character.
    pub fn push(&mut self, byte: u8) {
        self.feed([byte]);
    }

    /// Reads the next piece.
    pub fn feed(&mut self, piece: impl AsRef<[u8]>) {
        let is_bytes = E::SET.__machine().joint().symbols.is_bytes();
        self.unfinished.feed(piece.as_ref(), is_bytes, |symbols| self.state.feed(symbols));
    }

    /// The verdict on all that has been read, as if the input ended here.
    // Where RAM is scarce, its scratch must not stay in the caller's frame.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn nearest(&self) -> Nearest<E> {
        nearest_of(self.state.nearest_after(self.unfinished.bytes()))
    }

    /// Whether no continuation can match any variant.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.state.is_dead()
    }

    /// Forgets all that has been read.
    pub fn reset(&mut self) {
        self.unfinished = Default::default();
        self.state.reset();
    }
}

impl<E: Choice + fmt::Debug> fmt::Debug for NearestStream<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("NearestStream").field(&self.nearest()).finish()
    }
}
