//! Finds the tracer's way through a span by bounded backtracking.
//!
//! The way is the first, in order of preference, of those that have the span's distance and the fewest
//! gaps. So a depth-first search finds it, if after each success it goes on for fewer gaps. Most patterns
//! are one-pass between their edits: the next symbol leaves one route, and a step is one look-up.
//!
//! The search has a fixed amount of memory, and of work for each byte. Past either it gives up, and the
//! tracer does the job in linear time.

use core::ops::Range;

use are_runtime::parts::{LEAVE, Matched, SymbolMap, Text, Trace, WITHIN};

use super::guide::Guide;
use super::routes::{Options, Route, Routes};

/// The work that it may do for each byte, in steps that read one. The tracer takes about 50 such steps
/// for a byte, so to give up costs at most as much again. The benchmark `thresholds` measures both sides.
const WORK_PER_BYTE: usize = 48;
const WORK_PER_ROUTE: usize = 4;
/// A symbol of the pattern takes up to one fork, and a group or an edit up to two events.
const MOST_FORKS: usize = 96;
const MOST_EVENTS: usize = 48;

#[derive(Clone, Copy, Default)]
struct Attempt {
    at: u32,
    node: u16,
    total: u8,
    /// Of the current operator's budget.
    spent: u8,
    gaps: u8,
    /// How many of the events are on its way.
    events: u8,
    /// In a [`Fork`], the routes that it has left.
    untried: u16,
}

/// A thread that has routes left to try.
#[derive(Clone, Copy, Default)]
struct Fork {
    thread: Attempt,
    /// It stayed at its node from this offset on, and at each symbol only its first route was tried.
    since: u32,
}

/// What the tracer would record at one offset: a trail, and then a link unless that is [`Route::NO_LINK`].
#[derive(Clone, Copy, Default)]
pub(super) struct RouteEvent {
    pub at: u32,
    pub link: u16,
    pub cost: u8,
    pub trail: u8,
}

/// The last run round the loop of a node. It ends where the thread is.
#[derive(Clone, Copy, Default)]
struct Lap {
    thread: Attempt,
    since: u32,
}

struct Backtracker<'a> {
    table: Routes<'a>,
    trace: &'a Trace<'a>,
    symbols: &'a SymbolMap<'a>,
    /// All of the text, and its bytes up to the end of the span.
    text: &'a [u8],
    bytes: &'a [u8],
    distance: u8,
    guide: Option<&'a Guide>,
    /// The most gaps of a way that is still of interest.
    most_gaps: u8,
    forks: &'a mut [Fork; MOST_FORKS],
    depth: usize,
    events: &'a mut [RouteEvent; MOST_EVENTS],
    /// By the low bits of the node. Without these, to back out of one loop into the next is quadratic.
    laps: &'a mut [Lap; 4],
}

/// Lends `visit` the events of the way, unless it gives up.
#[inline]
pub(super) fn find_way(
    &table: &Routes<'_>,
    matched: &Matched<'_>,
    visit: &mut dyn FnMut(&[RouteEvent]),
) -> Option<()> {
    let Matched { symbols, text, ref span, distance, .. } = *matched;
    let trace = matched.trace;
    let bytes = text.get(..span.end)?;
    let mut columns = None;
    let mut guide = None;
    let mut fewest_gaps = 0;
    // One edit is found sooner by trying.
    if distance > 1 && !table.word.is_empty() {
        let columns = columns.insert(Guide::EMPTY);
        if columns.fill(&table, symbols, bytes.get(span.start..)?).is_some() {
            guide = Some(&*columns);
            fewest_gaps = span.len().abs_diff(table.word_length.into());
        }
    }
    // An attempt keeps its offset in 32 bits.
    u32::try_from(span.end).ok()?;
    let mut backtracker = Backtracker {
        table,
        trace,
        symbols,
        text,
        bytes,
        distance: u8::try_from(distance).ok()?,
        guide,
        most_gaps: u8::MAX,
        forks: &mut [Fork::default(); _],
        depth: 0,
        events: &mut [RouteEvent::default(); _],
        laps: &mut [Lap::default(); _],
    };
    backtracker.search(span.clone(), fewest_gaps, &mut None).map(visit)
}

impl Backtracker<'_> {
    /// The events of the way. `best` is room for those of a way that may yet be bettered.
    #[inline(always)]
    fn search<'s>(
        &'s mut self,
        span: Range<usize>,
        fewest_gaps: usize,
        best: &'s mut Option<[RouteEvent; MOST_EVENTS]>,
    ) -> Option<&'s [RouteEvent]> {
        let mut work = (span.len() + 16).saturating_mul(WORK_PER_BYTE);
        let mut thread = Attempt { at: span.start as u32, ..Attempt::default() };
        let mut count = 0;
        loop {
            let from = thread.at;
            let mut untried = self.advance(&mut thread)?;
            work = work.checked_sub((thread.at - from) as usize)?;
            if thread.node == Routes::ACCEPTING && thread.at as usize == span.end {
                if usize::from(thread.gaps) <= fewest_gaps {
                    return self.events.get(..thread.events.into());
                }
                *best = Some(*self.events);
                count = thread.events;
                self.most_gaps = thread.gaps - 1;
            }
            thread = loop {
                work = work.checked_sub(WORK_PER_ROUTE)?;
                if thread.gaps == self.most_gaps {
                    untried &= self.table.gapless(thread.node);
                }
                if untried == 0 {
                    let Some(earlier) = self.back() else {
                        return best.as_ref()?.get(..count.into());
                    };
                    (thread, untried) = earlier;
                    continue;
                }
                let number = untried.trailing_zeros();
                untried &= untried - 1;
                if let Some(next) = self.take(thread, number) {
                    self.keep(
                        Fork { thread: Attempt { untried, ..thread }, since: thread.at },
                        untried,
                    )?;
                    break Some(next).filter(|next| usize::from(next.events) <= MOST_EVENTS)?;
                }
            };
        }
    }

    /// The column of the table for the symbol at `at`, and where that symbol ends.
    #[inline(always)]
    fn column(&self, at: u32) -> (usize, u32) {
        let (column, end) = Routes::column(self.symbols, self.bytes, at as usize);
        (column, end as u32)
    }

    #[inline(always)]
    fn affordable(&self, thread: &Attempt, options: &Options) -> u16 {
        if thread.total == self.distance { options.free } else { options.open }
    }

    /// If the thread's first route is plain, gives its options and the offset that it leads to. Also gives
    /// the thread's other routes.
    #[inline(always)]
    fn look(&self, thread: &Attempt) -> (Option<(Options, u32)>, u16) {
        let (column, end) = self.column(thread.at);
        let options = self.table.options(thread.node, column);
        let routes = self.affordable(thread, &options);
        match routes.trailing_zeros() == options.plain.into() {
            true => (Some((options, end)), routes & (routes - 1)),
            false => (None, routes),
        }
    }

    /// Takes plain routes for as long as they come first, and gives the routes that it then has.
    #[inline(always)]
    fn advance(&mut self, thread: &mut Attempt) -> Option<u16> {
        loop {
            let (step, untried) = self.look(thread);
            let Some((Options { next, trail, .. }, end)) = step else { return Some(untried) };
            if next != thread.node || trail != 0 {
                self.keep(
                    Fork { thread: Attempt { untried, ..*thread }, since: thread.at },
                    untried,
                )?;
                let event = RouteEvent { at: thread.at, link: Route::NO_LINK, cost: 0, trail };
                *self.events.get_mut(usize::from(thread.events))? = event;
                thread.node = next;
                thread.at = end;
                thread.events += u8::from(trail != 0);
            } else if !self.stay(thread)? {
                return Some(0);
            }
        }
    }

    /// Goes round a node's loop, for which one fork serves. It tells whether the thread lives on,
    /// which it does not once it meets a lap that one as cheap has run.
    #[inline(always)]
    fn stay(&mut self, thread: &mut Attempt) -> Option<bool> {
        let slot = usize::from(thread.node) % self.laps.len();
        let Lap { thread: rival, since: first } = self.laps[slot];
        let since = thread.at;
        let meets_the_lap = rival.node == thread.node && first < rival.at && since <= rival.at;
        let is_beaten = meets_the_lap
            && (rival.total, rival.gaps) <= (thread.total, thread.gaps)
            && rival.spent <= thread.spent;
        let limit = if is_beaten { first } else { u32::MAX };
        let mut any = 0;
        if since >= limit {
            return Some(false);
        }
        while thread.at < limit
            && let (Some((Options { next, trail: 0, .. }, at)), untried) = self.look(thread)
            && next == thread.node
        {
            thread.at = at;
            any |= untried;
        }
        let lives = thread.at < limit;
        let at = if lives { thread.at } else { rival.at };
        self.laps[slot] = Lap { thread: Attempt { at, ..*thread }, since };
        self.keep(Fork { thread: Attempt { untried: 0, ..*thread }, since }, any)?;
        Some(lives)
    }

    /// Keeps a fork if it has any `routes`, or gives up.
    #[inline(always)]
    fn keep(&mut self, fork: Fork, routes: u16) -> Option<()> {
        if routes != 0 {
            *self.forks.get_mut(self.depth)? = fork;
            self.depth += 1;
        }
        Some(())
    }

    /// The thread of the last fork, with the routes that it has left.
    #[inline(always)]
    fn back(&mut self) -> Option<(Attempt, u16)> {
        loop {
            let fork = self.forks.get_mut(self.depth.checked_sub(1)?)?;
            let Fork { mut thread, since } = *fork;
            if thread.gaps > self.most_gaps {
                self.depth -= 1;
            } else if thread.at == since {
                self.depth -= 1;
                return Some((thread, thread.untried));
            } else {
                thread.at = self.symbols.symbol_before(self.bytes, thread.at as usize)?.1 as u32;
                fork.thread = thread;
                return Some((thread, self.look(&thread).1));
            }
        }
    }

    /// The thread after the route of this number, if it can take it and may still end in time.
    #[inline(always)]
    fn take(&mut self, thread: Attempt, number: u32) -> Option<Attempt> {
        let route = self.table.route(thread.node, number);
        let (column, end) = self.column(thread.at);
        let reads = route.is(Route::READS);
        let mut next = Attempt {
            at: if reads { end } else { thread.at },
            node: route.target,
            // The count cannot pass that of the events, as a gap is one.
            gaps: thread.gaps + u8::from(route.is(Route::GAP)),
            ..thread
        };
        let is_free = self.table.options(thread.node, column).free >> number & 1 == 1;
        // Most edits are ruled out by the symbol after them, and that is quicker to see than their cost.
        let is_last_edit = reads && !is_free && self.distance - thread.total <= 1;
        if is_last_edit
            && next.node != Routes::ACCEPTING
            && self.table.options(next.node, self.column(end).0).free == 0
        {
            return None;
        }
        let may_cost = !is_free && route.link != Route::NO_LINK;
        if may_cost || route.is(Route::CHECKED) {
            self.pay(&mut next, route, if reads { column } else { 0 }, thread.at as usize)?;
        }
        if let Some(guide) = self.guide.filter(|_| route.row != Route::NO_ROW) {
            let left = guide.cost(route.row, self.bytes.len() as u32 - next.at);
            if left > (self.distance - next.total).into() {
                return None;
            }
        }
        let is_noted = route.is(Route::NOTED) || next.total > thread.total;
        if is_noted || route.trail != 0 {
            if let Some(event) = self.events.get_mut(usize::from(thread.events)) {
                let link = if is_noted { route.link } else { Route::NO_LINK };
                *event = RouteEvent {
                    at: thread.at,
                    link,
                    cost: next.total - thread.total,
                    trail: route.trail,
                };
            }
            next.events += 1;
        }
        Some(next)
    }

    /// Charges a thread for the link of `route`, which starts at `at`, if it may take that. `row` is
    /// that of the graph's costs.
    #[inline(always)]
    fn pay(&self, thread: &mut Attempt, route: Route, row: usize, at: usize) -> Option<()> {
        let graph = &self.trace.graph;
        let total = u32::from(thread.total);
        let link = graph.link(route.link.into());
        let cost = graph.cost(row, link.cost_id)?;
        let (weight, limit) =
            if link.cost_id == WITHIN { (0, link.weight) } else { (link.weight, u32::MAX) };
        let total = (total + cost).saturating_add(weight);
        let spent = u32::from(thread.spent) + cost;
        if total > limit.min(self.distance.into()) || spent > route.bound.into() {
            return None;
        }
        if link.guard != 0 {
            let (before, after) = self.text.sides(self.symbols, at);
            if !graph.permits(&link, before, after) {
                return None;
            }
        }
        thread.total = total as u8;
        thread.spent = if link.cost_id == LEAVE { 0 } else { spent as u8 };
        Some(())
    }
}
