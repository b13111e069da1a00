//! Sets of classes, which label edges, and what a cost function charges for editing them.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::Deriver;
use crate::cost::CostFunction;
use crate::interner::Interner;
use crate::limits::{Fuel, Fueled};
use crate::partition::Partition;

/// An interned, sorted list of classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(pub u32);

impl Label {
    pub const NONE: Self = Self(0);
}

pub(crate) struct Labels {
    lists: Interner,
    /// Every class of the alphabet.
    pub all: Label,
    pub functions: Vec<NamedFunction>,
}

pub(crate) struct NamedFunction {
    pub name: String,
    pub function: Rc<CostFunction>,
    /// The function's block for each class.
    blocks: Vec<u32>,
    prices: Vec<Option<Rc<Prices>>>,
}

/// What it costs to see something where a label is wanted.
pub(crate) struct Prices {
    /// Each cost that occurs, ascending, with the classes that can be seen at that cost.
    pub seen: Vec<(u32, Label)>,
    /// The least cost of seeing nothing.
    pub missing: Option<u32>,
}

impl NamedFunction {
    pub fn new(name: &str, function: &Rc<CostFunction>) -> Self {
        Self {
            name: name.into(),
            function: function.clone(),
            blocks: Vec::new(),
            prices: Vec::new(),
        }
    }
}

impl Labels {
    pub(super) fn new(
        partition: &Partition,
        mut functions: Vec<NamedFunction>,
        fuel: &mut Fuel,
    ) -> Fueled<Self> {
        for known in &mut functions {
            fuel.spend(8 * partition.len())?;
            let block_of = |first: Option<u32>| known.function.blocks.class_of(first.unwrap_or(0));
            known.blocks = partition.classes.iter().map(|class| block_of(class.first())).collect();
        }
        let mut lists = Interner::new();
        lists.intern(&[]);
        let all = Label(lists.intern(&partition.inside().collect::<Vec<u32>>()));
        Ok(Self { lists, all, functions })
    }

    pub fn intern(&mut self, classes: &[u32]) -> Label {
        Label(self.lists.intern(classes))
    }

    #[inline(always)]
    pub fn classes(&self, label: Label) -> &[u32] {
        self.lists.get(label.0)
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    pub fn number_of(&self, function: &Rc<CostFunction>) -> u32 {
        let number = self.functions.iter().position(|known| Rc::ptr_eq(&known.function, function));
        number.expect("every function of the pattern was listed") as u32
    }
}

impl Deriver {
    /// The classes of `label` that are in `other`, or else those that are not.
    pub(super) fn restrict(&mut self, label: Label, other: Label, inside: bool) -> Fueled<Label> {
        let (classes, others) = (self.labels.classes(label), self.labels.classes(other));
        self.fuel.spend(10 + 4 * classes.len())?;
        let kept = classes.iter().filter(|class| others.binary_search(class).is_ok() == inside);
        let kept: Vec<u32> = kept.copied().collect();
        Ok(self.labels.intern(&kept))
    }

    /// The prices of `wanted` under a function. [`Label::NONE`] stands for the empty word, so its
    /// prices are those of an extra symbol.
    pub fn prices(&mut self, function: u32, wanted: Label) -> Fueled<Rc<Prices>> {
        let known = &self.labels.functions[function as usize];
        if let Some(Some(prices)) = known.prices.get(wanted.0 as usize) {
            return Ok(prices.clone());
        }
        let (costs, classes) = (&known.function, self.labels.classes(wanted));
        // For each wanted block, its class if it has only one, which cannot replace itself.
        let mut blocks: BTreeMap<u32, Option<u32>> = BTreeMap::new();
        for &class in classes {
            blocks
                .entry(known.blocks[class as usize])
                .and_modify(|only| *only = None)
                .or_insert(Some(class));
        }
        if classes.is_empty() {
            blocks.insert(costs.empty_word(), None);
        }
        let slots = self.labels.len().saturating_sub(known.prices.len());
        self.fuel
            .spend(50 + 2 * slots + 8 * (classes.len() + self.partition.len() * blocks.len()))?;
        let mut by_cost: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for seen in self.partition.inside() {
            let others = blocks.iter().filter(|block| *block.1 != Some(seen));
            let edits =
                others.filter_map(|(&block, _)| costs.between(known.blocks[seen as usize], block));
            for cost in edits.chain(classes.binary_search(&seen).ok().map(|_| 0)) {
                let level = by_cost.entry(cost).or_default();
                if level.last() != Some(&seen) {
                    level.push(seen);
                }
            }
        }
        let missing =
            blocks.keys().filter_map(|&block| costs.between(costs.empty_word(), block)).min();
        let seen =
            by_cost.iter().map(|(&cost, classes)| (cost, self.labels.intern(classes))).collect();
        let (prices, count) = (Rc::new(Prices { seen, missing }), self.labels.len());
        let cache = &mut self.labels.functions[function as usize].prices;
        cache.resize(count, None);
        cache[wanted.0 as usize] = Some(prices.clone());
        Ok(prices)
    }
}
