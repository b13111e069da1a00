//! Every span that matches, and a selection among them by the caller's key.
//!
//! The ordinary search, with its prefilter, names the next *window*: the offsets at which the next
//! spans may start, and the members that they may belong to. From each start, the engine for whole
//! input then reads on until it dies. So the work is in the windows, and no span is held for long.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::found::{Hit, Match};
use super::matches::Search;
use crate::engine::traits::{Context, Run, WholeEngine};
use crate::fold::{gap::Folding, whole::Folded};
use crate::table::position::{Neighbour, Neighbours};

/// The engine for whole input, of one pattern or member.
#[derive(Clone, Copy)]
pub struct Anchored<'a> {
    pub(crate) engine: &'a dyn SteppingEngine,
    pub(crate) context: Context<'a>,
    pub(crate) most_bytes: usize,
    pub(crate) folding: Option<Folding<'a>>,
}

/// Where some members' spans may start. Windows come in order, and every span starts in one.
#[derive(Default)]
pub(crate) struct StartWindow {
    pub starts: Range<usize>,
    pub members: Vec<usize>,
}

/// The spans of one pattern, which is member 0.
pub(crate) fn of_pattern<'a>(
    search: Search<'a>,
    anchored: Anchored<'a>,
    text: impl AsRef<[u8]>,
) -> impl Iterator<Item = Hit> {
    let mut cursor = search.ends.cursor(text.as_ref(), 0);
    let next_window = move |text: &[u8], window: &mut StartWindow| {
        let from = cursor.at;
        if from == 0 && search.ends.rules_out(text) {
            return None;
        }
        let (end, _) = search.ends.first(&mut cursor, text)?;
        window.starts = cursor.max_length.back(text, from.max(cursor.floor), end)..end;
        window.members.resize(1, 0);
        // The prefilter will name the rest of these spans as a candidate too, which is no false alarm.
        cursor.prefilter.matches += 1;
        Some(())
    };
    spans(text, next_window, move |_, act| act(anchored))
}

/// By start, then end, then member. `with_member` lends a member's engine.
pub(crate) fn spans(
    text: impl AsRef<[u8]>,
    mut next_window: impl FnMut(&[u8], &mut StartWindow) -> Option<()>,
    with_member: impl Fn(usize, &mut dyn FnMut(Anchored<'_>)),
) -> impl Iterator<Item = Hit> {
    let mut window = StartWindow::default();
    let mut start = 0;
    // Each member of the window has a state. The heap holds its next end, its number in the window,
    // and the distance there.
    let mut states: Vec<Vec<u64>> = Vec::new();
    let mut ends: BinaryHeap<Reverse<(usize, usize, u32)>> = BinaryHeap::new();
    let spans = core::iter::from_fn(move || {
        let text = text.as_ref();
        while ends.is_empty() {
            if window.starts.is_empty() {
                next_window(text, &mut window)?;
                states.resize(window.members.len(), Vec::new());
                continue;
            }
            start = window.starts.next()?;
            for (number, (&member, state)) in window.members.iter().zip(&mut states).enumerate() {
                with_member(member, &mut |anchored| {
                    let first = anchored.first_end(state, text, start);
                    ends.extend(first.map(|(end, distance)| Reverse((end, number, distance))));
                });
            }
        }
        let Reverse((end, number, distance)) = ends.pop()?;
        with_member(window.members[number], &mut |anchored| {
            let next = anchored.next_end(&mut states[number], text, start, end);
            ends.extend(next.map(|(end, distance)| Reverse((end, number, distance))));
        });
        Some((window.members[number], Match { start, end, distance }))
    });
    spans.fuse()
}

impl Anchored<'_> {
    /// The first end of a match from `start`, and its distance.
    #[inline]
    fn first_end(&self, state: &mut Vec<u64>, text: &[u8], start: usize) -> Option<(usize, u32)> {
        let is_dropped = |folding: Folding<'_>| {
            folding.fold.character_at(text, start).is_some_and(|first| first.folded.is_empty())
        };
        if !self.context.symbols.is_boundary(text, start) || self.folding.is_some_and(is_dropped) {
            return None;
        }
        state.clear();
        state.resize(self.context.scratch.len, 0);
        let before = self.context.symbols.before(text, start);
        self.engine.start(&mut self.context.run(state), self.folding, before);
        self.next_end(state, text, start, start)
    }

    /// The next, for a state that has read `text[start..at]`.
    #[inline]
    fn next_end(
        &self,
        state: &mut [u64],
        text: &[u8],
        start: usize,
        at: usize,
    ) -> Option<(usize, u32)> {
        let range = at..start.saturating_add(self.most_bytes);
        self.engine.next_end(&mut self.context.run(state), self.folding, text, range)
    }
}

/// An engine that can stop at each end. So one `dyn` call reads many symbols.
pub(crate) trait SteppingEngine {
    fn start(&self, run: &mut Run<'_>, folding: Option<Folding<'_>>, before: Neighbour);
    /// Reads the characters that start in `range` until a match ends, and gives that end and distance.
    fn next_end(
        &self,
        run: &mut Run<'_>,
        folding: Option<Folding<'_>>,
        text: &[u8],
        range: Range<usize>,
    ) -> Option<(usize, u32)>;
}

impl<E: WholeEngine> SteppingEngine for E {
    fn start(&self, run: &mut Run<'_>, folding: Option<Folding<'_>>, before: Neighbour) {
        match folding {
            Some(folding) => Folded { folding, engine: self }.begin(run, before),
            None => self.begin(run, before),
        }
    }

    fn next_end(
        &self,
        run: &mut Run<'_>,
        folding: Option<Folding<'_>>,
        text: &[u8],
        range: Range<usize>,
    ) -> Option<(usize, u32)> {
        let Some(folding) = folding else {
            return read_to_end(self, run, text, range, |_, _| true);
        };
        let engine = &Folded { folding, engine: self };
        read_to_end(engine, run, text, range, |state, at| engine.may_end(state, text, at))
    }
}

/// `may_end` says whether a span may end in a state, at an offset.
#[inline]
fn read_to_end(
    engine: &impl WholeEngine,
    run: &mut Run<'_>,
    text: &[u8],
    range: Range<usize>,
    may_end: impl Fn(&[u64], usize) -> bool,
) -> Option<(usize, u32)> {
    let mut at = range.start;
    while at < range.end && !engine.is_dead(run.params, run.state) {
        let end = run.symbols.symbol_at(text, at)?.end;
        engine.feed(run, &text[at..end]);
        at = end;
        if may_end(run.state, at)
            && let Some(distance) =
                engine.distance(run, run.symbols.after(text, at, Neighbours::EDGE))
        {
            return Some((at, distance));
        }
    }
    None
}

/// Selects among `spans`, which are in order, by the least key and then best first.
pub(crate) fn by_key<Key: Ord>(
    spans: impl Iterator<Item = Hit>,
    mut key: impl FnMut(Hit) -> Key,
) -> impl Iterator<Item = Hit> {
    let mut spans = spans.peekable();
    let mut taken = BTreeMap::<usize, Hit>::new();
    core::iter::from_fn(move || {
        if taken.is_empty() {
            // Only overlapping spans compete, so each chain of them is decided by itself.
            let mut chain = Vec::new();
            let mut reach = spans.peek()?.1.end;
            while let Some((member, found)) = spans.next_if(|(_, found)| found.start < reach) {
                reach = reach.max(found.end);
                chain.push((key((member, found)), member, found));
            }
            chain.sort_unstable_by(|(key, member, found), (other_key, other_member, other)| {
                (key, found.rank(), member).cmp(&(other_key, other.rank(), other_member))
            });
            for (_, member, found) in chain {
                let before_end = taken.range(..found.end).next_back();
                if before_end.is_none_or(|(_, rival)| rival.1.end <= found.start) {
                    taken.insert(found.start, (member, found));
                }
            }
        }
        Some(taken.pop_first()?.1)
    })
}
