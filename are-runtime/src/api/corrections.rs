//! The corrections of a span, as alignments.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::alignment::{AlignedSpan, Alignment};
use super::nearest::Nearest;
use crate::program::machine::Machine;
use crate::trace::letters::Speller;
use crate::trace::table::{Lexicon, Mark, Note, Spelling, Trace};
use crate::trace::tracer::Tracing;
use crate::trace::words::CorrectionSearch;

/// `distance` is that of `text[span]`, if it matches.
pub(super) fn of<'a>(
    tracing: Tracing<'a>,
    spelling: &'a Spelling<'a>,
    lexicon: &'a Lexicon<'a>,
    text: impl AsRef<[u8]>,
    span: Range<usize>,
    distance: Option<u32>,
) -> impl Iterator<Item = Alignment> {
    walk(tracing, spelling, lexicon, text, span, distance, None)
}

/// The corrections at the least distance, but just one of those that differ only outside a group. So
/// their number does not grow with the ties elsewhere. Only that group's text is right in them.
pub(crate) fn of_group<'a>(
    machine: &'a impl Machine,
    text: &'a [u8],
    span: Range<usize>,
    distance: u32,
    group: usize,
) -> impl Iterator<Item = Alignment> {
    walk(
        machine.tracing(),
        machine.spelling(),
        machine.lexicon(),
        text,
        span,
        Some(distance),
        Some(group),
    )
}

/// For each link, whether it is outside the group. The halves of a swap belong together, so none is.
fn links_outside(trace: &Trace<'_>, spelling: &Spelling<'_>, group: usize) -> Vec<bool> {
    let graph = &trace.graph;
    let opens = |link: u32| {
        let boundary = Mark::decode(trace.marks.get(link as usize)).boundary;
        boundary
            .filter(|boundary| usize::from(boundary.name) == group)
            .map(|boundary| boundary.opens)
    };
    let mut outside: Vec<bool> =
        spelling.notes.iter().map(|note| !Note::decode(note).swaps).collect();
    let mut is_reached = vec![false; graph.places.len()];
    let mut waiting: Vec<u32> =
        (0..graph.links.len() as u32).filter(|&link| opens(link) == Some(true)).collect();
    while let Some(link) = waiting.pop() {
        outside[link as usize] = false;
        let target = graph.link(link).target as usize;
        if opens(link) != Some(false) && !core::mem::replace(&mut is_reached[target], true) {
            waiting.extend(graph.place(target).reading..graph.place(target).end);
        }
    }
    outside
}

fn walk<'a>(
    tracing: Tracing<'a>,
    spelling: &'a Spelling<'a>,
    lexicon: &'a Lexicon<'a>,
    text: impl AsRef<[u8]>,
    span: Range<usize>,
    distance: Option<u32>,
    only_group: Option<usize>,
) -> impl Iterator<Item = Alignment> {
    let (trace, spelling) = lexicon.graph_or(&tracing.groups.trace, spelling);
    let muted = only_group.map_or_else(Vec::new, |group| links_outside(&trace, &spelling, group));
    let furthest = distance.filter(|_| only_group.is_some()).unwrap_or(u32::MAX);
    // A range that is no match may not lie in the text.
    let source = AlignedSpan::new(tracing, text.as_ref(), distance.map_or(0..0, |_| span));
    let mut words = CorrectionSearch::new(distance);
    let mut given: BTreeSet<Vec<u8>> = BTreeSet::new();
    core::iter::from_fn(move || {
        let (aligner, span) = source.aligner(&trace, &spelling, text.as_ref());
        let speller = Speller {
            aligner,
            lexicon,
            fold: tracing.folding.map(|folding| folding.fold),
            muted: &muted,
        };
        loop {
            let (way, distance) = words.next(&speller, span.clone(), furthest)?;
            let script = speller.aligner.script(&way, span.clone());
            let correction = source.alignment(script, text.as_ref(), distance);
            // Different words of the pattern may be spelled alike: a kept symbol stands for each of its
            // cases, and U+FFFD for any symbol.
            if given.insert(correction.corrected_bytes().to_vec()) {
                return Some(correction);
            }
        }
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
