//! The tables of the tracer.

use core::fmt::Debug;
use core::ops::Range;
use core::panic::RefUnwindSafe;

use crate::engine::scratch::Scratch;
use crate::table::encoding::{Cells, Format, Reader, Writer, record};
use crate::table::graph::Graph;
use crate::table::symbols::SymbolMap;

/// The most names that a pattern's groups may have.
pub const MOST_GROUPS: usize = 64;

/// A graph whose links are in order of preference, with what each does to the groups.
#[derive(Clone, Copy, Debug)]
pub struct Trace<'a> {
    /// It has no places if it would have been too large.
    pub graph: Graph<'a>,
    /// An encoded [`Mark`] for each link.
    pub marks: Cells<'a>,
    /// For each place, the fewest and the most symbols that may be left, give or take one for
    /// each unit of cost that is left.
    pub lengths: &'a [[u8; 8]],
    /// How deep groups nest.
    pub depth: u32,
    /// The groups' names, each followed by a space.
    pub names: &'a [u8],
    pub groups: u32,
}

/// What taking a link means, besides its cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark {
    pub reads: bool,
    /// Whether it is an extra or a missing symbol, to which a substitution is preferred.
    pub is_gap: bool,
    /// Whether it may belong to an edit even at no cost.
    pub is_notable: bool,
    /// Whether no other link from its place can do better, if it costs nothing.
    pub commits: bool,
    pub boundary: Option<Boundary>,
}

/// One end of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Boundary {
    pub opens: bool,
    pub name: u8,
    /// The number of groups around it.
    pub depth: u8,
}

impl Mark {
    pub fn encode(self) -> u32 {
        let boundary = self.boundary.map_or(0, |Boundary { opens, name, depth }| {
            1 | u32::from(opens) << 1 | u32::from(name) << 2 | u32::from(depth) << 8
        });
        u32::from(self.is_gap)
            | u32::from(self.is_notable) << 1
            | u32::from(self.reads) << 2
            | u32::from(self.commits) << 3
            | boundary << 4
    }

    #[inline(always)]
    pub fn decode(bits: u32) -> Self {
        let boundary = Boundary {
            opens: bits & 32 != 0,
            name: (bits >> 6) as u8 % 64,
            depth: (bits >> 12) as u8,
        };
        Self {
            is_gap: bits & 1 != 0,
            is_notable: bits & 2 != 0,
            reads: bits & 4 != 0,
            commits: bits & 8 != 0,
            boundary: (bits & 16 != 0).then_some(boundary),
        }
    }
}

impl Format for Trace<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        self.graph.write(out);
        Writer(out)
            .cells(self.marks)
            .records(self.lengths)
            .u32(self.depth)
            .bytes(self.names)
            .u32(self.groups);
    }
}

impl<'a> Trace<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        let graph = Graph::read(&mut table);
        Self {
            graph,
            marks: table.cells(),
            lengths: table.records(),
            depth: table.u32(),
            names: table.bytes(),
            groups: table.u32(),
        }
    }
}

/// A [`Trace`] with the scratch that finding groups takes.
#[derive(Clone, Copy, Debug)]
pub struct GroupTrace<'a> {
    pub trace: Trace<'a>,
    pub scratch: Scratch,
}

/// Is told of a link, its cost and the offset at which it starts.
pub type VisitLink<'v> = &'v mut dyn FnMut(u32, u32, usize);

/// As many groups as most patterns have. `group_range` reads one.
pub type FewGroups = [[usize; 2]; FEW_GROUPS];
pub const FEW_GROUPS: usize = 16;

/// The range of a recorded group. Its start is stored plus 1, so that all zeros mean a group that is not set.
#[inline(always)]
pub(crate) fn group_range([start, end]: [usize; 2]) -> Option<Range<usize>> {
    Some(start.checked_sub(1)?..end)
}

/// Does the tracer's job sooner, or gives up before it has shown anything. No pattern that folds has one.
pub trait Shortcut: Sync + RefUnwindSafe + Debug {
    /// The groups from number `page * FEW_GROUPS` on. If it gives one page, it gives all.
    fn groups(&self, span: &Matched<'_>, page: usize) -> Option<FewGroups>;
    /// Shows the links that the tracer would record.
    fn links(&self, span: &Matched<'_>, visit: VisitLink<'_>) -> Option<()>;
}

/// A span of a text that matches at this distance.
pub struct Matched<'a> {
    pub trace: &'a Trace<'a>,
    pub symbols: &'a SymbolMap<'a>,
    pub text: &'a [u8],
    pub span: Range<usize>,
    pub distance: u32,
}

/// What each link of a [`Trace`] puts in the corrected word. Only alignments link this table.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    /// An encoded [`Output`] for each of the graph's costs.
    pub outputs: Cells<'a>,
    /// An encoded [`Note`] for each link.
    pub notes: &'a [[u8; 8]],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Output {
    Nothing,
    /// The symbol that was read.
    Seen,
    /// The other symbol of a swap.
    Swapped,
    /// One of several symbols.
    Unknown,
    /// The symbol for which a `dyn` function charges least, if there is just one.
    Cheapest,
    Symbol(u32),
    /// Any symbol of the class of this number in a [`Lexicon`].
    Class(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// Whether the next link belongs to the same edit.
    pub is_joined: bool,
    /// Whether it is half of a swap.
    pub swaps: bool,
    /// Whether its cost is no edit's, but comes from the other side of an `&`.
    pub is_hidden: bool,
    /// For a link whose cost is asked: whether a symbol that it wants stands for itself, and
    /// what any other stands for.
    pub keeps_seen: bool,
    pub output: Output,
}

impl Output {
    const PLAIN: [Self; 5] =
        [Self::Nothing, Self::Seen, Self::Swapped, Self::Unknown, Self::Cheapest];

    /// Past every symbol and placeholder.
    const FIRST_CLASS: u32 = 1 << 30;

    pub fn encode(self) -> u32 {
        match self {
            Self::Class(class) => Self::FIRST_CLASS + class,
            Self::Symbol(symbol) => symbol + Self::PLAIN.len() as u32,
            _ => Self::PLAIN.iter().take_while(|&&plain| plain != self).count() as u32,
        }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn decode(number: u32) -> Self {
        match Self::PLAIN.get(number as usize) {
            Some(&plain) => plain,
            None if number >= Self::FIRST_CLASS => Self::Class(number - Self::FIRST_CLASS),
            None => Self::Symbol(number - Self::PLAIN.len() as u32),
        }
    }
}

impl Note {
    pub fn encode(self) -> [u8; 8] {
        let flags = [self.is_joined, self.swaps, self.is_hidden, self.keeps_seen].map(u8::from);
        record(&[u32::from_le_bytes(flags), self.output.encode()])
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn decode(note: &[u8; 8]) -> Self {
        let [is_joined, swaps, is_hidden, keeps_seen] = [0, 1, 2, 3].map(|at| note[at] != 0);
        let output = Output::decode(crate::table::encoding::field(note, 1));
        Self { is_joined, swaps, is_hidden, keeps_seen, output }
    }
}

impl Format for Spelling<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).cells(self.outputs).records(self.notes);
    }
}

impl<'a> Spelling<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self { outputs: table.cells(), notes: table.records() }
    }
}

/// What it takes to list every word that some input can stand for. Only corrections link this table.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon<'a> {
    pub ignores_ascii_case: bool,
    pub ignores_case: bool,
    /// An encoded `List`. Each entry is the first and last symbols of a class's ranges, as `u32`s.
    pub classes: &'a [u8],
    /// An encoded [`Trace`] and [`Spelling`] that have every edit, and not only the cheapest. They
    /// are empty where the tracer's own have them all.
    pub trace: &'a [u8],
    pub spelling: &'a [u8],
}

impl Format for Lexicon<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.flag(self.ignores_ascii_case).flag(self.ignores_case);
        out.bytes(self.classes).bytes(self.trace).bytes(self.spelling);
    }
}

impl<'a> Lexicon<'a> {
    /// The most symbols of a class that corrections go through.
    pub const LARGEST_CLASS: u32 = 256;

    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            ignores_ascii_case: table.flag(),
            ignores_case: table.flag(),
            classes: table.bytes(),
            trace: table.bytes(),
            spelling: table.bytes(),
        }
    }

    /// Its own graph, or else the tracer's.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn graph_or(
        &self,
        trace: &Trace<'a>,
        spelling: &Spelling<'a>,
    ) -> (Trace<'a>, Spelling<'a>) {
        match self.trace {
            [] => (*trace, *spelling),
            own => (Trace::read(own), Spelling::read(self.spelling)),
        }
    }
}
