//! Sets, held against a loop over separate patterns.

use std::collections::BTreeSet;

use are::{Match, Matcher, MatcherSet, Nearest, Pattern, PatternSet, are};
use fastrand::Rng;

use crate::generators::{COSTS, PROSE, placed_expression, text};
use crate::leaders::leaders;
use crate::support::{IS_CORE_ONLY, Span, boundaries, mutate, rounds, span, word};

pub fn check_whole(set: &impl MatcherSet<Id = usize>, members: &[Pattern], input: &str) -> usize {
    let context = format!("{} and {} more on {input:?}", members[0], members.len() - 1);
    let mut ranked: Vec<_> = members
        .iter()
        .enumerate()
        .filter_map(|(id, member)| Some((id, member.distance(input)?)))
        .collect();
    ranked.sort_by_key(|entry| entry.1);
    assert_eq!(set.ranked(input).collect::<Vec<_>>(), ranked, "{context}");
    assert_eq!(set.nearest(input), leaders(&ranked), "{context}");
    for &(id, distance) in ranked.iter().take(2) {
        assert_eq!(set.member(id).distance(input), Some(distance), "{context}");
        assert_eq!(set.member(id).align(input), members[id].align(input), "{context}");
    }
    let completion = |(id, member): (usize, &Pattern)| {
        let mut stream = member.stream();
        stream.feed(input);
        let least = stream.least_distance()?;
        Some((least, stream.distance() != Some(least), id))
    };
    let completions: BTreeSet<_> = members.iter().enumerate().filter_map(completion).collect();
    let completions: Vec<_> = completions.into_iter().map(|(least, _, id)| (id, least)).collect();
    assert_eq!(set.complete(input).collect::<Vec<_>>(), completions, "{context}");
    ranked.len()
}

/// Best first over all members' spans. A member's spans are traced back from each of its ends.
fn best_first(members: &[Pattern], text: &[u8], longest: usize) -> Vec<(usize, Span)> {
    let (offsets, mut spans) =
        (boundaries(text, members[0].as_str().contains("bytes;")), Vec::new());
    for (id, member) in members.iter().enumerate() {
        if member.as_str().contains("fold") {
            spans.extend(member.find_overlapping_iter(text).map(|found| (id, span(found))));
            continue;
        }
        for (end, _) in member.find_ends(text) {
            for &start in
                offsets[..offsets.partition_point(|&start| start < end)].iter().rev().take(longest)
            {
                spans.extend(
                    member
                        .groups_at(text, start..end)
                        .map(|groups| (id, (start, end, groups.distance()))),
                );
            }
        }
    }
    spans.sort_by_key(|&(id, (start, end, distance))| (distance, start, usize::MAX - end, id));
    let mut is_taken = vec![false; text.len()];
    spans.retain(|&(_, (start, end, _))| {
        let is_free = !is_taken[start..end].contains(&true);
        is_taken[start..end].iter_mut().for_each(|is_taken| *is_taken |= is_free);
        is_free
    });
    spans.sort_by_key(|entry| entry.1);
    spans
}

pub fn check_search(
    set: &impl MatcherSet<Id = usize>,
    members: &[Pattern],
    text: &[u8],
    longest: usize,
) -> usize {
    let context =
        format!("{} and {} more in b\"{}\"", members[0], members.len() - 1, text.escape_ascii());
    let mut ranked: Vec<(usize, Match)> = members
        .iter()
        .enumerate()
        .filter_map(|(id, member)| Some((id, member.find_best(text)?)))
        .collect();
    ranked.sort_by_key(|entry| entry.1.distance());
    assert_eq!(set.ranked_in(text).collect::<Vec<_>>(), ranked, "{context}");
    assert_eq!(
        set.nearest_in(text),
        leaders(&ranked.iter().map(|&hit| (hit, hit.1.distance())).collect::<Vec<_>>()),
        "{context}"
    );
    assert_eq!(
        set.find_iter(text).map(|(id, found)| (id, span(found))).collect::<Vec<_>>(),
        best_first(members, text, longest),
        "{context}"
    );
    for &(id, _) in ranked.iter().take(2) {
        assert!(set.member(id).find_iter(text).eq(members[id].find_iter(text)), "{context}");
    }
    ranked.len()
}

const TEMPLATES: [&str; 20] = [
    "L<1>(_)",
    "L<2>(_)",
    "T<2>(_)",
    "H<2>(_)",
    "L<4>(_)",
    "(_)",
    "word!(T<1>(_))",
    "word!(L<20%>(_))",
    "ignore_case; L<1>(_)",
    "bytes; T<1>(_)",
    "^ .{0,3} L<1>(_)",
    "L<1>(_) (tag: .{2})",
    "within!(2, I<1>(D<1>(H<2>(_))))",
    "L<10%>(prefix!(6, _)) $",
    "cost C = { A <-> G: 1, e <-> a: 1, . -> .: 2, . <-> (): 3 }; C<3>(_)",
    "ignore_case; cost C = { 3 -> e: 0, 4 -> a: 0, t -> (): 0, . -> .: 1 }; word!(C<1>(_))",
    r#"cost C = { "tt" <-> n: 1, "AC" -> G: 1, . <-> (): 2 }; C<2>(_)"#,
    "L<1>(_) & ~_",
    "L<1>(dna!(_) | revcomp!(_))",
    "D<2>(_)",
];

#[test]
fn word_lists_agree_with_a_loop() {
    let (mut rng, mut plans, mut hits) = (Rng::with_seed(80), BTreeSet::new(), [0, 0]);
    for round in 0..rounds(2 * TEMPLATES.len()) {
        let template = TEMPLATES[round % TEMPLATES.len()];
        let symbols = if template.contains("dna") {
            "ACGT"
        } else {
            ["ACGT", PROSE.trim(), "abcdeéÉ語E"][rng.usize(..3)]
        };
        let shortest =
            [3, 7, 16, 24, 60][rng.usize(..5)].max(if template.contains('4') { 12 } else { 0 });
        let (count, spread) = ([2, 12, 40, 100][rng.usize(..4)], [1, 8][rng.usize(..2)]);
        let mut words: Vec<String> =
            (0..count).map(|_| word(&mut rng, symbols, shortest..shortest + spread)).collect();
        words.extend([mutate(&mut rng, &words[0], symbols, 1), words[1].clone()]);
        let member = |word: &String| {
            Pattern::new(&format!(
                "max_table_bytes = 0; {}",
                template
                    .replace("_)", "\0)")
                    .replace("~_", "~\0")
                    .replace('\0', &format!("{word:?}"))
            ))
        };
        let members: Vec<Pattern> = words.iter().map(|word| member(word).unwrap()).collect();
        let set = PatternSet::from_words(
            &format!("{}{template}", ["", "", "max_table_bytes = 0;"][rng.usize(..3)]),
            &words,
        )
        .unwrap();
        plans.insert(set.plan().to_string());
        for _ in 0..12 {
            let input = &words[rng.usize(..words.len())];
            let typed: String = input.chars().take([4, 1000, 1000][rng.usize(..3)]).collect();
            hits[0] += check_whole(&set, &members, &mutate(&mut rng, &typed, symbols, 3));
        }
        let longest = if template.contains("t -> ()") { 200 } else { 3 * (shortest + spread) + 8 };
        for length in [30, if shortest > 7 { [200, 2100][rng.usize(..2)] } else { 40 }] {
            hits[1] += check_search(
                &set,
                &members,
                &text(&mut rng, &format!("{symbols} "), &words, 1, 10 + length / 6, length),
                longest,
            );
        }
    }
    assert!(hits[0] > 100 && hits[1] > 100, "{hits:?}");
    for index in ["deletion index", "index of exact pieces", "keys in lanes", "each member in turn"]
    {
        assert!(
            IS_CORE_ONLY || plans.iter().any(|plan| plan.contains(index)),
            "no set had: {index}"
        );
    }
}

#[test]
fn patterns_of_any_kind_agree_with_a_loop() {
    let (mut rng, mut hits) = (Rng::with_seed(81), 0);
    for _ in 0..rounds(4) {
        let one = |rng: &mut Rng| match rng.u8(..3) {
            0 => placed_expression(rng),
            _ => {
                let (target, name) =
                    (word(rng, "abcdefgh", 6..14), ["L", "T", "H"][rng.usize(..3)]);
                (
                    format!(
                        "{}{name}<{}>({target:?})",
                        ["", "ignore_case;"][rng.usize(..2)],
                        rng.u8(..3)
                    ),
                    target,
                )
            }
        };
        let (bodies, samples): (Vec<String>, Vec<String>) =
            (0..rng.usize(2..40)).map(|_| one(&mut rng)).unzip();
        let texts: Vec<String> =
            bodies.iter().map(|body| format!("max_table_bytes = 4000; {COSTS} {body}")).collect();
        let (set, members): (_, Vec<_>) = (
            PatternSet::new(&texts).unwrap(),
            texts.iter().map(|text| Pattern::new(text).unwrap()).collect(),
        );
        for sample in &samples {
            check_whole(&set, &members, &mutate(&mut rng, sample, "abcdAB", 1));
        }
        hits +=
            check_search(&set, &members, &text(&mut rng, "mno ", &samples, 0, 5, 60), usize::MAX);
    }
    assert!(hits > 4);
}

#[test]
fn a_list_from_a_file_agrees_with_a_loop() {
    are! { words = lines!("tests/data/words.txt"); struct Words = word!(T<2>(_)); }
    let words: Vec<String> = (0..Words.len()).map(|id| Words.label(id).into()).collect();
    assert_eq!((words.len(), &words[..2]), (200, &["café".to_owned(), "two words".to_owned()][..]));
    let members: Vec<Pattern> =
        words.iter().map(|word| Pattern::new(&format!("word!(T<2>({word:?}))")).unwrap()).collect();
    let mut rng = Rng::with_seed(82);
    // More than are ranked at once without a heap.
    assert!(check_whole(&Words, &members, "ta") > 40);
    assert!(check_search(&Words, &members, &text(&mut rng, PROSE, &words, 1, 10, 300), 30) > 40);
}

#[test]
fn an_empty_set_matches_nothing() {
    fn check(set: impl MatcherSet<Id = usize>) {
        assert!(
            set.is_empty()
                && set.nearest("").one().is_none()
                && set.nearest_in("a").one().is_none()
        );
        assert_eq!(
            set.ranked("a").count() + set.ranked_in("a").count() + set.find_iter("a").count(),
            0
        );
        assert!(
            set.label(0).is_empty()
                && !set.member(0).matches("")
                && set.member(0).groups("").is_none()
        );
    }
    check(are!(words = []; L<1>(_)));
    check(PatternSet::new([""; 0]).unwrap());
    check(PatternSet::from_words("L<1>(_)", [""; 0]).unwrap());
}

#[test]
fn a_word_is_plain_text() {
    let (words, fixed) =
        (["", "a\"b", "\\", "_", "a*"], are!(words = ["", "a\"b", "\\", "_", "a*"]; _));
    let dynamic = PatternSet::from_words("_", words).unwrap();
    for (id, word) in words.iter().enumerate() {
        assert_eq!([fixed.nearest(word), dynamic.nearest(word)], [Nearest::One(id, 0); 2]);
    }
    assert_eq!(dynamic.nearest("aa"), Nearest::None);
}

#[test]
fn errors_name_the_member() {
    let error = PatternSet::new(["a", "L<1>(b", "c"]).unwrap_err();
    assert!(
        error.member() == Some(1) && error.to_string().contains("member 1, `L<1>(b`"),
        "{error}"
    );
    assert_eq!(PatternSet::new(["a", "bytes; b"]).unwrap_err().member(), Some(1));
    assert_eq!(
        PatternSet::from_words("dna!(_)", ["AC", "AC", "AX"]).unwrap_err().member(),
        Some(2)
    );
    assert!(PatternSet::from_words("L<1>(a)", ["b"]).unwrap_err().message().contains("no `_`"));
    assert!(
        PatternSet::from_words("_", std::iter::repeat("a"))
            .unwrap_err()
            .message()
            .contains("at most 1000000")
    );
    assert!(
        PatternSet::new(std::iter::repeat("a")).unwrap_err().message().contains("at most 10000")
    );
}

#[test]
fn a_repeated_word_is_a_tie_unless_the_list_must_be_disjoint() {
    let words = ["north", "south", "north"];
    assert_eq!(
        PatternSet::from_words("H<1>(_)", words).unwrap().nearest("north"),
        Nearest::Tie(0, 2, 0)
    );
    assert!(
        PatternSet::from_words("disjoint; _", words)
            .unwrap_err()
            .message()
            .contains("both accept \"north\"")
    );
    assert!(PatternSet::from_words("disjoint; H<1>(_)", &words[..2]).is_err());
    assert!(PatternSet::from_words("disjoint; H<1>(_)", ["north", "sweet"]).is_ok());
}

/// A rule that sees a class cannot be applied to the words beforehand.
#[test]
fn an_index_allows_for_the_edits_that_rules_over_text_amount_to() {
    let mut rng = Rng::with_seed(85);
    let words: Vec<String> =
        (0..300).map(|_| [(); 3].map(|()| word(&mut rng, "abdefghij", 4..5)).join("ck")).collect();
    for (side, seen) in [("k", "k"), ("\"cc\"", "cc"), ("[xy]", "y"), ("\"cqqk\"", "cqqk")] {
        let template = format!(r#"cost C = {{ {side} -> "ck": 1 }}; C<2>(_)"#);
        let set = PatternSet::from_words(&template, &words).unwrap();
        for (id, word) in words.iter().enumerate().step_by(30) {
            let input = word.replace("ck", seen);
            assert_eq!(set.nearest(&input), Nearest::One(id, 2), "{template}");
            assert_eq!(set.find_iter(&input).map(|hit| hit.0).collect::<Vec<_>>(), [id]);
        }
        assert!(
            IS_CORE_ONLY || !set.plan().to_string().contains("each member in turn"),
            "{template}: {}",
            set.plan()
        );
    }
}

/// A word that is no longer than its bound matches input that holds none of it.
#[test]
fn words_of_very_different_lengths_agree_with_a_loop() {
    let long = "x".repeat(70);
    let words = [&long, "apple", "berry", "cider", "dough", "eagle", "flour", "grape", "ok"];
    assert_eq!(PatternSet::from_words("L<2>(_)", words).unwrap().nearest(""), Nearest::One(8, 2));

    let (mut rng, mut hits) = (Rng::with_seed(83), 0);
    let templates = ["L<2>(_)", "T<3>(_)", "word!(L<2>(_))", "L<2>(_) 'c'?", "D<2>(_)", "H<1>(_)"];
    for template in templates.repeat(rounds(2)) {
        let words: Vec<String> = (0..rng.usize(9..40))
            .map(|number| {
                word(&mut rng, "abcdefg+", [70..71, 0..4, 5..6, 1..9][number % 4].clone())
            })
            // A DFA sees that `word!` cannot hold around nothing, and so completes it at 1, not 0.
            .filter(|word| !(IS_CORE_ONLY && template.starts_with("word!") && word.is_empty()))
            .collect();
        let set = PatternSet::from_words(template, &words).unwrap();
        let member =
            |word| format!("max_table_bytes = 0; {}", template.replace('_', &format!("{word:?}")));
        let members: Vec<_> =
            words.iter().map(|word| Pattern::new(&member(word)).unwrap()).collect();
        for length in [0, 1, 1, 2, 3, 5] {
            hits += check_whole(&set, &members, &word(&mut rng, "abcz+", length..length + 1));
        }
        check_search(&set, &members, word(&mut rng, "abc+ z", 0..20).as_bytes(), 20);
    }
    assert!(hits > 100, "{hits}");
}

#[test]
fn a_set_has_the_warnings_of_its_members() {
    let nested = format!("{}a{}", "H<1>(".repeat(20), ")".repeat(20));
    let set = PatternSet::new(["b", &nested]).unwrap();
    let [warning] = set.warnings() else { panic!("{:?}", set.warnings()) };
    assert!(warning.member() == Some(1) && warning.message().contains("no groups or alignments"));
}
