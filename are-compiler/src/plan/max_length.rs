//! The symbols that a pattern's loops read, and how many others a match can hold.

use alloc::vec::Vec;

use are_runtime::parts::{ByteSet, MaxMatchLength, record};

use crate::base::limits::{Fuel, Fueled, PREFILTER_WORK, UNLIMITED};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::operator::{Bound, Function, Operator};
use crate::expr::tree::{Expr, Kind};

/// The fields of a `MaxLengthTable`.
pub(crate) struct MaxLengthPlan {
    pub max_length: MaxMatchLength,
    pub per_slack: u32,
    pub asked: Vec<[u8; 12]>,
    pub alphabet: ByteSet,
}

pub(crate) fn of(expr: &Expr, alphabet: &Alphabet) -> MaxLengthPlan {
    let max_length = MaxMatchLength::of(expr.extent.max_symbols, alphabet.bytes);
    let mut plan =
        MaxLengthPlan { max_length, per_slack: 0, asked: Vec::new(), alphabet: ByteSet::default() };
    if max_length.symbols == UNLIMITED && count_outside_loops(expr, alphabet, &mut plan).is_err() {
        plan.max_length = max_length;
    }
    if !plan.asked.is_empty() {
        plan.alphabet = alphabet.first_bytes(&alphabet.symbols);
    }
    plan
}

fn count_outside_loops(expr: &Expr, alphabet: &Alphabet, plan: &mut MaxLengthPlan) -> Fueled<()> {
    let mut sets = Vec::new();
    collect_looping(expr, Standing::OutsideLoops, alphabet, &mut sets, &mut Fuel(PREFILTER_WORK))?;
    let looping = SymbolSet::union_of(&sets);
    plan.max_length.looping = alphabet.first_bytes(&looping);
    if plan.max_length.looping != ByteSet([0xFF; 32]) {
        plan.max_length.symbols = plan.counted(expr, &looping);
        plan.max_length.has_loops = !looping.is_empty();
    }
    Ok(())
}

/// Where a part of the pattern stands.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    OutsideLoops,
    InLoop,
}

/// Adds the sets of symbols that a match of `expr` can hold any number of.
fn collect_looping(
    expr: &Expr,
    standing: Standing,
    alphabet: &Alphabet,
    sets: &mut Vec<SymbolSet>,
    fuel: &mut Fuel,
) -> Fueled<()> {
    let in_loop = standing == Standing::InLoop;
    if !in_loop && expr.extent.max_symbols != UNLIMITED {
        return Ok(());
    }
    let looping = match &expr.kind {
        Kind::Symbols(set, _) => Some(set.clone()),
        Kind::Not(_) | Kind::MemberWord { .. } => Some(alphabet.symbols.clone()),
        Kind::Similar(operator, _) => match &operator.function {
            _ if in_loop => Some(alphabet.symbols.clone()),
            Function::Known(function) => {
                fuel.spend(4 * function.blocks.starts.len())?;
                Some(function.seen_for(function.empty_word(), 0))
            }
            // A search asks the function for its free extra symbols when it starts.
            Function::Supplied { .. } => None,
        },
        _ => None,
    };
    fuel.spend(10 + looping.as_ref().map_or(0, |set| 10 * set.ranges().len()))?;
    sets.extend(looping);
    let is_loop = matches!(expr.kind, Kind::Repeat { max: UNLIMITED, .. });
    let standing = if is_loop { Standing::InLoop } else { standing };
    for child in expr.kind.children() {
        collect_looping(child, standing, alphabet, sets, fuel)?;
    }
    Ok(())
}

impl MaxLengthPlan {
    /// The most symbols outside `looping` in a match, besides those that run-time costs and bounds allow.
    fn counted(&mut self, expr: &Expr, looping: &SymbolSet) -> u32 {
        let parts = expr.kind.children().iter();
        match &expr.kind {
            Kind::Symbols(set, _) => u32::from(!set.is_subset(looping)),
            Kind::MemberWord { symbols, .. } => *symbols,
            Kind::Union(_) => parts.map(|part| self.counted(part, looping)).max().unwrap_or(0),
            // The loops of an intersection with a greatest length were not collected.
            Kind::Both(_) if expr.extent.max_symbols != UNLIMITED => expr.extent.max_symbols,
            Kind::Both(_) => parts.map(|part| self.counted(part, looping)).min().unwrap_or(0),
            Kind::Not(_) | Kind::Repeat { max: UNLIMITED, .. } => 0,
            Kind::Repeat { body, max: 2.., .. } if body.supplied_operator().is_some() => UNLIMITED,
            Kind::Repeat { body, max, .. } => self.counted(body, looping).saturating_mul(*max),
            Kind::Similar(operator, operand) => {
                self.edited(operator, operand, looping).min(expr.extent.max_symbols)
            }
            _ => parts.map(|part| self.counted(part, looping)).fold(0, u32::saturating_add),
        }
    }

    fn edited(&mut self, operator: &Operator, operand: &Expr, looping: &SymbolSet) -> u32 {
        let function = match operator.function {
            Function::Known(ref function)
                if function.rewrites.iter().any(|rule| rule.cost == 0) =>
            {
                return UNLIMITED;
            }
            Function::Known(ref function) => function,
            Function::Supplied { number, directions } => {
                self.asked.push(record(&[number, directions, operator.bound.encode()]));
                return operand.extent.max_symbols;
            }
        };
        // A free substitution can turn any symbol into one that is counted.
        let kept = if function.least.substitute == Some(0) {
            operand.extent.max_symbols
        } else {
            self.counted(operand, looping)
        };
        match operator.bound {
            Bound::Literal(bound) => {
                kept.saturating_add(function.paid_edits(bound) * function.breadth())
            }
            Bound::Supplied(_) => {
                self.per_slack += function.breadth();
                kept
            }
        }
    }
}
