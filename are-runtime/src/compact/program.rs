//! The table of the compact machine.
//!
//! The places of `T<1>("status")` differ only in the letter that each one wants. So the links of a
//! place are kept in its *shape*, which names other places by how far away they are, and letters by
//! the place that has them. A few shapes then serve a whole grammar, and a place takes one or two bytes.

use crate::engine::params::RuntimeParams;
use crate::table::encoding::{Cells, Format, Reader, Writer};
use crate::table::graph::{Question, SUPPLIED_BOUND, is_outside};

use crate::table::position::Neighbour;
use crate::table::symbols::Symbol;

/// The graphs of one pattern, or of all the members of a set. In its table, the names of the groups
/// follow it.
#[derive(Clone, Copy, Debug)]
pub struct Compact<'a> {
    /// The first place of each member, and then the number of places. A member starts at its first
    /// place and accepts at its last.
    pub members: Cells<'a>,
    /// For each place, the number of its *kind*.
    pub places: Cells<'a>,
    /// For each kind, the number of its shape and then the class that is its letter.
    pub kinds: Cells<'a>,
    /// Each encoded [`Shape`]. The end of one's links is the first field of the next, and so they overlap.
    pub shapes: &'a [u8],
    /// Each encoded [`CompactLink`] and [`Action`].
    pub links: &'a [[u8; 4]],
    pub actions: &'a [[u8; 8]],
    /// Sets of classes, with a bit for each class.
    pub class_sets: &'a [u8],
    /// The assertions of the links, from number 1 on.
    pub guards: &'a [[u8; Neighbour::COUNT]],
    pub whole_room: Room,
    pub search_room: Room,
    pub packing: Packing,
    /// Encoded [`Questions`], or nothing.
    pub questions: &'a [u8],
    /// Behind a pointer, so that a program without questions links no code for them.
    pub ask: Option<Ask>,
}

/// Gives the answer to the question of this number.
pub type Ask = fn(&[u8], &dyn RuntimeParams, usize, Reading<'_>) -> Option<u32>;

/// What a link is tried against.
#[derive(Clone, Copy)]
pub enum Reading<'s> {
    Nothing,
    Symbol(&'s Symbol),
    /// Whichever symbol costs least.
    AnySymbol,
}

/// The costs that are known only at run time. The fields are as in a `Graph`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Questions<'a> {
    pub all: &'a [[u8; 12]],
    pub wanted: &'a [[u8; 4]],
    pub outside: &'a [u8],
}

/// The most threads that can be alive at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Room {
    /// Those that have just read a symbol.
    pub kernel: u32,
    /// Those, and all that they reach by silent links.
    pub closure: u32,
}

/// The bits that the stream of a set keeps of each thread.
#[derive(Clone, Copy, Debug, Default)]
pub struct Packing {
    /// For the place plus 1, as 0 ends a member's threads.
    pub place_bits: u8,
    pub spent_bits: u8,
    pub total_bits: u8,
}

/// What many places have in common.
#[derive(Clone, Copy)]
pub struct Shape<'a>(&'a [u8; Shape::BYTES + 2]);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CompactLink {
    pub action: u16,
    /// What it adds to the number of the place. The sum wraps, so a link can lead back.
    pub offset: u16,
}

/// What taking a link asks for and costs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Action {
    /// One of those in [`action`], perhaps with [`action::GAP`] added.
    pub kind: u8,
    /// The number of the assertion that must hold, or 0.
    pub guard: u8,
    pub operand: u16,
    /// Counts against the budget and towards the total.
    pub cost: u16,
    /// Counts towards the total alone.
    pub weight: u16,
}

/// What a thread in some place must still pay, if it may choose the rest of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outlook {
    /// Nothing if its total is at most this, and otherwise it cannot match at all.
    FreeUpTo(u32),
    /// Only a walk through the graph can tell.
    Unknown,
}

/// What a link does, and what its operand means.
pub mod action {
    /// Reads the letter of the place at this offset from its own.
    pub const LETTER: u8 = 0;
    /// Reads this class.
    pub const CLASS: u8 = 1;
    /// Reads a class of the set that starts at this byte.
    pub const CLASS_SET: u8 = 2;
    /// Costs the answer to this question.
    pub const ASK: u8 = 3;
    pub const SILENT: u8 = 4;
    /// Ends the budget of an operator.
    pub const LEAVE: u8 = 5;
    /// Lets a thread pass if its total is at most this.
    pub const WITHIN: u8 = 6;
    /// Passes an end of a group, which is an encoded [`GroupEdge`](super::GroupEdge).
    pub const OPEN: u8 = 7;
    pub const CLOSE: u8 = 8;
    /// Marks an extra or a missing symbol, to which a substitution is preferred.
    pub const GAP: u8 = 16;
}

/// Which group a link opens or closes.
#[derive(Clone, Copy)]
pub struct GroupEdge {
    pub name: u8,
    /// The number of groups around it.
    pub depth: u8,
}

/// The `index`th 16-bit field of a record.
#[inline(always)]
fn field<const N: usize>(record: &[u8; N], index: usize) -> u16 {
    u16::from_le_bytes([record[2 * index], record[2 * index + 1]])
}

fn record(fields: [u16; 4]) -> [u8; 8] {
    core::array::from_fn(|byte| fields[byte / 2].to_le_bytes()[byte % 2])
}

impl Shape<'_> {
    const BYTES: usize = 8;
    /// A stored bound from this one on is the number of a `{ … }` bound.
    const FIRST_SUPPLIED: u16 = 0xFF00;
    const FREE: u16 = u16::MAX;
    const UNKNOWN: u16 = u16::MAX - 1;

    /// Its links that read a symbol start at `first_reading`, and its silent ones follow them. `bound`
    /// is the budget of its operator, as a `Graph` stores it. It gives nothing if a number does not fit.
    pub fn encode(
        first_reading: usize,
        first_silent: usize,
        bound: u32,
        outlook: Outlook,
    ) -> Option<[u8; 8]> {
        let below =
            |limit: u16, number: u32| u16::try_from(number).ok().filter(|&number| number < limit);
        let bound = match bound.checked_sub(SUPPLIED_BOUND) {
            Some(number) => Self::FIRST_SUPPLIED + below(0x100, number)?,
            None => below(Self::FIRST_SUPPLIED, bound)?,
        };
        let outlook = match outlook {
            Outlook::FreeUpTo(u32::MAX) => Self::FREE,
            Outlook::FreeUpTo(total) => below(Self::UNKNOWN, total)?,
            Outlook::Unknown => Self::UNKNOWN,
        };
        Some(record([
            first_reading.try_into().ok()?,
            first_silent.try_into().ok()?,
            bound,
            outlook,
        ]))
    }

    #[inline(always)]
    pub(super) fn first_reading(self) -> usize {
        field(self.0, 0).into()
    }

    #[inline(always)]
    pub(super) fn first_silent(self) -> usize {
        field(self.0, 1).into()
    }

    #[inline(always)]
    pub(super) fn end_of_links(self) -> usize {
        field(self.0, 4).into()
    }

    /// `supplied` has the values of the `{ … }` bounds.
    #[inline(always)]
    pub(super) fn bound(self, supplied: &[u32]) -> u32 {
        let stored = field(self.0, 2);
        match stored.checked_sub(Self::FIRST_SUPPLIED) {
            Some(number) => supplied.get(usize::from(number)).copied().unwrap_or(0),
            None => stored.into(),
        }
    }

    #[inline(always)]
    pub(super) fn outlook(self) -> Outlook {
        match field(self.0, 3) {
            Self::FREE => Outlook::FreeUpTo(u32::MAX),
            Self::UNKNOWN => Outlook::Unknown,
            total => Outlook::FreeUpTo(total.into()),
        }
    }
}

impl CompactLink {
    pub fn encode(self) -> [u8; 4] {
        (u32::from(self.offset) << 16 | u32::from(self.action)).to_le_bytes()
    }

    #[inline(always)]
    pub(super) fn decode(record: &[u8; 4]) -> Self {
        Self { action: field(record, 0), offset: field(record, 1) }
    }
}

impl Action {
    pub fn encode(self) -> [u8; 8] {
        record([u16::from_le_bytes([self.kind, self.guard]), self.operand, self.cost, self.weight])
    }

    #[inline(always)]
    pub(super) fn decode(record: &[u8; 8]) -> Self {
        Self {
            kind: record[0],
            guard: record[1],
            operand: field(record, 1),
            cost: field(record, 2),
            weight: field(record, 3),
        }
    }
}

impl GroupEdge {
    pub fn encode(self) -> u16 {
        u16::from_le_bytes([self.name, self.depth])
    }

    pub(super) fn decode(operand: u16) -> Self {
        let [name, depth] = operand.to_le_bytes();
        Self { name, depth }
    }
}

impl Room {
    /// Enough for both.
    pub fn max(self, other: Self) -> Self {
        Self { kernel: self.kernel.max(other.kernel), closure: self.closure.max(other.closure) }
    }
}

impl Questions<'_> {
    fn ask(
        table: &[u8],
        params: &dyn RuntimeParams,
        number: usize,
        reading: Reading<'_>,
    ) -> Option<u32> {
        let mut table = Reader(table);
        let questions =
            Questions { all: table.records(), wanted: table.records(), outside: table.bytes() };
        let question = Question::decode(questions.all.get(number)?);
        let seen = match reading {
            Reading::Nothing => None,
            Reading::Symbol(seen) if is_outside(questions.outside, seen.class) => return None,
            Reading::Symbol(seen) => Some(seen.value),
            // What is wanted is free, and an extra symbol can be of no help.
            Reading::AnySymbol => return (question.first < question.end).then_some(0),
        };
        question.ask(params, questions.wanted, seen)
    }
}

impl Format for Questions<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        if !self.all.is_empty() {
            Writer(out).records(self.all).records(self.wanted).bytes(self.outside);
        }
    }
}

impl Format for Compact<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.bytes(self.questions);
        out.cells(self.members).cells(self.places).cells(self.kinds);
        out.bytes(self.shapes).records(self.links).records(self.actions);
        out.bytes(self.class_sets).records(self.guards);

        for room in [self.whole_room, self.search_room] {
            out.u32(room.kernel).u32(room.closure);
        }
        let Packing { place_bits, spent_bits, total_bits } = self.packing;
        out.byte(place_bits).byte(spent_bits).byte(total_bits);
    }
}

impl<'a> Compact<'a> {
    /// A thread keeps its place in 16 bits.
    pub const MOST_PLACES: usize = u16::MAX as usize;

    #[inline]
    pub const fn read(table: &mut Reader<'a>) -> Self {
        let questions = table.bytes();
        Self {
            members: table.cells(),
            places: table.cells(),
            kinds: table.cells(),
            shapes: table.bytes(),
            links: table.records(),
            actions: table.records(),
            class_sets: table.bytes(),
            guards: table.records(),

            whole_room: Room { kernel: table.u32(), closure: table.u32() },
            search_room: Room { kernel: table.u32(), closure: table.u32() },
            packing: Packing {
                place_bits: table.byte(),
                spent_bits: table.byte(),
                total_bits: table.byte(),
            },
            questions,
            ask: if questions.is_empty() { None } else { Some(Questions::ask) },
        }
    }

    pub const fn member_count(&self) -> usize {
        self.members.len().saturating_sub(1)
    }

    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub(super) fn shape(&self, place: usize) -> Shape<'a> {
        let kind = self.places.get_shared(place) as usize;
        let first_byte = self.kinds.get_shared(2 * kind) as usize * Shape::BYTES;
        let record = self.shapes.get(first_byte..).and_then(<[u8]>::first_chunk);
        Shape(record.unwrap_or(&[0; _]))
    }

    #[inline(always)]
    pub(super) fn letter(&self, place: usize) -> usize {
        let kind = self.places.get_shared(place) as usize;
        self.kinds.get_shared(2 * kind + 1) as usize
    }
}
