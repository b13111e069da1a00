//! Best-of-several timing, with a count that shows each contender did the same work.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Result;

const LEAST_RUNS: usize = 3;
const LEAST_TIME: Duration = Duration::from_millis(250);

#[derive(Clone, Copy)]
pub struct Timed {
    pub seconds: f64,
    pub hits: usize,
}

pub fn time(mut run: impl FnMut() -> usize) -> Timed {
    let (began, mut runs, mut best) = (Instant::now(), 0, Timed { seconds: f64::MAX, hits: 0 });
    while runs < LEAST_RUNS || began.elapsed() < LEAST_TIME {
        let start = Instant::now();
        best.hits = black_box(run());
        best.seconds = best.seconds.min(start.elapsed().as_secs_f64());
        runs += 1;
    }
    best
}

/// Times `distance` over `words`. Each hit counts one more than its distance, so those must agree too.
pub fn time_distances(words: &[String], distance: impl Fn(&str) -> Option<usize>) -> Timed {
    time(|| {
        black_box(words).iter().filter_map(|word| distance(word)).map(|distance| distance + 1).sum()
    })
}

pub fn same_hits(row: &str, peer: &str, ours: usize, theirs: usize) -> Result<()> {
    if ours == theirs {
        Ok(())
    } else {
        Err(format!("{row}: are counts {ours}, but {peer} counts {theirs}").into())
    }
}

/// Starts a Markdown table.
pub fn header(columns: &[&str]) {
    println!("| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}
