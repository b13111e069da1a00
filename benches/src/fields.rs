//! The groups of whole lines.

use are::{Matcher, are};
use fastrand::Rng;
use regex::Regex;

use crate::Result;
use crate::data::{LETTERS, edited, random_word};
use crate::report::{Unit, beside, header, versus};
use crate::timing::{Contender, contender};

const DIGITS: &str = "0123456789";
const LINES: usize = 2000;

/// Sums the ends of the groups, so that those must agree.
fn ours<'a>(matcher: impl Matcher + 'a, names: &'a [&str], lines: &'a [String]) -> Contender<'a> {
    contender(move || {
        let ends = |line: &String| -> Option<usize> {
            let groups = matcher.groups(line)?;
            names.iter().map(|name| Some(groups.get(name)?.end)).sum()
        };
        lines.iter().filter_map(ends).sum()
    })
}

fn peer<'a>(regex: &'a Regex, names: &'a [&str], lines: &'a [String]) -> Contender<'a> {
    contender(move || {
        let ends = |line: &String| -> Option<usize> {
            let groups = regex.captures(line)?;
            names.iter().map(|name| Some(groups.name(name)?.end())).sum()
        };
        lines.iter().filter_map(ends).sum()
    })
}

/// `near` is `exact` under an operator, and is given each line with one edit.
fn rows(
    name: &str,
    source: &str,
    (exact, near): (impl Matcher, impl Matcher),
    mut line: impl FnMut(&mut Rng) -> String,
) -> Result<()> {
    let regex = Regex::new(&format!("^(?:{source})$"))?;
    let mut rng = Rng::with_seed(8);
    let names: Vec<&str> = regex.capture_names().flatten().collect();
    let clean: Vec<String> = (0..LINES).map(|_| line(&mut rng)).collect();
    let unit = Unit::NanosecondsEach(LINES);
    versus(name, unit, ours(exact, &names, &clean), peer(&regex, &names, &clean))?;
    let has_error = |line: &String| near.distance(line) == Some(1);
    let spoil = |line: &String| {
        std::iter::repeat_with(|| edited(&mut rng, line, "#xX7", 1, 3)).find(has_error)
    };
    let spoilt: Vec<String> = clean.iter().filter_map(spoil).collect();
    for line in &spoilt {
        let aligned = near.align(line).ok_or("a match has no alignment")?;
        let groups = near.groups(line).ok_or("a match has no groups")?;
        if aligned.edits().len() != 1
            || names.iter().any(|name| groups.get(name) != aligned.group(name))
        {
            return Err(format!("{name}: the groups of {line:?} are not its alignment's").into());
        }
    }
    let name = format!("{name} with an error; `regex` without");
    beside(&name, unit, ours(near, &names, &spoilt), peer(&regex, &names, &clean));
    Ok(())
}

pub fn run() -> Result<()> {
    header(&["`groups`, ns a line", "`are!`", "`regex`", "ratio"]);
    macro_rules! shape {
        ($name:literal, $operator:ident, $source:literal, $line:expr) => {
            rows($name, $source, (are!(re!($source)), are!($operator<2>(re!($source)))), $line)?
        };
    }
    let word = |rng: &mut Rng, symbols: &str, least: usize, most: usize| {
        let length = rng.usize(least..=most);
        random_word(rng, symbols, length)
    };
    shape!("a date", L, r"(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})", |rng| {
        [4, 2, 2].map(|length| random_word(rng, DIGITS, length)).join("-")
    });
    shape!("a command", T, r"set (?<key>[a-z]+) to (?<value>-?[0-9]+)", |rng| {
        format!("set {} to {}", word(rng, LETTERS, 4, 12), rng.i32(-999..99_999))
    });
    shape!(
        "a line of a log",
        L,
        r"(?<time>[0-9]{2}:[0-9]{2}:[0-9]{2}) (?<level>INFO|WARN|ERROR) \[(?<unit>[a-z]+)\] (?<text>[a-z ]*)",
        |rng| {
            let time = [2; 3].map(|length| random_word(rng, DIGITS, length)).join(":");
            let level = ["INFO", "WARN", "ERROR"][rng.usize(..3)];
            let text = [(); 7].map(|()| word(rng, LETTERS, 2, 9)).join(" ");
            format!("{time} {level} [{}] {text}", word(rng, LETTERS, 3, 8))
        }
    );
    shape!(
        "a path, which is not one-pass",
        L,
        r"/(?<folder>[a-z/]+)/(?<file>[a-z]+)\.(?<kind>[a-z]+)",
        |rng| {
            let parts = [(); 4].map(|()| word(rng, LETTERS, 3, 9)).join("/");
            format!("/{parts}.{}", word(rng, LETTERS, 2, 4))
        }
    );
    Ok(())
}
