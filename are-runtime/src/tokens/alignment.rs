//! The edits between some tokens and a pattern.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::input::{FIRST_NAMED, Tokens, UNNAMED, character, distance_of};
use super::matcher::TokenMatcher;
use super::wanted::alternatives;
use crate::api::alignment::{Alignment, trace_alignment};
use crate::api::dyn_matcher::DynMatcher;
use crate::api::matcher::Matcher;
use crate::engine::traits::Input;
use crate::program::tables::Table;
use crate::table::list::List;
use crate::trace::edit::EditKind;

/// The tokens as characters, and their alignment.
struct AsCharacters<'m> {
    matcher: &'m dyn DynMatcher,
    names: &'m [u8],
    /// The span, with a character on each side where the input goes on, for `^` and `$` to see.
    text: String,
    span: Range<usize>,
    /// The number of the span's first token.
    first: usize,
    aligned: Alignment,
}

/// The edits between some tokens and a word of the pattern, from [`TokenMatcher::align`].
///
/// ```
/// use are::{EditKind, TokenMatcher, are};
///
/// let aligned = are!(tokens; L<2>(create pay [close cancel])).align(&["create", "pay"]).unwrap();
/// let [edit] = aligned.edits() else { panic!() };
/// assert_eq!((edit.kind(), edit.range()), (EditKind::Missing, 2..2));
/// assert_eq!(edit.wanted().collect::<Vec<_>>(), ["cancel", "close"]);
/// ```
#[derive(Clone)]
pub struct TokenAlignment<'m> {
    encoding: Rc<AsCharacters<'m>>,
    edits: Vec<TokenEdit<'m>>,
}

/// One edit of a [`TokenAlignment`].
#[derive(Clone)]
pub struct TokenEdit<'m> {
    encoding: Rc<AsCharacters<'m>>,
    kind: EditKind,
    range: Range<usize>,
    cost: u32,
    /// Where it stands in the corrected word.
    index: usize,
}

impl<'m> TokenAlignment<'m> {
    pub(super) fn new<M: TokenMatcher + ?Sized>(
        matcher: &'m M,
        tokens: &[impl AsRef<str>],
        range: Range<usize>,
    ) -> Option<Self> {
        let mut text = String::with_capacity(tokens.get(range.clone())?.len() + 2);
        let other = UNNAMED as u8 as char;
        text.extend((range.start > 0).then_some(other));
        let start = text.len();
        text.extend(tokens[range.clone()].iter().map(|token| character(matcher, token.as_ref())));
        let span = start..text.len();
        text.extend((range.end < tokens.len()).then_some(other));
        let input = Tokens { matcher, tokens };
        let before = input.sides_at(range.start).0;
        let after = input.sides_at(range.end).1;
        let distance =
            distance_of(matcher, Input { before, bytes: text[span.clone()].as_bytes(), after })?;
        let names = matcher.__encoded().table(Table::Names);
        let matcher = matcher.__matcher();
        let aligned =
            trace_alignment(matcher.__machine(), text.as_bytes(), span.clone(), distance)?;
        let encoding =
            Rc::new(AsCharacters { matcher, names, text, span, first: range.start, aligned });

        // Where the last edit ended: in the text, among the tokens and in the word.
        let mut at = start;
        let mut number = range.start;
        let mut index = 0;
        let count = |bytes: Range<usize>| encoding.text[bytes].chars().count();
        let edits = encoding.aligned.edits().iter().map(|edit| {
            let kept = count(at..edit.range().start);
            let range = number + kept..number + kept + count(edit.range());
            let own = TokenEdit {
                encoding: encoding.clone(),
                kind: edit.kind(),
                range,
                cost: edit.cost(),
                index: index + kept,
            };
            at = edit.range().end;
            number = own.range.end;
            index = own.index + edit.wanted().chars().count();
            own
        });
        Some(Self { edits: edits.collect(), encoding })
    }

    /// The edits in the order of the input, free ones included.
    #[must_use]
    pub fn edits(&self) -> &[TokenEdit<'m>] {
        &self.edits
    }

    /// The distance: the cost of the edits, and of the other sides of any `&`.
    #[inline]
    #[must_use]
    pub fn distance(&self) -> u32 {
        self.encoding.aligned.distance()
    }

    /// The tokens that a group matched.
    #[inline]
    #[must_use]
    pub fn group(&self, name: &str) -> Option<Range<usize>> {
        let AsCharacters { text, span, first, aligned, .. } = &*self.encoding;
        let bytes = aligned.group(name)?;
        let number = |at: usize| first + text[span.start..at].chars().count();
        Some(number(bytes.start)..number(bytes.end))
    }

    /// Runs of tokens, as [`Alignment::cigar`] writes them.
    #[inline]
    #[must_use]
    pub fn cigar(&self) -> String {
        self.encoding.aligned.cigar()
    }
}

impl<'m> TokenEdit<'m> {
    /// What it does.
    #[must_use]
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// The tokens of the input that it replaces. It is empty for a missing token.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What it adds to the distance, which may be 0.
    #[must_use]
    pub fn cost(&self) -> u32 {
        self.cost
    }

    /// For a substituted or a missing token: each token of the pattern that would do there, at the
    /// same cost and with the other edits unchanged, in byte order. For other edits, none.
    ///
    /// This is worked out when it is called, and takes longer than the alignment did.
    #[inline]
    pub fn wanted(&self) -> impl Iterator<Item = &'m str> + use<'m> {
        let AsCharacters { matcher, names, text, span, aligned, .. } = &*self.encoding;
        let symbols = match self.kind {
            EditKind::Substitute | EditKind::Missing => {
                alternatives(*matcher, text.as_bytes(), span.clone(), aligned, self.index)
            }
            _ => Vec::new(),
        };
        let name = |symbol: u32| {
            str::from_utf8(List::read(names).get(symbol.checked_sub(FIRST_NAMED)? as usize)).ok()
        };
        let mut wanted: Vec<&'m str> = symbols.into_iter().filter_map(name).collect();
        wanted.sort_unstable();
        wanted.into_iter()
    }
}

impl fmt::Debug for TokenAlignment<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("TokenAlignment")
            .field("distance", &self.distance())
            .field("edits", &self.edits)
            .finish()
    }
}

impl fmt::Debug for TokenEdit<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut edit = formatter.debug_struct("TokenEdit");
        edit.field("kind", &self.kind)
            .field("range", &self.range)
            .field("cost", &self.cost)
            .finish_non_exhaustive()
    }
}
