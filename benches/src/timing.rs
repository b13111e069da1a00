//! Best-of-several timing, with a count that shows each contender did the same work.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Contenders take turns, so that a busy spell on the machine slows them all.
const ROUNDS: usize = 16;
/// A row with a slow peer stops after this long.
const PATIENCE: Duration = Duration::from_secs(4);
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
        let began = Instant::now();
        let mut best = Timed { seconds: f64::MAX, hits: 0 };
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
    let rounds =
        std::env::var("ARE_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(ROUNDS);
    let began = Instant::now();
    for _ in (0..rounds).take_while(|&round| round < 2 || began.elapsed() < PATIENCE) {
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

/// Whichever of the two is faster in each turn.
pub fn faster<'a>(mut one: Contender<'a>, mut other: Contender<'a>) -> Contender<'a> {
    Box::new(move || {
        std::cmp::min_by(one(), other(), |one, other| one.seconds.total_cmp(&other.seconds))
    })
}

/// The seconds that `run` takes, for a survey of so many jobs that each gets only a few tries.
pub fn quickest(run: impl Fn() -> usize) -> f64 {
    const MOST_TRIES: usize = 5;
    let began = Instant::now();
    let mut best = f64::MAX;
    for _ in (0..MOST_TRIES).take_while(|&number| number == 0 || began.elapsed() < TURN) {
        let start = Instant::now();
        black_box(run());
        best = best.min(start.elapsed().as_secs_f64());
    }
    best
}
