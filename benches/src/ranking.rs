//! The best correction of real misspellings, and how often it is right.

use are::{Matcher, MatcherSet, Pattern, PatternSet};
use symspell_rs::{SymSpell, Verbosity};

use crate::Result;
use crate::report::{Unit, header, is_wanted, tally};
use crate::spelling::{Dictionary, Misspelling, share};
use crate::timing::{contender, race_all};

const FIVE_RULES: &str =
    "cost English = { [aeiouy] -> [aeiouy]: 2, swap: 2, () -> .: 2, . -> (): 3, . -> .: 3 };";
const TWENTY_RULES: &str = r#"cost English = {
    "cc" <-> c: 1, "dd" <-> d: 1, "ee" <-> e: 1, "ff" <-> f: 1, "ll" <-> l: 1, "mm" <-> m: 1, "nn" <-> n: 1,
    "oo" <-> o: 1, "pp" <-> p: 1, "rr" <-> r: 1, "ss" <-> s: 1, "tt" <-> t: 1, f <-> "ph": 2,
    [aeiouy] -> [aeiouy]: 2, [cks] -> [cks]: 2, [aeiou] -> (): 2,
    swap: 2, () -> .: 2, . -> (): 3, . -> .: 3,
};"#;
/// Every so many of the misspellings are timed, and every so many of those are checked against all words.
const SPACING: usize = 40;
const CHECKED_SPACING: usize = 50;

fn best_of(speller: &SymSpell, typed: &str, edits: usize) -> Option<(String, usize)> {
    let best =
        speller.lookup(typed, Verbosity::Top, edits, &None, None, false).into_iter().next()?;
    Some((best.term, best.distance))
}

/// Holds the set's first answers against one that tries each member in turn, and against the winner's `Pattern`.
fn check(set: &PatternSet, template: &str, words: &[String], cases: &[Misspelling]) -> Result<()> {
    let plain = PatternSet::from_words(&format!("core_only; {template}"), words)?;
    for Misspelling { typed, .. } in cases.iter().step_by(CHECKED_SPACING) {
        let best = set.ranked(typed).next();
        let own = best
            .map(|(id, _)| Pattern::new(&template.replace("(_)", &format!("({:?})", words[id]))));
        let own_distance = own.transpose()?.and_then(|pattern| pattern.distance(typed));
        if best != plain.ranked(typed).next() || own_distance != best.map(|best| best.1) {
            return Err(format!("the set ranks `{typed}` wrongly under {template}").into());
        }
    }
    Ok(())
}

pub fn run() -> Result<()> {
    let dictionary = Dictionary::load()?;
    let words = &dictionary.words;
    let cases: Vec<Misspelling> =
        dictionary.misspellings(1)?.into_iter().step_by(SPACING).collect();
    header(&[
        "the first of `ranked`, ns",
        "`PatternSet`",
        "right",
        "symspell_rs",
        "right",
        "ratio",
    ]);
    for (row, template, edits) in [
        ("`T<2>`", "T<2>(_)".to_owned(), 2),
        ("`T<3>`", "T<3>(_)".to_owned(), 3),
        ("a table of 5 rules; the peer at 3 edits", format!("{FIVE_RULES} English<9>(_)"), 3),
        ("a table of 20 rules; the peer at 3 edits", format!("{TWENTY_RULES} English<9>(_)"), 3),
    ] {
        if !is_wanted(row) {
            continue;
        }
        let set = PatternSet::from_words(&template, words)?;
        let speller = dictionary.symspell(edits);
        check(&set, &template, words, &cases)?;
        let is_like_for_like = !template.starts_with("cost");
        for Misspelling { typed, .. } in cases.iter().filter(|_| is_like_for_like) {
            let ours = set.ranked(typed).next().map(|best| best.1 as usize);
            if ours != best_of(&speller, typed, edits).map(|best| best.1) {
                return Err(format!("symspell_rs gives `{typed}` another distance").into());
            }
        }
        let is_right = |case: &&Misspelling| {
            set.ranked(&case.typed).next().is_some_and(|(id, _)| words[id] == case.meant)
        };
        let is_peer_right = |case: &&Misspelling| {
            best_of(&speller, &case.typed, edits).is_some_and(|best| best.0 == case.meant)
        };
        let [ours, peer] = race_all([
            contender(|| cases.iter().filter(is_right).count()),
            contender(|| cases.iter().filter(is_peer_right).count()),
        ]);
        let [ours_shown, peer_shown] = [ours, peer].map(|timed| {
            format!(
                "{} | {}",
                Unit::NanosecondsEach(cases.len()).show(timed.seconds),
                share(timed.hits, cases.len())
            )
        });
        println!(
            "| {row} | {ours_shown} | {peer_shown} | {} |",
            tally(row, peer.seconds / ours.seconds)
        );
    }
    Ok(())
}
