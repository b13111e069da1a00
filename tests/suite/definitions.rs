//! Distances, held against the model and against `strsim`.

use are::{Engine, Matcher, Pattern};
use fastrand::Rng;

use crate::model::{Memo, Model};
use crate::support::{mutate, rounds, word};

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
                    pattern.groups(&input).map(|groups| groups.distance()),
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

/// The lengths reach past the 64 positions of the bit-parallel engines.
#[test]
fn long_words_agree_with_strsim_on_the_nfa() {
    let mut rng = Rng::with_seed(12);
    for length in 60..68 {
        let (target, bound) = (word(&mut rng, "ACGT", length..length + 1), rng.usize(10..30));
        let [plain, swapping] = ["L", "T"].map(|name| {
            Pattern::new(&format!("max_table_bytes = 0; {name}<{bound}>({target})")).unwrap()
        });
        assert_eq!(plain.engine(), Engine::Nfa);
        for _ in 0..20 {
            let input = mutate(&mut rng, &target, "ACGT", 2 * bound);
            let within = |distance: usize| (distance <= bound).then_some(distance as u32);
            assert_eq!(plain.distance(&input), within(strsim::levenshtein(&input, &target)));
            assert_eq!(swapping.distance(&input), within(strsim::osa_distance(&input, &target)));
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
