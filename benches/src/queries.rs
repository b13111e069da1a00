//! A query that is compiled at run time and used once.

use std::hint::black_box;

use are::{Matcher, Pattern};
use fst::{IntoStreamer, Set, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;
use regex::Regex;

use crate::report::{Unit, beside, header, same_hits, versus};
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
    compiling()
}

fn compiling() -> Result<()> {
    header(&[
        "compiling, ns",
        "`Pattern::new`",
        "`Regex::new` of `\\b\\w+@\\w+\\.com\\b`",
        "ratio",
    ]);
    for (name, source, input, distance) in [
        (
            "a phrase under `word!`",
            r#"word!(T<2>("terms and conditions"))"#,
            "temrs and condition",
            2,
        ),
        (
            "a regex under an operator",
            r#"L<2>(re!(r"INV-\d{4}-[A-Z]{2,3}/\w+"))"#,
            "INV2026-AB/x",
            1,
        ),
        (
            "two primers with a gap",
            "L<2>(AGAGTTTGATCATGGCTCAG) .{2,400} L<2>(GGTTACCTTGTTACGACTT)",
            "AGAGTTTGATCATGCTCAGnnnnGGTTACCTTGTTACGACTT",
            1,
        ),
    ] {
        same_hits(
            name,
            "its author",
            Pattern::new(source)?.distance(input).unwrap_or(9) as usize,
            distance,
        )?;
        let ours = contender(|| Pattern::new(black_box(source)).is_ok().into());
        let other = contender(|| Regex::new(black_box(r"\b\w+@\w+\.com\b")).is_ok().into());
        beside(name, Unit::NanosecondsEach(1), ours, other);
    }
    Ok(())
}
