//! The loops that take an engine from one end to the next.
//!
//! One serves every engine, through calls. Where ends are dense those take longer than the steps
//! between them, so the two commonest engines have a loop with their steps in it.

use super::ends::{Advance, Cursor, Ends, Standing};
use crate::engine::supplies::Supplies;
use crate::engine::walk::{DirectScan, Scan};
use crate::engine::walker::{Searcher, Walker};

pub(crate) const fn suiting(walker: &Walker<'_>) -> Advance {
    match walker {
        Walker::Dfa(dfa) => match dfa.plain_width() {
            Some(1) => by_plain_dfa::<1>,
            Some(2) => by_plain_dfa::<2>,
            _ => by_any_engine,
        },
        Walker::Word(word) if word.is_plain() && word.swaps => by_plain_word::<true>,
        Walker::Word(word) if word.is_plain() => by_plain_word::<false>,
        _ => by_any_engine,
    }
}

fn by_any_engine(
    ends: &Ends<'_>,
    supplies: &dyn Supplies,
    cursor: &mut Cursor,
    state: &mut [u64],
    text: &[u8],
) -> Option<(usize, u32)> {
    Leg { ends, supplies, cursor, state, text }.run(Leg::walk)
}

fn by_plain_dfa<const WIDTH: u8>(
    ends: &Ends<'_>,
    supplies: &dyn Supplies,
    cursor: &mut Cursor,
    state: &mut [u64],
    text: &[u8],
) -> Option<(usize, u32)> {
    let Walker::Dfa(dfa) = &ends.walker else { return None };
    Leg { ends, supplies, cursor, state, text }.run(|leg| {
        leg.walk_directly(|state, scan| dfa.as_plain::<WIDTH>().scan_direct(state, scan))
    })
}

fn by_plain_word<const SWAPS: bool>(
    ends: &Ends<'_>,
    supplies: &dyn Supplies,
    cursor: &mut Cursor,
    state: &mut [u64],
    text: &[u8],
) -> Option<(usize, u32)> {
    let Walker::Word(word) = &ends.walker else { return None };
    Leg { ends, supplies, cursor, state, text }.run(|leg| {
        leg.walk_directly(|state, scan| word.scan_direct::<SWAPS>(supplies, state, scan))
    })
}

/// The way to the next end.
struct Leg<'a> {
    ends: &'a Ends<'a>,
    supplies: &'a dyn Supplies,
    cursor: &'a mut Cursor,
    state: &'a mut [u64],
    text: &'a [u8],
}

impl Leg<'_> {
    /// `walk` takes the engine to the next end, or else to the horizon.
    #[inline(always)]
    fn run(mut self, walk: impl Fn(&mut Self) -> Option<u32>) -> Option<(usize, u32)> {
        loop {
            if self.cursor.at >= self.cursor.horizon {
                self.ends.enter_stretch(self.supplies, self.cursor, self.state, self.text)?;
            }
            if let Some(distance) = walk(&mut self) {
                self.cursor.sieve.found_match();
                return Some((self.cursor.at, distance));
            }
        }
    }

    #[inline(always)]
    fn walk(&mut self) -> Option<u32> {
        let Self { ends, text, .. } = *self;
        let Cursor { beyond, at, horizon: limit, most, .. } = *self.cursor;
        let (run, mut scan) =
            (&mut ends.run(self.supplies, self.state), Scan { text, beyond, at, limit, most });
        let Searcher { begin, skip, .. } = ends.searcher;
        match core::mem::replace(&mut self.cursor.standing, Standing::Running) {
            Standing::Stopped => begin(&ends.walker, run, ends.symbols.before(text, at)),
            Standing::Behind => skip(&ends.walker, run, ends.symbols.before(text, at)),
            Standing::Running => {}
        }
        let found = (ends.searcher.scan)(&ends.walker, run, &mut scan);
        self.cursor.at = scan.at;
        found
    }

    /// Leaves the stretch to [`walk`](Self::walk) from the first symbol that `steps` cannot read.
    #[inline(always)]
    fn walk_directly(
        &mut self,
        steps: impl FnOnce(&mut [u64], &mut DirectScan<'_>) -> Option<u32>,
    ) -> Option<u32> {
        #[cold]
        #[inline(never)]
        fn apart(mut leg: Leg<'_>) -> Option<u32> {
            leg.walk()
        }
        let Self { ends, supplies, text, .. } = *self;
        let (cursor, state) = (&mut *self.cursor, &mut *self.state);
        match cursor.scan_direct(&ends.symbols, text, |scan| steps(state, scan)) {
            None if cursor.at < cursor.horizon => {
                apart(Leg { ends, supplies, cursor, state, text })
            }
            found => found,
        }
    }
}
