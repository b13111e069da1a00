//! Properties of search, over random patterns and short texts.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::definitions::on_both_engines;
use crate::model::Model;
use crate::support::{check_search, scan_in_pieces, span, word};

#[test]
fn search_agrees_with_its_definition_however_the_text_is_cut() {
    let (mut rng, mut ends) = (Rng::with_seed(20), 0);
    for _ in 0..400 {
        let model = Model::random(&mut rng);
        let patterns = on_both_engines(&model.text());
        for _ in 0..3 {
            let (text, _) = model.input(&mut rng, 30);
            for pattern in &patterns {
                ends += check_search(pattern, &text, model.bytes, pattern.as_str());
                let whole: Vec<_> = pattern.find_ends(&text).collect();
                assert_eq!(
                    scan_in_pieces(pattern, &text, || rng.usize(..5)),
                    whole,
                    "{pattern} in {text:x?}"
                );
                assert_eq!(
                    scan_in_pieces(pattern, &text, || rng.usize(..30)),
                    whole,
                    "{pattern} in {text:x?}"
                );
            }
        }
    }
    assert!(ends > 10_000, "only {ends} matches");
}

#[test]
fn a_stream_agrees_with_distance_after_every_byte() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..300 {
        let model = Model::random(&mut rng);
        let [dfa, nfa] = on_both_engines(&model.text());
        for _ in 0..6 {
            let ((input, _), mut streams) =
                (model.input(&mut rng, 6), [dfa.stream(), nfa.stream()]);
            for end in 1..=input.len() {
                for stream in &mut streams {
                    stream.feed(&input[end - 1..end]);
                    assert_eq!(
                        stream.distance(),
                        dfa.distance(&input[..end]),
                        "{dfa} on {input:x?}"
                    );
                }
                assert_eq!(
                    streams[0].is_dead(),
                    streams[1].is_dead(),
                    "{dfa} on {:x?}",
                    &input[..end]
                );
            }
        }
    }
}

#[test]
fn raising_the_outermost_bound_keeps_every_match() {
    let (mut rng, mut kept) = (Rng::with_seed(22), 0);
    for _ in 0..100 {
        let (target, name) =
            (word(&mut rng, "abé", 2..6), ["L", "H", "T", "D", "I"][rng.usize(..5)]);
        let text = word(&mut rng, "abé🦀", 0..60);
        let mut before = Vec::new();
        for bound in 0..4 {
            let pattern = Pattern::new(&format!("{name}<{bound}>({target} a*)")).unwrap();
            let found: Vec<_> = pattern.find_iter(&text).collect();
            assert!(before.iter().all(|old| found.contains(old)), "{pattern} in {text}");
            for one in &found {
                assert_eq!(pattern.distance(&text[one.range()]), Some(one.distance()));
            }
            kept += before.len();
            before = found;
        }
    }
    assert!(kept > 500);
}

#[test]
fn an_edit_at_either_end_is_found() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..40 {
        let target: Vec<char> = word(&mut rng, "abcdeщ", 4..12).chars().collect();
        let patterns = on_both_engines(&format!("L<1>({})", String::from_iter(&target)));
        for at in [0, target.len() - 1] {
            let mut edited = target.clone();
            edited[at] = '🦀';
            let (edited, before) = (String::from_iter(edited), " ".repeat(rng.usize(..3) * 50));
            for pattern in &patterns {
                let found = pattern.find(format!("{before}{edited}{before}")).map(span);
                assert_eq!(
                    found,
                    Some((before.len(), before.len() + edited.len(), 1)),
                    "{pattern}"
                );
            }
        }
    }
}

#[test]
fn a_chain_of_ever_better_overlapping_matches_is_settled_from_its_end() {
    for pattern in on_both_engines("L<3>(abcd) | L<3>(dexg) | L<3>(ghij)") {
        check_search(&pattern, b"axxdefghij", false, pattern.as_str());
        assert_eq!(pattern.find_iter("abcXefghij").last().map(span), Some((6, 10, 0)));
    }
}

#[test]
fn matches_without_a_greatest_length_span_a_long_text() {
    let text = format!("..first{}sekond..", "x".repeat(20_000));
    for pattern in on_both_engines("L<1>(first .* second)") {
        assert_eq!(pattern.find(&text).map(span), Some((2, text.len() - 2, 1)));
        assert_eq!(pattern.find_best(&text), pattern.find(&text));
    }
    // Every start begins a long walk that fails, which a walk from each would repeat.
    let text = "a".repeat(50_000) + "cb";
    for pattern in on_both_engines("a* d | b") {
        assert_eq!(pattern.find(&text).map(span), Some((50_001, 50_002, 0)));
    }
}
