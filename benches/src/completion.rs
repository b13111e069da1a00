//! The first ten completions of what is being typed.

use are::{MatcherSet, PatternSet};
use fst::{IntoStreamer, Set, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;

use crate::report::{Unit, header, same_hits, versus_checking};
use crate::timing::contender;
use crate::{Result, data};

const SHOWN: usize = 10;

/// The distances of the nearest ten.
fn by_set(set: &PatternSet, typed: &str) -> Vec<u32> {
    set.complete(typed).take(SHOWN).map(|(_, distance)| distance).collect()
}

fn by_fst(index: &Set<Vec<u8>>, builder: &LevenshteinAutomatonBuilder, typed: &str) -> Vec<u32> {
    let dfa = builder.build_prefix_dfa(typed);
    let mut nearest = Vec::new();
    let mut found = index.search_with_state(&dfa).into_stream();
    while let Some((_, state)) = found.next() {
        nearest.push(u32::from(dfa.distance(state).to_u8()));
    }
    if nearest.len() > SHOWN {
        nearest.select_nth_unstable(SHOWN);
        nearest.truncate(SHOWN);
    }
    nearest.sort_unstable();
    nearest
}

fn by_each_prefix(typed: &str, word: &str) -> usize {
    let shorter = word.char_indices().map(|(end, _)| strsim::levenshtein(typed, &word[..end]));
    shorter.fold(strsim::levenshtein(typed, word), usize::min)
}

pub fn run() -> Result<()> {
    header(&[
        "the first ten among 100,000 words, ns",
        "`complete`",
        "`fst` and levenshtein_automata",
        "ratio",
    ]);
    for (script, words, letters) in [
        ("Latin", data::english_words()?, data::LETTERS),
        ("Cyrillic", data::ukrainian_words()?, "абвгдежзиіклмнопрстуя"),
    ] {
        let words = data::spread(&words, 100_000);
        let mut sorted = words.clone();
        sorted.sort();
        let index = Set::from_iter(&sorted)?;
        let starts = data::spread(&words, 200);
        let starts: Vec<String> = starts
            .iter()
            .zip((3..9).cycle())
            .map(|(word, length)| word.chars().take(length).collect())
            .collect();
        let typed = data::near_misses(&starts, letters, 0..=1, 200);
        for edits in [1, 2] {
            let set = PatternSet::from_words(&format!("L<{edits}>(_)"), &words)?;
            let builder = LevenshteinAutomatonBuilder::new(edits, false);
            let ours = contender(|| typed.iter().map(|typed| by_set(&set, typed).len()).sum());
            let peer =
                contender(|| typed.iter().map(|typed| by_fst(&index, &builder, typed).len()).sum());
            let name = format!("completion in {script}, k={edits}");
            // The peer's prefix DFA overrates a few distances, so it can only bound ours.
            let is_no_further = |typed: &&String| {
                by_set(&set, typed).len() >= by_fst(&index, &builder, typed).len()
                    && by_set(&set, typed)
                        .iter()
                        .zip(by_fst(&index, &builder, typed))
                        .all(|(&ours, theirs)| ours <= theirs)
            };
            let is_true = |typed: &&String| {
                set.complete(typed)
                    .take(SHOWN)
                    .all(|(id, distance)| by_each_prefix(typed, &words[id]) == distance as usize)
            };
            versus_checking(&name, Unit::NanosecondsEach(typed.len()), [ours, peer], |_, _| {
                same_hits(&name, "strsim", typed.len(), typed.iter().filter(is_true).count())?;
                same_hits(&name, "fst", typed.len(), typed.iter().filter(is_no_further).count())
            })?;
        }
    }
    Ok(())
}
