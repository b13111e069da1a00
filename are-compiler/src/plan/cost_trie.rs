//! Which members a trie with costs can hold, and whether a set is better off with one.

use alloc::rc::Rc;

use are_accel::format::LONGEST_PATH;
use are_runtime::parts::{Assertion, Form};

use super::index::{KeyList, MOST_WITHOUT_TRIE};
use crate::expr::cost::CostFunction;
use crate::expr::tree::{Expr, Kind};

/// Up to so many edits, the indexes that count them are quicker than a walk with costs, however many
/// members they name. The benchmark `thresholds` measures both sides.
const MOST_COUNTED_EDITS: u32 = 2;
/// With fewer symbols than this for each edit, a key is near so much text that it rules little out.
const SYMBOLS_FOR_AN_EDIT: u32 = 3;

/// A template that is one operator over the word, with nothing around it but assertions.
#[derive(Clone)]
pub(crate) struct WeightedWord {
    pub costs: Rc<CostFunction>,
    pub bound: u32,
    pub opening: Assertion,
    pub closing: Assertion,
}

impl WeightedWord {
    /// Under folding, two assertions beside each other may hold at different places, so a pattern that
    /// `folds` may have only one on each side.
    pub fn of(template: &Expr, folds: bool) -> Option<Self> {
        match &template.kind {
            Kind::Similar(operator, operand) => {
                let Kind::MemberWord { form: Form::Text, symbols, .. } = operand.kind else {
                    return None;
                };
                let (costs, bound) =
                    operator.known().filter(|_| symbols as usize <= LONGEST_PATH)?;
                Some(Self {
                    costs: costs.clone(),
                    bound,
                    opening: Assertion::ALWAYS,
                    closing: Assertion::ALWAYS,
                })
            }
            Kind::Within(most, body) => {
                Self::of(body, folds).map(|word| Self { bound: word.bound.min(*most), ..word })
            }
            Kind::Concat(_) => {
                let factors = template.factors();
                let core = factors.iter().position(|factor| factor.assertion().is_none())?;
                let word = Self::of(factors[core], folds)?;
                let joined = |own: Assertion, beside: &[&Expr]| {
                    beside.iter().try_fold(own, |all, factor| {
                        (!folds || all.is_always()).then_some(all.and(factor.assertion()?))
                    })
                };
                let opening = joined(word.opening, &factors[..core])?;
                let closing = joined(word.closing, &factors[core + 1..])?;
                Some(Self { opening, closing, ..word })
            }
            _ => None,
        }
    }
}

/// Whether a trie with costs is better than the indexes that count edits.
///
/// Cheap edits make the count high, and then too many members are left to their programs.
/// `ordinary_edits` is how many edits of the usual cost the bound pays for. If the count is no
/// higher than that, knowing the costs would not shorten a walk.
pub(crate) fn beats_counting(key_list: &KeyList<'_>, ordinary_edits: u32) -> bool {
    let members = key_list.keys.members;
    let telling = key_list.entries.iter().filter(|entry| {
        let edits = u32::from(key_list.constraint(entry).edits);
        let is_long = u32::from(entry.length) > SYMBOLS_FOR_AN_EDIT * edits;
        entry.key < members && (is_long || edits <= MOST_COUNTED_EDITS.max(ordinary_edits))
    });
    (members as usize).saturating_sub(telling.count()) > MOST_WITHOUT_TRIE
}
