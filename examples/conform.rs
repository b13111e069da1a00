//! Checks each case of an event log against a workflow, and says what was missing or extra.
//!
//! ```text
//! cargo run --release --example conform --features dynamic -- examples/data/order.txt examples/data/events.csv
//! ```

mod common;
#[path = "common/event_log.rs"]
mod event_log;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use are::{EditKind, TokenEdit, TokenMatcher, TokenPattern};
use clap::Parser;
use common::Lines;

/// Prints the cost and the deviations of each case, the fitness of the log, and the commonest deviations.
///
/// The fitness is the share of all events, and of all missing ones, that are as the pattern has them.
/// The status is 0 if every case conforms, 1 if not, and 2 for an error.
#[derive(Parser)]
struct Options {
    /// A file with the workflow, as a pattern over tokens
    pattern: OsString,
    /// CSV whose header names `case`, `activity` and perhaps `time`; - is standard input
    log: OsString,
}

const COMMONEST: usize = 10;

fn run(Options { pattern, log }: &Options) -> io::Result<ExitCode> {
    let workflow = TokenPattern::new(&Lines::open(pattern)?.text()?).map_err(io::Error::other)?;
    workflow.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    let cases = event_log::read(Lines::open(log)?)?;

    let mut out = BufWriter::new(io::stdout().lock());
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    let mut deviating = 0;
    let mut fitting_events = 0;
    let mut expected_or_seen = 0;
    for (case, events) in &cases {
        let mut deviations = Vec::new();
        expected_or_seen += events.len();
        if let Some(aligned) = workflow.align(events) {
            writeln!(out, "{case}\tcost {}", aligned.distance())?;
            fitting_events += events.len();
            for edit in aligned.edits().iter().filter(|edit| edit.cost() > 0) {
                fitting_events -= edit.range().len();
                expected_or_seen += usize::from(edit.kind() == EditKind::Missing);
                deviations.push((describe(edit, events), edit.range().start + 1));
            }
        } else {
            writeln!(out, "{case}\tcost over the bound")?;
            deviations.push(("too far from the workflow".into(), 1));
        }
        deviating += usize::from(!deviations.is_empty());
        for (deviation, event) in deviations {
            writeln!(out, "{case}\tevent {event}\t{deviation}")?;
            *counts.entry(deviation).or_default() += 1;
        }
    }
    let fitness =
        if cases.is_empty() { 1.0 } else { fitting_events as f64 / expected_or_seen as f64 };
    writeln!(
        out,
        "\n{deviating} of {} cases deviate, and the fitness is {fitness:.3}",
        cases.len()
    )?;
    let mut counts: Vec<(String, u64)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    for (deviation, count) in counts.iter().take(COMMONEST) {
        writeln!(out, "{count}\t{deviation}")?;
    }
    out.flush()?;
    Ok(ExitCode::from(u8::from(deviating > 0)))
}

fn describe(edit: &TokenEdit<'_>, events: &[String]) -> String {
    let seen = events[edit.range()].join(", ");
    let wanted = edit.wanted().collect::<Vec<&str>>().join(" or ");
    match edit.kind() {
        EditKind::Missing => format!("missing: {wanted}"),
        EditKind::Extra => format!("extra: {seen}"),
        EditKind::Substitute => format!("{seen} in place of {wanted}"),
        _ => format!("out of order: {seen}"),
    }
}

fn main() -> ExitCode {
    common::finish("conform", run(&Options::parse()))
}
