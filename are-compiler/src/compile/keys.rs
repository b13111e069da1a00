//! The keys of a set's members, and the codes that they are spelled in.

use alloc::vec::Vec;

use are_accel::format::{Form, KeyConstraint, Keys, LONGEST_KEY, SetTable, record};

use super::members::Members;
use super::shapes::Shape;
use crate::base::error::{Error, Result};
use crate::base::limits::{Fuel, WORK};
use crate::base::map::{Map, sorted};
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::neighbours_of;
use crate::expr::alphabet::Case;
use crate::expr::partition::Partition;
use crate::expr::positions;
use crate::plan::{constraint, index};
use crate::syntax::entry::Parsed;
use crate::tables::cells::{Numbers, encode};
use crate::tables::codes::{self, Codes};
use crate::tables::symbols;

/// A set on its way to tables.
pub(super) struct Draft<'a> {
    pub members: &'a Members<'a>,
    pub words: &'a [&'a str],
    /// Every member's whole pattern, unless they are words.
    pub parsed: Vec<Parsed>,
    pub shapes: Vec<Shape>,
    pub shape_numbers: Vec<u32>,
    pub tables: [Vec<u8>; SetTable::COUNT],
}

impl Draft<'_> {
    pub fn set(&mut self, table: SetTable, bytes: Vec<u8>) {
        self.tables[table as usize] = bytes;
    }

    fn too_complex(&self) -> Error {
        Error::too_complex(self.members.bodies[0].span.clone())
    }

    fn case_of(&self, shape: &Shape) -> Case {
        self.members.body(shape.member).settings.alphabet().case
    }

    /// Also adds the cases of the words' letters.
    pub fn add_codes(&mut self) -> Result<Codes> {
        let (alphabet, fuel) = (self.members.bodies[0].settings.alphabet(), &mut Fuel(10 * WORK));
        let case = self.shapes.iter().map(|shape| self.case_of(shape)).max().unwrap_or(Case::Exact);
        let (mut is_narrow, mut wide) = ([false; 128], Map::default());
        for (word, _) in self
            .words
            .iter()
            .zip(&self.shape_numbers)
            .filter(|entry| self.shapes[*entry.1 as usize].reads_text)
        {
            self.members.symbols(word).for_each(|symbol| {
                match is_narrow.get_mut(symbol as usize) {
                    Some(is_used) => *is_used = true,
                    None => _ = wide.number(symbol, ()),
                }
            });
        }
        let symbols = (0..128)
            .filter(|&symbol| is_narrow[symbol as usize])
            .chain(sorted(wide.entries(), Ord::cmp).map(|entry| entry.0))
            .map(SymbolSet::single);
        let bases = b"ACGTN".iter().filter(|_| self.shapes.iter().any(|shape| shape.reads_bases));
        let bases = bases.map(|&base| {
            // `N` takes every base, but in the input it is a letter of its own.
            let taken = Form::Dna.accepted(base.into());
            let own = taken.filter(|taken| base != b'N' || taken.eq_ignore_ascii_case(&base));
            SymbolSet::new(own.map(|byte| (byte.into(), byte.into())).collect())
        });
        let letters = symbols
            .chain(bases)
            .map(|set| alphabet.widen(set, case, fuel))
            .collect::<core::result::Result<Vec<_>, _>>();
        let letters = letters.map_err(|_| self.too_complex())?;
        let mut cases: Vec<(u32, u32)> = Vec::new();
        for set in letters.iter().filter(|_| case == Case::Ignore) {
            cases.extend(
                set.symbols()
                    .filter(|&symbol| symbol > 0x7F)
                    .zip(core::iter::repeat(set.first().unwrap_or(0))),
            );
        }
        cases.sort_unstable();
        cases.dedup();
        let cases: Vec<[u8; 8]> =
            cases.iter().map(|&(symbol, first)| record(&[symbol, first])).collect();
        self.set(SetTable::Cases, encode(&cases.as_slice()));
        let parts = self
            .shapes
            .iter()
            .flat_map(|shape| &shape.parsed)
            .flat_map(|parsed| parsed.plain.walk());
        let functions: Vec<_> =
            parts.filter_map(|part| part.operator()?.known()).map(|known| &**known.0).collect();
        let letters: Vec<SymbolSet> =
            letters.iter().map(|set| set.intersection(&alphabet.symbols)).collect();
        let mut codes =
            codes::assign(alphabet, &letters, &functions, fuel).map_err(|_| self.too_complex())?;
        // Codes join the cases that any member joins, so they decide only if all members do alike.
        let has_bases = self.shapes.iter().any(|shape| shape.reads_bases);
        codes.is_faithful &= self
            .shapes
            .iter()
            .all(|shape| self.case_of(shape) == case && !(has_bases && shape.reads_text));
        self.set(SetTable::Codes, symbols::tables(&codes.partition, alphabet, &[], false).0);
        Ok(codes)
    }

    /// Gives the constraints, and the number of each member's.
    pub fn add_keys(&mut self, codes: &Codes) -> Result<(Vec<KeyConstraint>, Vec<u32>)> {
        let alphabet = self.members.bodies[0].settings.alphabet();
        let has_plain_bases =
            Form::Dna.accepted(b'N'.into()).all(|base| !codes.ignored.contains(base.into()));
        let has_capitals = b"ACGT".iter().all(|&base| alphabet.symbols.contains(base.into()));
        let (mut known, mut last) = (Map::default(), vec![None; self.shapes.len()]);
        let few = index::most_unindexed(codes.count)[0];
        let numbers = self.words.iter().zip(&self.shape_numbers).map(|(word, &number)| {
            let shape = &self.shapes[number as usize];
            let kept = match codes.ignored.is_empty() {
                true => shape.symbols.min(shape.constraint.symbols.into()),
                false => self
                    .members
                    .symbols(word)
                    .take(shape.constraint.symbols.into())
                    .filter(|&symbol| !codes.ignored.contains(symbol))
                    .count(),
            };
            if let Some((_, constraint)) =
                last[number as usize].filter(|last: &(usize, u32)| last.0 == kept)
            {
                return constraint;
            }
            let mut constraint = if codes.is_faithful {
                shape.constraint
            } else {
                constraint::inexact(shape.constraint)
            };
            // A key that its edits can take all of says nothing about where a match is.
            constraint.is_unindexed |= self.words.len() <= few
                || kept == 0
                || kept <= constraint.edits.into() && !constraint.is_exact
                || index::is_key_weak(
                    self.words.len(),
                    codes.count,
                    shape.symbols,
                    constraint.edits,
                );
            if usize::from(constraint.symbols) == shape.symbols {
                constraint.symbols = LONGEST_KEY as u8;
            }
            if shape.reads_bases && !(has_plain_bases && has_capitals) {
                constraint = KeyConstraint::NONE;
            }
            let constraint = known.number(constraint, ()) as u32;
            last[number as usize].insert((kept, constraint)).1
        });
        let numbers: Vec<u32> = numbers.collect();
        let constraints: Vec<KeyConstraint> = known.entries().iter().map(|entry| entry.0).collect();
        let assertions: Vec<_> = constraints
            .iter()
            .flat_map(|constraint| [constraint.opening, constraint.closing])
            .filter(|&assertion| assertion != KeyConstraint::NONE.opening)
            .collect();
        if !assertions.is_empty() {
            let kinds = positions::distinguished(&assertions);
            let partition =
                Partition::new(alphabet, kinds.iter().map(|kind| &kind.1), &mut Fuel(WORK))
                    .map_err(|_| self.too_complex())?;
            self.set(
                SetTable::Neighbours,
                symbols::tables(&partition, alphabet, &neighbours_of(&partition, &kinds), false).0,
            );
        }
        let is_narrow = codes.ignored.is_empty()
            && (alphabet.bytes || self.words.iter().all(|word| word.is_ascii()));
        let constraint_numbers = Numbers::new(if constraints.len() > 1 { &numbers } else { &[] });
        let keys = Keys {
            members: self.words.len() as u32,
            constraint_numbers: constraint_numbers.cells(),
            constraints: &constraints
                .iter()
                .map(|constraint| constraint.encode())
                .collect::<Vec<_>>(),
            code_count: codes.count,
            is_narrow,
            ..Keys::read(&[], &[], &[], &[])
        };
        self.set(SetTable::Keys, encode(&keys));
        Ok((constraints, numbers))
    }
}
