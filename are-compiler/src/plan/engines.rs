//! Which engine does each job for a pattern. This is the one place that chooses.
//!
//! | Job | First choice | Else |
//! |---|---|---|
//! | whole input | DFA | Myers, Wu-Manber, interpreter |
//! | ends | DFA for search | Myers, Wu-Manber, Shift-Add, DFA from every start, interpreter |
//! | spans | Myers if the word is long or Myers finds the ends, or DFA | Myers, Shift-Add, interpreter |
//!
//! Assertions under folding leave only the DFA for whole input, and the interpreter.
//! With `core_only`, the only engines are the DFA and the interpreter, and there is no prefilter.
//! `optimize_for = size` starts from that plan, and `compile::compact` then changes it.

use alloc::vec::Vec;

use are_accel::format::EngineKind;
use are_runtime::parts::{Anchors, Assertion};

use super::dfa::DfaLimits;
use super::gaps;
use super::max_length::{self, MaxLengthPlan};
use super::prefilter::choice::{self, PrefilterPlan};
use super::shape::{self, Positions, UnitOperator};
use crate::base::error::{Error, Result, Warning};
use crate::base::gather::Gather;
use crate::base::limits::{
    Fueled, MOST_DFA_WORK_AT_RUN_TIME, MOST_DFA_WORK_IN_MACRO, QUICK_DFA_WORK, STACK_SLOTS,
    UNLIMITED, WORK,
};
use crate::derive::brzozowski::{Deterministic, Goal};
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;
use crate::derive::word_dfa;
use crate::derive::word_dfa::ShortWord;
use crate::expr::extent::Extent;
use crate::expr::operator::Bound;
use crate::expr::positions;
use crate::expr::tree::Expr;
use crate::graph::network::Network;
use crate::graph::nfa_builder::{Failure, NfaBuilder};
use crate::syntax::settings::Settings;

/// A DFA finds the spans of matches up to this long by a walk from each start, and those of longer
/// ones by walks in lockstep. The benchmark `thresholds` measures both sides.
const SHORT_MATCH: u32 = 256;
/// The most steps that those walks may take around one match of a word, before two passes of
/// Myers's method replace them. The benchmark `thresholds` measures both sides.
const SPRAWL: u32 = 96;

/// What a pattern is compiled for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose {
    /// If so, scratch is on the stack, and a DFA may take more work.
    pub is_macro: bool,
    pub effort: Effort,
    /// Whether it only helps another program to search, and so is given text that is folded already.
    pub is_helper: bool,
    /// Whether it is only for the alignments of a member whose other jobs a shared program does.
    pub is_shared: bool,
    /// Under `optimize_for = size`, the most bytes with which a DFA is still the smallest engine.
    pub dfa_room: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Everything, and a way to match in `const` code.
    Struct,
    Full,
    /// Everything but a DFA that takes long to build and would save little.
    Quick,
    /// Everything, for a member of a set whose `require_dfa` is about the set.
    Member,
    /// No DFA, for a member of a set that would take too long to build with them.
    Light,
    /// Only a graph, as the word is not known.
    Template,
}

/// The choices, with the automata that had to be built to make them.
pub(crate) struct Blueprint<'a> {
    pub whole: EngineKind,
    pub ends: EngineKind,
    pub spans: EngineKind,
    pub anchors: Anchors,
    /// It has distances only if `whole` says so.
    pub dfa: Option<Deterministic>,
    pub search_dfa: Option<Deterministic>,
    /// Under `tokens`, where no DFA fits: one for the input that is near.
    pub near_dfa: Option<Deterministic>,
    pub operator: Option<UnitOperator<'a>>,
    pub word: Option<Vec<Label>>,
    /// Under `H`, where it is too long for rows.
    pub hamming_word: Option<Vec<Label>>,
    pub rows: Option<Positions>,
    pub weighted_words: Option<(Bound, Vec<Vec<Label>>)>,
    /// For a template, the tracer's graph serves.
    pub graph: Option<Network>,
    pub max_length: MaxLengthPlan,
    pub filter: PrefilterPlan,
    pub warning: Option<Warning>,
}

impl Purpose {
    pub fn new(is_macro: bool, effort: Effort) -> Self {
        Self { is_macro, effort, is_helper: false, is_shared: false, dfa_room: None }
    }

    pub fn dfa_limits(self, settings: &Settings, symbol_bytes: usize) -> DfaLimits {
        let is_required = settings.require_dfa.is_some() && self.effort != Effort::Member;
        let room =
            self.dfa_room.filter(|_| !is_required).map_or(usize::MAX, |room| symbol_bytes + room);
        DfaLimits {
            table_bytes: settings.table_limit().min(room),
            symbol_bytes,
            most_work: if self.is_macro {
                MOST_DFA_WORK_IN_MACRO
            } else {
                MOST_DFA_WORK_AT_RUN_TIME
            },
            is_required,
        }
    }
}

/// Most cases of a log are near their workflow, however high its bound is. A DFA for the distances
/// up to this one measures those over ten times sooner than the interpreter: see the benchmark `workflow`.
const NEAR_DISTANCE: u32 = 4;
/// To try it for a larger graph could double the time to compile, and it would seldom fit.
const MOST_NEAR_PLACES: usize = 256;

/// The DFA of `within!(k, expr)`, for the greatest `k` up to [`NEAR_DISTANCE`] at which it fits.
fn near_dfa(expr: &Expr, deriver: &mut Deriver, limits: DfaLimits) -> Option<Deterministic> {
    let limits = DfaLimits { is_required: false, ..limits };
    let mut widest = None;
    for distance in (1..=NEAR_DISTANCE).filter(|_| expr.supplied_operator().is_none()) {
        deriver.refuel(WORK);
        let start = deriver.lower(expr).and_then(|term| deriver.within(distance, term)).ok()?;
        let Ok(dfa) = limits.build(deriver, &[start], Goal::Distance) else { break };
        widest = Some(dfa);
    }
    widest
}

pub(crate) fn decide<'a>(
    expr: &'a Expr,
    settings: &Settings,
    deriver: &mut Deriver,
    purpose: Purpose,
    symbol_bytes: usize,
) -> Result<Blueprint<'a>> {
    let mut plan = Blueprint {
        whole: EngineKind::Interpreter,
        ends: EngineKind::Interpreter,
        spans: EngineKind::Interpreter,
        anchors: positions::anchors(expr),
        dfa: None,
        search_dfa: None,

        near_dfa: None,
        operator: UnitOperator::of(expr)
            .filter(|_| settings.has_fast_paths() && deriver.signatures == 0),
        word: None,
        hamming_word: None,
        rows: None,
        weighted_words: None,
        graph: None,
        max_length: max_length::of(expr, settings.alphabet()),
        filter: PrefilterPlan::default(),
        warning: None,
    };
    if purpose.effort == Effort::Template {
        return Ok(plan);
    }
    let too_complex = |_| Error::too_complex(expr.span.clone());
    deriver.refuel(WORK);
    if let Some(operator) = &plan.operator {
        plan.word = operator.word(deriver).map_err(too_complex)?;
    }
    if purpose.effort != Effort::Light {
        let mut limits = purpose.dfa_limits(settings, symbol_bytes);
        let is_asked = settings.require_dfa.is_some() || settings.max_table_bytes.is_some();
        if purpose.effort == Effort::Quick && !is_asked && plan.can_do_without_dfa(expr, deriver) {
            limits.most_work = QUICK_DFA_WORK;
        }
        plan.add_dfas(expr, settings, deriver, purpose, limits)?;
    }
    deriver.refuel(WORK);
    if plan.ends != EngineKind::Dfa {
        plan.add_bit_parallel(deriver).map_err(too_complex)?;
    }
    plan.spans = match (plan.whole, plan.ends) {
        _ if searches_by_interpreter(settings, deriver) => EngineKind::Interpreter,
        (EngineKind::Myers, _) | (_, EngineKind::Myers) => EngineKind::Myers,
        (_, EngineKind::ShiftAdd) => EngineKind::ShiftAdd,
        // Walks from many starts take longer than one pass backwards and one forwards.
        (EngineKind::Dfa, _) if plan.has_plain_word() && is_sprawling(expr) => EngineKind::Myers,
        (EngineKind::Dfa, _) if expr.extent.max_symbols <= SHORT_MATCH || plan.anchors.start => {
            EngineKind::Dfa
        }
        (EngineKind::Dfa, _) if settings.has_fast_paths() => EngineKind::EveryStart,
        _ => EngineKind::Interpreter,
    };
    plan.add_graph(expr, deriver, purpose, settings.folds() && !purpose.is_helper)?;
    let is_small =
        plan.graph.as_ref().is_some_and(|graph| graph.vertices.len() <= MOST_NEAR_PLACES);
    if settings.has_tokens() && plan.whole != EngineKind::Dfa && is_small && !settings.is_small() {
        plan.near_dfa = near_dfa(expr, deriver, purpose.dfa_limits(settings, symbol_bytes));
    }
    if !settings.has_fast_paths() || deriver.signatures > 0 {
        return Ok(plan);
    }
    plan.weighted_words = shape::weighted_words(deriver, expr).map_err(too_complex)?;
    if plan.max_length.max_length.symbols != UNLIMITED && !plan.anchors.start {
        plan.filter = choice::choose(expr, settings, plan.ends, plan.max_length.max_length.symbols);
    }
    if plan.max_length.max_length.symbols == UNLIMITED && !plan.anchors.start {
        plan.add_part_filter(expr, settings, deriver);
    }
    Ok(plan)
}

/// Whether no other engine can be given the input of a search.
fn searches_by_interpreter(settings: &Settings, deriver: &Deriver) -> bool {
    settings.has_tokens()
        || deriver.signatures > 0
        || !settings.has_fast_paths() && settings.folds()
}

fn is_sprawling(expr: &Expr) -> bool {
    let Extent { min_symbols, max_symbols, .. } = expr.extent;
    (max_symbols - min_symbols + 1).saturating_mul(min_symbols) > SPRAWL
}

impl Blueprint<'_> {
    /// Lets a search hop between the places where a part of the pattern may be.
    fn add_part_filter(&mut self, expr: &Expr, settings: &Settings, deriver: &Deriver) {
        let Some((parts, has_gaps)) = gaps::parts(expr, settings.alphabet()) else { return };
        // An assertion after a part holds its thread back until the next symbol.
        let max_length = parts.extent.max_symbols + 2;
        // Only the interpreter can wait in a gap.
        let spared = if has_gaps { EngineKind::Interpreter } else { self.ends };
        let filter = choice::choose(&parts, settings, spared, max_length);
        let mut can_wait = || self.graph.as_mut().is_some_and(|graph| gaps::mark(graph, deriver));
        if (filter.pieces.is_some() || filter.windows.cost.is_some()) && (!has_gaps || can_wait()) {
            self.filter = PrefilterPlan { part_length: Some(max_length), has_gaps, ..filter };
            // A DFA for search is faster even without a filter, which is then only for long spans.
            if has_gaps && self.ends != EngineKind::Dfa {
                self.ends = EngineKind::Interpreter;
                self.spans = EngineKind::Interpreter;
            }
        }
    }

    /// Whether a bit-parallel engine can run it, or else its DFA would be huge.
    fn can_do_without_dfa(&self, expr: &Expr, deriver: &mut Deriver) -> bool {
        let has_rows =
            |operator: &UnitOperator<'_>| matches!(operator.positions(deriver), Ok(Some(_)));
        self.word.is_some()
            || self.operator.as_ref().is_some_and(has_rows)
            || gaps::hides_next_part(expr)
    }

    /// Whether Myers's method can search, which it cannot after an assertion.
    fn has_plain_word(&self) -> bool {
        self.word.is_some()
            && self.operator.as_ref().is_some_and(|operator| operator.opening == Assertion::ALWAYS)
    }

    fn add_dfas(
        &mut self,
        expr: &Expr,
        settings: &Settings,
        deriver: &mut Deriver,
        purpose: Purpose,
        limits: DfaLimits,
    ) -> Result<()> {
        let required = settings.require_dfa.clone().filter(|_| limits.is_required);
        if let Some(operator) = expr.supplied_operator() {
            let help =
                "remove `require_dfa`, or declare the costs as rules and write a literal bound";
            return required.map_or(Ok(()), |span| {
                Err(Error::new(
                    span,
                    format!("a pattern with {} has no DFA", operator.supplied_part()),
                    help,
                ))
            });
        }
        // At run time a word may be a query that is used once, and Myers's method is nearly as fast.
        if !purpose.is_macro
            && self.has_plain_word()
            && required.is_none()
            && settings.max_table_bytes.is_none()
        {
            self.dfa =
                self.word_dfa(deriver, Goal::Distance).and_then(|dfa| limits.admit(dfa).ok());
            self.whole = if self.dfa.is_some() { EngineKind::Dfa } else { self.whole };
            return Ok(());
        }
        let start = [deriver.lower(expr).map_err(|_| Error::too_complex(expr.span.clone()))?];
        let is_bounded = expr.extent.max_distance != UNLIMITED;
        let goal = if is_bounded { Goal::Distance } else { Goal::Membership };
        match (limits.build(deriver, &start, goal), required) {
            (Ok(dfa), _) => self.dfa = Some(dfa),
            (Err(reason), Some(span)) => return Err(limits.refusal(reason, span, deriver)),
            (Err(_), None) => return Ok(()),
        }
        if is_bounded && searches_by_interpreter(settings, deriver) {
            self.whole = EngineKind::Dfa;
        } else if is_bounded {
            // To search at the start of the text is just to match.
            self.search_dfa = (!self.anchors.start)
                .then(|| match self.word_dfa(deriver, Goal::Search) {
                    Some(dfa) => limits.admit(dfa).ok(),
                    None => limits.build(deriver, &start, Goal::Search).ok(),
                })
                .flatten();
            self.whole = EngineKind::Dfa;
            self.ends = if self.anchors.start || self.search_dfa.is_some() {
                EngineKind::Dfa
            } else if !settings.has_fast_paths() {
                EngineKind::Interpreter
            } else {
                EngineKind::EveryStart
            };
        }
        Ok(())
    }

    fn word_dfa(&self, deriver: &Deriver, goal: Goal) -> Option<Deterministic> {
        let is_search = goal == Goal::Search;
        let (word, operator) = self.word.as_ref().zip(self.operator.as_ref())?;
        let Bound::Literal(edits @ ..=word_dfa::MOST_EDITS) = operator.bound else { return None };
        let is_plain = word.len() <= word_dfa::LONGEST_WORD
            && (!is_search || word.len() > edits as usize)
            && deriver.kinds.is_empty()
            && deriver.partition.outside.is_empty();
        let matching: Vec<u64> = is_plain
            .then(|| shape::matching(deriver, word.iter()))?
            .iter()
            .map(|positions| positions << 1)
            .gather();
        let swaps = operator.edits.swap;
        word_dfa::build(&ShortWord { matching: &matching, length: word.len(), edits, swaps }, goal)
    }

    fn add_bit_parallel(&mut self, deriver: &mut Deriver) -> Fueled<()> {
        if self.has_plain_word() {
            self.ends = EngineKind::Myers;
        } else if let Some(operator) = &self.operator {
            self.rows = operator.positions(deriver)?;
            if self.rows.is_some() {
                self.ends = EngineKind::WuManber;
            } else if let Some(word) = operator.hamming_word(deriver)? {
                self.ends = EngineKind::ShiftAdd;
                self.hamming_word = Some(word);
            }
        }
        self.whole = match self.whole {
            EngineKind::Interpreter if self.word.is_some() => EngineKind::Myers,
            EngineKind::Interpreter if self.rows.is_some() => EngineKind::WuManber,
            whole => whole,
        };
        Ok(())
    }

    /// Only the interpreter can search text that it `folds`.
    fn add_graph(
        &mut self,
        expr: &Expr,
        deriver: &mut Deriver,
        purpose: Purpose,
        folds: bool,
    ) -> Result<()> {
        let is_needed = folds
            || [self.whole, self.ends, self.spans].contains(&EngineKind::Interpreter)
            || purpose.effort == Effort::Struct && self.dfa.is_none();
        if !is_needed && self.spans != EngineKind::EveryStart {
            return Ok(());
        }
        let graph = NfaBuilder::new(deriver).graph(expr).map_err(|failure| match failure {
            Failure::Refused(error) => error,
            _ => Error::too_complex(expr.span.clone()),
        });
        match graph.and_then(|graph| purpose.check_stack(&graph, expr).map(|()| graph)) {
            Ok(graph) => self.graph = Some(graph),
            Err(error) if is_needed => return Err(error),
            Err(error) if expr.extent.max_symbols == UNLIMITED => {
                let message = format!(
                    "a search for this pattern may take quadratic time, as it has no interpreter for long matches: {}",
                    error.message()
                );
                let help = format!(
                    "repeat with `{{m,n}}`, so that matches have a greatest length; or {}",
                    error.help()
                );
                self.warning = Some(Warning(Error::new(error.range(), message, help)));
            }
            // Matches have a greatest length, so the time is still linear in the text.
            Err(_) => {}
        }
        Ok(())
    }
}

impl Purpose {
    /// Checks that the interpreter's scratch fits a stack, if that is where it will be.
    pub fn check_stack(self, graph: &Network, expr: &Expr) -> Result<()> {
        let slots = graph.slots();
        if slots <= STACK_SLOTS || !self.is_macro {
            return Ok(());
        }
        Err(Error::new(
            expr.span.clone(),
            format!(
                "matching this needs {slots} slots of stack scratch, and the limit is {STACK_SLOTS}"
            ),
            "shorten or split the pattern, lower the bounds of inner and repeated operators, or use `Pattern`, whose scratch is on the heap",
        ))
    }
}
