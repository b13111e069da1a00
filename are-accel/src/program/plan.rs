//! The list of the tables, and the plan that says what each is used for.

use are_runtime::Plan;
use are_runtime::parts::{Anchors, Format, Lengths, Reader, TableSizes, Writer};

use crate::engine::any::EngineKind;

/// Declares a list of tables.
macro_rules! tables {
    ($(#[$doc:meta])* $list:ident { $($name:ident: $description:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $list {
            $($name),*
        }

        impl $list {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            pub const COUNT: usize = Self::ALL.len();
            const NAMES: &[&str; Self::COUNT] = &[$($description),*];
        }
    };
}

pub(crate) use tables;

tables! {
    /// The tables that a pattern may have. A new one is added here, and read in `views`.
    Table {
        Plan: "plan",
        Symbols: "symbol map",
        Dfa: "DFA",
        ShortDfa: "DFA for short words",
        NearDfa: "DFA for tokens with few edits",
        SearchDfa: "DFA for search",
        Myers: "bit-parallel word",
        TransposedMyers: "word for short texts",
        WuManber: "bit-parallel rows",
        Graph: "interpreter's graph",
        Compact: "compact machine",
        TrimmedPlaces: "trimmed graph",
        WeightedWords: "weighted words",
        Placeholders: "costs of a member's letters",
        MaxLength: "greatest length",
        Prefilter: "filters",
        Trace: "groups",
        Routes: "routes for backtracking",
        Spelling: "alignments",
        Lexicon: "corrections",
        Names: "names of tokens",
        Ahead: "least distances of a stream",
        Fold: "folding",
        QuickFold: "folding of common characters",
        Signatures: "assertions under folding",
        Plain: "search of text that needs no folding",
        Relaxed: "search without assertions",
    }
}

/// The jobs that need scratch.
#[derive(Clone, Copy, Debug)]
pub enum Job {
    Whole,
    Ends,
    Spans,
    Groups,
}

impl Job {
    pub const COUNT: usize = 4;
}

/// The filters that a search may run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stages {
    pub pieces: bool,
    pub windows: bool,
    pub weights: bool,
    pub slices: bool,
}

/// Which engine and filter does each job for a pattern.
#[derive(Clone, Copy, Debug)]
pub struct PlanFields {
    /// Gives the distance of whole input. A DFA without distances may still decide what matches.
    pub whole: EngineKind,
    pub ends: EngineKind,
    pub spans: EngineKind,
    pub filters: Stages,
    pub anchors: Anchors,
    pub lengths: Lengths,
    /// The length of the scratch for each [`Job`].
    pub scratch_lens: [u32; Job::COUNT],
    /// The bytes of each [`Table`], and 0 for one that the pattern does not have.
    pub bytes: [u32; Table::COUNT],
}

impl Format for PlanFields {
    fn write(&self, out: &mut impl Extend<u8>) {
        let Self { filters, anchors, lengths, .. } = self;
        let mut out = Writer(out);
        out.byte(self.whole as u8).byte(self.ends as u8).byte(self.spans as u8);
        out.flag(filters.pieces).flag(filters.windows).flag(filters.weights).flag(filters.slices);
        out.flag(anchors.start).flag(anchors.end).flag(anchors.looks_ahead);
        out.u32(lengths.least_bytes).u32(lengths.most_bytes);
        for &number in self.scratch_lens.iter().chain(&self.bytes) {
            out.u32(number);
        }
    }
}

pub(crate) const fn u32s<const N: usize>(table: &mut Reader<'_>) -> [u32; N] {
    let mut numbers = [0; N];
    let mut at = 0;
    while at < N {
        numbers[at] = table.u32();
        at += 1;
    }
    numbers
}

impl PlanFields {
    pub(crate) const fn read(table: &[u8]) -> Self {
        let mut table = Reader(table);
        Self {
            whole: EngineKind::ALL[table.byte() as usize],
            ends: EngineKind::ALL[table.byte() as usize],
            spans: EngineKind::ALL[table.byte() as usize],
            filters: Stages {
                pieces: table.flag(),
                windows: table.flag(),
                weights: table.flag(),
                slices: table.flag(),
            },
            anchors: Anchors { start: table.flag(), end: table.flag(), looks_ahead: table.flag() },
            lengths: Lengths { least_bytes: table.u32(), most_bytes: table.u32() },
            scratch_lens: u32s(&mut table),
            bytes: u32s(&mut table),
        }
    }

    pub const fn has(&self, table: Table) -> bool {
        self.bytes[table as usize] > 0
    }

    /// The bytes of the tables that decide whether whole input matches.
    pub(crate) const fn table_bytes(&self) -> usize {
        let decider = match self.whole {
            _ if self.has(Table::Dfa) => Table::Dfa,
            EngineKind::Myers => Table::Myers,
            EngineKind::WuManber => Table::WuManber,
            EngineKind::Compact => Table::Compact,
            _ => Table::Graph,
        };
        self.bytes[Table::Symbols as usize] as usize + self.bytes[decider as usize] as usize
    }

    /// The plan as users print it.
    pub const fn describe(&self) -> Plan {
        const fn name_if(is_used: bool, name: &'static str) -> Option<&'static str> {
            if is_used { Some(name) } else { None }
        }
        let has_two = self.has(Table::Dfa) && !matches!(self.whole, EngineKind::Dfa);
        let whole = [
            if has_two { "DFA, with distances by the " } else { "" },
            if self.has(Table::WeightedWords) {
                "weighted words"
            } else {
                self.whole.description()
            },
        ];
        let place = match self.anchors {
            Anchors { start: true, .. } => ", at the start of the text only",
            Anchors { end: true, .. } => ", at the end of the text only",
            _ => "",
        };
        let has_fallback = matches!(self.spans, EngineKind::EveryStart) && self.has(Table::Graph);
        let fallback = if has_fallback { ", or the interpreter" } else { "" };
        let Stages { pieces, windows, weights, slices } = self.filters;
        Plan {
            engines: [
                whole,
                [self.ends.description(), place],
                [self.spans.description(), fallback],
            ],
            filters: [
                name_if(pieces, "exact pieces (Teddy)"),
                name_if(windows, "edits in lanes"),
                name_if(weights, "costs in lanes"),
                name_if(slices, "DFA in slices"),
            ],
            scratch_lens: self.scratch_lens,
            calls: self.calls(),
            tables: TableSizes::new(Table::NAMES, self.bytes),
        }
    }
}
