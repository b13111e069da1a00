//! Gives a set a trie with costs, in place of the indexes that count edits.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_accel::format::{Index, IndexTable, KeyConstraint, Keys, LONGEST_KEY};
use are_runtime::parts::{Form, SetTable};

use super::codes::letters;
use super::draft::Draft;
use super::indexes::Indexes;
use super::keys::{Constraints, KeySpelling};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::base::map::Map;
use crate::expr::alphabet::Case;
use crate::expr::cost::CostFunction;
use crate::plan::cost_trie::WeightedWord;
use crate::plan::index::MOST_WITHOUT_TRIE;
use crate::plan::trie::TrieKeys;
use crate::syntax::settings::FastPath;
use crate::tables::cells::{Numbers, encode};
use crate::tables::cost_trie::{self, ExactCodes};
use crate::tables::symbols;
use crate::tables::symbols::SymbolLayout;

/// Each of the two tries has at most two nodes for a key.
const MOST_BYTES_FOR_A_KEY: usize = 96;

/// The members that one trie with costs can hold.
pub(super) struct WeightedMembers {
    costs: Rc<CostFunction>,
    case: Case,
    /// For each shape, its template, unless its members are left out.
    templates: Vec<Option<WeightedWord>>,
}

impl WeightedMembers {
    pub fn ordinary_edits(&self) -> u32 {
        let greatest_bound = self.templates.iter().flatten().map(|template| template.bound).max();
        self.costs.ordinary_edits(greatest_bound.unwrap_or(0))
    }
}

impl Draft<'_> {
    /// It gives nothing unless most members have one declared function, and their trie fits `room` bytes.
    pub fn weighted_members(&self, room: usize) -> Option<WeightedMembers> {
        let settings = self.members.bodies[0].settings;
        let count = self.shape_numbers.len();
        let fits = count * MOST_BYTES_FOR_A_KEY + 2 * self.words.byte_count() <= room;
        // A walk takes kilobytes of stack, which a chip that has no heap seldom has to spare.
        let is_allowed = settings.may_use(FastPath::CostTrie) && !settings.is_for_a_small_chip;
        if !fits || !is_allowed || count <= MOST_WITHOUT_TRIE {
            return None;
        }
        let template_of = |number: usize| {
            WeightedWord::of(&self.shapes[number].parsed.as_ref()?.plain, settings.folds())
        };
        let mut templates: Vec<Option<WeightedWord>> =
            (0..self.shapes.len()).map(template_of).gather();

        let mut sizes = vec![0; self.shapes.len()];
        for &number in &self.shape_numbers {
            sizes[number as usize] += 1;
        }
        let commonest = (0..sizes.len()).filter(|&number| templates[number].is_some());
        let commonest = commonest.max_by_key(|&number| sizes[number])?;
        let costs = templates[commonest].as_ref()?.costs.clone();
        let case = self.case_of(&self.shapes[commonest]);
        let mut held = 0;
        for ((template, shape), size) in templates.iter_mut().zip(&self.shapes).zip(sizes) {
            template.take_if(|own| {
                let has_these_costs = Rc::ptr_eq(&own.costs, &costs) || own.costs == costs;
                !has_these_costs || self.case_of(shape) != case
            });
            held += if template.is_some() { size } else { 0 };
        }
        let leaves_few = count - held <= MOST_WITHOUT_TRIE.min(held);
        (leaves_few && costs.unit_edits().is_none()).then_some(WeightedMembers {
            costs,
            case,
            templates,
        })
    }

    /// Replaces the set's words, codes and keys. If that takes too much work, it leaves them as they were.
    pub fn cost_trie(&mut self, members: &WeightedMembers) -> Option<Indexes> {
        let tables = self.tables.clone();
        let index_tables = self.index_tables.clone();
        let indexes = self.add_cost_trie(members);
        if indexes.is_none() {
            self.tables = tables;
            self.index_tables = index_tables;
        }
        indexes
    }

    fn add_cost_trie(
        &mut self,
        WeightedMembers { costs, case, templates }: &WeightedMembers,
    ) -> Option<Indexes> {
        let fuel = &mut Fuel(10 * WORK);
        let alphabet = self.alphabet();
        let count = self.shape_numbers.len();
        let mut all_symbols = (0..count).flat_map(|member| self.words.symbols(member));
        let letters = letters(&mut all_symbols, alphabet, *case).ok()?;
        let letters = letters.iter().map(|set| set.intersection(&alphabet.symbols)).gather();
        drop(all_symbols);
        let codes = ExactCodes::new(alphabet, &letters, costs, fuel).ok()?;

        let greatest_bound = templates.iter().flatten().map(|template| template.bound).max()?;
        let step = cost_trie::step(costs, greatest_bound);
        let mut kinds: Map<(KeyConstraint, u32)> = Map::default();
        let kind_of_shape = templates.iter().map(|template| {
            let kind = match template {
                Some(own) => (constraint_of(own, step, codes.is_exact), own.bound),
                None => (KeyConstraint::NONE, 0),
            };
            kinds.number(kind, ()) as u32
        });
        let kind_of_shape: Vec<u32> = kind_of_shape.gather();
        let (all, bounds): (Vec<KeyConstraint>, Vec<u32>) =
            kinds.entries().iter().map(|kind| kind.0).unzip();
        let numbers =
            self.shape_numbers.iter().map(|&shape| kind_of_shape[shape as usize]).gather();
        let constraints = Constraints { all, numbers, needs_starts: true };

        self.set(SetTable::Words, self.words.table_of_members());
        self.set_for_index(
            IndexTable::Codes,
            symbols::tables(&codes.partition, alphabet, &[], SymbolLayout::Plain).0,
        );
        let spelling = KeySpelling {
            code_count: codes.count,
            is_narrow: self.words.is_narrow(),
            ..KeySpelling::default()
        };
        self.write_keys(&constraints, &spelling).ok()?;
        let keys = Keys::read(
            self.index_table(IndexTable::Keys),
            self.table(SetTable::Words),
            [self.index_table(IndexTable::Codes), &[]],
            None,
        );
        let forward = TrieKeys::new(&keys, &constraints.all, &constraints.numbers)?;
        let table = cost_trie::table(costs, &codes, &keys, &forward, &bounds, fuel).ok()?;
        let left_out: Vec<u32> = (0..count as u32)
            .filter(|&member| constraints.of(member as usize).is_unindexed)
            .gather();
        Some(Indexes {
            whole: Index::CostTrie,
            whole_by_search: false,
            search: Index::CostTrie,
            tables: vec![
                (IndexTable::CostTrie, table),
                (IndexTable::NotInTrie, encode(&Numbers::new(&left_out).cells())),
            ],
            constraints,
            has_dense_matches: false,
            keys_decide: false,
            longest_occurrence: 0,
        })
    }
}

fn constraint_of(template: &WeightedWord, step: u32, is_exact: bool) -> KeyConstraint {
    KeyConstraint {
        forms: 1 << Form::Text as u8,
        symbols: LONGEST_KEY as u8,
        edits: template.bound.div_ceil(step) as u8,
        is_leading: true,
        is_entire: true,
        is_exact,
        opening: template.opening,
        closing: template.closing,
        is_unindexed: false,
        ..KeyConstraint::NONE
    }
}
