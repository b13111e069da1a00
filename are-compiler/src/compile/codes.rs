//! The letters of a set's words, and the codes that its keys are spelled in.

use alloc::vec::Vec;

use are_accel::format::IndexTable;
use are_runtime::parts::{Form, SetTable, record};

use super::draft::Draft;
use super::shapes::WordShape;
use crate::base::error::Result;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, WORK};
use crate::base::map::{Map, sorted};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::{Alphabet, Case};
use crate::plan::constraint::functions;
use crate::plan::index::MOST_WITHOUT_TRIE;
use crate::tables::cells::encode;
use crate::tables::codes::{self, Codes};
use crate::tables::symbols;
use crate::tables::symbols::SymbolLayout;

/// Each of `symbols` once, in order, with its other cases.
pub(super) fn letters(
    symbols: &mut dyn Iterator<Item = u32>,
    alphabet: &Alphabet,
    case: Case,
) -> Fueled<Vec<SymbolSet>> {
    let mut is_narrow = [false; 128];
    let mut wide = Map::default();
    let fuel = &mut Fuel(10 * WORK);
    for symbol in symbols {
        match is_narrow.get_mut(symbol as usize) {
            Some(is_used) => *is_used = true,
            None => _ = wide.number(symbol, ()),
        }
    }
    let narrow = (0..128).filter(|&symbol| is_narrow[symbol as usize]);
    let all = narrow.chain(sorted(wide.entries(), Ord::cmp).map(|entry| entry.0));
    all.map(|symbol| alphabet.widen(SymbolSet::single(symbol), case, fuel)).try_gather()
}

/// The table of the cases of `letters` past ASCII.
pub(super) fn cases(letters: &[SymbolSet], case: Case) -> Vec<u8> {
    let mut cases: Vec<(u32, u32)> = Vec::new();
    for set in letters.iter().filter(|_| case == Case::Ignore) {
        let first = set.first().unwrap_or(0);
        for symbol in set.symbols().filter(|&symbol| symbol > 0x7F) {
            cases.push((symbol, first));
        }
    }
    cases.sort_unstable();
    cases.dedup();
    let cases: Vec<[u8; 8]> =
        cases.iter().map(|&(symbol, first)| record(&[symbol, first])).gather();
    encode(&cases.as_slice())
}

impl Draft<'_> {
    pub fn case_of(&self, shape: &WordShape) -> Case {
        self.members.body(shape.member).settings.alphabet().case
    }

    /// Also adds the cases of the words' letters.
    pub fn add_codes(&mut self) -> Result<Codes> {
        let alphabet = self.alphabet();
        let fuel = &mut Fuel(10 * WORK);
        let case = self.shapes.iter().map(|shape| self.case_of(shape)).max().unwrap_or(Case::Exact);
        let has_bases = self.shapes.iter().any(|shape| shape.reads_bases);
        let texts =
            (0..self.words.len()).filter(|&key| self.shape_of(self.words.member(key)).reads_text);
        let mut letters =
            letters(&mut texts.flat_map(|key| self.words.symbols(key)), alphabet, case)
                .map_err(|_| self.too_complex())?;
        letters.extend(b"ACGTN".iter().filter(|_| has_bases).map(|&base| {
            // `N` takes every base, but in the input it is a letter of its own.
            let taken = Form::Dna.accepted(base.into());
            let own = taken.filter(|taken| base != b'N' || taken.eq_ignore_ascii_case(&base));
            SymbolSet::new(own.map(|byte| (byte.into(), byte.into())).gather())
        }));
        self.set(SetTable::Cases, cases(&letters, case));
        let mut all_functions = Vec::new();
        for shape in &self.shapes {
            if let Some(template) = &shape.parsed {
                all_functions.append(&mut functions(&template.plain).gather());
            }
        }
        let letters: Vec<SymbolSet> =
            letters.iter().map(|set| set.intersection(&alphabet.symbols)).gather();
        // A proof of `disjoint` goes by the codes too, and has more pairs to look into if they are coarser.
        let hides_cheap = self.shape_numbers.len() > MOST_WITHOUT_TRIE
            && self.members.bodies[0].settings.disjoint.is_none();
        let mut codes = codes::assign(alphabet, &letters, &all_functions, hides_cheap, fuel)
            .map_err(|_| self.too_complex())?;
        // If any member ignores case, the codes do. So a key can decide a match only if all members
        // treat case alike.
        codes.is_faithful &= self
            .shapes
            .iter()
            .all(|shape| self.case_of(shape) == case && !(has_bases && shape.reads_text));
        self.set_for_index(
            IndexTable::Codes,
            symbols::tables(&codes.partition, alphabet, &[], SymbolLayout::Plain).0,
        );
        Ok(codes)
    }
}
