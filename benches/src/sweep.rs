//! Looks for cliffs: searches for generated patterns, and prints the slowest and the largest drops.
//!
//! Two patterns are neighbours if they differ by one step in length or bound, or if one has the
//! plain cost function or shape where the other has not.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::Instant;

use are::{Matcher, MatcherSet, Pattern, PatternSet};

use crate::report::{header, is_wanted};
use crate::{Result, data};

const TEXT_BYTES: usize = 200_000;
const SHOWN: usize = 8;

const LENGTHS: [usize; 6] = [12, 16, 32, 64, 65, 200];
/// In percent of the length.
const BOUNDS: [usize; 3] = [9, 13, 19];
const COSTS: [(&str, &str); 5] = [
    ("L", ""),
    ("T", ""),
    ("H", ""),
    ("Weights", "cost Weights = { [AGaeо] <-> [AGaeа]: 1, . -> .: 2, . <-> (): 2 };"),
    ("Text", r#"cost Text = { "rn" <-> m: 1, "AA" <-> A: 1, . -> .: 1, . <-> (): 1 };"#),
];
/// `X` and `Y` are operators over two words, and `W` is the first word.
const SHAPES: [&str; 10] = [
    "X",
    "word!(X)",
    "ignore_case; X",
    "X | Y",
    "X .{0,30} Y",
    "X .* Y",
    "X{1,}",
    "within!(K, X Y)",
    "C<P%>(prefix!(8, W)) $",
    "a set of 50",
];

/// The script, and the numbers of the length, bound, cost function and shape.
type Point = (&'static str, [usize; 4]);

struct Measured {
    name: String,
    megabytes_a_second: f64,
}

fn speed(text: &str, search: impl Fn() -> usize) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(search());
        start.elapsed().as_secs_f64()
    };
    let first = time(0);
    text.len() as f64 / 1e6 / (0..if first < 0.01 { 3 } else { 0 }).map(time).fold(first, f64::min)
}

/// `None` if the pattern is refused.
fn measure(script: &str, text: &str, [length, bound, cost, shape]: [usize; 4]) -> Option<Measured> {
    let (length, percent, (function, directive), shape) =
        (LENGTHS[length], BOUNDS[bound], COSTS[cost], SHAPES[shape]);
    let (characters, edits): (Vec<char>, usize) = (text.chars().collect(), length * percent / 100);
    let name = format!("{script}, {length} symbols, `{function}<{edits}>`, `{shape}`");
    if !is_wanted(&name) {
        return None;
    }
    let word = |number: usize| {
        String::from_iter(&characters[(number + 1) * characters.len() / 52..][..length])
    };
    let megabytes_a_second = if shape.starts_with("a set") {
        let set = PatternSet::from_words(
            &format!("{directive} {function}<{edits}>(_)"),
            (0..50).map(word),
        )
        .ok()?;
        speed(text, || set.find_iter(text).count())
    } else {
        let piece = |letter: char| match letter {
            'X' | 'Y' => format!("{function}<{edits}>({:?})", word(usize::from(letter == 'Y'))),
            'W' => format!("{:?}", word(0)),
            'C' => function.into(),
            'K' => edits.to_string(),
            'P' => percent.to_string(),
            other => other.into(),
        };
        let pattern =
            Pattern::new(&format!("{directive} {}", shape.chars().map(piece).collect::<String>()))
                .ok()?;
        speed(text, || pattern.find_iter(text).count())
    };
    Some(Measured { name, megabytes_a_second })
}

pub fn run() -> Result<()> {
    let texts = [
        ("DNA", data::genome()?),
        ("English", data::bible()?),
        ("Ukrainian", data::ukrainian()?.lines().step_by(100).collect::<Vec<&str>>().join(" ")),
    ];
    let (mut measured, mut tried): (BTreeMap<Point, Measured>, usize) = (BTreeMap::new(), 0);
    for (script, text) in &texts {
        let text = &text[..(0..TEXT_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        // Cost functions and shapes vary one at a time.
        let kinds =
            (0..COSTS.len()).map(|cost| (cost, 0)).chain((1..SHAPES.len()).map(|shape| (0, shape)));
        for ((cost, shape), size) in
            kinds.flat_map(|kind| (0..LENGTHS.len() * BOUNDS.len()).map(move |size| (kind, size)))
        {
            let point = [size / BOUNDS.len(), size % BOUNDS.len(), cost, shape];
            measured.extend(measure(script, text, point).map(|result| ((*script, point), result)));
            tried += 1;
        }
    }
    let mut slowest: Vec<&Measured> = measured.values().collect();
    slowest.sort_by(|one, other| one.megabytes_a_second.total_cmp(&other.megabytes_a_second));
    let at = |percent: usize| {
        slowest.get(slowest.len() * percent / 100).map_or(0.0, |result| result.megabytes_a_second)
    };
    println!(
        "{} of {tried} patterns ran. The median is {:.0} MB/s, and nine in ten pass {:.0} MB/s.",
        slowest.len(),
        at(50),
        at(10)
    );
    header(&["slowest", "MB/s"]);
    let shown = if std::env::var_os("ARE_ROWS").is_some() { usize::MAX } else { SHOWN };
    slowest.iter().take(shown).for_each(|result| {
        println!("| {} | {:.1} |", result.name.replace('|', "\\|"), result.megabytes_a_second)
    });

    let mut drops: Vec<(f64, &Measured, &Measured)> = Vec::new();
    for (&(script, point), to) in &measured {
        for axis in (0..4).filter(|&axis| point[axis] > 0) {
            let mut before = point;
            before[axis] = if axis < 2 { point[axis] - 1 } else { 0 };
            drops.extend(
                measured
                    .get(&(script, before))
                    .map(|from| (from.megabytes_a_second / to.megabytes_a_second, from, to)),
            );
        }
    }
    drops.sort_by(|one, other| other.0.total_cmp(&one.0));
    header(&["largest drops, from", "to", "drop"]);
    drops.iter().take(SHOWN).for_each(|(drop, from, to)| {
        println!(
            "| {} | {} | {drop:.0}x |",
            from.name.replace('|', "\\|"),
            to.name.replace('|', "\\|")
        )
    });
    Ok(())
}
