//! Words of more than 64 symbols.

use are::{Matcher, Pattern};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};

use crate::report::{Unit, header, versus};
use crate::timing::{contender, distances};
use crate::{Result, data, sassy};

/// `distance` changes its method between 14 and 15 edits of 100 bases, and between 54 and 55.
const SIZES: [(usize, u32); 12] = [
    (64, 8),
    (65, 5),
    (65, 8),
    (100, 10),
    (100, 14),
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
        let (comparator, cutoff) =
            (BatchComparator::new(word.bytes()), Args::default().score_cutoff(*edits as usize));
        let ours =
            distances(&inputs, |input| pattern.distance(input).map(|distance| distance as usize));
        let peer =
            distances(&inputs, |input| comparator.distance_with_args(input.bytes(), &cutoff));
        versus(name, Unit::NanosecondsEach(inputs.len()), ours, peer)?;
    }
    Ok(())
}
