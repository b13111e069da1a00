//! Whole words under a cost function that is supplied at run time.

use std::hint::black_box;

use are::{Matcher, are};

use crate::report::{header, same_hits, tally};
use crate::timing::{distances, race};
use crate::tre::Tre;
use crate::{Result, data};

const TARGET: &str = "necessary";

/// The usual weighted edit distance, with its rows allocated once.
fn two_rows(
    rows: &mut [Vec<u32>; 2],
    target: &[char],
    word: &str,
    cost: impl Fn(Option<char>, Option<char>) -> Option<u32>,
) -> u32 {
    let price =
        |seen, wanted| if seen == wanted { 0 } else { cost(seen, wanted).unwrap_or(1 << 20) };
    let [previous, current] = rows;
    previous[0] = 0;
    for (at, &wanted) in target.iter().enumerate() {
        previous[at + 1] = previous[at] + price(None, Some(wanted));
    }
    for seen in word.chars() {
        let extra = price(Some(seen), None);
        current[0] = previous[0] + extra;
        for (at, &wanted) in target.iter().enumerate() {
            let substituted = previous[at] + price(Some(seen), Some(wanted));
            current[at + 1] = substituted
                .min(previous[at + 1] + extra)
                .min(current[at] + price(None, Some(wanted)));
        }
        std::mem::swap(previous, current);
    }
    previous[target.len()]
}

fn row(
    name: &str,
    words: &[String],
    limit: u32,
    cost: impl Fn(Option<char>, Option<char>) -> Option<u32> + Copy,
    tre: Option<Tre>,
) -> Result<()> {
    let limit: u32 = black_box(limit);
    let target: Vec<char> = black_box(TARGET).chars().collect();
    let matcher = are!(cost K = dyn cost; K<{ limit }>("necessary"));
    let mut rows = [vec![0; target.len() + 1], vec![0; target.len() + 1]];
    // A mark at the end lets TRE count the extra symbols before `$`.
    let framed: Vec<String> = words.iter().map(|word| format!("{word}\x01")).collect();
    let [Some(ours), Some(plain), theirs] = race([
        Some(distances(words, |word| matcher.distance(word).map(|distance| distance as usize))),
        Some(distances(words, |word| {
            Some(two_rows(&mut rows, &target, word, cost) as usize)
                .filter(|&distance| distance <= limit as usize)
        })),
        tre.map(|tre| distances(&framed, move |word| tre.distance(word.as_bytes()))),
    ]) else {
        unreachable!("the first two take part");
    };
    same_hits(name, "two rows", ours.hits, plain.hits)?;
    let each = |seconds: f64| seconds * 1e9 / words.len() as f64;
    print!(
        "| {name}, k={limit} | {:.1} | {:.1} | {} | ",
        each(ours.seconds),
        each(plain.seconds),
        tally(name, plain.seconds / ours.seconds)
    );
    match theirs {
        Some(theirs) => {
            same_hits(name, "TRE", ours.hits, theirs.hits)?;
            println!("{:.0} | {:.0}x |", each(theirs.seconds), theirs.seconds / ours.seconds);
        }
        None => println!("| |"),
    }
    Ok(())
}

pub fn run() -> Result<()> {
    // TRE counts bytes, so the few words that are not ASCII are left out.
    let words: Vec<String> =
        data::english_words()?.into_iter().filter(|word| word.is_ascii()).collect();
    header(&["ns a word", "`are!`", "two rows", "ratio", "TRE", "ratio"]);
    let [extra, missing, substitute]: [u32; 3] = black_box([2, 2, 3]);
    let by_kind = move |seen: Option<char>, wanted: Option<char>| match (seen, wanted) {
        (_, None) => Some(extra),
        (None, _) => Some(missing),
        _ => Some(substitute),
    };
    for limit in [3, 6] {
        let tre = Tre::new(&format!("^{TARGET}\x01$"), [extra, missing, substitute], limit)?;
        row("weights by kind", &words, limit, by_kind, Some(tre))?;
    }
    let mut places = [(9i32, 99i32); 128];
    for (row, keys) in (0..).zip(black_box(["qwertyuiop", "asdfghjkl", "zxcvbnm"])) {
        (0..).zip(keys.bytes()).for_each(|(column, key)| places[usize::from(key)] = (row, column));
    }
    let keyboard = |seen: Option<char>, wanted: Option<char>| {
        let (Some(seen), Some(wanted)) = (seen, wanted) else { return Some(2) };
        let one = places.get(seen as usize)?;
        let other = places.get(wanted as usize)?;
        Some(if (one.0 - other.0).abs() <= 1 && (one.1 - other.1).abs() <= 1 { 1 } else { 2 })
    };
    row("keyboard neighbours", &words, 2, keyboard, None)?;
    row("keyboard neighbours", &words, 4, keyboard, None)
}
