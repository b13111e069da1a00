//! The list of the tables that the fast code adds to those of the core.

use are_runtime::Plan;
use are_runtime::parts::{Encoded, EngineChoice, PlanFields, SPEED_BEFORE_SIZE, Table, TableSizes};

use crate::engine::any::EngineKind;
use crate::prefilter::table::PrefilterTable;

are_runtime::__tables! {
    /// A new one is added here, and read in `views`.
    FastTable {
        ShortDfa: "DFA for short words",
        Myers: "bit-parallel word",
        TransposedMyers: "word for short texts",
        WuManber: "bit-parallel rows",
        TrimmedPlaces: "trimmed graph",
        WeightedWords: "weighted words",
        Prefilter: "filters",
        Routes: "routes for backtracking",
        Plain: "search of text that needs no folding",
        Relaxed: "search without assertions",
    }
}

/// All the encoded tables of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct FastEncoded<'a> {
    pub core: Encoded<'a>,
    /// Each is empty if the pattern does not have it.
    pub tables: [&'a [u8]; FastTable::COUNT],
}

impl<'a> FastEncoded<'a> {
    #[inline]
    pub(crate) const fn table(&self, table: FastTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    #[inline]
    pub(crate) const fn has(&self, table: FastTable) -> bool {
        !self.table(table).is_empty()
    }

    /// The table, or an empty one on a microcontroller, where it would only cost flash.
    #[inline]
    pub(crate) const fn table_unless_small(&self, table: FastTable) -> &'a [u8] {
        if SPEED_BEFORE_SIZE { self.table(table) } else { &[] }
    }

    #[inline]
    pub(crate) const fn engines(&self) -> EngineChoice<EngineKind> {
        EngineChoice::read(self.core.table(Table::Engines), &EngineKind::ALL)
    }

    /// The plan as users print it.
    pub const fn describe(&self, plan: &PlanFields) -> Plan {
        const fn name_if(is_used: bool, name: &'static str) -> Option<&'static str> {
            if is_used { Some(name) } else { None }
        }
        let engines = self.engines();
        let mut described = plan.describe(EngineKind::facts_of(engines));
        if self.has(FastTable::WeightedWords) {
            described.engines.whole = "weighted words";
        }
        if matches!(engines.spans, EngineKind::EveryStart) && plan.has(Table::Graph) {
            described.engines.spans = "DFA, from every start at once, or the interpreter";
        }
        let filters = PrefilterTable::read(self.table(FastTable::Prefilter));
        described.filters = [
            name_if(filters.pieces.is_some(), "exact pieces (Teddy)"),
            name_if(!filters.windows.entries.is_empty(), "edits in lanes"),
            name_if(filters.weights.is_some(), "costs in lanes"),
            name_if(filters.has_slices, "DFA in slices"),
        ];
        described.extra_tables = TableSizes::of(FastTable::NAMES, &self.tables);
        described
    }
}
