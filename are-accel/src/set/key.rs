//! A member's key, and its distance to some codes.

use core::ops::Range;

use are_runtime::parts::{Assertion, Cells, Form, Format, List, Reader, SymbolMap, Writer};

use crate::engine::myers::column::{Change, Column};

/// The code of the symbols that no word has.
pub const OTHER: u8 = 0;
/// The code of the symbols outside the alphabet.
pub const OUTSIDE: u8 = 126;
/// The code of the symbols that can come and go for free. Keys and texts are read without them.
pub const IGNORED: u8 = 127;
/// The most codes in a key.
pub const LONGEST_KEY: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Metric {
    Levenshtein,
    Swaps,
    Hamming,
}

/// What every match of a member is known to have in common with its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeyConstraint {
    /// A bit for each [`Form`] in which a match may hold the key, and none if there is no key.
    pub forms: u8,
    /// The key is made from this many of the first symbols, once the word is in its form.
    pub symbols: u8,
    pub edits: u8,
    pub metric: Metric,
    /// Whether all of a match is that near the key, and not just a part.
    pub is_entire: bool,
    /// Whether that is all there is to a match, but for these assertions before and after it.
    pub is_exact: bool,
    pub opening: Assertion,
    pub closing: Assertion,
    /// Whether a search is better left to the member's own program.
    pub is_unindexed: bool,
}

impl KeyConstraint {
    pub const NONE: Self = Self {
        forms: 0,
        symbols: 0,
        edits: 0,
        metric: Metric::Levenshtein,
        is_entire: false,
        is_exact: false,
        opening: Assertion::ALWAYS,
        closing: Assertion::ALWAYS,
        is_unindexed: true,
    };

    pub fn encode(self) -> [u8; 19] {
        let mut record = [0; 19];
        let flags = [self.is_entire, self.is_exact, self.is_unindexed].map(u8::from);
        let fields = [
            &[self.forms, self.symbols, self.edits, self.metric as u8][..],
            &flags,
            &self.opening.0,
            &self.closing.0,
        ];
        record
            .iter_mut()
            .zip(fields.into_iter().flatten())
            .for_each(|(byte, field)| *byte = *field);
        record
    }

    #[inline(always)]
    fn decode(record: &[u8; 19]) -> Self {
        let mut record = Reader(record);
        Self {
            forms: record.byte(),
            symbols: record.byte(),
            edits: record.byte(),
            metric: match record.byte() {
                0 => Metric::Levenshtein,
                1 => Metric::Swaps,
                _ => Metric::Hamming,
            },
            is_entire: record.flag(),
            is_exact: record.flag(),
            is_unindexed: record.flag(),
            opening: Assertion(*record.array()),
            closing: Assertion(*record.array()),
        }
    }

    #[inline(always)]
    pub fn forms(&self) -> impl Iterator<Item = Form> + use<> {
        let forms = self.forms;
        Form::ALL.into_iter().filter(move |&form| forms >> form as u8 & 1 == 1)
    }
}

/// The keys of all members.
#[derive(Clone, Copy, Debug)]
pub struct Keys<'a> {
    pub members: u32,
    pub words: List<'a>,
    /// The number of each member's constraint, which is empty if all are 0.
    pub constraint_numbers: Cells<'a>,
    pub constraints: &'a [[u8; 19]],
    /// Its classes are the codes, of which the words use those below `code_count`.
    pub codes: SymbolMap<'a>,
    pub code_count: u8,
    /// For the assertions of exact constraints.
    pub neighbours: SymbolMap<'a>,
    /// Whether each byte of each word is one code.
    pub is_narrow: bool,
}

impl Format for Keys<'_> {
    /// The words and the two maps have tables of their own.
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.members).cells(self.constraint_numbers).records(self.constraints);
        out.byte(self.code_count).flag(self.is_narrow);
    }
}

impl<'a> Keys<'a> {
    pub const fn read(
        table: &'a [u8],
        words: &'a [u8],
        codes: &'a [u8],
        neighbours: &'a [u8],
    ) -> Self {
        let mut table = Reader(table);
        Self {
            members: table.u32(),
            words: List::read(words),
            constraint_numbers: table.cells(),
            constraints: table.records(),
            codes: SymbolMap::read(codes, None),
            code_count: table.byte(),
            neighbours: SymbolMap::read(neighbours, None),
            is_narrow: table.flag(),
        }
    }

    #[inline(always)]
    pub fn constraint(&self, member: usize) -> KeyConstraint {
        let number = self.constraint_numbers.try_get(member).unwrap_or(0);
        self.constraints.get(number as usize).map_or(KeyConstraint::NONE, KeyConstraint::decode)
    }

    /// Shows `visit` each position of a key with each code that it takes, and gives their number.
    #[inline(always)]
    pub fn spell(
        &self,
        member: usize,
        form: Form,
        symbols: u8,
        mut visit: impl FnMut(usize, u8),
    ) -> usize {
        let (word, symbols, mut length) = (self.words.get(member), usize::from(symbols), 0);
        let narrow_code =
            |byte: u8| self.codes.direct.get(usize::from(byte)).copied().unwrap_or(OTHER);
        if form != Form::Text {
            // No base is ignored where there is a key.
            for length in 0..word.len().min(symbols) {
                let letter = word[if form == Form::Dna { length } else { word.len() - 1 - length }];
                form.bases(letter.into()).iter().for_each(|&base| visit(length, narrow_code(base)));
            }
            return word.len().min(symbols);
        } else if self.is_narrow {
            word.iter()
                .take(symbols)
                .enumerate()
                .for_each(|(position, &byte)| visit(position, narrow_code(byte)));
            return word.len().min(symbols);
        }
        let mut at = 0;
        for _ in 0..symbols {
            let Some(symbol) = self.codes.symbol_at(word, at) else { break };
            if symbol.class != IGNORED.into() {
                visit(length, symbol.class as u8);
                length += 1;
            }
            at = symbol.end;
        }
        length
    }
}

/// The distance of all of `codes` to a key of `length` codes, given the positions that each matches.
#[inline(always)]
pub fn key_distance(matching: &[u64], length: usize, mut codes: &[u8], swaps: bool) -> u32 {
    let (mut column, swaps, count) =
        (Column::new(0u64), u64::from(swaps).wrapping_neg(), codes.len() as u32);
    while let [code, rest @ ..] = codes {
        column.step::<true>(matching[*code as usize % 128], Change::of_top_row(1));
        (column.matched, codes) = (column.matched & swaps, rest);
    }
    let rows = u64::MAX.unbounded_shr((LONGEST_KEY - length) as u32);
    count + (!column.level & rows).count_ones() - (column.falls & rows).count_ones()
}

/// One key, ready for Myers's method.
pub(crate) struct Key {
    /// The positions that each code matches.
    matching: [u64; 128],
    pub length: usize,
    metric: Metric,
}

impl Key {
    #[inline(always)]
    pub fn new() -> Self {
        Self { matching: [0; 128], length: 0, metric: Metric::Levenshtein }
    }

    #[inline(always)]
    pub fn load(&mut self, keys: &Keys<'_>, member: usize, form: Form, constraint: &KeyConstraint) {
        self.matching.iter_mut().take(keys.code_count.into()).for_each(|positions| *positions = 0);
        let add = |position: usize, code: u8| {
            self.matching[usize::from(code % 128)] |= 1 << (position % LONGEST_KEY)
        };
        (self.length, self.metric) =
            (keys.spell(member, form, constraint.symbols, add), constraint.metric);
    }

    #[inline(always)]
    fn positions(&self, code: u8) -> u64 {
        self.matching[usize::from(code % 128)]
    }

    /// The distance of all of `codes`, none of which is outside the alphabet.
    #[inline(always)]
    pub fn distance(&self, codes: &[u8]) -> Option<u32> {
        if self.metric == Metric::Hamming {
            let differs = |&(position, &code): &(usize, &u8)| {
                self.positions(code) >> (position % LONGEST_KEY) & 1 == 0
            };
            return (codes.len() == self.length)
                .then(|| codes.iter().enumerate().filter(differs).count() as u32);
        }
        Some(key_distance(&self.matching, self.length, codes, self.metric == Metric::Swaps))
    }

    /// Shows `visit` each end of a match that starts with `codes`, as a length, with its distance.
    /// The key is not empty.
    #[inline(always)]
    pub fn ends(&self, codes: &[u8], mut visit: impl FnMut(usize, u32)) {
        let inside = codes.iter().take_while(|&&code| code != OUTSIDE);
        if self.metric == Metric::Hamming {
            let length = inside.take(self.length).count();
            return self.distance(&codes[..length]).map_or((), |distance| visit(length, distance));
        }
        let (mut column, mut score, last) = (Column::new(0), self.length as u64, self.length - 1);
        for (length, &code) in (1..).zip(inside) {
            let change = match self.metric {
                Metric::Swaps => column.step::<true>(self.positions(code), Change::of_top_row(1)),
                _ => column.step::<false>(self.positions(code), Change::of_top_row(1)),
            };
            score = score + (change.grown >> last & 1) - (change.shrunk >> last & 1);
            visit(length, score as u32);
        }
    }

    /// Shows `visit` each start in `region`, from the last, with a distance of at most `most`
    /// that no match from there beats. The key is not empty.
    #[inline(always)]
    pub fn starts(
        &self,
        codes: &[u8],
        region: Range<usize>,
        most: u32,
        mut visit: impl FnMut(usize, u32),
    ) {
        // Reversed, the key ends at the top bit, and the rows before it match everything.
        let unused = u64::MAX.unbounded_shr(self.length as u32);
        let (mut column, mut score) = (Column::new(unused), self.length as u64);
        for (start, &code) in region.clone().zip(&codes[region]).rev() {
            let matching = self.positions(code).reverse_bits() | unused;
            let change = match self.metric {
                Metric::Swaps => column.step::<true>(matching, Change::of_top_row(0)),
                _ => column.step::<false>(matching, Change::of_top_row(0)),
            };
            score = score + change.carried().grown - change.carried().shrunk;
            if score <= most.into() {
                visit(start, score as u32);
            }
        }
    }
}
