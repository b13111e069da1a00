//! What the program of a pattern that folds has besides its automata.

use are_runtime::parts::{Job, Signatures, Table};

use super::program::Program;
use crate::derive::deriver::Deriver;
use crate::expr::positions;
use crate::expr::signatures::SignatureList;
use crate::expr::tree::Expr;
use crate::syntax::settings::Settings;
use crate::tables::cells::encode;
use crate::tables::fold;

/// Adds the tables of the folding, if there is one.
pub(super) fn add_tables(program: &mut Program, settings: &Settings) {
    if settings.folds() {
        let [all, common] = fold::tables(settings.alphabet());
        program.set(Table::Fold, all);
        program.set(Table::QuickFold, common);
        program.write_plan();
    }
}

pub(super) fn add_signatures(program: &mut Program, signatures: &SignatureList, deriver: &Deriver) {
    let table = Signatures { first_class: deriver.partition.len() as u32, next: &signatures.next };
    program.set(Table::Signatures, encode(&table));
}

/// What folding changes in the plan of `expr`, whatever its engines.
pub(super) fn adapt_plan(
    program: &mut Program,
    expr: &Expr,
    settings: &Settings,
    signatures: Option<&SignatureList>,
) {
    let folds = &settings.alphabet().folds;
    program.plan.anchors = positions::anchors(expr);
    program.plan.anchors.looks_ahead = signatures.is_some_and(SignatureList::looks_ahead)
        || folds.ignores_accents
        || !folds.dropped_marks().is_empty();
    // The state starts with a `u64` for the gap.
    program.plan.scratch_lens[Job::Whole as usize] += 1;
    program.write_plan();
}
