//! Random regexes with assertions and groups, held against `regex-automata`.

use are::{Matcher, Pattern};
use fastrand::Rng;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::definitions::on_both_engines;
use crate::support::{boundaries, check_spans, rounds, scan_in_pieces, word};

const ASSERTIONS: [&str; 14] = [
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\<)",
];

fn regex(rng: &mut Rng, depth: u32, groups: &mut usize) -> String {
    match if depth == 0 { rng.u8(..3) } else { rng.u8(..14) } {
        0 | 1 => ["a", "b", "é", ".", "[ab]", r"\w", r"\s", "[^a]", ""][rng.usize(..9)].into(),
        2 => ASSERTIONS[rng.usize(..ASSERTIONS.len())].into(),
        3..=6 => regex(rng, depth - 1, groups) + &regex(rng, depth - 1, groups),
        7 | 8 => format!("(?:{}|{})", regex(rng, depth - 1, groups), regex(rng, depth - 1, groups)),
        9..=11 => {
            let sign = ["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"][rng.usize(..7)];
            format!("(?:{}){sign}{}", regex(rng, depth - 1, groups), ["", "?"][rng.usize(..2)])
        }
        _ => {
            *groups += 1;
            format!("(?<g{}>{})", *groups - 1, regex(rng, depth - 1, groups))
        }
    }
}

#[test]
fn spans_and_groups_agree_with_regex_automata() {
    let (mut rng, mut captured) = (Rng::with_seed(60), 0);
    for _ in 0..rounds(200) {
        let mut groups = 0;
        let source = regex(&mut rng, 4, &mut groups);
        // So configured, it reads on to the last end, and there takes the way that it prefers.
        let peer = PikeVM::builder()
            .configure(PikeVM::config().match_kind(MatchKind::All))
            .build(&source)
            .unwrap();
        let (mut cache, mut captures) = (peer.create_cache(), peer.create_captures());
        let patterns = on_both_engines(&format!("re!({source:?})"));
        for _ in 0..6 {
            let (text, mut spans) = (word(&mut rng, "aaabbé \n\r", 0..8), Vec::new());
            let offsets = boundaries(text.as_bytes(), false);
            for (start, end) in offsets
                .iter()
                .flat_map(|&start| offsets.iter().map(move |&end| (start, end)))
                .filter(|span| span.0 <= span.1)
            {
                peer.search(
                    &mut cache,
                    &Input::new(&text).range(start..end).anchored(Anchored::Yes),
                    &mut captures,
                );
                let is_match = captures.get_match().is_some_and(|found| found.end() == end);
                spans.extend((is_match && start < end).then_some((start, end, 0)));
                let found = patterns[0].groups_at(&text, start..end);
                assert_eq!(found.is_some(), is_match, "{source} at {start}..{end} of {text:?}");
                for (found, name) in found
                    .iter()
                    .flat_map(|found| (0..groups).map(move |number| (found, format!("g{number}"))))
                {
                    let expected = captures.get_group_by_name(&name).map(|span| span.range());
                    captured += usize::from(expected.is_some());
                    assert_eq!(
                        found.get(&name),
                        expected,
                        "{name} of {source} at {start}..{end} of {text:?}"
                    );
                }
                if end - start == text.len() {
                    assert!(
                        patterns.iter().all(|pattern| pattern.matches(&text) == is_match),
                        "{source} on {text:?}"
                    );
                }
            }
            for pattern in &patterns {
                check_spans(pattern, text.as_bytes(), spans.clone(), pattern.as_str());
                assert!(
                    pattern
                        .find_ends(&text)
                        .eq(scan_in_pieces(pattern, text.as_bytes(), || rng.usize(..3))),
                    "{pattern} in {text:?}"
                );
            }
        }
    }
    assert!(captured > 1000, "{captured}");
}

#[test]
fn flags_mean_what_they_mean_to_regex_syntax() {
    let matches = |source, input: &str| Pattern::new(source).unwrap().matches(input);
    assert!(matches(r#"bytes; re!("(?i)é")"#, "é") && !matches(r#"bytes; re!("(?i)é")"#, "É"));
    assert!(matches(r#"bytes; re!("(?iu)é")"#, "É") && matches(r#"re!("(?i)é")"#, "É"));
    assert!(matches(r#"re!("(?-u)é")"#, "é") && !matches(r#"re!("(?i-u)é")"#, "É"));
    assert!(matches(r#"re!("(?i-u)k")"#, "K") && !matches(r#"re!("(?i-u)k")"#, "\u{212A}"));
}
