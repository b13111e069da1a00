//! The filters that the compiler found worth running for a pattern.

use are_runtime::parts::{ByteSet, Format, MaxMatchLength, Reader, Writer, field, record};

use super::teddy::{QuickTest, Teddy};
use super::weights::Weights;
use super::window::Window;

#[derive(Clone, Copy, Debug)]
pub struct PrefilterTable<'a> {
    pub pieces: Option<Teddy<'a>>,
    pub windows: Windows<'a>,
    pub weights: Option<Weights<'a>>,
    /// Whether the DFA for search may be walked in slices.
    pub has_slices: bool,
    /// If the filters are for the parts of a pattern that has no greatest length, the bound on one.
    pub part_length: Option<MaxMatchLength>,
    /// Whether a match may go on between two parts, as it does through `.*`.
    pub has_gaps: bool,
    /// Whether the pieces are so common that a long text should go straight to the windows.
    pub has_common_pieces: bool,
    pub piece_savings: Savings,
    pub window_savings: Savings,
    /// What is added to `window_savings.after` where a mark is known to hold the end of a window.
    pub window_lead: u32,
}

/// A match around a mark could stretch by its greatest length on both sides. But a piece from the
/// middle of a word has only part of the word before it, and part after. These say by how many
/// symbols each side is shorter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Savings {
    pub before: u32,
    pub after: u32,
}

/// Windows, of which every match holds one. A `{ … }` bound allows more edits, which calls for
/// longer windows, so they come in tiers.
#[derive(Clone, Copy, Debug)]
pub struct Windows<'a> {
    /// Each a [`WindowEntry`], by tier.
    pub entries: &'a [[u8; 20]],
    pub blocks: &'a [[u8; 64]],
    pub swaps: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct WindowEntry {
    /// Its tier is for bounds up to this.
    pub most_slack: u32,
    /// Each this much of the `{ … }` bound allows the window one more edit. It is 0 for a window
    /// that the bound does not touch.
    pub slack_per_edit: u32,
    pub length: u32,
    pub edits: u32,
    pub first_block: u32,
}

impl WindowEntry {
    pub fn encode(&self) -> [u8; 20] {
        record(&[self.most_slack, self.slack_per_edit, self.length, self.edits, self.first_block])
    }
}

impl<'a> Windows<'a> {
    /// Those of the first tier that allows `slack`.
    pub(crate) fn tier(self, slack: u32) -> impl Iterator<Item = Window<'a>> {
        let tier = self.entries.iter().map(|entry| field(entry, 0)).find(|&most| most >= slack);
        self.entries.iter().filter(move |entry| Some(field(entry, 0)) == tier).map(move |entry| {
            let length = field(entry, 2);
            let edits = field(entry, 3) + slack.checked_div(field(entry, 1)).unwrap_or(0);
            let blocks = &self.blocks[field(entry, 4) as usize..]
                [..(length as usize).div_ceil(Window::WIDE)];
            Window { length, edits, swaps: self.swaps, blocks }
        })
    }
}

impl Format for PrefilterTable<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.flag(self.pieces.is_some());
        if let Some(pieces) = self.pieces {
            out.byte(pieces.test as u8).array(pieces.offsets).array(pieces.nibbles);
        }
        out.records(self.windows.entries).records(self.windows.blocks).flag(self.windows.swaps);
        out.u32(self.part_length.map_or(0, |max_length| max_length.symbols))
            .flag(self.part_length.is_some_and(|max_length| max_length.bytes));
        out.flag(self.has_slices).flag(self.has_gaps).flag(self.has_common_pieces);
        for savings in [self.piece_savings, self.window_savings] {
            out.u32(savings.before).u32(savings.after);
        }
        out.u32(self.window_lead);
        if let Some(weights) = self.weights {
            out.flag(true).u32(weights.bound).records(weights.rows);
            out.records(weights.questions).records(weights.wanted).array(&weights.alphabet.0);
        }
    }
}

impl<'a> PrefilterTable<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        let pieces = match table.flag() {
            false => None,
            true => Some(Teddy {
                test: QuickTest::ALL[table.byte() as usize],
                offsets: table.array(),
                nibbles: table.array(),
            }),
        };
        let windows =
            Windows { entries: table.records(), blocks: table.records(), swaps: table.flag() };
        let symbols = table.u32();
        let bytes = table.flag();
        let part_length = if symbols > 0 { Some(MaxMatchLength::of(symbols, bytes)) } else { None };
        let has_slices = table.flag();
        let has_gaps = table.flag();
        let has_common_pieces = table.flag();
        let piece_savings = Savings { before: table.u32(), after: table.u32() };
        let window_savings = Savings { before: table.u32(), after: table.u32() };
        let window_lead = table.u32();
        let weights = match table.flag() {
            false => None,
            true => Some(Weights {
                bound: table.u32(),
                rows: table.records(),
                questions: table.records(),
                wanted: table.records(),
                alphabet: ByteSet(*table.array()),
            }),
        };
        Self {
            pieces,
            windows,
            weights,
            has_slices,
            part_length,
            has_gaps,
            has_common_pieces,
            piece_savings,
            window_savings,
            window_lead,
        }
    }
}
