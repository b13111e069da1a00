//! The [`Parse`] trait.

use core::ops::Range;

use super::choice::{Chosen, check_tie, choose};
use super::error::{ParseError, ParseErrorKind};
use super::fields::{FieldResult, Fields};
use super::spans::find_group;
use super::variant::{VariantInfo, VariantText};
use crate::api::groups::Groups;
use crate::api::set::{completions, with_search};
use crate::program::machine::Machine;
use crate::search::found::Match;
use crate::set::machine::{MemberMachine, SetMachine};
use crate::set::search::SetCursor;
use crate::trace::tracer::Tracing;

/// An `enum`, or a `struct` with fields, that `are!` declared. Only the macro implements this trait.
///
/// It reads noisy input straight into a value, and gives an error where it would have to guess.
/// `'a` is the lifetime of the input, which fields may borrow from.
///
/// ```
/// use are::{Parse, are};
///
/// are! {
///     protect [0-9];
///     #[derive(Debug, PartialEq)]
///     enum Command { Status = T<1>("status"), Baud { rate: u32 } = T<1>("baud") ' ' rate! }
/// }
///
/// assert_eq!(Command::parse("buad 9600"), Ok(Command::Baud { rate: 9600 }));
/// assert_eq!(Command::parse("baud").unwrap_err().to_string(), "expected `baud <rate>`");
/// ```
pub trait Parse<'a>: Sized {
    #[doc(hidden)]
    type Patterns: SetMachine + 'static;
    #[doc(hidden)]
    const __PATTERNS: &'static Self::Patterns;
    #[doc(hidden)]
    const __VARIANTS: &'static [VariantText];

    #[doc(hidden)]
    fn __build(variant: usize, fields: &mut Fields<'a, '_>) -> FieldResult<Self>;

    /// The value that the **whole** input stands for.
    ///
    /// # Errors
    ///
    /// If no variant takes the input, if it could mean more than one thing, or if the text of a field is
    /// no value of its type. See [`ParseErrorKind`].
    #[inline]
    fn parse(input: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, ParseError> {
        Self::parse_with_distance(input).map(|(value, _)| value)
    }

    /// [`parse`](Self::parse), with the distance of the input from the value's pattern.
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { enum Answer { Yes = T<1>("yes"), No = "no" } }
    ///
    /// assert_eq!(Answer::parse_with_distance("yse"), Ok((Answer::Yes, 1)));
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    #[inline]
    fn parse_with_distance(
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<(Self, u32), ParseError> {
        parse_whole(input.as_ref())
    }

    /// The value of each match that [`find_iter`](crate::MatcherSet::find_iter) would choose among the
    /// variants. The ranges of errors are in bytes of the text.
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { protect [0-9]; struct Reading { volts: f32 } = word!(L<1>("volts")) '=' volts!; }
    ///
    /// let log = "volts=3.3 amps=1 vots=5";
    /// let volts: Vec<f32> = Reading::parse_iter(log).map(|(_, it)| it.unwrap().volts).collect();
    /// assert_eq!(volts, [3.3, 5.0]);
    /// ```
    fn parse_iter(
        text: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> impl Iterator<Item = (Match, Result<Self, ParseError>)> {
        let text = text.as_ref();
        let mut cursor = SetCursor::new(Self::Patterns::HAS_HEAP);
        core::iter::from_fn(move || {
            let set = Self::__PATTERNS;
            let (variant, found) = with_search(set, text, |search| search.next(&mut cursor))?;
            let chosen = (variant, found.distance());
            let value = check_tie(set, Self::__VARIANTS, text, found.range(), chosen)
                .and_then(|()| build(text, found.range(), chosen));
            Some((found, value))
        })
    }

    /// The variants in order. A struct has one.
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { enum Command { Start = T<1>("start"), Stop = T<1>("stop") } }
    ///
    /// let help: Vec<_> = Command::variants().map(|variant| variant.usage()).collect();
    /// assert_eq!(help, ["start", "stop"]);
    /// ```
    fn variants() -> impl ExactSizeIterator<Item = VariantInfo> + DoubleEndedIterator + Clone {
        VariantInfo::all(Self::__VARIANTS)
    }

    /// The variants that input which is still being typed may become, each with its least distance.
    /// The order is that of [`MatcherSet::complete`](crate::MatcherSet::complete).
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { enum Command { Start = T<1>("start"), Stop = T<1>("stop"), Reboot = T<1>("reboot") } }
    ///
    /// let hints: Vec<_> = Command::complete("sta").map(|(it, edits)| (it.usage(), edits)).collect();
    /// assert_eq!(hints, [("start", 0), ("stop", 1)]);
    /// ```
    fn complete(typed: impl AsRef<[u8]>) -> impl Iterator<Item = (VariantInfo, u32)> {
        let with_info =
            |(variant, distance)| Some((VariantInfo::of(Self::__VARIANTS, variant)?, distance));
        completions(Self::__PATTERNS, typed).filter_map(with_info)
    }
}

#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(always))]
fn parse_whole<'a, T: Parse<'a>>(input: &'a [u8]) -> Result<(T, u32), ParseError> {
    let chosen = choose(T::__PATTERNS, T::__VARIANTS, input)?;
    Ok((build(input, 0..input.len(), chosen)?, chosen.1))
}

/// The value of the variant that `text[span]` matches.
#[cfg_attr(not(debug_assertions), inline(always))]
fn build<'a, T: Parse<'a>>(
    text: &'a [u8],
    span: Range<usize>,
    chosen @ (variant, _): Chosen,
) -> Result<T, ParseError> {
    let info = VariantInfo::of(T::__VARIANTS, variant);
    if const { !has_fields(T::__VARIANTS) } {
        return fill(text, span, chosen, &|_| None);
    }
    let member = MemberMachine::new(T::__PATTERNS, variant);
    // The compact machine finds one group at a time anyway, so nothing has to hold them all.
    if member.compact_tracing().is_some() {
        let span_of = &|group| find_group(T::__PATTERNS, variant, text, &span, group);
        return fill(text, span.clone(), chosen, span_of);
    }
    if info.is_none_or(|info| info.text.group_count == 0) {
        return fill(text, span, chosen, &|_| None);
    }
    let tracing = &member.tracing();
    // A `Groups` has room for many more, and moving it would take as long as finding them.
    #[cfg(any(feature = "std", target_pointer_width = "64"))]
    if tracing.groups.trace.groups as usize <= crate::trace::table::FEW_GROUPS {
        use crate::trace::table::group_range;

        return match tracing.groups_by_shortcut(text, span.clone(), chosen.1, 0) {
            Some(ref few) => fill(text, span, chosen, &|group| group_range(*few.get(group)?)),
            None => build_by_tracer(&Tracing { shortcut: None, ..*tracing }, text, span, chosen),
        };
    }
    build_by_tracer(tracing, text, span, chosen)
}

#[inline(never)]
fn build_by_tracer<'a, T: Parse<'a>>(
    tracing: &Tracing<'_>,
    text: &'a [u8],
    span: Range<usize>,
    chosen @ (variant, distance): Chosen,
) -> Result<T, ParseError> {
    match Groups::by_tracer(tracing, text, span.clone(), distance) {
        Some(ref groups) => fill(text, span, chosen, &|group| groups.span(group)),
        // Only a chip without a heap can lack the room for them.
        None => Err(ParseError::new(
            ParseErrorKind::Field,
            VariantInfo::of(T::__VARIANTS, variant),
            span,
        )),
    }
}

/// Has the generated code read each field from its group.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fill<'a, T: Parse<'a>>(
    text: &'a [u8],
    span: Range<usize>,
    (variant, _distance): Chosen,
    span_of: &dyn Fn(usize) -> Option<Range<usize>>,
) -> Result<T, ParseError> {
    let mut fields = Fields {
        text,
        span_of,
        last_read: (0, span.clone()),
        #[cfg(feature = "alloc")]
        correcting: super::corrected::Correcting {
            variant,
            span,
            distance: _distance,
            alignment: None,
        },
    };
    T::__build(variant, &mut fields).map_err(|kind| {
        let info = VariantInfo::of(T::__VARIANTS, variant);
        let (group, range) = fields.last_read;
        ParseError { group: Some(group as u8), ..ParseError::new(kind, info, range) }
    })
}

const fn has_fields(variants: &[VariantText]) -> bool {
    let mut variant = 0;
    while variant < variants.len() && variants[variant].group_count == 0 {
        variant += 1;
    }
    variant < variants.len()
}
