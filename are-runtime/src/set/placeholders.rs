//! How a member's word fills the placeholders of its program.
//!
//! A shared program cannot know what a symbol costs against a letter of the word. It asks, as it
//! would ask a `dyn` function, and [`MemberWord`] answers. Each cost function of the template is
//! one *test*, and test 0 is for an exact match.

use crate::engine::params::{RuntimeParams, lesser};
use crate::table::encoding::{Cells, Format, Reader, Writer, field};
use crate::table::graph::{FORBIDDEN, Graph, Question, is_outside};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::utf8;

/// How a word is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Form {
    Text,
    /// As IUPAC codes for bases.
    Dna,
    ReverseComplement,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Text, Self::Dna, Self::ReverseComplement];

    /// The symbols that an IUPAC code takes in the input: its bases in either case, and `U` with `T`.
    pub fn accepted(self, code: u32) -> impl Iterator<Item = u8> {
        let bases = self.bases(code);
        let capitals = bases.iter().copied().chain(bases.contains(&b'T').then_some(b'U'));
        capitals.flat_map(|base| [base, base.to_ascii_lowercase()])
    }

    /// The capital letters that an IUPAC code stands for, which are none for any other symbol.
    pub fn bases(self, code: u32) -> &'static [u8] {
        let Ok(code) = u8::try_from(code) else { return &[] };
        let (bases, complement): (&str, &str) = match code.to_ascii_uppercase() {
            b'A' => ("A", "T"),
            b'C' => ("C", "G"),
            b'G' => ("G", "C"),
            b'T' | b'U' => ("T", "A"),
            b'R' => ("AG", "CT"),
            b'Y' => ("CT", "AG"),
            b'S' => ("CG", "CG"),
            b'W' => ("AT", "AT"),
            b'K' => ("GT", "AC"),
            b'M' => ("AC", "GT"),
            b'B' => ("CGT", "ACG"),
            b'D' => ("AGT", "ACT"),
            b'H' => ("ACT", "AGT"),
            b'V' => ("ACG", "CGT"),
            b'N' => ("ACGTN", "ACGTN"),
            _ => ("", ""),
        };
        if self == Self::ReverseComplement { complement } else { bases }.as_bytes()
    }
}

/// The symbol at `index` in a member's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Placeholder {
    pub index: u32,
    pub form: Form,
}

impl Placeholder {
    const FIRST: u32 = char::MAX as u32 + 1;

    /// A number that stands for it among the wanted symbols.
    pub fn encode(self) -> u32 {
        Self::FIRST + 3 * self.index + self.form as u32
    }

    fn decode(wanted: u32) -> Option<Self> {
        let number = wanted.checked_sub(Self::FIRST)?;
        Some(Self { index: number / 3, form: Form::ALL[number as usize % 3] })
    }
}

/// What a program's questions about its placeholders cost. A question's function is the number of a test.
#[derive(Clone, Copy, Debug)]
pub struct Placeholders<'a> {
    pub ignores_ascii_case: bool,
    pub ignores_case: bool,
    pub classes: u32,
    /// For each test and each class that the placeholder may have, a row as in a graph's costs: for no
    /// symbol, and then for another symbol of each class.
    pub costs: Cells<'a>,
}

impl Format for Placeholders<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out)
            .flag(self.ignores_ascii_case)
            .flag(self.ignores_case)
            .u32(self.classes)
            .cells(self.costs);
    }
}

impl<'a> Placeholders<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            ignores_ascii_case: table.flag(),
            ignores_case: table.flag(),
            classes: table.u32(),
            costs: table.cells(),
        }
    }
}

/// The symbols of a word, which is valid UTF-8 unless `is_bytes`.
#[inline(always)]
pub fn symbols_of(word: &[u8], is_bytes: bool) -> impl Iterator<Item = u32> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let lead = *word.get(at)?;
        let (symbol, end) = if is_bytes || lead.is_ascii() {
            (lead.into(), at + 1)
        } else {
            utf8::decode(lead, word, at)
        };
        at = end;
        Some(symbol)
    })
}

/// Answers a program's questions for one member.
#[derive(Clone, Copy, Debug)]
pub struct MemberWord<'a> {
    pub word: &'a [u8],
    /// Under folding, the word as it is spelled, symbol for symbol, if that differs.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only alignments spell"))]
    pub spelled: &'a [u8],
    /// Whether each byte of the word is a symbol.
    pub is_narrow: bool,
    pub placeholders: &'a Placeholders<'a>,
    pub symbols: &'a SymbolMap<'a>,
    /// Sorted pairs of a character past ASCII and the first of its cases, for the set's letters.
    pub cases: &'a [[u8; 8]],
}

impl MemberWord<'_> {
    fn letter(&self, placeholder: Placeholder) -> Option<u32> {
        match self.is_narrow {
            true => self.word.get(placeholder.index as usize).map(|&byte| byte.into()),
            false => symbols_of(self.word, false).nth(placeholder.index as usize),
        }
    }

    fn first_case(&self, symbol: u32) -> u32 {
        match u8::try_from(symbol) {
            Ok(byte @ ..0x80) if self.placeholders.ignores_ascii_case => {
                byte.to_ascii_uppercase().into()
            }
            _ if self.placeholders.ignores_case => {
                let pair = self.cases.binary_search_by_key(&symbol, |pair| field(pair, 0));
                pair.map_or(symbol, |at| field(&self.cases[at], 1))
            }
            _ => symbol,
        }
    }

    fn stands_for(&self, seen: u32, letter: u32, form: Form) -> bool {
        match form {
            Form::Text => self.first_case(seen) == self.first_case(letter),
            _ => form.accepted(letter).any(|base| u32::from(base) == self.first_case(seen)),
        }
    }

    /// What a test charges for `seen` where the word has `letter`.
    #[inline]
    fn charge(&self, test: u32, seen: Option<u32>, letter: u32, form: Form) -> Option<u32> {
        let classes = self.placeholders.classes as usize;
        if seen.is_some_and(|seen| self.stands_for(seen, letter, form)) {
            return Some(0);
        }
        // The first test allows no edit, and has no rows.
        let test = test.checked_sub(1)? as usize;
        let column = seen.map_or(0, |seen| self.symbols.class_of(seen) + 1);
        let cost = |letter: u32| {
            self.placeholders
                .costs
                .get((test * classes + self.symbols.class_of(letter)) * (classes + 1) + column)
                .checked_sub(1)
        };
        match form {
            Form::Text => cost(letter),
            form => form.accepted(letter).map(|base| cost(base.into())).fold(None, lesser),
        }
    }
}

impl RuntimeParams for MemberWord<'_> {
    fn cost(&self, test: u32, seen: Option<u32>, wanted: Option<u32>) -> Option<u32> {
        let placeholder = Placeholder::decode(wanted?)?;
        self.charge(test, seen, self.letter(placeholder)?, placeholder.form)
    }

    /// Each question is about one placeholder, and most are about the same as the last or one nearby.
    /// So the word is not decoded from its start for each.
    fn answer(&self, graph: &Graph<'_>, seen: Option<Symbol>, answers: &mut [u64]) {
        let is_inside = seen.is_none_or(|seen| !is_outside(graph.outside, seen.class));
        let mut index = 0;
        let mut at = 0;
        let mut letter = |wanted: u32| {
            if self.is_narrow {
                return self.word.get(wanted as usize).map(|&byte| byte.into());
            }
            while index != wanted {
                if index < wanted {
                    at = self.symbols.symbol_at(self.word, at)?.end;
                    index += 1;
                } else {
                    at = self.symbols.symbol_before(self.word, at)?.1;
                    index -= 1;
                }
            }
            symbols_of(self.word.get(at..)?, false).next()
        };
        for (question, answer) in graph.questions.iter().map(Question::decode).zip(answers) {
            let placeholder = question.wanted(graph.wanted).next().and_then(Placeholder::decode);
            let cost = placeholder.filter(|_| is_inside).and_then(|Placeholder { index, form }| {
                self.charge(question.function, seen.map(|seen| seen.value), letter(index)?, form)
            });
            *answer = cost.map_or(FORBIDDEN, u64::from);
        }
    }

    fn bounds(&self) -> &[u32] {
        &[]
    }

    #[cfg(feature = "alloc")]
    fn is_wanted(&self, seen: u32, wanted: u32) -> bool {
        Placeholder::decode(wanted).is_some_and(|placeholder| {
            self.letter(placeholder)
                .is_some_and(|letter| self.stands_for(seen, letter, placeholder.form))
        })
    }

    #[cfg(feature = "alloc")]
    fn spelling(&self, wanted: u32) -> Option<u32> {
        let Some(placeholder) = Placeholder::decode(wanted) else { return Some(wanted) };
        match (placeholder.form, placeholder.form.bases(self.letter(placeholder)?)) {
            (Form::Text, _) if self.spelled.is_empty() => self.letter(placeholder),
            (Form::Text, _) => {
                symbols_of(self.spelled, self.symbols.is_bytes()).nth(placeholder.index as usize)
            }
            (_, &[only]) => Some(only.into()),
            _ => None,
        }
    }
}
