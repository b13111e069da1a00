//! `never`, `swap` and `..Name` in cost functions, and `suffix!`.

use are::{CostTable, Matcher, MatcherSet, Pattern, PatternSet};
use fastrand::Rng;

use crate::support::{mutate, rounds, word};

/// The optimal string alignment distance. `cost` takes 0 for no symbol.
fn distance(seen: &[u8], wanted: &[u8], cost: &dyn Fn(u8, u8) -> u32, swap: u32) -> u32 {
    let mut table = vec![vec![0; wanted.len() + 1]; seen.len() + 1];
    for (i, j) in (0..=seen.len()).flat_map(|i| (0..=wanted.len()).map(move |j| (i, j))).skip(1) {
        let is_swap =
            i > 1 && j > 1 && (seen[i - 1], seen[i - 2]) == (wanted[j - 2], wanted[j - 1]);
        let ways = [
            (i > 0).then(|| table[i - 1][j] + cost(seen[i - 1], 0)),
            (j > 0).then(|| table[i][j - 1] + cost(0, wanted[j - 1])),
            (i > 0 && j > 0).then(|| table[i - 1][j - 1] + cost(seen[i - 1], wanted[j - 1])),
            is_swap.then(|| table[i - 2][j - 2] + swap),
        ];
        table[i][j] = ways.into_iter().flatten().min().unwrap();
    }
    table[seen.len()][wanted.len()]
}

#[test]
fn entries_and_tables_agree_with_the_textbook() {
    let (mut rng, mut matched) = (Rng::with_seed(21), 0);
    for _ in 0..rounds(120) {
        let (base, swap) = (
            ["H", "L", "T", "D"][rng.usize(..4)],
            [None, Some(None), Some(Some(0)), Some(Some(1)), Some(Some(2))][rng.usize(..5)],
        );
        let (has_rules, bound, target) = (rng.bool(), rng.u32(1..4), word(&mut rng, "abc0", 2..9));
        let (mut entries, mut table) = (String::new(), CostTable::new().otherwise(base));
        if has_rules {
            entries += "0 -> .: never, a -> (): 2, ";
            table = table.never('0', ..).rule('a', (), 2);
        }
        if let Some(cost) = swap {
            entries +=
                &format!("swap: {}, ", cost.map_or("never".into(), |cost: u32| cost.to_string()));
            table = table.swap(cost);
        }
        let cost = |seen: u8, wanted: u8| match (seen, wanted, base) {
            _ if seen == wanted => 0,
            (b'0', 1.., _) if has_rules => 99,
            (b'a', 0, _) if has_rules => 2,
            (_, _, "L" | "T") | (1.., 1.., "H") | (0, _, "D") => 1,
            _ => 99,
        };
        let swap = swap.unwrap_or((base == "T").then_some(1)).unwrap_or(99);
        let (declared, body) =
            (format!("cost K = {{ {entries} ..{base} }};"), format!("K<{bound}>({target:?})"));
        let patterns = [
            Pattern::new(&format!("{declared} {body}")),
            Pattern::new(&format!("max_table_bytes = 0; {declared} {body}")),
            Pattern::builder().cost("K", table).build(&body),
        ]
        .map(Result::unwrap);
        let set = PatternSet::from_words(
            &format!("{declared} K<{bound}>(_)"),
            [&target, "zzzzzzzzzzzzzzzz"],
        )
        .unwrap();
        for _ in 0..20 {
            let input = mutate(&mut rng, &target, "abc0", 3);
            let expected = Some(distance(input.as_bytes(), target.as_bytes(), &cost, swap))
                .filter(|&found| found <= bound);
            for pattern in &patterns {
                assert_eq!(pattern.distance(&input), expected, "{declared} {body} on {input}");
                assert_eq!(
                    pattern.align(&input).map(|way| way
                        .edits()
                        .iter()
                        .map(|edit| edit.cost())
                        .sum()),
                    expected
                );
            }
            assert_eq!(
                set.ranked(&input).next(),
                expected.map(|found| (0, found)),
                "{declared} {body} on {input}"
            );
            matched += usize::from(expected > Some(0));
        }
    }
    assert!(matched > 400, "{matched}");
}

#[test]
fn rules_over_text_are_inherited_and_can_be_forbidden() {
    let pattern = Pattern::new(r#"cost A = { "rn" -> m: 1, "vv" -> w: 1 }; cost B = { "vv" -> .: never, ..A }; B<2>(m | w)"#).unwrap();
    assert_eq!(["rn", "vv"].map(|input| pattern.distance(input)), [Some(1), None]);
}

#[test]
fn bad_entries_get_a_remedy() {
    for (entries, message, help) in [
        ("..K", "itself", "..L"),
        ("..Other", "unknown cost function `Other`", "declare it first"),
        ("..L, a -> b: 1", "must be the last", "move it"),
        ("..L, ..T", "must be the last", "move it"),
        ("swap: 1, swap: never", "given twice", "remove one"),
        ("..", "expected a name", "..L"),
        ("a -> b: sometimes", "expected a cost", "never"),
        ("a -> .: never, a -> b: 1", "decides no pair", "move this rule up"),
    ] {
        let error = Pattern::new(&format!("cost K = {{ {entries} }}; K<1>(a)")).unwrap_err();
        assert!(error.message().contains(message) && error.help().contains(help), "{error}");
    }
    let circle = Pattern::builder()
        .cost("A", CostTable::new().otherwise("B"))
        .cost("B", CostTable::new().otherwise("A"));
    assert!(circle.build("A<1>(a)").unwrap_err().message().contains("leads to itself"));
    let derived = Pattern::new("cost K = { swap: 1 }; cost R = reverse(K); R<1>(a)").unwrap_err();
    assert!(derived.message().contains("cannot take `K`"));
}

#[test]
fn suffix_mirrors_prefix() {
    const PARTS: [&str; 7] = ["a", "b", "[ab]", "c?", "(a | b | cc)", "(aba)*", "b{2}"];
    let (mut rng, mut matched) = (Rng::with_seed(21), 0);
    for _ in 0..rounds(60) {
        let mut parts: Vec<_> =
            (0..rng.usize(1..6)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect();
        let (least, operator) = (rng.u32(..4), ["L<0>", "L<1>", "T<2>"][rng.usize(..3)]);
        let prefix =
            Pattern::new(&format!("{operator}(prefix!({least}, {}))", parts.join(" "))).unwrap();
        parts.reverse();
        let suffix =
            Pattern::new(&format!("{operator}(suffix!({least}, {}))", parts.join(" "))).unwrap();
        for _ in 0..20 {
            let input = word(&mut rng, "abc", 0..6);
            let expected = prefix.distance(input.chars().rev().collect::<String>());
            assert_eq!(suffix.distance(&input), expected, "{suffix:?} on {input}");
            assert_eq!(
                suffix.align(&input).map(|way| way.distance()),
                expected,
                "{suffix:?} on {input}"
            );
            matched += usize::from(expected.is_some());
        }
    }
    assert!(matched > 200, "{matched}");
}

#[test]
fn a_suffix_may_start_inside_a_group_and_a_let_hides_the_form() {
    let pattern = Pattern::new("x suffix!(2, (g: abc) d)").unwrap();
    assert_eq!(pattern.groups("xcd").unwrap().get("g"), Some(1..2));
    assert!(Pattern::new("let suffix = a; suffix!(b)").unwrap().matches("ab"));
    let signed = PatternSet::from_words("word!(suffix!(3, _))", ["--go", "a-go"]).unwrap();
    assert_eq!(signed.member(0).find(" -go").map(|found| found.range()), Some(1..4));
}
