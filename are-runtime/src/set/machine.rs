//! What a set is made of, whether the macro or `PatternSet` made it.

use super::placeholders::{MemberWord, Placeholders};
use super::progress::{Progress, progress};
use super::ranking::{Page, Rank};
use super::roster::Roster;
use super::search::SearchIndex;
use super::shared::{SharedSet, Sharing};
use crate::compact::groups::CompactGroups;
use crate::engine::params::{MemberNumber, NoParams, RuntimeParams};
use crate::engine::traits::WholeEngine;
use crate::fold::gap::Folding;
use crate::fold::whole::Folded;
use crate::program::machine::{self, CompactTracing, Machine, State};
use crate::program::plan::{Plan, SetPlan};
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::matches::Search;
use crate::search::spans::SpanEngine;
use crate::table::encoding::Cells;
use crate::table::list::List;
use crate::table::symbols::SymbolMap;
use crate::trace::table::{GroupTrace, Lexicon, Shortcut, Spelling};
use crate::trace::tracer::Tracing;

/// Is told of a member and its distance, perhaps more than once, and gives the greatest distance
/// that is still of interest.
pub type VisitMember<'v> = &'v mut dyn FnMut(usize, u32) -> u32;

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

    /// If not, no member has a folding.
    const MAY_FOLD: bool;
    /// Whether a ranking may allocate.
    const HAS_HEAP: bool = false;
    /// Whether `joint` is sure to have a DFA.
    const ALWAYS_HAS_DFA: bool = false;

    /// Which jobs its [`shared`](Self::shared) program does.
    const SHARING: Sharing = Sharing::Nothing;

    fn plan(&self) -> SetPlan;
    fn member_count(&self) -> usize;
    /// No member gives any input a greater distance.
    fn greatest_distance(&self) -> u32;
    /// Whether [`each_match`](Self::each_match) is done sooner if only the nearest members are wanted.
    fn finds_nearest_first(&self) -> bool;
    /// The bytes of the tables behind `nearest`.
    fn table_bytes(&self) -> usize;
    /// It has the DFA of all members, if there is one.
    fn joint(&self) -> &Whole<'_, impl WholeEngine>;
    fn joint_folding(&self) -> Option<Folding<'_>>;

    /// For each state of that DFA, the least distance that it leads to, plus 1. It may be empty.
    fn joint_ahead(&self) -> Cells<'_> {
        Cells { width: 1, bytes: &[] }
    }
    /// It is there unless [`SHARING`](Self::SHARING) says that it does nothing.
    #[inline(always)]
    fn shared(&self) -> Option<SharedSet<'_>> {
        None
    }
    fn labels(&self) -> List<'_>;
    fn roster(&self) -> &Roster<'_>;

    fn program_plan(&self, program: usize) -> Plan;
    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>);
    fn folding(&self, program: usize) -> Option<Folding<'_>>;
    fn ahead(&self, program: usize) -> Cells<'_>;
    fn search<'s>(&'s self, program: usize, params: &'s dyn RuntimeParams) -> Search<'s>;
    fn groups(&self, program: usize) -> &GroupTrace<'_>;
    fn shortcut(&self, program: usize) -> Option<&dyn Shortcut>;
    fn spelling(&self, program: usize) -> &Spelling<'_>;
    fn lexicon(&self, program: usize) -> &Lexicon<'_>;

    /// It is the shared program's wherever that does any job.
    fn group_finder(&self, program: usize) -> Option<&CompactGroups<'_>>;

    /// The symbol map and the folding that the tracer's tables were made for. Those of `whole` and
    /// `folding` are others if they are a shared program's.
    #[inline(always)]
    fn tracer_input(&self, program: usize) -> (&SymbolMap<'_>, Option<Folding<'_>>) {
        (&self.whole(program).0.symbols, self.folding(program))
    }

    /// Shows `visit` the members that take all of `input`. The plain way is [`try_each_member`].
    fn each_match(&self, input: &[u8], visit: VisitMember<'_>);
    /// Offers `page` the completions of `input` that it may want. The plain way is [`complete_each_member`].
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

/// Offers `page` every completion of `input`, by running the program of each member.
pub fn complete_each_member(set: &impl SetMachine, input: &[u8], page: &mut Page<'_>) {
    let ranks = (0..set.member_count()).filter_map(|member| complete_member(set, member, input));
    ranks.for_each(|rank| page.offer(rank));
}

/// The shared program, if it is what reads whole input.
#[inline(always)]
pub(crate) fn shared_reader<S: SetMachine>(set: &S) -> Option<SharedSet<'_>> {
    if const { matches!(S::SHARING, Sharing::Nothing) } { None } else { set.shared() }
}

/// A member's distance, by its program.
#[inline]
pub fn member_distance(set: &impl SetMachine, member: usize, input: &[u8]) -> Option<u32> {
    match shared_reader(set) {
        Some(shared) => shared.distance(member, input),
        None => machine::distance(&MemberMachine::new(set, member), input),
    }
}

/// How far a member can follow `input`.
#[inline(always)]
pub(crate) fn member_progress<S: SetMachine>(
    set: &S,
    member: usize,
    input: &[u8],
) -> Option<Progress> {
    if let Some(shared) = shared_reader(set) {
        return shared.progress(member, input);
    }
    let own = &MemberMachine::new(set, member);
    let engine = &own.whole().engine;
    let context = own.whole().context(own.params());
    match own.folding().filter(|_| S::MAY_FOLD) {
        Some(folding) => progress(&Folded { folding, engine }, context, own.ahead(), input),
        None => progress(engine, context, own.ahead(), input),
    }
}

/// A member's rank as a completion of `input`, by its program.
pub fn complete_member(set: &impl SetMachine, member: usize, input: &[u8]) -> Option<Rank> {
    if let Some(shared) = shared_reader(set) {
        return shared.progress(member, input)?.completion(member, input);
    }
    let own = &MemberMachine::new(set, member);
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
    number: MemberNumber,
    word: MemberWord<'s>,
}

impl<S> Clone for MemberMachine<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for MemberMachine<'_, S> {}

impl<'s, S: SetMachine> MemberMachine<'s, S> {
    const IS_SHARED: bool = matches!(S::SHARING, Sharing::Everything);

    #[inline]
    pub fn new(set: &'s S, member: usize) -> Self {
        let Roster { words, spellings, programs, cases, .. } = set.roster();
        let program = programs.try_get(member).unwrap_or(0) as usize;
        // A shared program has the words of its members built in.
        let word = if Self::IS_SHARED { &[] } else { words.get(member) };
        let (Whole { symbols, .. }, placeholders) = set.whole(program);
        let is_narrow = symbols.is_bytes() || word.is_ascii();
        let spelled = if S::MAY_FOLD && !Self::IS_SHARED { spellings.get(member) } else { &[] };
        Self {
            set,
            program,
            number: MemberNumber(member),
            word: MemberWord { word, spelled, is_narrow, placeholders, symbols, cases },
        }
    }

    #[inline(always)]
    pub(crate) fn search(&self) -> Search<'_> {
        self.set.search(self.program, self.params())
    }
}

impl<'s, S: SetMachine> Machine for MemberMachine<'s, S> {
    type WholeState = S::WholeState;
    type SearchState = S::SearchState;
    type IndexState = S::IndexState;

    const MAY_FOLD: bool = S::MAY_FOLD;

    #[inline(always)]
    fn params(&self) -> &dyn RuntimeParams {
        if Self::IS_SHARED { &self.number } else { &self.word }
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

    fn shortcut(&self) -> Option<&dyn Shortcut> {
        self.set.shortcut(self.program)
    }

    fn spelling(&self) -> &Spelling<'_> {
        self.set.spelling(self.program)
    }

    fn lexicon(&self) -> &Lexicon<'_> {
        self.set.lexicon(self.program)
    }

    #[inline(always)]
    fn group_finder(&self) -> Option<&CompactGroups<'_>> {
        self.set.group_finder(self.program)
    }

    #[inline(always)]
    fn compact_tracing(&self) -> Option<CompactTracing<'_>> {
        let finder = self.group_finder()?;
        Some(match shared_reader(self.set) {
            Some(shared) => CompactTracing {
                finder,
                params: &NoParams,
                member: Some(self.number),
                folding: shared.folding,
            },
            None => CompactTracing {
                finder,
                params: self.params(),
                member: None,
                folding: self.folding(),
            },
        })
    }

    #[inline(always)]
    fn tracing(&self) -> Tracing<'_> {
        let (symbols, folding) = self.set.tracer_input(self.program);
        Tracing {
            groups: self.groups(),
            shortcut: self.shortcut(),
            symbols,
            params: self.params(),
            folding,
        }
    }
}
