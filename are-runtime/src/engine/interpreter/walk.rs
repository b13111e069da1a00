//! The interpreter as an engine.

use super::threads::{Interpreter, Threads};
use crate::engine::room::Room;
use crate::engine::supplies::Supplies;
use crate::engine::walk::{Run, Scan, Walk};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::Symbol;

impl Interpreter<'_> {
    /// Shows `step` the threads of a run and each symbol, until it has a result.
    #[inline(always)]
    fn read_on(
        &self,
        run: &mut Run<'_>,
        scan: &mut Scan<'_>,
        step: impl Fn(&mut Threads<'_, false>, Symbol) -> Option<u32>,
    ) -> Option<u32> {
        let (symbols, room) = (run.symbols, run.room);
        let read = |state: &mut [u64], scan: &mut Scan<'_>| {
            let narrow = self.narrow_room(room, false).filter(|_| self.is_narrow(state, false));
            narrow.unwrap_or(room).borrow(|spare| {
                let mut threads = self.threads::<false>(state, spare);
                let found = scan.until(
                    symbols,
                    #[inline(always)]
                    |symbol| step(&mut threads, symbol).or(threads.is_crowded().then_some(0)),
                );
                threads.keep();
                found
            })
        };
        let mut trial = *scan;
        if !self.is_narrow(run.state, false)
            && let Some(found) = self.in_narrow_copy(room, run.state, |copy| read(copy, &mut trial))
        {
            *scan = trial;
            return found;
        }
        read(run.state, scan)
    }
}

impl Walk for Interpreter<'_> {
    fn state_words(&self) -> usize {
        self.words(false)
    }

    #[inline(always)]
    fn lend_state<R: Default>(&self, room: Room, act: impl FnMut(&mut [u64]) -> R) -> R {
        self.with_state(room, false, act)
    }

    /// Inlined on a microcontroller, its frame would be on the stack all through `feed`.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        let mut threads = self.threads::<false>(run.state, &mut []);
        threads.begin(run.supplies, before);
        threads.spawn(0);
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let Run { symbols, supplies, .. } = *run;
        self.read_on(
            run,
            &mut Scan::all_of(input),
            #[inline(always)]
            |threads, symbol| {
                threads.read(symbols, supplies, symbol, None);
                threads.is_dead().then_some(0)
            },
        );
    }

    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, &mut []).begin(run.supplies, before);
    }

    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, &mut []).skip(before);
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let (symbols, supplies, Scan { text, beyond, .. }) = (run.symbols, run.supplies, *scan);
        self.read_on(
            run,
            scan,
            #[inline(always)]
            |threads, symbol| {
                threads.read(symbols, supplies, symbol, Some(0));
                threads.look_ahead(symbols.after(text, symbol.end, beyond));
                Some(threads.accepted()?.0)
            },
        )
    }

    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        let mut threads = self.threads::<false>(run.state, &mut []);
        threads.look_ahead(after);
        Some(threads.accepted()?.0)
    }

    fn is_dead(&self, _: &dyn Supplies, state: &[u64]) -> bool {
        self.is_empty(state)
    }
}
