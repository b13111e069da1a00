//! The table for corrections.

use alloc::vec::Vec;

use are_accel::format::Lexicon;

use super::cells::{encode, list};
use super::graph::GraphTables;
use crate::base::limits::{Fuel, WORK};
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::Deriver;
use crate::expr::alphabet::Case;
use crate::expr::tree::Expr;
use crate::graph::nfa_builder::NfaBuilder;
use crate::graph::words::needs_own_graph;

/// It is empty if corrections need nothing but the tracer's tables, and `None` if it is too large.
/// `names` are the groups', each followed by a space.
pub(crate) fn table(
    expr: &Expr,
    deriver: &mut Deriver,
    case: Case,
    names: &str,
    groups: usize,
) -> Option<Vec<u8>> {
    let (mut classes, mut trace, mut spelling) = (Vec::new(), Vec::new(), Vec::new());
    if needs_own_graph(expr) {
        deriver.fuel = Fuel(2 * WORK);
        let mut builder = NfaBuilder::new(deriver, true);
        builder.lists_words = true;
        let network = builder.graph(expr).ok()?;
        let tables = GraphTables::new(&mut builder, &network).ok()?;
        (trace, spelling) =
            (tables.trace(&network, names, groups, builder.deepest), tables.spelling());
        let ranges: Vec<Vec<u8>> = builder.spellings.iter().map(ranges).collect();
        classes = list(ranges.iter().map(Vec::as_slice));
    } else if case == Case::Exact {
        return Some(Vec::new());
    }
    Some(encode(&Lexicon {
        ignores_ascii_case: case != Case::Exact,
        ignores_case: case == Case::Ignore,
        classes: &classes,
        trace: &trace,
        spelling: &spelling,
    }))
}

fn ranges(set: &SymbolSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    if (2..=Lexicon::LARGEST_CLASS).contains(&set.len()) {
        for (first, last) in set.ranges() {
            bytes.extend_from_slice([first.to_le_bytes(), last.to_le_bytes()].as_flattened());
        }
    }
    bytes
}
