//! Which variant some input means.

use core::ops::Range;

use super::error::{ParseError, ParseErrorKind};
use super::variant::{VariantInfo, VariantText};
use crate::api::set::completions;
use crate::fold::span::FoldedSpan;
use crate::program::machine;
use crate::set::machine::{MemberMachine, SetMachine, member_progress};
use crate::set::nearest::nearest;
use crate::set::progress::Progress;
use crate::set::ranking::Rank;
use crate::set::shared::Sharing;
use crate::table::text::Text;

/// A variant is named in an error only if it has read at least so many symbols more than it needed edits.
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
    let symbols_before = |end: usize| count_symbols(set, input, end);
    survey(variants, input, &progress_of, &symbols_before)
}

/// The answer by the set's DFA or index, if that is a variant and no error.
#[inline(always)]
fn choose_quickly<S: SetMachine>(set: &S, input: &[u8]) -> Option<Chosen> {
    let joint = set.joint();
    // The least distance of the input from the start of any variant, where one look-up tells it.
    let mut nearest_start = None;
    let (first, second, distance) = match &joint.dfa {
        Some(dfa) if !S::MAY_FOLD => {
            let state = dfa.after(&joint.symbols, dfa.start, input);
            nearest_start = set.joint_ahead().get(state as usize).checked_sub(1);
            dfa.nearest(state)?
        }
        _ => nearest(set, input)?,
    };
    let is_sure = distance == 0
        || first == second
            && (nearest_start == Some(distance)
                || !has_nearer_start(set, input, (first, distance)));
    is_sure.then_some((first, distance))
}

#[inline(never)]
fn has_nearer_start(set: &impl SetMachine, input: &[u8], (variant, distance): Chosen) -> bool {
    let mut nearer = completions(set, input).take_while(|&(_, least)| least < distance);
    nearer.any(|(other, _)| other != variant)
}

/// The symbols of `input[..end]`, as the set reads them.
#[inline(always)]
fn count_symbols(set: &impl SetMachine, input: &[u8], end: usize) -> usize {
    let symbols = &set.whole(0).0.symbols;
    let count = match set.joint_folding() {
        Some(folding) => FoldedSpan { folding, text: input, span: 0..end }.count(symbols, 0..0),
        None => input.count(symbols, 0..end),
    };
    count.unwrap_or(0)
}

/// The two least of some ranks.
#[derive(Default)]
struct FirstTwo([Option<Rank>; 2]);

impl FirstTwo {
    #[inline(never)]
    fn offer(&mut self, mut rank: Rank) {
        for kept in &mut self.0 {
            match kept {
                Some(kept) if rank < *kept => core::mem::swap(kept, &mut rank),
                Some(_) => {}
                None => return *kept = Some(rank),
            }
        }
    }
}

/// Runs every variant over the input, which tells all that a verdict or an error needs.
#[inline(never)]
fn survey(
    variants: &'static [VariantText],
    input: &[u8],
    progress_of: &dyn Fn(usize) -> Option<Progress>,
    symbols_before: &dyn Fn(usize) -> usize,
) -> Result<Chosen, ParseError> {
    let mut matches = FirstTwo::default();
    let mut starts = FirstTwo::default();
    let mut furthest: Option<(usize, Progress)> = None;
    for variant in 0..variants.len() {
        let Some(progress) = progress_of(variant) else { continue };
        if let Some(distance) = progress.distance {
            matches.offer(Rank::new(distance, false, variant));
        }
        if let Some(rank) = progress.completion(variant, input) {
            starts.offer(rank);
        }
        if furthest.is_none_or(|(_, known)| progress.is_further_than(known)) {
            furthest = Some((variant, progress));
        }
    }

    let [Some(nearest), second] = matches.0 else {
        let end = furthest.map_or(0, |(_, progress)| progress.end);
        let likely = furthest.filter(|(_, progress)| {
            symbols_before(end).saturating_sub(progress.least as usize) >= LEAST_EVIDENCE
        });
        let variant = likely.and_then(|(variant, _)| VariantInfo::of(variants, variant));
        return Err(ParseError::new(ParseErrorKind::NoMatch, variant, end..input.len()));
    };
    let distance = nearest.distance();
    let tie = second.filter(|second| second.distance() == distance && distance > 0);
    let [first_start, second_start] = starts.0;
    let other_start =
        first_start.filter(|start| start.member() != nearest.member()).or(second_start);
    match tie.or(other_start.filter(|start| start.distance() < distance)) {
        Some(rival) => Err(ambiguous(variants, nearest.member(), rival.member(), 0..input.len())),
        None => Ok((nearest.member(), distance)),
    }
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
