//! The tokens that would do at one place of a corrected word.

use alloc::vec::Vec;
use core::ops::Range;

use crate::api::alignment::Alignment;
use crate::api::dyn_matcher::DynMatcher;
use crate::trace::aligner::Aligner;
use crate::trace::letters::Speller;
use crate::trace::words::CorrectionSearch;

/// The symbols that can stand at `index` in the word of an alignment of `text[span]`, at the same
/// distance and with the rest of the word as it is.
#[inline]
pub(super) fn alternatives(
    matcher: &dyn DynMatcher,
    text: &[u8],
    span: Range<usize>,
    aligned: &Alignment,
    index: usize,
) -> Vec<u32> {
    let tracing = matcher.__tracing();
    let lexicon = matcher.__lexicon();
    let (trace, spelling) = &lexicon.graph_or(&tracing.groups.trace, matcher.__spelling());
    let aligner = Aligner {
        trace,
        spelling,
        symbols: tracing.symbols,
        params: tracing.params,
        text,
        sides: &[],
    };
    let speller = &Speller { aligner, lexicon, fold: None, muted: &[] };
    let mut words = CorrectionSearch::new(Some(aligned.distance()));
    // Where another edit left a choice, any letter will do.
    let known = |letter: char| (letter != char::REPLACEMENT_CHARACTER).then_some(letter.into());
    let word: Vec<Option<u32>> = aligned.corrected().chars().map(known).collect();

    let Some(start) = words.widen(speller, span) else { return Vec::new() };
    let before =
        word[..index].iter().fold(start, |threads, &key| words.advance(speller, &threads, key));
    let letters = words.choices(speller, &before, index).into_iter().filter_map(|choice| choice.1);
    let fits = |&letter: &u32| {
        let rest = [Some(letter)].into_iter().chain(word[index + 1..].iter().copied());
        let after = rest.fold(before.clone(), |threads, key| words.advance(speller, &threads, key));
        words.at_end(&after).is_some_and(|last| last.cost <= aligned.distance())
    };
    letters.map(|letter| letter.key).filter(fits).collect()
}
