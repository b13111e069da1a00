//! What reading a pattern finds besides its expression.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::GROUPS_THAT_ALWAYS_FIT;

use crate::base::error::{Error, Span, Warning};
use crate::base::limits::{MOST_WARNINGS, NESTING};

pub(super) const COUNT_HELP: &str = "write `{3}`, `{2,}` or `{2,5}` with literal counts up to 1000; to repeat without limit, use `*`";

pub(super) fn too_deep(span: Span) -> Error {
    let help = "remove groups that are not needed, or split the pattern";
    Error::new(span, format!("the pattern is nested more than {NESTING} deep"), help)
}

#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// The names of the groups, each with its first place.
    pub groups: Vec<(String, Span)>,
    /// Whether any group is written `(name: …)`, and not in `re!`.
    pub has_own_group: bool,
    pub has_word: bool,
    pub warnings: Vec<Warning>,
    /// The first lazy repetition.
    pub(super) lazy_sign: Option<Span>,
}

impl Notes {
    /// The names of the groups as tables hold them, each followed by a space.
    pub fn group_names(&self) -> String {
        let mut names = String::new();
        for group in &self.groups {
            names.push_str(&group.0);
            names.push(' ');
        }
        names
    }

    /// The number of a group's name.
    pub(super) fn group(&mut self, name: &str, span: Span) -> usize {
        self.groups.iter().position(|known| known.0 == name).unwrap_or_else(|| {
            self.groups.push((name.into(), span));
            self.groups.len() - 1
        })
    }

    /// Warns if a `Groups` on a microcontroller without a heap may lack the room for them all.
    pub(super) fn check_packed_groups(&mut self) {
        if let Some((_, span)) = self.groups.get(GROUPS_THAT_ALWAYS_FIT) {
            let message = format!(
                "without a heap, `groups` has room for more than {GROUPS_THAT_ALWAYS_FIT} groups only while they are short and near each other, and otherwise gives `None`"
            );
            let help = "name fewer groups, or turn on the feature `alloc`; up to 64 fit if each has at most 30 bytes and starts within 2 bytes of the one before";
            self.warn(span.clone(), message, help);
        }
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if self.warnings.len() < MOST_WARNINGS
            && self.warnings.iter().all(|known| known.range() != span)
        {
            self.warnings.push(Warning(Error::new(span, message, help)));
        }
    }
}
