//! Tries to build a DFA within the limits on its size and on the work.

use crate::base::error::{Error, Span};
use crate::base::limits::{DEFAULT_TABLE_BYTES, DFA_WORK};
use crate::derive::brzozowski::{Deterministic, Goal};
use crate::derive::deriver::Deriver;
use crate::derive::term::Term;

#[derive(Clone, Copy)]
pub(crate) struct DfaLimits {
    /// For the DFA's table and the symbol map together, and the size of that map.
    pub table_bytes: usize,
    pub symbol_bytes: usize,
    pub most_work: u64,
    pub is_required: bool,
}

/// Why there is no DFA.
pub(crate) enum NoDfa {
    Bytes(usize),
    States,
    Work,
}

impl DfaLimits {
    pub fn build(
        self,
        deriver: &mut Deriver,
        start: &[Term],
        goal: Goal,
    ) -> Result<Deterministic, NoDfa> {
        let is_required = self.is_required && goal != Goal::Search;
        let work = (DFA_WORK.saturating_mul(self.table_bytes as u64) / DEFAULT_TABLE_BYTES as u64)
            .max(DFA_WORK / 2)
            .min(self.most_work);
        deriver.refuel(match goal {
            _ if is_required => self.most_work,
            Goal::Search => work.min(self.most_work / 2) / 2,
            _ => work,
        });
        if self.table_bytes <= self.symbol_bytes && !is_required {
            return Err(NoDfa::States);
        }
        // At two bytes a state, this leaves room for minimisation to halve the automaton.
        let most_states =
            (self.table_bytes.max(if is_required { 4 * DEFAULT_TABLE_BYTES } else { 0 })
                / deriver.partition.len())
            .max(1024);
        let built = deriver.brzozowski(start, goal, most_states);
        let (automaton, _) =
            built.map_err(|_| if deriver.fuel.0 == 0 { NoDfa::Work } else { NoDfa::States })?;
        self.admit(automaton.minimized())
    }

    pub fn admit(self, automaton: Deterministic) -> Result<Deterministic, NoDfa> {
        let bytes = self.symbol_bytes + automaton.table_bytes();
        if bytes <= self.table_bytes { Ok(automaton) } else { Err(NoDfa::Bytes(bytes)) }
    }

    /// The error for the `require_dfa` at `span`.
    pub fn refusal(self, reason: NoDfa, span: Span, deriver: &Deriver) -> Error {
        let limit = self.table_bytes;
        let otherwise = "lower a bound, or remove `require_dfa` to use the NFA";
        // Work is spent at about the same rate for each state, so it shows how far a higher limit would go.
        let is_near_the_end = deriver.fuel.0 < self.most_work / 2;
        match reason {
            NoDfa::Bytes(bytes) => {
                let message =
                    format!("the DFA takes {bytes} bytes, and `max_table_bytes` is {limit}");
                Error::new(span, message, format!("raise `max_table_bytes`, {otherwise}"))
            }
            NoDfa::States if !is_near_the_end => {
                let message =
                    format!("the DFA is too large to build with `max_table_bytes` at {limit}");
                Error::new(span, message, format!("raise `max_table_bytes`, {otherwise}"))
            }
            _ => Error::new(
                span,
                "the DFA is too large to build, whatever the limit on its tables",
                format!("shorten the pattern, {otherwise}"),
            ),
        }
    }
}
