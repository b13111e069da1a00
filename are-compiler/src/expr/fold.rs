//! What the directives `fold` and `ignore_accents` make of each symbol.

use alloc::vec::Vec;
use core::cell::OnceCell;

use super::accents::{self, FIRST_ACCENTED};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::symbol_set::SymbolSet;

#[derive(Default)]
pub(crate) struct Folds {
    /// Each text with the symbols that read as it, in the order of the texts. No two share a symbol.
    pub rules: Vec<(Vec<u32>, SymbolSet)>,
    /// The symbols that some rule decides.
    ruled: SymbolSet,
    pub ignores_accents: bool,
    /// Worked out when first needed, as most patterns name nothing past ASCII.
    accents: OnceCell<Vec<(u32, Vec<u32>)>>,
}

impl PartialEq for Folds {
    fn eq(&self, other: &Self) -> bool {
        (&self.rules, self.ignores_accents) == (&other.rules, other.ignores_accents)
    }
}

impl Folds {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && !self.ignores_accents
    }

    /// Adds a rule for those of `symbols` that no earlier one decides.
    pub fn add(&mut self, symbols: &SymbolSet, text: Vec<u32>, fuel: &mut Fuel) -> Fueled<()> {
        fuel.spend(20 * (symbols.ranges().len() + self.ruled.ranges().len()) + self.rules.len())?;
        let own = symbols.without(&self.ruled);
        self.ruled = self.ruled.union(&own);
        match self.rules.binary_search_by(|rule| rule.0.cmp(&text)) {
            _ if own.is_empty() => {}
            Ok(same) => self.rules[same].1 = self.rules[same].1.union(&own),
            Err(place) => self.rules.insert(place, (text, own)),
        }
        Ok(())
    }

    /// Each character that is left to `ignore_accents` and that it changes, in order, with its text.
    /// It may give none if they all come after `last`.
    pub fn accents(&self, last: u32) -> &[(u32, Vec<u32>)] {
        if !self.ignores_accents || last < FIRST_ACCENTED {
            return &[];
        }
        self.accents.get_or_init(|| {
            accents::readings()
                .into_iter()
                .filter(|reading| !self.ruled.contains(reading.0))
                .gather()
        })
    }

    /// What a symbol reads as, unless that is itself.
    pub fn reading(&self, symbol: u32) -> Option<&[u32]> {
        if self.ruled.contains(symbol) {
            let (text, _) = self.rules.iter().find(|rule| rule.1.contains(symbol))?;
            return (text != &[symbol]).then_some(text);
        }
        let accents = self.accents(symbol);
        Some(&accents[accents.binary_search_by_key(&symbol, |reading| reading.0).ok()?].1)
    }

    /// The symbols that `symbol` reads as.
    pub fn folded(&self, symbol: u32) -> impl Iterator<Item = u32> {
        let reading = self.reading(symbol);
        reading.unwrap_or_default().iter().copied().chain(reading.is_none().then_some(symbol))
    }

    /// The single symbols that the members of `set` read as.
    pub fn image(&self, set: &SymbolSet, fuel: &mut Fuel) -> Fueled<SymbolSet> {
        if self.is_empty() {
            return Ok(set.clone());
        }
        let accents = self.accents(set.last().unwrap_or(0));
        fuel.spend(10 * accents.len() + (20 + set.ranges().len()) * self.rules.len())?;
        let (mut changed, mut gained) = (self.ruled.ranges().to_vec(), Vec::new());
        let by_rule = self
            .rules
            .iter()
            .filter(|rule| !rule.1.intersection(set).is_empty())
            .map(|rule| &rule.0);
        let by_accent =
            accents.iter().filter(|reading| set.contains(reading.0)).map(|(symbol, text)| {
                changed.push((*symbol, *symbol));
                text
            });
        for text in by_rule.chain(by_accent) {
            if let &[only] = &text[..] {
                gained.push((only, only));
            }
        }
        Ok(set.without(&SymbolSet::new(changed)).union(&SymbolSet::new(gained)))
    }

    /// A class, with what it gains.
    pub fn gained(&self, set: SymbolSet, fuel: &mut Fuel) -> Fueled<SymbolSet> {
        if self.is_empty() { Ok(set) } else { Ok(set.union(&self.image(&set, fuel)?)) }
    }

    /// Whether a symbol reads as several, or as none.
    pub fn changes_length(&self, symbol: u32) -> bool {
        self.reading(symbol).is_some_and(|text| text.len() != 1)
    }

    pub fn drops_any(&self) -> bool {
        self.ignores_accents || self.rules.first().is_some_and(|rule| rule.0.is_empty())
    }

    /// The dropped characters that belong to the one before them.
    pub fn dropped_marks(&self) -> SymbolSet {
        let by_rule =
            self.rules.first().filter(|rule| rule.0.is_empty() && rule.1.last() > Some(0xFF));
        let by_accent = self.accents(u32::MAX).iter().filter(|reading| reading.1.is_empty());
        let marks = SymbolSet::new(by_accent.map(|reading| (reading.0, reading.0)).gather());
        by_rule.map_or_else(
            || marks.clone(),
            |rule| marks.union(&rule.1.intersection(&accents::nonspacing_marks())),
        )
    }
}
