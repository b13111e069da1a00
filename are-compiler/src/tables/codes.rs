//! The small alphabet in which a set's keys and texts are read.
//!
//! Symbols that can stand for each other for free share a code, and those that can come or go for
//! free are ignored. What is left of a match is then within its paid edits of what is left of the word.
//!
//! A few cheap edits are hidden in the same way. If `0` for `O` costs 1 and all else 3, a bound of 6 then
//! allows a key two edits, not six.

use alloc::vec::Vec;

use are_accel::format::{IGNORED, OTHER, OUTSIDE};

use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost::{CostFunction, LeastCosts};
use crate::expr::partition::Partition;

pub(crate) struct Codes {
    /// Its classes are the codes.
    pub partition: Partition,
    pub count: u8,
    /// Whether no two of the letters share a code, and nothing is ignored.
    pub is_faithful: bool,
    pub ignored: SymbolSet,
    /// The least cost of an edit that shows in the codes and is no rule over text, or `u32::MAX`.
    pub least_shown: u32,
}

/// Groups that can be merged, each known by one of its members.
struct UnionFind(Vec<usize>);

impl UnionFind {
    fn leader(&mut self, mut class: usize) -> usize {
        while self.0[class] != class {
            self.0[class] = self.0[self.0[class]];
            class = self.0[class];
        }
        class
    }

    fn merge(&mut self, classes: &[u32]) {
        for pair in classes.windows(2) {
            let one = self.leader(pair[0] as usize);
            let other = self.leader(pair[1] as usize);
            self.0[one] = other;
        }
    }
}

/// Each of `letters` is a symbol of some word, with the others that match it. With `hides_cheap`, edits are
/// hidden from the cheapest up, while two thirds of the codes are left to tell words apart. The benchmark
/// `thresholds` measures both sides.
pub(crate) fn assign(
    alphabet: &Alphabet,
    letters: &[SymbolSet],
    functions: &[&CostFunction],
    hides_cheap: bool,
    fuel: &mut Fuel,
) -> Fueled<Codes> {
    let mut codes = hiding(0, alphabet, letters, functions, fuel)?;
    let fewest = (2 * u16::from(codes.count)).div_ceil(3);
    while hides_cheap
        && !functions.iter().all(|function| function.is_uniform())
        && let Ok(coarser) = hiding(codes.least_shown, alphabet, letters, functions, fuel)
        && coarser.least_shown > codes.least_shown
        && u16::from(coarser.count) >= fewest
    {
        codes = coarser;
    }
    Ok(codes)
}

/// The codes that hide every edit of one symbol whose cost is at most `hidden`.
fn hiding(
    hidden: u32,
    alphabet: &Alphabet,
    letters: &[SymbolSet],
    functions: &[&CostFunction],
    fuel: &mut Fuel,
) -> Fueled<Codes> {
    // Each is a set of symbols that are alike, and whether they are also like no symbol at all.
    let mut alike: Vec<(SymbolSet, bool)> = Vec::new();
    let is_hidden = |cost: Option<u32>| cost.is_some_and(|cost| cost <= hidden);
    let mut least_shown = u32::MAX;
    for function in functions {
        let LeastCosts { substitute, extra, missing } = function.least;
        let hides_any = [substitute, extra, missing].into_iter().any(is_hidden);
        let least =
            if hides_any { function.least_edit_above(hidden) } else { function.least_paid_edit };
        least_shown = least_shown.min(least.unwrap_or(u32::MAX));
        if !hides_any {
            continue;
        }
        fuel.spend(20 * function.blocks.starts.len() * function.blocks.len())?;
        for block in function.blocks.inside() {
            let own = &function.blocks.classes[block as usize];
            let free = function.seen_for(block, hidden);
            let may_go = [
                function.between(block, function.empty_word()),
                function.between(function.empty_word(), block),
            ]
            .into_iter()
            .any(is_hidden);
            if may_go || !free.is_empty() {
                alike.push((own.union(&free), may_go));
            }
        }
    }
    let mut partition =
        Partition::new(alphabet, letters.iter().chain(alike.iter().map(|entry| &entry.0)), fuel)?;
    // The last group is the empty word's.
    let nothing = partition.len();
    let mut groups = UnionFind((0..=partition.len()).gather());
    for (set, may_go) in
        alike.iter().map(|entry| (&entry.0, entry.1)).chain(letters.iter().map(|set| (set, false)))
    {
        let mut classes = partition.classes_of(set, fuel)?;
        if may_go {
            classes.push(nothing as u32);
        }
        groups.merge(&classes);
    }
    let mut codes = vec![OTHER; nothing + 1];
    let mut count = 0;
    codes[groups.leader(nothing)] = IGNORED;
    for letter in letters.iter().filter_map(SymbolSet::first) {
        let code = &mut codes[groups.leader(partition.class_of(letter) as usize)];
        if *code == OTHER {
            *code = 1 + (count % usize::from(OUTSIDE - 1)) as u8;
            count += 1;
        }
    }
    let is_outside = |class: usize| partition.outside.get(class) == Some(&1);
    let by_class: Vec<u8> = (0..nothing)
        .map(|class| if is_outside(class) { OUTSIDE } else { codes[groups.leader(class)] })
        .gather();
    let ignored = SymbolSet::union_of(
        partition
            .classes
            .iter()
            .zip(&by_class)
            .filter(|entry| *entry.1 == IGNORED)
            .map(|entry| entry.0),
    );
    for class in &mut partition.run_classes {
        *class = by_class[*class as usize].into();
    }
    partition.classes.clear();
    Ok(Codes {
        partition,
        count: (count + 1).min(OUTSIDE.into()) as u8,
        is_faithful: alike.is_empty() && count < OUTSIDE.into(),
        ignored,
        least_shown,
    })
}
