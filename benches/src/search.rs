//! `find_ends` beside Hyperscan, sassy and TRE.

mod rows;

use std::hint::black_box;
use std::process::Command;

use are::{Matcher, Pattern};
use are_runtime::format::Automaton;
use are_runtime::support::Machine;
use sassy::Searcher;
use sassy::profiles::{CaseSensitiveAscii, Dna, Iupac, Profile};

use crate::Result;
use crate::hyperscan::Hyperscan;
use crate::timing::{Timed, header, same_hits, time};
use crate::tre::Tre;
use rows::{Row, Visitor};

/// The argument with which the build without `target-cpu` is asked for its speeds.
pub const SPEEDS_ONLY: &str = "--search-speeds";
/// TRE is slow, and reports one match a call, so it reads only the start of a text, in records.
const TRE_BYTES: usize = 200_000;

fn speed(texts: &[&[u8]], timed: Timed) -> f64 {
    texts.iter().map(|text| text.len()).sum::<usize>() as f64 / timed.seconds / 1e6
}

fn time_each(texts: &[&[u8]], mut count: impl FnMut(&[u8]) -> usize) -> Timed {
    time(|| black_box(texts).iter().map(|text| count(text)).sum())
}

fn time_ends(row: &Row<'_>, matcher: &impl Matcher) -> Timed {
    time_each(row.texts, |text| matcher.find_ends(text).count())
}

fn time_sassy<P: Profile>(row: &Row<'_>, word: &str, edits: u32) -> Timed {
    let mut searcher = Searcher::<P>::new_fwd().without_trace();
    time_each(row.texts, |text| searcher.search_all(word.as_bytes(), text, edits as usize).len())
}

/// One walk of the search DFA over ASCII text, with no filter.
fn time_plain_walk(row: &Row<'_>, matcher: &impl Matcher) -> Option<Timed> {
    let Automaton::Dfa(dfa) = matcher.__machine().searcher() else { return None };
    let classes = matcher.__machine().symbols().direct;
    row.texts.iter().all(|text| text.is_ascii()).then(|| {
        time_each(row.texts, |text| {
            let mut state = dfa.start;
            let is_end = |byte: &&u8| {
                state = dfa.transitions.get(
                    usize::from(classes[usize::from(**byte)]) * dfa.states as usize
                        + state as usize,
                );
                state >= dfa.first_accepting
            };
            text.iter().filter(is_end).count()
        })
    })
}

/// The speeds of Hyperscan, sassy and TRE, where they can run the row.
fn peers(row: &Row<'_>, matcher: &impl Matcher, ends: usize) -> Result<[Option<f64>; 3]> {
    let Some((regex, edits)) = row.regex else { return Ok([None; 3]) };
    let checked = |peer, timed: Timed| {
        same_hits(row.name, peer, ends, timed.hits).map(|()| speed(row.texts, timed))
    };
    let mut hyperscan = Hyperscan::new(regex, edits)?;
    let hyperscan = checked("Hyperscan", time_each(row.texts, |text| hyperscan.count_ends(text)))?;
    let sassy = if regex.contains(['(', '[']) {
        None
    } else if regex.bytes().all(|base| b"ACGT".contains(&base)) {
        Some(
            checked("sassy", time_sassy::<Dna>(row, regex, edits))?
                .max(checked("sassy", time_sassy::<Iupac>(row, regex, edits))?),
        )
    } else {
        Some(checked("sassy", time_sassy::<CaseSensitiveAscii>(row, regex, edits))?)
    };
    let records: Vec<&[u8]> =
        row.texts.iter().flat_map(|text| text.chunks(1000)).take(TRE_BYTES / 1000).collect();
    let tre = Tre::new(regex, [1; 3], edits)?;
    let timed = time_each(&records, |record| tre.distance(record).is_some().into());
    same_hits(
        row.name,
        "TRE",
        records.iter().filter(|record| matcher.occurs_in(record)).count(),
        timed.hits,
    )?;
    Ok([Some(hyperscan), sassy, Some(speed(&records, timed))])
}

struct Comparison {
    default_build: std::vec::IntoIter<f64>,
    main_ratios: Vec<f64>,
}

impl Visitor for Comparison {
    fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()> {
        let ours = time_ends(row, matcher);
        let at_run_time = time_ends(row, &Pattern::new(row.source)?);
        same_hits(row.name, "`Pattern`", ours.hits, at_run_time.hits)?;
        let spans = time_each(row.texts, |text| matcher.find_iter(text).count());
        let plain = time_plain_walk(row, matcher);
        plain
            .map_or(Ok(()), |plain| same_hits(row.name, "the plain walk", ours.hits, plain.hits))?;
        let [hyperscan, sassy, tre] = peers(row, matcher, ours.hits)?;

        let of = |timed| Some(speed(row.texts, timed));
        let speeds = [
            of(ours),
            self.default_build.next(),
            of(at_run_time),
            of(spans),
            plain.and_then(of),
            hyperscan,
            sassy,
            tre,
        ];
        let ratio = [hyperscan, sassy, tre]
            .into_iter()
            .flatten()
            .reduce(f64::max)
            .map(|best| speed(row.texts, ours) / best);
        self.main_ratios.extend(ratio.filter(|_| row.is_main));
        let cells = speeds.map(|speed| speed.map_or(String::new(), |speed| format!("{speed:.0}")));
        let ratio = ratio.map_or(String::new(), |ratio| format!("{ratio:.2}x"));
        println!("| {} | {} | {} | {ratio} |", row.name, ours.hits, cells.join(" | "));
        Ok(())
    }
}

pub fn run() -> Result<()> {
    let mut speeds: Vec<f64> = Vec::new();
    if let Some(program) = std::env::var_os("ARE_DEFAULT_BUILD") {
        let output = Command::new(program).arg(SPEEDS_ONLY).output()?;
        speeds = String::from_utf8(output.stdout)?
            .lines()
            .map(str::parse)
            .collect::<std::result::Result<_, _>>()?;
    }
    header(&[
        "MB/s",
        "ends",
        "`find_ends`",
        "no `target-cpu`",
        "`Pattern`",
        "`find_iter`",
        "plain walk",
        "Hyperscan",
        "sassy",
        "TRE",
        "over best peer",
    ]);
    let mut comparison = Comparison { default_build: speeds.into_iter(), main_ratios: Vec::new() };
    rows::visit_all(&mut comparison)?;
    let ratios = comparison.main_ratios;
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let least = ratios.iter().copied().fold(f64::MAX, f64::min);
    println!(
        "\nOver the first {} rows, the geometric mean is {mean:.2}x and the least ratio is {least:.2}x.",
        ratios.len()
    );
    Ok(())
}

pub fn print_speeds() -> Result<()> {
    struct Speeds;
    impl Visitor for Speeds {
        fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()> {
            println!("{}", speed(row.texts, time_ends(row, matcher)));
            Ok(())
        }
    }
    rows::visit_all(&mut Speeds)
}
