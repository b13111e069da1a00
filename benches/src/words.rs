//! The distance of whole words.

use are::{Matcher, Pattern, are};
use levenshtein_automata::{Distance, LevenshteinAutomatonBuilder};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};

use crate::timing::{distances, header, race_all, same_hits};
use crate::{Result, data};

fn row(kind: &str, words: &[String], target: &str, bound: u8, matcher: impl Matcher) -> Result<()> {
    let name = format!("{kind}, `{target}`, k={bound}");
    let pattern = Pattern::new(&format!("L<{bound}>({target})"))?;
    let automaton = LevenshteinAutomatonBuilder::new(bound, false).build_dfa(target);
    let (comparator, cutoff) =
        (BatchComparator::new(target.chars()), Args::default().score_cutoff(bound.into()));
    let times = race_all([
        distances(words, |word| matcher.distance(word).map(|distance| distance as usize)),
        distances(words, |word| pattern.distance(word).map(|distance| distance as usize)),
        distances(words, |word| match automaton.eval(word) {
            Distance::Exact(distance) => Some(distance.into()),
            Distance::AtLeast(_) => None,
        }),
        distances(words, |word| comparator.distance_with_args(word.chars(), &cutoff)),
        distances(words, |word| {
            Some(strsim::levenshtein(word, target)).filter(|&distance| distance <= bound.into())
        }),
    ]);
    for (peer, timed) in CONTENDERS.iter().zip(times) {
        same_hits(&name, peer, times[0].hits, timed.hits)?;
    }
    let fastest = times[2..].iter().map(|timed| timed.seconds).fold(f64::MAX, f64::min);
    let cells = times.map(|timed| format!("{:.1}", timed.seconds * 1e9 / words.len() as f64));
    println!("| {name} | {} | {:.2}x |", cells.join(" | "), fastest / times[0].seconds);
    Ok(())
}

const CONTENDERS: [&str; 5] =
    ["`are!`", "`Pattern`", "levenshtein_automata", "rapidfuzz", "strsim"];

pub fn run() -> Result<()> {
    let (english, ukrainian) = (data::english_words()?, data::ukrainian_words()?);
    header(&[&["ns a word"], &CONTENDERS[..], &["`are!` over best peer"]].concat());
    macro_rules! rows {
        ($kind:literal, $words:expr, $target:literal) => {
            row($kind, &$words, $target, 1, are!(L<1>($target)))?;
            row($kind, &$words, $target, 2, are!(L<2>($target)))?;
        };
    }
    rows!("dictionary", english, "necessary");
    rows!("dictionary", english, "status");
    rows!("near misses", data::near_misses("necessary", 0..=3, 100_000), "necessary");
    rows!("Cyrillic", ukrainian, "необхідний");
    Ok(())
}
