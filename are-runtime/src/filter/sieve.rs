//! Turns the filters' marks into windows for the searcher, and drops a filter that keeps firing.
//!
//! Wherever one method hands over to another, a match may lie across the seam, so the seam is
//! treated as marked. So are the ends of a piece of a stream.

use core::ops::Range;

use super::lanes::{LANES, WARM_UP, Window};
use super::pieces::BLOCK;
use super::slices::{self, SLICES};
use super::{CELL, CELLS, Marks};
use crate::machine::Machine;
use crate::walk::Automaton;

/// On a microcontroller, flash is dearer than search time.
const ENABLED: bool = cfg!(any(feature = "std", target_pointer_width = "64"));
/// A shorter text is walked sooner than a filter starts up.
const SHORTEST_TEXT: usize = 16;
/// How long a filter that was dropped rests before it is tried again.
const REST: u32 = 1 << 17;
/// The cost of finding and entering a window, in bytes walked.
const WINDOW_COST: usize = 12;
/// How much walking a filter may cause beyond its worth, in bytes, before it is dropped.
const PATIENCE: usize = 4096;
/// Marks this far behind the searcher are skipped, since each could cost a scan to its place.
const LONGEST_OVERLAP: usize = 256;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Pieces,
    Lanes,
    Plain,
}

#[derive(Clone)]
pub(crate) struct Sieve {
    open: bool,
    method: Method,
    marks: Marks,
    /// The text before this has been filtered.
    filtered: usize,
    /// Where to go back to the best method.
    retry_at: usize,
    /// The walking that the method has caused beyond its worth, and where that was last counted.
    debt: usize,
    counted: usize,
}

impl Sieve {
    #[inline]
    pub fn new(open: bool) -> Self {
        let (method, marks) = (Method::Plain, Marks::NONE);
        Self { open, method, marks, filtered: 0, retry_at: 0, debt: 0, counted: 0 }
    }

    /// The next stretch to walk, given that the searcher is at the symbol boundary `at`. It
    /// starts at a boundary, and ends after `at`; it is empty only at the end of the text.
    #[inline(always)]
    pub fn next_window(&mut self, machine: &impl Machine, text: &[u8], at: usize) -> Range<usize> {
        let reach = machine.reach();
        if !ENABLED || !reach.is_limited() || text.len() < SHORTEST_TEXT {
            return at..text.len();
        }
        loop {
            let Some(mut marked) = self.next_marked(machine, text) else {
                let start = if self.open { reach.back(text, at, text.len()) } else { text.len() };
                return start..text.len();
            };
            if marked.end + LONGEST_OVERLAP < at {
                self.skip_to(at);
                marked.end = self.filtered;
            }
            let window = reach.back(text, at, marked.start)..reach.forward(text, marked.end);
            self.charge(machine, marked.start, window.len());
            if window.end > at {
                return window;
            }
        }
    }

    /// Discards the marks that are left, as the caller treats all up to `filtered` as marked.
    fn skip_to(&mut self, at: usize) {
        self.marks.words = 0..0;
        self.filtered = self.filtered.max(at);
    }

    #[inline(always)]
    fn charge(&mut self, machine: &impl Machine, marked: usize, walked: usize) {
        let passed = marked.saturating_sub(core::mem::replace(&mut self.counted, marked));
        // A filter is worth what the next method would cost, and lanes are some four times as
        // fast as the searcher.
        let worth =
            if self.method == Method::Pieces && has_lanes(machine) { passed / 4 } else { passed };
        self.debt = self.debt.saturating_sub(worth).saturating_add(walked + WINDOW_COST);
    }

    #[inline(always)]
    fn next_marked(&mut self, machine: &impl Machine, text: &[u8]) -> Option<Range<usize>> {
        loop {
            if let Some(marked) = self.marks.pop() {
                return Some(marked);
            }
            let from = self.filtered;
            if from >= text.len() {
                return None;
            }
            if self.change_method(machine) && (from > 0 || self.open) {
                return Some(from..from);
            }
            let unfiltered_end = match (self.method, machine.filter().pieces) {
                (Method::Pieces, Some(pieces)) => {
                    let (block, starts) = pieces.find(text, from).unwrap_or((text.len(), 0));
                    self.marks.set_bytes(block, starts);
                    self.filtered = text.len().min(block + BLOCK);
                    continue;
                }
                (Method::Lanes, _) => match self.run_lanes(machine, text) {
                    Some(end) => end,
                    None => continue,
                },
                _ => self.retry_at.min(text.len()),
            };
            self.filtered = unfiltered_end;
            return Some(from..unfiltered_end);
        }
    }

    #[inline(always)]
    fn change_method(&mut self, machine: &impl Machine) -> bool {
        let after_pieces = || if has_lanes(machine) { Method::Lanes } else { Method::Plain };
        if self.filtered >= self.retry_at {
            self.method = machine.filter().pieces.map_or_else(after_pieces, |_| Method::Pieces);
            self.retry_at = usize::MAX;
        } else if self.debt > PATIENCE && self.method != Method::Plain {
            self.method =
                if self.method == Method::Pieces { after_pieces() } else { Method::Plain };
            self.retry_at = self.filtered.saturating_add(REST as usize);
        } else {
            return false;
        }
        self.debt = 0;
        true
    }

    /// Filters one chunk, or else gives the end of a stretch that is too short to filter.
    fn run_lanes(&mut self, machine: &impl Machine, text: &[u8]) -> Option<usize> {
        let (from, symbols) = (self.filtered, machine.symbols());
        let window = machine.filter().window.filter(|_| Window::is_supported());
        let lanes = if window.is_some() { LANES } else { SLICES };
        let cells = ((text.len() - from) / CELL).min(CELLS) / lanes;
        if cells == 0 {
            return Some(text.len());
        }
        self.marks = Marks::cells_from(from);
        match (window, machine.searcher()) {
            (Some(_), _) if from < WARM_UP => return Some(WARM_UP),
            (Some(window), _) => window.mark(&text[from - WARM_UP..], cells, &mut self.marks),
            (None, Automaton::Dfa(dfa)) => {
                slices::mark(&dfa, symbols.direct, &machine.reach(), text, cells, &mut self.marks);
            }
            (None, _) => return Some(text.len()),
        }
        self.filtered += lanes * cells * CELL;
        if !symbols.is_bytes() {
            self.marks.mark_non_ascii(&text[from..self.filtered]);
        }
        None
    }
}

#[inline(always)]
fn has_lanes(machine: &impl Machine) -> bool {
    matches!(machine.searcher(), Automaton::Dfa(_))
        || machine.filter().window.is_some() && Window::is_supported()
}
