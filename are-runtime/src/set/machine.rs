//! What a set is made of, whether the macro or `PatternSet` made it.

use super::placeholders::{MemberWord, Placeholders};
use super::ranking::{Page, Rank};
use super::search::SearchIndex;
use crate::engine::traits::WholeEngine;
use crate::fold::gap::Folding;
use crate::program::machine::{self, Machine, State};
use crate::program::plan::{Plan, SetPlan};
use crate::program::whole::{Lengths, Whole};
use crate::search::ends::Ends;
use crate::search::matches::Search;
use crate::search::spans::SpanEngine;
use crate::table::encoding::Cells;
use crate::table::list::List;
use crate::trace::table::{GroupTrace, Lexicon, Spelling};

/// Is told of a member and its distance, perhaps more than once, and gives the greatest distance
/// that is still of interest.
pub type VisitMember<'v> = &'v mut dyn FnMut(usize, u32) -> u32;

/// The word and the program of each member.
#[derive(Clone, Copy, Debug)]
pub struct Roster<'a> {
    pub words: List<'a>,
    /// Under folding, the words as they are spelled, symbol for symbol. Otherwise it is empty.
    pub spellings: List<'a>,
    /// The number of each member's program. Program 0 matches nothing.
    pub programs: Cells<'a>,
    /// As in [`MemberWord`].
    pub cases: &'a [[u8; 8]],
    /// Of the matches of all members, as they are written.
    pub lengths: Lengths,
    /// Whether every byte is a symbol.
    pub is_bytes: bool,
}

/// Each job has a method of its own, so that a program links only the tables that it uses.
pub trait SetMachine: Sync + Sized {
    type WholeState: State;
    type SearchState: State;
    type IndexState: State;
    /// Room for a page of a ranking: one that is quick to make, and one that spares passes over a text.
    type ShortPage: State;
    type LongPage: State;
    /// Room for a bit for each member.
    type MemberBits: State;
    /// The same members, with programs that need only read whole input, and so may share more.
    type Deciders: SetMachine;

    /// If not, no member has a folding.
    const MAY_FOLD: bool;
    /// Whether a ranking may allocate.
    const HAS_HEAP: bool = false;
    /// Whether `joint` is sure to have a DFA.
    const ALWAYS_HAS_DFA: bool = false;

    fn plan(&self) -> SetPlan;
    fn member_count(&self) -> usize;
    /// The bytes of the tables behind `nearest`.
    fn table_bytes(&self) -> usize;
    /// It has the DFA of all members, if there is one.
    fn joint(&self) -> &Whole<'_, impl WholeEngine>;
    fn joint_folding(&self) -> Option<Folding<'_>>;
    fn deciders(&self) -> &Self::Deciders;
    fn labels(&self) -> List<'_>;
    fn roster(&self) -> &Roster<'_>;

    fn program_plan(&self, program: usize) -> Plan;
    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>);
    fn folding(&self, program: usize) -> Option<Folding<'_>>;
    fn ahead(&self, program: usize) -> Cells<'_>;
    fn search<'s>(&'s self, program: usize, word: &'s MemberWord<'s>) -> Search<'s>;
    fn groups(&self, program: usize) -> &GroupTrace<'_>;
    fn spelling(&self, program: usize) -> &Spelling<'_>;
    fn lexicon(&self, program: usize) -> &Lexicon<'_>;

    /// Shows `visit` the members that take all of `input`. The plain way is [`try_each_member`].
    fn each_match(&self, input: &[u8], visit: VisitMember<'_>);
    /// Offers `page` the completions of `input` that it may want. The plain way is [`complete_member`]
    /// for each member.
    fn each_completion(&self, input: &[u8], page: &mut Page<'_>);
    /// The index for a search of `text`. Without one, each member is searched for alone.
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex>;
}

/// Shows `visit` the members that take all of `input`, by running the program of each.
pub fn try_each_member(set: &impl SetMachine, input: &[u8], visit: VisitMember<'_>) {
    for member in 0..set.member_count() {
        if let Some(distance) = member_distance(set, member, input) {
            visit(member, distance);
        }
    }
}

/// A member's distance, by its program.
pub fn member_distance(set: &impl SetMachine, member: usize, input: &[u8]) -> Option<u32> {
    machine::distance(&MemberMachine::new(set.deciders(), member), input)
}

/// A member's rank as a completion of `input`, by its program.
pub fn complete_member(set: &impl SetMachine, member: usize, input: &[u8]) -> Option<Rank> {
    let own = &MemberMachine::new(set.deciders(), member);
    own.whole().scratch.borrow(|state| {
        machine::begin(own, state);
        machine::feed(own, state, input);
        let least = machine::least_distance(own, state)?;
        Some(Rank::new(least, machine::finish(own, state) != Some(least), member))
    })
}

/// One member of a set.
pub struct MemberMachine<'s, S> {
    set: &'s S,
    program: usize,
    word: MemberWord<'s>,
}

impl<S> Clone for MemberMachine<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for MemberMachine<'_, S> {}

impl<'s, S: SetMachine> MemberMachine<'s, S> {
    #[inline]
    pub fn new(set: &'s S, member: usize) -> Self {
        let Roster { words, spellings, programs, cases, .. } = set.roster();
        let (word, program) = (words.get(member), programs.try_get(member).unwrap_or(0) as usize);
        let (Whole { symbols, .. }, placeholders) = set.whole(program);
        let is_narrow = symbols.is_bytes() || word.is_ascii();
        let spelled = if S::MAY_FOLD { spellings.get(member) } else { &[] };
        Self {
            set,
            program,
            word: MemberWord { word, spelled, is_narrow, placeholders, symbols, cases },
        }
    }

    #[inline(always)]
    pub(crate) fn search(&self) -> Search<'_> {
        self.set.search(self.program, &self.word)
    }
}

impl<'s, S: SetMachine> Machine for MemberMachine<'s, S> {
    type RuntimeParams = MemberWord<'s>;
    type WholeState = S::WholeState;
    type SearchState = S::SearchState;
    type IndexState = S::IndexState;

    const MAY_FOLD: bool = S::MAY_FOLD;

    fn params(&self) -> &MemberWord<'s> {
        &self.word
    }

    #[inline(always)]
    fn folding(&self) -> Option<Folding<'_>> {
        self.set.folding(self.program)
    }

    fn ahead(&self) -> Cells<'_> {
        self.set.ahead(self.program)
    }

    fn plan(&self) -> Plan {
        self.set.program_plan(self.program)
    }

    fn whole(&self) -> &Whole<'_, impl WholeEngine> {
        &self.set.whole(self.program).0
    }

    fn ends(&self) -> Ends<'_> {
        self.search().ends
    }

    fn spans(&self) -> &dyn SpanEngine {
        self.search().spans
    }

    fn groups(&self) -> &GroupTrace<'_> {
        self.set.groups(self.program)
    }

    fn spelling(&self) -> &Spelling<'_> {
        self.set.spelling(self.program)
    }

    fn lexicon(&self) -> &Lexicon<'_> {
        self.set.lexicon(self.program)
    }
}
