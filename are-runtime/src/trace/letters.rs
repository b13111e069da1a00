//! The symbols that a link can put in a corrected word.

use super::aligner::Aligner;
use super::table::{Lexicon, Note, Output};
use crate::fold::table::Fold;
use crate::table::encoding::field;
use crate::table::graph::{Question, is_outside};
use crate::table::list::List;
use crate::table::symbols::Symbol;

/// One symbol of a corrected word.
#[derive(Clone, Copy)]
pub struct Letter {
    /// It is the same for all the spellings of one symbol of the pattern.
    pub key: u32,
    pub spelled: u32,
    /// What tells the aligner to write it.
    pub output: Output,
}

/// An [`Aligner`] over the graph that has every edit.
pub struct Speller<'a> {
    pub aligner: Aligner<'a>,
    pub lexicon: &'a Lexicon<'a>,
    pub fold: Option<&'a Fold<'a>>,
    /// For each link, whether what it writes is left out of the words. It is empty if none is.
    pub muted: &'a [bool],
}

// `inline` keeps this code out of the builds that never ask for corrections.
impl Speller<'_> {
    #[inline]
    fn note(&self, link: u32) -> Note {
        Note::decode(&self.aligner.spelling.notes[link as usize])
    }

    /// Shows `visit` each cost at which a link can be taken, and what it then writes.
    #[inline]
    pub fn each_cost(&self, link: u32, seen: Option<Symbol>, visit: &mut dyn FnMut(u32, Output)) {
        let Aligner { trace, spelling, params, .. } = self.aligner;
        let graph = &trace.graph;
        let row = seen.map_or(0, |seen| seen.class + 1);
        let cost_id = graph.link(link).cost_id;
        let Some(number) = cost_id.checked_sub(graph.cost_ids) else {
            let output = spelling.outputs.get(row * graph.cost_ids as usize + cost_id as usize);
            if let Some(cost) = graph.cost(row, cost_id) {
                visit(cost, Output::decode(output));
            }
            return;
        };
        let note = self.note(link);
        if !note.keeps_seen {
            if let Some(cost) = graph.ask(params, number as usize, seen) {
                visit(cost, note.output);
            }
            return;
        }
        if seen.is_some_and(|seen| is_outside(graph.outside, seen.class)) {
            return;
        }
        let question = Question::decode(&graph.questions[number as usize]);
        let seen = seen.map(|seen| seen.value);
        for wanted in question.wanted(graph.wanted) {
            let is_kept = seen.is_some_and(|seen| params.is_wanted(seen, wanted));
            let output = match note.output {
                _ if is_kept => Some(Output::Seen),
                Output::Class(class) => {
                    self.members(class).find(|&member| member == wanted).map(Output::Symbol)
                }
                Output::Cheapest => Some(Output::Symbol(wanted)),
                output => Some(output),
            };
            if let Some(output) = output
                && let Some(cost) = question.cost(params, seen, Some(wanted))
            {
                visit(cost, output);
            }
        }
    }

    /// Shows `visit` each letter that `output` stands for, on a link that starts at the offset `at`.
    #[inline]
    pub fn each_letter(&self, link: u32, output: Output, at: usize, visit: &mut dyn FnMut(Letter)) {
        let Aligner { symbols, params, text, .. } = self.aligner;
        let value_at = |at: usize| symbols.symbol_at(text, at).map(|symbol| symbol.value);
        let mut offer = |symbol: Option<u32>, wanted: Option<u32>, output: Output| {
            let spelled = symbol.unwrap_or(self.aligner.unknown());
            visit(Letter { key: self.key_of(wanted.unwrap_or(spelled)), spelled, output });
        };
        let note = self.note(link);
        match output {
            Output::Seen => offer(
                value_at(at),
                value_at(at).and_then(|seen| self.wanted_for(seen, note.output)),
                output,
            ),
            Output::Symbol(wanted) if params.spelling(wanted).is_some() => {
                offer(params.spelling(wanted), None, output)
            }
            Output::Swapped | Output::Symbol(_) if note.swaps => {
                let other = match note.is_joined {
                    true => symbols.symbol_at(text, at).map(|first| first.end),
                    false => symbols.symbol_before(text, at).map(|(_, start)| start),
                };
                let seen = other.and_then(value_at);
                let wanted = if output == Output::Swapped { note.output } else { output };
                offer(seen, seen.and_then(|seen| self.wanted_for(seen, wanted)), Output::Swapped);
            }
            Output::Symbol(code) => {
                for base in
                    BASES.map(u32::from).into_iter().filter(|&base| params.is_wanted(base, code))
                {
                    offer(Some(base), None, Output::Symbol(base));
                }
            }
            Output::Class(class) => self
                .members(class)
                .for_each(|member| offer(Some(member), None, Output::Symbol(member))),
            _ => offer(None, None, output),
        }
    }

    /// The pattern's own symbol for one that it took as it is. They differ under `dna!` and `(?i)`.
    #[inline]
    fn wanted_for(&self, seen: u32, wanted: Output) -> Option<u32> {
        let base = Some(upper_case(seen))
            .map(|capital| if capital == b'U'.into() { b'T'.into() } else { capital });
        match wanted {
            Output::Symbol(symbol) => self.aligner.params.spelling(symbol).or(base),
            Output::Class(class) => self.members(class).min_by_key(|&member| {
                (member != seen, upper_case(member) != upper_case(seen), Some(member) != base)
            }),
            _ => None,
        }
    }

    #[inline]
    fn members(&self, class: u32) -> impl Iterator<Item = u32> {
        let ranges = List::read(self.lexicon.classes).get(class as usize).as_chunks::<8>().0;
        ranges.iter().flat_map(|range| field(range, 0)..=field(range, 1))
    }

    #[inline]
    fn key_of(&self, symbol: u32) -> u32 {
        // An edit may write the pattern's own spelling of a folded symbol.
        let folded = self.fold.map(|fold| fold.text(symbol, fold.entry(symbol)));
        let first = folded.and_then(|folded| {
            self.aligner.symbols.symbol_at(folded, 0).filter(|first| first.end == folded.len())
        });
        let symbol = first.map_or(symbol, |first| first.value);
        let folds = self.lexicon.ignores_case || self.lexicon.ignores_ascii_case && symbol < 0x80;
        if folds { upper_case(symbol) } else { symbol }
    }
}

/// What an IUPAC code can stand for.
const BASES: [u8; 5] = *b"ACGTN";

/// One symbol for all that simple case folding makes equal. It leaves the Turkish `ı` apart from `i`.
#[inline]
fn upper_case(symbol: u32) -> u32 {
    fn only(mut letters: impl ExactSizeIterator<Item = char>) -> Option<char> {
        letters.next().filter(|_| letters.len() == 0)
    }
    let Some(letter) = char::from_u32(symbol).filter(|&letter| letter != 'ı') else {
        return symbol;
    };
    let small = only(letter.to_lowercase()).unwrap_or(letter);
    only(small.to_uppercase()).unwrap_or(small).into()
}
