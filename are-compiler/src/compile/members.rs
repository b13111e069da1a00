//! The members of a set, as they were given.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::error::{Error, Result, Span};
use crate::base::limits::{Fuel, WORK};
use crate::syntax::entry::{Body, Parsed};
use crate::syntax::parser::Slot;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SetKind {
    Enum,
    Patterns,
    Words,
}

pub(crate) struct Members<'a> {
    pub kind: SetKind,
    pub is_macro: bool,
    /// One for each member, or the one template. There is at least one.
    pub bodies: Vec<Body<'a>>,
    /// The variants' names, the patterns' texts, or the words.
    pub labels: &'a [&'a str],
}

impl<'a> Members<'a> {
    pub fn body(&self, member: usize) -> &Body<'a> {
        &self.bodies[if self.kind == SetKind::Words { 0 } else { member }]
    }

    /// Says which member an error is about, unless its place does.
    pub fn blame(&self, member: usize, error: Error) -> Error {
        let error = if self.is_macro { error } else { error.within(self.body(member).text) };
        if self.kind == SetKind::Enum { error } else { error.about(member, self.labels[member]) }
    }

    /// The member's whole pattern.
    pub fn parse(&self, member: usize) -> Result<Parsed> {
        let slot =
            if self.kind == SetKind::Words { Slot::Text(self.labels[member]) } else { Slot::None };
        self.body(member).parse(slot, &mut Fuel(WORK)).map_err(|error| self.blame(member, error))
    }

    /// The word that is taken out of a pattern, so that it can share a program, and its place.
    pub fn word_of(&self, member: usize) -> (Option<Span>, String) {
        self.body(member)
            .longest_word()
            .map_or((None, String::new()), |(span, word)| (Some(span), word))
    }
}
