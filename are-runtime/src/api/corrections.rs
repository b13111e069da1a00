//! The corrections of a span, as alignments.

use core::ops::Range;

use super::alignment::Alignment;
use super::nearest::Nearest;
use crate::trace::aligner::Aligner;
use crate::trace::letters::Speller;
use crate::trace::table::{Lexicon, Spelling};
use crate::trace::tracer::Tracing;
use crate::trace::words::Words;

/// `distance` is that of `text[span]`, if it matches.
pub(super) fn of<'a>(
    Tracing { groups, symbols, params }: Tracing<'a>,
    spelling: &'a Spelling<'a>,
    lexicon: &'a Lexicon<'a>,
    text: impl AsRef<[u8]>,
    span: Range<usize>,
    distance: Option<u32>,
) -> impl Iterator<Item = Alignment> {
    let (trace, spelling) = lexicon.graph_or(&groups.trace, spelling);
    let mut words = Words::new(distance);
    core::iter::from_fn(move || {
        let aligner =
            Aligner { trace: &trace, spelling: &spelling, symbols, params, text: text.as_ref() };
        let speller = Speller { aligner, lexicon };
        let (way, distance) = words.next(&speller, span.clone())?;
        let script = speller.aligner.script(&way, span.clone());
        Some(Alignment::new(&speller.aligner, script, span.clone(), distance))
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
