//! Sets compiled at run time.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use are_accel::format::SetPlanFields;
use are_accel::support::{
    AnySpanEngine, AnyWholeEngine, EncodedSet, EndsView, FoldedSearch, HeapState, SetIndex, SetJob,
};
use are_runtime::parts::{
    Cells, CompactGroups, ENTRY_LEN, Fold, Folding, GroupTrace, Lexicon, List, Page, Placeholders,
    Roster, RuntimeParams, Search, SearchIndex, SetMachine, Signatures, Spelling, VisitMember,
    Whole, WholeEngine,
};
use are_runtime::{MatcherSet, Plan, SetPlan};
use yoke::{Yoke, Yokeable};

use super::scratch::{self, InlineState};
use crate::base::error::{Error, Warning};
use crate::base::limits::{SET_PATTERNS, SET_WORDS};
use crate::compile::members::{Members, SetKind};
use crate::compile::set::{self, SetProgram};
use crate::expr::cost_table::CostTable;
use crate::syntax::entry::Body;
use crate::syntax::origin::Origin;
use crate::syntax::settings::Settings;

/// Many patterns compiled at run time. Its methods are those of [`MatcherSet`].
///
/// ```
/// use are::{MatcherSet, PatternSet};
///
/// let dictionary = PatternSet::from_words("T<2>(_)", ["receive", "recipe", "relieve"])?;
/// let hints: Vec<_> = dictionary.ranked("recieve").map(|(id, _)| dictionary.label(id)).collect();
/// assert_eq!(hints, ["receive", "relieve", "recipe"]);
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone)]
pub struct PatternSet(PatternSetMachine);

/// Every view of a set.
#[derive(Yokeable)]
pub struct SetViews<'a> {
    encoded: EncodedSet<'a>,
    plan: SetPlanFields,
    joint: Whole<'a, AnyWholeEngine<'a>>,
    fold: Option<Fold<'a>>,
    joint_signatures: Signatures<'a>,
    completion_index: SetIndex<'a>,
    whole_index: SetIndex<'a>,
    search_index: SetIndex<'a>,
    roster: Roster<'a>,
    programs: Vec<MemberViews<'a>>,
}

struct MemberViews<'a> {
    whole: (Whole<'a, AnyWholeEngine<'a>>, Placeholders<'a>),
    ends: EndsView<'a>,
    spans: AnySpanEngine<'a>,
    groups: GroupTrace<'a>,
    spelling: Spelling<'a>,
    lexicon: Lexicon<'a>,
    signatures: Signatures<'a>,
    ahead: Cells<'a>,
    folded: Option<Box<FoldedSearch<'a>>>,
    compact_groups: Option<Box<CompactGroups<'a>>>,
}

/// A set's program, with its tables read once and for all.
pub struct PatternSetMachine(Box<Yoke<SetViews<'static>, Box<SetProgram>>>);

impl PatternSetMachine {
    fn program(&self) -> &SetProgram {
        self.0.backing_cart()
    }

    #[inline(always)]
    fn views(&self) -> &SetViews<'_> {
        self.0.get()
    }

    fn read(program: SetProgram) -> Self {
        Self(Box::new(Yoke::attach_to_cart(Box::new(program), |program| {
            let encoded = program.encoded(scratch::lend);
            let programs = (0..program.members.program_count).map(|number| {
                let program = encoded.program(number);
                let views = encoded.program(number).views();
                MemberViews {
                    whole: program.with_placeholders(&program.plan()),
                    ends: views.ends,
                    spans: views.spans,
                    groups: views.groups,
                    spelling: views.spelling,
                    lexicon: views.lexicon,
                    signatures: views.signatures,
                    ahead: views.ahead,
                    compact_groups: program.compact_groups(&program.plan()).map(Box::new),
                    folded: program.folded_search().map(Box::new),
                }
            });
            let joint = program.joint.encoded(scratch::lend);
            SetViews {
                encoded,
                plan: encoded.plan(),
                joint: joint.views().whole.plain,
                fold: joint.fold(),
                joint_signatures: joint.signatures(),
                completion_index: encoded.index(SetJob::Completion),
                whole_index: encoded.index(SetJob::Whole),
                search_index: encoded.index(SetJob::Search),
                roster: encoded.roster(),
                programs: programs.collect(),
            }
        })))
    }
}

impl Clone for PatternSetMachine {
    fn clone(&self) -> Self {
        Self::read(self.program().clone())
    }
}

impl PatternSet {
    /// Compiles each of `patterns`, as [`Pattern::new`](crate::Pattern::new) would.
    ///
    /// # Errors
    ///
    /// If one is not a pattern or passes a limit, if they disagree on `bytes`, `alphabet` or folding, or if
    /// there are more than 10,000. [`Error::member`] says which it is.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        Self::of_patterns(patterns, &[])
    }

    /// Compiles `template` for each of `words`, with `_` standing for the word as quoted text would.
    ///
    /// # Errors
    ///
    /// If the template is not a pattern or has no `_`, if it cannot take one of the words, or if
    /// there are more than 1,000,000. With `disjoint`, also if two words accept one input.
    pub fn from_words(
        template: &str,
        words: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        Self::of_words(template, words, &[])
    }

    /// What in its patterns or its template probably does not mean what their author thinks.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.0.program().warnings
    }

    pub(super) fn of_patterns(
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
        costs: &[(String, CostTable)],
    ) -> Result<Self, Error> {
        // One more than the limit, so that an endless iterator is an error too.
        let patterns: Vec<_> = patterns.into_iter().take(SET_PATTERNS + 1).collect();
        compile_patterns(
            &patterns.iter().map(AsRef::as_ref).collect::<Vec<&str>>(),
            Origin::Text(costs),
        )
    }

    pub(super) fn of_words(
        template: &str,
        words: impl IntoIterator<Item = impl AsRef<str>>,
        costs: &[(String, CostTable)],
    ) -> Result<Self, Error> {
        let words: Vec<_> = words.into_iter().take(SET_WORDS + 1).collect();
        compile_words(
            template,
            &words.iter().map(AsRef::as_ref).collect::<Vec<&str>>(),
            Origin::Text(costs),
        )
    }
}

fn compile_words(text: &str, labels: &[&str], origin: Origin<'_>) -> Result<PatternSet, Error> {
    let compile = || {
        let (settings, span) = Settings::read(text, origin, true)?;
        let bodies =
            [Body { text, span, settings: &settings, origin, item: "", fields: &[] }].into();
        set::compile(&Members { kind: SetKind::Words, is_macro: false, bodies, labels })
    };
    let mut program = compile().map_err(|error| error.within(text))?;
    program.warnings =
        program.warnings.into_iter().map(|warning| Warning(warning.0.within(text))).collect();
    Ok(PatternSet(PatternSetMachine::read(program)))
}

fn compile_patterns(labels: &[&str], origin: Origin<'_>) -> Result<PatternSet, Error> {
    if labels.is_empty() {
        return compile_words("_", &[], origin);
    }
    let blame =
        |member: usize, error: Error| error.within(labels[member]).about(member, labels[member]);
    let read = |(member, text): (usize, &&str)| {
        Settings::read(text, origin, false).map_err(|error| blame(member, error))
    };
    let settings: Vec<(Settings, _)> =
        labels.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    let symbols = |member: usize| {
        (settings[member].0.alphabet().bytes, &settings[member].0.alphabet().symbols)
    };
    if let Some(member) = (1..labels.len()).find(|&member| symbols(member) != symbols(0)) {
        let message = "this pattern and the first disagree on `bytes` or `alphabet`";
        let help = "give every member the same, or put them in separate sets";
        return Err(blame(member, Error::new(0..settings[member].1.start, message, help)));
    }
    let folds = |member: usize| &settings[member].0.alphabet().folds;
    if let Some(member) = (1..labels.len()).find(|&member| folds(member) != folds(0)) {
        let message = "this pattern and the first disagree on folding";
        let help = "give every member the same `fold`, `normalize` and `ignore_accents`, and the same case directive if a rule has letters; or put them in separate sets";
        return Err(blame(member, Error::new(0..settings[member].1.start, message, help)));
    }
    let word_symbols = |member: usize| &settings[member].0.alphabet().word_symbols;
    if let Some(member) = (1..labels.len()).find(|&member| word_symbols(member) != word_symbols(0))
    {
        let message = "this pattern and the first disagree on `word_symbols`";
        let help = "give every member the same, or put them in separate sets";
        return Err(blame(member, Error::new(0..settings[member].1.start, message, help)));
    }
    let bodies = labels.iter().zip(&settings).map(|(text, (settings, span))| Body {
        text,
        span: span.clone(),
        settings,
        origin,
        item: "",
        fields: &[],
    });
    let program = set::compile(&Members {
        kind: SetKind::Patterns,
        is_macro: false,
        bodies: bodies.collect(),
        labels,
    })?;
    Ok(PatternSet(PatternSetMachine::read(program)))
}

impl fmt::Debug for PatternSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PatternSet").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl MatcherSet for PatternSet {
    type Id = usize;
    type Machine = PatternSetMachine;

    #[inline(always)]
    fn __machine(&self) -> &PatternSetMachine {
        &self.0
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
        self.views().plan.describe()
    }

    fn member_count(&self) -> usize {
        self.views().plan.counts.all as usize
    }

    fn greatest_distance(&self) -> u32 {
        self.views().plan.greatest_distance
    }

    fn finds_nearest_first(&self) -> bool {
        self.views().plan.whole.finds_nearest_first()
    }

    fn table_bytes(&self) -> usize {
        self.views().plan.table_bytes()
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
        Folding::new(self.views().fold.as_ref(), self.views().programs[program].signatures)
    }

    fn ahead(&self, program: usize) -> Cells<'_> {
        self.views().programs[program].ahead
    }

    #[inline]
    fn each_completion(&self, input: &[u8], page: &mut Page<'_>) {
        self.views().completion_index.each_completion(self, input, page);
    }

    fn each_match(&self, input: &[u8], visit: VisitMember<'_>) {
        self.views().whole_index.each_match(self, self.views().plan.lengths, input, visit);
    }

    #[inline]
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        self.views().search_index.for_text(text)
    }

    fn labels(&self) -> List<'_> {
        self.views().encoded.labels()
    }

    #[inline]
    fn roster(&self) -> &Roster<'_> {
        &self.views().roster
    }

    fn program_plan(&self, program: usize) -> Plan {
        self.views().encoded.program(program).plan().describe()
    }

    #[inline]
    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>) {
        &self.views().programs[program].whole
    }

    #[inline]
    fn search<'s>(&'s self, program: usize, params: &'s dyn RuntimeParams) -> Search<'s> {
        match &self.views().programs[program] {
            MemberViews { folded: Some(folded), .. } => {
                Search { ends: folded.ends(params), spans: folded.spans() }
            }
            MemberViews { ends, spans, .. } => {
                Search { ends: ends.ends(params), spans: spans.as_dyn() }
            }
        }
    }

    fn groups(&self, program: usize) -> &GroupTrace<'_> {
        &self.views().programs[program].groups
    }

    fn spelling(&self, program: usize) -> &Spelling<'_> {
        &self.views().programs[program].spelling
    }

    fn lexicon(&self, program: usize) -> &Lexicon<'_> {
        &self.views().programs[program].lexicon
    }

    #[inline]
    fn group_finder(&self, program: usize) -> Option<&CompactGroups<'_>> {
        self.views().programs[program].compact_groups.as_deref()
    }
}
