//! What a `PatternSet` is made of: its tables, read once and for all.

use alloc::boxed::Box;
use alloc::vec::Vec;

use are_accel::support::{AnyWholeEngine, FastEncoded, IndexedSearch, IndexedSet, SetIndex};
use are_runtime::parts::{
    Cells, CompactGroups, ENTRY_LEN, EncodedSet, Fold, Folding, GroupTrace, HeapState, Lexicon,
    List, Page, Placeholders, Roster, RuntimeParams, Search, SearchIndex, SetMachine,
    SetPlanFields, Shortcut, Signatures, Spelling, VisitMember, Whole, WholeEngine,
    complete_each_member, try_each_member,
};
use are_runtime::{Plan, SetPlan};
use yoke::{Yoke, Yokeable};

use super::scratch::{self, InlineState};
use super::views::Views;
use crate::compile::set_program::SetProgram;

/// Every view of a set.
#[derive(Yokeable)]
pub struct SetViews<'a> {
    encoded: EncodedSet<'a>,
    plan: SetPlanFields,
    joint: Whole<'a, AnyWholeEngine<'a>>,
    fold: Option<Fold<'a>>,
    joint_signatures: Signatures<'a>,
    /// They are missing if the core runs the set alone.
    indexes: Option<IndexViews<'a>>,
    roster: Roster<'a>,
    programs: Vec<MemberViews<'a>>,
}

/// The index for each job.
struct IndexViews<'a> {
    encoded: IndexedSet<'a>,
    finds_nearest_first: bool,
    whole: SetIndex<'a>,
    search: IndexedSearch<'a>,
    completion: SetIndex<'a>,
}

struct MemberViews<'a> {
    whole: (Whole<'a, AnyWholeEngine<'a>>, Placeholders<'a>),
    views: Views<'a>,
}

impl<'a> SetViews<'a> {
    fn read(set: &'a SetProgram) -> Self {
        let encoded = set.encoded(scratch::lend);
        let joint = set.joint.encoded(scratch::lend);
        let indexes = set.indexed(scratch::lend).map(|encoded| IndexViews {
            encoded,
            finds_nearest_first: encoded.plan().whole.finds_nearest_first(),
            whole: encoded.whole_index(),
            search: encoded.search_index(),
            completion: encoded.completion_index(),
        });
        let mut views = Self {
            encoded,
            plan: encoded.plan(),
            joint: joint.plain_whole(&set.joint.plan),
            fold: joint.core.fold(),
            joint_signatures: joint.core.signatures(),
            indexes,
            roster: encoded.roster(),
            programs: Vec::with_capacity(set.members.program_count),
        };
        for number in 0..set.members.program_count {
            let program = views.program_tables(number);
            let plan = &program.core.plan();
            let whole = (program.plain_whole(plan), program.core.placeholders());
            views.programs.push(MemberViews { whole, views: Views::read(&program, plan) });
        }
        views
    }

    fn program_tables(&self, number: usize) -> FastEncoded<'a> {
        match &self.indexes {
            Some(indexes) => indexes.encoded.program(number),
            None => FastEncoded { core: self.encoded.program(number), tables: Default::default() },
        }
    }
}

/// A set's program, with its tables read once and for all.
pub struct PatternSetMachine(Box<Yoke<SetViews<'static>, Box<SetProgram>>>);

impl PatternSetMachine {
    pub(super) fn program(&self) -> &SetProgram {
        self.0.backing_cart()
    }

    #[inline(always)]
    fn views(&self) -> &SetViews<'_> {
        self.0.get()
    }

    #[inline(always)]
    fn member_views(&self, program: usize) -> &Views<'_> {
        &self.views().programs[program].views
    }

    pub(super) fn read(program: SetProgram) -> Self {
        Self(Box::new(Yoke::attach_to_cart(Box::new(program), |program| SetViews::read(program))))
    }
}

impl Clone for PatternSetMachine {
    fn clone(&self) -> Self {
        Self::read(self.program().clone())
    }
}

impl SetMachine for PatternSetMachine {
    type WholeState = InlineState<64>;
    type SearchState = InlineState<64>;
    type IndexState = HeapState;
    type ShortPage = InlineState<{ 16 * ENTRY_LEN }>;
    type LongPage = Self::ShortPage;
    type MemberBits = HeapState;

    const MAY_FOLD: bool = true;
    const HAS_HEAP: bool = true;

    #[inline]
    fn plan(&self) -> SetPlan {
        match &self.views().indexes {
            Some(indexes) => indexes.encoded.describe(),
            None => self.views().plan.describe(),
        }
    }

    fn member_count(&self) -> usize {
        self.views().plan.counts.all as usize
    }

    fn greatest_distance(&self) -> u32 {
        self.views().plan.greatest_distance
    }

    fn finds_nearest_first(&self) -> bool {
        self.views().indexes.as_ref().is_some_and(|indexes| indexes.finds_nearest_first)
    }

    fn table_bytes(&self) -> usize {
        match &self.views().indexes {
            Some(indexes) => indexes.encoded.table_bytes(),
            None => self.views().plan.table_bytes(),
        }
    }

    #[inline]
    fn joint(&self) -> &Whole<'_, impl WholeEngine> {
        &self.views().joint
    }

    #[inline]
    fn joint_folding(&self) -> Option<Folding<'_>> {
        Folding::new(self.views().fold.as_ref(), self.views().joint_signatures)
    }

    #[inline]
    fn folding(&self, program: usize) -> Option<Folding<'_>> {
        Folding::new(self.views().fold.as_ref(), self.member_views(program).signatures)
    }

    fn ahead(&self, program: usize) -> Cells<'_> {
        self.member_views(program).ahead
    }

    #[inline]
    fn each_completion(&self, input: &[u8], page: &mut Page<'_>) {
        match &self.views().indexes {
            Some(indexes) => indexes.completion.each_completion(self, input, page),
            None => complete_each_member(self, input, page),
        }
    }

    fn each_match(&self, input: &[u8], visit: VisitMember<'_>) {
        match &self.views().indexes {
            Some(indexes) => {
                indexes.whole.each_match(self, self.views().plan.lengths, input, visit)
            }
            None => try_each_member(self, input, visit),
        }
    }

    #[inline]
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        self.views().indexes.as_ref()?.search.for_text(text)
    }

    fn labels(&self) -> List<'_> {
        self.views().encoded.labels()
    }

    #[inline]
    fn roster(&self) -> &Roster<'_> {
        &self.views().roster
    }

    fn program_plan(&self, program: usize) -> Plan {
        let tables = self.views().program_tables(program);
        tables.describe(&tables.core.plan())
    }

    #[inline]
    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>) {
        &self.views().programs[program].whole
    }

    #[inline]
    fn search<'s>(&'s self, program: usize, params: &'s dyn RuntimeParams) -> Search<'s> {
        let views = self.member_views(program);
        Search { ends: views.ends(params), spans: views.spans() }
    }

    #[inline]
    fn shortcut(&self, program: usize) -> Option<&dyn Shortcut> {
        self.member_views(program).shortcut.as_dyn()
    }

    fn groups(&self, program: usize) -> &GroupTrace<'_> {
        &self.member_views(program).groups
    }

    fn spelling(&self, program: usize) -> &Spelling<'_> {
        &self.member_views(program).spelling
    }

    fn lexicon(&self, program: usize) -> &Lexicon<'_> {
        &self.member_views(program).lexicon
    }

    #[inline]
    fn group_finder(&self, program: usize) -> Option<&CompactGroups<'_>> {
        self.member_views(program).compact_groups.as_deref()
    }
}
