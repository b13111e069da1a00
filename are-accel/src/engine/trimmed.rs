//! Runs the interpreter in a small state, where a high bound has made the full one large.
//!
//! A place needs a slot for each unit of a bound at worst, but seldom holds more than a few threads.
//! To clear or copy all those slots would take far longer than to read a symbol. So a call first
//! runs on a *trimmed* graph, whose places have few slots, and again on the full graph only if one
//! overflows. A run that did not overflow has lost no thread, so its answer is the full graph's.

use are_runtime::parts::{
    BaseEngine, Best, Cells, Context, Graph, Input, Interpreter, InterpreterSpans, Neighbour,
    Neighbours, Run, RuntimeParams, SET_BITS, Scan, Scratch, SearchEngine, Signature, SpanEngine,
    SpanQuery, SpanSearch, WholeEngine, ones,
};

/// A state that is too short for the full graph is one of the trimmed graph.
#[derive(Clone, Copy, Debug)]
pub struct Trimmed<'a> {
    full: Interpreter<'a>,
    /// Those of the trimmed graph.
    places: &'a [[u8; 24]],
}

/// So many bytes are searched between two looks at whether a place has overflowed.
const STRIDE: usize = 256;

#[inline]
fn has_overflowed(state: &[u64]) -> bool {
    Interpreter::was_short_of_slots(state)
}

impl<'a> Trimmed<'a> {
    /// The most slots that a trimmed place has. The benchmark `thresholds` has a text that
    /// overflows them and one that does not.
    pub const WIDTH: u32 = 8;

    /// Whether trimming pays. Rounded up to a power of two, the state then takes at most half the stack.
    #[inline]
    pub const fn is_far_smaller(trimmed: usize, full: usize) -> bool {
        trimmed <= full / 4
    }

    /// `places` are those of the trimmed graph. It gives nothing if there are none, or on a
    /// microcontroller, where it would only cost flash.
    #[inline]
    pub const fn read(full: Interpreter<'a>, places: &'a [u8]) -> Option<Self> {
        if places.is_empty() || !cfg!(target_pointer_width = "64") {
            return None;
        }
        Some(Self { full, places: places.as_chunks().0 })
    }

    #[inline]
    fn trimmed(&self) -> Interpreter<'a> {
        let graph = Graph { places: self.places, ..self.full.graph };
        let last = graph.place(graph.places.len() - 1);
        let graph = Graph { slots: last.slot + last.width, ..graph };
        Interpreter { graph, ..self.full }
    }

    #[inline]
    fn is_trimmed(&self, state: &[u64]) -> bool {
        state.len() < self.full.state_len()
    }

    /// The interpreter that `state` is for.
    #[inline]
    fn owner_of(&self, state: &[u64]) -> Interpreter<'a> {
        if self.is_trimmed(state) { self.trimmed() } else { self.full }
    }

    /// What `act` gives in trimmed scratch of this length, unless a place overflows.
    fn try_trimmed<R: Default>(
        scratch: Scratch,
        len: usize,
        mut act: impl FnMut(&mut [u64]) -> R,
    ) -> Option<R> {
        if !Self::is_far_smaller(len, scratch.len) {
            return None;
        }
        Scratch { len, ..scratch }
            .borrow(|state| Some(act(&mut state[..len])).filter(|_| !has_overflowed(state)))
    }

    /// The same for a run, which gets a zeroed state and scratch to match.
    fn try_run<R: Default>(
        &self,
        context: Context<'_>,
        mut act: impl FnMut(&mut Run<'_>) -> R,
    ) -> Option<R> {
        let scratch = Scratch { len: self.trimmed().state_len(), ..context.scratch };
        Self::try_trimmed(context.scratch, scratch.len, |state| {
            act(&mut Context { scratch, ..context }.run(state))
        })
    }

    /// Lets `act` read on: in a trimmed copy of a full state if it can, and else in the state itself.
    fn read_on<R: Default>(
        &self,
        run: &mut Run<'_>,
        mut act: impl FnMut(&Interpreter<'_>, &mut Run<'_>) -> R,
    ) -> R {
        let Run { symbols, params, scratch, ref mut state } = *run;
        let context = Context { symbols, params, scratch };
        if self.is_trimmed(state) {
            let scratch = Scratch { len: state.len(), ..scratch };
            return act(&self.trimmed(), &mut Context { scratch, ..context }.run(state));
        }
        let in_copy = self.try_run(context, |copy| {
            self.copy(state, copy.state)?;
            let result = act(&self.trimmed(), copy);
            if has_overflowed(copy.state) {
                return None;
            }
            self.copy(copy.state, state)?;
            Some(result)
        });
        in_copy.flatten().unwrap_or_else(|| act(&self.full, run))
    }

    /// Copies the live threads of a state without spans. Either state may be trimmed. It gives
    /// nothing if they do not fit.
    #[inline]
    fn copy(&self, from: &[u64], to: &mut [u64]) -> Option<()> {
        let note_len = self.full.note_len;
        let header = self.full.note_len + self.full.set_len;
        let source = self.owner_of(from);
        let target = self.owner_of(to);
        let slots = |owner: &Interpreter<'_>, number: usize| {
            let place = owner.graph.place(number);
            header + place.slot as usize..header + (place.slot + place.width) as usize
        };
        to[..header].copy_from_slice(&from[..header]);
        for (block, &set) in from[note_len..header].iter().enumerate() {
            for number in ones((set as u32).into()).map(|bit| block * SET_BITS + bit) {
                let threads = &from[slots(&source, number)];
                let count = 1 + threads.windows(2).take_while(|pair| pair[0] != pair[1]).count();
                if count > slots(&target, number).len() {
                    return None;
                }
                // The repeat of the last thread ends the list.
                let list = threads[..count].iter().chain(&threads[count - 1..count]);
                to[slots(&target, number)]
                    .iter_mut()
                    .zip(list)
                    .for_each(|(slot, thread)| *slot = *thread);
            }
        }
        Some(())
    }

    /// As [`Interpreter::best_span`]. `scratch` is for the full graph.
    #[inline]
    pub(crate) fn best_span(
        &self,
        scratch: Scratch,
        search: SpanSearch<'_>,
        query: &SpanQuery<'_>,
    ) -> Best {
        let len = self.trimmed().span_scratch_len();
        let in_trimmed = |scratch: &mut [u64]| {
            self.trimmed().best_span(scratch, search, query, |threads| threads.was_short_of_slots())
        };
        Self::try_trimmed(scratch, len, in_trimmed).unwrap_or_else(|| {
            InterpreterSpans { interpreter: self.full, scratch }.best_span(search, query)
        })
    }
}

impl BaseEngine for Trimmed<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        self.full.state_len()
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.owner_of(run.state).distance(run, after)
    }

    #[inline]
    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.full.is_dead(params, state)
    }
}

impl WholeEngine for Trimmed<'_> {
    #[inline]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        self.full.begin(run, before);
    }

    #[inline]
    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        self.read_on(run, |interpreter, run| interpreter.feed(run, input));
    }

    #[inline]
    fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32> {
        self.full.least_distance(context, state, ahead)
    }

    #[inline]
    fn pass(&self, run: &mut Run<'_>, signature: Signature, first_class: u32) {
        self.full.pass(run, signature, first_class);
    }

    #[inline]
    fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32> {
        self.try_run(context, |run| self.trimmed().measure_in(run, input))
            .unwrap_or_else(|| self.full.measure(context, input))
    }

    #[inline]
    fn distance_after(&self, context: Context<'_>, state: &[u64], rest: &[u8]) -> Option<u32> {
        let in_copy = self.try_run(context, |run| {
            self.copy(state, run.state)?;
            self.trimmed().feed(run, rest);
            Some(self.trimmed().distance(run, Neighbours::EDGE))
        });
        in_copy.flatten().unwrap_or_else(|| self.full.distance_after(context, state, rest))
    }
}

impl SearchEngine for Trimmed<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.owner_of(run.state).begin_search(run, before);
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let Scan { at: from, limit, .. } = *scan;
        let found = self.read_on(run, |interpreter, run| {
            scan.at = from;
            loop {
                let stop = limit.min(scan.at.saturating_add(STRIDE));
                scan.limit = stop;
                let found = interpreter.scan(run, scan);
                // The run will be repeated on the full graph, so any answer will do that stops it.
                if self.is_trimmed(run.state) && has_overflowed(run.state) {
                    return Some(0);
                }
                if found.is_some() || stop == limit {
                    return found;
                }
            }
        });
        scan.limit = limit;
        found
    }

    #[inline]
    fn skip(&self, run: &mut Run<'_>, before: Neighbour) {
        self.owner_of(run.state).skip(run, before);
    }

    #[inline]
    fn waits_in_gaps(&self) -> bool {
        true
    }

    #[inline]
    fn lend_state(&self, scratch: Scratch, act: &mut dyn FnMut(&mut [u64])) {
        if Self::try_trimmed(scratch, self.trimmed().state_len(), &mut *act).is_none() {
            scratch.borrow(act);
        }
    }
}
