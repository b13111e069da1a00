//! Proves that no input matches two members of a set.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{Metric, key_distance};

use super::members::{Members, SetKind};
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, OutOfFuel, WORK};
use crate::base::map::{Map, sorted};
use crate::derive::deriver::Deriver;
use crate::expr::partition::Partition;
use crate::expr::signatures;
use crate::expr::tree::Expr;
use crate::plan::index::KeyList;

/// So many members that are near another are likely to hold two that overlap.
const MOST_SUSPECTS: usize = 1000;

pub(super) fn prove(members: &Members<'_>, key_list: &KeyList<'_>, span: Span) -> Result<()> {
    let mut suspects = Map::default();
    let all = 0..members.labels.len();
    let work = if members.is_macro { 3 * WORK } else { 40 * WORK };
    let is_complete = find_suspects(key_list, &mut suspects, &mut Fuel(work)).is_ok();
    let suspects: Vec<usize> = sorted(suspects.entries(), Ord::cmp).map(|entry| entry.0).gather();
    let mut result = search(members, &suspects);
    if !is_complete && !matches!(result, Ok(Some(_))) {
        result = search(members, &all.gather());
    }
    let (what, help) = match members.kind {
        SetKind::Enum => {
            ("variants", "lower their bounds, or remove `disjoint` and handle `Nearest::Tie`")
        }
        _ => (
            "words",
            "lower the bound, split the list, or remove `disjoint` and handle `Nearest::Tie`",
        ),
    };
    let overlap = result.map_err(|_| {
        Error::new(span, format!("proving these {what} disjoint takes too much work"), help)
    })?;
    let Some((first, second, input)) = overlap else { return Ok(()) };
    let message = format!(
        "`{}` and `{}` both accept {input}",
        abridged(members.labels[first]),
        abridged(members.labels[second])
    );
    let help = "lower a bound, make the patterns differ more, or remove `disjoint` and handle `Nearest::Tie`";
    Err(members.blame(second, Error::new(members.body(second).span.clone(), message, help)))
}

/// Adds the members whose keys are near enough to another's for one input to be near both.
fn find_suspects(key_list: &KeyList<'_>, suspects: &mut Map<usize>, fuel: &mut Fuel) -> Fueled<()> {
    if key_list.constraints.iter().any(|constraint| !constraint.shortened().is_entire)
        || key_list.entries.iter().any(|entry| entry.is_ambiguous)
    {
        return Err(OutOfFuel);
    }
    // A swap is two of the edits for which the triangle inequality holds.
    let radius = |entry| {
        u32::from(key_list.constraint(entry).edits)
            << u8::from(key_list.constraint(entry).metric == Metric::Swaps)
    };
    let mut matching = vec![0; 128];
    for (number, one) in key_list.entries.iter().enumerate() {
        matching.fill(0);
        for (position, &code) in key_list.codes_of(one).iter().enumerate() {
            matching[usize::from(code)] |= 1 << position;
        }
        fuel.spend(number * (10 + 2 * usize::from(one.length)))?;
        for other in key_list.entries[..number].iter().filter(|other| other.member != one.member) {
            let most = radius(one) + radius(other);
            if u32::from(one.length.abs_diff(other.length)) <= most
                && key_distance(&matching, one.length.into(), key_list.codes_of(other), false)
                    <= most
            {
                suspects.number(one.member as usize, ());
                suspects.number(other.member as usize, ());
            }
        }
        if suspects.entries().len() > MOST_SUSPECTS {
            return Err(OutOfFuel);
        }
    }
    Ok(())
}

/// Two of `chosen` that accept one input, and a shortest such input.
fn search(members: &Members<'_>, chosen: &[usize]) -> Fueled<Option<(usize, usize, String)>> {
    let mut fuel = Fuel(WORK / 2);
    let alphabet = members.bodies[0].settings.alphabet();
    if chosen.is_empty() {
        return Ok(None);
    }
    fuel.spend(chosen.iter().map(|&member| 30 * members.labels[member].len()).sum())?;
    let read = |&member: &usize| {
        let plain = members.parse(member).map_err(|_| OutOfFuel)?.plain;
        // Dropped characters can make an assertion hold anywhere.
        Ok(if alphabet.folds.is_empty() { plain } else { signatures::relaxed(&plain, alphabet) })
    };
    let patterns: Vec<Expr> = chosen.iter().map(read).try_gather()?;
    let patterns: Vec<&Expr> = patterns.iter().gather();
    let mut deriver = Deriver::new(alphabet, &patterns, Fuel(WORK / 2))?;
    let start = deriver.lower_members(&patterns)?;
    Ok(deriver.overlap(&start)?.map(|overlap| {
        let input = quoted_example(&overlap.classes, &deriver.partition, alphabet.bytes);
        (chosen[overlap.members.0 as usize], chosen[overlap.members.1 as usize], input)
    }))
}

/// A string literal with a symbol from each of `classes`, readable where a class allows.
fn quoted_example(classes: &[u32], partition: &Partition, is_bytes: bool) -> String {
    let symbols = classes.iter().map(|&class| {
        let set = &partition.classes[class as usize];
        let readable = (0x61..0x7F).chain(0x20..0x61).find(|&symbol| set.contains(symbol));
        readable.or(set.first()).and_then(char::from_u32).unwrap_or_default()
    });
    let text: String = symbols.collect();
    if is_bytes && !text.is_ascii() {
        let bytes = text.chars().map(|byte| byte as u8).gather();
        format!("b\"{}\"", bytes.escape_ascii())
    } else {
        format!("{text:?}")
    }
}
