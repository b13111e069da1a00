//! Features in random combinations: every way to ask about one input must agree with the others.

use std::collections::BTreeSet;

use are::{Matcher, MatcherSet, Pattern, PatternSet};
use fastrand::Rng;

use crate::support::{mutate, rounds, word};

const SYMBOLS: &str = "aacgtAC1 -é";
const DIRECTIVES: [&str; 8] = [
    "ignore_case;",
    "ignore_accents;",
    "fold { ' ' -> (), '1' -> \"ac\" };",
    "protect [1 '-'];",
    "word_symbols [a c g t '-'];",
    "normalize;",
    "cost K = { a <-> c: 0, \"gt\" -> a: 1, ..T };",
    "max_table_bytes = 0;",
];

/// An expression with no operator, and a word that is in it or near it.
fn plain(rng: &mut Rng, depth: u32) -> (String, String) {
    let part = |rng: &mut Rng| plain(rng, depth - 1);
    match if depth == 0 { rng.u8(..5) } else { rng.u8(..12) } {
        0 | 1 => Some(word(rng, SYMBOLS, 1..4)).map(|text| (format!("{text:?}"), text)).unwrap(),
        2 => (format!("dna!({:?})", word(rng, "ACRYN", 1..4)), word(rng, "acgt", 1..4)),
        3 => (["[ac]", "[^a]", r#"re!("(?i)a")"#, "A"][rng.usize(..4)].into(), "a".into()),
        4 => ("integer!(-1..=11)".into(), ["-1", "1", "11"][rng.usize(..3)].into()),
        5 | 6 => {
            let (first, second) = (part(rng), part(rng));
            (format!("{} {}", first.0, second.0), first.1 + &second.1)
        }
        7 => {
            let (first, second) = (part(rng), part(rng));
            (format!("({} | {})", first.0, second.0), second.1)
        }
        8 => Some(part(rng))
            .map(|(text, sample)| {
                (format!("({text}){}", ["?", "*", "{2}"][rng.usize(..3)]), sample)
            })
            .unwrap(),
        9 => Some(part(rng))
            .map(|(text, sample)| (format!("(g{}: {text})", rng.u8(..2)), sample))
            .unwrap(),
        _ => {
            let (text, sample) = part(rng);
            (format!("{}!({}, {text})", ["prefix", "suffix"][rng.usize(..2)], rng.u8(..3)), sample)
        }
    }
}

fn edited(rng: &mut Rng, functions: &[&str], depth: u32) -> (String, String) {
    let part = |rng: &mut Rng| edited(rng, functions, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..8) } {
        0 => plain(rng, 2),
        1..=3 => {
            let (text, sample) = part(rng);
            (format!("{}<1>({text})", functions[rng.usize(..functions.len())]), sample)
        }
        4 => {
            let (first, second) = (part(rng), part(rng));
            (format!("(g0: {}) {}", first.0, second.0), first.1 + &second.1)
        }
        5 => {
            let (text, sample) = part(rng);
            (format!("(({text}) & L<2>({:?}))", mutate(rng, &sample, SYMBOLS, 1)), sample)
        }
        6 => Some(part(rng)).map(|(text, sample)| (format!("within!(1, {text})"), sample)).unwrap(),
        _ => {
            let (first, second) = (part(rng), part(rng));
            (format!("({} | {})", first.0, second.0), first.1)
        }
    }
}

/// Directives, an expression, and inputs near it.
fn case(rng: &mut Rng) -> (String, String, Vec<String>) {
    let directives: String = DIRECTIVES.into_iter().filter(|_| rng.u8(..4) == 0).collect();
    let functions: &[&str] =
        if directives.contains("cost") { &["K", "L"] } else { &["L", "T", "H"] };
    let (text, sample) = edited(rng, functions, 2);
    let text = if rng.u8(..4) == 0 { format!("word!({text})") } else { text };
    (directives, text, (0..8).map(|number| mutate(rng, &sample, SYMBOLS, number / 3)).collect())
}

#[test]
fn distance_groups_align_and_corrections_agree() {
    let mut matches = 0;
    for seed in 0..rounds(300) {
        let (directives, text, inputs) = case(&mut Rng::with_seed(seed as u64));
        let pattern = Pattern::new(&format!("{directives} {text}")).unwrap();
        for input in &inputs {
            let context = format!("{pattern:?} on {input:?}");
            let distance = pattern.distance(input);
            let groups = pattern.groups(input);
            let alignment = pattern.align(input);
            let corrections: Vec<_> = pattern.corrections(input).take(12).collect();
            assert_eq!(groups.as_ref().map(are::Groups::distance), distance, "{context}");
            assert_eq!(alignment.as_ref().map(are::Alignment::distance), distance, "{context}");
            // Under `&`, the input may be near to both sides though they share no word.
            if !text.contains('&') {
                assert_eq!(
                    corrections.first().map(are::Alignment::distance),
                    distance,
                    "{context}"
                );
            }
            assert!(corrections.is_sorted_by_key(are::Alignment::distance), "{context}");
            let words: BTreeSet<_> = corrections.iter().map(are::Alignment::corrected).collect();
            assert_eq!(words.len(), corrections.len(), "{context}");

            let (Some(groups), Some(alignment)) = (groups, alignment) else { continue };
            matches += 1;
            for name in ["g0", "g1"] {
                assert_eq!(groups.get(name), alignment.group(name), "{name} of {context}");
                assert_eq!(
                    alignment.group_iter(name).last().map(|pass| pass.0),
                    groups.get(name),
                    "{context}"
                );
            }
        }
    }
    assert!(matches > 600, "{matches}");
}

#[test]
fn the_plan_for_size_gives_the_same_answers() {
    for seed in 0..rounds(300) {
        let (directives, text, inputs) = case(&mut Rng::with_seed(1 << 32 | seed as u64));
        let pattern = Pattern::new(&format!("{directives} {text}")).unwrap();
        let no_dfa = if directives.contains("max_table") { "" } else { "max_table_bytes = 0;" };
        let small = Pattern::new(&format!("small_plan; {no_dfa} {directives} {text}")).unwrap();
        assert!(small.plan().to_string().starts_with("whole input: compact machine"), "{small:?}");
        for input in &inputs {
            let context = format!("{small:?} on {input:?}");
            assert_eq!(small.groups(input), pattern.groups(input), "{context}");
            let (mut stream, mut twin) = (small.stream(), pattern.stream());
            for byte in input.bytes() {
                stream.feed([byte]);
                twin.feed([byte]);
                assert_eq!(stream.distance(), twin.distance(), "{context}");
                assert_eq!(stream.least_distance(), twin.least_distance(), "{context}");
            }
        }
        let all = inputs.join(" ");
        assert!(small.find_iter(&all).eq(pattern.find_iter(&all)), "{small:?} in {all:?}");
        assert!(small.find_ends(&all).eq(pattern.find_ends(&all)), "{small:?} in {all:?}");
        assert!(
            small.find_overlapping_iter(&all).eq(pattern.find_overlapping_iter(&all)),
            "{small:?} in {all:?}"
        );
    }
}

#[test]
fn a_member_of_a_set_agrees_with_its_own_pattern() {
    const TEMPLATES: [&str; 8] = [
        "T<1>(_)",
        "word!(T<1>(_))",
        "word!(_)",
        "H<1>(dna!(_) | revcomp!(_))",
        "L<1>(_ | a)",
        "word!(L<1>(prefix!(1, suffix!(2, _))))",
        "word!(L<1>(_) & L<1>(ac))",
        "(g0: '-'?) L<1>(_)",
    ];
    for seed in 0..rounds(64) {
        let mut rng = Rng::with_seed(seed as u64);
        let template = TEMPLATES[seed % TEMPLATES.len()];
        let directives: String = DIRECTIVES.into_iter().filter(|_| rng.u8(..4) == 0).collect();
        let symbols = if template.contains("dna") { "ACGT" } else { SYMBOLS };
        let count = [2, 25, 140][rng.usize(..3)];
        let words: Vec<String> = (0..count).map(|_| word(&mut rng, symbols, 0..4)).collect();
        let set = PatternSet::from_words(&format!("{directives} {template}"), &words).unwrap();
        let own = |word: &String| {
            Pattern::new(&format!("{directives} {}", template.replace('_', &format!("{word:?}"))))
        };
        let patterns: Vec<Pattern> = words.iter().take(12).map(|word| own(word).unwrap()).collect();
        for input in (0..8).map(|length| word(&mut rng, SYMBOLS, 0..1 + length / 2)) {
            let context =
                format!("{directives} {template} of {:?} on {input:?}", &words[..patterns.len()]);
            let mut completions = Vec::new();
            for (id, pattern) in patterns.iter().enumerate() {
                assert_eq!(
                    set.member(id).align(&input),
                    pattern.align(&input),
                    "{id} of {context}"
                );
                let mut stream = pattern.stream();
                stream.feed(&input);
                completions.extend(
                    stream
                        .least_distance()
                        .map(|least| (least, stream.distance() != Some(least), id)),
                );
            }
            completions.sort();
            let expected: Vec<_> =
                completions.into_iter().map(|(least, _, id)| (id, least)).collect();
            let found: Vec<_> =
                set.complete(&input).filter(|&(id, _)| id < patterns.len()).collect();
            assert_eq!(found, expected, "{context}");
        }
    }
}

#[test]
fn a_prefix_keeps_the_least_length_inside_it() {
    for engine in ["", "max_table_bytes = 0;"] {
        let words = |text: &str| {
            let pattern = Pattern::new(&format!("{engine} {text}")).unwrap();
            ["", "a", "u", "s", "au", "us", "aus"]
                .into_iter()
                .filter(|word| pattern.matches(word))
                .collect::<Vec<_>>()
        };
        assert_eq!(words(r#"prefix!(1, suffix!(2, "aus"))"#), ["a", "u", "au", "us", "aus"]);
        assert_eq!(words(r#"prefix!(0, prefix!(3, "us" | "aus"))"#), ["", "a", "au", "aus"]);
        assert_eq!(words(r#"prefix!(0, suffix!(4, "aus"))"#), [""; 0]);
    }
}

#[test]
fn each_correction_comes_once() {
    let words = |text: &str, input: &str| {
        let pattern = Pattern::new(text).unwrap();
        pattern.corrections(input).map(|it| it.corrected().to_lowercase()).collect::<Vec<_>>()
    };
    assert_eq!(words(r#"T<1>(dna!("CRRT"))"#, "caat"), ["caat", "cgat", "cagt"]);
    assert_eq!(words(r#"T<2>(dna!("CRRT"))"#, "cagt").len(), 4);
    assert_eq!(words(r#"re!("(?i)a") | A"#, "A"), ["a"]);
    let unknown = words(r#"L<1>(T<1>([^a] "a"))"#, "aa");
    assert_eq!(unknown.iter().collect::<BTreeSet<_>>().len(), unknown.len());
}

#[test]
fn sides_that_end_in_different_letters_do_not_end_in_a_sign() {
    let both = Pattern::new(r#"word!(L<1>("abc") & L<1>("abd"))"#).unwrap();
    assert_eq!(both.find("ab, cd").unwrap().range(), 0..2);
}

#[test]
fn an_empty_group_lies_before_dropped_characters() {
    let number = Pattern::new("fold { ' ' -> () }; (g: '+'?) [0-9]{1,}").unwrap();
    assert_eq!(number.groups(" 12").unwrap().get("g"), Some(0..0));
    assert_eq!(number.align(" 12").unwrap().group("g"), Some(0..0));
}

#[test]
fn an_empty_word_completes_alike_in_a_set_of_any_size() {
    for (template, count) in ["word!(_)", "word!(T<1>(_))"]
        .into_iter()
        .flat_map(|template| [1, 20, 300].map(|count| (template, count)))
    {
        for engine in ["", "max_table_bytes = 0;", "core_only;"] {
            let words = (0..count)
                .map(|number| if number == 0 { String::new() } else { format!("w{number}") });
            let set = PatternSet::from_words(&format!("{engine} {template}"), words).unwrap();
            let found: Vec<_> = set.complete("").collect();
            let expected: Vec<_> = (0..count).map(|id| (id, 0)).collect();
            assert_eq!(found, expected, "{engine} {template} of {count}");
        }
    }
}
