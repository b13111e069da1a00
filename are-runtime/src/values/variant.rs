//! What a user is told of a variant.

use core::fmt;

/// The texts of one variant, as the macro writes them.
#[derive(PartialEq, Eq, Hash)]
pub struct VariantText {
    /// Its name, its help, the name of each group, and its usage, with a line feed between them. Only the
    /// usage can have a line feed of its own. One string takes much less flash than a reference to each.
    pub lines: &'static str,
    /// It is 0 if the variant has no field.
    pub group_count: u8,
}

impl VariantText {
    const FIRST_GROUP_LINE: usize = 2;

    pub(super) fn group_name(&self, group: u8) -> &'static str {
        self.line(Self::FIRST_GROUP_LINE + usize::from(group))
    }

    pub fn usage(&self) -> &'static str {
        self.line(self.usage_line())
    }

    fn usage_line(&self) -> usize {
        Self::FIRST_GROUP_LINE + usize::from(self.group_count)
    }

    #[inline(never)]
    fn line(&self, number: usize) -> &'static str {
        let mut start = 0;
        let mut current = 0;
        let mut end = 0;
        for byte in self.lines.bytes() {
            if byte == b'\n' && current < self.usage_line() {
                if current == number {
                    break;
                }
                current += 1;
                start = end + 1;
            }
            end += 1;
        }
        self.lines.get(start..end).unwrap_or_default()
    }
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
    pub fn name(self) -> &'static str {
        self.text.line(0)
    }

    /// The first paragraph of its doc comment, on one line. It is empty if there is none.
    #[must_use]
    pub fn help(self) -> &'static str {
        self.text.line(1)
    }

    /// How to type it: the pattern without its operators, with each field as `<name>`, and each optional
    /// part that holds a field in square brackets.
    #[must_use]
    pub fn usage(self) -> &'static str {
        self.text.usage()
    }
}

impl fmt::Debug for VariantInfo {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
