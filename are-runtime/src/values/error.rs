//! Why some input gives no value.

use core::fmt;
use core::ops::Range;

use super::variant::VariantInfo;

/// The kind of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// No variant takes the input.
    NoMatch,
    /// The input could mean more than one variant, or one of its fields more than one value.
    Ambiguous,
    /// The text of a field is no value of its type, as `300` is no `u8`.
    Field,
}

/// Why [`Parse`](crate::Parse) gave no value.
///
/// It prints as one sentence for the person who typed the input, and never repeats that input.
///
/// ```
/// use are::{Parse, ParseErrorKind, are};
///
/// are! {
///     protect [0-9];
///     #[derive(Debug)]
///     enum Command { Led { pin: u8 } = T<1>("led") ' ' (pin: integer!(0..=3)) }
/// }
///
/// let error = Command::parse("led 9").unwrap_err();
/// assert_eq!((error.kind(), error.range()), (ParseErrorKind::NoMatch, 4..5));
/// assert_eq!(error.to_string(), "expected `led <pin>`");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParseError {
    pub(super) kind: ParseErrorKind,
    pub(super) variant: Option<VariantInfo>,
    pub(super) rival: Option<VariantInfo>,
    /// The number of the field's group.
    pub(super) group: Option<u8>,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl ParseError {
    pub(super) fn new(
        kind: ParseErrorKind,
        variant: Option<VariantInfo>,
        range: Range<usize>,
    ) -> Self {
        Self { kind, variant, rival: None, group: None, start: range.start, end: range.end }
    }

    /// What went wrong.
    #[must_use]
    pub const fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The variant that the input is nearest to. If none matches, it is the one that reads furthest
    /// into the input, unless that is too little to go by.
    #[must_use]
    pub const fn variant(&self) -> Option<VariantInfo> {
        self.variant
    }

    /// Another variant that the input could mean just as well.
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { enum Pet { Cat = L<1>("cat"), Rat = L<1>("rat") } }
    ///
    /// let error = Pet::parse("bat").unwrap_err();
    /// assert_eq!((error.variant().unwrap().name(), error.rival().unwrap().name()), ("Cat", "Rat"));
    /// ```
    #[must_use]
    pub const fn rival(&self) -> Option<VariantInfo> {
        self.rival
    }

    /// The name of the field that is at fault. A field of a tuple has the name of its group.
    ///
    /// ```
    /// use are::{Parse, are};
    ///
    /// are! { #[derive(Debug)] struct Led { pin: u8 } = T<1>("led") ' ' pin!; }
    ///
    /// let error = Led::parse("led 300").unwrap_err();
    /// assert_eq!((error.field(), error.range()), (Some("pin"), 4..7));
    /// ```
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        Some(self.variant?.text.group_name(self.group?))
    }

    /// The bytes of the input that are at fault: the text of the field, or the rest that no variant
    /// could read, or else all that was matched.
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("ParseError")
            .field("kind", &self.kind)
            .field("variant", &self.variant)
            .field("rival", &self.rival)
            .field("field", &self.field())
            .field("range", &self.range())
            .finish()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(usage) = self.variant.map(VariantInfo::usage) else {
            return formatter.write_str("that is not recognised");
        };
        // Plain pieces, as arguments to format would take more flash.
        let pieces: &[&str] = match (self.field(), self.rival) {
            (Some(field), _) if self.kind == ParseErrorKind::Field => {
                &["<", field, "> has no valid value in `", usage]
            }
            (Some(field), _) => &["<", field, "> could be more than one value in `", usage],
            (None, Some(rival)) => &["that could be `", usage, "` or `", rival.usage()],
            (None, None) => &["expected `", usage],
        };
        pieces.iter().try_for_each(|piece| formatter.write_str(piece))?;
        formatter.write_str("`")
    }
}

impl core::error::Error for ParseError {}
