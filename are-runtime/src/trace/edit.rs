//! One edit of an alignment, and the bytes of corrected text.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// One symbol stands for another.
    Substitute,
    /// The input has a symbol that is not wanted.
    Extra,
    /// The input lacks a symbol.
    Missing,
    /// Two neighbours are in the wrong order.
    Swap,
    /// Some text stands for other text, by a rule over text or by edits that overlap.
    Rewrite,
}

/// One change that turns the input into the corrected word: put `wanted` in place of `range`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub(crate) kind: EditKind,
    pub(crate) range: Range<usize>,
    pub(crate) wanted: Corrected,
    pub(crate) cost: u32,
}

impl Edit {
    /// What it does.
    #[must_use]
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// The bytes of the text that it replaces. It is empty for a missing symbol.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What the pattern has there. It is empty for an extra symbol.
    #[must_use]
    pub fn wanted(&self) -> &str {
        self.wanted.text()
    }

    /// [`wanted`](Self::wanted) as it is, where under `bytes` it may not be UTF-8.
    #[must_use]
    pub fn wanted_bytes(&self) -> &[u8] {
        self.wanted.bytes()
    }

    /// What it adds to the distance, which may be 0.
    #[must_use]
    pub fn cost(&self) -> u32 {
        self.cost
    }
}

/// Bytes, and how they read as text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Corrected {
    Text(String),
    /// It is boxed because it is rare.
    Invalid(Box<InvalidText>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InvalidText {
    bytes: Vec<u8>,
    lossy: String,
}

impl Corrected {
    pub fn new(bytes: Vec<u8>) -> Self {
        String::from_utf8(bytes).map_or_else(
            |error| {
                let lossy = String::from_utf8_lossy(error.as_bytes()).into_owned();
                Self::Invalid(Box::new(InvalidText { bytes: error.into_bytes(), lossy }))
            },
            Self::Text,
        )
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Invalid(invalid) => &invalid.lossy,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Invalid(invalid) => &invalid.bytes,
        }
    }
}
