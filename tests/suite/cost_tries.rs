//! Sets that look words up under the real costs of a declared function.

use are::{MatcherSet, Nearest, Pattern, PatternSet, are};
use fastrand::Rng;

use crate::generators::text;
use crate::large_sets::members;
use crate::sets::{check_search, check_whole};
use crate::support::{IS_CORE_ONLY, mutate, rounds, word};

/// Each bound pays for so many edits that counting them rules nothing out.
const TEMPLATES: [&str; 13] = [
    "cost C = { [abc] -> [abc]: 1, swap: 2, () -> .: 2, . -> (): 3, . -> .: 3 }; C<6>(_)",
    r#"cost C = { "aa" <-> a: 1, "bb" <-> b: 1, "abc" <-> "de": 2, [cd] -> "ee": 1, swap: 1, . -> .: 2, . <-> (): 2 }; C<4>(_)"#,
    r#"cost C = { "ab" -> (): 1, () -> "cd": 1, "dda" -> e: 0, swap: 1, . -> .: 2 }; word!(C<6>(_))"#,
    r#"cost C = { "ab" -> "ba": 0, "éa" <-> [cd]: 3, . <-> (): 5, . -> .: 7 }; ^ C<23>(_)"#,
    "cost C = { swap: 0, a <-> b: 2, . -> (): 3 }; word!(C<5>(_))",
    "cost C = { ' ' -> (): 0, () -> a: 0, b -> .: never, swap: 3, . -> (): 2, ..L }; C<4>(_)",
    "cost C = { [ab] -> .: 400, . -> .: 1000, . <-> (): 900 }; C<3700>(_) $",
    "ignore_case; cost C = { [ae] <-> É: 1, . -> .: 2, . <-> (): 2, swap: 1 }; word!(C<5>(_))",
    "cost C = { [abcd] -> [abcd]: 1, . <-> (): 1, . -> .: 2 }; word!(C<60%>(_))",
    "cost C = { a -> .: 1, () -> .: 1, . -> (): 2 }; cost R = reverse(C); within!(4, R<9>(_))",
    r#"bytes; cost C = { "cc" <-> c: 1, swap: 1, . -> .: 2, . <-> (): 2 }; C<5>(_)"#,
    r#"ignore_accents; fold { '-' -> () }; cost C = { "ee" <-> e: 1, swap: 1, . -> .: 2, . <-> (): 2 }; word!(C<5>(_))"#,
    "alphabet [a-e é É ' ' '-']; cost C = { a -> b: 2, . -> .: 3, () -> .: 1 }; C<4>(_)",
];

fn has_cost_trie(set: &impl MatcherSet) -> bool {
    IS_CORE_ONLY || set.plan().to_string().contains("trie with costs")
}

#[test]
fn real_costs_agree_with_a_loop() {
    let mut rng = Rng::with_seed(300);
    let mut hits = [0, 0];
    for template in TEMPLATES.iter().cycle().take(rounds(TEMPLATES.len())) {
        let symbols = ["abcde", "abcdeéÉ -"][rng.usize(..2)];
        let words: Vec<String> = (0..120).map(|_| word(&mut rng, symbols, 1..9)).collect();
        let set = PatternSet::from_words(template, &words).unwrap();
        let members = members(template, &words);
        assert!(has_cost_trie(&set), "{template}: {}", set.plan());
        for _ in 0..10 {
            let typed: String =
                words[rng.usize(..words.len())].chars().take(rng.usize(..14)).collect();
            hits[0] += check_whole(&set, &members, &mutate(&mut rng, &typed, "abcdeé z", 4));
        }
        hits[1] += check_search(&set, &members, &text(&mut rng, "abz  ", &words, 2, 2, 14), 100);
    }
    assert!(hits[0] > 1000 && hits[1] > 100, "{hits:?}");
}

#[test]
fn costs_that_are_all_alike_are_counted() {
    let mut rng = Rng::with_seed(304);
    let words: Vec<String> = (0..100).map(|_| word(&mut rng, "abcdefgh", 3..8)).collect();
    let set =
        PatternSet::from_words("cost C = { . -> .: 2, . <-> (): 2, swap: 3 }; C<8>(_)", words)
            .unwrap();
    assert!(!set.plan().to_string().contains("trie with costs"), "{}", set.plan());
}

#[test]
fn letters_that_share_a_code_are_told_apart() {
    let mut rng = Rng::with_seed(301);
    let symbols: String = ('一'..).take(300).collect();
    let template =
        r#"cost C = { "一丁" <-> 七: 1, [一-丟] -> .: 1, . -> .: 2, . <-> (): 2 }; C<5>(_)"#;
    let words: Vec<String> = (0..150).map(|_| word(&mut rng, &symbols, 2..6)).collect();
    let set = PatternSet::from_words(template, &words).unwrap();
    assert!(has_cost_trie(&set), "{}", set.plan());
    let members = members(template, &words);
    let typed = words.iter().take(12).map(|own| mutate(&mut rng, own, &symbols, 2));
    assert!(typed.map(|typed| check_whole(&set, &members, &typed)).sum::<usize>() > 12);
}

#[test]
fn a_walk_that_runs_out_of_room_leaves_it_to_the_members() {
    let mut rng = Rng::with_seed(302);
    let template = "cost C = { ' ' -> (): 0, . -> .: 2, () -> .: 1 }; C<4>(_)";
    let words: Vec<String> = (0..100).map(|_| word(&mut rng, "abcde", 4..8)).collect();
    let set = PatternSet::from_words(template, &words).unwrap();
    assert!(has_cost_trie(&set), "{}", set.plan());
    let members = members(template, &words);
    for spaces in [500, 1100] {
        let input = format!("{}{}{}", &words[0][..2], " ".repeat(spaces), &words[0][2..]);
        assert!(check_whole(&set, &members, &input) > 0);
        let (id, found) = set.find_iter(&input).next().unwrap();
        assert_eq!((id, found.range(), found.distance()), (0, 0..input.len(), 0));
    }
}

#[test]
fn members_with_other_costs_are_tried_on_their_own() {
    let mut rng = Rng::with_seed(303);
    let costs = "cost C = { a -> b: 1, swap: 1, . -> .: 2, . <-> (): 2 };";
    let source = |number: usize| match (number % 20, word(&mut rng, "abcd", 3..8)) {
        (0, own) => format!("T<2>({own:?})"),
        (1, _) => "[ab]* c".to_owned(),
        (_, own) => format!("{costs} C<{}>({own:?})", 6 + number % 3),
    };
    let sources: Vec<String> = (0..120).map(source).collect();
    let set = PatternSet::new(&sources).unwrap();
    assert!(has_cost_trie(&set), "{}", set.plan());
    let members: Vec<Pattern> =
        sources.iter().map(|source| Pattern::new(source).unwrap()).collect();
    for input in ["abc", "abdcab", "ddd", ""] {
        assert!(check_whole(&set, &members, input) > 0);
    }
    assert!(check_search(&set, &members, b"zz abdc zabbc", 30) > 0);
}

#[test]
fn the_macro_walks_with_costs_too() {
    let set = are!(
        words = lines!("tests/data/words.txt");
        cost C = { [aeiou] -> [aeiou]: 1, swap: 1, . -> .: 3, . <-> (): 2 };
        C<8>(_)
    );
    assert!(has_cost_trie(&set), "{}", set.plan());
    let own = set.label(7);
    assert_eq!(set.nearest(format!("{own}#")), Nearest::One(7, 2));
    assert_eq!(set.complete(own).next(), Some((7, 0)));
    assert_eq!(set.find_iter(own).next().map(|(id, found)| (id, found.distance())), Some((7, 0)));
}
