//! The [`Matcher`] trait.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::ops::Range;

#[cfg(feature = "alloc")]
use super::alignment::Alignment;
use super::groups::{Groups, groups_of};
use super::iterators::{FindEnds, FindIter};
#[cfg(feature = "std")]
use super::reader::ReaderEnds;
use super::scanner::Scanner;
use super::stream::Stream;
use crate::program::machine::{self, Machine};
use crate::program::plan::Plan;
use crate::search::found::Match;
#[cfg(feature = "alloc")]
use crate::search::{batch, overlaps};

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

/// A compiled pattern: the value of `are!`, a `struct` that it declares, a `Pattern`, or a member
/// of a set.
///
/// Input is anything that is `AsRef<[u8]>`. Unless the pattern says `bytes`, it is read as
/// `String::from_utf8_lossy` would read it. Offsets are in bytes and fall between symbols, so
/// they slice a `&str`; but under `bytes` they may fall inside a character. Searches report non-empty matches only.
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

    /// Whether the **whole** input matches. To look inside a text, use
    /// [`occurs_in`](Self::occurs_in).
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let word = are!(L<1>("hello"));
    /// assert!(word.matches("hallo"));
    /// assert!(!word.matches("hello there"));
    /// ```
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
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let word = are!(L<1>("error"));
    /// assert!(word.occurs_in("an eror occurred"));
    /// assert!(!word.occurs_in("all is well"));
    /// ```
    #[doc(alias = "is_match", alias = "contains")]
    #[must_use]
    fn occurs_in(&self, text: impl AsRef<[u8]>) -> bool {
        self.__machine().ends().occurs_in(text.as_ref())
    }

    /// The first match of [`find_iter`](Self::find_iter).
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let found = are!(L<1>("hello")).find("say helo").unwrap();
    /// assert_eq!((found.range(), found.distance()), (4..8, 1));
    /// ```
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
        FindIter::new(self, text)
    }

    /// Every span that matches, with its least distance: by start, and then by end.
    ///
    /// It is lazy, and skips text without matches as quickly as [`find_iter`](Self::find_iter). Near
    /// a match it reads on from each start, for as long as a match can be.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let spans: Vec<_> = are!(H<1>("aa")).find_overlapping_iter("aab").map(|m| (m.range(), m.distance())).collect();
    /// assert_eq!(spans, [(0..2, 0), (1..3, 1)]);
    /// ```
    #[cfg(feature = "alloc")]
    fn find_overlapping_iter(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = Match> {
        let machine = self.__machine();
        overlaps::of_pattern(machine::search(machine), machine::anchored(machine), text)
            .map(|(_, found)| found)
    }

    /// Matches that do not overlap, in text order. They are chosen by the least key, and then as
    /// [`find_iter`](Self::find_iter) chooses. It holds one chain of overlapping spans at a time.
    ///
    /// ```
    /// use are::{Match, Matcher, are};
    ///
    /// // A long match with an error beats a short one without.
    /// let adapter = are!(H<1>(prefix!(3, "AGATCGGA")));
    /// let read = "TTAGATCTGATT";
    /// let score = |m: Match| 2 * i64::from(m.distance()) - m.range().len() as i64;
    /// assert_eq!(adapter.find(read).unwrap().range(), 2..7);
    /// assert_eq!(adapter.find_iter_by_key(read, score).next().unwrap().range(), 2..10);
    /// ```
    #[cfg(feature = "alloc")]
    fn find_iter_by_key<K: Ord>(
        &self,
        text: impl AsRef<[u8]>,
        mut key: impl FnMut(Match) -> K,
    ) -> impl Iterator<Item = Match> {
        let spans = self.find_overlapping_iter(text).map(|found| (0, found));
        overlaps::by_key(spans, move |(_, found)| key(found)).map(|(_, found)| found)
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
        machine::search(self.__machine()).find_best(text.as_ref())
    }

    /// What [`find_best`](Self::find_best) gives for each of `texts`, in order. For many short texts, such as
    /// reads or lines, it is several times faster than a call for each.
    ///
    /// It is lazy, but takes about 60 KiB of texts before it gives the first answer for them. So do not use
    /// it for lines that a person is typing.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let reads = ["TTAGATCGGAAGTT", "CCCCCCCC", "AGATCGAAG"];
    /// let adapter = are!(L<1>("AGATCGGAAG"));
    /// let starts: Vec<_> = adapter.find_best_each(reads).map(|best| Some(best?.start())).collect();
    /// assert_eq!(starts, [Some(2), None, Some(0)]);
    /// ```
    #[cfg(feature = "alloc")]
    fn find_best_each(
        &self,
        texts: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> impl Iterator<Item = Option<Match>> {
        batch::best_of_each(machine::search(self.__machine()), texts.into_iter())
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
        FindEnds::new(self, text)
    }

    /// Where each `(name: …)` matched, if the whole input matches.
    ///
    /// The groups are those of one way of matching at the least distance. It is the way that the
    /// `regex` crate would take, except that a substitution is preferred to extra and missing symbols.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let setting = are!(T<1>("set") ' ' (value: [0-9]{1,}));
    /// assert_eq!(setting.groups("ste 42").unwrap().get("value"), Some(4..6));
    /// ```
    #[inline]
    #[must_use]
    fn groups(&self, input: impl AsRef<[u8]>) -> Option<Groups<'_>> {
        let input = input.as_ref();
        self.groups_at(input, 0..input.len())
    }

    /// [`groups`](Self::groups) for a span of a text, such as [`Match::range`]. Assertions see the
    /// text around it, and offsets are into the text.
    ///
    /// It is `None` if the span is no match, or is not a range of whole symbols of the text.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let total = are!(word!(L<1>("TOTAL")) ' ' (sum: [0-9]{1,}));
    /// let text = "SUBTOTAL 9, T0TAL 12";
    /// let found = total.find_best(text).unwrap();
    /// assert_eq!(total.groups_at(text, found.range()).unwrap().get("sum"), Some(18..20));
    /// ```
    #[inline]
    #[must_use]
    fn groups_at(&self, text: impl AsRef<[u8]>, range: Range<usize>) -> Option<Groups<'_>> {
        groups_of(self.__machine(), text.as_ref(), range)
    }

    /// What the whole input should have read, and the edits that lead there. It is for the same way
    /// of matching as the [`groups`](Self::groups).
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let alignment = are!(L<1>("TOTAL")).align("T0TAL").unwrap();
    /// assert_eq!(alignment.corrected(), "TOTAL");
    /// assert_eq!(alignment.edits()[0].range(), 1..2);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    fn align(&self, input: impl AsRef<[u8]>) -> Option<Alignment> {
        let input = input.as_ref();
        self.align_at(input, 0..input.len())
    }

    /// [`align`](Self::align) for a span of a text, as for [`groups_at`](Self::groups_at).
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let total = are!(L<1>("TOTAL"));
    /// let text = "paid: T0TAL 12";
    /// let found = total.find(text).unwrap();
    /// let alignment = total.align_at(text, found.range()).unwrap();
    /// assert_eq!(alignment.edits()[0].range(), 7..8);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    fn align_at(&self, text: impl AsRef<[u8]>, range: Range<usize>) -> Option<Alignment> {
        let machine = self.__machine();
        let text = text.as_ref();
        let distance = machine::distance_at(machine, text, range.clone())?;
        super::alignment::trace_alignment(machine, text, range, distance)
    }

    /// Every word of the pattern that the whole input can stand for, as an alignment. Each word
    /// comes once, at its least distance. The nearest come first, then the shortest, and then they
    /// are in byte order. The iterator is lazy, and may have no end.
    ///
    /// Unlike [`align`](Self::align), it goes through the symbols of a class of up to 256. To learn
    /// whether one word is nearer than all others, collect into a [`Nearest`](crate::Nearest).
    ///
    /// ```
    /// use are::{Matcher, Nearest, are};
    ///
    /// let dose = are!(L<1>("15 mg" | "50 mg" | "80 mg"));
    /// let words: Vec<_> = dose.corrections("50 mg").map(|it| it.corrected().to_owned()).collect();
    /// assert_eq!(words, ["50 mg", "80 mg"]);
    /// assert!(matches!(dose.corrections("10 mg").collect(), Nearest::Tie(_, _, 1)));
    /// ```
    #[cfg(feature = "alloc")]
    fn corrections(&self, input: impl AsRef<[u8]>) -> impl Iterator<Item = Alignment> {
        let range = 0..input.as_ref().len();
        self.corrections_at(input, range)
    }

    /// [`corrections`](Self::corrections) for a span of a text, as for [`groups_at`](Self::groups_at).
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let unit = are!(word!(L<1>("mg" | "ml")));
    /// let words: Vec<_> = unit.corrections_at("50 mq", 3..5).map(|it| it.corrected().to_owned()).collect();
    /// assert_eq!(words, ["mg", "ml"]);
    /// ```
    #[cfg(feature = "alloc")]
    fn corrections_at(
        &self,
        text: impl AsRef<[u8]>,
        range: Range<usize>,
    ) -> impl Iterator<Item = Alignment> {
        let machine = self.__machine();
        let distance = machine::distance_at(machine, text.as_ref(), range.clone());
        super::corrections::of(
            machine.tracing(),
            machine.spelling(),
            machine.lexicon(),
            text,
            range,
            distance,
        )
    }

    /// The text with each match of [`find_iter`](Self::find_iter) replaced by what `with` makes of it.
    ///
    /// Under `bytes` a match may cut a character, and what is left of that one becomes U+FFFD.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let total = are!(word!(L<1>("TOTAL")));
    /// assert_eq!(total.replace_all("(T0TAL): 5", |_| "TOTAL"), "(TOTAL): 5");
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    fn replace_all<R: AsRef<str>>(&self, text: &str, mut with: impl FnMut(Match) -> R) -> String {
        replaced(text, self.find_iter(text).map(|found| (found, with(found))))
    }

    /// [`distance`](Self::distance) for input that arrives in pieces.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let word = are!(L<1>("reboot"));
    /// let mut stream = word.stream();
    /// stream.feed("re");
    /// stream.feed("bot");
    /// assert_eq!(stream.distance(), Some(1));
    /// ```
    fn stream(&self) -> Stream<'_, Self> {
        Stream::new(self)
    }

    /// [`find_ends`](Self::find_ends) for text that arrives in pieces, in constant memory.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let mut scanner = are!(H<1>("GATTACA")).scanner();
    /// assert_eq!(scanner.feed("CCGATT").next(), None);
    /// assert_eq!(scanner.feed("TCAGG").next(), Some((9, 1)));
    /// ```
    fn scanner(&self) -> Scanner<'_, Self> {
        Scanner::new(self)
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
        ReaderEnds::new(self, reader)
    }

    /// Which engine decides [`matches`](Self::matches).
    ///
    /// ```
    /// use are::{Engine, Matcher, are};
    ///
    /// assert_eq!(are!(L<1>("hello")).engine(), Engine::Dfa);
    /// let limit = 1;
    /// assert_eq!(are!(L<{ limit }>("hello")).engine(), Engine::Nfa);
    /// ```
    #[must_use]
    fn engine(&self) -> Engine {
        if self.__machine().whole().dfa.is_some() { Engine::Dfa } else { Engine::Nfa }
    }

    /// The bytes of tables behind [`matches`](Self::matches), the symbol map included. For a
    /// DFA, this is what `max_table_bytes` limits. Search has tables of its own.
    #[must_use]
    fn table_bytes(&self) -> usize {
        self.__machine().whole().table_bytes
    }

    /// Which engine and filter does each job, and the bytes of each table, to be printed.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let plan = are!(L<2>("necessary")).plan();
    /// assert!(plan.to_string().starts_with("whole input: DFA"));
    /// ```
    #[must_use]
    fn plan(&self) -> Plan {
        self.__machine().plan()
    }
}

#[cfg(feature = "alloc")]
pub(super) fn replaced<R: AsRef<str>>(
    text: &str,
    replacements: impl Iterator<Item = (Match, R)>,
) -> String {
    let mut result = String::with_capacity(text.len());
    let mut kept = 0;
    for (found, replacement) in replacements {
        result += &String::from_utf8_lossy(&text.as_bytes()[kept..found.start]);
        result += replacement.as_ref();
        kept = found.end;
    }
    result + &String::from_utf8_lossy(&text.as_bytes()[kept..])
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<M: Matcher + ?Sized> Matcher for $pointer {
            type Machine = M::Machine;

            #[inline(always)]
            fn __machine(&self) -> &M::Machine {
                M::__machine(self)
            }
        }
    )*};
}

pointers!(&M);
#[cfg(feature = "alloc")]
pointers!(alloc::boxed::Box<M>, alloc::rc::Rc<M>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pointers!(alloc::sync::Arc<M>);
