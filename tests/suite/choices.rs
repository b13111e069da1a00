//! Overlapping spans, and selection by a key. `check_spans` holds those of one pattern to brute force.

use are::{DynMatcher, Match, Matcher, MatcherSet, PatternSet, are};
use fastrand::Rng;

use crate::generators::{self, COSTS};
use crate::support::{boundaries, rounds, word};

fn score(member: usize, found: Match) -> i64 {
    3 * i64::from(found.distance()) - found.range().len() as i64 + member as i64 % 2
}

fn check(set: &PatternSet, text: &[u8], name: &str) -> usize {
    let (offsets, mut expected) = (boundaries(text, false), Vec::new());
    for (number, &start) in offsets.iter().enumerate() {
        for &end in &offsets[number + 1..] {
            let distance = |member| {
                Some((
                    member,
                    start..end,
                    set.member(member).groups_at(text, start..end)?.distance(),
                ))
            };
            expected.extend((0..set.len()).filter_map(distance));
        }
    }
    let mut spans: Vec<_> = set.find_overlapping_iter(text).collect();
    let found: Vec<_> =
        spans.iter().map(|(member, found)| (*member, found.range(), found.distance())).collect();
    assert_eq!(found, expected, "{name} in {}", text.escape_ascii());

    spans.sort_by_key(|&(member, m)| {
        (score(member, m), m.distance(), m.start(), usize::MAX - m.end(), member)
    });
    let mut taken: Vec<(usize, Match)> = Vec::new();
    for (member, found) in spans {
        if taken
            .iter()
            .all(|(_, other)| other.end() <= found.start() || found.end() <= other.start())
        {
            taken.push((member, found));
        }
    }
    taken.sort_by_key(|(_, found)| found.start());
    assert_eq!(set.find_iter_by_key(text, score).collect::<Vec<_>>(), taken, "{name}");
    expected.len()
}

#[test]
fn sets_agree_with_brute_force() {
    let (mut rng, mut spans) = (Rng::with_seed(21), 0);
    let templates = [
        "L<1>(_)",
        "word!(T<2>(_))",
        "Guard<2>(_)",
        "Turns<1>(_) c*",
        "^ L<1>(suffix!(3, _)) | H<1>(prefix!(3, _)) $",
        "Slow<2>(_)",
    ];
    for round in 0..rounds(36) {
        let words: Vec<String> =
            (0..rng.usize(1..14)).map(|_| word(&mut rng, "abcké", 3..9)).collect();
        let template = format!("{COSTS} {}", templates[round % templates.len()]);
        let text = generators::text(&mut rng, "abcké  xyz", &words, 1, 8, 45);
        spans += check(
            &PatternSet::from_words(&template, &words).unwrap(),
            &text,
            &format!("{template} {words:?}"),
        );
    }
    assert!(spans > 500, "{spans}");
}

#[test]
fn the_first_spans_come_at_once_where_every_span_matches() {
    let (text, all) = ("a".repeat(1 << 20), are!(L<1>(a*)));
    let first: Vec<_> =
        (&all as &dyn DynMatcher).find_overlapping_iter(&text).take(3).map(|m| m.range()).collect();
    assert_eq!(first, [0..1, 0..2, 0..3]);
    let set = PatternSet::new([".*", "a{1,}"]).unwrap();
    let first: Vec<_> =
        set.find_overlapping_iter(&text).take(3).map(|(id, m)| (id, m.end())).collect();
    assert_eq!(first, [(0, 1), (1, 1), (0, 2)]);
}

#[test]
fn a_key_is_asked_about_one_chain_at_a_time() {
    let (text, asked) = ("abab ".repeat(1000), std::cell::Cell::new(0));
    let pattern = are!("ab" | "ba");
    let mut found = pattern.find_iter_by_key(&text, |m| {
        asked.set(asked.get() + 1);
        m.start() % 5 != 1
    });
    assert_eq!((found.next().unwrap().range(), asked.get()), (1..3, 3));
}
