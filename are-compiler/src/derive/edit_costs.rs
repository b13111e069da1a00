//! What a cost function charges for editing a label.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::deriver::Deriver;
use super::label::{EditCosts, Label};
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::{Map, sorted};

impl Deriver {
    /// The classes that are in both labels.
    pub fn shared_classes(&mut self, label: Label, other: Label) -> Fueled<Label> {
        if other == self.labels.all {
            return Ok(label);
        }
        self.filter_label(label, other, |is_in_other| is_in_other)
    }

    /// The classes of `label` that are not in `other`.
    pub fn without(&mut self, label: Label, other: Label) -> Fueled<Label> {
        self.filter_label(label, other, |is_in_other| !is_in_other)
    }

    fn filter_label(
        &mut self,
        label: Label,
        other: Label,
        keeps: fn(bool) -> bool,
    ) -> Fueled<Label> {
        let classes = self.labels.classes(label);
        let others = self.labels.classes(other);
        self.fuel.spend(10 + 4 * classes.len())?;
        let kept = classes.iter().filter(|class| keeps(others.binary_search(class).is_ok()));
        let kept: Vec<u32> = kept.copied().gather();
        Ok(self.labels.intern(&kept))
    }

    /// The costs of `wanted` under a function. [`Label::NONE`] stands for the empty word, so its
    /// costs are those of an extra symbol.
    pub fn edit_costs(&mut self, function: u32, wanted: Label) -> Fueled<Rc<EditCosts>> {
        let known = &self.labels.functions[function as usize];
        if let Some(Some(edit_costs)) = known.edit_costs.get(wanted.0 as usize) {
            return Ok(edit_costs.clone());
        }
        let costs = &known.function;
        let classes = self.labels.classes(wanted);
        // For each wanted block, its class if it has only one, which cannot replace itself.
        let mut blocks: Map<u32, Option<u32>> = Map::default();
        for &class in classes {
            blocks.entry(known.blocks[class as usize], Some(class)).take_if(|only| *only != class);
        }
        if classes.is_empty() {
            blocks.number(costs.empty_word(), None);
        }
        let blocks = blocks.entries();
        let slots = self.labels.len().saturating_sub(known.edit_costs.len());
        self.fuel
            .spend(50 + 2 * slots + 8 * (classes.len() + self.partition.len() * blocks.len()))?;
        let mut by_cost: Map<u32, Vec<u32>> = Map::default();
        for seen in self.partition.inside() {
            let others = blocks.iter().filter(|block| block.1 != Some(seen));
            let edits =
                others.filter_map(|&(block, _)| costs.between(known.blocks[seen as usize], block));
            for cost in edits.chain(classes.binary_search(&seen).ok().map(|_| 0)) {
                let level = by_cost.entry(cost, Vec::new());
                if level.last() != Some(&seen) {
                    level.push(seen);
                }
            }
        }
        let missing =
            blocks.iter().filter_map(|&(block, _)| costs.between(costs.empty_word(), block)).min();
        let levels = sorted(by_cost.entries(), |one, other| one.0.cmp(&other.0));
        let seen = levels.map(|(cost, classes)| (*cost, self.labels.intern(classes))).gather();
        let edit_costs = Rc::new(EditCosts { seen, missing });
        let count = self.labels.len();
        let cache = &mut self.labels.functions[function as usize].edit_costs;
        cache.resize(count, None);
        cache[wanted.0 as usize] = Some(edit_costs.clone());
        Ok(edit_costs)
    }
}
