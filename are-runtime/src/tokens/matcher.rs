//! The [`TokenMatcher`] trait.

use core::ops::Range;

#[cfg(feature = "alloc")]
use super::alignment::TokenAlignment;
use super::input::{self, Tokens};
use super::stream::TokenStream;
use crate::api::groups::{Groups, trace_groups};
use crate::api::matcher::Matcher;
use crate::program::views::Encoded;
use crate::search::found::Match;
use crate::table::position::{Neighbour, Neighbours};

/// A compiled pattern with the directive `tokens`: the value of `are!`, a `struct` that it declares,
/// or a `TokenPattern`.
///
/// A token is anything that is `AsRef<str>`, and offsets count tokens. Each method does what that of
/// [`Matcher`] does for text. Only this crate implements the trait.
///
/// ```
/// use are::{TokenMatcher, are};
///
/// let order = are!(tokens; L<1>(create interleave!(pay, "check stock") ship));
/// assert_eq!(order.distance(["create", "check stock", "pay", "ship"]), Some(0));
/// assert_eq!(order.distance(["create", "pay", "ship"]), Some(1));
/// ```
pub trait TokenMatcher {
    #[doc(hidden)]
    type Matcher: Matcher;

    /// It reads each token's symbol as a character.
    #[doc(hidden)]
    fn __matcher(&self) -> &Self::Matcher;
    #[doc(hidden)]
    fn __symbol(&self, token: &str) -> u32;
    #[doc(hidden)]
    fn __encoded(&self) -> Encoded<'_>;

    /// Whether **all** the tokens together match.
    #[must_use]
    fn matches(&self, tokens: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        self.distance(tokens).is_some()
    }

    /// The least total cost at which they do. It may stop reading once they cannot.
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let greeting = are!(tokens; L<1>(good morning all));
    /// assert_eq!(greeting.distance("good evening all".split(' ')), Some(1));
    /// ```
    #[must_use]
    fn distance(&self, tokens: impl IntoIterator<Item = impl AsRef<str>>) -> Option<u32> {
        input::distance(self, Neighbour::EDGE, tokens.into_iter(), Neighbours::EDGE)
    }

    /// The first match of [`find_iter`](Self::find_iter).
    #[must_use]
    fn find(&self, tokens: &[impl AsRef<str>]) -> Option<Match> {
        self.find_iter(tokens).next()
    }

    /// The matches that do not overlap, chosen best first and yielded in order.
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let log = ["boot", "login", "fail", "lock", "idle", "login", "lock"];
    /// let found: Vec<_> = are!(tokens; D<1>(login fail lock)).find_iter(&log).map(|it| it.range()).collect();
    /// assert_eq!(found, [1..4, 5..7]);
    /// ```
    fn find_iter(&self, tokens: &[impl AsRef<str>]) -> impl Iterator<Item = Match> {
        let mut from = 0;
        core::iter::from_fn(move || {
            let found = Tokens { matcher: self, tokens }.find_next(from);
            from = found.map_or(tokens.len(), |found| found.end());
            found
        })
    }

    /// The match with the least distance; of those the leftmost, and of those the longest.
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let log = ["open", "close", "idle", "open", "read", "close"];
    /// let best = are!(tokens; L<1>(open read close)).find_best(&log).unwrap();
    /// assert_eq!((best.range(), best.distance()), (3..6, 0));
    /// ```
    #[must_use]
    fn find_best(&self, tokens: &[impl AsRef<str>]) -> Option<Match> {
        Tokens { matcher: self, tokens }.find_best()
    }

    /// The tokens that each `(name: …)` matched, if all the tokens together match.
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let order = are!(tokens; create (work: [pack label]*) ship);
    /// let groups = order.groups(&["create", "pack", "label", "ship"]).unwrap();
    /// assert_eq!(groups.get("work"), Some(1..3));
    /// ```
    #[must_use]
    fn groups(&self, tokens: &[impl AsRef<str>]) -> Option<Groups<'_>> {
        self.groups_at(tokens, 0..tokens.len())
    }

    /// [`groups`](Self::groups) for a span, such as [`Match::range`].
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let session = are!(tokens; open (work: read*) close);
    /// let log = ["idle", "open", "read", "read", "close"];
    /// let found = session.find(&log).unwrap();
    /// assert_eq!(session.groups_at(&log, found.range()).unwrap().get("work"), Some(2..4));
    /// ```
    #[must_use]
    fn groups_at(&self, tokens: &[impl AsRef<str>], range: Range<usize>) -> Option<Groups<'_>> {
        let tokens = Tokens { matcher: self, tokens };
        let distance = tokens.distance_at(range.clone())?;
        trace_groups(self.__matcher().__machine(), &tokens, range, distance)
    }

    /// The edits that turn the tokens into a word of the pattern.
    ///
    /// ```
    /// use are::{EditKind, TokenMatcher, are};
    ///
    /// let order = are!(tokens; L<1>(create pay ship));
    /// let alignment = order.align(&["create", "ship"]).unwrap();
    /// assert_eq!(alignment.edits()[0].kind(), EditKind::Missing);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    fn align(&self, tokens: &[impl AsRef<str>]) -> Option<TokenAlignment<'_>> {
        self.align_at(tokens, 0..tokens.len())
    }

    /// [`align`](Self::align) for a span.
    #[cfg(feature = "alloc")]
    #[must_use]
    fn align_at(
        &self,
        tokens: &[impl AsRef<str>],
        range: Range<usize>,
    ) -> Option<TokenAlignment<'_>> {
        TokenAlignment::new(self, tokens, range)
    }

    /// [`distance`](Self::distance) for tokens that arrive one at a time.
    ///
    /// ```
    /// use are::{TokenMatcher, are};
    ///
    /// let mut case = are!(tokens; L<1>(create pay ship)).stream();
    /// case.feed("create");
    /// case.feed("ship");
    /// assert_eq!(case.distance(), Some(1));
    /// ```
    fn stream(&self) -> TokenStream<'_, Self> {
        TokenStream::new(self)
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<M: TokenMatcher + ?Sized> TokenMatcher for $pointer {
            type Matcher = M::Matcher;

            #[inline(always)]
            fn __matcher(&self) -> &M::Matcher {
                M::__matcher(self)
            }

            #[inline(always)]
            fn __symbol(&self, token: &str) -> u32 {
                M::__symbol(self, token)
            }

            #[inline(always)]
            fn __encoded(&self) -> Encoded<'_> {
                M::__encoded(self)
            }
        }
    )*};
}

pointers!(&M);
#[cfg(feature = "alloc")]
pointers!(alloc::boxed::Box<M>, alloc::rc::Rc<M>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pointers!(alloc::sync::Arc<M>);
