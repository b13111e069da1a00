//! Matchers behind `dyn`.

use crate::matcher::Matcher;
use crate::search::Match;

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
    fn __find(&self, text: &[u8]) -> Option<Match>;
    #[doc(hidden)]
    fn __find_best(&self, text: &[u8]) -> Option<Match>;
    /// Whether `visit` says `true` of any end.
    #[doc(hidden)]
    fn __any_end(&self, text: &[u8], visit: &mut dyn FnMut((usize, u32)) -> bool) -> bool;
}

impl<M: Matcher> DynMatcher for M {
    fn __matches(&self, input: &[u8]) -> bool {
        self.matches(input)
    }

    fn __distance(&self, input: &[u8]) -> Option<u32> {
        self.distance(input)
    }

    fn __find(&self, text: &[u8]) -> Option<Match> {
        self.find(text)
    }

    fn __find_best(&self, text: &[u8]) -> Option<Match> {
        self.find_best(text)
    }

    fn __any_end(&self, text: &[u8], visit: &mut dyn FnMut((usize, u32)) -> bool) -> bool {
        self.find_ends(text).any(visit)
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
                self.__any_end(text.as_ref(), &mut |_| true)
            }

            /// See [`Matcher::find`].
            #[must_use]
            pub fn find(&self, text: impl AsRef<[u8]>) -> Option<Match> {
                self.__find(text.as_ref())
            }

            /// See [`Matcher::find_iter`].
            pub fn find_iter(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = Match> {
                let mut from = 0;
                core::iter::from_fn(move || {
                    let found = self.__find(text.as_ref().get(from..)?)?.shifted(from);
                    from = found.end();
                    Some(found)
                })
            }

            /// See [`Matcher::find_best`].
            #[must_use]
            pub fn find_best(&self, text: impl AsRef<[u8]>) -> Option<Match> {
                self.__find_best(text.as_ref())
            }

            /// Calls `visit` with each offset and distance of [`Matcher::find_ends`].
            pub fn for_each_end(&self, text: impl AsRef<[u8]>, mut visit: impl FnMut(usize, u32)) {
                self.__any_end(text.as_ref(), &mut |(end, distance)| {
                    visit(end, distance);
                    false
                });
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
