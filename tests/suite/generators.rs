//! Random patterns that are long enough to have filters, and texts that have matches of them.

use fastrand::Rng;

use crate::support::{mutate, word};

pub const COSTS: &str = r#"cost Twins = { é <-> a: 0, b -> '語': 0, . -> .: 1 };
    cost Spaces = { ' ' -> (): 0, () -> .: 1 };
    cost Drops = { () -> c: 0, . <-> (): 2, . -> .: 1 };
    cost Text = { "kkk" <-> d: 1, "ab" -> "ba": 0, () -> "cd": 1, "ss" -> (): 1, . -> .: 2 };
    cost Guard = { [a é] -> .: never, k -> (): never, ..T };
    cost Turns = { swap: 0, ..H };
    cost Slow = { swap: 2, "ab" -> "ba": never, ..Text };"#;

pub const PROSE: &str = "eeettaaooiinnsshrdlucmfwy   ";

/// A text of `background`, with edited `samples` every `spacing` bytes or so, and now and then a
/// wide character or invalid UTF-8.
pub fn text(
    rng: &mut Rng,
    background: &str,
    samples: &[String],
    edits: usize,
    spacing: usize,
    length: usize,
) -> Vec<u8> {
    let oddities: [&[u8]; 6] =
        ["é".as_bytes(), "🦀".as_bytes(), b"\xFF", b"\xE2\x82", b"\x80\x80\x80", b"\0"];
    let mut text = Vec::new();
    loop {
        let sample = &samples[rng.usize(..samples.len())];
        let mut sample = mutate(rng, sample, background, edits + 1).into_bytes();
        if rng.u8(..5) == 0 {
            let at = rng.usize(..=sample.len());
            sample.splice(at..at, oddities[rng.usize(..6)].iter().copied());
        }
        text.extend(sample);
        if text.len() >= length {
            return text;
        }
        text.extend(word(rng, background, 0..2 * spacing).bytes());
    }
}

pub const MIXED: &str = "abcdksABK éÉ語";

/// A random expression that is long enough to have filters, and a word that is in or near it.
pub fn expression(rng: &mut Rng, depth: u32, operators: u32) -> (String, String) {
    let part = |rng: &mut Rng| expression(rng, depth - 1, operators);
    match if depth == 0 { 0 } else { rng.u8(..16) } {
        0..=2 => {
            let text = word(rng, [MIXED, "abcdefgh"][depth as usize % 2], 2..12);
            (format!("{text:?}"), text)
        }
        3 => {
            [("[a-d]", "c"), (".", "語"), ("[aé]{1,}", "aéaaaé"), ("[^' ']*", "kk"), ("[sk]?", "")]
                .map(|(text, sample)| (text.into(), sample.into()))[rng.usize(..5)]
            .clone()
        }
        4..=7 => {
            let (first, second) = (part(rng), part(rng));
            (format!("{} {}", first.0, second.0), first.1 + &second.1)
        }
        8 => {
            let (first, second) = (part(rng), part(rng));
            (format!("({} | {})", first.0, second.0), if rng.bool() { first.1 } else { second.1 })
        }
        9 => {
            let ((text, sample), (sign, copies)) =
                (part(rng), [("?", 1), ("{2}", 2), ("{1,3}", 3), ("*", 2)][rng.usize(..4)]);
            (format!("({text}){sign}"), sample.repeat(copies))
        }
        10 => {
            Some(part(rng)).map(|(text, sample)| (format!("(~(a .*) & {text})"), sample)).unwrap()
        }
        _ if operators == 0 => part(rng),
        _ => {
            let (text, sample) = expression(rng, depth - 1, operators - 1);
            let name = [
                "L", "L", "T", "H", "D", "I", "Twins", "Spaces", "Drops", "Text", "Guard", "Turns",
                "Slow",
            ][rng.usize(..13)];
            let sample = match name {
                "Twins" => sample.replace('a', "é").replace('語', "b"),
                "Spaces" => sample.replace('b', "b   "),
                "Text" => sample.replacen("cd", "", 1).replacen('d', "kkk", 1).replace("ba", "ab"),
                "Drops" => sample.replace('c', ""),
                _ => mutate(rng, &sample, MIXED, 1),
            };
            (format!("{name}<{}>({text})", rng.u32(1..=operators)), sample)
        }
    }
}

/// [`expression`] with assertions, groups, gaps and budgets around it.
pub fn placed_expression(rng: &mut Rng) -> (String, String) {
    let depth = rng.u32(1..4);
    let (first, sample) = expression(rng, depth, 2);
    let (second, tail) = expression(rng, 2, 1);
    match rng.u8(..13) {
        12 => {
            let target = word(rng, "abcdefgh", 8..30);
            (
                format!("L<15%>(suffix!(5, {target:?})) {first}"),
                format!("{}{sample}", &target[rng.usize(..target.len() - 5)..]),
            )
        }
        0 | 1 => (format!("word!({first})"), format!(" {sample} ")),
        2 => (format!(r#"re!("(?m)^") (x: {first}) re!("(?m)$")"#), format!("\n{sample}\n")),
        3 => (format!("^ {first}"), sample),
        4 => (format!("({first}) $"), sample),
        5 => (format!(r#"(x: {first}) re!(r"\b") ' ' (y: {second})"#), format!("{sample} {tail}")),
        6 => (format!("within!(2, {first} {second})"), sample + &tail),
        7 => (format!("{first} .{{2,20}} {second}"), format!("{sample}mnopq{tail}")),
        8 => (format!("{first} .* {second}"), format!("{sample}mnopq{tail}")),
        9 | 10 => (format!("(({first}) | {second}){{1,}}"), format!("{sample}{tail}{sample}")),
        _ => {
            let target = word(rng, "abcdefgh", 8..30);
            (
                format!("L<15%>(prefix!(5, {target:?})) re!(r\"\\b\")"),
                format!("{} ", &target[..rng.usize(5..target.len())]),
            )
        }
    }
}
