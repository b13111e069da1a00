//! Groups and edits by backtracking, held against the core's tracer.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::generators::COSTS;
use crate::support::{IS_CORE_ONLY, core_twin, mutate, rounds, word};

const SYMBOLS: &str = "abcé ";

/// A small expression with groups, and a word that is in or near it. Its few symbols make many ways tie.
fn grouped(rng: &mut Rng, depth: u32) -> (String, String) {
    let part = |rng: &mut Rng| grouped(rng, depth - 1);
    match if depth == 0 { rng.u8(..3) } else { rng.u8(2..14) } {
        0 | 1 => Some(word(rng, SYMBOLS, 1..4)).map(|text| (format!("{text:?}"), text)).unwrap(),
        2 => {
            let leaves = [
                ("[ab]*", "abba"),
                ("[aé]{1,}", "éa"),
                (".", "c"),
                (r#"re!(r"\b")"#, ""),
                ("c?", ""),
            ];
            rng.choice(leaves).map(|(text, sample)| (text.into(), sample.into())).unwrap()
        }
        3..=5 => {
            let (first, second) = (part(rng), part(rng));
            (format!("{} {}", first.0, second.0), first.1 + &second.1)
        }
        6 => {
            let (first, second) = (part(rng), part(rng));
            (format!("({} | {})", first.0, second.0), if rng.bool() { first.1 } else { second.1 })
        }
        7 => {
            let ((text, sample), (sign, copies)) =
                (part(rng), rng.choice([("?", 1), ("{1,3}", 2), ("*", 2)]).unwrap());
            (format!("({text}){sign}"), sample.repeat(copies))
        }
        8..=10 => {
            let (text, sample) = part(rng);
            (format!("({}: {text})", rng.choice(["x", "y", "z"]).unwrap()), sample)
        }
        11 => {
            Some(part(rng)).map(|(text, sample)| (format!("within!(2, {text})"), sample)).unwrap()
        }
        _ => {
            let ((text, sample), name) = (
                part(rng),
                rng.choice(["L", "L", "T", "T", "H", "Text", "Drops", "Turns"]).unwrap(),
            );
            (format!("{name}<{}>({text})", rng.u32(1..3)), mutate(rng, &sample, SYMBOLS, 1))
        }
    }
}

/// Tells whether `input` matches. It has text on both sides, which assertions see.
fn check(pattern: &Pattern, twin: &Pattern, input: &str) -> bool {
    let (text, span) = (format!("a{input} "), 1..1 + input.len());
    let context = format!("{} on {input:?}", pattern.as_str().replace(COSTS, ""));
    let aligned = twin.align_at(&text, span.clone());
    assert_eq!(pattern.align_at(&text, span.clone()), aligned, "{context}");
    assert_eq!(pattern.groups_at(&text, span.clone()), twin.groups_at(&text, span), "{context}");
    aligned.is_some()
}

fn has_routes(pattern: &Pattern) -> bool {
    IS_CORE_ONLY || pattern.plan().to_string().contains("routes for backtracking")
}

#[test]
fn random_expressions_with_groups() {
    let (mut rng, mut found) = (Rng::with_seed(230), 0);
    for _ in 0..rounds(150) {
        let ((first, head), (second, tail)) = (grouped(&mut rng, 3), grouped(&mut rng, 2));
        let operator = rng.choice(["", "", "L<1>", "T<2>"]).unwrap();
        let source = format!("max_table_bytes = 0; {COSTS} {operator}({first} (y: {second}))");
        let Ok(pattern) = Pattern::new(&source) else { continue };
        let (twin, is_routed) = (core_twin(&source), has_routes(&pattern));
        for edits in [0, 1, 1, 2, 2, 3] {
            let input = mutate(&mut rng, &format!("{head}{tail}"), SYMBOLS, edits);
            found += usize::from(check(&pattern, &twin, &input) && is_routed);
        }
    }
    assert!(found > 200, "{found}");
}

#[test]
fn one_word_with_many_edits() {
    let (mut rng, mut found) = (Rng::with_seed(231), 0);
    for round in 0..rounds(30) {
        let symbols = ["ACGT", "ab", "aé"][round % 3];
        let (target, bound) = (word(&mut rng, symbols, 1..65), rng.usize(1..12));
        let source = format!("max_table_bytes = 0; {}<{bound}>({target:?})", ["L", "T"][round % 2]);
        let (pattern, twin) = (Pattern::new(&source).unwrap(), core_twin(&source));
        assert!(has_routes(&pattern), "{source}");
        for _ in 0..6 {
            found +=
                usize::from(check(&pattern, &twin, &mutate(&mut rng, &target, symbols, bound)));
        }
    }
    assert!(found > 100, "{found}");
}

/// Each needs more groups than one pass finds, or more events, choices or work than backtracking has.
#[test]
fn the_tracer_takes_over() {
    let fields =
        |count: usize| (0..count).map(|field| format!("(f{field}: [ab]*) ','")).collect::<String>();
    for (source, input) in [
        (fields(16), "ab,".repeat(16)),
        (fields(17), "ab,".repeat(17)),
        (fields(33), "ab,".repeat(33)),
        ("L<1>(((x: a) b)*)".into(), "ab".repeat(60) + "b"),
        ("L<1>((x: (ab)*))".into(), "ab".repeat(60) + "b"),
        ("(x: a* a* a* a* a* a*) b | (y: a*) c".into(), "a".repeat(200) + "c"),
    ] {
        let pattern = Pattern::new(&source).unwrap();
        assert!(has_routes(&pattern) && check(&pattern, &core_twin(&source), &input), "{source}");
    }
    let last = Pattern::new(&fields(17)).unwrap().groups("ab,".repeat(17)).unwrap().get("f16");
    assert_eq!(last, Some(48..50));
}

/// The preferred edit is past the routes that one node has room for.
#[test]
fn a_place_with_many_edits() {
    let pattern =
        Pattern::new(r#"max_table_bytes = 0; T<2>(T<2>((x: [ae]{1,})) "e " c?)"#).unwrap();
    assert!(has_routes(&pattern));
    assert_eq!(pattern.groups("ceaec ").unwrap().get("x"), Some(0..4));
}
