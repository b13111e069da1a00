//! Turns the filters' marks into windows for the searcher, and drops a filter that keeps firing.
//!
//! Wherever one method hands over to another, a match may lie across the seam, so the seam is
//! treated as marked. So are the ends of a piece of a stream.

use core::ops::Range;

use super::lanes::Window;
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
const REST: u32 = 1 << 18;
/// The cost of finding and entering a window, in bytes walked.
const WINDOW_COST: usize = 16;
/// How much walking a filter may cause beyond its worth, in bytes, before it is dropped.
const PATIENCE: usize = 1024;
/// Marks this far behind the searcher are skipped, since each could cost a scan to its place.
const LONGEST_OVERLAP: usize = 256;

/// From the fastest to the least likely to be fooled.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Pieces,
    Lanes,
    Slices,
    Plain,
}

impl Method {
    /// This method if the pattern has it, or else the next that it has.
    #[inline]
    fn or_later(self, machine: &impl Machine) -> Self {
        match self {
            Self::Pieces if machine.filter().pieces.is_some() => Self::Pieces,
            Self::Pieces | Self::Lanes
                if machine.filter().window.is_some() && Window::is_supported() =>
            {
                Self::Lanes
            }
            Self::Pieces | Self::Lanes | Self::Slices
                if matches!(machine.searcher(), Automaton::Dfa(_)) =>
            {
                Self::Slices
            }
            _ => Self::Plain,
        }
    }

    #[inline]
    fn next(self, machine: &impl Machine) -> Self {
        match self {
            Self::Pieces => Self::Lanes.or_later(machine),
            Self::Lanes => Self::Slices.or_later(machine),
            Self::Slices | Self::Plain => Self::Plain,
        }
    }

    /// Roughly how many times it doubles the searcher's speed.
    #[inline]
    fn doublings(self, machine: &impl Machine) -> u32 {
        match self {
            Self::Lanes if machine.filter().window.is_some_and(|window| window.is_narrow()) => 4,
            Self::Pieces | Self::Lanes => 3,
            Self::Slices => 2,
            Self::Plain => 0,
        }
    }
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
    /// The part of the debt that the next method would incur too, if the window holds a match.
    unavoidable: usize,
}

impl Sieve {
    #[inline]
    pub fn new(open: bool) -> Self {
        let (method, marks) = (Method::Plain, Marks::NONE);
        Self { open, method, marks, filtered: 0, retry_at: 0, debt: 0, counted: 0, unavoidable: 0 }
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
            self.charge(machine, marked.start, window.end.saturating_sub(window.start.max(at)));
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
        // A filter is worth what the next method would cost over it.
        let (next, cost) = (self.method.next(machine), walked + WINDOW_COST);
        self.debt =
            self.debt.saturating_sub(passed >> next.doublings(machine)).saturating_add(cost);
        self.unavoidable = if next == Method::Plain { 0 } else { cost };
    }

    /// Notes that the last window was worth walking.
    #[inline(always)]
    pub fn found_match(&mut self) {
        self.debt = self.debt.saturating_sub(self.unavoidable);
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
                (Method::Lanes | Method::Slices, _) => match self.run_lanes(machine, text) {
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
        if self.filtered >= self.retry_at {
            (self.method, self.retry_at) = (Method::Pieces.or_later(machine), usize::MAX);
        } else if self.debt > PATIENCE && self.method != Method::Plain {
            self.method = self.method.next(machine);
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
        let window = machine.filter().window.filter(|_| self.method == Method::Lanes);
        let lanes = window.map_or(SLICES, |window| window.lanes());
        // One cell short of a power of two, so that the lanes do not crowd into a few cache sets.
        let cells = ((text.len() - from) / CELL).min(CELLS - 1) / lanes;
        if cells == 0 {
            return Some(text.len());
        }
        self.marks = Marks::cells_from(from);
        match (window, machine.searcher()) {
            (Some(window), _) if from < window.warm_up() => return Some(window.warm_up()),
            (Some(window), _) => {
                window.mark(&text[from - window.warm_up()..], cells, &mut self.marks)
            }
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
