//! Splits the alphabet into classes: the symbols that none of the given sets tell apart.

use alloc::vec::Vec;
use core::ops::Range;

use super::alphabet::Alphabet;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;

/// Classes are numbered by their first symbol, so those of the one-byte symbols fit a byte.
#[derive(Clone, PartialEq)]
pub(crate) struct Partition {
    /// The first symbol of each run of symbols with one class, and the runs' classes.
    pub starts: Vec<u32>,
    pub run_classes: Vec<u32>,
    pub classes: Vec<SymbolSet>,
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: Vec<u8>,
}

impl Partition {
    pub fn new<'a>(
        alphabet: &'a Alphabet,
        sets: impl IntoIterator<Item = &'a SymbolSet>,
        fuel: &mut Fuel,
    ) -> Fueled<Self> {
        Self::of_sets(alphabet, &mut sets.into_iter(), fuel)
    }

    /// Not generic, so that it is compiled once.
    fn of_sets<'a>(
        alphabet: &'a Alphabet,
        sets: &mut dyn Iterator<Item = &'a SymbolSet>,
        fuel: &mut Fuel,
    ) -> Fueled<Self> {
        let mut distinct = Map::default();
        let mut starts = vec![0];
        for set in sets.chain([&alphabet.symbols]) {
            fuel.spend(10 + set.ranges().len())?;
            let is_new = distinct.entries().len() == distinct.number(set, ());
            if is_new {
                fuel.spend(20 * set.ranges().len())?;
                for &(first, last) in set.ranges() {
                    starts.extend_from_slice(&[first, last + 1]);
                }
            }
        }
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&start| start <= alphabet.last_possible());
        let run_classes = vec![0; starts.len()];
        let mut partition = Self { starts, run_classes, classes: Vec::new(), outside: Vec::new() };
        let mut refiner = Refiner::new();
        for (set, ()) in distinct.entries() {
            refiner.begin_set();
            for &range in set.ranges() {
                let runs = partition.runs(range);
                fuel.spend(10 + 2 * runs.len())?;
                for class in &mut partition.run_classes[runs] {
                    refiner.split_off(class);
                }
            }
        }
        partition.number_classes(refiner.count(), alphabet);
        Ok(partition)
    }

    fn number_classes(&mut self, provisional: usize, alphabet: &Alphabet) {
        let mut numbers = vec![u32::MAX; provisional];
        let mut ranges: Vec<Vec<(u32, u32)>> = Vec::new();
        for (run, class) in self.run_classes.iter_mut().enumerate() {
            let number = &mut numbers[*class as usize];
            if *number == u32::MAX {
                *number = ranges.len() as u32;
                ranges.push(Vec::new());
            }
            *class = *number;
            let last = self.starts.get(run + 1).map_or(alphabet.last_possible(), |next| next - 1);
            ranges[*class as usize].push((self.starts[run], last));
        }
        self.classes = ranges.into_iter().map(SymbolSet::new).gather();
        let is_outside = |class: &SymbolSet| {
            !class.first().is_some_and(|first| alphabet.symbols.contains(first))
        };
        if self.classes.iter().any(is_outside) {
            self.outside = self.classes.iter().map(|class| is_outside(class).into()).gather();
        }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The classes of the alphabet's symbols.
    pub fn inside(&self) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(|&class| self.outside.get(class as usize) != Some(&1))
    }

    fn runs(&self, (first, last): (u32, u32)) -> Range<usize> {
        let after = |symbol| self.starts.partition_point(|&start| start <= symbol);
        after(first) - 1..after(last)
    }

    pub fn class_of(&self, symbol: u32) -> u32 {
        self.run_classes[self.starts.partition_point(|&start| start <= symbol) - 1]
    }

    /// The sorted classes that hold the symbols of `set`.
    pub fn classes_of(&self, set: &SymbolSet, fuel: &mut Fuel) -> Fueled<Vec<u32>> {
        let mut classes = Vec::new();
        for &range in set.ranges() {
            let runs = self.runs(range);
            fuel.spend(10 + 8 * runs.len())?;
            classes.extend_from_slice(&self.run_classes[runs]);
        }
        classes.sort_unstable();
        classes.dedup();
        Ok(classes)
    }

    pub fn symbols_of(&self, classes: &[u32]) -> SymbolSet {
        SymbolSet::union_of(classes.iter().map(|&class| &self.classes[class as usize]))
    }
}

/// Refines a grouping by one set after another. Every item starts in group 0.
pub(crate) struct Refiner {
    /// For each group, the group that its members in some set moved to.
    moved_to: Vec<u32>,
    /// The first group that was made for the current set.
    first_new: u32,
}

impl Refiner {
    pub fn new() -> Self {
        Self { moved_to: vec![0], first_new: 1 }
    }

    pub fn begin_set(&mut self) {
        self.first_new = self.moved_to.len() as u32;
    }

    /// Updates the group of an item that is in the current set.
    #[inline(always)]
    pub fn split_off(&mut self, group: &mut u32) {
        let fresh = self.moved_to.len() as u32;
        let moved_to = &mut self.moved_to.as_mut_slice()[*group as usize];
        if *moved_to >= self.first_new {
            *group = *moved_to;
        } else {
            *moved_to = fresh;
            *group = fresh;
            self.moved_to.push(0);
        }
    }

    /// A bound on the groups' numbers; some below it are empty.
    pub fn count(&self) -> usize {
        self.moved_to.len()
    }
}
