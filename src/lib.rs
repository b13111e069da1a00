//! Approximate regular expressions, compiled to static tables.
//!
//! [`are!`] turns a pattern into a [`Matcher`] at compile time. The matcher needs no heap and no
//! start-up, and the distance that it reports is always the true minimum.
//!
//! ```
//! use are::{Matcher, are};
//!
//! let word = are!(L<2>("necessary"));
//! assert!(word.matches("neccesary"));
//! assert_eq!(word.distance("necesary"), Some(1));
//! assert_eq!(word.find("if nesessary, call").map(|found| found.range()), Some(3..12));
//! ```
//!
//! Two things differ from most regex libraries: `+` is union, and
//! [`matches`](Matcher::matches) takes the whole input.
//!
//! | To | Use |
//! |---|---|
//! | start, one idea at a time | the [tutorial](manual::tutorial), and then the rest of the [`manual`] |
//! | learn the syntax | [`are!`] |
//! | match, measure, search or stream | [`Matcher`] |
//! | read input into your own structs and enums | [`Parse`] |
//! | read a field, or correct it | [`Groups`], and `Alignment` |
//! | search or rank many patterns | [`MatcherSet`], and [`Choice`] for an `enum` |
//! | match words or events, and not letters | [`TokenMatcher`] |
//! | supply costs at run time, without a heap | [`Cost`] |
//! | keep different matchers in one slice | [`DynMatcher`] |
//! | compile a pattern at run time | `Pattern`, `PatternSet`, `TokenPattern` |
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | x86-64 vector search, `Matcher::scan_reader`, and `alloc` |
//! | `alloc` | alignments, corrections, overlapping matches, and `Matcher::replace_all` |
//! | `dynamic` | `Pattern`, `PatternSet`, `TokenPattern` and `CostTable`, which need `alloc` but not `std` |
//! | `fst` | `fst::Automaton` for every matcher |
//! | `serde` | a `Pattern` read and written as its text |
//!
//! The construction is that of J.-M. Champarnaud, H. Jeanne and L. Mignot, *Derivatives of
//! Approximate Regular Expressions*.

#![no_std]
#![forbid(unsafe_code)]
// No pattern in the manual may draw a warning.
#![doc(test(attr(allow(unused), deny(deprecated))))]

#[cfg(feature = "dynamic")]
pub use are_compiler::{
    Automaton, CostTable, Error, Pattern, PatternBuilder, PatternSet, Side, TokenPattern, Warning,
};
#[cfg(feature = "std")]
pub use are_runtime::ReaderEnds;
#[cfg(feature = "alloc")]
pub use are_runtime::{Alignment, Edit, EditKind, TokenAlignment, TokenEdit};
pub use are_runtime::{
    Choice, Cost, DynMatcher, Engine, FindEnds, FindIter, Groups, GroupsIter, Match, Matcher,
    MatcherSet, Member, Nearest, NearestStream, Parse, ParseError, ParseErrorKind, Plan, Scanner,
    ScannerEnds, SetPlan, Stream, TokenMatcher, TokenStream, VariantInfo,
};

/// Compiles an approximate regular expression to a [`Matcher`], or declares several as items.
///
#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/syntax.md")]
#[macro_export]
macro_rules! are {
    ($($input:tt)*) => {
        $crate::__private::expand! { $crate $($input)* }
    };
}

/// What generated code refers to. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use are_accel::support::{Fast, FastSet, FastTables, IndexTables};
    pub use are_runtime::for_macro::{
        AskBytes, AskChars, Compiled, CompiledSet, CompiledTokens, Core, CoreSet, Oversized,
        PackedStream, Programs, SetTables, Supplied, Tables, TokenTables, WordStream, as_char,
        cost_closure, engine_of, lend_oversized, long_page_len, matches_const, short_page_len,
        table_bytes_of, token_symbol,
    };
    #[cfg(feature = "alloc")]
    pub use are_runtime::parts::{Edited, FieldVec};
    pub use are_runtime::parts::{
        Encoded, EncodedSet, FieldResult, Fields, MemberId, VariantText, as_field, as_item,
        as_number, as_small_integer, as_text, as_unit_item, on_stack,
    };
    // The procedural macro runs on the host, so which of its forms is called tells it of the target.
    #[cfg(all(not(target_os = "none"), feature = "alloc"))]
    pub use are_macros::expand;
    #[cfg(all(target_os = "none", feature = "alloc"))]
    pub use are_macros::expand_for_bare_metal as expand;
    #[cfg(all(target_os = "none", not(feature = "alloc")))]
    pub use are_macros::expand_for_bare_metal_without_alloc as expand;
    #[cfg(all(not(target_os = "none"), not(feature = "alloc")))]
    pub use are_macros::expand_without_alloc as expand;
    pub use are_runtime::__impl_fst as impl_fst;
    pub use phf;
}

// Its snippets are tested only with the features that they use.
#[cfg(any(all(doc, not(doctest)), all(doctest, feature = "dynamic", feature = "fst")))]
pub mod manual;
