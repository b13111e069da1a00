//! Turns the links of a way into the corrected word and its edits.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::edit::{Corrected, Edit, EditKind};
use super::history::{self, Event};
use super::table::{Mark, Matched, Note, Output, Shortcut, Spelling, Trace};
use crate::engine::params::RuntimeParams;
use crate::table::graph::Question;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::text::Text;

pub(crate) struct Script {
    pub word: Vec<u8>,
    pub edits: Vec<Edit>,
    /// In the order in which they end.
    pub passes: Vec<GroupPass>,
}

/// One pass through a group.
pub(crate) struct GroupPass {
    pub name: u8,
    pub in_text: Range<usize>,
    pub in_word: Range<usize>,
}

pub struct Aligner<'a> {
    pub trace: &'a Trace<'a>,
    pub spelling: &'a Spelling<'a>,
    pub symbols: &'a SymbolMap<'a>,
    pub params: &'a dyn RuntimeParams,
    pub text: &'a [u8],
    /// Where the text is a folded span, what the assertions see at each offset. Otherwise it is empty.
    pub sides: &'a [(Neighbour, Neighbours)],
}

impl Text for Aligner<'_> {
    #[inline(always)]
    fn symbol_at(&self, symbols: &SymbolMap<'_>, at: usize) -> Option<Symbol> {
        symbols.symbol_at(self.text, at)
    }

    #[inline(always)]
    fn sides(&self, symbols: &SymbolMap<'_>, at: usize) -> (Neighbour, Neighbours) {
        self.sides.get(at).copied().unwrap_or_else(|| self.text.sides(symbols, at))
    }

    #[inline(always)]
    fn count(&self, symbols: &SymbolMap<'_>, span: Range<usize>) -> Option<usize> {
        self.text.count(symbols, span)
    }
}

/// One link of a way.
pub(crate) struct Passed {
    event: Event,
    seen: Option<Symbol>,
    note: Note,
    pub output: Output,
}

impl Aligner<'_> {
    /// `text[span]` has this distance. The shortcut must be for this aligner's graph.
    #[inline]
    pub(crate) fn align(
        &self,
        shortcut: Option<&dyn Shortcut>,
        span: Range<usize>,
        distance: u32,
    ) -> Option<Script> {
        let mut way = Vec::with_capacity(16);
        let visit = &mut |link, cost, at| way.push(self.step(Event::new(link, cost, at)));
        let Self { trace, symbols, text, .. } = *self;
        let matched = Matched { trace, symbols, text, span: span.clone(), distance };
        shortcut.and_then(|shortcut| shortcut.links(&matched, visit)).or_else(|| {
            history::trace(trace, symbols, self.params, self, span.clone(), distance, visit)
        })?;
        Some(self.script(&way, span))
    }

    /// What a way through `text[span]` spells. It may leave out links that keep a symbol.
    pub(crate) fn script(&self, way: &[Passed], span: Range<usize>) -> Script {
        let mut word = Vec::with_capacity(span.len() + 8);
        let mut edits = Vec::with_capacity(way.len());
        let mut at = span.start;
        let mut open = vec![(0, 0); self.trace.depth as usize];
        let mut passes = Vec::with_capacity(self.trace.groups as usize);
        for steps in way.chunk_by(|step, _| step.note.is_joined) {
            let start = steps[0].event.at;
            self.keep(at..start, &mut word);
            let first = word.len();
            let swapped = self.swapped(steps);
            at = start;
            for step in steps {
                self.write(step, swapped.as_ref(), &mut word);
                at = step.seen.map_or(at, |seen| seen.end);
                match Mark::decode(self.trace.marks.get(step.event.link as usize)).boundary {
                    Some(boundary) if boundary.opens => {
                        open[usize::from(boundary.depth)] = (at, word.len())
                    }
                    Some(boundary) => {
                        let (start, first) = open[usize::from(boundary.depth)];
                        passes.push(GroupPass {
                            name: boundary.name,
                            in_text: start..at,
                            in_word: first..word.len(),
                        });
                    }
                    None => {}
                }
            }
            edits.extend(self.edit(steps, start..at, &word[first..], swapped.is_some()));
        }
        self.keep(at..span.end, &mut word);
        Script { word, edits, passes }
    }

    /// Adds input that stands for itself.
    fn keep(&self, range: Range<usize>, word: &mut Vec<u8>) {
        word.extend_from_slice(&self.text[range]);
    }

    pub(crate) fn step(&self, event: Event) -> Passed {
        let graph = &self.trace.graph;
        let note = Note::decode(&self.spelling.notes[event.link as usize]);
        let reads = Mark::decode(self.trace.marks.get(event.link as usize)).reads;
        let seen = self.symbols.symbol_at(self.text, event.at).filter(|_| reads);
        let cost_id = graph.link(event.link).cost_id;
        let output = match cost_id.checked_sub(graph.cost_ids) {
            Some(question) => {
                self.asked_output(Question::decode(&graph.questions[question as usize]), note, seen)
            }
            None => Output::decode(self.spelling.outputs.get(
                seen.map_or(0, |seen| seen.class + 1) * graph.cost_ids as usize + cost_id as usize,
            )),
        };
        Passed { event, seen, note, output }
    }

    fn asked_output(&self, question: Question, note: Note, seen: Option<Symbol>) -> Output {
        let seen = seen.map(|seen| seen.value);
        let wanted = || question.wanted(self.trace.graph.wanted);
        if note.keeps_seen
            && seen.is_some_and(|seen| wanted().any(|wanted| self.params.is_wanted(seen, wanted)))
        {
            return Output::Seen;
        } else if note.output != Output::Cheapest {
            return note.output;
        }
        let least = question.ask(self.params, self.trace.graph.wanted, seen);
        let mut cheapest =
            wanted().filter(|&wanted| question.cost(self.params, seen, Some(wanted)) == least);
        cheapest
            .next()
            .filter(|_| cheapest.next().is_none())
            .map_or(Output::Unknown, Output::Symbol)
    }

    /// The two symbols of a swap, if the steps are that and nothing else.
    fn swapped(&self, steps: &[Passed]) -> Option<[Range<usize>; 2]> {
        let mut active =
            steps.iter().filter(|step| step.seen.is_some() || step.output != Output::Nothing);
        let half = |step: &Passed| Some(step.event.at..step.seen.filter(|_| step.note.swaps)?.end);
        Some([half(active.next()?)?, half(active.next()?)?]).filter(|_| active.next().is_none())
    }

    fn write(&self, step: &Passed, swapped: Option<&[Range<usize>; 2]>, word: &mut Vec<u8>) {
        let symbol = match (step.output, step.seen, swapped) {
            (Output::Nothing, ..) => return,
            (Output::Seen, Some(seen), _) => return self.keep(step.event.at..seen.end, word),
            (Output::Swapped, _, Some([first, second])) => {
                return self.keep(
                    if step.event.at == first.start { second.clone() } else { first.clone() },
                    word,
                );
            }
            (Output::Symbol(symbol), ..) => self.params.spelling(symbol),
            _ => None,
        };
        self.symbols.push(symbol.unwrap_or(self.unknown()), word);
    }

    /// What stands for one of several symbols.
    pub(super) fn unknown(&self) -> u32 {
        if self.symbols.is_bytes() { '?' } else { char::REPLACEMENT_CHARACTER }.into()
    }

    fn edit(
        &self,
        steps: &[Passed],
        range: Range<usize>,
        wanted: &[u8],
        is_swap: bool,
    ) -> Option<Edit> {
        let paid = steps.iter().filter(|step| !step.note.is_hidden);
        let cost = paid.fold(0, |cost: u32, step| cost.saturating_add(step.event.cost));
        let seen = steps.iter().filter(|step| step.seen.is_some()).count();
        let kind = match (seen, steps.iter().filter(|step| step.output != Output::Nothing).count())
        {
            _ if cost == 0 && *wanted == self.text[range.clone()] => return None,
            _ if is_swap => EditKind::Swap,
            (1, 1) => EditKind::Substitute,
            (1, 0) => EditKind::Extra,
            (0, 1) => EditKind::Missing,
            _ => EditKind::Rewrite,
        };
        Some(Edit { kind, range, wanted: Corrected::new(wanted.into()), cost })
    }
}
