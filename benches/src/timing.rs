//! Best-of-several timing, with a count that shows each contender did the same work.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Result;

/// Contenders take turns, so that a busy spell on the machine slows them all.
const ROUNDS: usize = 16;
const TURN: Duration = Duration::from_millis(25);

#[derive(Clone, Copy)]
pub struct Timed {
    pub seconds: f64,
    pub hits: usize,
}

/// Takes one turn, and gives its best run.
pub type Contender<'a> = Box<dyn FnMut() -> Timed + 'a>;

pub fn contender<'a>(mut run: impl FnMut() -> usize + 'a) -> Contender<'a> {
    Box::new(move || {
        let (began, mut best) = (Instant::now(), Timed { seconds: f64::MAX, hits: 0 });
        while began.elapsed() < TURN || best.seconds == f64::MAX {
            let start = Instant::now();
            best.hits = black_box(run());
            best.seconds = best.seconds.min(start.elapsed().as_secs_f64());
        }
        best
    })
}

/// Sums `distance` over `words`. A hit counts one more than its distance, so those must agree too.
pub fn distances<'a>(
    words: &'a [String],
    mut distance: impl FnMut(&str) -> Option<usize> + 'a,
) -> Contender<'a> {
    contender(move || {
        black_box(words).iter().filter_map(|word| distance(word)).map(|distance| distance + 1).sum()
    })
}

/// The best run of each contender that takes part.
pub fn race<const N: usize>(mut contenders: [Option<Contender<'_>>; N]) -> [Option<Timed>; N] {
    let mut best: [Option<Timed>; N] = [None; N];
    for _ in 0..ROUNDS {
        for (best, contender) in best.iter_mut().zip(&mut contenders) {
            let turn = contender.as_mut().map(|turn| turn());
            *best = best
                .iter()
                .chain(&turn)
                .copied()
                .min_by(|one, other| one.seconds.total_cmp(&other.seconds));
        }
    }
    best
}

/// [`race`] with no one absent.
pub fn race_all<const N: usize>(contenders: [Contender<'_>; N]) -> [Timed; N] {
    race(contenders.map(Some)).map(|timed| timed.expect("it took part"))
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
