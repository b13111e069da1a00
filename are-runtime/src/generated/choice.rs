//! The bodies of the functions that the macro gives an enum.

use crate::api::choice::Choice;
use crate::api::matcher::Engine;
use crate::api::set::MatcherSet;
use crate::set::machine::SetMachine;

/// The body of an enum's `engine`.
pub fn engine_of<E: Choice>() -> Engine {
    if E::SET.__machine().joint().dfa.is_some() { Engine::Dfa } else { Engine::Nfa }
}

/// The body of an enum's `table_bytes`.
pub fn table_bytes_of<E: Choice>() -> usize {
    E::SET.__machine().table_bytes()
}
