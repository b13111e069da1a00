//! The best match in each of many short texts.
//!
//! A prefilter takes longer to start than to read a short text. So the texts are copied into one block, the
//! prefilter reads that, and only the stretches that it names are searched, each within its own text.

use alloc::vec::Vec;
use core::ops::Range;

use super::found::Match;
use super::matches::Search;
use super::prefilter::{CandidateQuery, Prefilter, PrefilterCursor};

/// A block is closed once it has so many bytes. It must still be in the cache when it is filtered.
const BLOCK_BYTES: usize = 60 * 1024;
/// A longer text gains too little to be worth copying. The benchmark `thresholds` measures both sides.
const LONGEST_COPIED: usize = 4 * 1024;
/// It follows each text, so that no two make one character between them.
const SEPARATOR: u8 = b'\n';
/// A prefilter is told of each end that its candidates held. One match has about so many.
const ENDS_OF_A_MATCH: usize = 8;

/// What `find_best` gives for each of `texts`.
pub(crate) fn best_of_each<'a>(
    search: Search<'a>,
    texts: impl Iterator<Item = impl AsRef<[u8]>>,
) -> impl Iterator<Item = Option<Match>> {
    let mut texts = texts.fuse();
    let prefilter =
        search.ends.prefilter.filter(|prefilter| prefilter.ignores_surroundings(&search.ends));
    let mut batch = Batch::default();
    let mut given = 0;
    core::iter::from_fn(move || {
        let Some(prefilter) = prefilter else {
            return texts.next().map(|text| search.find_best(text.as_ref()));
        };
        if given == batch.answers.len() {
            let long_text = batch.refill(&mut texts);
            batch.search(&search, prefilter);
            batch.answers.extend(long_text.map(|text| search.find_best(text.as_ref())));
            given = 0;
        }
        batch.answers.get(given).copied().inspect(|_| given += 1)
    })
}

/// Some texts, and the best match in each.
#[derive(Default)]
struct Batch {
    block: Vec<u8>,
    /// Where each text is in the block.
    places: Vec<Range<usize>>,
    answers: Vec<Option<Match>>,
}

impl Batch {
    /// Takes the next texts. It stops early at one that is too long, and gives that back.
    fn refill<T: AsRef<[u8]>>(&mut self, texts: &mut impl Iterator<Item = T>) -> Option<T> {
        self.block.clear();
        self.places.clear();
        while self.block.len() < BLOCK_BYTES {
            let text = texts.next()?;
            if text.as_ref().len() > LONGEST_COPIED {
                return Some(text);
            }
            let start = self.block.len();
            self.block.extend_from_slice(text.as_ref());
            self.places.push(start..self.block.len());
            self.block.push(SEPARATOR);
        }
        None
    }

    #[inline]
    fn search(&mut self, search: &Search<'_>, prefilter: &dyn Prefilter) {
        let ends = &search.ends;
        let max_length = &ends.tables.max_length.resolve(ends.params, LONGEST_COPIED);
        let mut cursor = PrefilterCursor::NEW;
        let candidate_from = |at: usize, cursor: &mut PrefilterCursor| {
            let query = CandidateQuery { ends, max_length, text: &self.block, at, is_piece: false };
            if at < self.block.len() { prefilter.next_candidate(&query, cursor) } else { at..at }
        };
        let mut candidate = candidate_from(0, &mut cursor);
        self.answers.clear();
        for place in &self.places {
            // A run is a series of candidates with no gap between them, and each match lies within one run.
            // A run that is shorter than any match is skipped. Most such runs spill over from a neighbouring text.
            let mut run = place.start..place.start;
            // From the first run that is long enough to the last. It is empty until there is one.
            let mut stretch = place.end..place.start;
            while candidate.start < place.end {
                if candidate.start > run.end {
                    run.start = candidate.start;
                }
                run.end = candidate.end.clamp(place.start, place.end);
                if run.len() >= ends.tables.shortest {
                    stretch = stretch.start.min(run.start)..run.end;
                }
                if candidate.end > place.end {
                    break;
                }
                candidate = candidate_from(candidate.end, &mut cursor);
            }
            let mut best = None;
            if !stretch.is_empty() {
                let within_text = stretch.start - place.start..stretch.end - place.start;
                best = search.find_best_within(max_length, &self.block[place.clone()], within_text);
                cursor.matches += best.map_or(0, |_| ENDS_OF_A_MATCH);
            }
            self.answers.push(best);
        }
    }
}
