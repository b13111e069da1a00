//! What a user is told of a variant.

use core::fmt;

/// The texts of one variant, as the macro writes them.
#[derive(PartialEq, Eq, Hash)]
pub struct VariantText {
    pub name: &'static str,
    pub usage: &'static str,
    pub help: &'static str,
    /// The names of its groups, by their numbers. It is empty if the variant has no field.
    pub groups: &'static [&'static str],
}

/// One variant of an item, or all of a struct, from [`Parse::variants`](crate::Parse::variants).
///
/// ```
/// use are::{Parse, are};
///
/// are! {
///     protect [0-9];
///     enum Command {
///         /// Sets the speed of a fan.
///         Fan { pin: u8, duty: Option<u8> } = T<1>("fan") ' ' pin! (' ' duty!)?,
///     }
/// }
///
/// let fan = Command::variants().next().unwrap();
/// assert_eq!((fan.index(), fan.name()), (0, "Fan"));
/// assert_eq!(fan.usage(), "fan <pin>[ <duty>]");
/// assert_eq!(fan.help(), "Sets the speed of a fan.");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariantInfo {
    index: usize,
    pub(super) text: &'static VariantText,
}

impl VariantInfo {
    #[inline]
    pub(super) fn of(variants: &'static [VariantText], index: usize) -> Option<Self> {
        Some(Self { index, text: variants.get(index)? })
    }

    #[inline]
    pub(super) fn all(
        variants: &'static [VariantText],
    ) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        variants.iter().enumerate().map(|(index, text)| Self { index, text })
    }

    /// Its place among the variants, counting from 0.
    #[must_use]
    pub const fn index(self) -> usize {
        self.index
    }

    /// Its name in Rust.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.text.name
    }

    /// The first paragraph of its doc comment, on one line. It is empty if there is none.
    #[must_use]
    pub const fn help(self) -> &'static str {
        self.text.help
    }

    /// How to type it: the pattern without its operators, with each field as `<name>`, and each optional
    /// part that holds a field in square brackets.
    #[must_use]
    pub const fn usage(self) -> &'static str {
        self.text.usage
    }
}

impl fmt::Debug for VariantInfo {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
