//! Both sides of the limits at which the code changes its method, where no other row lies near them.

use are::{Matcher, MatcherSet, Pattern, PatternSet};

use crate::Result;
use crate::data::{self, BASES, LETTERS, near_misses};
use crate::report::{Unit, beside, header};
use crate::timing::{Contender, contender};

const TEXT_BYTES: usize = 200_000;

fn spans(source: &str, text: String) -> Result<Contender<'static>> {
    let pattern = Pattern::new(source)?;
    Ok(contender(move || pattern.find_iter(&text).count()))
}

/// Copies of `word` with up to two edits.
fn copies(word: &str) -> String {
    near_misses(&[word], LETTERS, 0..=2, TEXT_BYTES / word.len()).join(" ")[..TEXT_BYTES].into()
}

fn row<T>(name: &str, sides: [T; 2], side: impl Fn(T) -> Result<Contender<'static>>) -> Result<()> {
    let [below, above] = sides.map(side);
    beside(name, Unit::MegabytesASecond(TEXT_BYTES), above?, below?);
    Ok(())
}

pub fn run() -> Result<()> {
    header(&["`find_iter`, MB/s", "past it", "short of it", "ratio"]);
    let phrase = "the quick brown fox jumps over a lazy dog";
    let dense = |length: usize, bound: u32| {
        let word = &phrase[..length];
        spans(&format!("max_table_bytes = 9000000; L<{bound}>({word:?})"), copies(word))
    };
    row("spans by the word, not the DFA: 22 symbols or 21, k=2", [21, 22], |length| {
        dense(length, 2)
    })?;
    row("a greatest length past one look: 32 symbols or 31, k=1", [31, 32], |length| {
        dense(length, 1)
    })?;
    row("walks in lockstep: matches of up to 257 symbols or 256", [256, 257], |most| {
        spans(&format!("H<1>(quick) | x{{{}}} 'y'", most - 1), copies("quick"))
    })?;
    row("too many walks for lockstep: 33 or 31", [31, 33], |walks| {
        spans(&format!("([ab]{{{walks}}})* c"), ("ab".repeat(500) + "c").repeat(TEXT_BYTES / 1000))
    })?;
    row("a trimmed graph: `L<90>(ab)*` or `L<80>(ab)*`", [80, 90], |bound| {
        spans(&format!("L<{bound}>(ab)*"), "abb".repeat(TEXT_BYTES / 3))
    })?;
    row("a trimmed graph that overflows: 9 extra symbols or 4", [4, 9], |extra| {
        let costs = "max_table_bytes = 0; cost Dear = { . <-> .: 2, . <-> (): 2 };";
        let unit = format!("abcabcabcabc{}defz", "x".repeat(extra));
        spans(
            &format!("{costs} Dear<900>(abcabcabcabc) L<900>(def) z"),
            unit.repeat(TEXT_BYTES / unit.len()),
        )
    })?;
    let bible = data::bible()?;
    row("a filter by symbols: `é` every 100 bytes or 10,000", [10_000, 100], |spacing| {
        let lines: Vec<&str> =
            (0..TEXT_BYTES / spacing).map(|at| &bible[at * spacing..][..spacing - 2]).collect();
        spans(
            r#"max_table_bytes = 0; L<4>("the children of") " " L<3>("Israel went up")"#,
            lines.join("é"),
        )
    })?;
    let (genome, barcodes) = (data::genome()?, data::barcodes(40, 80));
    row("no index for 40 words of 80 bases: k=11 or 10", [10, 11], |bound| {
        let set = PatternSet::from_words(&format!("L<{bound}>(_)"), &barcodes)?;
        let text =
            near_misses(&barcodes, BASES, 0..=bound, 20).concat() + &genome[..TEXT_BYTES - 1600];
        Ok(contender(move || set.find_iter(&text).count()))
    })
}
