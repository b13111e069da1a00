//! Folding, beside normalising the text first.

use are::{Matcher, MatcherSet, PatternSet, are};
use unicode_normalization::UnicodeNormalization;

use crate::report::{Unit, beside, header, is_wanted, same_hits};
use crate::timing::contender;
use crate::{Result, data};

fn without_marks(text: &str) -> String {
    text.nfd().filter(|character| !('\u{300}'..='\u{36F}').contains(character)).collect()
}

/// About one letter in 30 gets an accent, as in French.
fn accented(text: &str) -> String {
    let mut rng = fastrand::Rng::with_seed(7);
    let accent = |letter: char| match "aeiou".find(letter) {
        Some(vowel) if rng.u8(..9) == 0 => ['à', 'é', 'î', 'ô', 'ü'][vowel],
        _ => letter,
    };
    text.chars().map(accent).collect()
}

fn row(
    name: &str,
    text: &str,
    ours: impl Fn(&str) -> usize,
    other: impl Fn(&str) -> usize,
) -> Result<()> {
    if is_wanted(name) {
        same_hits(name, "its yardstick", ours(text), other(text))?;
        beside(
            name,
            Unit::MegabytesASecond(text.len()),
            contender(|| ours(text)),
            contender(|| other(text)),
        );
    }
    Ok(())
}

fn count(matcher: impl Matcher) -> impl Fn(&str) -> usize {
    move |text| matcher.find_iter(text).count()
}

pub fn run() -> Result<()> {
    let bible = data::bible()?;
    let plain = &bible[..2_000_000];
    let accents = &accented(&bible[..2_000_000]);
    header(&["`find_iter`, MB/s; the yardstick", "folding", "yardstick", "ratio"]);
    let name = count(are!(L<1>("Jerusalem")));
    let folded_name = count(are!(ignore_accents; L<1>("Jérusalem")));
    let (word, folded_word) = (
        count(are!(word!(L<2>("wilderness")))),
        count(are!(ignore_accents; word!(L<2>("wilderness")))),
    );
    row("`L<1>` in ASCII; without `ignore_accents`", plain, &folded_name, &name)?;
    row("`word!(L<2>)` in ASCII; the same", plain, &folded_word, &word)?;
    row(
        "`L<1>` in ASCII; without `normalize`",
        plain,
        count(are!(normalize; L<1>("Jerusalem"))),
        &name,
    )?;
    row(
        "`word!(L<2>)` in ASCII; without `normalize`",
        plain,
        count(are!(normalize; word!(L<2>("wilderness")))),
        &word,
    )?;
    row("`L<1>` among accents; NFD first", accents, &folded_name, |text| {
        name(&without_marks(text))
    })?;
    row("`word!(L<2>)` among accents; the same", accents, &folded_word, |text| {
        word(&without_marks(text))
    })?;
    let phrase = count(are!(fold { ' ' -> () }; L<2>("the children of Israel")));
    let joined = count(are!(L<2>("thechildrenofIsrael")));
    row("a phrase with spaces dropped; `str::replace` first", plain, phrase, |text| {
        joined(&text.replace(' ', ""))
    })?;
    let words = data::spread(&data::plain_words()?, 10_000);
    let [set, folded_set] = ["", "ignore_accents;"]
        .map(|directive| PatternSet::from_words(&format!("{directive} word!(T<1>(_))"), &words));
    let set = set?;
    let folded_set = folded_set?;
    let text = accented(&bible[..200_000]);
    row(
        "10,000 whole words among accents; NFD first",
        &text,
        |text| folded_set.find_iter(text).count(),
        |text| set.find_iter(without_marks(text)).count(),
    )
}
