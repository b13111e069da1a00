//! Corrects English words, and splits those that were run together.
//!
//! A guess has a *penalty*: the cost of the slips that it assumes, plus how rare its words are.

use are::{MatcherSet, PatternSet};

/// A rule reads `typed -> meant`. The likelier a slip, the less it costs.
const COSTS: &str = concat!(
    "cost English = {",
    // A letter that should be double, or should not.
    r#"c -> "cc": 2, f -> "ff": 2, l -> "ll": 2, m -> "mm": 2, n -> "nn": 2,"#,
    r#"p -> "pp": 2, r -> "rr": 2, s -> "ss": 2, t -> "tt": 2,"#,
    r#""aa" -> a: 3, "cc" -> c: 3, "dd" -> d: 3, "ee" -> e: 3, "ff" -> f: 3, "ii" -> i: 3,"#,
    r#""ll" -> l: 3, "mm" -> m: 3, "nn" -> n: 3, "oo" -> o: 3, "pp" -> p: 3, "rr" -> r: 3,"#,
    r#""ss" -> s: 3, "tt" -> t: 3,"#,
    // Letters that sound alike.
    r#"[aeiouy] -> [aeiouy]: 5, [cks] -> [cks]: 5, s <-> z: 5, f <-> "ph": 5,"#,
    "m <-> n: 6, d <-> t: 6,",
    // A word has few letters to leave out, but there are many to put in.
    "swap: 4, () -> .: 4, [aeiou] -> (): 5, . -> (): 6, . -> .: 7 };",
);

/// The most that the slips may cost in a word, and in one of several that were run together.
const WORD_BOUND: u32 = 15;
const PIECE_BOUND: u32 = 6;
const MISSING_SPACE: f64 = 2.0;
/// Any text is near some run of short words, so a slip beside a missing space counts for more.
const SLIP_IN_A_PIECE: f64 = 3.0;
const LONGEST_PIECE: usize = 24;
/// A word that is `e` times as rare has this much more penalty.
const RARITY_WEIGHT: f64 = 0.7;
/// By Zipf's law, the word in place `n` of a list by frequency is about one in `10 n` words of a text.
const ZIPF_FACTOR: f64 = 10.0;
/// A commoner word can beat the nearest, but seldom one that is further down than this.
const CANDIDATES: usize = 8;

pub struct Speller {
    words: PatternSet,
    pieces: PatternSet,
    is_by_frequency: bool,
}

#[derive(Clone, Default)]
struct Guess {
    words: Vec<usize>,
    penalty: f64,
}

impl Speller {
    /// The list is taken to start with its commonest words, unless it is in alphabetical order.
    pub fn new(list: &[&str]) -> Result<Self, are::Error> {
        let within = |bound: u32| {
            PatternSet::from_words(&format!("ignore_case; {COSTS} English<{bound}>(_)"), list)
        };
        // Languages and programs disagree on the order of a few pairs.
        let ascending =
            list.windows(2).filter(|pair| pair[0].to_lowercase() <= pair[1].to_lowercase());
        let is_by_frequency = 4 * ascending.count() < 3 * list.len();
        Ok(Self { words: within(WORD_BOUND)?, pieces: within(PIECE_BOUND)?, is_by_frequency })
    }

    pub fn knows(&self, typed: &str) -> bool {
        self.pieces.ranked(typed).next().is_some_and(|(_, cost)| cost == 0)
    }

    /// What `typed` may have been meant as, from the likeliest.
    pub fn suggestions(&self, typed: &str) -> Vec<String> {
        let mut guesses: Vec<Guess> = self.guesses(&self.words, typed, 0.0).collect();
        guesses.extend(self.best_split(typed));
        guesses.sort_by(|one, other| one.penalty.total_cmp(&other.penalty));
        let spelled = |guess: &Guess| {
            guess.words.iter().map(|&id| self.words.label(id)).collect::<Vec<&str>>().join(" ")
        };
        guesses.iter().map(spelled).collect()
    }

    /// A word that is not `typed` itself gets the `surcharge`.
    fn guesses(
        &self,
        set: &PatternSet,
        typed: &str,
        surcharge: f64,
    ) -> impl Iterator<Item = Guess> {
        set.ranked(typed).take(CANDIDATES).map(move |(id, cost)| {
            let place = if self.is_by_frequency { id + 1 } else { self.words.len().max(1000) };
            let rarity = (ZIPF_FACTOR * place as f64).ln();
            let slips = if cost == 0 { 0.0 } else { f64::from(cost) + surcharge };
            Guess { words: vec![id], penalty: slips + RARITY_WEIGHT * rarity }
        })
    }

    /// The likeliest way to read `typed` as two words or more.
    fn best_split(&self, typed: &str) -> Option<Guess> {
        let cuts: Vec<usize> =
            typed.char_indices().map(|(at, _)| at).chain([typed.len()]).collect();
        // For each cut, the best guess for the text before it.
        let mut best: Vec<Option<Guess>> = vec![None; cuts.len()];
        best[0] = Some(Guess::default());
        for end in 1..cuts.len() {
            for start in end.saturating_sub(LONGEST_PIECE)..end {
                let piece = &typed[cuts[start]..cuts[end]];
                let Some(before) = best[start].clone().filter(|_| piece.len() < typed.len()) else {
                    continue;
                };
                for last in self.guesses(&self.pieces, piece, SLIP_IN_A_PIECE) {
                    let penalty =
                        before.penalty + last.penalty + if start > 0 { MISSING_SPACE } else { 0.0 };
                    if best[end].as_ref().is_none_or(|known| penalty < known.penalty) {
                        best[end] = Some(Guess {
                            words: [&before.words[..], &last.words].concat(),
                            penalty,
                        });
                    }
                }
            }
        }
        best.pop()?.filter(|guess| guess.words.len() > 1)
    }
}
