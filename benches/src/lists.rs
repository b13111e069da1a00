//! Long lists of words and names, under every kind of template.

use std::time::Instant;

use are::{Match, MatcherSet, PatternSet, are};
use fastrand::Rng;
use symspell_rs::{SymSpell, Verbosity};

use crate::Result;
use crate::data::{self, LETTERS, near_misses};
use crate::memory::megabytes;
use crate::report::{Unit, beside, header, is_wanted, same_hits, versus_checking};
use crate::sets::{against_a_loop, distance, symspell};
use crate::timing::{Contender, contender, distances};

const RULES: &str = r#""rn" <-> m: 1, "cl" <-> d: 1,"#;

/// The set, and its twin with no index, which must agree with it on as much as that can read in a second.
fn with_twin(template: &str, words: &[String]) -> Result<[PatternSet; 2]> {
    Ok([
        PatternSet::from_words(template, words)?,
        PatternSet::from_words(&format!("max_table_bytes = 0; {template}"), words)?,
    ])
}

fn searcher<'a>(template: &str, words: &[String], text: &'a str) -> Result<Contender<'a>> {
    let [set, twin] = with_twin(template, words)?;
    let start = &text.as_bytes()[..200];
    if !set.find_iter(start).eq(twin.find_iter(start)) {
        return Err(format!("the index of `{template}` changes its matches").into());
    }
    Ok(contender(move || set.find_iter(text).count()))
}

fn looker<'a>(template: &str, words: &[String], inputs: &'a [String]) -> Result<Contender<'a>> {
    let [set, twin] = with_twin(template, words)?;
    if let Some(input) = inputs[..20].iter().find(|input| set.nearest(input) != twin.nearest(input))
    {
        return Err(
            format!("the index of `{template}` changes what is nearest to {input:?}").into()
        );
    }
    Ok(distances(inputs, move |input| distance(set.nearest(input))))
}

fn row<'a>(name: &str, unit: Unit, side: impl Fn(bool) -> Result<Contender<'a>>) -> Result<()> {
    if is_wanted(name) {
        beside(name, unit, side(true)?, side(false)?);
    }
    Ok(())
}

/// The offset and distance of each word of `text` that is near one of the speller's.
fn split_and_look_up(speller: &SymSpell, edits: usize, text: &str) -> Vec<(usize, usize)> {
    let words =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let look_up = |word: &str| {
        let nearest =
            speller.lookup(word, Verbosity::Top, edits, &None, None, false).first()?.distance;
        Some((word.as_ptr().addr() - text.as_ptr().addr(), nearest))
    };
    words.filter_map(look_up).collect()
}

/// A match may also span words, so each of the peer's must be overlapped by one that is as near.
fn whole_words(words: &[String], edits: usize, text: &str) -> Result<()> {
    let name = format!("{} words, `word!(T<{edits}>(_))`", words.len());
    if !is_wanted(&name) {
        return Ok(());
    }
    let set = PatternSet::from_words(&format!("word!(T<{edits}>(_))"), words)?;
    let speller = symspell(words, edits);
    let ours = set.find_iter(text).collect::<Vec<(usize, Match)>>();
    let theirs = split_and_look_up(&speller, edits, text);
    let is_true = |(id, found): &&(usize, Match)| {
        strsim::osa_distance(&text[found.range()], &words[*id]) == found.distance() as usize
    };
    let is_covered = |&&(at, distance): &&(usize, usize)| {
        let next = ours.get(ours.partition_point(|hit| hit.1.end() <= at));
        next.is_some_and(|(_, found)| found.start() <= at && found.distance() as usize <= distance)
    };
    let contenders = [
        contender(|| set.find_iter(text).count()),
        contender(|| split_and_look_up(&speller, edits, text).len()),
    ];
    versus_checking(&name, Unit::MegabytesASecond(text.len()), contenders, |count, peer_count| {
        same_hits(&name, "strsim", count, ours.iter().filter(is_true).count())?;
        same_hits(&name, "symspell_rs", theirs.iter().filter(is_covered).count(), peer_count)
    })
}

/// Pairs of the dictionary's proper nouns.
pub fn names(count: usize) -> Result<Vec<String>> {
    let mut rng = Rng::with_seed(4);
    let mut nouns = data::english_words()?;
    nouns.retain(|word| {
        word.len() > 3
            && word.starts_with(char::is_uppercase)
            && word.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    Ok((0..count).map(|_| [(); 2].map(|()| &*nouns[rng.usize(..nouns.len())]).join(" ")).collect())
}

fn search(words: &[String], names: &[String], bible: &str) -> Result<()> {
    let prose = &bible[..100_000].to_lowercase();
    header(&["`find_iter` in prose, MB/s", "`PatternSet`", "split, then symspell_rs", "ratio"]);
    for (edits, count) in
        [1, 2].into_iter().flat_map(|edits| [500, 5000, 50_000].map(|count| (edits, count)))
    {
        whole_words(&data::spread(words, count), edits, prose)?;
    }
    header(&["search, MB/s", "first", "second", "ratio"]);
    let verses = bible[..200_000].lines().zip(near_misses(&names[..500], LETTERS, 0..=3, 10_000));
    let document: String =
        verses.flat_map(|(verse, name)| [name, " ".into(), verse.into(), "\n".into()]).collect();
    row(
        "50,000 names or 500, `ignore_case; word!(L<2>(_))`",
        Unit::MegabytesASecond(document.len()),
        |is_first| {
            searcher(
                "ignore_case; word!(L<2>(_))",
                &names[..if is_first { 50_000 } else { 500 }],
                &document,
            )
        },
    )?;
    for template in [
        "word!(T<25%>(_))",
        "word!(L<4>(_))",
        "word!(L<1>(prefix!(4, _)))",
        "word!(T<25%>(prefix!(3, _)))",
        "word!(L<1>(H<1>(_)))",
        "cost K = { [ae] <-> [ae]: 1, . -> .: 3, . <-> (): 3 }; word!(K<6>(_))",
    ] {
        row(
            &format!("50,000 words or 500, `{template}`"),
            Unit::MegabytesASecond(20_000),
            |is_first| {
                searcher(
                    template,
                    &data::spread(words, if is_first { 50_000 } else { 500 }),
                    &prose[..20_000],
                )
            },
        )?;
    }
    let long: Vec<String> = words.iter().filter(|word| word.len() >= 8).cloned().collect();
    for body in ["word!(K<1>(_))", "word!(K<2>(_))", "K<1>(_)"] {
        row(
            &format!("5,000 words, `{body}`, with rules over text or without"),
            Unit::MegabytesASecond(prose.len()),
            |is_first| {
                searcher(
                    &format!("cost K = {{ {} ..L }}; {body}", if is_first { RULES } else { "" }),
                    &data::spread(&long, 5000),
                    prose,
                )
            },
        )?;
    }
    let short: Vec<String> = words.iter().filter(|word| word.len() >= 4).cloned().collect();
    row(
        "1,000 words of 4 letters or more, `K<2>(_)`, with rules over text or without",
        Unit::MegabytesASecond(20_000),
        |is_first| {
            let template =
                format!("cost K = {{ {} ..L }}; K<2>(_)", if is_first { RULES } else { "" });
            searcher(&template, &data::spread(&short, 1000), &prose[..20_000])
        },
    )?;
    let listed = are!(words = lines!("target/words.txt"); word!(T<1>(_)));
    let labels: Vec<&str> = (0..listed.len()).map(|id| listed.label(id)).collect();
    let set = PatternSet::from_words("word!(T<1>(_))", &labels)?;
    let text = near_misses(&labels, LETTERS, 0..=2, 10_000).join(" ");
    if !listed.ranked_in(&text).eq(set.ranked_in(&text)) {
        return Err("the macro and `PatternSet` rank differently".into());
    }
    let [ours, other] =
        [contender(|| listed.ranked_in(&text).count()), contender(|| set.ranked_in(&text).count())];
    beside(
        "`ranked_in` of 5,000 words, most of which occur: the macro or `PatternSet`",
        Unit::MegabytesASecond(text.len()),
        ours,
        other,
    );
    header(&[
        "`find_iter` of dense matches, MB/s",
        "`PatternSet`",
        "a loop of `Pattern`s",
        "ratio",
    ]);
    let pets = ["cat", "dog"].map(String::from);
    let dense = "cat dig ".repeat(10_000);
    for (template, count) in
        [("word!(L<1>(_))", 1), ("word!(L<1>(_))", 2), ("L<1>(_)", 1), ("L<1>(_)", 2)]
    {
        against_a_loop(template, &pets[..count], &dense)?;
    }
    Ok(())
}

fn whole_input(names: &[String]) -> Result<()> {
    header(&["`nearest`, ns", "first", "second", "ratio"]);
    let mut rng = Rng::with_seed(5);
    let paths: Vec<String> = (0..100_000)
        .map(|_| format!("org.example.product.module.{}", data::random_word(&mut rng, LETTERS, 8)))
        .collect();
    let inputs = near_misses(&paths[..1000], LETTERS, 0..=3, 500);
    row(
        "100,000 words with one long prefix or 1,000, `T<2>`",
        Unit::NanosecondsEach(inputs.len()),
        |is_first| looker("T<2>(_)", &paths[..if is_first { 100_000 } else { 1000 }], &inputs),
    )?;
    let inputs = near_misses(&names[..20_000], LETTERS, 0..=4, 500);
    row("20,000 names, `T<20%>` or `T<4>`", Unit::NanosecondsEach(inputs.len()), |is_first| {
        looker(if is_first { "T<20%>(_)" } else { "T<4>(_)" }, &names[..20_000], &inputs)
    })
}

fn building(words: &[String]) -> Result<()> {
    header(&["building 50,000 words, ns for each", "this template", "`T<2>(_)`", "ratio"]);
    let words = &data::spread(words, 50_000);
    let with_rules = format!("cost K = {{ {RULES} ..L }}; K<2>(_)");
    for template in [&with_rules, "T<1>(prefix!(4, _))", "T<25%>(_)", "L<1>(H<1>(_))"] {
        row(&format!("`{template}`"), Unit::NanosecondsEach(words.len()), |is_first| {
            let template = if is_first { template } else { "T<2>(_)" };
            Ok(contender(move || PatternSet::from_words(template, words).expect("it builds").len()))
        })?;
    }
    header(&["building a long list", "seconds", "MB kept", "MB at most"]);
    let mut rng = Rng::with_seed(6);
    for (name, template, count, lengths) in [
        ("a million words of 5 to 14 letters", "word!(T<2>(_))", 1_000_000, 5..15),
        ("4,000 lines of 400 letters", "T<3>(_)", 4000, 400..401),
    ] {
        if is_wanted(name) {
            let lengths: Vec<usize> = (0..count).map(|_| rng.usize(lengths.clone())).collect();
            let words: Vec<String> = lengths
                .into_iter()
                .map(|length| data::random_word(&mut rng, LETTERS, length))
                .collect();
            let began = Instant::now();
            let [kept, most] =
                megabytes(|| PatternSet::from_words(template, &words).expect("it builds"));
            println!(
                "| {name}, `{template}` | {:.1} | {kept:.0} | {most:.0} |",
                began.elapsed().as_secs_f64()
            );
        }
    }
    Ok(())
}

pub fn run() -> Result<()> {
    let words = data::plain_words()?;
    let names = names(50_000)?;
    search(&words, &names, &data::bible()?)?;
    whole_input(&names)?;
    building(&words)
}
