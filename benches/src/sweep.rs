//! Looks for cliffs: searches for generated patterns, and prints the slowest and the largest drops.
//! It also checks the planner, by timing each plan without each of its filters and indexes.
//!
//! Two patterns are neighbours if they differ by one step in length or bound, or if one has the
//! plain cost function or shape where the other has not.

use std::cell::Cell;
use std::collections::BTreeMap;

use are::{Matcher, MatcherSet, Pattern, PatternSet};

use crate::report::{header, is_wanted, same_hits};
use crate::timing::quickest;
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
const SHAPES: [&str; 11] = [
    "X",
    "word!(X)",
    "ignore_case; X",
    "X | Y",
    "X .{0,30} Y",
    "X .* Y",
    "X{1,}",
    "within!(K, X Y)",
    "C<P%>(prefix!(8, W)) $",
    "50 of C<K>(_)",
    "200 of word!(C<K>(_))",
];

/// The script, and the numbers of the length, bound, cost function and shape.
type Point = (&'static str, [usize; 4]);

/// Each filter and index as the directive `without` names it, and what `plan()` prints if it is used.
const FAST_PATHS: [(&str, &str); 10] = [
    ("pieces", "(Teddy)"),
    ("windows", "edits in lanes"),
    ("weights", "costs in lanes"),
    ("slices", "DFA in slices"),
    ("packed_keys", "ends: keys in lanes"),
    ("q_grams", "ends: index of exact pieces"),
    ("deletions", "ends: deletion index"),
    ("trie", "ends: trie;"),
    ("cost_trie", "ends: trie with costs"),
    ("members_alone", "all in a long text"),
];

struct Measured {
    name: String,
    megabytes_a_second: f64,
    /// The filter or index that the plan does best without, and how many times faster it then is.
    best_without: Option<(&'static str, f64)>,
}

/// One search of a text.
struct Trial {
    seconds: f64,
    matches: usize,
    plan: String,
}

/// `source` is a pattern if there are no `words`, and else a template. It gives nothing if that is refused.
fn try_out(source: &str, words: &[String], text: &str) -> Option<Trial> {
    let timed = |search: &dyn Fn() -> usize, plan: String| {
        let matches = Cell::new(0);
        let seconds = quickest(|| matches.replace(search()));
        Trial { seconds, matches: matches.get(), plan }
    };
    if words.is_empty() {
        let pattern = Pattern::new(source).ok()?;
        return Some(timed(&|| pattern.find_iter(text).count(), pattern.plan().to_string()));
    }
    let set = PatternSet::from_words(source, words).ok()?;
    Some(timed(&|| set.find_iter(text).count(), set.plan().to_string()))
}

/// `None` if the pattern is refused.
fn measure(
    script: &str,
    text: &str,
    [length, bound, cost, shape]: [usize; 4],
) -> Result<Option<Measured>> {
    let length = LENGTHS[length];
    let percent = BOUNDS[bound];
    let (function, directive) = COSTS[cost];
    let shape = SHAPES[shape];
    let edits = length * percent / 100;
    let name = format!("{script}, {length} symbols, `{function}<{edits}>`, `{shape}`");
    if !is_wanted(&name) {
        return Ok(None);
    }
    let (body, count) = match shape.split_once(" of ") {
        Some((count, template)) => (template, count.parse()?),
        None => (shape, 0),
    };
    let characters: Vec<char> = text.chars().collect();
    let word = |number: usize| {
        String::from_iter(
            &characters[(number + 1) * characters.len() / (count.max(50) + 2)..][..length],
        )
    };
    let piece = |letter: char| match letter {
        'X' | 'Y' => format!("{function}<{edits}>({:?})", word(usize::from(letter == 'Y'))),
        'W' => format!("{:?}", word(0)),
        'C' => function.into(),
        'K' => edits.to_string(),
        'P' => percent.to_string(),
        other => other.into(),
    };
    let source = format!("{directive} {}", body.chars().map(piece).collect::<String>());
    let words: Vec<String> = (0..count).map(word).collect();
    let Some(chosen) = try_out(&source, &words, text) else { return Ok(None) };

    // A plan that is much slower need not read all of the text to show it.
    let glimpse =
        &text[..(0..text.len() / 50).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    let mut gains: Vec<(&str, f64)> = Vec::new();
    for (path, _) in FAST_PATHS.iter().filter(|path| chosen.plan.contains(path.1)) {
        let other_source = format!("without = {path}; {source}");
        if try_out(&other_source, &words, glimpse)
            .is_some_and(|other| other.seconds < chosen.seconds)
            && let Some(other) = try_out(&other_source, &words, text)
        {
            same_hits(&name, path, chosen.matches, other.matches)?;
            gains.push((path, chosen.seconds / other.seconds));
        }
    }
    let best_without = gains.into_iter().max_by(|one, other| one.1.total_cmp(&other.1));
    Ok(Some(Measured {
        name,
        megabytes_a_second: text.len() as f64 / 1e6 / chosen.seconds,
        best_without,
    }))
}

/// Prints the plans that would gain the most without one of their filters or indexes.
fn show_worst_choices(measured: &[&Measured], shown: usize) {
    let mut choices: Vec<(&str, &str, f64)> = measured
        .iter()
        .filter_map(|result| result.best_without.map(|(path, gain)| (&*result.name, path, gain)))
        .collect();
    choices.sort_by(|one, other| other.2.total_cmp(&one.2));
    let bad = choices.partition_point(|choice| choice.2 >= 2.0);
    println!(
        "\n{bad} of their plans are at least twice as fast without one of their filters or indexes."
    );
    header(&["worst choices", "without", "faster by"]);
    for (name, path, gain) in choices.iter().take(shown) {
        println!("| {} | `{path}` | {gain:.1}x |", name.replace('|', "\\|"));
    }
}

pub fn run() -> Result<()> {
    let texts = [
        ("DNA", data::genome()?),
        ("English", data::bible()?),
        ("Ukrainian", data::ukrainian()?.lines().step_by(100).collect::<Vec<&str>>().join(" ")),
    ];
    let mut measured: BTreeMap<Point, Measured> = BTreeMap::new();
    let mut tried: usize = 0;
    for (script, text) in &texts {
        let text = &text[..(0..TEXT_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        // Cost functions and shapes vary one at a time.
        let kinds =
            (0..COSTS.len()).map(|cost| (cost, 0)).chain((1..SHAPES.len()).map(|shape| (0, shape)));
        for ((cost, shape), size) in
            kinds.flat_map(|kind| (0..LENGTHS.len() * BOUNDS.len()).map(move |size| (kind, size)))
        {
            let point = [size / BOUNDS.len(), size % BOUNDS.len(), cost, shape];
            measured.extend(measure(script, text, point)?.map(|result| ((*script, point), result)));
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

    show_worst_choices(&slowest, shown);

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
