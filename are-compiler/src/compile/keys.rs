//! The keys of a set's members, and what each says of its member's matches.

use alloc::vec::Vec;

use are_accel::format::{
    EditRate, IndexTable, KeyConstraint, Keys, LONGEST_KEY, LONGEST_PATH, OUTSIDE,
};
use are_runtime::parts::{Assertion, Form, SymbolMap};

use super::draft::Draft;
use super::shapes::{WordRules, WordShape};
use crate::base::error::Result;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::base::map::Map;
use crate::derive::deriver::neighbours_of;
use crate::expr::partition::Partition;
use crate::expr::positions;
use crate::expr::rewrite::Rewrite;
use crate::plan::constraint::{self, KeyFacts};
use crate::plan::index::{self, MOST_WITHOUT_TRIE};
use crate::plan::trie::fits_trie;
use crate::tables::cells::{Numbers, encode};
use crate::tables::codes::Codes;
use crate::tables::symbols;
use crate::tables::symbols::SymbolLayout;

/// With more keys than this for each member, they take longer to build and to check than a trie with costs.
const MOST_KEYS_FOR_A_MEMBER: usize = 6;

/// The fields of [`Keys`] that say how the keys are spelled and what their edits cost.
#[derive(Default)]
pub(super) struct KeySpelling {
    pub owners: Vec<u32>,
    pub edit_rate: Option<EditRate>,
    pub edits_by_length: Vec<u8>,
    pub code_count: u8,
    pub is_narrow: bool,
}

#[derive(Clone)]
pub(super) struct Constraints {
    pub all: Vec<KeyConstraint>,
    /// That of each key.
    pub numbers: Vec<u32>,
    /// Whether a search must look each start up in the trie.
    pub needs_starts: bool,
}

impl Constraints {
    pub fn of(&self, key: usize) -> &KeyConstraint {
        &self.all[self.numbers[key] as usize]
    }
}

/// What some keys have in common.
#[derive(Clone, Copy)]
struct KeyKind {
    constraint: KeyConstraint,
    edit_rate: Option<EditRate>,
    codes: usize,
    /// Whether its edits can take all of it, so that its occurrences say nothing of where a match is.
    can_vanish: bool,
}

impl Draft<'_> {
    /// Gives the members of a large set a key for each thing that rules over text make of their word.
    /// A set that `may_have_cost_trie` gets none if they would be too many.
    pub fn add_variants(&mut self, may_have_cost_trie: bool) {
        let count = self.shape_numbers.len();
        for member in (0..count).filter(|_| count > MOST_WITHOUT_TRIE) {
            let WordRules { rewrites: rules, bound } =
                &self.shapes[self.shape_numbers[member] as usize].rules;
            if !rules.is_empty() {
                self.words.add_variants(member, &rules.iter().gather(), *bound);
            }
            if may_have_cost_trie && self.words.len() > MOST_KEYS_FOR_A_MEMBER * count {
                return self.words.remove_variants();
            }
        }
    }

    /// `kept(n)` says how many of the key's first `n` symbols have a code. The others are ignored.
    fn key_kind(
        &self,
        shape: &WordShape,
        spent: Option<u32>,
        codes: &Codes,
        kept: &dyn Fn(usize) -> usize,
    ) -> KeyKind {
        let alphabet = self.alphabet();
        let members = self.shape_numbers.len();
        let rules = Vec::<&Rewrite>::from_iter(&shape.rules.rewrites);
        let facts = KeyFacts {
            folds: !alphabet.folds.is_empty(),
            ignores_symbols: !codes.ignored.is_empty(),
            least_shown: codes.least_shown,
            variant: spent.map(|spent| (&rules[..], spent)),
        };
        let has_plain_bases =
            Form::Dna.accepted(b'N'.into()).all(|base| !codes.ignored.contains(base.into()))
                && b"ACGT".iter().all(|&base| alphabet.symbols.contains(base.into()));
        let template = shape
            .parsed
            .as_ref()
            .map(|parsed| &parsed.plain)
            .filter(|_| !shape.reads_bases || has_plain_bases);
        let mut own =
            template.and_then(|template| facts.constraint(template)).unwrap_or(KeyConstraint::NONE);
        if !codes.is_faithful {
            own = constraint::inexact(own);
        }
        if !codes.ignored.is_empty() {
            // A match may go on past its last code, and a prefix may have few.
            own = KeyConstraint {
                closing: Assertion::ALWAYS,
                ..if own.takes_prefixes { constraint::partial(own) } else { own }
            };
        }
        if !own.is_cut && own.forms != 0 {
            own.symbols = LONGEST_KEY as u8;
        }
        own.is_unindexed |= members <= index::most_unindexed(codes.count).in_any_text
            || index::is_key_weak(members, codes.count, shape.symbols, own.edits);
        let start = kept(own.symbols.into());
        // Such a key is near the text almost everywhere. A trie would read on past it and rule more
        // out, but a set this small has none.
        let rules_out_little = !own.shortened().is_exact && start <= 2 * usize::from(own.edits);
        own.is_unindexed |=
            rules_out_little && members <= MOST_WITHOUT_TRIE && !self.members.is_macro;
        KeyKind {
            constraint: own,
            edit_rate: template.and_then(|template| facts.edit_rate(template, &own)),
            codes: kept(usize::MAX),
            can_vanish: start == 0 || (start <= own.edits.into() && !own.shortened().is_exact),
        }
    }

    /// The kinds, and the number of each key's.
    fn key_kinds(&self, codes: &Codes) -> (Vec<KeyKind>, Vec<usize>) {
        let mut known = Map::default();
        let mut kinds = Vec::new();
        let numbers = (0..self.words.len()).map(|key| {
            let member = self.words.member(key);
            let symbols = self.words.symbol_count(key);
            let has_code = |symbol: u32| !codes.ignored.contains(symbol);
            // A bit for each of the first symbols that has no code, and how many have one.
            let (ignored, count) = match codes.ignored.is_empty() {
                true => (0, symbols),
                false => {
                    let first = (0..LONGEST_KEY).zip(self.words.symbols(key));
                    let bits = first
                        .fold(0, |bits, (at, symbol)| bits | u64::from(!has_code(symbol)) << at);
                    (bits, self.words.symbols(key).filter(|&symbol| has_code(symbol)).count())
                }
            };
            let kept = |first: usize| match first.min(symbols) {
                all if all == symbols => count,
                first => {
                    first - (ignored & !u64::MAX.unbounded_shl(first as u32)).count_ones() as usize
                }
            };
            let number = known
                .number((self.shape_numbers[member], self.words.spent[key], ignored, count), ());
            if number == kinds.len() {
                kinds.push(self.key_kind(
                    self.shape_of(member),
                    self.words.spent[key],
                    codes,
                    &kept,
                ));
            }
            number
        });
        let numbers = numbers.gather();
        (kinds, numbers)
    }

    /// With `may_need_trie`, keys may be indexed that only a trie can find.
    pub fn add_keys(&mut self, codes: &Codes, may_need_trie: bool) -> Result<Constraints> {
        let (kinds, kind_numbers) = self.key_kinds(codes);
        let each = || kind_numbers.iter().map(|&number| &kinds[number]);
        let in_trie = || each().filter(|kind| fits_trie(&kind.constraint));
        let needs_starts = may_need_trie
            && in_trie().count() > MOST_WITHOUT_TRIE.max(kind_numbers.len() / 2)
            && in_trie().filter(|kind| kind.can_vanish).count()
                > index::most_unindexed(codes.count).in_any_text;
        let mut is_alone = vec![false; self.words.member_count()];
        for (key, kind) in each().enumerate() {
            let is_found_by_trie = needs_starts && fits_trie(&kind.constraint);
            is_alone[self.words.member(key)] |=
                kind.constraint.is_unindexed || (kind.can_vanish && !is_found_by_trie);
        }
        let mut known = Map::default();
        let mut by_kind = vec![[None; 2]; kinds.len()];
        let numbers = kind_numbers.iter().enumerate().map(|(key, &kind)| {
            let is_unindexed = is_alone[self.words.member(key)];
            *by_kind[kind][usize::from(is_unindexed)].get_or_insert_with(|| {
                known.number(KeyConstraint { is_unindexed, ..kinds[kind].constraint }, ()) as u32
            })
        });
        let numbers: Vec<u32> = numbers.gather();
        let all: Vec<KeyConstraint> = known.entries().iter().map(|entry| entry.0).gather();
        let constraints = Constraints { all, numbers, needs_starts };
        let spelling = KeySpelling {
            owners: self.words.owners.clone(),
            edit_rate: kinds
                .iter()
                .filter_map(|kind| kind.edit_rate)
                .reduce(constraint::higher_rate),
            edits_by_length: edits_by_length(&kinds),
            code_count: codes.count,
            is_narrow: codes.ignored.is_empty() && self.words.is_narrow(),
        };
        self.write_keys(&constraints, &spelling)?;
        Ok(constraints)
    }

    pub fn write_keys(
        &mut self,
        Constraints { all, numbers, .. }: &Constraints,
        spelling: &KeySpelling,
    ) -> Result<()> {
        self.add_neighbours(all)?;
        let owners = Numbers::new(&spelling.owners);
        let constraint_numbers = Numbers::new(if all.len() > 1 { numbers } else { &[] });
        let keys = Keys {
            members: self.words.member_count() as u32,
            owners: owners.cells(),
            constraint_numbers: constraint_numbers.cells(),
            constraints: &all.iter().map(|constraint| constraint.encode()).gather(),
            edit_rate: spelling.edit_rate.unwrap_or(EditRate { edits: 1, cost: 1 }),
            edits_by_length: &spelling.edits_by_length,
            code_count: spelling.code_count,
            is_narrow: spelling.is_narrow,
            ascii_kinds: &self.ascii_kinds(),
            ..Keys::read(&[], &[], [&[]; 2], None)
        };
        self.set_for_index(IndexTable::Keys, encode(&keys));
        Ok(())
    }

    fn ascii_kinds(&self) -> Vec<u8> {
        let [codes, neighbours] = [IndexTable::Codes, IndexTable::Neighbours]
            .map(|table| SymbolMap::read(self.index_table(table), None));
        let kind = |byte: u8| {
            let is_plain = codes.class_of_byte(byte) < Some(OUTSIDE.into())
                && self.alphabet().folds.reading(byte.into()).is_none();
            let kind = neighbours.neighbour(neighbours.class_of_byte(byte).unwrap_or(0));
            if is_plain { kind.0 } else { Keys::NOT_PLAIN }
        };
        let may_have_index = self.words.len() > MOST_WITHOUT_TRIE
            && self.members.bodies[0].settings.max_table_bytes != Some(0);
        (0..128).take_while(|_| may_have_index).map(kind).gather()
    }

    /// Adds the kinds of symbol that the assertions of `constraints` tell apart, if they have any.
    fn add_neighbours(&mut self, constraints: &[KeyConstraint]) -> Result<()> {
        let mut assertions = Vec::new();
        for constraint in constraints {
            assertions.extend_from_slice(&[constraint.opening, constraint.closing]);
        }
        assertions.retain(|assertion| !assertion.is_always());
        if !assertions.is_empty() {
            let kinds = positions::distinguished(&assertions, self.alphabet());
            let partition =
                Partition::new(self.alphabet(), kinds.iter().map(|kind| &kind.1), &mut Fuel(WORK))
                    .map_err(|_| self.too_complex())?;
            let (table, _) = symbols::tables(
                &partition,
                self.alphabet(),
                &neighbours_of(&partition, &kinds),
                SymbolLayout::Plain,
            );
            self.set_for_index(IndexTable::Neighbours, table);
        }
        Ok(())
    }
}

/// For each number of codes, the most edits of an entire key that can be near so many. The last is 0.
fn edits_by_length(kinds: &[KeyKind]) -> Vec<u8> {
    let mut most = Vec::new();
    for &KeyKind { constraint: KeyConstraint { edits, .. }, codes, .. } in
        kinds.iter().filter(|kind| kind.codes <= LONGEST_PATH)
    {
        let lengths = codes.saturating_sub(edits.into())..=codes + usize::from(edits);
        most.resize(most.len().max(lengths.end() + 2), 0);
        for most in &mut most[lengths] {
            *most = edits.max(*most);
        }
    }
    most
}
