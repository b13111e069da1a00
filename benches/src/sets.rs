//! Sets, beside the fastest peer for each job.

use are::{Match, Matcher, MatcherSet, Nearest, Pattern, PatternSet};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};
use symspell_rs::{SymSpell, Verbosity};

use crate::data::{self, BASES, LETTERS, near_misses};
use crate::hyperscan::Hyperscan;
use crate::memory::megabytes;
use crate::report::{Unit, beside, header, is_wanted, same_hits, versus, versus_checking};
use crate::timing::{contender, distances, race_all};
use crate::{Result, sassy};

pub fn distance<T>(nearest: Nearest<T>) -> Option<usize> {
    match nearest {
        Nearest::One(_, distance) | Nearest::Tie(_, _, distance) => Some(distance as usize),
        Nearest::None => None,
    }
}

fn barcodes(count: usize, length: usize, edits: u32) -> Result<()> {
    let words = data::barcodes(count, length);
    let name = format!("{count} barcodes of {length}, k={edits}");
    let set = PatternSet::from_words(&format!("L<{edits}>(_)"), &words)?;
    let inputs = near_misses(&words, BASES, 0..=edits as usize + 1, 2000);
    let unit = Unit::NanosecondsEach(inputs.len());
    let cutoff = Args::default().score_cutoff(edits as usize);
    let comparators: Vec<BatchComparator<u8>> =
        words.iter().map(|word| BatchComparator::new(word.bytes())).collect();
    let peer = distances(&inputs, |input| {
        comparators.iter().filter_map(|word| word.distance_with_args(input.bytes(), &cutoff)).min()
    });
    versus(
        &format!("`nearest`, {name}; rapidfuzz"),
        unit,
        distances(&inputs, |input| distance(set.nearest(input))),
        peer,
    )?;
    let reads = data::reads(&inputs, 1, 150);
    let ours = distances(&reads, |read| distance(set.nearest_in(read)));
    versus(
        &format!("`nearest_in` a read, {name}; sassy"),
        unit,
        ours,
        sassy::best_of_many(&reads, &words, edits),
    )
}

pub fn symspell(words: &[String], edits: usize) -> SymSpell {
    let mut speller = SymSpell::new(edits, None, 7, 1);
    words.iter().for_each(|word| _ = speller.create_dictionary_entry(word, 1));
    speller
}

fn suggestions(words: &[String]) -> Result<()> {
    let set = PatternSet::from_words("T<2>(_)", words)?;
    let speller = symspell(words, 2);
    let inputs = near_misses(words, LETTERS, 0..=3, 4000);
    let peer = distances(&inputs, |input| {
        Some(speller.lookup(input, Verbosity::Closest, 2, &None, None, false).first()?.distance)
    });
    let ours = distances(&inputs, |input| distance(set.nearest(input)));
    versus(
        &format!("`nearest`, {} words, `T<2>`; symspell_rs", words.len()),
        Unit::NanosecondsEach(inputs.len()),
        ours,
        peer,
    )
}

/// Holds the set's `find_iter` against its members, and gives its count. Each match must be its
/// member's, and each match of a member must be taken, or overlap one that is no further.
pub fn checked_count(set: &PatternSet, members: &[Pattern], text: &str) -> Result<usize> {
    let taken = set.find_iter(text).collect::<Vec<(usize, Match)>>();
    let mut covering = vec![u32::MAX; text.len()];
    for &(id, found) in &taken {
        if members[id].groups_at(text, found.range()).map(|groups| groups.distance())
            != Some(found.distance())
        {
            return Err(format!("{found:?} is no match of {}", members[id]).into());
        }
        covering[found.range()].fill(found.distance());
    }
    for member in members {
        let is_missed =
            |found: &Match| covering[found.range()].iter().all(|&other| other > found.distance());
        if let Some(found) = member.find_iter(text).find(is_missed) {
            return Err(format!("the set misses {found:?} of {member}").into());
        }
    }
    Ok(taken.len())
}

fn prose(words: &[String], text: &str) -> Result<()> {
    let name = format!("{} words, `L<1>`", words.len());
    if !is_wanted(&name) {
        return Ok(());
    }
    let set = PatternSet::from_words("L<1>(_)", words)?;
    let mut hyperscan = Hyperscan::new(words, 1)?;
    // Hyperscan counts each word's ends. So the members are checked by those, and the set by them.
    let members = words
        .iter()
        .map(|word| Pattern::new(&format!("L<1>({word:?})")))
        .collect::<std::result::Result<Vec<Pattern>, _>>()?;
    let ends = members.iter().map(|member| member.find_ends(text).count()).sum();
    let best: Vec<Match> = members.iter().filter_map(|member| member.find_best(text)).collect();
    same_hits(
        &name,
        "a loop",
        set.ranked_in(text).map(|hit| hit.1.end()).sum(),
        best.iter().map(Match::end).sum(),
    )?;
    let count = checked_count(&set, &members, text)?;
    let contenders = [
        contender(|| set.find_iter(text).count()),
        contender(|| hyperscan.count_ends(text.as_bytes())),
    ];
    versus_checking(&name, Unit::MegabytesASecond(text.len()), contenders, |ours, peer| {
        same_hits(&name, "a loop", ours, count).and(same_hits(&name, "Hyperscan", ends, peer))
    })
}

pub fn against_a_loop(template: &str, words: &[String], text: &str) -> Result<()> {
    let name = format!("{} of `{template}`", words.len());
    if !is_wanted(&name) {
        return Ok(());
    }
    let set = PatternSet::from_words(template, words)?;
    let members =
        words.iter().map(|word| Pattern::new(&template.replace("(_)", &format!("({word:?})"))));
    let members = members.collect::<std::result::Result<Vec<Pattern>, _>>()?;
    checked_count(&set, &members, text)?;
    let each = contender(|| members.iter().map(|member| member.find_iter(text).count()).sum());
    beside(
        &name,
        Unit::MegabytesASecond(text.len()),
        contender(|| set.find_iter(text).count()),
        each,
    );
    Ok(())
}

pub fn run() -> Result<()> {
    let words = data::plain_words()?;
    let bible = data::bible()?;
    header(&["ns a call; peer", "`PatternSet`", "peer", "ratio"]);
    for (count, length, edits) in [(96, 24, 2), (96, 24, 4), (384, 16, 2)] {
        barcodes(count, length, edits)?;
    }
    for count in [1000, 60_000] {
        suggestions(&data::spread(&words, count))?;
    }
    header(&["`find_iter` in prose, MB/s", "`PatternSet`", "Hyperscan", "ratio"]);
    let long: Vec<String> = words.iter().filter(|word| word.len() >= 10).cloned().collect();
    for count in [10, 100, 1000] {
        prose(&data::spread(&long, count), &bible[..1_000_000])?;
    }
    header(&["`find_iter` in prose, MB/s", "`PatternSet`", "a loop of `Pattern`s", "ratio"]);
    for (template, count) in [
        ("L<1>(_)", 2),
        ("L<1>(_)", 17),
        ("L<1>(_)", 96),
        ("L<1>(_)", 97),
        ("word!(T<2>(_))", 96),
        ("word!(T<2>(_))", 97),
        ("word!(L<20%>(_))", 200),
        ("ignore_case; L<3>(_)", 40),
    ] {
        against_a_loop(template, &data::spread(&long, count), &bible[..1_000_000])?;
    }
    header(&[
        "building `T<2>`",
        "ms",
        "symspell_rs",
        "MB kept",
        "symspell_rs",
        "MB at most",
        "symspell_rs",
    ]);
    for count in [1000, 6000, 60_000].into_iter().filter(|_| is_wanted("building")) {
        let words = data::spread(&words, count);
        let build = || PatternSet::from_words("T<2>(_)", &words);
        let [ours, peer] = race_all([
            contender(|| build().is_ok().into()),
            contender(|| symspell(&words, 2).get_dictionary_size()),
        ])
        .map(|timed| timed.seconds * 1e3);
        let [kept, most] = megabytes(build);
        let [peer_kept, peer_most] = megabytes(|| symspell(&words, 2));
        println!(
            "| {count} words | {ours:.1} | {peer:.1} | {kept:.2} | {peer_kept:.2} | {most:.2} | {peer_most:.2} |"
        );
    }
    Ok(())
}
