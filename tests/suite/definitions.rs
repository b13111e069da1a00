//! Distances, held against the model and against `strsim`.

use are::{Engine, Matcher, Pattern};
use fastrand::Rng;

use crate::model::{Memo, Model};
use crate::support::{IS_CORE_ONLY, mutate, rounds, word};

pub fn on_both_engines(text: &str) -> [Pattern; 2] {
    ["", "max_table_bytes = 0; "]
        .map(|directive| Pattern::new(&format!("{directive}{text}")).unwrap())
}

#[test]
fn random_patterns_agree_with_the_model() {
    let (mut rng, mut near) = (Rng::with_seed(10), 0);
    for _ in 0..rounds(500) {
        let model = Model::random(&mut rng);
        let (patterns, mut memo) = (on_both_engines(&model.text()), Memo::new());
        for _ in 0..12 {
            let (input, symbols) = model.input(&mut rng, model.longest_input());
            let expected = model.distance(&symbols, &mut memo);
            near += usize::from(expected > Some(0));
            for pattern in &patterns {
                assert_eq!(pattern.distance(&input), expected, "{pattern} on {input:x?}");
                assert_eq!(pattern.matches(&input), expected.is_some(), "{pattern} on {input:x?}");
                assert_eq!(
                    pattern.align(&input).map(|aligned| aligned.distance()),
                    expected,
                    "{pattern} on {input:x?}"
                );
            }
        }
    }
    assert!(near > 400, "only {near} inputs needed an edit");
}

#[test]
fn words_agree_with_strsim() {
    let mut rng = Rng::with_seed(11);
    for round in 0..60 {
        let symbols = ["ab", "ACGT", "aéщ語🦀\0"][round % 3];
        let (target, bound) = (word(&mut rng, symbols, 0..10), rng.usize(..=3));
        for name in ["L", "H", "T"] {
            let patterns = on_both_engines(&format!("{name}<{bound}>({target:?})"));
            for _ in 0..10 {
                let input = mutate(&mut rng, &target, symbols, bound + 2);
                let distance = match name {
                    "L" => Some(strsim::levenshtein(&input, &target)),
                    "H" => strsim::hamming(&input, &target).ok(),
                    _ => Some(strsim::osa_distance(&input, &target)),
                };
                let expected =
                    distance.filter(|&distance| distance <= bound).map(|distance| distance as u32);
                for pattern in &patterns {
                    assert_eq!(pattern.distance(&input), expected, "{pattern} on {input:?}");
                }
            }
        }
    }
}

/// The lengths and bounds lie on both sides of the blocks of the bit-parallel engine, and of where
/// it goes by diagonals.
#[test]
fn long_words_agree_with_strsim() {
    let mut rng = Rng::with_seed(12);
    let sizes = [
        (31, 5),
        (32, 5),
        (33, 19),
        (33, 20),
        (63, 14),
        (90, 30),
        (90, 31),
        (65, 27),
        (65, 28),
        (129, 30),
        (200, 70),
        (1400, 126),
        (1400, 127),
    ];
    for (length, bound) in sizes.repeat(rounds(1)) {
        let symbols = if length > 1000 { "ACGT" } else { ["ACGT", "AC", "ACé"][rng.usize(..3)] };
        let target = word(&mut rng, symbols, length..length + 1);
        let [plain, swapping] = ["L", "T"]
            .map(|name| Pattern::new(&format!("ignore_case; {name}<{bound}>({target})")).unwrap());
        assert!(IS_CORE_ONLY || plain.engine() == Engine::Nfa);
        for _ in 0..if length > 1000 { 2 } else { 20 } {
            let input = mutate(&mut rng, &target, symbols, 2 * bound);
            let within = |distance: usize| (distance <= bound).then_some(distance as u32);
            assert_eq!(
                plain.distance(input.to_lowercase()),
                within(strsim::levenshtein(&input, &target))
            );
            assert_eq!(swapping.distance(&input), within(strsim::osa_distance(&input, &target)));
        }
    }
}

/// Short words are decoded by a table of their own.
#[test]
fn words_in_any_script_agree_with_strsim_on_any_bytes() {
    let mut rng = Rng::with_seed(14);
    let strays: [&[u8]; 8] = [
        b"\xE0\x80\x80",
        b"\xED\xA0\x80",
        b"\xC0\xAF",
        b"\xE8\xAA",
        b"\xC3",
        b"\x80",
        "🦀".as_bytes(),
        b"",
    ];
    for round in 0..rounds(40) {
        let symbols = ["abcé", "абвг", "語中华한", "aकéж\u{D7FF}"][round % 4];
        let (target, bound) = (word(&mut rng, symbols, 3..9), rng.usize(..=2));
        let pattern = Pattern::new(&format!("L<{bound}>({target:?})")).unwrap();
        for _ in 0..60 {
            let mut input =
                mutate(&mut rng, &target, &format!("{symbols}xя€"), bound + 1).into_bytes();
            let at = rng.usize(..=input.len());
            input.splice(at..at, strays[rng.usize(..16).min(7)].iter().copied());
            let distance = strsim::levenshtein(&String::from_utf8_lossy(&input), &target);
            assert_eq!(
                pattern.distance(&input),
                (distance <= bound).then_some(distance as u32),
                "{pattern} on {input:x?}"
            );
        }
    }
}

/// Threads that enter an operator with different totals must each keep a budget of their own.
#[test]
fn the_interpreter_weighs_budget_against_total() {
    let mut rng = Rng::with_seed(13);
    let costs = "cost Dear = { . -> (): 3, . -> .: 2 }; cost Cheap = { . -> (): 1, () -> .: 2 };";
    for body in
        ["Dear<30>(a) Cheap<5>(b)", "Dear<9>(a*) Cheap<4>(b) Dear<6>(a)", "Cheap<4>(Dear<9>(ab) a)"]
    {
        let [dfa, nfa] = on_both_engines(&format!("{costs} {body}"));
        assert_eq!((dfa.engine(), nfa.engine()), (Engine::Dfa, Engine::Nfa));
        for _ in 0..300 {
            let input = word(&mut rng, "aabx", 0..14);
            assert_eq!(nfa.distance(&input), dfa.distance(&input), "{body} on {input}");
        }
    }
}
