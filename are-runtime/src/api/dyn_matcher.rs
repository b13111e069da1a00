//! Matchers behind `dyn`.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;
use core::ops::Range;

#[cfg(feature = "alloc")]
use super::alignment::Alignment;
use super::groups::Groups;
use super::matcher::Matcher;
use crate::program::machine;
use crate::program::plan::Plan;
use crate::search::found::Match;
use crate::search::matches::Search;
#[cfg(feature = "alloc")]
use crate::search::overlaps::{self, Anchored};
#[cfg(feature = "alloc")]
use crate::trace::table::{Lexicon, Spelling};
use crate::trace::tracer::Tracing;

/// Any [`Matcher`] as a trait object, so that different patterns share a slice without a heap.
///
/// `Matcher` is generic over its input, so it cannot be `dyn` itself. Streams and scanners are
/// sized by their pattern, and are not offered here.
///
/// ```
/// use are::{DynMatcher, are};
///
/// let fields: [&dyn DynMatcher; 2] = [&are!(L<1>("invoice")), &are!([0-9]{4})];
/// assert_eq!(fields.iter().position(|field| field.matches("2026")), Some(1));
/// assert_eq!(fields[0].distance("invoke"), None);
/// ```
pub trait DynMatcher {
    #[doc(hidden)]
    fn __matches(&self, input: &[u8]) -> bool;
    #[doc(hidden)]
    fn __distance(&self, input: &[u8]) -> Option<u32>;
    #[doc(hidden)]
    fn __distance_at(&self, text: &[u8], range: Range<usize>) -> Option<u32>;
    // The rest give tables, so that the code that runs them is linked only if it is called.
    #[doc(hidden)]
    fn __search(&self) -> Search<'_>;
    #[doc(hidden)]
    fn __tracing(&self) -> Tracing<'_>;

    #[doc(hidden)]
    fn __compact_tracing(&self) -> Option<machine::CompactTracing<'_>>;
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn __spelling(&self) -> &Spelling<'_>;
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn __lexicon(&self) -> &Lexicon<'_>;
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn __anchored(&self) -> Anchored<'_>;
    #[doc(hidden)]
    fn __plan(&self) -> Plan;
}

impl<M: Matcher> DynMatcher for M {
    fn __matches(&self, input: &[u8]) -> bool {
        self.matches(input)
    }

    fn __distance(&self, input: &[u8]) -> Option<u32> {
        self.distance(input)
    }

    fn __distance_at(&self, text: &[u8], range: Range<usize>) -> Option<u32> {
        machine::distance_at(self.__machine(), text, range)
    }

    fn __search(&self) -> Search<'_> {
        machine::search(self.__machine())
    }

    fn __tracing(&self) -> Tracing<'_> {
        machine::Machine::tracing(self.__machine())
    }

    fn __compact_tracing(&self) -> Option<machine::CompactTracing<'_>> {
        machine::Machine::compact_tracing(self.__machine())
    }

    #[cfg(feature = "alloc")]
    fn __spelling(&self) -> &Spelling<'_> {
        machine::Machine::spelling(self.__machine())
    }

    #[cfg(feature = "alloc")]
    fn __lexicon(&self) -> &Lexicon<'_> {
        machine::Machine::lexicon(self.__machine())
    }

    #[cfg(feature = "alloc")]
    fn __anchored(&self) -> Anchored<'_> {
        machine::anchored(self.__machine())
    }

    fn __plan(&self) -> Plan {
        self.plan()
    }
}

// Inherent methods, because only those can be generic on a trait object.
macro_rules! methods {
    ($($object:ty),*) => {$(
        impl $object {
            /// See [`Matcher::matches`].
            #[must_use]
            pub fn matches(&self, input: impl AsRef<[u8]>) -> bool {
                self.__matches(input.as_ref())
            }

            /// See [`Matcher::distance`].
            #[must_use]
            pub fn distance(&self, input: impl AsRef<[u8]>) -> Option<u32> {
                self.__distance(input.as_ref())
            }

            /// See [`Matcher::occurs_in`].
            #[must_use]
            pub fn occurs_in(&self, text: impl AsRef<[u8]>) -> bool {
                self.__search().ends.occurs_in(text.as_ref())
            }

            /// See [`Matcher::find`].
            #[must_use]
            pub fn find(&self, text: impl AsRef<[u8]>) -> Option<Match> {
                self.find_iter(text).next()
            }

            /// See [`Matcher::find_iter`].
            pub fn find_iter(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = Match> {
                let mut cursor = self.__search().ends.cursor(text.as_ref(), 0);
                core::iter::from_fn(move || self.__search().find_next(&mut cursor, text.as_ref()))
            }

            /// See [`Matcher::find_overlapping_iter`].
            #[cfg(feature = "alloc")]
            pub fn find_overlapping_iter(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = Match> {
                overlaps::of_pattern(self.__search(), self.__anchored(), text).map(|(_, found)| found)
            }

            /// See [`Matcher::find_iter_by_key`].
            #[cfg(feature = "alloc")]
            pub fn find_iter_by_key<K: Ord>(
                &self,
                text: impl AsRef<[u8]>,
                mut key: impl FnMut(Match) -> K,
            ) -> impl Iterator<Item = Match> {
                let spans = overlaps::of_pattern(self.__search(), self.__anchored(), text);
                overlaps::by_key(spans, move |(_, found)| key(found)).map(|(_, found)| found)
            }

            /// See [`Matcher::find_best`].
            #[must_use]
            pub fn find_best(&self, text: impl AsRef<[u8]>) -> Option<Match> {
                self.__search().find_best(text.as_ref())
            }

            /// See [`Matcher::find_best_each`].
            #[cfg(feature = "alloc")]
            pub fn find_best_each(
                &self,
                texts: impl IntoIterator<Item = impl AsRef<[u8]>>,
            ) -> impl Iterator<Item = Option<Match>> {
                crate::search::batch::best_of_each(self.__search(), texts.into_iter())
            }

            /// Calls `visit` with each offset and distance of [`Matcher::find_ends`].
            pub fn for_each_end(&self, text: impl AsRef<[u8]>, mut visit: impl FnMut(usize, u32)) {
                self.__search().ends.for_each(text.as_ref(), &mut visit);
            }

            /// See [`Matcher::groups`].
            #[must_use]
            pub fn groups(&self, input: impl AsRef<[u8]>) -> Option<Groups<'_>> {
                self.groups_at(&input, 0..input.as_ref().len())
            }

            /// See [`Matcher::groups_at`].
            #[must_use]
            pub fn groups_at(&self, text: impl AsRef<[u8]>, range: Range<usize>) -> Option<Groups<'_>> {
                if let Some(tracing) = self.__compact_tracing() {
                    return Groups::by_finder(&tracing, text.as_ref(), range);
                }
                let distance = self.__distance_at(text.as_ref(), range.clone())?;
                Groups::by_tracer(&self.__tracing(), text.as_ref(), range, distance)
            }

            /// See [`Matcher::align`].
            #[cfg(feature = "alloc")]
            #[must_use]
            pub fn align(&self, input: impl AsRef<[u8]>) -> Option<Alignment> {
                self.align_at(&input, 0..input.as_ref().len())
            }

            /// See [`Matcher::align_at`].
            #[cfg(feature = "alloc")]
            #[must_use]
            pub fn align_at(&self, text: impl AsRef<[u8]>, range: Range<usize>) -> Option<Alignment> {
                let distance = self.__distance_at(text.as_ref(), range.clone())?;
                Alignment::trace(&self.__tracing(), self.__spelling(), text.as_ref(), range, distance)
            }

            /// See [`Matcher::corrections`].
            #[cfg(feature = "alloc")]
            pub fn corrections(&self, input: impl AsRef<[u8]>) -> impl Iterator<Item = Alignment> {
                let range = 0..input.as_ref().len();
                self.corrections_at(input, range)
            }

            /// See [`Matcher::corrections_at`].
            #[cfg(feature = "alloc")]
            pub fn corrections_at(
                &self,
                text: impl AsRef<[u8]>,
                range: Range<usize>,
            ) -> impl Iterator<Item = Alignment> {
                let distance = self.__distance_at(text.as_ref(), range.clone());
                let spelling = self.__spelling();
                let lexicon = self.__lexicon();
                super::corrections::of(self.__tracing(), spelling, lexicon, text, range, distance)
            }

            /// See [`Matcher::replace_all`].
            #[cfg(feature = "alloc")]
            #[must_use]
            pub fn replace_all<R: AsRef<str>>(&self, text: &str, mut with: impl FnMut(Match) -> R) -> String {
                super::matcher::replaced(text, self.find_iter(text).map(|found| (found, with(found))))
            }

            /// See [`Matcher::plan`].
            #[must_use]
            pub fn plan(&self) -> Plan {
                self.__plan()
            }
        }

        impl fmt::Debug for $object {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_struct("DynMatcher").finish_non_exhaustive()
            }
        }
    )*};
}

methods!(
    dyn DynMatcher + '_,
    dyn DynMatcher + Send + '_,
    dyn DynMatcher + Sync + '_,
    dyn DynMatcher + Send + Sync + '_
);
