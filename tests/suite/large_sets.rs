//! Sets that are large enough for a trie or for shared programs, held against a loop over patterns.

use std::collections::BTreeSet;

use are::{Choice, Matcher, MatcherSet, Nearest, Pattern, PatternSet, are};
use fastrand::Rng;

use crate::generators::text;
use crate::leaders::leaders;
use crate::sets::{check_search, check_whole};
use crate::support::{IS_CORE_ONLY, mutate, rounds, word};

const TEMPLATES: [&str; 32] = [
    "L<1>(suffix!(4, _))",
    "ignore_case; word!(T<1>(suffix!(3, _)) | H<1>(suffix!(5, _)))",
    "suffix!(3, _) | prefix!(3, _)",
    "word!(T<1>(_))",
    "word!(T<2>(_))",
    "ignore_case; word!(L<2>(_))",
    "L<1>(_)",
    "T<3>(_)",
    "word!(H<1>(_))",
    "word!(T<25%>(_))",
    "L<1>(prefix!(3, _))",
    "word!(prefix!(2, _))",
    "word!(T<34%>(prefix!(2, _)))",
    "L<20%>(prefix!(5, _))",
    "word!(L<4>(_))",
    "word!(T<50%>(prefix!(2, _)))",
    "T<5>(_)",
    "word!(H<50%>(_))",
    "word!(L<1>(H<1>(_)))",
    "word!(L<1>(_)) ' ' b*",
    "L<1>(_) | H<2>(_ c)",
    "bytes; word!(T<1>(_))",
    r#"cost C = { "ab" <-> c: 1, "dd" <-> d: 0, . -> .: 2, . <-> (): 2 }; word!(C<2>(_))"#,
    r#"ignore_case; cost C = { "ba" -> "ab": 1, [cd] -> "ee": 1, ..L }; C<1>(_)"#,
    "cost C = { ' ' <-> (): 0, a <-> b: 0, ..T }; C<1>(_)",
    "cost C = { a <-> b: 1, . -> .: 3, . <-> (): 3 }; word!(C<6>(_))",
    "cost C = { a -> b: 1, ' ' -> (): 1, d -> c: 2, . -> .: 3, . <-> (): 4, swap: 3 }; C<4>(_)",
    r#"cost C = { "ab" <-> c: 1, a <-> e: 1, () -> d: 1 }; word!(C<3>(prefix!(3, _)))"#,
    "cost C = { d <-> (): 0, ..L }; word!(C<1>(prefix!(3, _)))",
    "fold { ü -> \"ab\" }; ignore_accents; word!(T<1>(_))",
    "fold { ' ' -> (), é -> c }; L<1>(_)",
    "ignore_case; fold { '-' -> () }; ignore_accents; word!(L<2>(_)) $",
];

pub fn members(template: &str, words: &[String]) -> Vec<Pattern> {
    let (directives, body) = template.split_at(template.rfind(';').map_or(0, |at| at + 1));
    let member = |word: &String| {
        format!("max_table_bytes = 0; {directives}{}", body.replace('_', &format!("{word:?}")))
    };
    words.iter().map(|word| Pattern::new(&member(word)).unwrap()).collect()
}

#[test]
fn every_index_agrees_with_a_loop() {
    let (mut rng, mut plans, mut hits) = (Rng::with_seed(190), BTreeSet::new(), [0, 0]);
    for round in 0..rounds(TEMPLATES.len()) {
        let template = TEMPLATES[round % TEMPLATES.len()];
        let symbols = if template.contains("fold") {
            "abcdeé\u{301}üßE -"
        } else {
            ["abcde", "abcdeéÉ -", "abcdefghijklmnop"][rng.usize(..3)]
        };
        // The plain ways take long over long words, so few rounds have them. Each pass moves them to other templates.
        let prefix_length = [0, 9, 0, 0, 0, 9, 0, 70][(round + round / TEMPLATES.len()) % 8];
        // In percent, a long word has dozens of edits, and each of its `Pattern`s takes a second to compile.
        let prefix_length =
            if template.contains('%') { prefix_length.min(9) } else { prefix_length };
        let prefix = word(&mut rng, "abc", prefix_length..prefix_length + 1);
        let (count, longest) = ([40, 130, 400][rng.usize(..3)], [5, 12][rng.usize(..2)]);
        // Members that share a prefix all match the same input, which takes long to check.
        let count = if prefix.is_empty() { count } else { 40 };
        let words: Vec<String> =
            (0..count).map(|_| prefix.clone() + &word(&mut rng, symbols, 1..longest)).collect();
        let (set, members) =
            (PatternSet::from_words(template, &words).unwrap(), members(template, &words));
        plans.extend(
            set.plan()
                .to_string()
                .lines()
                .take(2)
                .map(|line| line.split(';').next().unwrap().to_owned()),
        );
        for _ in 0..if prefix.len() > 9 { 3 } else { 8 } {
            let typed: String = words[rng.usize(..count)]
                .chars()
                .take([0, 2, 4, 100, 100][rng.usize(..5)])
                .collect();
            hits[0] += check_whole(&set, &members, &mutate(&mut rng, &typed, symbols, 2));
        }
        let text = text(&mut rng, "abz   ", &words, 1, 3, 24 + prefix.len());
        if prefix.len() > 9 {
            let plain = PatternSet::from_words(&format!("core_only; {template}"), &words).unwrap();
            assert!(set.find_iter(&text).eq(plain.find_iter(&text)), "{template}");
            assert!(set.ranked_in(&text).eq(plain.ranked_in(&text)), "{template}");
        } else {
            let longest = if template.contains("(): 0") { 200 } else { 2 * prefix.len() + 30 };
            hits[1] += check_search(&set, &members, &text, longest);
        }
    }
    assert!(hits[0] > 100 && hits[1] > 100, "{hits:?}");
    for line in ["whole input: trie", "ends: trie", "ends: deletion index (SymSpell)"] {
        assert!(IS_CORE_ONLY || plans.contains(line), "no set had `{line}`: {plans:?}");
    }
}

/// The index has only the endings, and the rest of a word tells where its match may start.
#[test]
fn words_that_end_alike_agree_with_the_core() {
    const TEMPLATES: [&str; 16] = [
        "L<1>(suffix!(6, _))",
        "H<1>(suffix!(4, _))",
        r#"ignore_case; within!(1, T<2>(suffix!(3, _))) re!(r"\b")"#,
        "word!(suffix!(5, _))",
        r#"L<1>(suffix!(4, _)) re!("$")"#,
        "L<2>(suffix!(9, _))",
        "L<1>(prefix!(3, suffix!(5, _)))",
        "word!(T<1>(suffix!(4, _)))",
        "L<2>(suffix!(5, _)) ' '",
        "[ab] L<1>(suffix!(4, _))",
        "H<1>(suffix!(4, _)) | L<2>(suffix!(7, _))",
        "L<1>(H<1>(suffix!(6, _)) b)",
        "bytes; T<1>(suffix!(5, _))",
        "fold { ü -> \"ab\", '-' -> () }; ignore_accents; word!(T<1>(suffix!(5, _)))",
        "fold { ' ' -> (), é -> \"cd\" }; L<1>(suffix!(6, _)) a*",
        r#"cost C = { "ab" <-> c: 1, a <-> e: 1, . -> .: 2, . <-> (): 2 }; C<2>(suffix!(6, _))"#,
    ];
    let (mut rng, mut hits) = (Rng::with_seed(197), 0);
    for round in 0..rounds(TEMPLATES.len()) {
        let template = TEMPLATES[round % TEMPLATES.len()];
        let symbols = ["abcdefghijklmnop", "abcdefghéü"][rng.usize(..2)];
        let endings: Vec<String> = (0..6).map(|_| word(&mut rng, symbols, 3..8)).collect();
        let words: Vec<String> =
            (0..16).map(|number| word(&mut rng, symbols, 1..9) + &endings[number % 6]).collect();
        let mut noisy = String::new();
        while noisy.len() < 280 {
            let suffix: String = words[rng.usize(..16)].chars().skip(rng.usize(..5)).collect();
            noisy += &mutate(&mut rng, &suffix, "abé -\u{301}", 2);
            let most_between = [4, 120][rng.usize(..2)];
            noisy += &word(&mut rng, "az -", 0..most_between);
        }
        let typed = mutate(&mut rng, &words[0], symbols, 1);
        let answers = |directive: &str| {
            let set = PatternSet::from_words(&format!("{directive} {template}"), &words).unwrap();
            let found: Vec<_> = set.find_iter(&noisy).collect();
            let overlapping = Vec::from_iter(set.find_overlapping_iter(&noisy));
            let in_text = Vec::from_iter(set.ranked_in(&noisy));
            (
                found,
                overlapping,
                in_text,
                Vec::from_iter(set.ranked(&typed)),
                Vec::from_iter(set.complete(&typed)),
            )
        };
        let expected = answers("core_only;");
        for directive in ["without = packed_keys;", "without = q_grams;"] {
            assert_eq!(answers(directive), expected, "{directive} {template} in {noisy:?}");
        }
        hits += expected.0.len();
    }
    assert!(hits > 30, "{hits}");
}

#[test]
fn keys_decide_under_a_short_suffix() {
    let mut rng = Rng::with_seed(198);
    let words: Vec<String> = (0..16).map(|_| word(&mut rng, "abcdefghijklmnop", 6..12)).collect();
    let plan = |template| PatternSet::from_words(template, &words).unwrap().plan().to_string();
    let short = plan("word!(T<1>(suffix!(4, _)))");
    let is_indexed = short.contains("keys for 16 of 16") && !short.contains("all in a long text");
    assert!(IS_CORE_ONLY || is_indexed, "{short}");
    let long = plan("word!(T<1>(suffix!(6, _)))");
    assert!(IS_CORE_ONLY || long.contains("all in a long text"), "{long}");
}

/// A trie takes words with up to 15 edits, and a band of one `u64` up to 3.
#[test]
fn many_edits_agree_with_a_loop() {
    let (mut rng, mut hits) = (Rng::with_seed(195), 0);
    for round in 0..rounds(10) {
        let (costs, edits) = (["T", "L", "H"][round % 3], [4, 7, 12, 15, 16][round % 5]);
        let template = match round % 2 {
            0 => format!("{costs}<{edits}>(_)"),
            _ => format!("{costs}<{}%>(prefix!(3, _))", 100 * edits / 24 + 1),
        };
        let words: Vec<String> = (0..130).map(|_| word(&mut rng, "abcdefgé", 20..25)).collect();
        let (set, members) =
            (PatternSet::from_words(&template, &words).unwrap(), members(&template, &words));
        for own in &words[..4] {
            let typed: String = own.chars().take(rng.usize(12..30)).collect();
            hits += check_whole(&set, &members, &mutate(&mut rng, &typed, "abcdefgé#", edits + 3));
        }
    }
    assert!(hits > 100, "{hits}");
}

/// With more edits than a word has symbols, only lengths tell when a word is due. Each
/// symbol that no word has lets longer stretches in, one edit later.
#[test]
fn short_words_with_many_edits_among_strange_symbols() {
    let (mut rng, template) = (Rng::with_seed(194), "word!(L<4>(_))");
    let symbols = "abcdefghijklmnopqrstuvwxyéÉ -";
    let words: Vec<String> = (0..200).map(|_| word(&mut rng, symbols, 1..9)).collect();
    let (set, members) =
        (PatternSet::from_words(template, &words).unwrap(), members(template, &words));
    assert!(
        IS_CORE_ONLY || set.plan().to_string().contains("ends: deletion index"),
        "{}",
        set.plan()
    );
    for text in ["É# za   b", "a#b#c#d#e", "é##a z"] {
        assert!(check_search(&set, &members, text.as_bytes(), 30) > 100);
    }
}

#[test]
fn whole_lines_share_programs() {
    let mut rng = Rng::with_seed(191);
    let lines: Vec<String> = (0..10_100).map(|_| word(&mut rng, "abcdefg ", 66..70)).collect();
    for template in ["T<2>(_)", "L<5>(_)"] {
        let set = PatternSet::from_words(template, &lines).unwrap();
        let typed = format!("x{}", &lines[10_099][..lines[10_099].len() - 1]);
        assert_eq!(set.nearest(&typed), Nearest::One(10_099, 2));
        assert!(set.plan().to_string().contains(" 4 programs"), "{}", set.plan());
    }
    let long: Vec<String> = (0..300).map(|_| word(&mut rng, "abcd", 1100..1101)).collect();
    let set = PatternSet::from_words("T<1>(_)", &long).unwrap();
    assert_eq!(
        [&long[7][1..], &long[7][2..]].map(|typed| set.nearest(typed)),
        [Nearest::One(7, 1), Nearest::None]
    );
}

#[test]
fn a_set_that_would_exhaust_memory_is_refused() {
    let words = (0..1_000_000).map(|number| format!("word{number}"));
    let error = PatternSet::from_words("L<1>(_) & ~_", words).unwrap_err();
    assert!(
        error.message().contains("more than 512 MiB") && error.help().contains("split the list"),
        "{error}"
    );
}

/// More members than fit in an iterator's own memory are searched for alone.
#[test]
fn many_members_without_keys_agree_with_a_loop() {
    let mut rng = Rng::with_seed(196);
    let template = "~~_ | H<1>(_ c)";
    let words: Vec<String> = (0..140).map(|_| word(&mut rng, "abcde", 4..7)).collect();
    let set = PatternSet::from_words(template, &words).unwrap();
    assert!(
        IS_CORE_ONLY || set.plan().to_string().contains("searched for alone: 140"),
        "{}",
        set.plan()
    );
    assert!(
        check_search(
            &set,
            &members(template, &words),
            &text(&mut rng, "abz  ", &words, 0, 4, 200),
            10
        ) > 12
    );
}

/// Each of these took time by the square of its text.
#[test]
fn a_text_full_of_matches_is_read_once() {
    let words: Vec<String> = (0..300).map(|number| format!("member{number}x")).collect();
    let set = PatternSet::from_words("L<1>(_) .* ';'", &words).unwrap();
    assert!(set.nearest_in("member7x ".repeat(300)).one().is_none());
    let pets = are!(words = ["cat", "dog"]; word!(L<1>(_)));
    assert_eq!(pets.find_iter("cat dig ".repeat(3000)).count(), 6000);
}

#[test]
fn replace_all_is_told_the_member() {
    let pets = are!(words = ["cat", "dog"]; word!(L<1>(_)));
    assert_eq!(
        pets.replace_all("a kat, a dig", |id, found| format!(
            "{}{}",
            pets.label(id),
            found.distance()
        )),
        "a cat1, a dog1"
    );
}

#[test]
fn the_least_distance_is_the_same_on_every_engine() {
    let mut rng = Rng::with_seed(192);
    for source in [
        "T<2>(abcab)",
        "word!(L<1>(abc))",
        "word!(H<1>(ab)) ' ' word!(L<1>(c))",
        "L<2>(a*b) & ~(.* c)",
        "within!(2, L<2>(ab) L<1>(cab))",
        "fold { c -> () }; word!(L<1>(aba))",
    ] {
        let patterns = ["", "max_table_bytes = 0;", "core_only; max_table_bytes = 0;"]
            .map(|engine| Pattern::new(&format!("{engine}{source}")).unwrap());
        let endings = ["", "a", "b", "c"]
            .map(|first| ["", "a", "b", "c"].map(|second| format!("{first}{second}")));
        for _ in 0..60 {
            let input = word(&mut rng, "abc ", 0..7);
            let least = patterns.each_ref().map(|pattern| {
                let mut stream = pattern.stream();
                stream.feed(&input);
                stream.least_distance()
            });
            assert_eq!(least, [least[0]; 3], "{source} on {input:?}");
            let reached = endings
                .iter()
                .flatten()
                .filter_map(|ending| patterns[0].distance(format!("{input}{ending}")))
                .min();
            assert!(
                reached.is_none() || least[0].is_some() && least[0] <= reached,
                "{source} on {input:?}"
            );
        }
    }
}

macro_rules! commands {
    ($($name:ident $short:literal $long:literal $part:literal $whole:literal,)*) => {
        are! {
            max_table_bytes = 0;
            ignore_case;
            enum Command { $($name = ($short | T<1>($long)) ':' ($part | T<1>($whole)) ' ' (v: [0-9]{1,}),)* }
        }
        const SPELLINGS: &[[&str; 4]] = &[$([$short, $long, $part, $whole]),*];
    };
}

commands! {
    A "MEAS" "MEASURE" "VOLT" "VOLTAGE", B "MEAS" "MEASURE" "CURR" "CURRENT", C "MEAS" "MEASURE" "RÉS" "RÉSISTANCE",
    D "CONF" "CONFIGURE" "VOLT" "VOLTAGE", E "CONF" "CONFIGURE" "FREQ" "FREQUENCY", F "SOUR" "SOURCE" "POW" "POWER",
    G "SOUR" "SOURCE" "TEMP" "TEMPERATURE", H "SENS" "SENSE" "PER" "PERIOD", I "SENS" "SENSE" "POW" "POWER",
    J "CAL" "CALIBRATE" "DIOD" "DIODE", K "TRIG" "TRIGGER" "DEL" "DELAY", L "OUTP" "OUTPUT" "LOAD" "LOADS",
}

#[test]
fn variants_that_share_a_program_agree_with_a_loop() {
    let pattern = |[short, long, part, whole]: &[&str; 4]| {
        Pattern::new(&format!("ignore_case; ({short:?} | T<1>({long:?})) ':' ({part:?} | T<1>({whole:?})) ' ' [0-9]{{1,}}")).unwrap()
    };
    let (members, mut rng, mut hits) =
        (SPELLINGS.iter().map(pattern).collect::<Vec<_>>(), Rng::with_seed(193), 0);
    assert!(size_of_val(&Command::stream()) < 100 * members.len());
    for _ in 0..rounds(150) {
        let spelling = SPELLINGS[rng.usize(..SPELLINGS.len())];
        let right =
            format!("{}:{} 12", spelling[rng.usize(..2)], spelling[rng.usize(2..4)].to_lowercase());
        let input = mutate(&mut rng, &right, "ERé\0: 1", 2);
        let mut ranked: Vec<_> = Command::ALL
            .iter()
            .zip(&members)
            .filter_map(|(&id, member)| Some((id, member.distance(&input)?)))
            .collect();
        ranked.sort_by_key(|entry| entry.1);
        let mut stream = Command::stream();
        input.bytes().for_each(|byte| stream.push(byte));
        assert_eq!(
            [Command::nearest(&input), stream.nearest()],
            [leaders(&ranked); 2],
            "{input:?}"
        );
        assert!(
            ranked.iter().all(|hit| Command::SET.complete(&input).any(|other| other.0 == hit.0)),
            "{input:?}"
        );
        hits += ranked.len();
    }
    assert!(hits > 50, "{hits}");
}
