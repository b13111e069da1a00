//! Looks for sizes at which a set is much slower to build or to search than a loop over `Pattern`s.

use std::cell::RefCell;

use are::{Matcher, MatcherSet, Pattern, PatternSet};

use crate::report::{header, is_wanted};
use crate::sets::checked_count;
use crate::timing::quickest;
use crate::{Result, data};

/// Each threshold on the number of members lies between two of these.
const SIZES: [usize; 10] = [4, 9, 16, 25, 60, 97, 150, 300, 600, 3000];
/// A loop over more members is timed on this many, evenly spread.
const MOST_IN_THE_LOOP: usize = 130;
const TEXT_BYTES: usize = 100_000;

const OF_WORDS: [&str; 14] = [
    "L<1>(_)",
    "word!(T<2>(_))",
    "ignore_case; L<3>(_)",
    "ignore_accents; word!(L<20%>(_))",
    "word!(L<3>(prefix!(4, _)))",
    "L<1>(prefix!(4, _))",
    "L<1>(suffix!(6, _))",
    "L<1>(suffix!(4, _))",
    "word!(T<1>(suffix!(4, _)))",
    "' ' L<1>(_)",
    "L<1>(_) & ~(.* 's')",
    "H<1>(L<1>(_))",
    r#"cost K = { "rn" <-> m: 1, "cl" <-> d: 1, ..L }; K<2>(_)"#,
    "cost K = { [aeiou] -> [aeiou]: 1, swap: 2, . -> .: 3, . <-> (): 3 }; word!(K<6>(_))",
];
const OF_BARCODES: [&str; 3] = ["L<2>(_)", "H<3>(_)", "L<4>(dna!(_) | revcomp!(_))"];

/// How many times faster than the loop a set is built, and how many times faster it searches.
fn ratios(template: &str, words: &[String], text: &str) -> Result<[f64; 2]> {
    let sample = data::spread(words, words.len().min(MOST_IN_THE_LOOP));
    let scale = words.len() as f64 / sample.len() as f64;
    let own_pattern = |word: &String| Pattern::new(&template.replace("_)", &format!("{word:?})")));
    let set = RefCell::new(None);
    let members = RefCell::new(Ok(Vec::new()));
    let set_built =
        quickest(|| set.replace(Some(PatternSet::from_words(template, words))).iter().count());
    let loop_built =
        quickest(|| members.replace(sample.iter().map(own_pattern).collect()).iter().count());
    let set = set.into_inner().ok_or("no set was built")??;
    let members: Vec<Pattern> = members.into_inner()?;
    if sample.len() == words.len() {
        checked_count(&set, &members, &text[..TEXT_BYTES / 10])?;
    }
    let set_searched = quickest(|| set.find_iter(text).count());
    let loop_searched =
        quickest(|| members.iter().map(|member| member.find_iter(text).count()).sum());
    Ok([scale * loop_built / set_built, scale * loop_searched / set_searched])
}

pub fn run() -> Result<()> {
    let long_words: Vec<String> =
        data::plain_words()?.into_iter().filter(|word| word.len() >= 10).collect();
    let barcodes = data::barcodes(SIZES[SIZES.len() - 1], 24);
    let bible = data::bible()?;
    let genome = data::genome()?;
    let jobs = OF_WORDS.map(|template| (template, &long_words, &bible));
    let jobs = jobs.into_iter().chain(OF_BARCODES.map(|template| (template, &barcodes, &genome)));
    header(&[
        "a set over a loop of `Pattern`s, at its worst size",
        "building",
        "members",
        "search",
        "members",
    ]);
    for (template, words, text) in jobs.filter(|job| is_wanted(job.0)) {
        let mut measured: Vec<([f64; 2], usize)> = Vec::new();
        for size in SIZES {
            measured
                .push((ratios(template, &data::spread(words, size), &text[..TEXT_BYTES])?, size));
        }
        if std::env::var_os("ARE_ROWS").is_some() {
            println!("{measured:.2?}");
        }
        let [building, search] = [0, 1].map(|job| {
            let worst = measured.iter().min_by(|one, other| one.0[job].total_cmp(&other.0[job]));
            worst.map(|(ratios, size)| format!("{:.2}x | {size}", ratios[job])).unwrap_or_default()
        });
        println!("| `{}` | {building} | {search} |", template.replace('|', "\\|"));
    }
    Ok(())
}
