//! The words of a set, folded, and the variants that rules over text make of them.

use alloc::vec::Vec;

use are_accel::format::{LONGEST_KEY, QGram};
use are_runtime::parts::{List, symbols_of};

use crate::base::gather::Gather;
use crate::expr::alphabet::Alphabet;
use crate::expr::rewrite::Rewrite;
use crate::tables::cells::{Numbers, encode};

/// A word with more variants has none, and its key allows for the edits that the rules amount to.
const MOST_VARIANTS: usize = 256;

/// Those of the members, and then the variants.
pub(super) struct KeyWords<'a> {
    alphabet: &'a Alphabet,
    bytes: Vec<u8>,
    ends: Vec<u32>,
    /// The member of each variant.
    pub owners: Vec<u32>,
    /// For each word, what it has paid for rules, if its member has all its variants.
    pub spent: Vec<Option<u32>>,
}

impl<'a> KeyWords<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            bytes: Vec::new(),
            ends: Vec::new(),
            owners: Vec::new(),
            spent: Vec::new(),
        }
    }

    pub fn folded(written: &[&str], alphabet: &'a Alphabet) -> Self {
        let mut words = Self::new(alphabet);
        for word in written {
            if alphabet.folds.is_empty() {
                words.bytes.extend_from_slice(word.as_bytes());
                words.push([]);
            } else {
                words.push(
                    symbols_of(word.as_bytes(), alphabet.bytes)
                        .flat_map(|symbol| alphabet.folds.folded(symbol)),
                );
            }
        }
        words
    }

    /// Each word as an edit should spell it, symbol for symbol. It is empty where that is as it is folded.
    pub fn spellings(written: &[&str], alphabet: &'a Alphabet) -> Self {
        let mut words = Self::new(alphabet);
        let folds = &alphabet.folds;
        for word in written {
            let symbols = || symbols_of(word.as_bytes(), alphabet.bytes);
            let differs =
                symbols().any(|symbol| folds.reading(symbol).is_some_and(|text| text.len() == 1));
            let spelled = |symbol: u32| {
                let keeps_length = !folds.changes_length(symbol);
                folds.folded(symbol).map(move |folded| if keeps_length { symbol } else { folded })
            };
            words.push(symbols().take_while(|_| differs).flat_map(spelled));
        }
        words
    }

    pub fn push(&mut self, symbols: impl IntoIterator<Item = u32>) {
        for symbol in symbols {
            self.alphabet.push(symbol, &mut self.bytes);
        }
        self.ends.push(self.bytes.len() as u32);
        self.spent.push(None);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn member_count(&self) -> usize {
        self.len() - self.owners.len()
    }

    pub fn member(&self, key: usize) -> usize {
        key.checked_sub(self.member_count()).map_or(key, |variant| self.owners[variant] as usize)
    }

    fn get(&self, key: usize) -> &[u8] {
        &self.bytes[key.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
            ..self.ends[key] as usize]
    }

    pub fn symbols(&self, key: usize) -> impl Iterator<Item = u32> {
        symbols_of(self.get(key), self.alphabet.bytes)
    }

    pub fn symbol_count(&self, key: usize) -> usize {
        if self.alphabet.bytes || self.get(key).is_ascii() {
            self.get(key).len()
        } else {
            self.symbols(key).count()
        }
    }

    /// Whether each byte is a symbol.
    pub fn is_narrow(&self) -> bool {
        self.alphabet.bytes || self.bytes.is_ascii()
    }

    pub fn is_mostly_narrow(&self) -> bool {
        self.alphabet.bytes
            || 2 * self.bytes.iter().filter(|byte| byte.is_ascii()).count() >= self.bytes.len()
    }

    pub fn table(&self) -> Vec<u8> {
        encode(&List { bytes: &self.bytes, ends: Numbers::new(&self.ends).cells() })
    }

    /// The same without the variants.
    pub fn table_of_members(&self) -> Vec<u8> {
        let ends = &self.ends[..self.member_count()];
        let bytes = &self.bytes[..ends.last().map_or(0, |&end| end as usize)];
        encode(&List { bytes, ends: Numbers::new(ends).cells() })
    }

    pub fn byte_count(&self) -> usize {
        self.bytes.len()
    }

    pub fn remove_variants(&mut self) {
        self.ends.truncate(self.member_count());
        self.bytes.truncate(self.ends.last().map_or(0, |&end| end as usize));
        self.owners.clear();
        self.spent = vec![None; self.ends.len()];
    }

    /// Adds all that `rules` can make of a member's word within `bound`, unless that is too much.
    /// Each rule wants something, and what it sees is one text.
    pub fn add_variants(&mut self, member: usize, rules: &[&Rewrite], bound: u32) {
        let word: Vec<u32> = self.symbols(member).take(LONGEST_KEY + 1).gather();
        // Each with its cost, and the length of its end that is the word's, where more rules may apply.
        let mut variants = vec![(word.clone(), 0, word.len())];
        let mut next = 0;
        while let Some((variant, spent, untouched)) = variants.get(next).cloned() {
            if variant.len() > LONGEST_KEY || variants.len() > MOST_VARIANTS {
                return;
            }
            for at in variant.len() - untouched..variant.len() {
                for rule in rules.iter().filter(|rule| rule.cost <= bound - spent) {
                    let Some((wanted, rest)) = variant[at..].split_at_checked(rule.wanted.len())
                    else {
                        continue;
                    };
                    if rule.wanted.iter().zip(wanted).all(|(set, &symbol)| set.contains(symbol)) {
                        let seen: Vec<u32> =
                            rule.seen.iter().filter_map(|set| set.first()).gather();
                        variants.push((
                            [&variant[..at], &seen, rest].concat(),
                            spent + rule.cost,
                            rest.len(),
                        ));
                    }
                }
            }
            next += 1;
        }
        if self.len() + variants.len() <= QGram::MOST_KEYS as usize {
            self.spent[member] = Some(0);
            for (variant, spent, _) in variants.into_iter().skip(1) {
                self.push(variant);
                self.spent[self.ends.len() - 1] = Some(spent);
                self.owners.push(member as u32);
            }
        }
    }
}
