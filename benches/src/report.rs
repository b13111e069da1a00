//! Markdown tables, and the tally of every row that has a peer.

use std::cell::RefCell;

use crate::Result;
use crate::timing::{Contender, race_all};

thread_local!(static RATIOS: RefCell<Vec<(f64, String)>> = const { RefCell::new(Vec::new()) });

/// Whether the row is to be run. `ARE_ROWS` chooses those whose names have its text.
pub fn is_wanted(row: &str) -> bool {
    std::env::var("ARE_ROWS")
        .ok()
        .is_none_or(|wanted| wanted.split('|').any(|part| row.contains(part)))
}

pub fn same_hits(row: &str, peer: &str, ours: usize, theirs: usize) -> Result<()> {
    if ours == theirs {
        Ok(())
    } else {
        Err(format!("{row}: are counts {ours}, but {peer} counts {theirs}").into())
    }
}

/// Starts a table.
pub fn header(columns: &[&str]) {
    println!("\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// Counts a row in which a peer does the same job, and gives its cell.
pub fn tally(row: &str, ratio: f64) -> String {
    RATIOS.with_borrow_mut(|ratios| ratios.push((ratio, row.into())));
    format!("{ratio:.2}x")
}

/// Turns the seconds of one run into a figure.
#[derive(Clone, Copy)]
pub enum Unit {
    /// Of so many bytes.
    MegabytesASecond(usize),
    /// Of so many calls.
    NanosecondsEach(usize),
}

impl Unit {
    pub fn show(self, seconds: f64) -> String {
        let figure = match self {
            Self::MegabytesASecond(bytes) => bytes as f64 / seconds / 1e6,
            Self::NanosecondsEach(calls) => seconds * 1e9 / calls as f64,
        };
        format!("{figure:.*}", usize::from(figure < 100.0))
    }
}

/// A row of four cells, whose two contenders must count the same.
pub fn versus(row: &str, unit: Unit, ours: Contender<'_>, peer: Contender<'_>) -> Result<()> {
    versus_checking(row, unit, [ours, peer], |ours, peer| same_hits(row, "its peer", ours, peer))
}

/// The same for two that count different things. `check` is given their counts.
pub fn versus_checking(
    row: &str,
    unit: Unit,
    contenders: [Contender<'_>; 2],
    check: impl FnOnce(usize, usize) -> Result<()>,
) -> Result<()> {
    if is_wanted(row) {
        let [ours, peer] = race_all(contenders);
        check(ours.hits, peer.hits)?;
        println!(
            "| {row} | {} | {} | {} |",
            unit.show(ours.seconds),
            unit.show(peer.seconds),
            tally(row, peer.seconds / ours.seconds)
        );
    }
    Ok(())
}

/// The same for a yardstick, which does another job and is not tallied.
pub fn beside(row: &str, unit: Unit, ours: Contender<'_>, yardstick: Contender<'_>) {
    if is_wanted(row) {
        let [ours, other] = race_all([ours, yardstick]);
        println!(
            "| {row} | {} | {} | {:.2}x |",
            unit.show(ours.seconds),
            unit.show(other.seconds),
            other.seconds / ours.seconds
        );
    }
}

pub fn headline() {
    let mut ratios = RATIOS.take();
    ratios.sort_by(|one, other| one.0.total_cmp(&other.0));
    let Some((least, row)) = ratios.first() else { return };
    let mean = (ratios.iter().map(|entry| entry.0.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let below = |limit: f64| ratios.partition_point(|entry| entry.0 < limit);
    println!(
        "\n## headline\n\nOf {} rows with a peer, {} are below 1x and {} more below 2x. The geometric mean is {mean:.2}x, the median {:.2}x, and the least {least:.2}x ({row}).",
        ratios.len(),
        below(1.0),
        below(2.0) - below(1.0),
        ratios[ratios.len() / 2].0,
    );
}
