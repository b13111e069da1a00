//! Records all the links that matter to an alignment, on the heap.
//!
//! The threads' ways form a tree. Its dead branches are cut off whenever it has doubled, so that
//! memory stays close to what one way needs.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::table::{Mark, Trace, VisitLink};
use super::tracer::{Recorder, Tracer, scratch_len};
use crate::engine::params::RuntimeParams;
use crate::table::symbols::SymbolMap;
use crate::table::text::Text;

/// A link that was taken.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub link: u32,
    pub cost: u32,
    pub at: usize,
    /// The number of the event before it, counting from 1.
    earlier: usize,
}

/// Each thread's one register is the number of its last event.
struct History {
    events: Vec<Event>,
    tidy_at: usize,
}

impl Event {
    pub fn new(link: u32, cost: u32, at: usize) -> Self {
        Self { link, cost, at, earlier: 0 }
    }
}

const FEWEST_TO_TIDY: usize = 4096;

impl Recorder for History {
    #[inline(always)]
    fn registers(&self) -> usize {
        1
    }

    #[inline(always)]
    fn record(&mut self, registers: &mut [u64], link: u32, _: Mark, at: usize, cost: u32) {
        self.events.push(Event { link, cost, at, earlier: registers[0] as usize });
        registers[0] = self.events.len() as u64;
    }

    #[inline(always)]
    fn tidy(&mut self, mut each: impl FnMut(&mut dyn FnMut(&mut [u64]))) {
        if self.events.len() < self.tidy_at {
            return;
        }
        // This first holds 1 for each event that some thread still needs, and then each event's new
        // number.
        let mut numbers = vec![0; self.events.len() + 1];
        each(&mut |registers| {
            let mut number = registers[0] as usize;
            while number > 0 && core::mem::replace(&mut numbers[number], 1) == 0 {
                number = self.events[number - 1].earlier;
            }
        });
        let mut old = 0;
        let mut kept = 0;
        self.events.retain_mut(|event| {
            old += 1;
            event.earlier = numbers[event.earlier];
            let is_kept = numbers[old] == 1;
            kept += usize::from(is_kept);
            numbers[old] = kept;
            is_kept
        });
        each(&mut |registers| registers[0] = numbers[registers[0] as usize] as u64);
        self.tidy_at = 2 * kept + FEWEST_TO_TIDY;
    }
}

/// Shows `visit` the events of the preferred way through a span, which has this distance.
#[inline]
pub(crate) fn trace(
    trace: &Trace<'_>,
    symbols: &SymbolMap<'_>,
    params: &dyn RuntimeParams,
    text: &impl Text,
    span: Range<usize>,
    distance: u32,
    visit: VisitLink<'_>,
) -> Option<()> {
    let mut history = History {
        events: Vec::with_capacity(span.len().min(FEWEST_TO_TIDY)),
        tidy_at: FEWEST_TO_TIDY,
    };
    let scratch = &mut vec![0; scratch_len(trace.graph.slots as usize, 1)];
    let last = Tracer { trace, symbols, params, recorder: &mut history, distance, scratch }
        .run(text, span)?[0];
    let event = |number: usize| Some(history.events[number.checked_sub(1)?]);
    let way: Vec<Event> =
        core::iter::successors(event(last as usize), |later| event(later.earlier)).collect();
    way.iter().rev().for_each(|event| visit(event.link, event.cost, event.at));
    Some(())
}
