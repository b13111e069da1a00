//! A set whose members are all in one program of the compact machine, with one symbol map.

use super::progress::{Progress, progress};
use crate::compact::program::Compact;
use crate::compact::threads::{CompactRun, Sides};
use crate::engine::params::MemberNumber;
use crate::engine::scratch::Scratch;
use crate::engine::traits::{Context, Input, WholeEngine};
use crate::fold::gap::Folding;
use crate::fold::whole::Folded;
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// Which jobs of a set its shared program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// None, and the members' own programs do them.
    Nothing,
    /// It reads whole input and finds groups, as the members' own programs would take too much flash.
    WholeInput,
    /// All that need no heap.
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub struct SharedProgram<'a> {
    pub program: Compact<'a>,
    pub symbols: SymbolMap<'a>,
    /// For the state of any one member.
    pub scratch: Scratch,
}

/// A shared program behind its folding. The folding is apart so that it is a constant wherever this is
/// used, and so a set that does not fold links no code for it.
#[derive(Clone, Copy)]
pub struct SharedSet<'a> {
    pub shared: &'a SharedProgram<'a>,
    pub folding: Option<Folding<'a>>,
}

/// Evaluates `$body` with `$engine` as the program of a [`SharedSet`], behind its folding.
macro_rules! with_engine {
    ($set:expr, |$engine:ident| $body:expr) => {{
        let $engine = &$set.shared.program;
        match $set.folding {
            Some(folding) => {
                let $engine = &$crate::fold::whole::Folded { folding, engine: $engine };
                $body
            }
            None => $body,
        }
    }};
}
pub(super) use with_engine;

impl SharedProgram<'_> {
    pub(super) fn context<'r>(&'r self, member: &'r MemberNumber) -> Context<'r> {
        Context { symbols: &self.symbols, params: member, scratch: self.scratch }
    }

    /// What [`progress`] gives. It keeps the machine running from one symbol to the next, which takes
    /// half the flash and much less stack.
    #[inline(never)]
    fn progress(&self, member: usize, input: &[u8]) -> Option<Progress> {
        let mut furthest = None;
        self.scratch.borrow(|scratch| {
            let member = &MemberNumber(member);
            let mut threads =
                CompactRun::new(&self.program, member, &self.program.whole_room, scratch, 0);
            threads.begin();
            let mut sides = Sides { before: Neighbour::EDGE, after: Neighbours::EDGE };
            for symbols in 0.. {
                let least = threads.least_total()?;
                let so_far =
                    furthest.insert(Progress { end: threads.at, symbols, least, distance: None });
                // At the end of the input there is no symbol to read, and the closure tells the distance.
                let next = self.symbols.symbol_at(input, threads.at);
                let (end, last) =
                    next.map_or((input.len(), Some(Neighbours::EDGE)), |next| (next.end, None));
                threads.read_all(&self.symbols, input.get(..end)?, &mut sides, last);
                if last.is_some() {
                    so_far.distance = Some(threads.accepted()?.total);
                    break;
                }
            }
            Some(())
        });
        furthest
    }
}

impl SharedSet<'_> {
    #[inline(always)]
    pub(crate) fn distance(self, member: usize, input: &[u8]) -> Option<u32> {
        let member = &MemberNumber(member);
        with_engine!(self, |engine| engine
            .measure(self.shared.context(member), Input::alone(input)))
    }

    #[inline(always)]
    pub(crate) fn progress(self, member: usize, input: &[u8]) -> Option<Progress> {
        let Some(folding) = self.folding else { return self.shared.progress(member, input) };
        let engine = &Folded { folding, engine: &self.shared.program };
        // The compact machine has its outlooks in place of this table.
        let ahead = Cells { width: 1, bytes: &[] };
        progress(engine, self.shared.context(&MemberNumber(member)), ahead, input)
    }
}
