//! The steps that compile one pattern.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{FOLDED_HEADER, FastTable};
use are_runtime::parts::{Dfa, Interpreter, Job, Table, Trace};

use super::program::{Program, TokenNames};
use super::{compact, folding};
use crate::base::error::{Error, Result, Warning};
use crate::base::limits::{Fuel, WORK};
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::Deriver;
use crate::expr::names::Names;
use crate::expr::signatures::{self, SignatureList};
use crate::expr::tree::Expr;
use crate::plan::engines::{self, Effort, Purpose};
use crate::syntax::entry::Parsed;
use crate::syntax::settings::Settings;
use crate::tables::cells::list;
use crate::tables::compact::CompactTables;
use crate::tables::symbols::SymbolLayout;

pub(crate) fn compile(parsed: &Parsed, settings: &Settings, purpose: Purpose) -> Result<Program> {
    let mut program = settings.or_for_speed(|| compile_member(parsed, settings, purpose))?;
    folding::add_tables(&mut program, settings);
    Ok(program)
}

/// The same without the tables of the folding, which all members of a set share.
pub(super) fn compile_member(
    parsed: &Parsed,
    settings: &Settings,
    purpose: Purpose,
) -> Result<Program> {
    let signatures = SignatureList::of(&[&parsed.plain], settings.alphabet())?;
    let mut program = build(parsed, settings, purpose, signatures.as_ref())?;
    if settings.folds() {
        adapt_to_folding(&mut program, &parsed.plain, settings, purpose, signatures.as_ref());
    }
    Ok(program)
}

/// The program for folded symbols.
fn build(
    parsed: &Parsed,
    settings: &Settings,
    purpose: Purpose,
    signatures: Option<&SignatureList>,
) -> Result<Program> {
    let mut deriver = Deriver::new(settings.alphabet(), &[parsed.ordered()], Fuel(WORK / 2))
        .map_err(|_| Error::too_complex(parsed.plain.span.clone()))?;
    let rewritten = signatures.map(|signatures| {
        deriver.use_signatures(signatures.next.len());
        parsed.map(|expr| signatures.rewritten(expr, settings.alphabet()))
    });
    let parsed @ Parsed { plain: expr, .. } = rewritten.as_ref().unwrap_or(parsed);
    let may_hash = purpose.is_macro
        && !settings.has_tokens()
        && !settings.is_small()
        && matches!(purpose.effort, Effort::Struct | Effort::Full);
    let layout = if may_hash { SymbolLayout::MayHash } else { SymbolLayout::Plain };
    let mut program = Program::new(&deriver, settings, expr.extent.lengths(), layout);
    let symbol_bytes = program.table(Table::Symbols).len();
    let mut compact_table = None;
    if settings.is_small() && !purpose.is_shared {
        let mut tables = CompactTables::default();
        compact::add_graph(&mut tables, parsed, &mut deriver, compact::ROOM_WORK)?;
        compact_table = Some(tables.table());
    }
    let has_groups = !parsed.notes.groups.is_empty();
    let dfa_room = compact_table.as_ref().map(|table| compact::room_for_a_dfa(table, has_groups));
    let purpose = Purpose { dfa_room, ..purpose };
    let blueprint = engines::decide(expr, settings, &mut deriver, purpose, symbol_bytes)?;
    program.add_engines(&blueprint, &mut deriver, expr, settings)?;
    program.add_filters(&blueprint);

    if let Some(table) = compact_table {
        program.use_compact_machine(table, settings);
    }
    if let Some(signatures) = signatures {
        folding::add_signatures(&mut program, signatures, &deriver);
    }
    if purpose.is_helper {
        program.set_fast(FastTable::ShortDfa, Vec::new());
        program.set(Table::Ahead, Vec::new());
        program.finish(0);
        program.work = deriver.work_done();
        return Ok(program);
    }
    if let Some(names) = &settings.alphabet().names {
        program.add_tokens(names);
    }
    program.warnings = [&parsed.notes.warnings[..], blueprint.warning.as_slice()].concat();
    add_trace_or_warn(&mut program, parsed, &mut deriver, settings, purpose)?;
    if settings.has_fast_paths() && !settings.folds() {
        program.add_routes(&blueprint, &deriver);
    }
    let longest =
        blueprint.weighted_words.iter().flat_map(|weighted| &weighted.1).map(Vec::len).max();
    program.finish(longest.map_or(0, |symbols| 2 * symbols + 1));
    program.work = deriver.work_done();
    Ok(program)
}

/// Adds the tracer's tables. A pattern without groups of its own can do without them, and gets a warning.
fn add_trace_or_warn(
    program: &mut Program,
    parsed: &Parsed,
    deriver: &mut Deriver,
    settings: &Settings,
    purpose: Purpose,
) -> Result<()> {
    let expr = &parsed.plain;
    match program.add_trace(parsed, deriver, settings, purpose) {
        Err(error) if parsed.notes.has_own_group || purpose.effort == Effort::Template => {
            return Err(error);
        }
        // It may never be asked for groups or an alignment, and it can do everything else.
        Err(error) => {
            let message =
                format!("this pattern gives no groups or alignments: {}", error.message());
            program.warnings.push(Warning(Error::new(error.range(), message, error.help())));
            program.set(Table::Trace, Vec::new());
        }
        Ok(()) if program.matches_nothing(expr) && !is_written_empty(expr) => {
            let message = "this pattern matches nothing";
            let help = "see that the sides of each `&` share a length, and that words are as long as `prefix!` or `suffix!` asks; if it is meant, write `[]`";
            program.warnings.push(Warning(Error::new(expr.span.clone(), message, help)));
        }
        Ok(()) => {}
    }
    Ok(())
}

/// Prepares the program of `expr` for input as it is written.
fn adapt_to_folding(
    program: &mut Program,
    expr: &Expr,
    settings: &Settings,
    purpose: Purpose,
    signatures: Option<&SignatureList>,
) {
    folding::adapt_plan(program, expr, settings, signatures);
    if program.plan.has(Table::Compact) {
        return;
    }
    let helpers = signatures.and_then(|_| helpers(expr, settings, purpose));
    let [plain, relaxed] = helpers
        .as_ref()
        .map_or([program.plan; 2], |helpers| helpers.each_ref().map(|helper| helper.plan));
    let interpreter = Interpreter::read(program.table(Table::Graph));
    let searching = interpreter.plain_state_len() as u32;
    let for_spans = interpreter.span_scratch_len() as u32;
    let lens = &mut program.plan.scratch_lens;

    lens[Job::Ends as usize] =
        (FOLDED_HEADER as u32 + 1 + searching + plain.scratch_lens[Job::Ends as usize])
            .max(relaxed.scratch_lens[Job::Ends as usize]);
    lens[Job::Spans as usize] = plain.scratch_lens[Job::Spans as usize].max(for_spans);
    for (table, helper) in
        [FastTable::Plain, FastTable::Relaxed].into_iter().zip(helpers.into_iter().flatten())
    {
        program.work += helper.work;
        program.set_fast(table, list(helper.all_tables()));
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
        self::build(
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

impl Program {
    /// The tracer's graph ignores assertions and budgets, so the lengths or a DFA may know better.
    fn matches_nothing(&self, expr: &Expr) -> bool {
        let dfa = self.plan.has(Table::Dfa).then(|| Dfa::read(self.table(Table::Dfa)));
        expr.extent.min_symbols > expr.extent.max_symbols
            || Trace::read(self.table(Table::Trace)).graph.places.is_empty()
            || dfa.is_some_and(|dfa| dfa.first_accepting == dfa.states)
    }

    fn add_tokens(&mut self, names: &Names) {
        let spellings = names.spellings();
        self.set(Table::Names, list(spellings.iter().map(String::as_bytes)));
        self.tokens = Some(TokenNames { spellings, ignores_case: names.ignores_case });
    }
}

fn is_written_empty(expr: &Expr) -> bool {
    expr.walk().filter_map(Expr::symbols).any(SymbolSet::is_empty)
}
