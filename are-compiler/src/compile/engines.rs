//! Fills the tables of the engines and filters that a plan names.

use are_accel::format::{
    EngineKind, FastTable, Myers, PrefilterTable, Teddy, Weights, WindowEntry, Windows,
};
use are_runtime::parts::{Dfa, EngineChoice, MaxMatchLength, SymbolMap, Table};

use super::program::Program;
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::derive::deriver::Deriver;
use crate::expr::tree::Expr;
use crate::graph::nfa_builder::NfaBuilder;
use crate::plan::engines::Blueprint;
use crate::syntax::settings::Settings;
use crate::tables::cells::encode;
use crate::tables::graph::GraphTables;
use crate::tables::{ahead, bit_parallel, dfa, short};

impl Program {
    pub(super) fn add_engines(
        &mut self,
        blueprint: &Blueprint<'_>,
        deriver: &mut Deriver,
        expr: &Expr,
        settings: &Settings,
    ) -> Result<()> {
        self.engines =
            EngineChoice { whole: blueprint.whole, ends: blueprint.ends, spans: blueprint.spans };
        self.plan.anchors = blueprint.anchors;
        self.add_dfas(blueprint);
        self.add_bit_parallel(blueprint, deriver);
        if let Some(graph) = &blueprint.graph {
            let tables = GraphTables::new(&mut NfaBuilder::new(deriver), graph)
                .map_err(|_| Error::too_complex(expr.span.clone()))?;
            self.set_graph(&tables, settings);
        }
        if blueprint.whole == EngineKind::Dfa
            && settings.has_fast_paths()
            && deriver.signatures == 0
        {
            self.add_short_dfa(deriver, expr, settings.table_limit());
        }
        Ok(())
    }

    fn add_dfas(&mut self, blueprint: &Blueprint<'_>) {
        let dfas = [
            (Table::Dfa, &blueprint.dfa),
            (Table::NearDfa, &blueprint.near_dfa),
            (Table::SearchDfa, &blueprint.search_dfa),
        ];
        for (table, automaton) in dfas {
            self.set(table, automaton.as_ref().map(dfa::table).unwrap_or_default());
        }
        if let (Some(dfa), EngineKind::Dfa) = (&blueprint.dfa, blueprint.whole) {
            self.set(Table::Ahead, ahead::of_dfa(dfa));
        }
    }

    fn add_bit_parallel(&mut self, blueprint: &Blueprint<'_>, deriver: &mut Deriver) {
        if let Some((bound, words)) = &blueprint.weighted_words {
            self.set_fast(
                FastTable::WeightedWords,
                bit_parallel::weighted_words(deriver, *bound, words),
            );
        }
        let Some(operator) = &blueprint.operator else { return };
        let finds_spans = blueprint.spans == EngineKind::Myers;
        let word = blueprint.word.as_ref().filter(|_| finds_spans);
        if let Some(word) = word.or(blueprint.hamming_word.as_ref()) {
            self.set_fast(
                FastTable::Myers,
                bit_parallel::word(deriver, operator, word, self.is_bytes),
            );
        }
        if finds_spans {
            let word = Myers::read(self.fast_table(FastTable::Myers));
            let symbols = SymbolMap::read(self.table(Table::Symbols), None);
            self.set_fast(FastTable::TransposedMyers, bit_parallel::transposed(&word, &symbols));
        }
        if let Some(rows) = &blueprint.rows {
            self.set_fast(FastTable::WuManber, bit_parallel::rows(deriver, operator, rows));
        }
    }

    /// Adds the DFA for short words, if it fits within `table_limit` beside the ordinary one.
    fn add_short_dfa(&mut self, deriver: &Deriver, expr: &Expr, table_limit: usize) {
        let symbols = self.table(Table::Symbols);
        let dfa = self.table(Table::Dfa);
        let room = table_limit.saturating_sub(symbols.len() + dfa.len());
        let short = short::table(
            &Dfa::read(dfa),
            &SymbolMap::read(symbols, None),
            &deriver.partition,
            expr,
        );
        self.set_fast(
            FastTable::ShortDfa,
            short.filter(|table| table.len() <= room).unwrap_or_default(),
        );
    }

    pub(super) fn add_filters(
        &mut self,
        Blueprint { max_length, filter, search_dfa, .. }: &Blueprint<'_>,
    ) {
        self.set_max_length(max_length);
        let pieces = filter.pieces.as_ref();
        let windows = &filter.windows;
        let weights = filter.weights.as_ref();
        let has_slices = search_dfa.is_some()
            && filter.may_use_slices
            && max_length.max_length.symbols < u32::MAX;
        if pieces.is_none() && windows.entries.is_empty() && weights.is_none() && !has_slices {
            return;
        }
        let filter = PrefilterTable {
            pieces: pieces.map(|buckets| Teddy {
                test: buckets.test,
                offsets: &buckets.offsets,
                nibbles: &buckets.nibbles,
            }),
            part_length: filter
                .part_length
                .map(|symbols| MaxMatchLength::of(symbols, self.is_bytes)),
            has_slices,
            has_gaps: filter.has_gaps,
            has_common_pieces: filter.has_common_pieces,
            piece_savings: filter.piece_savings,
            window_savings: windows.savings,
            window_lead: windows.lead,
            windows: Windows {
                entries: &windows.entries.iter().map(WindowEntry::encode).gather(),
                blocks: &windows.blocks,
                swaps: windows.swaps,
            },
            weights: weights.map(|weights| Weights {
                bound: weights.bound,
                rows: &weights.rows,
                questions: &weights.questions,
                wanted: &weights.wanted,
                alphabet: weights.alphabet,
            }),
        };
        self.set_fast(FastTable::Prefilter, encode(&filter));
    }
}
