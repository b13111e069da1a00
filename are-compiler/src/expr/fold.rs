//! What the directives `fold`, `normalize` and `ignore_accents` make of each symbol.

use alloc::vec::Vec;
use core::cell::OnceCell;

use super::accents::{self, FIRST_ACCENTED};
use super::normalize::{self, FIRST_NORMALIZED};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::sorted;
use crate::base::symbol_set::SymbolSet;

/// A symbol, and the symbols that it reads as.
pub(crate) type FoldedSymbol = (u32, Vec<u32>);

#[derive(Default)]
pub(crate) struct Folds {
    /// Each text with the symbols that read as it, in the order of the texts. No two share a symbol.
    pub rules: Vec<(Vec<u32>, SymbolSet)>,
    /// The symbols that some rule decides.
    ruled: SymbolSet,
    pub ignores_accents: bool,
    pub normalizes: bool,
    /// Worked out when first needed, as most patterns name nothing past ASCII.
    by_unicode: OnceCell<Vec<FoldedSymbol>>,
}

impl PartialEq for Folds {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules
            && self.ignores_accents == other.ignores_accents
            && self.normalizes == other.normalizes
    }
}

impl Folds {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && !self.ignores_accents && !self.normalizes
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

    /// The characters that `normalize` or `ignore_accents` changes and no rule decides, in order.
    /// The caller needs only those up to `last`. If there are none so early, the list is not built.
    pub fn by_unicode(&self, last: u32) -> &[FoldedSymbol] {
        let needs_accents = self.ignores_accents && last >= FIRST_ACCENTED;
        let needs_normal_forms = self.normalizes && last >= FIRST_NORMALIZED;
        if !needs_accents && !needs_normal_forms {
            return &[];
        }
        self.by_unicode.get_or_init(|| {
            let accents = if self.ignores_accents { accents::readings() } else { Vec::new() };
            let mut readings =
                if self.normalizes { then(normalize::readings(), &accents) } else { accents };
            readings.retain(|reading| !self.ruled.contains(reading.0));
            readings
        })
    }

    /// What a symbol reads as, unless that is itself.
    pub fn reading(&self, symbol: u32) -> Option<&[u32]> {
        if self.ruled.contains(symbol) {
            let (text, _) = self.rules.iter().find(|rule| rule.1.contains(symbol))?;
            return (text != &[symbol]).then_some(text);
        }
        look_up(self.by_unicode(symbol), symbol)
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
        let readings = self.by_unicode(set.last().unwrap_or(0));
        let from = |symbol: u32| readings.partition_point(|reading| reading.0 < symbol);
        let touched: Vec<&[FoldedSymbol]> = set
            .ranges()
            .iter()
            .map(|&(first, last)| &readings[from(first)..from(last + 1)])
            .gather();
        let touched_count: usize = touched.iter().map(|readings| readings.len()).sum();
        fuel.spend(10 * touched_count + (20 + set.ranges().len()) * self.rules.len())?;
        let mut changed = self.ruled.ranges().to_vec();
        let mut gained = Vec::new();
        let by_rule = self
            .rules
            .iter()
            .filter(|rule| !rule.1.intersection(set).is_empty())
            .map(|rule| &rule.0);
        let by_unicode = touched.into_iter().flatten().map(|(symbol, text)| {
            changed.push((*symbol, *symbol));
            text
        });
        for text in by_rule.chain(by_unicode) {
            if let &[only] = &text[..] {
                gained.push((only, only));
            }
        }
        Ok(set.without(&SymbolSet::new(changed)).union(&SymbolSet::new(gained)))
    }

    /// A class also matches the folded form of its characters. Under `ignore_accents`, `[é]`
    /// matches `e`.
    pub fn gained(&self, set: SymbolSet, fuel: &mut Fuel) -> Fueled<SymbolSet> {
        if self.is_empty() { Ok(set) } else { Ok(set.union(&self.image(&set, fuel)?)) }
    }

    /// Whether a symbol reads as several, or as none.
    pub fn changes_length(&self, symbol: u32) -> bool {
        self.reading(symbol).is_some_and(|text| text.len() != 1)
    }

    pub fn drops_any(&self) -> bool {
        self.ignores_accents
            || self.normalizes
            || self.rules.first().is_some_and(|rule| rule.0.is_empty())
    }

    /// The dropped characters that belong to the one before them.
    pub fn dropped_marks(&self) -> SymbolSet {
        let by_rule = self.rules.first().filter(|rule| rule.0.is_empty());
        let by_unicode = self.by_unicode(u32::MAX).iter().filter(|reading| reading.1.is_empty());
        let dropped = SymbolSet::new(by_unicode.map(|reading| (reading.0, reading.0)).gather());
        let dropped = by_rule.map_or_else(|| dropped.clone(), |rule| dropped.union(&rule.1));
        // Most foldings drop only ASCII, and are spared the table of marks.
        if dropped.last() <= Some(0xFF) {
            return SymbolSet::default();
        }
        dropped.intersection(&accents::nonspacing_marks())
    }
}

/// What `symbol` reads as by `readings`, which are in order, if they change it.
fn look_up(readings: &[FoldedSymbol], symbol: u32) -> Option<&[u32]> {
    Some(&readings[readings.binary_search_by_key(&symbol, |reading| reading.0).ok()?].1)
}

/// The readings, in order, that apply `first` and then `second` to what that gives.
fn then(mut first: Vec<FoldedSymbol>, second: &[FoldedSymbol]) -> Vec<FoldedSymbol> {
    if !second.is_empty() {
        for (_, text) in &mut first {
            let mut folded = Vec::new();
            for &part in text.iter() {
                folded.extend_from_slice(look_up(second, part).unwrap_or(&[part]));
            }
            *text = folded;
        }
    }
    // The sort keeps the order of equals, so `first` wins where both have a symbol.
    first.extend_from_slice(second);
    let mut readings: Vec<FoldedSymbol> =
        sorted(&first, |one, other| one.0.cmp(&other.0)).cloned().gather();
    readings.dedup_by_key(|reading| reading.0);
    readings
}
