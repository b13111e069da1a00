//! The list of a pattern's tables, and the two small ones that say how to use the others.

use super::whole::Lengths;
use crate::search::ends::Anchors;
use crate::table::encoding::{Format, Reader, Writer};

/// Declares an enum of tables, each with the name that `plan()` prints for it.
#[doc(hidden)]
#[macro_export]
macro_rules! __tables {
    ($(#[$doc:meta])* $list:ident { $($name:ident: $description:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $list {
            $(#[doc = $description] $name),*
        }

        impl $list {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            pub const COUNT: usize = Self::ALL.len();
            pub const NAMES: &[&str; Self::COUNT] = &[$($description),*];
        }
    };
}

__tables! {
    /// The tables that a pattern may have in the core. A new one is added here, and read in `views`.
    Table {
        Plan: "plan",
        Engines: "choice of engines",
        Symbols: "symbol map",
        Dfa: "DFA",
        NearDfa: "DFA for tokens with few edits",
        SearchDfa: "DFA for search",
        Graph: "interpreter's graph",
        Compact: "compact machine",
        Placeholders: "costs of a member's letters",
        MaxLength: "greatest length",
        Trace: "groups",
        Spelling: "alignments",
        Lexicon: "corrections",
        Names: "names of tokens",
        Ahead: "least distances of a stream",
        Fold: "folding",
        QuickFold: "folding of common characters",
        Signatures: "assertions under folding",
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

/// What is known of a pattern, whatever its engines. This is [`Table::Plan`].
#[derive(Clone, Copy, Debug)]
pub struct PlanFields {
    pub anchors: Anchors,
    pub lengths: Lengths,
    /// The length of the scratch for each [`Job`].
    pub scratch_lens: [u32; Job::COUNT],
    /// The bytes of each [`Table`], and 0 for one that the pattern does not have.
    pub bytes: [u32; Table::COUNT],
}

impl Format for PlanFields {
    fn write(&self, out: &mut impl Extend<u8>) {
        let Self { anchors, lengths, .. } = self;
        let mut out = Writer(out);
        out.flag(anchors.start).flag(anchors.end).flag(anchors.looks_ahead);
        out.u32(lengths.least_bytes).u32(lengths.most_bytes);
        for &number in self.scratch_lens.iter().chain(&self.bytes) {
            out.u32(number);
        }
    }
}

impl PlanFields {
    pub(super) const fn read(table: &[u8]) -> Self {
        let mut table = Reader(table);
        Self {
            anchors: Anchors { start: table.flag(), end: table.flag(), looks_ahead: table.flag() },
            lengths: Lengths { least_bytes: table.u32(), most_bytes: table.u32() },
            scratch_lens: table.u32s(),
            bytes: table.u32s(),
        }
    }

    pub const fn bytes_of(&self, table: Table) -> usize {
        self.bytes[table as usize] as usize
    }

    pub const fn has(&self, table: Table) -> bool {
        self.bytes[table as usize] > 0
    }
}

/// The engine that does each job. [`Table::Engines`] holds their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EngineChoice<Kind> {
    /// It gives the distance of whole input. A DFA without distances may still decide what matches.
    pub whole: Kind,
    /// It finds where matches end.
    pub ends: Kind,
    /// It finds the best match near an end.
    pub spans: Kind,
}

impl Format for EngineChoice<u8> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).byte(self.whole).byte(self.ends).byte(self.spans);
    }
}

impl<Kind: Copy> EngineChoice<Kind> {
    /// `kinds` lists the engines in the order of their numbers.
    #[inline]
    pub const fn read(table: &[u8], kinds: &[Kind]) -> Self {
        let mut table = Reader(table);
        Self {
            whole: kinds[table.byte() as usize],
            ends: kinds[table.byte() as usize],
            spans: kinds[table.byte() as usize],
        }
    }
}
