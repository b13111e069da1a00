//! The tracer's graph, laid out again so that one look-up names the links that are worth trying.
//!
//! A *node* is a place with all that it reaches by links that only lead on, or open or close a
//! group. Its *routes* are the other links of those places, in order of preference. A route's *trail* is
//! the ends of groups on the way to its link and at it. No cycle of routes is both silent and free.

use are_runtime::parts::{Format, Reader, SymbolMap, Writer, record_at};

#[derive(Clone, Copy, Debug)]
pub struct Routes<'a> {
    /// For each node, its first route and a bit for each that is no gap. Node 0 is the start, and node 1
    /// accepts.
    pub nodes: &'a [[u8; 4]],
    pub routes: &'a [[u8; 8]],
    /// For the end of the span and then for each class, the [`Options`] of each node.
    pub options: &'a [[u8; 8]],
    /// The [`GroupEnd`]s of each trail, and then [`GroupEnd::NONE`]. A trail's number is where it starts.
    pub trails: &'a [[u8; 4]],
    /// If the pattern is `L` or `T` over one word: for each class, the positions that it matches,
    /// counted from the end.
    pub word: &'a [[u8; 8]],
    pub word_length: u8,
    pub swaps: bool,
}

/// The routes that a node has before some symbol, a bit each.
#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Those that may lead past the symbol at no cost, and at any cost.
    pub free: u16,
    pub open: u16,
    /// The number of the first free one, if all that it does is to pass `trail`, read the symbol and lead
    /// to the node `next`. It is [`Self::NOT_PLAIN`] otherwise.
    pub plain: u8,
    pub trail: u8,
    pub next: u16,
}

#[derive(Clone, Copy, Default)]
pub struct Route {
    pub target: u16,
    /// [`Self::NO_LINK`] if it only leads on to the routes that its node has no room for.
    pub link: u16,
    pub flags: u8,
    /// That of the link's place, or 255 if it is more.
    pub bound: u8,
    /// How many symbols of the word are left at the target, or [`Self::NO_ROW`].
    pub row: u8,
    /// Trail 0 is empty.
    pub trail: u8,
}

/// A link that opens or closes a group.
#[derive(Clone, Copy)]
pub struct GroupEnd {
    /// [`Route::NO_LINK`] if it is the route's own and does more, as that is recorded anyway.
    pub link: u16,
    pub name: u8,
    pub depth: u8,
    pub opens: bool,
}

impl GroupEnd {
    pub const NONE: [u8; 4] = [u8::MAX; 4];

    #[inline]
    pub fn encode(self) -> [u8; 4] {
        let [low, high] = self.link.to_le_bytes();
        [low, high, self.name, self.depth << 1 | u8::from(self.opens)]
    }
}

impl Route {
    /// The most that a node has.
    pub const MOST: usize = u16::BITS as usize;
    pub const NO_LINK: u16 = u16::MAX;
    pub const NO_ROW: u8 = u8::MAX;

    pub const READS: u8 = 1;
    pub const GAP: u8 = 2;
    /// It is recorded even where it is free.
    pub const NOTED: u8 = 4;
    /// It has an assertion, or looks at the costs so far.
    pub const CHECKED: u8 = 8;

    #[inline]
    pub fn encode(self) -> [u8; 8] {
        let rest = [[self.flags, self.bound], [self.row, self.trail]].map(u16::from_le_bytes);
        encode([self.target, self.link, rest[0], rest[1]])
    }

    #[inline(always)]
    pub fn is(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

impl Options {
    pub const NOT_PLAIN: u8 = u8::MAX;

    /// Whether the one free route of `node` reads the symbol, and leads straight back.
    #[inline(always)]
    pub(super) fn only_stays_at(self, node: u16) -> bool {
        let is_plain = 1u32.unbounded_shl(self.plain.into()) == self.free.into();
        (self.next, self.trail) == (node, 0) && is_plain && self.free != 0
    }

    #[inline]
    pub fn encode(self) -> [u8; 8] {
        encode([self.free, self.open, u16::from_le_bytes([self.plain, self.trail]), self.next])
    }
}

#[inline]
fn encode(fields: [u16; 4]) -> [u8; 8] {
    let [[a, b], [c, d], [e, f], [g, h]] = fields.map(u16::to_le_bytes);
    [a, b, c, d, e, f, g, h]
}

#[inline(always)]
fn field<const N: usize>(record: &[u8; N], index: usize) -> u16 {
    u16::from_le_bytes(record.as_chunks().0[index])
}

impl Format for Routes<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.records(self.nodes).records(self.routes).records(self.options).records(self.trails);
        out.records(self.word).byte(self.word_length).flag(self.swaps);
    }
}

impl<'a> Routes<'a> {
    pub const ACCEPTING: u16 = 1;
    /// How deep groups may nest.
    pub const DEEPEST: usize = 8;

    #[inline(always)]
    pub(super) fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            nodes: table.records(),
            routes: table.records(),
            options: table.records(),
            trails: table.records(),
            word: table.records(),
            word_length: table.byte(),
            swaps: table.flag(),
        }
    }

    /// The column of the options at `bytes[at]`, and where that symbol ends. It is 0 at the end of the
    /// span, and otherwise the symbol's class plus 1.
    #[inline(always)]
    pub(super) fn column(symbols: &SymbolMap<'_>, bytes: &[u8], at: usize) -> (usize, usize) {
        #[cold]
        #[inline(never)]
        fn wide(symbols: &SymbolMap<'_>, bytes: &[u8], at: usize) -> (usize, usize) {
            symbols.symbol_at(bytes, at).map_or((0, at), |symbol| (symbol.class + 1, symbol.end))
        }
        let Some(&lead) = bytes.get(at) else { return (0, at) };
        match symbols.class_of_byte(lead) {
            Some(class) => (class + 1, at + 1),
            None => wide(symbols, bytes, at),
        }
    }

    #[inline(always)]
    pub(super) fn encoded_options(&self, node: u16, column: usize) -> &[u8; 8] {
        record_at(self.options, column * self.nodes.len() + usize::from(node))
    }

    #[inline(always)]
    pub(super) fn options(&self, node: u16, column: usize) -> Options {
        let record = self.encoded_options(node, column);
        Options {
            free: field(record, 0),
            open: field(record, 1),
            plain: record[4],
            trail: record[5],
            next: field(record, 3),
        }
    }

    #[inline(always)]
    pub(super) fn trail(&self, number: u8) -> impl Iterator<Item = GroupEnd> + use<'a> {
        let records = self.trails.get(number.into()..).unwrap_or_default().iter();
        records.take_while(|&&record| record != GroupEnd::NONE).map(|record| GroupEnd {
            link: field(record, 0),
            name: record[2],
            depth: record[3] >> 1,
            opens: record[3] & 1 == 1,
        })
    }

    #[inline(always)]
    pub(super) fn gapless(&self, node: u16) -> u16 {
        field(record_at(self.nodes, node.into()), 1)
    }

    #[inline(always)]
    pub(super) fn route(&self, node: u16, number: u32) -> Route {
        let first = usize::from(field(record_at(self.nodes, node.into()), 0));
        let record = record_at(self.routes, first + number as usize);
        let [.., flags, bound, row, trail] = *record;
        Route { target: field(record, 0), link: field(record, 1), flags, bound, row, trail }
    }
}
