//! Errors that say what is wrong, where, and what to write instead.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::limits::Fuel;

pub(crate) type Span = Range<usize>;
pub(crate) type Result<T> = core::result::Result<T, Error>;

/// Why a pattern was refused.
///
/// ```
/// let error = are::Pattern::new("L<1>([0-9]+)").unwrap_err();
/// assert_eq!(error.range(), 10..11);
/// assert!(error.to_string().contains("  L<1>([0-9]+)\n            ^"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    range: Span,
    message: String,
    help: String,
    underlined: String,
    member: Option<usize>,
}

impl Error {
    pub(crate) fn new(range: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        let message = message.into();
        let help = help.into();
        Self(Box::new(Details { range, message, help, underlined: String::new(), member: None }))
    }

    pub(crate) fn too_complex(range: Span) -> Self {
        Self::new(
            range,
            "this pattern takes too much work to compile",
            "lower its bounds and repetition counts, nest fewer operators, `~` and `&`, or split it into several patterns",
        )
    }

    /// Attaches the text that the range points into.
    pub(crate) fn within(mut self, text: &str) -> Self {
        self.0.underlined = underline(text, self.range());
        self
    }

    /// Says which member of a set it is about, by its number and its text.
    pub(crate) fn about(mut self, member: usize, text: &str) -> Self {
        self.0.message = format!("member {member}, `{}`: {}", abridged(text), self.0.message);
        self.0.member = Some(member);
        self
    }

    /// The number of the member of a set that it is about, counting from 0.
    #[must_use]
    pub fn member(&self) -> Option<usize> {
        self.0.member
    }

    /// The bytes of the pattern text that are at fault. It is empty where something is missing.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.0.range.clone()
    }

    /// What is wrong.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    #[must_use]
    pub fn help(&self) -> &str {
        &self.0.help
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}help: {}", self.0.message, self.0.underlined, self.0.help)
    }
}

/// The same as `Display`, so that `unwrap` and `fn main() -> Result` show the caret.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Error {}

/// Something in a pattern that probably does not mean what its author thinks.
///
/// ```
/// let pattern = are::Pattern::new(r#"L("hello")"#)?;
/// assert!(pattern.warnings()[0].help().contains("L<1>"));
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Warning(pub(crate) Error);

impl Warning {
    /// The number of the member of a set that it is about, counting from 0.
    #[must_use]
    pub fn member(&self) -> Option<usize> {
        self.0.member()
    }

    /// The bytes of the pattern text that it is about.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.0.range()
    }

    /// What that text matches.
    #[must_use]
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// What was probably meant.
    #[must_use]
    pub fn help(&self) -> &str {
        self.0.help()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// The characters shown of the fault, and on each side of it.
const SHOWN: usize = 40;

/// Two lines: the part of `text` around `range`, and carets under the range.
pub fn underline(text: &str, range: Range<usize>) -> String {
    let before =
        text.get(..range.start).unwrap_or_default().rsplit('\n').next().unwrap_or_default();
    let line = text.get(range.start..).unwrap_or_default().lines().next().unwrap_or_default();
    let (fault, after) = line.split_at_checked(range.len()).unwrap_or((line, ""));
    let before = match before.char_indices().nth_back(SHOWN) {
        Some((cut, _)) => format!("…{}", printable(&before[cut..])),
        None => printable(before),
    };
    let (fault, after) = match fault.chars().nth(SHOWN) {
        Some(_) => (abridged(fault), String::new()),
        None => (printable(fault), abridged(after)),
    };
    let indent = " ".repeat(before.width());
    let carets = "^".repeat(fault.width().max(1));
    format!("  {before}{fault}{after}\n  {indent}{carets}\n")
}

fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// The start of a text of any length, fit to show in a message.
pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

impl Fuel {
    /// [`spend`](Self::spend), where running out is the fault of this part of the pattern.
    pub fn spend_on(&mut self, units: usize, span: &Span) -> Result<()> {
        self.spend(units).map_err(|_| Error::too_complex(span.clone()))
    }
}
