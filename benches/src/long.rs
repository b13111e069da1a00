//! Words of more than 64 symbols.

use are::{Matcher, Pattern};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};

use crate::report::{Unit, beside, header, same_hits, versus};
use crate::timing::{Contender, contender, distances};
use crate::{Result, data, sassy};

/// `distance` changes its method between 9 and 10 edits of 100 bases, and between 54 and 55 of 250.
const SIZES: [(usize, u32); 12] = [
    (64, 8),
    (65, 5),
    (65, 8),
    (100, 9),
    (100, 10),
    (100, 15),
    (100, 20),
    (250, 25),
    (250, 54),
    (250, 55),
    (1000, 50),
    (1000, 60),
];

pub fn run() -> Result<()> {
    let genome = data::genome()?;
    let texts = [genome.as_bytes()];
    let words = SIZES.map(|(length, edits)| {
        (format!("{length} bases, k={edits}"), &genome[1_234_567..][..length], edits)
    });
    header(&["`find_ends`, MB/s", "`Pattern`", "sassy", "ratio"]);
    for (name, word, edits) in &words {
        let pattern = Pattern::new(&format!("L<{edits}>({word})"))?;
        let ours = contender(|| pattern.find_ends(&genome).count());
        versus(
            name,
            Unit::MegabytesASecond(genome.len()),
            ours,
            sassy::ends(&texts, word, *edits),
        )?;
    }
    header(&["`distance`, ns", "`Pattern`", "rapidfuzz", "ratio"]);
    for (name, word, edits) in &words {
        let pattern = Pattern::new(&format!("L<{edits}>({word})"))?;
        let inputs = data::near_misses(&[word], data::BASES, 0..=*edits as usize * 3 / 2, 500);
        let comparator = BatchComparator::new(word.bytes());
        let cutoff = Args::default().score_cutoff(*edits as usize);
        let ours =
            distances(&inputs, |input| pattern.distance(input).map(|distance| distance as usize));
        let peer =
            distances(&inputs, |input| comparator.distance_with_args(input.bytes(), &cutoff));
        versus(name, Unit::NanosecondsEach(inputs.len()), ours, peer)?;
    }
    substitutions_only(&genome[..1_000_000])
}

/// The text has three copies of the word, each with up to 250 substitutions.
fn substitutions_only(genome: &str) -> Result<()> {
    header(&["`find_iter`, MB/s", "`H`", "`L`", "ratio"]);
    let word = &genome[123_456..][..3000];
    let mut rng = fastrand::Rng::with_seed(7);
    let [first, second] =
        [100, 250].map(|edits| data::edited(&mut rng, word, data::BASES, edits, 1));
    let text = &[&genome[..400_000], &first, &genome[400_000..], &second].concat();
    let [hamming, levenshtein] = ["H", "L"].map(|function| -> Result<Contender<'_>> {
        let pattern = Pattern::new(&format!("{function}<300>({word})"))?;
        same_hits(function, "the text", pattern.find_iter(text).count(), 3)?;
        Ok(contender(move || pattern.find_iter(text).count()))
    });
    beside("3,000 bases, k=300", Unit::MegabytesASecond(text.len()), hamming?, levenshtein?);
    Ok(())
}
