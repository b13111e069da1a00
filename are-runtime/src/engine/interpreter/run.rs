//! The interpreter as an engine.

use super::threads::{Interpreter, Threads};
use crate::engine::params::RuntimeParams;
use crate::engine::traits::{BaseEngine, Context, Run, Scan, SearchEngine, WholeEngine};
use crate::table::encoding::Cells;
use crate::table::graph::Graph;
use crate::table::position::{Neighbour, Neighbours, Signature};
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
        run.scratch.borrow(|spare| {
            let mut threads = self.threads::<false>(run.state, spare);
            let found = scan.until(
                run.symbols,
                #[inline(always)]
                |symbol| step(&mut threads, symbol),
            );
            threads.keep();
            found
        })
    }
}

impl BaseEngine for Interpreter<'_> {
    fn state_len(&self) -> usize {
        self.plain_state_len()
    }

    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        let mut threads = self.threads::<false>(run.state, &mut []);
        threads.look_ahead(after);
        Some(threads.accepted()?.0)
    }

    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.is_empty(state)
    }
}

impl WholeEngine for Interpreter<'_> {
    /// Inlined on a microcontroller, its frame would be on the stack all through `feed`.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        let mut threads = self.threads::<false>(run.state, &mut []);
        threads.begin(run.params, before);
        threads.spawn(0);
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let Run { symbols, params, .. } = *run;
        self.read_on(
            run,
            &mut Scan::all_of(input),
            #[inline(always)]
            |threads, symbol| {
                threads.read(symbols, params, symbol, None);
                threads.is_dead().then_some(0)
            },
        );
    }

    /// `ahead` is the graph's costs for no symbol, and for one that may be any.
    fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32> {
        let open =
            Interpreter { graph: Graph { costs: ahead, guards: &[], ..self.graph }, ..*self };
        context.scratch.borrow(|copy| {
            copy.iter_mut().zip(state).for_each(|(copy, original)| *copy = *original);
            context.scratch.borrow(|spare| open.threads::<false>(copy, spare).least_ahead())
        })
    }

    fn pass(&self, run: &mut Run<'_>, signature: Signature, _: u32) {
        self.threads::<false>(run.state, &mut []).pass(signature);
    }
}

impl SearchEngine for Interpreter<'_> {
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, &mut []).begin(run.params, before);
    }

    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.threads::<false>(run.state, &mut []).skip(before);
    }

    fn waits_in_gaps(&self) -> bool {
        true
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let symbols = run.symbols;
        let params = run.params;
        let Scan { text, beyond, .. } = *scan;
        self.read_on(
            run,
            scan,
            #[inline(always)]
            |threads, symbol| {
                threads.read(symbols, params, symbol, Some(0));
                threads.look_ahead(symbols.after(text, symbol.end, beyond));
                Some(threads.accepted()?.0)
            },
        )
    }
}
