//! `find_ends` beside Hyperscan, sassy and TRE.

mod default_build;
mod rows;

use std::hint::black_box;

use are::{Matcher, Pattern};
use are_runtime::format::Automaton;
use are_runtime::support::Machine;
use sassy::Searcher;
use sassy::profiles::{CaseSensitiveAscii, Dna, Iupac, Profile};

pub use default_build::{SERVE, serve};

use crate::Result;
use crate::hyperscan::Hyperscan;
use crate::timing::{Contender, Timed, contender, header, race, same_hits};
use crate::tre::Tre;
use default_build::DefaultBuild;
use rows::{Row, Visitor};

/// TRE is slow, and reports one match a call, so it reads only the start of a text, in records.
const TRE_RECORDS: usize = 200;
const TRE_RECORD_BYTES: usize = 1000;

const COLUMNS: [&str; 8] = [
    "`find_ends`",
    "no `target-cpu`",
    "`Pattern`",
    "`find_iter`",
    "plain walk",
    "Hyperscan",
    "sassy",
    "TRE",
];

fn counting<'a>(texts: &'a [&[u8]], mut count: impl FnMut(&[u8]) -> usize + 'a) -> Contender<'a> {
    contender(move || black_box(texts).iter().map(|text| count(text)).sum())
}

fn ends<'a>(row: &Row<'a>, matcher: &'a impl Matcher) -> Contender<'a> {
    counting(row.texts, |text| matcher.find_ends(text).count())
}

fn sassy_with<'a, P: Profile + 'a>(row: &Row<'a>, word: &'a str, edits: u32) -> Contender<'a> {
    let mut searcher = Searcher::<P>::new_fwd().without_trace();
    counting(row.texts, move |text| {
        searcher.search_all(word.as_bytes(), text, edits as usize).len()
    })
}

/// sassy takes one word. For bases it has two profiles, of which the faster counts.
fn sassy<'a>(row: &Row<'a>) -> Option<Contender<'a>> {
    let (word, edits) = row.regex.filter(|(regex, _)| !regex.contains(['(', '[']))?;
    if !word.bytes().all(|base| b"ACGT".contains(&base)) {
        return Some(sassy_with::<CaseSensitiveAscii>(row, word, edits));
    }
    let (mut dna, mut iupac) =
        (sassy_with::<Dna>(row, word, edits), sassy_with::<Iupac>(row, word, edits));
    Some(Box::new(move || {
        std::cmp::min_by(dna(), iupac(), |one, other| one.seconds.total_cmp(&other.seconds))
    }))
}

/// One walk of the search DFA over ASCII text, with no filter.
fn plain_walk<'a>(row: &Row<'a>, matcher: &'a impl Matcher) -> Option<Contender<'a>> {
    let Automaton::Dfa(dfa) = matcher.__machine().searcher() else { return None };
    let classes = matcher.__machine().symbols().direct;
    let count = move |text: &[u8]| {
        let mut state = dfa.start;
        let is_end = |byte: &&u8| {
            state = dfa.next(state, classes[usize::from(**byte)].into());
            state >= dfa.first_accepting
        };
        text.iter().filter(is_end).count()
    };
    row.texts.iter().all(|text| text.is_ascii()).then(|| counting(row.texts, count))
}

struct Comparison {
    default_build: Option<DefaultBuild>,
    main_ratios: Vec<f64>,
}

impl Visitor for Comparison {
    fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()> {
        let pattern = Pattern::new(row.source)?;
        let hyperscan = row.regex.map(|(regex, edits)| Hyperscan::new(regex, edits)).transpose()?;
        let tre = row.regex.map(|(regex, edits)| Tre::new(regex, [1; 3], edits)).transpose()?;
        let records: Vec<&[u8]> = row
            .texts
            .iter()
            .flat_map(|text| text.chunks(TRE_RECORD_BYTES))
            .take(TRE_RECORDS)
            .collect();
        let times = race([
            Some(ends(row, matcher)),
            self.default_build.as_mut().map(DefaultBuild::next_row),
            Some(ends(row, &pattern)),
            Some(counting(row.texts, |text| matcher.find_iter(text).count())),
            plain_walk(row, matcher),
            hyperscan
                .map(|mut hyperscan| counting(row.texts, move |text| hyperscan.count_ends(text))),
            sassy(row),
            tre.map(|tre| counting(&records, move |record| tre.distance(record).is_some().into())),
        ]);
        let hits = times[0].map_or(0, |timed| timed.hits);
        let mut speeds: [Option<f64>; 8] = [None; 8];
        for ((name, timed), speed) in COLUMNS.into_iter().zip(times).zip(&mut speeds) {
            let Some(Timed { seconds, hits: theirs }) = timed else { continue };
            let texts = if name == "TRE" { &records } else { row.texts };
            match name {
                "TRE" => same_hits(
                    row.name,
                    name,
                    records.iter().filter(|record| matcher.occurs_in(record)).count(),
                    theirs,
                )?,
                "`find_iter`" => {}
                _ => same_hits(row.name, name, hits, theirs)?,
            }
            *speed =
                Some(texts.iter().map(|text| text.len()).sum::<usize>() as f64 / seconds / 1e6);
        }
        let best_peer = speeds[5..].iter().flatten().copied().reduce(f64::max);
        let ratio = speeds[0].zip(best_peer).map(|(ours, theirs)| ours / theirs);
        self.main_ratios.extend(ratio.filter(|_| row.is_main));
        let cells = speeds.map(|speed| speed.map_or(String::new(), |speed| format!("{speed:.0}")));
        let ratio = ratio.map_or(String::new(), |ratio| format!("{ratio:.2}x"));
        println!("| {} | {hits} | {} | {ratio} |", row.name, cells.join(" | "));
        Ok(())
    }
}

pub fn run() -> Result<()> {
    header(&[&["MB/s", "ends"], &COLUMNS[..], &["over best peer"]].concat());
    let mut comparison =
        Comparison { default_build: DefaultBuild::start()?, main_ratios: Vec::new() };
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
