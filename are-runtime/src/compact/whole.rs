//! The compact machine as an engine for whole input. Its state is a [`Header`], and then its threads.

use super::program::Compact;
use super::thread_list::threads_in;
use super::threads::{CompactRun, Sides, UnknownOutlook};
use crate::engine::params::RuntimeParams;
use crate::engine::traits::{BaseEngine, Context, Input, Run, WholeEngine};
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::SymbolMap;

/// What a state holds besides its threads.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    /// In words.
    pub kernel_len: usize,
    /// The kind of the last symbol. Under folding, both sides stand for the signature of this place.
    pub sides: Sides,
}

impl Header {
    pub fn load(word: u64) -> Self {
        let before = Neighbour((word >> 32) as u8);
        let after = Neighbours((word >> 40) as u8);
        Self { kernel_len: word as u32 as usize, sides: Sides { before, after } }
    }

    pub fn to_word(self) -> u64 {
        let Sides { before, after } = self.sides;
        u64::from(after.0) << 40 | u64::from(before.0) << 32 | self.kernel_len as u64
    }
}

/// The words of the kernel of a state.
pub(crate) fn kernel_of(state: &[u64]) -> &[u64] {
    let [header, words @ ..] = state else { return &[] };
    words.get(..Header::load(*header).kernel_len).unwrap_or_default()
}

impl CompactRun<'_> {
    /// Reads `input`, and leaves in `sides` the kind of its last symbol. If `last` says what follows
    /// it, it also works out the closure there.
    #[cfg_attr(target_pointer_width = "64", inline)]
    pub(crate) fn read_all(
        &mut self,
        symbols: &SymbolMap<'_>,
        input: &[u8],
        sides: &mut Sides,
        last: Option<Neighbours>,
    ) {
        loop {
            let symbol = symbols.symbol_at(input, self.at);
            let kind = symbol.map(|symbol| symbols.neighbour(symbol.class));
            let Some(after) = kind.map(Neighbour::only).or(last) else { return };
            // Under folding no symbol has a kind, and `pass` has set both sides.
            if !symbols.neighbours.is_empty() {
                sides.after = after;
            }
            self.close(Some(*sides));
            let (Some(symbol), Some(kind)) = (&symbol, kind) else { return };
            if self.kernel.len == 0 {
                return;
            }
            self.read(symbol);
            sides.before = kind;
            self.at = symbol.end;
        }
    }
}

impl Compact<'_> {
    /// Reads `input`. If `last` says what follows that, it also gives the distance.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn advance(&self, run: &mut Run<'_>, input: &[u8], last: Option<Neighbours>) -> Option<u32> {
        let (saved, scratch) = run.state.split_first_mut()?;
        let Header { kernel_len, mut sides } = Header::load(*saved);
        let mut threads = CompactRun::new(self, run.params, &self.whole_room, scratch, kernel_len);
        threads.read_all(run.symbols, input, &mut sides, last);
        *saved = Header { kernel_len: threads.kernel.len, sides }.to_word();
        Some(threads.accepted()?.total)
    }
}

impl BaseEngine for Compact<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        1 + self.whole_room.scratch_len()
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.advance(run, &[], Some(after))
    }

    #[inline]
    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.outlook(params.member(), kernel_of(state)) == Ok(None)
    }
}

impl WholeEngine for Compact<'_> {
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        let [saved, scratch @ ..] = run.state else { return };
        let mut threads = CompactRun::new(self, run.params, &self.whole_room, scratch, 0);
        threads.begin();
        let sides = Sides { before, after: Neighbours::EDGE };
        *saved = Header { kernel_len: threads.kernel.len, sides }.to_word();
    }

    #[inline]
    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        self.advance(run, input, None);
    }

    #[inline]
    fn least_distance(&self, context: Context<'_>, state: &[u64], _: Cells<'_>) -> Option<u32> {
        let kernel = kernel_of(state);
        self.outlook(context.params.member(), kernel).unwrap_or_else(|UnknownOutlook| {
            context.scratch.borrow(|scratch| {
                let mut threads =
                    CompactRun::new(self, context.params, &self.whole_room, scratch, 0);
                threads_in(kernel).for_each(|slot| threads.kernel.offer(slot));
                threads.close(None);
                Some(threads.accepted()?.total)
            })
        })
    }

    #[inline]
    fn pass(&self, run: &mut Run<'_>, signature: Signature, _: u32) {
        if let [saved, ..] = run.state {
            *saved = Header { sides: signature.sides().into(), ..Header::load(*saved) }.to_word();
        }
    }

    #[inline]
    fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32> {
        context.scratch.borrow(|state| self.measure_in(&mut context.run(state), input))
    }

    #[inline]
    fn measure_in(&self, run: &mut Run<'_>, input: Input<'_>) -> Option<u32> {
        self.begin(run, input.before);
        self.advance(run, input.bytes, Some(input.after))
    }
}
