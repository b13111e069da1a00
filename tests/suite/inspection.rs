//! The paper's objects.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::model::Model;

const EXAMPLE: &str = "alphabet [abc]; H<1>(b*(a+b)c*)";

#[test]
fn the_papers_example() {
    let pattern = Pattern::new(EXAMPLE).unwrap();
    assert_eq!(pattern.brzozowski().unwrap().state_count(), 6);
    assert_eq!(pattern.antimirov().unwrap().state_count(), 4);
    let mut terms = pattern.partial_derivative("a").unwrap();
    terms.sort();
    assert_eq!(terms, ["H<0>(b*[ab]c*)", "H<0>(c*)", "H<1>(c*)"]);
    assert_eq!(pattern.derivative("cc").unwrap(), "H<0>(c*)");
    assert_eq!(Pattern::new("a & b").unwrap().brzozowski().unwrap().state_count(), 0);
}

#[test]
fn printed_derivatives_are_patterns_for_the_quotient() {
    let (mut rng, mut matched) = (Rng::with_seed(70), 0);
    for _ in 0..250 {
        let model = Model::random(&mut rng);
        let (pattern, (prefix, _)) =
            (Pattern::new(&model.text()).unwrap(), model.input(&mut rng, 2));
        let compile = |expression: &String| {
            Pattern::new(&format!("max_table_bytes = 0; {}{expression}", model.directives)).unwrap()
        };
        let derivative = compile(&pattern.derivative(&prefix).unwrap());
        let terms: Vec<Pattern> =
            pattern.partial_derivative(&prefix).unwrap().iter().map(compile).collect();
        for _ in 0..10 {
            let (rest, _) = model.input(&mut rng, 3);
            let expected = pattern.matches([&prefix[..], &rest].concat());
            assert_eq!(
                derivative.matches(&rest),
                expected,
                "{pattern} by {prefix:x?} is {derivative}"
            );
            assert_eq!(
                terms.iter().any(|term| term.matches(&rest)),
                expected,
                "{pattern} by {prefix:x?}"
            );
            matched += usize::from(expected);
        }
    }
    assert!(matched > 200);
}

#[test]
fn an_operator_multiplies_the_derivated_terms_by_at_most_its_bound_plus_one() {
    let (mut rng, mut tight) = (Rng::with_seed(71), 0);
    for _ in 0..250 {
        let (model, bound, name) =
            (Model::random(&mut rng), rng.usize(..4), ["H", "L", "D", "I", "C"][rng.usize(..5)]);
        let count = |expression: String| {
            let text = format!("max_table_bytes = 0; {}{expression}", model.directives);
            Pattern::new(&text).unwrap().antimirov().unwrap().state_count()
        };
        // `C<k>([])` brings in the function's classes, which the complements in both must share.
        let inner = count(format!("({}) ({name}<0>([]))?", model.expression));
        let outer = count(format!("{name}<{bound}>({})", model.expression));
        assert!(outer <= (bound + 1) * inner, "{name}<{bound}> over {}", model.text());
        tight += usize::from(bound > 0 && inner > 0 && outer == (bound + 1) * inner);
    }
    assert!(tight > 10);
}

#[test]
fn dot_labels_stay_text() {
    let dot = Pattern::new("'\"' '\\\\' \"\n\" '&'").unwrap().antimirov().unwrap().to_dot();
    assert!(dot.contains(r#"0 [label="'\"' '\\\\' '\\n' '&amp;'", peripheries=1]"#), "{dot}");
    assert!(dot.contains(r#"1 -> 2 [label="'\\\\'"]"#), "{dot}");
}

#[test]
fn an_automaton_too_large_to_show_is_an_error() {
    let pattern = Pattern::new("max_table_bytes = 0; .* a .{40}").unwrap();
    assert!(pattern.brzozowski().unwrap_err().message().contains("too many derivatives"));
    assert_eq!(pattern.antimirov().unwrap().state_count(), 42);
}
