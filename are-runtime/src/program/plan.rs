//! What `plan()` prints. The names in it come from the crates that own the engines.
//!
//! A plan is plain data, so that a program that never prints one links no formatting code.

use core::fmt;

use super::tables::{EngineChoice, Job};
use crate::search::ends::Anchors;

/// The name and bytes of each table that a pattern or set may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TableSizes {
    names: &'static [&'static str],
    bytes: [u32; 18],
}

impl TableSizes {
    pub const NONE: Self = Self::new(&[], []);

    /// A table of 0 bytes is not printed.
    pub const fn new<const N: usize>(names: &'static [&'static str; N], sizes: [u32; N]) -> Self {
        let mut bytes = [0; _];
        bytes.split_at_mut(N).0.copy_from_slice(&sizes);
        Self { names, bytes }
    }

    pub const fn of<const N: usize>(
        names: &'static [&'static str; N],
        tables: &[&[u8]; N],
    ) -> Self {
        Self::new(names, crate::__array!(N, |table| tables[table].len() as u32))
    }
}

impl fmt::Display for TableSizes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tables = self.names.iter().zip(self.bytes).filter(|&(_, bytes)| bytes > 0);
        tables.try_for_each(|(name, bytes)| write!(out, "\n  {name}: {bytes}"))
    }
}

/// How many kinds of call a plan gives the memory of.
pub const CALLS: usize = 5;

/// The memory that one kind of call needs, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CallMemory {
    pub scratch: u32,
    /// The most that its frames add to that on a Cortex-M0, in a build that is optimised for size.
    pub frames: u32,
}

impl CallMemory {
    /// The calls of a pattern and of a set, in the order in which plans list them.
    pub const OF_A_PATTERN: [&str; CALLS] = ["distance", "groups", "stream", "find_ends", "find"];
    pub const OF_A_SET: [&str; CALLS] = ["nearest", "groups", "stream", "complete", "find_iter"];
}

fn write_stack(
    out: &mut fmt::Formatter<'_>,
    names: [&str; CALLS],
    calls: [CallMemory; CALLS],
) -> fmt::Result {
    out.write_str("stack bytes on a microcontroller:")?;
    for (name, CallMemory { scratch, frames }) in names.into_iter().zip(calls) {
        write!(out, "\n  {name}: {}", scratch.saturating_add(frames))?;
    }
    writeln!(out)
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
    #[doc(hidden)]
    pub engines: EngineChoice<&'static str>,
    /// Whether a DFA decides what matches, even if another engine gives the distance.
    #[doc(hidden)]
    pub has_dfa: bool,
    #[doc(hidden)]
    pub anchors: Anchors,
    #[doc(hidden)]
    pub filters: [Option<&'static str>; 4],
    #[doc(hidden)]
    pub scratch_lens: [u32; Job::COUNT],
    #[doc(hidden)]
    pub calls: [CallMemory; CALLS],
    #[doc(hidden)]
    pub tables: TableSizes,
    /// The tables of engines from outside the core.
    #[doc(hidden)]
    pub extra_tables: TableSizes,
}

impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let EngineChoice { whole, ends, spans } = self.engines;
        let decider =
            if self.has_dfa && whole != "DFA" { "DFA, with distances by the " } else { "" };
        let place = match self.anchors {
            Anchors { start: true, .. } => ", at the start of the text only",
            Anchors { end: true, .. } => ", at the end of the text only",
            _ => "",
        };
        writeln!(out, "whole input: {decider}{whole}\nends: {ends}{place}")?;
        let mut filters = self.filters.into_iter().flatten();
        write!(out, "filters: {}", filters.next().unwrap_or("none"))?;
        filters.try_for_each(|name| write!(out, ", then {name}"))?;
        writeln!(out, "\nspans: {spans}")?;
        let [whole, ends, spans, groups] = self.scratch_lens.map(|len| 8 * u64::from(len));
        write!(out, "scratch bytes: {whole} for whole input, {ends} for ends, ")?;
        writeln!(out, "{spans} for spans, {groups} for groups")?;
        write_stack(out, CallMemory::OF_A_PATTERN, self.calls)?;
        write!(out, "table bytes:{}{}", self.tables, self.extra_tables)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// Which engine and index does each job for a set, from `MatcherSet::plan`.
///
/// It is for people to read: print it. Its text may change from one release to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SetPlan {
    #[doc(hidden)]
    pub whole_index: &'static str,
    #[doc(hidden)]
    pub search_index: &'static str,
    /// Whether a long text is searched for each member alone.
    #[doc(hidden)]
    pub splits_long_texts: bool,
    #[doc(hidden)]
    pub counts: MemberCounts,
    /// The bytes of the DFA of all members, or 0.
    #[doc(hidden)]
    pub dfa_bytes: u32,
    /// The bytes of all programs.
    #[doc(hidden)]
    pub program_bytes: u32,
    #[doc(hidden)]
    pub calls: [CallMemory; CALLS],
    #[doc(hidden)]
    pub tables: TableSizes,
    #[doc(hidden)]
    pub index_tables: TableSizes,
}

/// How many members a set has of each kind, and how many programs they share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemberCounts {
    pub all: u32,
    pub decided_by_keys: u32,
    pub searched_alone: u32,
    pub programs: u32,
}

impl fmt::Display for SetPlan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { whole_index: whole, search_index: ends, dfa_bytes, program_bytes, .. } = *self;
        let MemberCounts { all, decided_by_keys, searched_alone, programs } = self.counts;
        let dfa = if dfa_bytes > 0 { "DFA for `nearest`; else " } else { "" };
        let split = if self.splits_long_texts { ", and all in a long text" } else { "" };
        writeln!(out, "whole input: {dfa}{whole}")?;
        writeln!(out, "ends: {ends}; members searched for alone: {searched_alone}{split}")?;
        writeln!(
            out,
            "spans: by their keys for {decided_by_keys} of {all} members; the rest by their programs"
        )?;
        write_stack(out, CallMemory::OF_A_SET, self.calls)?;
        write!(out, "table bytes:\n  DFA: {dfa_bytes}\n  {programs} programs: {program_bytes}")?;
        write!(out, "{}{}", self.tables, self.index_tables)
    }
}

impl fmt::Debug for SetPlan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
