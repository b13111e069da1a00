//! A query that is compiled at run time and used once.

use are::Pattern;
use fst::{IntoStreamer, Set, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;

use crate::report::{Unit, header, versus};
use crate::timing::contender;
use crate::{Result, data};

fn count(index: &Set<Vec<u8>>, automaton: impl fst::Automaton) -> usize {
    let mut found = index.search(automaton).into_stream();
    std::iter::from_fn(|| found.next().map(drop)).count()
}

pub fn run() -> Result<()> {
    let mut words = data::english_words()?;
    words.sort();
    let index = Set::from_iter(&words)?;
    let queries =
        data::near_misses(&data::spread(&data::plain_words()?, 50), data::LETTERS, 0..=1, 50);
    header(&["compile and look up in an `fst`, ns", "`Pattern`", "levenshtein_automata", "ratio"]);
    for edits in [1, 2] {
        let builder = LevenshteinAutomatonBuilder::new(edits, false);
        let pattern = |query: &String| {
            Pattern::new(&format!("L<{edits}>({query:?})")).expect("a word compiles")
        };
        let ours = contender(|| queries.iter().map(|query| count(&index, pattern(query))).sum());
        let peer =
            contender(|| queries.iter().map(|query| count(&index, builder.build_dfa(query))).sum());
        versus(&format!("a word, k={edits}"), Unit::NanosecondsEach(queries.len()), ours, peer)?;
    }
    Ok(())
}
