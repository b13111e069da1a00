//! Whole strings as symbols, and `interleave!`.

use are::{EditKind, Matcher, Pattern, PatternSet, TokenMatcher, TokenPattern, are};
use fastrand::Rng;

use crate::support::{rounds, span, word};

/// What stands for the letters `p`, `q`, `r` and `s`. No pattern names the last.
const NAMES: [&str; 4] = ["open", "check credit", "", "other"];

fn as_tokens(letters: &str) -> Vec<&'static str> {
    letters.bytes().map(|letter| NAMES[usize::from(letter - b'p')]).collect()
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let part = |rng: &mut Rng| expression(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..11) } {
        0 => ["P", "Q", "R", "P Q", "[P R]", "[^Q]", ".", "Q R P"][rng.usize(..8)].into(),
        1..=3 => format!("{} {}", part(rng), part(rng)),
        4 => format!("({} | {})", part(rng), part(rng)),
        5 => format!("({}){}", part(rng), ["*", "?", "{2}"][rng.usize(..3)]),
        6 => format!("({} & {})", part(rng), ["~(P .*)", "L<1>(Q .*)"][rng.usize(..2)]),
        7 => format!("within!(1, {})", part(rng)),
        _ => format!("{}({})", ["L<1>", "T<2>", "K<2>"][rng.usize(..3)], part(rng)),
    }
}

#[test]
fn tokens_act_as_letters_do() {
    let (mut rng, mut matched) = (Rng::with_seed(22), 0);
    let endings: Vec<String> = (0..5)
        .flat_map(|length| {
            (0..4u32.pow(length)).map(move |number| {
                (0..length)
                    .map(|place| char::from(b'p' + (number >> (2 * place) & 3) as u8))
                    .collect()
            })
        })
        .collect();
    for _ in 0..rounds(150) {
        let (start, end) = [("", ""), ("", ""), ("^", ""), ("", "$")][rng.usize(..4)];
        let source = format!(
            "{} cost K = {{ P -> Q: 0, R -> (): never, swap: 2, ..L }}; {start} (g: {}) {} {end}",
            ["", "max_table_bytes = 0;"][rng.usize(..2)],
            expression(&mut rng, 2),
            expression(&mut rng, 1),
        );
        let letters =
            Pattern::new(&source.replace('P', "p").replace('Q', "q").replace('R', "r")).unwrap();
        let source =
            source.replace('P', "open").replace('Q', r#""check credit""#).replace('R', r#""""#);
        let pattern = TokenPattern::new(&format!("tokens; {source}")).unwrap();
        // The endings that are tried are enough only if no word is longer.
        let longer = Pattern::new(&format!("{letters} & .{{5,}}")).unwrap();
        let is_short =
            longer.warnings().iter().any(|warning| warning.message().contains("nothing"))
                && !source.contains(['*', '&']);
        for _ in 0..8 {
            let text = word(&mut rng, "ppqqrs", 0..9);
            let (tokens, context) = (as_tokens(&text), format!("{source} on {text}"));
            assert_eq!(pattern.distance(&tokens), letters.distance(&text), "{context}");
            assert_eq!(pattern.find_best(&tokens), letters.find_best(&text), "{context}");
            assert!(
                pattern.find_iter(&tokens).map(span).eq(letters.find_iter(&text).map(span)),
                "{context}"
            );
            for range in
                letters.find_iter(&text).map(|found| found.range()).chain([0..text.len(), 1..99])
            {
                assert_eq!(
                    pattern.groups_at(&tokens, range.clone()),
                    letters.groups_at(&text, range.clone()),
                    "{context}"
                );
                let ours = pattern.align_at(&tokens, range.clone()).map(|way| {
                    (
                        way.cigar(),
                        way.group("g"),
                        way.edits()
                            .iter()
                            .map(|edit| (edit.kind(), edit.range(), edit.cost()))
                            .collect::<Vec<_>>(),
                    )
                });
                matched += usize::from(ours.is_some());
                let theirs = letters.align_at(&text, range).map(|way| {
                    (
                        way.cigar(),
                        way.group("g"),
                        way.edits()
                            .iter()
                            .map(|edit| (edit.kind(), edit.range(), edit.cost()))
                            .collect(),
                    )
                });
                assert_eq!(ours, theirs, "{context}");
            }
            let (typed, mut stream) = (&text[..text.len() / 2], pattern.stream());
            as_tokens(typed).iter().for_each(|token| stream.feed(token));
            let least = endings
                .iter()
                .filter_map(|ending| letters.distance(format!("{typed}{ending}")))
                .min();
            assert!(
                least.is_none_or(|least| stream.least_distance().unwrap() <= least),
                "{context}"
            );
            assert!(!is_short || stream.least_distance() == least, "{context}");
        }
    }
    assert!(matched > 600, "{matched}");
}

#[test]
fn the_least_distance_counts_what_must_still_be_paid() {
    for directive in ["", "max_table_bytes = 0;"] {
        let least = |source: &str, fed: &str| {
            let pattern = TokenPattern::new(&format!("tokens; {directive} {source}")).unwrap();
            let mut stream = pattern.stream();
            fed.split_whitespace().for_each(|token| stream.feed(token));
            assert_eq!(stream.is_dead(), stream.least_distance().is_none());
            stream.least_distance()
        };
        assert_eq!(least("go (L<1>(a b) & a c)", "go"), Some(1));
        assert_eq!(least("within!(1, L<1>(a b) L<1>(c d) e)", "x b"), Some(1));
        assert_eq!(least("within!(1, H<1>(a b) H<1>(c d) e)", "x b y"), None);
        assert_eq!(least("(L<1>(a b))* $", "a a a x"), Some(2));
    }
}

fn merges(one: &str, other: &str) -> Vec<String> {
    if one.is_empty() || other.is_empty() {
        return vec![format!("{one}{other}")];
    }
    let led = |lead: &str, rest: &str| {
        merges(&lead[1..], rest)
            .into_iter()
            .map(|tail| format!("{}{tail}", &lead[..1]))
            .collect::<Vec<_>>()
    };
    [led(one, other), led(other, one)].concat()
}

#[test]
fn interleave_is_its_merges_written_out() {
    let (mut rng, mut matched) = (Rng::with_seed(22), 0);
    for _ in 0..rounds(60) {
        let operands: Vec<Vec<String>> = (0..rng.usize(1..4))
            .map(|_| (0..rng.usize(1..3)).map(|_| word(&mut rng, "abc", 0..3)).collect())
            .collect();
        let all = operands.iter().fold(vec![String::new()], |merged, words| {
            merged
                .iter()
                .flat_map(|one| words.iter().flat_map(|other| merges(one, other)))
                .collect()
        });
        let union = |words: &[String]| {
            words.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join(" | ")
        };
        let short = format!(
            "interleave!({})",
            operands.iter().map(|words| union(words)).collect::<Vec<_>>().join(", ")
        );
        let around = ["@", "L<1>(@)", "max_table_bytes = 0; T<2>(@) c", "H<1>(suffix!(1, @))"]
            [rng.usize(..4)];
        let [short, long] = [short, format!("({})", union(&all))]
            .map(|operand| Pattern::new(&around.replace('@', &operand)).unwrap());
        for _ in 0..20 {
            let input = word(&mut rng, "abc", 0..7);
            let words = |pattern: &Pattern| {
                pattern
                    .corrections(&input)
                    .map(|word| (word.corrected().to_owned(), word.distance()))
                    .collect::<Vec<_>>()
            };
            assert_eq!(short.distance(&input), long.distance(&input), "{short} on {input}");
            assert_eq!(words(&short), words(&long), "{short} on {input}");
            assert!(short.find_iter(&input).eq(long.find_iter(&input)), "{short} in {input}");
            matched += usize::from(short.matches(&input));
        }
    }
    assert!(matched > 150, "{matched}");
}

#[test]
fn twelve_steps_in_any_order_name_the_missing_one() {
    let steps = are!(tokens; L<2>(interleave!(s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12)));
    let done = ["s12", "s3", "s1", "s9", "s5", "s2", "s11", "s4", "s10", "s8", "s6"];
    let aligned = steps.align(&done).unwrap();
    let [edit] = aligned.edits() else { panic!("{aligned:?}") };
    assert_eq!((edit.kind(), edit.wanted().collect::<Vec<_>>()), (EditKind::Missing, vec!["s7"]));
}

#[test]
fn a_high_bound_measures_near_far_and_long_cases() {
    let source = "L<300>(p (q r)* p)";
    let (pattern, letters) = (
        TokenPattern::new(&format!("tokens; max_table_bytes = 2000; {source}")).unwrap(),
        Pattern::new(source).unwrap(),
    );
    assert!(pattern.__matcher().plan().to_string().contains("few edits"));
    for (pairs, strays) in [0, 3, 61, 62, 200]
        .into_iter()
        .flat_map(|pairs| [0, 4, 5, 301].map(|strays| (pairs, strays)))
    {
        let text = format!("p{}{}p", "qr".repeat(pairs), "s".repeat(strays));
        let tokens: Vec<String> = text.chars().map(String::from).collect();
        assert_eq!(pattern.distance(&tokens), letters.distance(&text), "{text}");
        assert_eq!(pattern.align(&tokens).map(|way| way.distance()), letters.distance(&text));
    }
}

#[test]
fn wanted_lists_each_token_that_would_do() {
    let wanted = |source: &str, input: &str| {
        let pattern = TokenPattern::new(&format!("tokens; {source}")).unwrap();
        let aligned = pattern.align(&input.split(' ').collect::<Vec<_>>()).unwrap();
        aligned
            .edits()
            .iter()
            .map(|edit| edit.wanted().collect::<Vec<_>>().join("|"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(wanted("H<1>(a (z b | y b | x c))", "a q b"), "y|z");
    assert_eq!(wanted("L<3>([a b] m n [c d] e)", "x m n e f"), "a|b c|d e");
    assert_eq!(wanted("D<1>(c a [^b] b)", "c a b"), "a|c");
    assert_eq!(wanted("cost K = { () -> b: 2, ..L }; K<2>(a [b c d])", "a"), "c|d");
    assert_eq!(wanted("ignore_ascii_case; H<1>(Open CLOSE)", "oPEN x"), "CLOSE");
    let many: Vec<String> = (100..500).map(|number| number.to_string()).collect();
    assert_eq!(wanted(&format!("H<1>([{}] end)", many.join(" ")), "x end"), many.join("|"));
}

#[test]
fn items_bounds_and_odd_tokens_work_in_the_macro() {
    are! {
        tokens;
        ignore_ascii_case;
        let body = [Read write_all 404]*;
        struct Session = L<1>(open (work: body!) "");
        struct Anything = D<1>(stop .);
    }
    let long = "x".repeat(1 << 20);
    assert_eq!(Session.groups(&["OPEN", "read", "404", ""]).unwrap().get("work"), Some(1..3));
    assert_eq!(Session.distance(["open", &long, "WRITE_ALL", ""]), Some(1));
    assert_eq!(
        Anything.align(&["stop"]).unwrap().edits()[0].wanted().collect::<Vec<_>>(),
        ["404", "Read", "stop", "write_all"]
    );
    let limit = 2;
    assert_eq!(are!(tokens; L<{ limit }>(a b c)).distance(["b"]), Some(2));
    assert!(are!(tokens; .).matches([String::from("é")]));
}

#[test]
fn what_tokens_do_not_take_gets_a_remedy() {
    let many =
        format!("interleave!({})", (0..40).map(|step| format!("s{step}, ")).collect::<String>());
    for (source, message) in [
        ("[a-z]", "no ranges"),
        (r#"re!("a")"#, "looks inside"),
        ("word!(a)", "looks inside"),
        (r#"dna!("A")"#, "looks inside"),
        ("bytes; a", "cannot go with `tokens`"),
        ("ignore_case; a", "cannot go with `tokens`"),
        ("cost K = dyn f; a", "cannot go with `tokens`"),
        ("alphabet [a b]; c", "not in the alphabet"),
        ("1.5", "with a point"),
        ("interleave!(L<1>(a), b)", "takes no operator"),
        (&many, "too many to build"),
    ] {
        let error = TokenPattern::new(&format!("tokens; {source}")).unwrap_err();
        assert!(error.message().contains(message) && !error.help().is_empty(), "{error}");
    }
    assert!(Pattern::new("tokens; a").unwrap_err().help().contains("TokenPattern"));
    assert!(TokenPattern::new("a").unwrap_err().help().contains("tokens;"));
    assert!(PatternSet::new(["a", "tokens; a"]).unwrap_err().message().contains("set cannot"));
    assert!(
        PatternSet::from_words("tokens; _", ["a"]).unwrap_err().message().contains("set cannot")
    );
}

#[test]
fn anchors_hold_at_the_first_and_the_last_token() {
    let events = ["ping", "ping", "ping"];
    assert_eq!(are!(tokens; ^ ping).find(&events).unwrap().range(), 0..1);
    assert_eq!(are!(tokens; ping $).find(&events).unwrap().range(), 2..3);
    let last = are!(tokens; (last: ping) $);
    assert!(last.groups_at(&events, 2..3).is_some() && last.groups_at(&events, 1..2).is_none());
    let first = are!(tokens; ^ (first: ping));
    assert!(first.groups_at(&events, 0..1).is_some() && first.groups_at(&events, 1..2).is_none());
}

#[test]
fn an_edit_of_a_token_has_its_own_cost() {
    let session = are!(tokens; cost K = { () -> .: 3 }; K<3>(open close));
    assert_eq!(session.align(&["open"]).unwrap().edits()[0].cost(), 3);
    assert!(session.matches(["open"]) && !session.matches(["open", "open"]));
}
