//! Which variant some input means.

use core::ops::Range;

use super::error::{ParseError, ParseErrorKind};
use super::variant::{VariantInfo, VariantText};
use crate::api::set::completions;
use crate::engine::dfa::Winners;
use crate::fold::span::FoldedSpan;
use crate::program::machine;
use crate::set::machine::{MemberMachine, SetMachine, member_progress};
use crate::set::nearest::nearest;
use crate::set::progress::Progress;
use crate::set::ranking::Rank;
use crate::set::shared::Sharing;
use crate::table::text::Text;

/// An error names a variant only if that has read at least this many symbols, not counting one for
/// each edit. Otherwise every unknown word would be blamed on some variant.
const LEAST_EVIDENCE: usize = 2;

/// A variant, and the distance of the input from it.
pub(super) type Chosen = (usize, u32);

/// The variant that all of `input` means.
#[inline(always)]
pub(super) fn choose<S: SetMachine>(
    set: &S,
    variants: &'static [VariantText],
    input: &[u8],
) -> Result<Chosen, ParseError> {
    // A shared program has nothing quicker than the survey, which then is all that is linked.
    if const { !matches!(S::SHARING, Sharing::Everything) }
        && let Some(chosen) = choose_quickly(set, input)
    {
        return Ok(chosen);
    }
    let progress_of = |member: usize| member_progress(set, member, input);
    if const { !S::MAY_FOLD } {
        return survey(variants, input, &progress_of, &unfolded_symbols);
    }
    survey(variants, input, &progress_of, &|progress| folded_symbols(set, input, progress))
}

/// The answer by the set's DFA or index, if that is a variant and no error.
#[inline(always)]
fn choose_quickly<S: SetMachine>(set: &S, input: &[u8]) -> Option<Chosen> {
    let joint = set.joint();
    // The least distance of the input from the start of any variant, where one look-up tells it.
    let mut nearest_start = None;
    let Winners { first, second, distance } = match &joint.dfa {
        Some(dfa) if !S::MAY_FOLD => {
            let state = dfa.after(&joint.symbols, dfa.start, input);
            nearest_start = set.joint_ahead().get(state as usize).checked_sub(1);
            dfa.nearest(state)?
        }
        _ => nearest(set, input)?,
    };
    let has_no_nearer_start =
        || nearest_start == Some(distance) || !has_nearer_start(set, input, (first, distance));
    let is_sure = distance == 0 || (first == second && has_no_nearer_start());
    is_sure.then_some((first, distance))
}

#[inline(never)]
fn has_nearer_start(set: &impl SetMachine, input: &[u8], (variant, distance): Chosen) -> bool {
    let mut nearer = completions(set, input).take_while(|&(_, least)| least < distance);
    nearer.any(|(other, _)| other != variant)
}

fn unfolded_symbols(progress: &Progress) -> usize {
    progress.symbols
}

/// The symbols that a variant has read, as the set counts them.
fn folded_symbols(set: &impl SetMachine, input: &[u8], progress: &Progress) -> usize {
    let Some(folding) = set.joint_folding() else { return progress.symbols };
    let read = FoldedSpan { folding, text: input, span: 0..progress.end };
    read.count(&set.whole(0).0.symbols, 0..0).unwrap_or(0)
}

/// The two least of some ranks. `Rank::LAST` stands for none.
struct FirstTwo([Rank; 2]);

impl FirstTwo {
    const NONE: Self = Self([Rank::LAST; 2]);

    #[inline(never)]
    fn offer(&mut self, rank: Rank) {
        let [first, second] = self.0;
        self.0 = [first.min(rank), second.min(first.max(rank))];
    }
}

/// Runs every variant over the input, which tells all that a verdict or an error needs.
#[inline(never)]
fn survey(
    variants: &'static [VariantText],
    input: &[u8],
    progress_of: &dyn Fn(usize) -> Option<Progress>,
    symbols_read: &dyn Fn(&Progress) -> usize,
) -> Result<Chosen, ParseError> {
    let mut matches = FirstTwo::NONE;
    let mut starts = FirstTwo::NONE;
    let mut furthest: Option<(usize, Progress)> = None;
    for variant in 0..variants.len() {
        let Some(progress) = progress_of(variant) else { continue };
        if let Some(distance) = progress.distance {
            matches.offer(Rank::of_match(distance, variant));
        }
        if let Some(rank) = progress.completion(variant, input) {
            starts.offer(rank);
        }
        if furthest.is_none_or(|(_, known)| progress.is_further_than(known)) {
            furthest = Some((variant, progress));
        }
    }

    let [nearest, second] = matches.0;
    if nearest == Rank::LAST {
        let end = furthest.map_or(0, |(_, progress)| progress.end);
        let likely = furthest.filter(|(_, progress)| {
            symbols_read(progress).saturating_sub(progress.least as usize) >= LEAST_EVIDENCE
        });
        let variant = likely.and_then(|(variant, _)| VariantInfo::of(variants, variant));
        return Err(ParseError::new(ParseErrorKind::NoMatch, variant, end..input.len()));
    }
    let distance = nearest.distance();
    let [first_start, second_start] = starts.0;
    let other_start =
        if first_start.member() == nearest.member() { second_start } else { first_start };
    let rival = if second != Rank::LAST && second.distance() == distance && distance > 0 {
        second
    } else if other_start.distance() < distance {
        other_start
    } else {
        return Ok((nearest.member(), distance));
    };
    Err(ambiguous(variants, nearest.member(), rival.member(), 0..input.len()))
}

/// Checks that no other variant is as near to `text[span]` as the one that a search has chosen, which
/// is the first of them.
pub(super) fn check_tie(
    set: &impl SetMachine,
    variants: &'static [VariantText],
    text: &[u8],
    span: Range<usize>,
    (variant, distance): Chosen,
) -> Result<(), ParseError> {
    let is_as_near = |&other: &usize| {
        machine::distance_at(&MemberMachine::new(set, other), text, span.clone()) == Some(distance)
    };
    let mut later = (variant + 1..variants.len()).take_while(|_| distance > 0);
    later.find(is_as_near).map_or(Ok(()), |rival| Err(ambiguous(variants, variant, rival, span)))
}

fn ambiguous(
    variants: &'static [VariantText],
    variant: usize,
    rival: usize,
    range: Range<usize>,
) -> ParseError {
    let error =
        ParseError::new(ParseErrorKind::Ambiguous, VariantInfo::of(variants, variant), range);
    ParseError { rival: VariantInfo::of(variants, rival), ..error }
}
