//! The groups of the chosen variant, as the generated code reads them.

use core::ops::Range;

use super::error::ParseErrorKind;
use super::parse::Parse;

use crate::api::matcher::Matcher;

/// Why a field has no value: its kind is `Field` or `Ambiguous`.
pub type FieldResult<T> = Result<T, ParseErrorKind>;

pub struct Fields<'a, 'g> {
    pub(super) text: &'a [u8],
    /// Gives the range of the group of some number.
    pub(super) span_of: &'g dyn Fn(usize) -> Option<Range<usize>>,
    /// The number and the range of the group that was read last, which is to blame for an error.
    pub(super) last_read: (usize, Range<usize>),
    #[cfg(feature = "alloc")]
    pub(super) correcting: super::corrected::Correcting,
}

impl<'a> Fields<'a, '_> {
    #[inline(always)]
    pub(super) fn span(&self, group: usize) -> Option<Range<usize>> {
        (self.span_of)(group)
    }

    /// Whether the match passed through the group of this number.
    #[inline]
    pub fn has(&self, group: usize) -> bool {
        self.span(group).is_some()
    }

    /// The text of a group.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn bytes(&mut self, group: usize) -> &'a [u8] {
        self.bytes_at(group, self.span(group).unwrap_or_default())
    }

    /// The text of one pass through a group.
    #[inline(always)]
    pub fn bytes_at(&mut self, group: usize, range: Range<usize>) -> &'a [u8] {
        self.last_read = (group, range.clone());
        self.text.get(range).unwrap_or_default()
    }
}

#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub fn as_text(bytes: &[u8]) -> FieldResult<&str> {
    as_field(str::from_utf8(bytes))
}

/// The result of a conversion, as that of a field.
#[inline(always)]
pub fn as_field<T, E>(converted: Result<T, E>) -> FieldResult<T> {
    converted.map_err(|_| ParseErrorKind::Field)
}

/// The value of a field that is an item.
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub fn as_item<'a, T: Parse<'a>>(bytes: &'a [u8]) -> FieldResult<T> {
    T::parse(bytes).map_err(|error| match error.kind() {
        ParseErrorKind::Ambiguous => ParseErrorKind::Ambiguous,
        _ => ParseErrorKind::Field,
    })
}

/// The value of a field that is a struct without fields.
pub fn as_unit_item<M: Matcher>(item: M, bytes: &[u8]) -> FieldResult<M> {
    if item.matches(bytes) { Ok(item) } else { Err(ParseErrorKind::Field) }
}
