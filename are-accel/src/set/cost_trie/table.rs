//! The table of a trie with costs.

use are_runtime::parts::{Cells, Format, Reader, Writer, record_at};

use crate::set::keys::Keys;
use crate::set::trie::Trie;

/// The code that stands for no symbol in a table of costs.
pub const NO_SYMBOL: u8 = 0;

/// The keys of a set, with the costs that they share.
#[derive(Clone, Copy, Debug)]
pub struct CostTrie<'a> {
    pub costs: CodeCosts<'a>,
    /// The bound of the keys that have each of the set's constraints.
    pub bounds: Cells<'a>,
    /// What each round adds to the budget.
    pub step: u32,
    pub forward: OneWay<'a>,
    /// The same with every key and every rule spelled from its end.
    pub backward: OneWay<'a>,
}

/// What the edits of one code cost. An edit that is forbidden costs more than any key's bound.
#[derive(Clone, Copy, Debug)]
pub struct CodeCosts<'a> {
    /// The number of codes, with [`NO_SYMBOL`].
    pub codes: u8,
    /// A row for each code that is seen, with a cell for each code that is wanted.
    pub singles: Cells<'a>,
    pub swap: u32,
    /// The least cost of an extra symbol, a swap or a rule over text.
    pub cheapest_detour: u32,
    /// For each code that is seen, a row of `levels` sets of codes. The set at level `l` has the codes that
    /// a key can go on with if the budget that is left, shifted right by `shift`, is `l`.
    pub affordable: &'a [[u8; 8]],
    pub levels: u8,
    pub shift: u8,
}

/// A trie, and the rules over text that read in its direction.
#[derive(Clone, Copy, Debug)]
pub struct OneWay<'a> {
    /// In place of each key's most edits, it stores the last round in which the key can be found.
    pub trie: Trie<'a>,
    /// By the first code that they see, and then by cost.
    pub rules: &'a [[u8; CodeRule::BYTES]],
    /// Where the rules of each code start, and where the last end.
    pub rule_starts: Cells<'a>,
}

/// A rule over text. Each side has a code in each byte from the lowest up, and then zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeRule {
    pub seen: u64,
    pub wanted: u64,
    pub cost: u32,
}

impl CodeRule {
    pub const BYTES: usize = 20;

    #[inline]
    pub fn encode(self) -> [u8; Self::BYTES] {
        let mut record = [0; _];
        record[..8].copy_from_slice(&self.seen.to_le_bytes());
        record[8..16].copy_from_slice(&self.wanted.to_le_bytes());
        record[16..].copy_from_slice(&self.cost.to_le_bytes());
        record
    }

    #[inline(always)]
    fn decode(record: &[u8; Self::BYTES]) -> Self {
        let mut record = Reader(record);
        Self {
            seen: u64::from_le_bytes(*record.array()),
            wanted: u64::from_le_bytes(*record.array()),
            cost: u32::from_le_bytes(*record.array()),
        }
    }
}

/// The bit of a code in a set of codes. Some share one, so a set may seem to have more than it has.
#[inline(always)]
pub fn code_bit(code: u8) -> u64 {
    1 << (code % 64)
}

impl Format for CostTrie<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let costs = &self.costs;
        let mut writer = Writer(out);
        writer.byte(costs.codes).cells(costs.singles).u32(costs.swap).u32(costs.cheapest_detour);
        writer.records(costs.affordable).byte(costs.levels).byte(costs.shift);
        writer.cells(self.bounds).u32(self.step);
        for way in [&self.forward, &self.backward] {
            way.trie.write(out);
            Writer(out).records(way.rules).cells(way.rule_starts);
        }
    }
}

impl<'a> CostTrie<'a> {
    #[inline]
    pub(crate) fn read(table: &'a [u8]) -> Self {
        let table = &mut Reader(table);
        Self {
            costs: CodeCosts {
                codes: table.byte(),
                singles: table.cells(),
                swap: table.u32(),
                cheapest_detour: table.u32(),
                affordable: table.records(),
                levels: table.byte(),
                shift: table.byte(),
            },
            bounds: table.cells(),
            step: table.u32(),
            forward: OneWay::read(table),
            backward: OneWay::read(table),
        }
    }

    #[inline(always)]
    pub(crate) fn bound(&self, keys: &Keys<'_>, key: usize) -> u32 {
        self.bounds.get(keys.constraint_number(key))
    }

    /// The rounds from the one that finds the distance `least` on.
    #[inline]
    pub(crate) fn rounds(&self, least: u32) -> impl Iterator<Item = Round> + use<> {
        let step = self.step.max(1);
        let greatest_bound = self.bounds.iter().max().unwrap_or(0);
        (least.div_ceil(step)..=greatest_bound.div_ceil(step)).map(move |number| Round {
            number: number as u8,
            least: (number * step + 1).saturating_sub(step),
            budget: greatest_bound.min(number * step),
        })
    }
}

/// One walk of the trie, which finds the keys that cost from `least` to `budget`.
#[derive(Clone, Copy)]
pub(crate) struct Round {
    pub number: u8,
    pub least: u32,
    pub budget: u32,
}

impl CodeCosts<'_> {
    #[inline(always)]
    pub(super) fn single(&self, seen: u8, wanted: u8) -> u32 {
        self.singles.get(usize::from(seen) * usize::from(self.codes) + usize::from(wanted))
    }

    /// The codes that a key can go on with, where the text has `seen` and so much `slack` is left.
    #[inline(always)]
    pub(super) fn affordable_codes(&self, seen: u8, slack: u32) -> u64 {
        let level = (slack >> self.shift) as usize;
        let row = usize::from(seen) * usize::from(self.levels);
        u64::from_le_bytes(*record_at(self.affordable, row + level))
    }
}

impl<'a> OneWay<'a> {
    #[inline]
    fn read(table: &mut Reader<'a>) -> Self {
        Self { trie: Trie::read(table), rules: table.records(), rule_starts: table.cells() }
    }

    /// The rules that see this code first, from the cheapest.
    #[inline(always)]
    pub(super) fn rules_of(&self, first: u8) -> impl Iterator<Item = CodeRule> + use<'a> {
        let start = self.rule_starts.get(first.into()) as usize;
        let end = self.rule_starts.get(usize::from(first) + 1) as usize;
        self.rules.get(start..end).unwrap_or_default().iter().map(CodeRule::decode)
    }
}
