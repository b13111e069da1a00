//! sassy, set up for each job as is fastest.

use sassy::Searcher;
use sassy::profiles::{CaseSensitiveAscii, Dna, Iupac, Profile};

use crate::timing::{Contender, contender, faster};

/// Counts the ends of `word`. For bases it has two profiles, of which the faster counts.
pub fn ends<'a>(texts: &'a [&[u8]], word: &'a str, edits: u32) -> Contender<'a> {
    fn with<'a, P: Profile + 'a>(texts: &'a [&[u8]], word: &'a str, edits: u32) -> Contender<'a> {
        let mut searcher = Searcher::<P>::new_fwd().without_trace();
        contender(move || {
            texts
                .iter()
                .map(|text| searcher.search_all(word.as_bytes(), text, edits as usize).len())
                .sum()
        })
    }
    if word.bytes().all(|base| b"ACGT".contains(&base)) {
        faster(with::<Dna>(texts, word, edits), with::<Iupac>(texts, word, edits))
    } else {
        with::<CaseSensitiveAscii>(texts, word, edits)
    }
}

/// Sums one more than the distance of each read's best match.
pub fn best<'a>(reads: &'a [String], word: &'a str, edits: u32, traces: bool) -> Contender<'a> {
    fn with<'a, P: Profile + 'a>(
        reads: &'a [String],
        word: &'a str,
        edits: u32,
        traces: bool,
    ) -> Contender<'a> {
        let searcher = Searcher::<P>::new_fwd().only_best_match();
        let mut searcher = if traces { searcher } else { searcher.without_trace() };
        let reads: Vec<&[u8]> = reads.iter().map(String::as_bytes).collect();
        contender(move || {
            searcher
                .search_texts(word.as_bytes(), &reads, edits as usize)
                .iter()
                .map(|found| found.cost as usize + 1)
                .sum()
        })
    }
    faster(with::<Dna>(reads, word, edits, traces), with::<Iupac>(reads, word, edits, traces))
}

/// The same over many words.
pub fn best_of_many<'a>(reads: &'a [String], words: &[String], edits: u32) -> Contender<'a> {
    let mut searcher = Searcher::<Iupac>::new_fwd().without_trace();
    let encoded = searcher.encode_patterns(
        &words.iter().map(|word| word.clone().into_bytes()).collect::<Vec<Vec<u8>>>(),
    );
    contender(move || {
        let least = |read: &String| {
            searcher
                .search_encoded_patterns(&encoded, read.as_bytes(), edits as usize)
                .iter()
                .map(|found| found.cost as usize + 1)
                .min()
        };
        reads.iter().filter_map(least).sum()
    })
}
