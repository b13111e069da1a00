//! What each edit of one symbol costs, and which symbol it stands for.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::Output;

use super::network::Writes;
use super::nfa_builder::{CostedEdit, NfaBuilder};
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::{Map, sorted};
use crate::derive::label::Label;

impl NfaBuilder<'_> {
    /// The edits of `wanted` under a function. [`Label::NONE`] stands for the empty word, so its
    /// edits are the extra symbols.
    pub(super) fn edits_of(
        &mut self,
        function: u32,
        wanted: Label,
        writes: Writes,
    ) -> Fueled<Rc<[CostedEdit]>> {
        let costs = self.deriver.labels.functions[function as usize].function.clone();
        let output = self.spelled(writes);
        if let (Writes::Wanted(spelling), Output::Class(_)) = (writes, output) {
            return self.every_edit(function, wanted, spelling);
        }
        if costs.is_uniform() {
            let all = Some(self.deriver.labels.all);
            let kinds = match wanted {
                Label::NONE => [(costs.least.extra, all), (None, None)],
                _ => [(costs.least.substitute, all), (costs.least.missing, None)],
            };
            return Ok(kinds
                .into_iter()
                .filter_map(|(cost, seen)| Some(CostedEdit { cost: cost?, seen, output }))
                .gather()
                .into());
        }
        if let Some(known) = self.edits.get(&(function, wanted, writes)) {
            return Ok(known.clone());
        }
        let known = &self.deriver.labels.functions[function as usize];
        let partition = &self.deriver.partition;
        let classes = self.deriver.labels.classes(wanted);
        // For each wanted block, the symbols of it that are spelled.
        let mut blocks: Map<u32, Option<Output>> = Map::default();
        for &class in classes {
            let spelled = match writes {
                Writes::Wanted(spelling) if output == Output::Unknown => {
                    let set =
                        partition.classes[class as usize].intersection(&self.spellings[spelling]);
                    (!set.is_empty()).then(|| set.only().map_or(Output::Unknown, Output::Symbol))
                }
                _ => Some(output),
            };
            let block = blocks.entry(known.blocks[class as usize], None);
            *block = either(*block, spelled);
        }
        if classes.is_empty() {
            blocks.number(costs.empty_word(), Some(output));
        }
        let blocks = blocks.entries();
        self.deriver
            .fuel
            .spend(50 + 20 * classes.len() + 8 * partition.len() * (2 + blocks.len()))?;
        let cheapest = |seen: u32| {
            let least = blocks.iter().filter_map(|&(block, _)| costs.between(seen, block)).min()?;
            let outputs = blocks.iter().filter(|block| costs.between(seen, block.0) == Some(least));
            Some((
                least,
                outputs.map(|block| block.1).fold(None, either).unwrap_or(Output::Unknown),
            ))
        };
        let mut by_cost: Map<(u32, Output), Vec<u32>> = Map::default();
        for seen in partition.inside().filter(|seen| classes.binary_search(seen).is_err()) {
            if let Some(edit) = cheapest(known.blocks[seen as usize]) {
                by_cost.entry(edit, Vec::new()).push(seen);
            }
        }
        let missing = cheapest(costs.empty_word()).map(|(cost, output)| CostedEdit {
            cost,
            seen: None,
            output,
        });
        let seen = sorted(by_cost.entries(), |one, other| one.0.cmp(&other.0)).map(
            |&((cost, output), ref classes)| CostedEdit {
                cost,
                seen: Some(self.deriver.labels.intern(classes)),
                output,
            },
        );
        let edits: Rc<[CostedEdit]> = seen.chain(missing).gather().into();
        self.edits.number((function, wanted, writes), edits.clone());
        Ok(edits)
    }
}

/// What to write where two edits are equally cheap. If they would write different symbols, the
/// symbol is unknown.
pub(crate) fn either(one: Option<Output>, other: Option<Output>) -> Option<Output> {
    match (one, other) {
        (Some(one), Some(other)) if one != other => Some(Output::Unknown),
        _ => one.or(other),
    }
}
