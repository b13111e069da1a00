//! The symbols that a pattern's loops read, and how many others a match can hold.

use alloc::vec;
use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::expr::{Expr, Function, Kind, UNLIMITED};
use crate::limits::{Fuel, Fueled};
use crate::symbol_set::{REPLACEMENT, SymbolSet};

/// The two fields of a `Reach`: the most counted symbols, and the first bytes of the others.
pub(super) fn of(expr: &Expr, alphabet: &Alphabet, fuel: &mut Fuel) -> Fueled<(u32, Vec<u8>)> {
    if expr.extent.max_symbols != UNLIMITED {
        return Ok((expr.extent.max_symbols, Vec::new()));
    }
    let mut sets = Vec::new();
    collect_looping(expr, false, alphabet, &mut sets, fuel)?;
    let looping = SymbolSet::union_of(&sets);
    let mut bits = vec![0; 32];
    let mut set_bits = |first: u8, last: u8| {
        (first..=last).for_each(|byte| bits[usize::from(byte / 8)] |= 1 << (byte % 8))
    };
    for (first, last) in looping.char_ranges() {
        let lead = |symbol: char| {
            if alphabet.bytes {
                symbol as u8
            } else {
                symbol.encode_utf8(&mut [0; 4]).as_bytes()[0]
            }
        };
        set_bits(lead(first), lead(last));
    }
    if looping.contains(REPLACEMENT) {
        set_bits(0x80, 0xFF);
    }
    let counts_some = bits.iter().any(|&bits| bits != 0xFF);
    Ok((if counts_some { counted(expr, &looping) } else { UNLIMITED }, bits))
}

fn collect_looping(
    expr: &Expr,
    in_loop: bool,
    alphabet: &Alphabet,
    sets: &mut Vec<SymbolSet>,
    fuel: &mut Fuel,
) -> Fueled<()> {
    if !in_loop && expr.extent.max_symbols != UNLIMITED {
        return Ok(());
    }
    let looping = match &expr.kind {
        Kind::Symbols(set) => Some(set.clone()),
        Kind::Not(_) => Some(alphabet.symbols.clone()),
        Kind::Similar(operator, _) => Some(match (&operator.function, operator.known()) {
            (Function::Known(_), Some((function, _))) if !in_loop => {
                fuel.spend(4 * function.blocks.starts.len())?;
                function.free_for(function.empty_word())
            }
            _ => alphabet.symbols.clone(),
        }),
        _ => None,
    };
    fuel.spend(10 + looping.as_ref().map_or(0, |set| 10 * set.ranges().len()))?;
    sets.extend(looping);
    let in_loop = in_loop || matches!(expr.kind, Kind::Repeat { max: UNLIMITED, .. });
    for child in expr.kind.children() {
        collect_looping(child, in_loop, alphabet, sets, fuel)?;
    }
    Ok(())
}

/// The most symbols outside `looping` in a match.
fn counted(expr: &Expr, looping: &SymbolSet) -> u32 {
    let parts = expr.kind.children().iter().map(|child| counted(child, looping));
    match &expr.kind {
        Kind::Symbols(set) => u32::from(!set.is_subset(looping)),
        Kind::Concat(_) => parts.fold(0, u32::saturating_add),
        Kind::Union(_) => parts.max().unwrap_or(0),
        // The loops of an intersection with a greatest length were not collected.
        Kind::Both(_) if expr.extent.max_symbols != UNLIMITED => expr.extent.max_symbols,
        Kind::Both(_) => parts.min().unwrap_or(0),
        Kind::Not(_) | Kind::Repeat { max: UNLIMITED, .. } => 0,
        Kind::Repeat { body, max, .. } => counted(body, looping).saturating_mul(*max),
        Kind::Similar(operator, operand) => {
            operator.known().map_or(expr.extent.max_symbols, |(function, bound)| {
                // A free substitution can turn any symbol into one that is counted.
                let is_free = function.least.substitute == Some(0);
                let kept =
                    if is_free { operand.extent.max_symbols } else { counted(operand, looping) };
                kept.saturating_add(function.paid_edits(bound)).min(expr.extent.max_symbols)
            })
        }
    }
}
