//! What a set is made of, whether the macro or `PatternSet` made it.

use super::holes::{Filling, Holes};
use super::plan::SetPlan;
use super::views::{Finder, Roster};
use crate::program::machine::{Machine, State};
use crate::program::plan::Plan;
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::spans::Spans;
use crate::table::list::List;
use crate::trace::table::{GroupTrace, Spelling};

/// Each job has a method of its own, so that a program links only the tables that it uses. The
/// last five are by the number of a member's program.
pub trait SetMachine: Sync {
    type WholeState: State;
    type SearchState: State;
    type IndexState: State;

    /// Whether a ranking may allocate.
    const HAS_HEAP: bool = false;
    /// Whether `joint` is sure to have a decider.
    const ALWAYS_HAS_DFA: bool = false;

    fn plan(&self) -> SetPlan;
    /// Its decider is the DFA of all members, if there is one.
    fn joint(&self) -> &Whole<'_>;
    fn whole_finder(&self) -> &Finder<'_>;
    fn search_finder(&self) -> &Finder<'_>;
    fn labels(&self) -> List<'_>;
    fn roster(&self) -> &Roster<'_>;
    fn program_plan(&self, program: usize) -> Plan;
    fn whole(&self, program: usize) -> &(Whole<'_>, Holes<'_>);
    fn search(&self, program: usize) -> &(Ends<'_>, Spans<'_>);
    fn groups(&self, program: usize) -> &GroupTrace<'_>;
    fn spelling(&self, program: usize) -> &Spelling<'_>;
}

/// One member of a set.
pub struct MemberMachine<'s, S> {
    set: &'s S,
    program: usize,
    filling: Filling<'s>,
}

impl<S> Clone for MemberMachine<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for MemberMachine<'_, S> {}

impl<'s, S: SetMachine> MemberMachine<'s, S> {
    #[inline]
    pub(crate) fn new(set: &'s S, member: usize) -> Self {
        let program = set.roster().program(member);
        Self { set, program, filling: set.roster().filling(member, set.whole(program)) }
    }
}

impl<'s, S: SetMachine> Machine for MemberMachine<'s, S> {
    type Supplies = Filling<'s>;
    type WholeState = S::WholeState;
    type SearchState = S::SearchState;
    type IndexState = S::IndexState;

    fn supplies(&self) -> &Filling<'s> {
        &self.filling
    }

    fn plan(&self) -> Plan {
        self.set.program_plan(self.program)
    }

    fn whole(&self) -> &Whole<'_> {
        &self.set.whole(self.program).0
    }

    fn ends(&self) -> &Ends<'_> {
        &self.set.search(self.program).0
    }

    fn spans(&self) -> &Spans<'_> {
        &self.set.search(self.program).1
    }

    fn groups(&self) -> &GroupTrace<'_> {
        self.set.groups(self.program)
    }

    fn spelling(&self) -> &Spelling<'_> {
        self.set.spelling(self.program)
    }
}
