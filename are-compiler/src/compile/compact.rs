//! What `optimize_for = size` changes in a program: the compact machine replaces the interpreter and
//! the tracer, and any DFA that is larger than it.

use are_accel::format::EngineKind;
use are_runtime::parts::Table;

use super::program::Program;
use crate::base::error::{Error, Result};
use crate::base::limits::{UNLIMITED, WORK};
use crate::derive::deriver::Deriver;
use crate::expr::tree::Kind;
use crate::graph::nfa_builder::{Failure, NfaBuilder};
use crate::syntax::entry::Parsed;
use crate::syntax::settings::Settings;
use crate::tables::compact::{CompactTables, MemberGraph};

/// About the flash that the code of the compact machine takes on a Cortex-M0, beyond that of a DFA.
const MACHINE_BYTES: usize = 2048;

/// The work for the thread count of one pattern. It covers a command of several words with an edit each.
pub(super) const ROOM_WORK: u64 = 400_000;

/// The most bytes for a DFA that stands in for this table of the compact machine. A program that asks
/// for groups has the machine's code anyway.
pub(super) fn room_for_a_dfa(compact_table: &[u8], has_groups: bool) -> usize {
    compact_table.len() + if has_groups { 0 } else { MACHINE_BYTES }
}

/// Adds the graph of one pattern to `tables`. It keeps the pattern's order only if it must.
pub(super) fn add_graph(
    tables: &mut CompactTables,
    parsed: &Parsed,
    deriver: &mut Deriver,
    room_work: u64,
) -> Result<()> {
    let has_kind = |is_kind: fn(&Kind) -> bool| parsed.plain.walk().any(|part| is_kind(&part.kind));
    let is_ordered =
        !parsed.notes.groups.is_empty() || has_kind(|kind| matches!(kind, Kind::MemberWord { .. }));
    let expr = if is_ordered { parsed.ordered() } else { &parsed.plain };
    let too_complex = || Error::too_complex(expr.span.clone());

    deriver.refuel(2 * WORK);
    let mut builder =
        if is_ordered { NfaBuilder::ordered(deriver) } else { NfaBuilder::new(deriver) };
    let network = builder.graph(expr).map_err(|failure| match failure {
        Failure::Refused(error) => error,
        _ => too_complex(),
    })?;
    // Inside `within!`, a thread may have paid more than any match.
    let has_within = has_kind(|kind| matches!(kind, Kind::Within(..)));
    let member = MemberGraph {
        network: &network,
        names: parsed.notes.group_names(),
        greatest_total: if has_within { UNLIMITED } else { expr.extent.max_distance },
        room_work,
    };
    tables.add(&mut builder, member).map_err(|_| too_complex())
}

impl Program {
    /// Gives the interpreter's jobs to the compact machine, which has this table.
    pub(super) fn use_compact_machine(&mut self, table: alloc::vec::Vec<u8>, settings: &Settings) {
        self.set(Table::Compact, table);
        let engines = &mut self.engines;
        if engines.whole == EngineKind::Interpreter {
            engines.whole = EngineKind::Compact;
        }
        // A slice of tokens has a search of its own, on the interpreter.
        if settings.has_tokens() {
            return;
        }
        if engines.ends == EngineKind::Interpreter {
            engines.ends = EngineKind::Compact;
        }
        if engines.spans == EngineKind::Interpreter || engines.ends == EngineKind::Compact {
            engines.spans = EngineKind::Compact;
        }
    }
}
