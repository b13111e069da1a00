//! The corrections of a span, as alignments.

use core::ops::Range;

use super::alignment::{Alignment, Source};
use super::nearest::Nearest;
use crate::trace::letters::Speller;
use crate::trace::table::{Lexicon, Spelling};
use crate::trace::tracer::Tracing;
use crate::trace::words::Words;

/// `distance` is that of `text[span]`, if it matches.
pub(super) fn of<'a>(
    tracing: Tracing<'a>,
    spelling: &'a Spelling<'a>,
    lexicon: &'a Lexicon<'a>,
    text: impl AsRef<[u8]>,
    span: Range<usize>,
    distance: Option<u32>,
) -> impl Iterator<Item = Alignment> {
    let (trace, spelling) = lexicon.graph_or(&tracing.groups.trace, spelling);
    // A range that is no match may not lie in the text.
    let source = Source::new(tracing, text.as_ref(), distance.map_or(0..0, |_| span));
    let mut words = Words::new(distance);
    core::iter::from_fn(move || {
        let (aligner, span) = source.aligner(&trace, &spelling, text.as_ref());
        let speller =
            Speller { aligner, lexicon, fold: tracing.folding.map(|folding| folding.fold) };
        let (way, distance) = words.next(&speller, span.clone())?;
        Some(source.alignment(speller.aligner.script(&way, span), text.as_ref(), distance))
    })
}

/// Tells whether the first of some corrections is the only one at its distance. It reads at most
/// two, so they must come nearest first, as [`Matcher::corrections`](crate::Matcher::corrections)
/// gives them.
impl FromIterator<Alignment> for Nearest<Alignment> {
    fn from_iter<I: IntoIterator<Item = Alignment>>(corrections: I) -> Self {
        let mut corrections = corrections.into_iter();
        let Some(first) = corrections.next() else { return Self::None };
        let distance = first.distance();
        match corrections.next().filter(|second| second.distance() == distance) {
            Some(second) => Self::Tie(first, second, distance),
            None => Self::One(first, distance),
        }
    }
}
