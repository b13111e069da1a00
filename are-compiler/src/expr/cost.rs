//! The paper's cost function `C(seen, wanted)`, over Σ and the empty word.
//!
//! It is kept as a matrix over the blocks of symbols that its rules tell apart, with the empty
//! word as the last block. An entry is the cost between two *different* members of its blocks,
//! since a symbol against itself always costs 0.

use alloc::vec::Vec;

use are_accel::format::Edits;
use are_runtime::parts::lesser;

use super::alphabet::Alphabet;
use super::partition::Partition;
use super::rewrite::Rewrite;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, OutOfFuel};
use crate::base::symbol_set::SymbolSet;

/// The paper's ⊥.
pub(crate) const FORBIDDEN: u32 = u32::MAX;
/// In a matrix that is being filled, a pair that no rule has decided yet.
const UNDECIDED: u32 = u32::MAX - 1;
/// Any cost past the greatest bound acts like this one, which is safe to add up.
pub(crate) const OUT_OF_REACH: u32 = 1 << 30;

pub(crate) const IDLE_RULE_HELP: &str = "the first rule that fits a pair decides it, and a symbol against itself costs 0: move this rule up, or remove it";

/// A rule. `seen` and `wanted` are numbers in a list of sides, and a side has a set for each of its
/// symbols.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub seen: u32,
    pub wanted: u32,
    pub both_ways: bool,
    /// At most [`OUT_OF_REACH`], or else [`FORBIDDEN`].
    pub cost: u32,
}

/// The entries of a declared function.
#[derive(Default)]
pub(crate) struct CostEntries<'a> {
    pub sides: &'a [Vec<SymbolSet>],
    pub rules: &'a [Rule],
    /// The cost of a swap, as for a rule, if an entry gives it.
    pub swap: Option<u32>,
    /// It decides the edits that no entry does.
    pub base: Option<&'a CostFunction>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct CostFunction {
    pub blocks: Partition,
    matrix: Vec<u32>,
    /// The cost of swapping two neighbours, which is no symbol-wise cost.
    pub swap: Option<u32>,
    pub rewrites: Vec<Rewrite>,
    /// The least cost of each kind of edit of one symbol that is allowed at all.
    pub least: LeastCosts,
    /// The least cost above 0, and the greatest number that divides every cost.
    pub least_paid: Option<u32>,
    pub divisor: u32,
    /// The least cost above 0 of an edit that is no rule over text.
    pub least_paid_edit: Option<u32>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct LeastCosts {
    pub substitute: Option<u32>,
    pub extra: Option<u32>,
    pub missing: Option<u32>,
}

impl CostFunction {
    /// `H`, `L`, `D`, `I` or `T`. None of them may substitute a `protected` symbol, or take it as extra.
    pub fn built_in(
        name: &str,
        alphabet: &Alphabet,
        protected: Option<&SymbolSet>,
        fuel: &mut Fuel,
    ) -> Fueled<Option<Self>> {
        let none = Edits { substitute: false, extra: false, missing: false, swap: false };
        let levenshtein = Edits { substitute: true, extra: true, missing: true, ..none };
        let Edits { substitute, extra, missing, swap: swaps } = match name {
            "H" => Edits { substitute: true, ..none },
            "L" => levenshtein,
            "D" => Edits { missing: true, ..none },
            "I" => Edits { extra: true, ..none },
            "T" => Edits { swap: true, ..levenshtein },
            _ => return Ok(None),
        };
        // The numbers of the three sides.
        let any = 0;
        let nothing = 1;
        let guarded = 2;
        let mut sides = vec![vec![alphabet.symbols.clone()], Vec::new()];
        let mut rules = Vec::new();
        let mut add = |seen: u32, wanted: u32, cost: u32| {
            rules.push(Rule { seen, wanted, both_ways: false, cost })
        };
        if let Some(protected) = protected.filter(|_| substitute || extra) {
            sides.push(vec![protected.clone()]);
            add(guarded, any, FORBIDDEN);
            add(guarded, nothing, FORBIDDEN);
        }
        for (is_allowed, seen, wanted) in
            [(substitute, any, any), (extra, any, nothing), (missing, nothing, any)]
        {
            if is_allowed {
                add(seen, wanted, 1);
            }
        }
        let entries =
            CostEntries { sides: &sides, rules: &rules, swap: swaps.then_some(1), base: None };
        Ok(Some(Self::from_entries(alphabet, &entries, fuel)?.0))
    }

    /// The first rule that fits a pair decides it. Also gives the rules that decide none, unless
    /// folding may be the reason.
    pub fn from_entries(
        alphabet: &Alphabet,
        &CostEntries { sides, rules, swap, base }: &CostEntries<'_>,
        fuel: &mut Fuel,
    ) -> Fueled<(Self, Vec<usize>)> {
        let inherited = base.map_or(&[][..], |base| &base.blocks.classes);
        let blocks = Partition::new(alphabet, sides.iter().flatten().chain(inherited), fuel)?;
        let empty = blocks.len();
        let size = blocks.len() + 1;
        fuel.spend(size.saturating_mul(size).saturating_mul(3))?;
        let members = |side: &Vec<SymbolSet>| match side.first() {
            Some(set) => blocks.classes_of(set, fuel),
            None => Ok(vec![empty as u32]),
        };
        let members: Vec<Vec<u32>> = sides.iter().map(members).try_gather()?;
        let has_two: Vec<bool> =
            blocks.classes.iter().map(|block| block.len() > 1).chain([false]).gather();
        let mut matrix = vec![UNDECIDED; size * size];
        let mut idle = Vec::new();
        let mut rewrites = Vec::new();
        for (number, rule) in rules.iter().enumerate() {
            let seen = rule.seen as usize;
            let wanted = rule.wanted as usize;
            if sides[seen].len() > 1 || sides[wanted].len() > 1 {
                let rewrite = Rewrite {
                    seen: sides[seen].clone(),
                    wanted: sides[wanted].clone(),
                    cost: rule.cost,
                };
                let reversed = rewrite.reversed();
                let decides = rewrite.add_to(&mut rewrites, fuel)?
                    | (rule.both_ways && reversed.add_to(&mut rewrites, fuel)?);
                if !decides {
                    idle.push(number);
                }
                continue;
            }
            let left = &members[seen];
            let right = &members[wanted];
            fuel.spend(1 + 2 * left.len() * right.len())?;
            let mut decides = false;
            for (seen, wanted) in
                [(left, right), (right, left)].into_iter().take(1 + usize::from(rule.both_ways))
            {
                for &seen in seen {
                    for &wanted in wanted {
                        let entry = &mut matrix[seen as usize * size + wanted as usize];
                        if *entry == UNDECIDED && (seen != wanted || has_two[seen as usize]) {
                            *entry = rule.cost;
                            decides = true;
                        }
                    }
                }
            }
            if !decides {
                idle.push(number);
            }
        }
        for (at, entry) in matrix.iter_mut().enumerate().filter(|entry| *entry.1 == UNDECIDED) {
            let seen = at / size;
            let wanted = at % size;
            let base = base.filter(|_| seen != wanted || has_two[seen]);
            *entry = base
                .and_then(|base| {
                    base.between(base.block_of(&blocks, seen), base.block_of(&blocks, wanted))
                })
                .unwrap_or(FORBIDDEN);
        }
        if let Some(base) = &base {
            for rewrite in &base.rewrites {
                rewrite.clone().add_to(&mut rewrites, fuel)?;
            }
        }
        rewrites.retain(|rewrite| rewrite.cost != FORBIDDEN);
        let swap = swap.or(base.and_then(|base| base.swap)).filter(|&cost| cost != FORBIDDEN);
        idle.retain(|_| alphabet.folds.is_empty());
        Ok((Self::new(blocks, matrix, rewrites, swap), idle))
    }

    /// Its block that holds a class of a finer partition. The empty word comes after the classes.
    fn block_of(&self, finer: &Partition, class: usize) -> u32 {
        let member = finer.classes.get(class).and_then(SymbolSet::first);
        member.map_or(self.empty_word(), |symbol| self.blocks.class_of(symbol))
    }

    fn new(blocks: Partition, matrix: Vec<u32>, rewrites: Vec<Rewrite>, swap: Option<u32>) -> Self {
        let empty = blocks.len();
        let size = blocks.len() + 1;
        let mut least = LeastCosts::default();
        let mut least_paid = None;
        let mut divisor = 0;
        for (at, &cost) in matrix.iter().enumerate().filter(|entry| *entry.1 != FORBIDDEN) {
            let kind = match (at / size == empty, at % size == empty) {
                (true, _) => &mut least.missing,
                (_, true) => &mut least.extra,
                _ => &mut least.substitute,
            };
            *kind = lesser(*kind, Some(cost));
            least_paid = lesser(least_paid, (cost > 0).then_some(cost));
            divisor = greatest_common_divisor(divisor, cost);
        }
        let least_paid_edit = lesser(least_paid, swap.filter(|&cost| cost > 0));
        for cost in rewrites.iter().map(|rewrite| rewrite.cost).chain(swap) {
            least_paid = lesser(least_paid, (cost > 0).then_some(cost));
            divisor = greatest_common_divisor(divisor, cost);
        }
        Self { blocks, matrix, swap, rewrites, least, least_paid, divisor, least_paid_edit }
    }

    /// The block that stands for the empty word.
    pub fn empty_word(&self) -> u32 {
        self.blocks.len() as u32
    }

    /// The cost between two different members of two blocks.
    #[inline(always)]
    pub fn between(&self, seen: u32, wanted: u32) -> Option<u32> {
        let cost = self.matrix[seen as usize * (self.blocks.len() + 1) + wanted as usize];
        if cost == FORBIDDEN { None } else { Some(cost) }
    }

    fn map(
        &self,
        entry_work: usize,
        rewrites: Vec<Rewrite>,
        fuel: &mut Fuel,
        entry: impl Fn(u32, u32) -> Option<u32>,
    ) -> Fueled<Self> {
        let runs = self.blocks.starts.len();
        fuel.spend(self.matrix.len().checked_mul(3 + entry_work).ok_or(OutOfFuel)? + 10 * runs)?;
        let mut matrix = Vec::new();
        for seen in 0..=self.empty_word() {
            for wanted in 0..=self.empty_word() {
                matrix.push(entry(seen, wanted).unwrap_or(FORBIDDEN));
            }
        }
        Ok(Self::new(self.blocks.clone(), matrix, rewrites, None))
    }

    /// The paper's ←.
    pub fn reverse(&self, fuel: &mut Fuel) -> Fueled<Self> {
        self.map(1, self.rewrites.iter().map(Rewrite::reversed).gather(), fuel, |seen, wanted| {
            self.between(wanted, seen)
        })
    }

    /// The paper's ↔.
    pub fn symmetric(&self, fuel: &mut Fuel) -> Fueled<Self> {
        let reversed = self
            .rewrites
            .iter()
            .map(Rewrite::reversed)
            .filter(|rewrite| !self.rewrites.contains(rewrite));
        fuel.spend(10 * self.rewrites.len().pow(2))?;
        self.map(2, self.rewrites.iter().cloned().chain(reversed).gather(), fuel, |seen, wanted| {
            self.either_way(seen, wanted)
        })
    }

    /// The paper's ⇉: both symbols are edited into a third, which may be one of the two.
    pub fn meet(&self, fuel: &mut Fuel) -> Fueled<Self> {
        self.map(2 * self.blocks.len(), Vec::new(), fuel, |seen, wanted| {
            let is_pair = seen != wanted
                || self.blocks.classes.get(seen as usize).is_some_and(|block| block.len() > 1);
            let through = |third| {
                Some((self.between(seen, third)? + self.between(wanted, third)?).min(OUT_OF_REACH))
            };
            let least = (0..=self.empty_word()).filter_map(through).min();
            lesser(least, self.either_way(seen, wanted)).filter(|_| is_pair)
        })
    }

    fn either_way(&self, one: u32, other: u32) -> Option<u32> {
        lesser(self.between(one, other), self.between(other, one))
    }

    /// The symbols that may be seen in place of a member of the block `wanted`, at a cost of at most `most`.
    pub fn seen_for(&self, wanted: u32, most: u32) -> SymbolSet {
        let is_cheap = |&seen: &u32| self.between(seen, wanted).is_some_and(|cost| cost <= most);
        self.blocks.symbols_of(&self.blocks.inside().filter(is_cheap).gather())
    }

    /// The least cost of a swap that is not free, or of an edit of one symbol that costs more than `floor`.
    pub fn least_edit_above(&self, floor: u32) -> Option<u32> {
        let singles = self.matrix.iter().copied().filter(|&cost| cost > floor && cost != FORBIDDEN);
        lesser(singles.min(), self.swap.filter(|&cost| cost > 0))
    }

    /// How many edits fit in `bound`, of the dearest kind that holds for most symbols.
    pub fn ordinary_edits(&self, bound: u32) -> u32 {
        let largest =
            self.blocks.inside().max_by_key(|&block| self.blocks.classes[block as usize].len());
        let Some(block) = largest else { return 0 };
        let substitution = self.between(block, block);
        let extra = self.between(block, self.empty_word());
        let missing = self.between(self.empty_word(), block);
        let dearest = substitution.max(extra).max(missing);
        dearest.map_or(0, |cost| bound / cost.max(1))
    }

    /// The most edits with a cost that fit in `bound`.
    pub fn paid_edits(&self, bound: u32) -> u32 {
        self.least_paid.map_or(0, |least| bound / least)
    }

    /// The most single-symbol edits that `bound` can pay for, counting a rule over text as the
    /// edits that it amounts to. Only the rules that `may_apply` are counted, and none of them may
    /// be free.
    pub fn single_edits(&self, bound: u32, may_apply: impl Fn(&Rewrite) -> bool) -> u32 {
        let rules = self.rewrites.iter().filter(|rule| may_apply(rule));
        rules
            .map(|rule| bound * rule.single_edits() / rule.cost.max(1))
            .fold(self.paid_edits(bound) * (1 + u32::from(self.swaps())), u32::max)
    }

    /// Whether an edit of one symbol costs the same whatever the symbols.
    pub fn is_uniform(&self) -> bool {
        self.blocks.inside().count() == 1
    }

    pub fn swaps(&self) -> bool {
        self.swap.is_some()
    }

    /// Whether an edit of several symbols is free: a swap, or a rule over text.
    pub fn has_free_rewrite(&self) -> bool {
        self.swap == Some(0) || self.rewrites.iter().any(|rewrite| rewrite.cost == 0)
    }

    /// The most symbols on a side of one edit, and so the most edits of one symbol that it amounts to.
    pub fn breadth(&self) -> u32 {
        self.rewrites.iter().map(Rewrite::breadth).max().unwrap_or(1 + u32::from(self.swaps()))
    }

    /// The kinds of edit, if each costs 1 whatever the symbols.
    pub fn unit_edits(&self) -> Option<Edits> {
        let LeastCosts { substitute, extra, missing } = self.least;
        let singles = [substitute, extra, missing];
        // The bit-parallel methods know a swap only beside the other three.
        let unit = match self.swap {
            Some(swap) => swap == 1 && singles == [Some(1); 3],
            None => singles.iter().flatten().all(|&cost| cost == 1),
        };
        (unit && self.is_uniform() && self.rewrites.is_empty()).then_some(Edits {
            substitute: substitute.is_some(),
            extra: extra.is_some(),
            missing: missing.is_some(),
            swap: self.swaps(),
        })
    }
}

fn greatest_common_divisor(mut one: u32, mut other: u32) -> u32 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}
