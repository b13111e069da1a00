//! What a `Pattern` is made of: its tables, read once and for all.

use alloc::boxed::Box;

use are_accel::support::{ByteWalk, FastWhole};
use are_runtime::Plan;
use are_runtime::parts::{
    Cells, CompactGroups, Ends, Fold, Folding, GroupTrace, HeapState, Input, Lexicon, Machine,
    NoParams, RuntimeParams, Shortcut, SpanEngine, Spelling, Whole, WholeEngine,
};
use yoke::{Yoke, Yokeable};

use super::scratch::{self, InlineState};
use super::views::Views;
use crate::compile::program::Program;

/// A program, with its tables read once and for all.
pub struct PatternMachine(Box<Yoke<ProgramViews<'static>, Box<Program>>>);

#[derive(Yokeable)]
struct ProgramViews<'a> {
    whole: FastWhole<'a>,
    walk: Option<Box<ByteWalk<'a>>>,
    fold: Option<Box<Fold<'a>>>,
    views: Views<'a>,
}

impl PatternMachine {
    pub(super) fn read(program: Program) -> Self {
        Self(Box::new(Yoke::attach_to_cart(Box::new(program), |program| {
            let encoded = program.encoded(scratch::lend);
            let whole = encoded.whole(&program.plan);
            ProgramViews {
                whole,
                walk: whole.byte_walk().map(Box::new),
                fold: encoded.core.fold().map(Box::new),
                views: Views::read(&encoded, &program.plan),
            }
        })))
    }

    pub(super) fn program(&self) -> &Program {
        self.0.backing_cart()
    }

    #[inline(always)]
    fn views(&self) -> &Views<'_> {
        &self.0.get().views
    }
}

impl Clone for PatternMachine {
    fn clone(&self) -> Self {
        Self::read(self.program().clone())
    }
}

impl Machine for PatternMachine {
    type WholeState = InlineState<64>;
    type SearchState = InlineState<64>;
    type IndexState = HeapState;

    const MAY_FOLD: bool = true;

    #[inline(always)]
    fn folding(&self) -> Option<Folding<'_>> {
        Folding::new(self.0.get().fold.as_deref(), self.views().signatures)
    }

    fn ahead(&self) -> Cells<'_> {
        self.views().ahead
    }

    #[inline(always)]
    fn params(&self) -> &dyn RuntimeParams {
        &NoParams
    }

    fn plan(&self) -> Plan {
        self.program().encoded(scratch::lend).describe(&self.program().plan)
    }

    #[inline(always)]
    fn whole(&self) -> &Whole<'_, impl WholeEngine> {
        &self.0.get().whole.plain
    }

    #[inline]
    fn decide_unfolded(&self, input: &[u8]) -> bool {
        self.0.get().whole.decide(input).unwrap_or_else(|| self.measure_unfolded(input).is_some())
    }

    #[inline]
    fn measure_unfolded(&self, input: &[u8]) -> Option<u32> {
        #[inline(never)]
        fn general(whole: &FastWhole<'_>, input: &[u8]) -> Option<u32> {
            whole.distance(input, || whole.plain.distance(&NoParams, Input::alone(input)))
        }
        let ProgramViews { whole, walk, .. } = self.0.get();
        match walk {
            Some(walk) => walk.distance(input, || general(whole, input)),
            None => general(whole, input),
        }
    }

    #[inline(always)]
    fn ends(&self) -> Ends<'_> {
        self.views().ends(&NoParams)
    }

    #[inline(always)]
    fn spans(&self) -> &dyn SpanEngine {
        self.views().spans()
    }

    fn groups(&self) -> &GroupTrace<'_> {
        &self.views().groups
    }

    #[inline]
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        self.views().shortcut.as_dyn()
    }

    fn spelling(&self) -> &Spelling<'_> {
        &self.views().spelling
    }

    fn lexicon(&self) -> &Lexicon<'_> {
        &self.views().lexicon
    }

    #[inline]
    fn group_finder(&self) -> Option<&CompactGroups<'_>> {
        self.views().compact_groups.as_deref()
    }
}
