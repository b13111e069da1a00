use alloc::string::{String, ToString};
use alloc::vec::Vec;

use are_runtime::Matcher;
use are_runtime::parts::{Dfa, Table};

use crate::Pattern;
use crate::support::{
    MacroCall, OptimizeFor, Settings, VariantSource, compile_enum, compile_expression,
};

fn enum_call() -> MacroCall {
    MacroCall {
        items: Vec::new(),
        has_words: false,
        has_enum: true,
        optimize_for: OptimizeFor::Speed,
        is_for_a_small_chip: false,
    }
}

fn states(text: &str) -> u32 {
    Dfa::read(compile_expression(text, false).unwrap().table(Table::Dfa)).states
}

#[test]
fn automata_are_minimal() {
    assert_eq!(states("alphabet [abc]; H<1>(b*(a+b)c*)"), 7);
    assert_eq!(states("L<1>(b*(a+b)c*)"), 7);
    assert_eq!(states("L<2>(temperature)"), 157);
    assert_eq!(states("(a*b*)* | ~~(ab)"), 2);
    assert_eq!(compile_expression("L<2>(temperature)", false).unwrap().classes, 8);
}

#[test]
fn equal_languages_and_distances_have_equal_tables() {
    let table = |text| compile_expression(text, false).unwrap().table(Table::Dfa).to_vec();
    assert_eq!(table("L<1>(a (ba)* | c)"), table("L<1>(c) | L<1>((ab)* a)"));
}

#[test]
fn only_scattered_characters_are_hashed() {
    let named =
        |text| compile_expression(text, false).unwrap().hashed_symbols.map(|map| map.named.len());
    assert_eq!([named("abc"), named("привет"), named("привет '€' é")], [None, None, Some(2)]);
}

/// The input that `disjoint` shows for these patterns.
fn witness(patterns: &[String]) -> Option<String> {
    let mut text = "alphabet [ab]; disjoint; max_table_bytes = 0;".to_string();
    let settings = Settings::parse(&text, enum_call()).unwrap();
    let variants: Vec<VariantSource> = (patterns.iter())
        .map(|pattern| {
            text += pattern;
            VariantSource {
                name: "V".into(),
                pattern: text.len() - pattern.len()..text.len(),
                fields: Vec::new(),
            }
        })
        .collect();
    Some(
        compile_enum(&text, &settings, &variants)
            .err()?
            .message()
            .split('"')
            .nth(1)
            .unwrap()
            .into(),
    )
}

#[test]
fn a_witness_is_a_shortest_input_of_two_variants() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut overlaps = 0;
    let mut inputs = vec![String::new()];
    (0..255)
        .for_each(|shorter| inputs.extend(["a", "b"].map(|last| inputs[shorter].clone() + last)));
    for _ in 0..100 {
        let mut random = || {
            let word: String = (0..rng.usize(1..8)).map(|_| ['a', 'b'][rng.usize(..2)]).collect();
            format!("{}<1>({word})", ["L", "H", "T", "D"][rng.usize(..4)])
        };
        let texts = [random(), random(), random()];
        let patterns = texts.each_ref().map(|text| Pattern::new(text).unwrap());
        let is_shared =
            |input: &&String| patterns.iter().filter(|pattern| pattern.matches(input)).count() > 1;
        let shown = witness(&texts);
        let shortest = inputs.iter().find(is_shared);
        assert_eq!(shown.as_ref().map(String::len), shortest.map(String::len), "{texts:?}");
        assert!(shown.iter().all(|input| is_shared(&input)), "{texts:?}");
        overlaps += usize::from(shown.is_some());
    }
    assert!((20..95).contains(&overlaps));
}

#[test]
fn a_witness_is_found_where_there_are_too_many_sums() {
    let patterns = [".* a .{24} a", ".* b .{24} b a"].map(|text| text.to_string());
    assert_eq!(witness(&patterns).map(|input| input.len()), Some(27));
}

#[test]
fn an_enum_keeps_a_dfa_that_just_fits() {
    let mut rng = fastrand::Rng::with_seed(9);
    for round in 0..60 {
        let letters = ["ab", "acgt", "abcdefghijkl"][round % 3];
        let operator = ["L", "T"][round % 2];
        let mut text = String::new();
        let mut variants = Vec::new();
        for number in 0..rng.usize(2..7) {
            let start = text.len();
            let word: String = (0..rng.usize(1..9))
                .map(|_| rng.choice(letters.as_bytes()).map_or('a', |&letter| letter.into()))
                .collect();
            text += &format!("{operator}<1>({word}) ");
            variants.push(VariantSource {
                name: format!("V{number}"),
                pattern: start..text.len(),
                fields: Vec::new(),
            });
        }
        let bytes_within = |limit: usize| {
            let settings =
                Settings::parse(&format!("max_table_bytes = {limit};"), enum_call()).unwrap();
            let joint = compile_enum(&text, &settings, &variants).unwrap().joint;
            joint
                .plan
                .has(Table::Dfa)
                .then(|| joint.table(Table::Symbols).len() + joint.table(Table::Dfa).len())
        };
        let bytes = bytes_within(100_000).unwrap();
        assert_eq!([bytes - 1, bytes].map(bytes_within), [None, Some(bytes)], "{text}");
    }
}
