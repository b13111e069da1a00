//! The tables of one pattern that give its groups, alignments and corrections.

use are_accel::format::FastTable;
use are_runtime::parts::{MOST_GROUPS, Table, Trace};

use super::program::Program;
use crate::base::error::{Error, Result, Warning};
use crate::base::limits::{GROUP_SCRATCH_LEN, WORK};
use crate::derive::deriver::Deriver;
use crate::graph::nfa_builder::{Failure, NfaBuilder};
use crate::plan::engines::{Blueprint, Effort, Purpose};
use crate::plan::shape::matching;
use crate::syntax::entry::Parsed;
use crate::syntax::settings::Settings;
use crate::tables::graph::GraphTables;
use crate::tables::{bit_parallel, lexicon, routes};

impl Program {
    /// Every pattern has alignments, but few are asked for them. So only the usual cases pay for a
    /// second table: groups, and one word.
    pub(super) fn add_routes(&mut self, blueprint: &Blueprint<'_>, deriver: &Deriver) {
        let trace = Trace::read(self.table(Table::Trace));
        let word = blueprint.operator.as_ref().zip(blueprint.word.as_ref());
        let word = word.filter(|(_, word)| word.len() <= 64).map(|(operator, word)| routes::Word {
            matching: bit_parallel::records(matching(deriver, word.iter().rev())),
            length: word.len() as u8,
            swaps: operator.edits.swap,
        });
        if trace.groups > 0 || word.is_some() {
            let table = routes::table(&trace, deriver.partition.len(), word);
            self.set_fast(FastTable::Routes, table.unwrap_or_default());
        }
    }

    /// Adds the tracer's tables. A template's graph is the interpreter's too.
    pub(super) fn add_trace(
        &mut self,
        parsed: &Parsed,
        deriver: &mut Deriver,
        settings: &Settings,
        purpose: Purpose,
    ) -> Result<()> {
        let expr = parsed.ordered();
        let groups = &parsed.notes.groups;
        if let Some((_, span)) = groups.get(MOST_GROUPS) {
            let message = format!("a pattern's groups have at most {MOST_GROUPS} names");
            let help = "name fewer parts, or match the rest with a second pattern";
            return Err(Error::new(span.clone(), message, help));
        }
        deriver.refuel(2 * WORK);
        let mut builder = NfaBuilder::ordered(deriver);
        let too_complex = || Error::too_complex(expr.span.clone());
        let network = builder.graph(expr).map_err(|failure| {
            if let Failure::Refused(error) = failure { error } else { too_complex() }
        })?;
        let tables = GraphTables::new(&mut builder, &network).map_err(|_| too_complex())?;
        let names = parsed.notes.group_names();
        let trace = tables.trace(&network, &names, groups.len(), builder.deepest);
        let bytes = 8 * Trace::read(&trace).group_scratch_len();
        if purpose.is_macro && bytes > 8 * GROUP_SCRATCH_LEN {
            let message = format!(
                "finding these groups needs {bytes} bytes of stack, and the limit is {}",
                8 * GROUP_SCRATCH_LEN
            );
            let help = "shorten the pattern, name fewer groups, or use `Pattern`, whose scratch is on the heap";
            return Err(Error::new(expr.span.clone(), message, help));
        }
        if purpose.effort == Effort::Template {
            purpose.check_stack(&network, expr)?;
            self.set_graph(&tables, settings);
            self.set(
                Table::Placeholders,
                tables
                    .placeholders(&mut builder, settings.alphabet().case)
                    .map_err(|_| too_complex())?,
            );
        }
        self.set(Table::Trace, trace);
        self.set(Table::Spelling, tables.spelling());
        match lexicon::table(expr, deriver, settings.alphabet(), &names, groups.len()) {
            Some(lexicon) => self.set(Table::Lexicon, lexicon),
            None => self.warnings.push(Warning(Error::new(
                expr.span.clone(),
                "this pattern is too large for `corrections` to go through its classes, so they may leave out words",
                "shorten or split the pattern, or ignore this if you do not call `corrections`",
            ))),
        }
        Ok(())
    }
}
