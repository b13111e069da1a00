//! What the program of a pattern that folds has besides its automata.

use alloc::vec::Vec;

use are_accel::format::{FOLDED_HEADER, Job, Table};
use are_runtime::parts::{Interpreter, Signatures};

use super::program::{self, Program};
use crate::derive::deriver::Deriver;
use crate::expr::positions;
use crate::expr::signatures::{self, SignatureList};
use crate::expr::tree::Expr;
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Parsed;
use crate::syntax::settings::Settings;
use crate::tables::cells::{encode, list};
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

/// Prepares the program of `expr` for input as it is written.
pub(super) fn adapt(
    program: &mut Program,
    expr: &Expr,
    settings: &Settings,
    purpose: Purpose,
    signatures: Option<&SignatureList>,
) {
    adapt_plan(program, expr, settings, signatures);
    if program.plan.has(Table::Compact) {
        return;
    }
    let helpers = signatures.and_then(|_| helpers(expr, settings, purpose));
    let [plain, relaxed] = helpers
        .as_ref()
        .map_or([program.plan; 2], |helpers| helpers.each_ref().map(|helper| helper.plan));
    let interpreter = Interpreter::read(program.table(Table::Graph));
    let [searching, with_spans] = [false, true].map(|spans| interpreter.memory(spans) as u32);
    let lens = &mut program.plan.scratch_lens;

    lens[Job::Ends as usize] =
        (FOLDED_HEADER as u32 + 1 + searching + plain.scratch_lens[Job::Ends as usize])
            .max(relaxed.scratch_lens[Job::Ends as usize]);
    lens[Job::Spans as usize] = plain.scratch_lens[Job::Spans as usize].max(2 * with_spans);
    for (table, helper) in
        [Table::Plain, Table::Relaxed].into_iter().zip(helpers.into_iter().flatten())
    {
        program.work += helper.work;
        program.set(table, list(helper.tables.iter().map(Vec::as_slice)));
    }
    program.write_plan();
}

/// For a pattern with assertions, the programs that search text that needs no folding, and folded text.
/// They only save time, so it is no error if they are too large.
fn helpers(expr: &Expr, settings: &Settings, purpose: Purpose) -> Option<[Program; 2]> {
    let effort = match purpose.effort {
        _ if !settings.has_fast_paths() => return None,
        Effort::Template => return None,
        Effort::Light | Effort::Quick => purpose.effort,
        Effort::Struct | Effort::Full | Effort::Member => Effort::Member,
    };
    let build = |expr: Expr, effort: Effort| {
        program::build(
            &Parsed::of(expr),
            settings,
            Purpose { effort, is_helper: true, ..purpose },
            None,
        )
        .ok()
    };
    Some([
        build(expr.clone(), effort)?,
        build(signatures::relaxed(expr, settings.alphabet()), Effort::Light)?,
    ])
}
