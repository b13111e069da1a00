//! One built-in operator over a regular expression of at most 64 positions, where its DFA is too large.
//!
//! The method is Wu and Manber's ("Fast text searching allowing errors", 1992), on the Glushkov automaton
//! of the operand. After each symbol, row `e` has a bit for each position that the input reaches with at
//! most `e` edits. The distance is the first row that holds an accepting position.

use are_runtime::parts::{
    Assertion, BaseEngine, Cells, Context, Format, Neighbour, Neighbours, Reader, Run,
    RuntimeParams, Scan, SearchEngine, WholeEngine, Writer, is_outside,
};

use super::UNOPENED;

/// The kinds of edit that an operator allows, each at cost 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edits {
    pub substitute: bool,
    pub extra: bool,
    pub missing: bool,
    pub swap: bool,
}

/// The table of one operator. Position 0 is the start.
#[derive(Clone, Copy, Debug)]
pub struct WuManber<'a> {
    pub bound: u32,
    pub edits: Edits,
    /// The assertions before and after the operator.
    pub opening: Assertion,
    pub closing: Assertion,
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: &'a [u8],
    /// The positions that follow the one before them.
    pub chained: u64,
    pub accepting: u64,
    /// Every other step, as pairs of sets: any of the first leads to all of the second.
    pub jumps: &'a [[u8; 8]],
    /// The positions that each class matches.
    pub matching: &'a [[u8; 8]],
}

// A state has these fields, and then a row for each number of edits.

/// The positions that the last symbol matched.
const LAST_MATCHING: usize = 0;
/// The kind of that symbol, perhaps with [`UNOPENED`].
const LAST_KIND: usize = 1;
const HEADER: usize = 2;

/// Five sets of positions, at the indexes below.
type EditRow = [u64; 5];
/// The positions that the input reaches, and those that follow them.
const REACHED: usize = 0;
const AHEAD: usize = 1;
/// The positions that a new match reaches before it reads anything. Those that follow them come next.
const FRESH: usize = 2;
/// What was [`AHEAD`] one symbol ago, which is where a swap starts.
const EARLIER_AHEAD: usize = 4;

impl Format for WuManber<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let Edits { substitute, extra, missing, swap } = self.edits;
        let mut out = Writer(out);
        out.u32(self.bound).flag(substitute).flag(extra).flag(missing).flag(swap);
        out.array(&self.opening.0).array(&self.closing.0).bytes(self.outside);
        out.u64(self.chained).u64(self.accepting).records(self.jumps).records(self.matching);
    }
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

impl<'a> WuManber<'a> {
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            bound: table.u32(),
            edits: Edits {
                substitute: table.flag(),
                extra: table.flag(),
                missing: table.flag(),
                swap: table.flag(),
            },
            opening: Assertion(*table.array()),
            closing: Assertion(*table.array()),
            outside: table.bytes(),
            chained: table.u64(),
            accepting: table.u64(),
            jumps: table.records(),
            matching: table.records(),
        }
    }

    #[inline(always)]
    fn rows<'s>(&self, state: &'s [u64]) -> &'s [EditRow] {
        state[HEADER..self.state_len()].as_chunks().0
    }

    #[inline(always)]
    fn rows_mut<'s>(&self, state: &'s mut [u64]) -> &'s mut [EditRow] {
        state[HEADER..self.state_len()].as_chunks_mut().0
    }

    #[inline(always)]
    fn follow(&self, positions: u64) -> u64 {
        let jumps = self.jumps.as_chunks().0.iter();
        jumps.fold(positions << 1 & self.chained, |next, &[from, to]| {
            next | all_if(positions & u64::from_le_bytes(from) != 0) & u64::from_le_bytes(to)
        })
    }

    /// Reads a symbol, before which a match may start. Gives the last row.
    #[inline(always)]
    fn step(&self, state: &mut [u64], class: usize, kind: Neighbour, may_start: bool) -> u64 {
        let edits = self.edits;
        let opening = self.opening;
        let matching = self.matching.get(class).map_or(0, |&bits| u64::from_le_bytes(bits));
        let starts =
            all_if(may_start && opening.holds(Neighbour(state[LAST_KIND] as u8), kind.only()));
        let last_matching = core::mem::replace(&mut state[LAST_MATCHING], matching);
        state[LAST_KIND] = kind.0.into();
        let inside = all_if(!is_outside(self.outside, class));
        // `edited` is what one more edit reaches from the row before.
        let mut reached = 0;
        let mut edited = 0;
        for row in self.rows_mut(state) {
            let [was, was_ahead, fresh, fresh_ahead, earlier_ahead] = *row;
            let was = was | fresh & starts;
            let was_ahead = was_ahead | fresh_ahead & starts;
            reached = (was_ahead & matching | edited) & inside;
            let ahead = self.follow(reached);
            edited = was_ahead & all_if(edits.substitute)
                | was & all_if(edits.extra)
                | ahead & all_if(edits.missing);
            if edits.swap {
                edited |= self.follow(earlier_ahead & matching) & last_matching;
            }
            row[REACHED] = reached;
            row[AHEAD] = ahead;
            row[EARLIER_AHEAD] = was_ahead;
        }
        reached
    }

    #[inline]
    fn least(&self, state: &[u64], after: Neighbours) -> Option<u32> {
        let before = Neighbour(state[LAST_KIND] as u8);
        let is_empty = state[LAST_KIND] >= UNOPENED;
        let holds =
            self.closing.holds(before, after) && (!is_empty || self.opening.holds(before, after));
        let row = self
            .rows(state)
            .iter()
            .position(|row| row[if is_empty { FRESH } else { REACHED }] & self.accepting != 0)?;
        holds.then_some(row as u32)
    }
}

impl BaseEngine for WuManber<'_> {
    #[inline(always)]
    fn state_len(&self) -> usize {
        HEADER + 5 * (self.bound as usize + 1)
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.least(run.state, after)
    }

    #[inline]
    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        state[LAST_KIND] < UNOPENED && self.rows(state).last().is_none_or(|row| row[REACHED] == 0)
    }
}

impl WholeEngine for WuManber<'_> {
    #[inline]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
        run.state[LAST_KIND] |= UNOPENED;
    }

    #[inline]
    fn least_distance(&self, _: Context<'_>, state: &[u64], _: Cells<'_>) -> Option<u32> {
        let is_empty = state[LAST_KIND] >= UNOPENED;
        Some(self.rows(state).iter().position(|row| is_empty || row[REACHED] != 0)? as u32)
    }

    #[inline]
    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let Run { symbols, state, .. } = run;
        Scan::all_of(input).until(
            symbols,
            #[inline(always)]
            |symbol| {
                let is_first = state[LAST_KIND] >= UNOPENED;
                (self.step(state, symbol.class, symbols.neighbour(symbol.class), is_first) == 0)
                    .then_some(())
            },
        );
    }
}

impl SearchEngine for WuManber<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        run.state[LAST_MATCHING] = 0;
        run.state[LAST_KIND] = before.0.into();
        let mut reached = 1;
        for row in self.rows_mut(run.state) {
            let ahead = self.follow(reached);
            *row = [0, 0, reached, ahead, 0];
            reached |= ahead & all_if(self.edits.missing);
        }
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let Run { symbols, state, .. } = run;
        let Scan { text, beyond, .. } = *scan;
        scan.until(
            symbols,
            #[inline(always)]
            |symbol| {
                let reached = self.step(state, symbol.class, symbols.neighbour(symbol.class), true);
                (reached & self.accepting != 0)
                    .then(|| self.least(state, symbols.after(text, symbol.end, beyond)))?
            },
        )
    }
}
