//! The interpreter as an engine.

use super::threads::Interpreter;
use crate::engine::supplies::Supplies;
use crate::engine::walk::{Run, Scan, Walk};
use crate::table::position::{Neighbour, Neighbours};

impl Walk for Interpreter<'_> {
    const NEEDS_SPARE: bool = true;

    fn state_words(&self) -> usize {
        self.words(false)
    }

    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        let mut threads = self.threads::<false>(run.state, run.spare);
        threads.begin(run.supplies, before);
        threads.spawn(0);
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let mut threads = self.threads::<false>(run.state, run.spare);
        Scan::all_of(input).until(
            run.symbols,
            #[inline(always)]
            |symbol| {
                threads.read(run.symbols, run.supplies, symbol, None);
                threads.is_dead().then_some(())
            },
        );
        threads.keep();
    }

    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, run.spare).begin(run.supplies, before);
    }

    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, run.spare).skip(before);
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let (mut threads, Scan { text, beyond, .. }) =
            (self.threads::<false>(run.state, run.spare), *scan);
        let found = scan.until(
            run.symbols,
            #[inline(always)]
            |symbol| {
                threads.read(run.symbols, run.supplies, symbol, Some(0));
                threads.look_ahead(run.symbols.after(text, symbol.end, beyond));
                Some(threads.accepted()?.0)
            },
        );
        threads.keep();
        found
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        let mut threads = self.threads::<false>(run.state, run.spare);
        threads.look_ahead(after);
        Some(threads.accepted()?.0)
    }

    fn is_dead(&self, _: &dyn Supplies, state: &[u64]) -> bool {
        self.is_empty(state)
    }
}
