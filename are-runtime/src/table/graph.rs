//! A nondeterministic automaton with costs on its links, for the interpreter and the tracer.
//!
//! The derivated terms of `C<k>(E)` are the `C<j>(F)` for `j ≤ k` and `F` a term of `E`. For an
//! outermost operator the graph has one place for each `F`, and `j` is a counter that a thread
//! carries, so its size does not grow with the bound.
//!
//! A thread has two costs: its total, and the part of the current operator's budget that it has
//! spent. One thread may have the lower total and another more budget left, and then both must be
//! kept. So a place owns several *slots*, one for each thread. The compiler works out how many it
//! can need.

use super::encoding::{Cells, Format, Reader, Writer, field, record, record_at};
use super::position::{Assertion, Neighbour, Neighbours};

/// The cost id of a free, silent link that ends the current operator's budget.
pub const LEAVE: u32 = 0;
/// The cost id of a silent link that only a thread whose total is at most its weight may take.
pub const WITHIN: u32 = 1;
/// A stored bound with this bit is supplied at run time. Its other bits say which `{ … }` bound it
/// is.
pub const SUPPLIED_BOUND: u32 = 1 << 31;

/// The cost of a forbidden edit: past every bound, yet safe to add up.
pub const FORBIDDEN: u64 = 1 << 40;

#[derive(Clone, Copy, Debug)]
pub struct Graph<'a> {
    /// The first place is the start, and the last accepts.
    pub places: &'a [[u8; 24]],
    pub links: &'a [[u8; 8]],
    /// The weight of each link. Empty if all are 0.
    pub weights: Cells<'a>,
    pub slots: u32,
    /// How many cost ids have costs that are known at compile time. The cost for the id `cost_ids + n`
    /// is the answer to question `n`.
    pub cost_ids: u32,
    /// A row for silent links, then one for each class. For each cost id it has the cost plus 1, or 0.
    pub costs: Cells<'a>,
    pub questions: &'a [[u8; 12]],
    /// The symbols that questions ask about.
    pub wanted: &'a [[u8; 4]],
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: &'a [u8],
    pub supplied_bounds: u32,
    /// The assertions of the links, from number 1 on.
    pub guards: &'a [[u8; Neighbour::COUNT]],
    /// The places of `.*`, where a thread outlasts the text that a filter skips.
    pub gaps: Cells<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// Its links are `reading..silent`, which take a symbol, and `silent..end`, which do not.
    pub reading: u32,
    pub silent: u32,
    pub end: u32,
    /// The budget of the operator that it is in, or 0.
    pub bound: u32,
    /// Its first slot, and how many threads it can hold.
    pub slot: u32,
    pub width: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub target: u32,
    /// Selects the cost, which counts against the budget and towards the total.
    pub cost_id: u32,
    /// The number of the assertion that must hold where the link starts, or 0.
    pub guard: u32,
    /// The cost of inner operators, which counts towards the total alone.
    pub weight: u32,
}

/// What to ask the `RuntimeParams` for the cost of a link.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub function: u32,
    /// [`Self::FORWARD`], [`Self::BACKWARD`], or both to take the lesser answer.
    pub directions: u32,
    /// A range of wanted symbols, which is empty for an extra symbol.
    pub first: u32,
    pub end: u32,
}

impl Place {
    pub fn encode(self) -> [u8; 24] {
        record(&[self.reading, self.silent, self.end, self.bound, self.slot, self.width])
    }
}

impl Link {
    /// The low bits of a field hold the cost id, and the rest the guard.
    pub const COST_ID_BITS: u32 = 20;

    pub fn encode(self) -> [u8; 8] {
        record(&[self.target, self.cost_id | self.guard << Self::COST_ID_BITS])
    }
}

impl Question {
    pub const FORWARD: u32 = 1;
    pub const BACKWARD: u32 = 2;

    pub fn encode(self) -> [u8; 12] {
        record(&[self.function << 2 | self.directions, self.first, self.end])
    }

    #[inline(always)]
    pub const fn decode(record: &[u8; 12]) -> Self {
        Self {
            function: field(record, 0) >> 2,
            directions: field(record, 0) % 4,
            first: field(record, 1),
            end: field(record, 2),
        }
    }
}

impl Format for Graph<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.records(self.places)
            .records(self.links)
            .cells(self.weights)
            .u32(self.slots)
            .u32(self.cost_ids);
        out.cells(self.costs).records(self.questions).records(self.wanted).bytes(self.outside);
        out.u32(self.supplied_bounds).records(self.guards).cells(self.gaps);
    }
}

impl<'a> Graph<'a> {
    pub const fn read(table: &mut Reader<'a>) -> Self {
        Self {
            places: table.records(),
            links: table.records(),
            weights: table.cells(),
            slots: table.u32(),
            cost_ids: table.u32(),
            costs: table.cells(),
            questions: table.records(),
            wanted: table.records(),
            outside: table.bytes(),
            supplied_bounds: table.u32(),
            guards: table.records(),
            gaps: table.cells(),
        }
    }

    /// Whether each place has one slot, and no link has an assertion or a weight.
    #[inline(always)]
    pub const fn is_plain(&self) -> bool {
        self.slots as usize == self.places.len()
            && self.guards.is_empty()
            && self.weights.is_empty()
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn place(&self, number: usize) -> Place {
        let place = record_at(self.places, number);
        Place {
            reading: field(place, 0),
            silent: field(place, 1),
            end: field(place, 2),
            bound: field(place, 3),
            slot: field(place, 4),
            width: field(place, 5),
        }
    }

    #[inline(always)]
    pub const fn link(&self, number: u32) -> Link {
        let link = record_at(self.links, number as usize);
        Link {
            target: field(link, 0),
            cost_id: field(link, 1) % (1 << Link::COST_ID_BITS),
            guard: field(link, 1) >> Link::COST_ID_BITS,
            weight: if self.weights.is_empty() {
                0
            } else {
                self.weights.get_shared(number as usize)
            },
        }
    }

    #[inline(always)]
    pub const fn permits(&self, link: &Link, before: Neighbour, after: Neighbours) -> bool {
        let guard = (link.guard as usize).wrapping_sub(1);
        guard >= self.guards.len() || Assertion(self.guards[guard]).holds(before, after)
    }

    /// The cost for an id below `cost_ids`. Row 0 is for no symbol.
    #[inline(always)]
    pub const fn cost(&self, row: usize, cost_id: u32) -> Option<u32> {
        self.costs.get_shared(row * self.cost_ids as usize + cost_id as usize).checked_sub(1)
    }
}

/// Whether `class` is marked in a table's list of the classes outside the alphabet.
#[inline(always)]
pub const fn is_outside(outside: &[u8], class: usize) -> bool {
    class < outside.len() && outside[class] != 0
}
