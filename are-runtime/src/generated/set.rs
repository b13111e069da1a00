//! The sets that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use super::engines::{Engines, Tables};
use super::matcher::Compiled;
use super::set_engines::{AllPrograms, ProgramTables, SetEngines, SetTables};
use crate::api::set::{MatcherSet, MemberId};
use crate::compact::groups::CompactGroups;
use crate::compact::program::Compact;
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::WholeEngine;
use crate::fold::gap::{Folding, Signatures};
use crate::program::machine::Machine;
use crate::program::on_stack::on_stack;
use crate::program::plan::{Plan, SetPlan};
use crate::program::tables::{PlanFields, Table};
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::matches::Search;
use crate::set::machine::{SetMachine, VisitMember};
use crate::set::placeholders::Placeholders;
use crate::set::ranking::{ENTRY_LEN, Page};
use crate::set::roster::Roster;
use crate::set::search::SearchIndex;
use crate::set::shared::{SharedSet, Sharing};
use crate::set::tables::SetPlanFields;
use crate::table::encoding::{Cells, Reader};
use crate::table::list::List;
use crate::table::symbols::SymbolMap;
use crate::trace::table::{GroupTrace, Lexicon, Shortcut, Spelling};

/// The entries of a short page, and the most of a long one. Both are on the stack.
const SHORT_PAGE: usize = if cfg!(target_pointer_width = "64") { 64 } else { 16 };
const LONG_PAGE: usize = if cfg!(target_pointer_width = "64") { 4096 } else { 32 };

/// The length of a short page. A set whose shared program does everything ranks without one.
pub const fn short_page_len(is_shared: bool) -> usize {
    if is_shared { 0 } else { ENTRY_LEN * SHORT_PAGE }
}

/// The length of a long page for so many members. With room to spare, it is seldom sorted.
pub const fn long_page_len(members: usize) -> usize {
    ENTRY_LEN * if members < LONG_PAGE / 2 - 4 { 2 * members + 8 } else { LONG_PAGE }
}

/// A set from the macro that has `N` programs. It holds their views, by job.
pub struct Programs<T, const N: usize>(PhantomData<fn() -> T>);

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> Programs<T, N> {
    const PLAN: SetPlanFields = T::SET.plan();
    const IS_SHARED: bool = matches!(Self::PLAN.sharing, Sharing::Everything);
    const SHARED_PLAN: PlanFields = Compiled::<T::Shared>::PLAN;
    pub(super) const SHARED: SharedSet<'static> = SharedSet {
        shared: &T::Shared::ENCODED.shared(&Self::SHARED_PLAN),
        folding: Folding::new(Compiled::<T>::FOLD.as_ref(), T::Shared::ENCODED.signatures()),
    };
    const ROSTER: Roster<'static> = T::SET.roster();
    const PROGRAMS: &'static [ProgramTables; N] = AllPrograms::<T, N>::TABLES;
    const SIGNATURES: [Signatures<'static>; N] =
        crate::__array!(N, |number| Self::PROGRAMS[number].encoded.signatures());
    const AHEAD: [Cells<'static>; N] =
        crate::__array!(N, |number| Self::PROGRAMS[number].encoded.ahead());
    const GROUPS: [GroupTrace<'static>; N] = crate::__array!(N, |number| {
        let program = &Self::PROGRAMS[number];
        program.encoded.groups(&program.plan)
    });
    const SPELLINGS: [Spelling<'static>; N] =
        crate::__array!(N, |number| Self::PROGRAMS[number].encoded.spelling());
    const LEXICONS: [Lexicon<'static>; N] =
        crate::__array!(N, |number| Self::PROGRAMS[number].encoded.lexicon());
    const COMPACT_GROUPS: [Option<CompactGroups<'static>>; N] = crate::__array!(N, |number| {
        let program = &Self::PROGRAMS[number];
        program.encoded.compact_groups(&program.plan)
    });

    #[inline(always)]
    fn own_folding(program: usize) -> Option<Folding<'static>> {
        if !Compiled::<T>::FOLDS {
            return None;
        }
        Folding::new(Compiled::<T>::FOLD.as_ref(), (const { &Self::SIGNATURES })[program])
    }
}

impl<T: SetTables, const N: usize> SetMachine for Programs<T, N> {
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;
    type ShortPage = T::ShortPage;
    type LongPage = T::LongPage;
    type MemberBits = T::MemberBits;

    const MAY_FOLD: bool = Compiled::<T>::FOLDS;
    const ALWAYS_HAS_DFA: bool = Compiled::<T>::PLAN.has(Table::Dfa);
    const SHARING: Sharing = match Self::PLAN.sharing {
        // Where flash is cheap, the members' own programs are worth their size.
        Sharing::WholeInput if cfg!(target_pointer_width = "64") => Sharing::Nothing,
        sharing => sharing,
    };

    #[inline(always)]
    fn plan(&self) -> SetPlan {
        T::SetEngines::PLAN
    }

    #[inline(always)]
    fn member_count(&self) -> usize {
        Self::PLAN.counts.all as usize
    }

    #[inline(always)]
    fn greatest_distance(&self) -> u32 {
        Self::PLAN.greatest_distance
    }

    #[inline(always)]
    fn finds_nearest_first(&self) -> bool {
        T::SetEngines::FINDS_NEAREST_FIRST
    }

    #[inline(always)]
    fn table_bytes(&self) -> usize {
        T::SetEngines::TABLE_BYTES
    }

    #[inline(always)]
    fn joint(&self) -> &Whole<'_, impl WholeEngine> {
        T::Engines::WHOLE
    }

    #[inline(always)]
    fn joint_folding(&self) -> Option<Folding<'_>> {
        const { Folding::new(Compiled::<T>::FOLD.as_ref(), T::ENCODED.signatures()) }
    }

    #[inline(always)]
    fn joint_ahead(&self) -> Cells<'_> {
        const { T::ENCODED.ahead() }
    }

    #[inline(always)]
    fn shared(&self) -> Option<SharedSet<'_>> {
        Some(Self::SHARED)
    }

    #[inline(always)]
    fn each_completion(&self, input: &[u8], page: &mut Page<'_>) {
        T::SetEngines::each_completion(self, input, page);
    }

    #[inline(always)]
    fn each_match(&self, input: &[u8], visit: VisitMember<'_>) {
        T::SetEngines::each_match(self, input, visit);
    }

    #[inline(always)]
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        T::SetEngines::search_index(text)
    }

    fn labels(&self) -> List<'_> {
        const { T::SET.labels() }
    }

    fn roster(&self) -> &Roster<'_> {
        &Self::ROSTER
    }

    fn program_plan(&self, program: usize) -> Plan {
        if Self::IS_SHARED {
            <T::Shared as Tables>::Engines::PLAN
        } else {
            T::SetEngines::PROGRAM_PLANS[program]
        }
    }

    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>) {
        T::SetEngines::whole(program)
    }

    #[inline(always)]
    fn folding(&self, program: usize) -> Option<Folding<'_>> {
        if Self::IS_SHARED { Self::SHARED.folding } else { Self::own_folding(program) }
    }

    #[inline(always)]
    fn tracer_input(&self, program: usize) -> (&SymbolMap<'_>, Option<Folding<'_>>) {
        (T::SetEngines::own_symbols(program), Self::own_folding(program))
    }

    #[inline(always)]
    fn group_finder(&self, program: usize) -> Option<&CompactGroups<'_>> {
        if const { !matches!(Self::SHARING, Sharing::Nothing) } {
            return (const { &Compiled::<T::Shared>::NEW }).group_finder();
        } else if const { !Self::PLAN.is_small } {
            return None;
        }
        // This stands in for a program that has no groups. If the result could be `None`, the
        // tracer would be linked.
        const NO_GROUPS: &CompactGroups<'_> = &CompactGroups {
            program: Compact::read(&mut Reader(&[])),
            names: List::read(&[]),
            symbols: SymbolMap::read(&[], None),
            scratch: Scratch { len: 0, lend: on_stack::<0> },
        };
        Some((const { &Self::COMPACT_GROUPS })[program].as_ref().unwrap_or(NO_GROUPS))
    }

    fn ahead(&self, program: usize) -> Cells<'_> {
        if Self::IS_SHARED {
            const { T::Shared::ENCODED.ahead() }
        } else {
            (const { &Self::AHEAD })[program]
        }
    }

    fn search<'s>(&'s self, program: usize, params: &'s dyn RuntimeParams) -> Search<'s> {
        let search = if Self::IS_SHARED {
            let shared = const { &Compiled::<T::Shared>::NEW };
            Search { ends: shared.ends(), spans: shared.spans() }
        } else {
            T::SetEngines::SEARCHES[program]
        };
        Search { ends: Ends { params, ..search.ends }, ..search }
    }

    fn groups(&self, program: usize) -> &GroupTrace<'_> {
        &(const { &Self::GROUPS })[program]
    }

    #[inline(always)]
    fn shortcut(&self, program: usize) -> Option<&dyn Shortcut> {
        T::SetEngines::shortcut(program)
    }

    fn spelling(&self, program: usize) -> &Spelling<'_> {
        &(const { &Self::SPELLINGS })[program]
    }

    fn lexicon(&self, program: usize) -> &Lexicon<'_> {
        &(const { &Self::LEXICONS })[program]
    }
}

impl<T, const N: usize> Programs<T, N> {
    pub const NEW: Self = Self(PhantomData);
}

/// The type of an enum's `SET`, and of an `are!` expression with `words`.
pub struct CompiledSet<T, Id, const N: usize>(PhantomData<fn() -> (T, Id)>);

impl<T, Id, const N: usize> CompiledSet<T, Id, N> {
    /// A constant, so that a reference to it lives for ever.
    pub const NEW: Self = Self(PhantomData);
}

impl<T, Id, const N: usize> Clone for CompiledSet<T, Id, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, Id, const N: usize> Copy for CompiledSet<T, Id, N> {}

impl<T, Id, const N: usize> fmt::Debug for CompiledSet<T, Id, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("are!(…)")
    }
}

impl<T: SetTables, Id: MemberId, const N: usize> MatcherSet for CompiledSet<T, Id, N> {
    type Id = Id;
    type Machine = Programs<T, N>;

    #[inline(always)]
    fn __machine(&self) -> &Programs<T, N> {
        &Programs::NEW
    }
}
