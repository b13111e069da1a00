//! A quicker way to the groups and edits of a span.

mod backtracker;
mod guide;
pub(crate) mod routes;
pub(crate) mod shortcut;
