//! The distance of whole words.

use are::{Matcher, Pattern, are};
use levenshtein_automata::{Distance, LevenshteinAutomatonBuilder};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};

use crate::data::LETTERS;
use crate::report::{header, is_wanted, same_hits, tally};
use crate::timing::{distances, race_all};
use crate::{Result, data};

fn row(kind: &str, words: &[String], target: &str, bound: u8, matcher: impl Matcher) -> Result<()> {
    let name = format!("{kind}, `{target}`, k={bound}");
    if !is_wanted(&name) {
        return Ok(());
    }
    let pattern = Pattern::new(&format!("L<{bound}>({target:?})"))?;
    let automaton = LevenshteinAutomatonBuilder::new(bound, false).build_dfa(target);
    let comparator = BatchComparator::new(target.chars());
    let cutoff = Args::default().score_cutoff(bound.into());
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
    println!("| {name} | {} | {} |", cells.join(" | "), tally(&name, fastest / times[0].seconds));
    Ok(())
}

const CONTENDERS: [&str; 5] =
    ["`are!`", "`Pattern`", "levenshtein_automata", "rapidfuzz", "strsim"];

pub fn run() -> Result<()> {
    let english = data::english_words()?;
    let ukrainian = data::ukrainian_words()?;
    header(&[&["ns a word"], &CONTENDERS[..], &["`are!` over best peer"]].concat());
    macro_rules! rows {
        ($kind:literal, $words:expr, $target:literal) => {
            row($kind, &$words, $target, 1, are!(L<1>($target)))?;
            row($kind, &$words, $target, 2, are!(L<2>($target)))?;
        };
    }
    rows!("dictionary", english, "necessary");
    rows!("dictionary", english, "status");
    rows!("dictionary", ukrainian, "необхідний");
    let near = |word: &str, symbols: &str| data::near_misses(&[word], symbols, 0..=3, 20_000);
    rows!("near misses", near("necessary", LETTERS), "necessary");
    let mut rng = fastrand::Rng::with_seed(1);
    let same_length: Vec<String> = (0..20_000)
        .map(|number| data::edited(&mut rng, "necessary", LETTERS, number % 4, 1))
        .collect();
    rows!("near misses of one length", same_length, "necessary");
    rows!("near misses", near("café crème", "abcdefmnrstéèà"), "café crème");
    rows!("near misses", near("中华人民共和", "中华人民共和国的一是不了在有"), "中华人民共和");
    Ok(())
}
