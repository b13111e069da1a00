//! Programs that the variants of an enum share, to read whole input in little flash.
//!
//! Variants often differ only in their words, as an instrument's commands do. All that have one *outline*
//! get one program, with placeholders for every word. A member's words then lie end to end, each filled
//! up to the longest in its place.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_accel::format::{Form, Interpreter, Job, Table, packed_len};

use super::draft::Draft;
use super::joint;
use super::program::{self, Program};
use super::programs::Programs;
use super::words::Words;
use crate::base::gather::Gather;
use crate::base::map::Map;
use crate::expr::alphabet::Alphabet;
use crate::expr::operator::Function;
use crate::expr::tree::{Expr, Kind, Padded};
use crate::expr::whole_word::Signs;
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Parsed;

/// Shared programs are slower, so they are used only where the variants' own take more flash than this.
const MOST_UNSHARED_BYTES: usize = 16 << 10;

pub(super) struct Deciders<'a> {
    pub programs: Programs,
    pub words: Words<'a>,
    /// The bits in which a stream can pack each slot, or 0.
    pub bits: u8,
}

impl Deciders<'_> {
    /// The length of a stream's state.
    pub fn stream_len(&self, folds: bool) -> usize {
        let own = |program: &Program| match self.bits {
            0 => program.plan.scratch_lens[Job::Whole as usize] as usize,
            bits => {
                usize::from(folds)
                    + packed_len(&Interpreter::read(program.table(Table::Graph)), bits)
            }
        };
        self.programs.of_each_member().map(own).sum()
    }
}

fn whole_bytes(programs: &Programs) -> usize {
    let tables = [
        Table::Symbols,
        Table::Dfa,
        Table::Myers,
        Table::WuManber,
        Table::Graph,
        Table::Placeholders,
    ];
    programs.all.iter().flat_map(|program| tables.map(|table| program.table(table).len())).sum()
}

impl<'a> Draft<'a> {
    /// It gives nothing unless they are smaller than `own`.
    pub fn deciders(&self, own: &Programs) -> Option<Deciders<'a>> {
        let (alphabet, own_bytes) =
            (self.alphabet(), Some(whole_bytes(own)).filter(|&bytes| bytes > MOST_UNSHARED_BYTES)?);
        // For each outline, an expression that has it, and the fewest and most symbols of each word.
        let (mut outlines, mut members) = (Map::default(), Vec::new());
        for parsed in &self.parsed {
            let (template, words) = without_words(&parsed.plain, alphabet);
            let number =
                outlines.number(outline(&template), (template, vec![(u32::MAX, 0); words.len()]));
            members.push((number, words));
        }
        let mut lengths: Vec<Vec<(u32, u32)>> =
            outlines.entries().iter().map(|entry| entry.1.1.clone()).gather();
        for (number, words) in &members {
            for ((least, most), word) in lengths[*number].iter_mut().zip(words) {
                (*least, *most) = ((*least).min(word.len() as u32), (*most).max(word.len() as u32));
            }
        }
        let (mut all, mut values) = (vec![joint::without_dfa(self.members).ok()?], 0);
        for ((_, (template, _)), lengths) in outlines.entries().iter().zip(&lengths) {
            let parsed = Parsed::of(with_lengths(template, lengths, alphabet));
            let mut program = program::compile_member(
                &parsed,
                self.members.bodies[0].settings,
                Purpose::new(true, Effort::Template),
            )
            .ok()?;
            for table in [Table::Trace, Table::Spelling, Table::Lexicon, Table::TrimmedPlaces] {
                program.set(table, Vec::new());
            }
            program.write_plan();
            values = thread_values(&parsed.plain).max(values);
            all.push(program);
        }
        let mut words = Words::new(alphabet);
        for (number, own) in &members {
            let filled = own.iter().zip(&lengths[*number]).map(|(word, &(_, most))| {
                word.iter().copied().chain(core::iter::repeat(Padded::FILLER)).take(most as usize)
            });
            words.push(filled.flatten());
        }
        let programs =
            Programs { all, numbers: members.iter().map(|member| member.0 as u32 + 1).gather() };
        let bits = [4, 8].into_iter().find(|bits| values < 1 << bits).unwrap_or(0);
        (whole_bytes(&programs) < own_bytes).then_some(Deciders { programs, words, bits })
    }
}

/// At most how many pairs of a total and a budget spent a thread can have.
fn thread_values(expr: &Expr) -> u64 {
    // Inside `within!`, a thread may have more than any match.
    if expr.walk().any(|part| matches!(part.kind, Kind::Within(..))) {
        return u64::MAX;
    }
    let bound =
        expr.walk().filter_map(|part| Some(part.operator()?.greatest_bound())).max().unwrap_or(0);
    (u64::from(expr.extent.max_distance) + 1) * (u64::from(bound) + 1)
}

/// `expr` with a `MemberWord` for each run of letters, and those runs.
fn without_words(expr: &Expr, alphabet: &Alphabet) -> (Expr, Vec<Vec<u32>>) {
    let letter = |part: &Expr| {
        alphabet
            .letter(part.symbols()?, part.spelled()?.only())
            .filter(|&letter| letter != Padded::FILLER)
    };
    let mut words = Vec::new();
    let template = expr.changed(alphabet, &mut |part| {
        let Kind::Concat(factors) = &mut part.kind else {
            // The products of these need to know the letters.
            return !matches!(
                part.kind,
                Kind::Not(_) | Kind::Both(_) | Kind::Interleave(_) | Kind::AtLeast { .. }
            );
        };
        let mut runs = Vec::new();
        for run in factors.chunk_by(|one, next| letter(one).is_some() && letter(next).is_some()) {
            runs.push(match run {
                [only] => only.clone(),
                _ => {
                    // Until the lengths are known, `start` is the word's number.
                    let padded = Some(Padded { start: words.len() as u32, least: 0 });
                    words.push(run.iter().filter_map(letter).gather());
                    let word = Kind::MemberWord {
                        form: Form::Text,
                        symbols: 0,
                        signs: Signs::default(),
                        padded,
                    };
                    Expr::new(word, part.span.clone(), alphabet)
                }
            });
        }
        *factors = runs;
        true
    });
    (template, words)
}

fn with_lengths(template: &Expr, lengths: &[(u32, u32)], alphabet: &Alphabet) -> Expr {
    template.changed(alphabet, &mut |part| {
        if let Kind::MemberWord { symbols, padded: Some(padded), .. } = &mut part.kind {
            let (earlier, own) =
                (&lengths[..padded.start as usize], lengths[padded.start as usize]);
            (*padded, *symbols) =
                (Padded { start: earlier.iter().map(|word| word.1).sum(), least: own.0 }, own.1);
        }
        true
    })
}

/// Numbers that two templates share only if they match alike.
fn outline(template: &Expr) -> Vec<usize> {
    let mut numbers = Vec::new();
    for part in template.walk() {
        let (kind, fields): (usize, Vec<u32>) = match &part.kind {
            Kind::Symbols(set, _) => {
                (0, set.ranges().iter().flat_map(|&(first, last)| [first, last]).gather())
            }
            Kind::Assertion(assertion) => (1, assertion.0.map(u32::from).into()),
            Kind::Repeat { min, max, .. } => (2, vec![*min, *max]),
            Kind::Similar(operator, _) => {
                if let Function::Known(function) = &operator.function {
                    numbers.extend([usize::MAX, Rc::as_ptr(function).addr()]);
                }
                (3, vec![operator.greatest_bound()])
            }
            Kind::Within(most, _) => (4, vec![*most]),
            Kind::AtLeast { symbols, part, .. } => (5, vec![*symbols, *part as u32]),
            Kind::MemberWord { .. } => (6, Vec::new()),
            Kind::Concat(_) | Kind::Group(..) => (7, Vec::new()),
            Kind::Union(_) => (8, Vec::new()),
            Kind::Both(_) => (9, Vec::new()),
            Kind::Interleave(_) => (10, Vec::new()),
            Kind::Not(_) => (11, Vec::new()),
        };
        numbers.extend([kind, part.kind.children().len(), fields.len()]);
        numbers.extend(fields.into_iter().map(|field| field as usize));
    }
    numbers
}
