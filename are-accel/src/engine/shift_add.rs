//! A search for `H` over one word of any length. The bound may come at run time.
//!
//! The method is Shift-Add, by Baeza-Yates and Gonnet ("A new approach to text searching", 1992). Each
//! position of the word counts the mismatches of the match that has come so far. The counters are
//! bit-sliced, so that a block has 64 of them, and blocks past the last live counter are not stepped.

use are_runtime::parts::{
    BaseEngine, Best, Neighbour, Neighbours, Run, RuntimeParams, Scan, SearchEngine, SpanEngine,
    SpanQuery, SpanSearch, bound_of, is_outside, record_at,
};

use super::myers::Myers;

/// It reads the table of Myers's method, and the pattern has no assertions.
///
/// A state has the number of live blocks, a block that stands for the matches that have yet to start,
/// and the word's blocks. A block has a `u64` of the counters that are live, and one for each of their bits.
#[derive(Clone, Copy, Debug)]
pub struct ShiftAdd<'a>(pub Myers<'a>);

/// Where a state has its number of live blocks.
const LIVE_BLOCKS: usize = 0;

/// How the counters are kept for one bound.
#[derive(Clone, Copy)]
struct Counters {
    /// The length of a block.
    stride: usize,
    /// Each starts at this, so that it overflows as it passes the bound.
    first: u32,
}

impl Counters {
    #[inline(always)]
    fn up_to(bound: u32) -> Self {
        let bits = u32::BITS - bound.leading_zeros();
        Self { stride: 1 + bits as usize, first: (1 << bits) - 1 - bound }
    }
}

impl ShiftAdd<'_> {
    #[inline(always)]
    fn counters(&self, params: &dyn RuntimeParams) -> Counters {
        Counters::up_to(bound_of(params, self.0.bound).min(self.0.length))
    }

    #[inline]
    fn restart(Counters { stride, first }: Counters, state: &mut [u64]) {
        state[LIVE_BLOCKS] = 0;
        state[1] = u64::MAX;
        for (bit, plane) in state[2..=stride].iter_mut().enumerate() {
            *plane = u64::from(first >> bit & 1).wrapping_neg();
        }
    }

    /// Reads a symbol, and gives the distance of a match that ends with it.
    #[inline(always)]
    fn step(&self, counters: Counters, state: &mut [u64], class: usize) -> Option<u32> {
        let Myers { matching, outside, .. } = self.0;
        let stride = counters.stride;
        let (live, planes) = state.split_first_mut()?;
        let blocks = self.0.blocks();
        let mut count = *live as usize;
        if is_outside(outside, class) {
            count = 0;
        } else if count < blocks && planes[count * stride] >> 63 == 1 {
            count += 1;
            planes[count * stride] = 0;
        }
        for block in (0..count).rev() {
            let (before, own) = planes[block * stride..][..2 * stride].split_at_mut(stride);
            let mut carry = !u64::from_le_bytes(*record_at(matching, class * blocks + block));
            for (own, before) in own[1..].iter_mut().zip(&before[1..]) {
                let moved = *own << 1 | before >> 63;
                *own = moved ^ carry;
                carry &= moved;
            }
            own[0] = (own[0] << 1 | before[0] >> 63) & !carry;
        }
        while count > 0 && planes[count * stride] == 0 {
            count -= 1;
        }
        *live = count as u64;
        self.last_counter(counters, state)
    }

    #[inline(always)]
    fn last_counter(&self, Counters { stride, first }: Counters, state: &[u64]) -> Option<u32> {
        let blocks = self.0.blocks();
        let position = (self.0.length - 1) % 64;
        let bit = |plane: &u64| (plane >> position & 1) as u32;
        let (live, planes) = state[1 + blocks * stride..][..stride].split_first()?;
        (state[LIVE_BLOCKS] == blocks as u64 && bit(live) == 1)
            .then(|| planes.iter().rfold(0, |count, plane| count << 1 | bit(plane)) - first)
    }
}

impl BaseEngine for ShiftAdd<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        1 + Counters::up_to(self.0.length).stride * (1 + self.0.blocks())
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, _: Neighbours) -> Option<u32> {
        self.last_counter(self.counters(run.params), run.state)
    }

    #[inline]
    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        state[LIVE_BLOCKS] == 0
    }
}

impl SearchEngine for ShiftAdd<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, _: Neighbour) {
        Self::restart(self.counters(run.params), run.state);
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let counters = self.counters(run.params);
        scan.until(run.symbols, |symbol| self.step(counters, run.state, symbol.class))
    }
}

/// Every match is as long as the word, so the search that finds its end finds its start too.
impl SpanEngine for ShiftAdd<'_> {
    #[inline]
    fn best_span(&self, SpanSearch { ends, .. }: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        let symbols = &ends.tables.symbols;
        let counters = self.counters(ends.params);
        let SpanQuery { text, starts, .. } = query;
        let mut best = Best::within(query.most);
        ends.tables.scratch.with(|state| {
            Self::restart(counters, state);
            let mut start = starts.start;
            let mut at = starts.start;
            let mut read = 0;
            while start < starts.end
                && let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end)
            {
                at = symbol.end;
                read = self.0.length.min(read + 1);
                if let Some(distance) = self.step(counters, state, symbol.class) {
                    best.offer(start, at, distance);
                }
                if read == self.0.length {
                    start = symbols.symbol_at(text, start).map_or(at, |first| first.end);
                }
            }
        });
        best
    }
}
