//! The table for corrections.

use alloc::vec::Vec;

use are_runtime::parts::{FIRST_NAMED, Lexicon};

use super::cells::{encode, list};
use super::graph::GraphTables;
use crate::base::gather::Gather;
use crate::base::limits::WORK;
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::Deriver;
use crate::expr::alphabet::{Alphabet, Case};
use crate::expr::tree::Expr;
use crate::graph::nfa_builder::NfaBuilder;
use crate::graph::words::needs_own_graph;

/// It is empty if corrections need nothing but the tracer's tables, and `None` if it is too large.
/// `names` are the groups', each followed by a space.
pub(crate) fn table(
    expr: &Expr,
    deriver: &mut Deriver,
    alphabet: &Alphabet,
    names: &str,
    groups: usize,
) -> Option<Vec<u8>> {
    let mut classes = Vec::new();
    let mut trace = Vec::new();
    let mut spelling = Vec::new();
    // Of tokens there are few, however large a class is: those that are named, and one for the rest.
    let case = alphabet.case;
    let last_token =
        alphabet.names.as_ref().map(|names| FIRST_NAMED + names.spellings().len() as u32 - 1);
    if needs_own_graph(expr) {
        deriver.refuel(2 * WORK);
        let mut builder = NfaBuilder::ordered(deriver);
        builder.lists_words = true;
        builder.largest_class = last_token.map_or(Lexicon::LARGEST_CLASS, |_| u32::MAX);
        let network = builder.graph(expr).ok()?;
        let tables = GraphTables::new(&mut builder, &network).ok()?;
        trace = tables.trace(&network, names, groups, builder.deepest);
        spelling = tables.spelling();
        let listed = |set: &SymbolSet| match last_token {
            Some(last) => ranges(&set.intersection(&SymbolSet::range(0, last))),
            None if (2..=Lexicon::LARGEST_CLASS).contains(&set.len()) => ranges(set),
            None => Vec::new(),
        };
        let ranges: Vec<Vec<u8>> = builder.spellings.iter().map(listed).gather();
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
    for (first, last) in set.ranges() {
        bytes.extend_from_slice([first.to_le_bytes(), last.to_le_bytes()].as_flattened());
    }
    bytes
}
