//! The [`Matcher`] trait.

use crate::machine::{self, Machine};
#[cfg(feature = "std")]
use crate::reader::ReaderEnds;
use crate::search::{self, FindEnds, FindIter, Match, Scanner};
use crate::stream::Stream;

/// What decides whether whole input matches. Every engine gives the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// A minimal deterministic automaton: one table look-up for each symbol.
    Dfa,
    /// The derivated-term automaton, interpreted or simulated bit-parallel. It serves costs and
    /// bounds given at run time, and patterns whose DFA would be too large.
    Nfa,
}

/// A compiled pattern: the value of `are!`, a `struct` that it declares, or a `Pattern`.
///
/// Input is anything that is `AsRef<[u8]>`. Unless the pattern says `bytes`, it is read as
/// `String::from_utf8_lossy` would read it. Offsets are in bytes and fall between symbols, so
/// they always slice a `&str`. Searches report non-empty matches only.
///
/// Only this crate implements the trait. To keep different matchers in one slice, see
/// [`DynMatcher`](crate::DynMatcher).
///
/// ```
/// use are::{Matcher, are};
///
/// let hello = are!(L<1>("hello"));
/// assert!(hello.matches("helo"));
/// assert!(!hello.matches("say helo"));
/// assert!(hello.occurs_in("say helo"));
/// ```
pub trait Matcher {
    #[doc(hidden)]
    type Machine: Machine;

    #[doc(hidden)]
    fn __machine(&self) -> &Self::Machine;

    /// Whether the **whole** input is in the language. To look inside a text, use
    /// [`occurs_in`](Self::occurs_in).
    #[doc(alias = "is_match")]
    #[inline]
    #[must_use]
    fn matches(&self, input: impl AsRef<[u8]>) -> bool {
        machine::matches(self.__machine(), input.as_ref())
    }

    /// The least total cost at which the whole input matches, saturating at `u32::MAX`.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let kitten = are!(L<3>("kitten"));
    /// assert_eq!(kitten.distance("sitting"), Some(3));
    /// assert_eq!(kitten.distance("dog"), None);
    /// ```
    #[inline]
    #[must_use]
    fn distance(&self, input: impl AsRef<[u8]>) -> Option<u32> {
        machine::distance(self.__machine(), input.as_ref())
    }

    /// Whether [`find`](Self::find) would find something. It stops at the first end of a match.
    #[doc(alias = "is_match", alias = "contains")]
    #[must_use]
    fn occurs_in(&self, text: impl AsRef<[u8]>) -> bool {
        self.find_ends(text.as_ref()).next().is_some()
    }

    /// The first match of [`find_iter`](Self::find_iter).
    #[must_use]
    fn find(&self, text: impl AsRef<[u8]>) -> Option<Match> {
        self.find_iter(text.as_ref()).next()
    }

    /// The non-overlapping matches, chosen best first and yielded in text order.
    ///
    /// All matching spans are ordered by distance, then by start, then longest first, and each is
    /// taken that overlaps none already taken. The time is linear in the text if matches have a
    /// greatest length; otherwise each match may cost a pass over the rest of the text.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let text = "say hello, or hallo";
    /// let found: Vec<_> =
    ///     are!(L<1>("hello")).find_iter(text).map(|m| (&text[m.range()], m.distance())).collect();
    /// assert_eq!(found, [("hello", 0), ("hallo", 1)]);
    /// ```
    fn find_iter<T: AsRef<[u8]>>(&self, text: T) -> FindIter<'_, Self, T> {
        FindIter::new(self.__machine(), text)
    }

    /// The match with the least distance; of those the leftmost, and of those the longest.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let best = are!(L<2>("color")).find_best("collar, colour").unwrap();
    /// assert_eq!((best.start(), best.distance()), (8, 1));
    /// ```
    #[must_use]
    fn find_best(&self, text: impl AsRef<[u8]>) -> Option<Match> {
        search::find_best(self.__machine(), text.as_ref())
    }

    /// Every offset at which a match ends, ascending, with the least distance that ends there.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let ends: Vec<_> = are!(L<1>("ACGT")).find_ends("xACGTx").collect();
    /// assert_eq!(ends, [(4, 1), (5, 0), (6, 1)]);
    /// ```
    fn find_ends<T: AsRef<[u8]>>(&self, text: T) -> FindEnds<'_, Self, T> {
        FindEnds::new(self.__machine(), text)
    }

    /// [`distance`](Self::distance) for input that arrives in pieces.
    fn stream(&self) -> Stream<'_, Self> {
        Stream::new(self.__machine())
    }

    /// [`find_ends`](Self::find_ends) for text that arrives in pieces, in constant memory.
    fn scanner(&self) -> Scanner<'_, Self> {
        Scanner::new(self.__machine())
    }

    /// [`find_ends`](Self::find_ends) over all that `reader` gives, in constant memory.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let file = std::io::Cursor::new("an eror occurred");
    /// let ends = are!(L<1>("error")).scan_reader(file).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(ends, [(7, 1)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn scan_reader<R: std::io::Read>(&self, reader: R) -> ReaderEnds<'_, Self, R> {
        ReaderEnds::new(self.scanner(), reader)
    }

    /// Which engine decides [`matches`](Self::matches).
    #[must_use]
    fn engine(&self) -> Engine {
        if self.__machine().decider().is_some() { Engine::Dfa } else { Engine::Nfa }
    }

    /// The bytes of tables behind [`matches`](Self::matches), the symbol map included. For a
    /// DFA, this is what `max_table_bytes` limits. Search has tables of its own.
    #[must_use]
    fn table_bytes(&self) -> usize {
        self.__machine().table_bytes()
    }
}

impl<M: Matcher + ?Sized> Matcher for &M {
    type Machine = M::Machine;

    #[inline(always)]
    fn __machine(&self) -> &M::Machine {
        M::__machine(self)
    }
}
