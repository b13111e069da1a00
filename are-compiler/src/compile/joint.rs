//! The DFA of all the members of a set, which makes `nearest` one look-up for each symbol.

use alloc::vec::Vec;

use are_accel::format::{EngineKind, KeyConstraint, Metric};
use are_runtime::parts::Table;

use super::folding;
use super::members::{Members, SetKind};
use super::program::Program;
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, UNLIMITED, WORK};
use crate::base::map::sorted;
use crate::base::sizes::cell_width;
use crate::derive::brzozowski::Goal;
use crate::derive::deriver::Deriver;
use crate::expr::extent::Extent;
use crate::expr::signatures::SignatureList;
use crate::expr::tree::Expr;
use crate::plan::engines::{Effort, Purpose};
use crate::plan::index::KeyList;
use crate::syntax::entry::Parsed;
use crate::tables::symbols::SymbolLayout;
use crate::tables::{ahead, dfa};

/// For a list, a DFA is only a small gain over the indexes, so it is tried for a few members and
/// with little work. At run time even that would take longer than all else, so it must be asked for.
const MOST_MEMBERS: usize = 128;
const WORK_FOR_EACH_MEMBER: u64 = 30_000;

/// A low estimate of the DFA's size, which spares the work on one that cannot fit. Where a word may
/// be edited, each of its proper prefixes has a state with no edit, one after an edit, and one in
/// between, which does not yet know the kind of edit.
fn least_bytes(key_list: &KeyList<'_>) -> usize {
    let is_edited = |constraint: &KeyConstraint| {
        constraint.shortened().is_exact
            && constraint.edits > 0
            && constraint.metric != Metric::Hamming
    };
    let edited = key_list
        .entries
        .iter()
        .filter(|entry| !entry.is_ambiguous && is_edited(key_list.constraint(entry)));
    let words: Vec<&[u8]> = edited.map(|entry| key_list.codes_of(entry)).gather();
    let words: Vec<&[u8]> = sorted(&words, Ord::cmp).copied().gather();
    let own_prefixes = words.windows(2).map(|pair| {
        let shared = pair[0].iter().zip(pair[1]).take_while(|(one, other)| one == other).count();
        pair[1].len().saturating_sub(shared + 1)
    });
    let states = 3 * own_prefixes.sum::<usize>();
    states * usize::from(key_list.keys.code_count) * cell_width(states as u32)
}

/// The program that holds the DFA of all members. If there is no such DFA, the program matches
/// nothing. `parsed` has every member, unless they are words.
/// `dfa_room` is as in a [`Purpose`].
pub(super) fn program(
    members: &Members<'_>,
    parsed: &[Parsed],
    key_list: &KeyList<'_>,
    dfa_room: Option<usize>,
) -> Result<Program> {
    let settings = members.bodies[0].settings;
    let required = settings.require_dfa.clone().filter(|_| members.kind != SetKind::Patterns);
    let is_worth_any_work = members.kind == SetKind::Enum || required.is_some();
    let may_try = members.is_macro || settings.max_table_bytes.is_some();
    let is_wanted = is_worth_any_work || (may_try && members.labels.len() <= MOST_MEMBERS);
    let room = settings.table_limit().min(dfa_room.unwrap_or(usize::MAX));
    let is_tried = is_wanted && (required.is_some() || least_bytes(key_list) < room);
    let count = if is_tried { members.labels.len() } else { 0 };
    let too_complex = || {
        Error::too_complex(
            members.bodies[0].span.start..members.bodies[members.bodies.len() - 1].span.end,
        )
    };
    if members.labels.iter().take(count).map(|word| 100 * word.len() as u64).sum::<u64>() > WORK
        && members.kind == SetKind::Words
    {
        let help = "remove `require_dfa`: a list this long is served by an index";
        return required.map_or_else(
            || without_dfa(members),
            |span| Err(Error::new(span, "there are too many words for one DFA", help)),
        );
    }
    let words: Vec<Parsed> =
        (parsed.len()..count).map(|member| members.parse(member)).try_gather()?;
    let patterns: Vec<&Expr> =
        parsed.iter().chain(&words).take(count).map(|parsed| &parsed.plain).gather();
    let extent = Extent::of_union(patterns.iter().map(|pattern| pattern.extent));
    // Only distances can choose a member, so a DFA without them is of no use.
    if extent.max_distance == UNLIMITED || patterns.is_empty() {
        let help = "repeat operators with `{m,n}`, not `*`, or remove `require_dfa`";
        let required = required.filter(|_| !patterns.is_empty());
        return required.map_or_else(
            || without_dfa(members),
            |span| {
                Err(Error::new(
                    span,
                    "no DFA can choose among variants whose distance has no limit",
                    help,
                ))
            },
        );
    }
    let signatures = match SignatureList::of(&patterns, settings.alphabet()) {
        Ok(signatures) => signatures,
        Err(error) => return required.map_or_else(|| without_dfa(members), |_| Err(error)),
    };
    let start =
        Deriver::new(settings.alphabet(), &patterns, Fuel(WORK / 2)).and_then(|mut deriver| {
            let Some(signatures) = &signatures else {
                return Ok((deriver.lower_members(&patterns)?, deriver));
            };
            deriver.use_signatures(signatures.next.len());
            let rewritten: Vec<Expr> = patterns
                .iter()
                .map(|pattern| signatures.rewritten(pattern, settings.alphabet()))
                .gather();
            Ok((deriver.lower_members(&rewritten.iter().gather())?, deriver))
        });
    let Ok((start, mut deriver)) = start else {
        return required.map_or_else(|| without_dfa(members), |_| Err(too_complex()));
    };
    let mut program = Program::new(
        &deriver,
        settings,
        extent.lengths(),
        if members.is_macro && !settings.is_small() {
            SymbolLayout::MayHash
        } else {
            SymbolLayout::Plain
        },
    );
    if let Some(signatures) = &signatures {
        folding::add_signatures(&mut program, signatures, &deriver);
    }
    let purpose = Purpose::new(
        members.is_macro,
        if required.is_some() { Effort::Full } else { Effort::Member },
    );
    let mut limits =
        Purpose { dfa_room, ..purpose }.dfa_limits(settings, program.table(Table::Symbols).len());
    if !is_worth_any_work {
        limits.most_work = WORK_FOR_EACH_MEMBER * (16 + count as u64);
    }
    match (limits.build(&mut deriver, &start, Goal::Choice), required) {
        (Ok(automaton), _) => {
            program.set(Table::Dfa, dfa::table(&automaton));
            // It spares `parse` a look at the completions, which take every assertion ahead to hold.
            if members.kind == SetKind::Enum && deriver.kinds.is_empty() {
                program.set(Table::Ahead, ahead::of_dfa(&automaton));
            }
        }
        (Err(reason), Some(span)) => return Err(limits.refusal(reason, span, &deriver)),
        (Err(_), None) => return without_dfa(members),
    }
    program.engines.whole = EngineKind::Dfa;
    program.finish(0);
    Ok(program)
}

/// A program that matches nothing.
pub(super) fn without_dfa(members: &Members<'_>) -> Result<Program> {
    let settings = members.bodies[0].settings;
    let deriver = Deriver::new(settings.alphabet(), &[], Fuel(WORK))
        .map_err(|_| Error::too_complex(members.bodies[0].span.clone()))?;
    let mut program =
        Program::new(&deriver, settings, Extent::default().lengths(), SymbolLayout::Plain);
    program.finish(0);
    Ok(program)
}
