//! The list of the tables, and the plan that says what each is used for.

use core::fmt;

use crate::engine::walker::Method;
use crate::search::ends::Anchors;
use crate::table::encoding::{Format, Reader, Writer};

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

            fn description(self) -> &'static str {
                match self {
                    $(Self::$name => $description),*
                }
            }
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
        SearchDfa: "DFA for search",
        Word: "bit-parallel word",
        WordSets: "word for short texts",
        Rows: "bit-parallel rows",
        Graph: "interpreter's graph",
        WeightedWords: "weighted words",
        Holes: "costs of a member's letters",
        Reach: "reach",
        Filter: "filters",
        Trace: "groups",
        Spelling: "alignments",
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

/// What is known of a match's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub least_bytes: u32,
    /// `u32::MAX` if there is no limit.
    pub most_bytes: u32,
}

impl Lengths {
    #[inline(always)]
    pub(crate) fn admit(self, input: &[u8]) -> bool {
        let most = if self.most_bytes == u32::MAX {
            usize::MAX
        } else {
            usize::try_from(self.most_bytes).unwrap_or(usize::MAX)
        };
        usize::try_from(self.least_bytes)
            .is_ok_and(|least| input.len().wrapping_sub(least) <= most.wrapping_sub(least))
    }
}

/// The filters that a search may run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stages {
    pub pieces: bool,
    pub windows: bool,
    pub weights: bool,
    pub slices: bool,
}

/// Which engine and filter does each job for a pattern, from `Matcher::plan`.
///
/// It is for people to read: print it. Its text may change from one release to the next.
///
/// ```
/// use are::{Matcher, are};
///
/// assert!(are!(L<2>("necessary")).plan().to_string().starts_with("whole input: DFA"));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Plan {
    /// Gives the distance of whole input. A DFA without distances may still decide what matches.
    #[doc(hidden)]
    pub whole: Method,
    #[doc(hidden)]
    pub ends: Method,
    #[doc(hidden)]
    pub spans: Method,
    #[doc(hidden)]
    pub filters: Stages,
    #[doc(hidden)]
    pub anchors: Anchors,
    #[doc(hidden)]
    pub lengths: Lengths,
    /// The words of scratch for each [`Job`].
    #[doc(hidden)]
    pub words: [u32; Job::COUNT],
    /// The bytes of each [`Table`], and 0 for one that the pattern does not have.
    #[doc(hidden)]
    pub bytes: [u32; Table::COUNT],
}

impl Format for Plan {
    fn write(&self, out: &mut impl Extend<u8>) {
        let (Self { filters, anchors, lengths, .. }, mut out) = (self, Writer(out));
        out.byte(self.whole as u8).byte(self.ends as u8).byte(self.spans as u8);
        out.flag(filters.pieces).flag(filters.windows).flag(filters.weights).flag(filters.slices);
        out.flag(anchors.start).flag(anchors.end).flag(anchors.looks_ahead);
        out.word(lengths.least_bytes).word(lengths.most_bytes);
        for &number in self.words.iter().chain(&self.bytes) {
            out.word(number);
        }
    }
}

impl Plan {
    pub(crate) const fn read(table: &[u8]) -> Self {
        let mut table = Reader(table);
        Self {
            whole: Method::ALL[table.byte() as usize],
            ends: Method::ALL[table.byte() as usize],
            spans: Method::ALL[table.byte() as usize],
            filters: Stages {
                pieces: table.flag(),
                windows: table.flag(),
                weights: table.flag(),
                slices: table.flag(),
            },
            anchors: Anchors { start: table.flag(), end: table.flag(), looks_ahead: table.flag() },
            lengths: Lengths { least_bytes: table.word(), most_bytes: table.word() },
            words: table.words(),
            bytes: table.words(),
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn has(&self, table: Table) -> bool {
        self.bytes[table as usize] > 0
    }

    /// The bytes of the tables that decide whether whole input matches.
    pub(crate) const fn table_bytes(&self) -> usize {
        let decider = match self.whole {
            _ if self.has(Table::Dfa) => Table::Dfa,
            Method::Word => Table::Word,
            Method::Rows => Table::Rows,
            _ => Table::Graph,
        };
        self.bytes[Table::Symbols as usize] as usize + self.bytes[decider as usize] as usize
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = if self.has(Table::WeightedWords) {
            "weighted words"
        } else {
            self.whole.description()
        };
        let decider = if self.has(Table::Dfa) && self.whole != Method::Dfa {
            "DFA, with distances by the "
        } else {
            ""
        };
        writeln!(out, "whole input: {decider}{whole}")?;
        let place = match self.anchors {
            Anchors { start: true, .. } => ", at the start of the text only",
            Anchors { end: true, .. } => ", at the end of the text only",
            _ => "",
        };
        write!(out, "ends: {}{place}\nfilters:", self.ends.description())?;
        let Stages { pieces, windows, weights, slices } = self.filters;
        let filters = [
            (pieces, "exact pieces"),
            (windows, "edits in lanes"),
            (weights, "costs in lanes"),
            (slices, "DFA in slices"),
        ];
        let mut separator = " ";
        for (_, name) in filters.into_iter().filter(|filter| filter.0) {
            write!(out, "{}{name}", core::mem::replace(&mut separator, ", then "))?;
        }
        writeln!(out, "{}", if separator == " " { " none" } else { "" })?;
        let is_relieved = self.spans == Method::Dfa && self.has(Table::Graph);
        writeln!(
            out,
            "spans: {}{}",
            self.spans.description(),
            if is_relieved { ", or the interpreter for long ones" } else { "" }
        )?;
        let [whole, ends, spans, groups] = self.words.map(|words| 8 * u64::from(words));
        writeln!(
            out,
            "scratch bytes: {whole} for whole input, {ends} for ends, {spans} for spans, {groups} for groups"
        )?;
        write!(out, "table bytes:")?;
        for &table in Table::ALL.iter().filter(|&&table| table != Table::Plan && self.has(table)) {
            write!(out, "\n  {}: {}", table.description(), self.bytes[table as usize])?;
        }
        Ok(())
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
