//! The table of a trie with costs, and the codes that its keys are spelled in.
//!
//! Symbols share a code only if neither the words nor the costs tell them apart. If that takes too many codes,
//! some share one all the same. An edit then costs the least that it can for any of them, so the walk still
//! finds every member, and the member's program has the last word.

use alloc::vec::Vec;

use are_accel::format::{
    CodeCosts, CodeRule, CostTrie, Keys, NO_SYMBOL, OUTSIDE, OneWay, code_bit,
};

use super::cells::{Numbers, encode};
use super::trie::TrieTable;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::{Map, sorted};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost::CostFunction;
use crate::expr::partition::Partition;
use crate::plan::trie::TrieKeys;

/// A walk has at most so many rounds after the one with no budget. With more, it would do much of its work
/// again and again. With fewer, it would often look much further than the nearest member.
const MOST_ROUNDS: u32 = 10;
/// The most sets of affordable codes for each code that is seen.
const MOST_LEVELS: u32 = 16;

/// The codes of a trie with costs.
pub(crate) struct ExactCodes {
    /// Its classes are the codes.
    pub partition: Partition,
    /// With [`NO_SYMBOL`].
    pub count: u8,
    /// Whether the costs of codes are those of their symbols.
    pub is_exact: bool,
    /// For each code, the blocks of the cost function that its symbols are in.
    blocks: Vec<Vec<u32>>,
    /// The highest code that a word has. The symbols that no word has come after.
    last_letter: u8,
}

impl ExactCodes {
    /// Each of `letters` is a symbol of some word, with the others that match it.
    pub fn new(
        alphabet: &Alphabet,
        letters: &[SymbolSet],
        costs: &CostFunction,
        fuel: &mut Fuel,
    ) -> Fueled<Self> {
        let mut sets: Vec<&SymbolSet> = letters.iter().gather();
        sets.extend(&costs.blocks.classes);
        for rule in &costs.rewrites {
            sets.extend(&rule.seen);
            sets.extend(&rule.wanted);
        }
        let mut partition = Partition::new(alphabet, sets, fuel)?;
        let mut groups: Vec<Vec<u32>> = Vec::new();
        let mut is_grouped = vec![false; partition.len()];
        for letter in letters {
            let classes = partition.classes_of(letter, fuel)?;
            if classes.iter().any(|&class| !is_grouped[class as usize]) {
                for &class in &classes {
                    is_grouped[class as usize] = true;
                }
                groups.push(classes);
            }
        }
        let letter_count = groups.len();
        for class in partition.inside().filter(|&class| !is_grouped[class as usize]) {
            groups.push(vec![class]);
        }

        let most_codes = usize::from(OUTSIDE - 1);
        let count = 1 + groups.len().min(most_codes);
        let mut code_of_class = vec![OUTSIDE; partition.len()];
        let mut blocks = vec![Vec::new(); count];
        blocks[usize::from(NO_SYMBOL)].push(costs.empty_word());
        for (number, group) in groups.iter().enumerate() {
            let code = 1 + number % most_codes;
            for &class in group {
                code_of_class[class as usize] = code as u8;
                let block = partition.classes[class as usize]
                    .first()
                    .map(|first| costs.blocks.class_of(first));
                let block = block.filter(|block| !blocks[code].contains(block));
                blocks[code].extend(block);
            }
        }
        for class in &mut partition.run_classes {
            *class = code_of_class[*class as usize].into();
        }
        partition.classes.clear();
        Ok(Self {
            partition,
            count: count as u8,
            is_exact: groups.len() <= most_codes && groups.iter().all(|group| group.len() == 1),
            blocks,
            last_letter: letter_count.min(most_codes) as u8,
        })
    }

    /// The least cost of an edit of one symbol between two codes.
    fn cost(&self, costs: &CostFunction, seen: u8, wanted: u8) -> Option<u32> {
        if seen == wanted {
            return Some(0);
        }
        let wanted = &self.blocks[usize::from(wanted)];
        let from =
            |&seen: &u32| wanted.iter().filter_map(|&wanted| costs.between(seen, wanted)).min();
        self.blocks[usize::from(seen)].iter().filter_map(from).min()
    }

    /// Each way to spell a side of a rule in the codes up to `last`.
    fn spellings(&self, side: &[SymbolSet], last: u8, fuel: &mut Fuel) -> Fueled<Vec<Vec<u8>>> {
        let mut spellings = vec![Vec::new()];
        for set in side {
            let codes = self.partition.classes_of(set, fuel)?;
            fuel.spend(20 * spellings.len() * codes.len())?;
            let mut longer = Vec::new();
            for &code in codes.iter().filter(|&&code| code <= last.into()) {
                for start in &spellings {
                    longer.push([start.as_slice(), &[code as u8]].concat());
                }
            }
            spellings = longer;
        }
        Ok(spellings)
    }
}

/// What each round adds to the budget.
pub(crate) fn step(costs: &CostFunction, greatest_bound: u32) -> u32 {
    greatest_bound.div_ceil(MOST_ROUNDS).max(1).next_multiple_of(costs.divisor.max(1))
}

/// The rules over text in one direction, as a [`OneWay`] has them.
struct RuleTable {
    records: Vec<[u8; CodeRule::BYTES]>,
    starts: Numbers,
}

impl RuleTable {
    fn new(rules: &[CodeRule], codes: u8) -> Self {
        let order = |rule: &CodeRule| (rule.seen as u8, rule.cost);
        let rules: Vec<&CodeRule> =
            sorted(rules, |one, other| order(one).cmp(&order(other))).gather();
        let start_of = |code: u8| rules.partition_point(|rule| (rule.seen as u8) < code) as u32;
        Self {
            records: rules.iter().map(|rule| rule.encode()).gather(),
            starts: Numbers::new(&(0..=codes).map(start_of).gather()),
        }
    }

    /// The rules that `bound` can pay for, first spelled forward and then backward.
    fn of(
        costs: &CostFunction,
        codes: &ExactCodes,
        bound: u32,
        fuel: &mut Fuel,
    ) -> Fueled<[Self; 2]> {
        let forwards =
            |side: &[u8]| side.iter().rfold(0, |packed, &code| packed << 8 | u64::from(code));
        let backwards =
            |side: &[u8]| side.iter().fold(0, |packed, &code| packed << 8 | u64::from(code));
        let mut cheapest: Map<(Vec<u8>, Vec<u8>), u32> = Map::default();
        for rule in costs.rewrites.iter().filter(|rule| rule.cost <= bound) {
            let all_wanted = codes.spellings(&rule.wanted, codes.last_letter, fuel)?;
            for seen in codes.spellings(&rule.seen, codes.count - 1, fuel)? {
                for wanted in &all_wanted {
                    let cost = cheapest.entry((seen.clone(), wanted.clone()), rule.cost);
                    *cost = rule.cost.min(*cost);
                }
            }
        }
        Ok([&forwards as &dyn Fn(&[u8]) -> u64, &backwards].map(|pack| {
            let rules = cheapest.entries().iter();
            let rules = rules.map(|((seen, wanted), cost)| CodeRule {
                seen: pack(seen),
                wanted: pack(wanted),
                cost: *cost,
            });
            Self::new(&rules.gather(), codes.count)
        }))
    }

    fn beside<'a>(&'a self, trie: &'a TrieTable) -> OneWay<'a> {
        OneWay { trie: trie.view(), rules: &self.records, rule_starts: self.starts.cells() }
    }
}

/// `bounds` has the bound for each constraint of the keys in `forward`.
pub(crate) fn table(
    costs: &CostFunction,
    codes: &ExactCodes,
    keys: &Keys<'_>,
    forward: &TrieKeys,
    bounds: &[u32],
    fuel: &mut Fuel,
) -> Fueled<Vec<u8>> {
    let bound = bounds.iter().copied().max().unwrap_or(0);
    let capped = |cost: Option<u32>| cost.map_or(bound + 1, |cost| cost.min(bound + 1));
    let mut singles = Vec::new();
    for seen in 0..codes.count {
        singles.extend((0..codes.count).map(|wanted| capped(codes.cost(costs, seen, wanted))));
    }
    let shift = (bound + 1).div_ceil(MOST_LEVELS).next_power_of_two().ilog2();
    let levels = (bound >> shift) + 1;
    let missing = &singles[..codes.count.into()];
    let mut affordable = Vec::new();
    for substituted in singles.chunks(codes.count.into()) {
        for level in 0..levels {
            let is_affordable = |&code: &u8| {
                substituted[usize::from(code)].min(missing[usize::from(code)]) >> shift <= level
            };
            let set = (1..=codes.last_letter)
                .filter(is_affordable)
                .fold(0, |set, code| set | code_bit(code));
            affordable.push(u64::to_le_bytes(set));
        }
    }
    let detours =
        costs.rewrites.iter().map(|rule| rule.cost).chain(costs.swap).chain(costs.least.extra);
    let [forward_rules, backward_rules] = RuleTable::of(costs, codes, bound, fuel)?;
    Ok(encode(&CostTrie {
        costs: CodeCosts {
            codes: codes.count,
            singles: Numbers::new(&singles).cells(),
            swap: capped(costs.swap),
            cheapest_detour: capped(detours.min()),
            affordable: &affordable,
            levels: levels as u8,
            shift: shift as u8,
        },
        bounds: Numbers::new(bounds).cells(),
        step: step(costs, bound),
        forward: forward_rules.beside(&TrieTable::new(forward, keys)),
        backward: backward_rules.beside(&TrieTable::new(&forward.reversed(), keys)),
    }))
}
