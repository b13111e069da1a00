//! The symbol map: direct tables for common symbols, `phf` for the named ones that miss those, ranges for the rest.

use alloc::vec::Vec;

use are_runtime::parts::{Neighbour, SymbolMap};

use super::cells::{Numbers, encode};
use crate::base::gather::Gather;
use crate::expr::alphabet::Alphabet;
use crate::expr::partition::Partition;

/// The widest stretch of characters that gets a direct table, and the fewest runs that earn one.
const SCRIPT_SPAN: u32 = 256;
const SCRIPT_RUNS: usize = 3;
/// The table takes whole rows of so many, as a text also has the letters around the named ones.
const SCRIPT_ROW: u32 = 32;
const MOST_SPOTS: usize = 256;

/// A symbol map that leaves the scattered characters that a pattern names to a `phf` map.
#[derive(Clone)]
pub struct HashedSymbols {
    /// The encoded map of all other symbols.
    pub table: Vec<u8>,
    /// The named characters with their classes.
    pub named: Vec<(u32, u16)>,
}

/// A stretch of non-ASCII characters with one class.
#[derive(Clone, Copy)]
struct ClassRun {
    first: u32,
    last: u32,
    class: u32,
}

/// Whether a symbol map may have a `phf` part. Only the macro can make one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolLayout {
    Plain,
    MayHash,
}

/// Gives a map that works alone, and one for the macro if any character is left for `phf`.
pub(crate) fn tables(
    partition: &Partition,
    alphabet: &Alphabet,
    neighbours: &[Neighbour],
    layout: SymbolLayout,
) -> (Vec<u8>, Option<HashedSymbols>) {
    let may_hash = layout == SymbolLayout::MayHash;
    let one_byte = if alphabet.bytes { 0x100 } else { 0x80 };
    let mut direct: Vec<u8> = Vec::with_capacity(one_byte as usize);
    for (run, &class) in partition.run_classes.iter().enumerate() {
        direct.resize(
            partition.starts.get(run + 1).map_or(one_byte, |&next| next.min(one_byte)) as usize,
            class as u8,
        );
    }
    let ends = partition.starts[1..].iter().map(|next| next - 1).chain([alphabet.last_possible()]);
    let mut runs = Vec::new();
    for ((&start, last), &class) in partition.starts.iter().zip(ends).zip(&partition.run_classes) {
        let first = start.max(one_byte);
        if first <= last {
            runs.push(ClassRun { first, last, class });
        }
    }

    // The stray members of a large class, such as `\w`, stay among its ranges.
    let is_small = |run: &ClassRun| {
        partition.classes.get(run.class as usize).is_none_or(|class| class.ranges().len() <= 16)
    };
    let lettered: Vec<ClassRun> =
        runs.iter().filter(|run| neighbours.is_empty() || is_small(run)).copied().gather();
    let (script, script_classes) = densest_script(&lettered, runs.last().map(|run| run.class))
        .and_then(|(first, last)| {
            let classes =
                (first..=last).map(|symbol| u8::try_from(partition.class_of(symbol)).ok());
            Some((first..last + 1, classes.collect::<Option<Vec<u8>>>()?))
        })
        .unwrap_or_default();
    runs.retain(|run| !(script.contains(&run.first) && script.contains(&run.last)));
    let is_named = |run: &ClassRun| run.first == run.last && run.class <= 0xFFFF && is_small(run);
    let named: Vec<(u32, u16)> =
        runs.iter().filter(|run| is_named(run)).map(|run| (run.first, run.class as u16)).gather();
    let spots = spots(&named);
    let has_spot = |symbol: u32, class: u32| {
        spots.get(symbol as usize % spots.len().max(1))
            == Some(&SymbolMap::spot(symbol, class % SymbolMap::SPOT_CLASSES))
    };
    runs.retain(|run| !(is_named(run) && has_spot(run.first, run.class)));
    let table = |mut runs: Vec<ClassRun>, named: &[(u32, u16)]| {
        let hashed = named.iter().filter(|&&(symbol, class)| !has_spot(symbol, class.into()));
        runs.dedup_by_key(|run| run.class);
        encode(&SymbolMap {
            direct: &direct,
            script: &script_classes,
            script_start: script.start,
            spots: &spots,
            named_filter: hashed.fold(0, |filter, (symbol, _)| filter | 1 << (symbol % 64)),
            named: None,
            neighbours: &neighbours.iter().map(|kind| kind.0).gather(),
            range_starts: Numbers::new(&runs.iter().skip(1).map(|run| run.first).gather()).cells(),
            range_classes: Numbers::new(&runs.iter().map(|run| run.class).gather()).cells(),
        })
    };
    let unnamed = runs.iter().filter(|run| !is_named(run)).copied().gather();
    let hashed = (may_hash && !named.is_empty())
        .then(|| HashedSymbols { table: table(unnamed, &named), named });
    (table(runs, &[]), hashed)
}

/// A table by low bits for as many of `named` as fit, in the least room that takes them all.
fn spots(named: &[(u32, u16)]) -> Vec<[u8; 4]> {
    let mut spots = Vec::new();
    while spots.len() < MOST_SPOTS.min(16 * named.len())
        && spots.iter().filter(|&&spot| spot != [0; 4]).count() < named.len()
    {
        spots = vec![[0; 4]; (2 * spots.len()).max(1)];
        for &(symbol, class) in
            named.iter().filter(|entry| u32::from(entry.1) < SymbolMap::SPOT_CLASSES)
        {
            let at = symbol as usize % spots.len();
            spots[at] = SymbolMap::spot(symbol, class.into());
        }
    }
    spots
}

/// The first and last character of the short stretch that holds the most whole runs.
///
/// The gaps between a script's letters have the class of all unnamed characters, which is `other`.
fn densest_script(runs: &[ClassRun], other: Option<u32>) -> Option<(u32, u32)> {
    let stretches = (0..runs.len()).rev().map(|at| {
        let first = runs[at];
        let rest = &runs[at..];
        let within = &rest[..rest.partition_point(|run| run.last - first.first < SCRIPT_SPAN)];
        let letters = within.iter().filter(|run| Some(run.class) != other);
        (letters.clone().count(), first.first, letters.map(|run| run.last).next_back().unwrap_or(0))
    });
    let (letters, first, last) = stretches.max_by_key(|&(letters, first, last)| {
        (letters, core::cmp::Reverse(last.wrapping_sub(first)))
    })?;
    (letters >= SCRIPT_RUNS).then_some((first & !(SCRIPT_ROW - 1), last | (SCRIPT_ROW - 1)))
}
