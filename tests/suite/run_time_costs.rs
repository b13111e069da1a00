//! `dyn` closures and `{ … }` bounds, held against the same costs declared as rules.

use are::{CostTable, Matcher, Pattern, are};
use fastrand::Rng;

use crate::support::{check_search, mutate, word};

const SIDES: [Option<char>; 5] = [Some('a'), Some('b'), Some('é'), Some('x'), None];

struct Costs([[Option<u32>; 5]; 5]);

impl Costs {
    fn random(rng: &mut Rng) -> Self {
        let mut costs = [[None; 5]; 5]
            .map(|row| row.map(|_: Option<u32>| (rng.u8(..4) > 0).then(|| rng.u32(..4))));
        costs[0][1] = Some(1);
        Self(costs)
    }

    fn get(&self, seen: Option<char>, wanted: Option<char>) -> Option<u32> {
        assert_ne!(seen, wanted);
        let index = |side| SIDES.iter().position(|&known| known == side);
        self.0[index(seen)?][index(wanted)?]
    }

    fn rules(&self) -> String {
        let show = |side: Option<char>| side.map_or("()".into(), String::from);
        let pairs = SIDES
            .iter()
            .flat_map(|&seen| SIDES.map(|wanted| (seen, wanted)))
            .filter(|pair| pair.0 != pair.1);
        pairs
            .filter_map(|(seen, wanted)| {
                Some(format!("{} -> {}: {}, ", show(seen), show(wanted), self.get(seen, wanted)?))
            })
            .collect()
    }
}

fn compare(rng: &mut Rng, matcher: &impl Matcher, costs: &Costs, body: &str) -> usize {
    let declared = Pattern::new(&format!("cost K = {{ {} }}; {body}", costs.rules())).unwrap();
    let table = CostTable::from_fn("abéx".chars(), |seen, wanted| costs.get(seen, wanted));
    let tabulated = Pattern::builder().cost("K", table).build(body).unwrap();
    let mut near = 0;
    for _ in 0..50 {
        let input = if rng.bool() {
            word(rng, "aabbéxz", 0..7)
        } else {
            mutate(rng, "abbaéabéaa", "abéx", 3)
        };
        let expected = declared.distance(&input);
        assert_eq!(matcher.distance(&input), expected, "{declared} on {input:?}");
        assert_eq!(tabulated.distance(&input), expected, "{declared} on {input:?}");
        let aligned =
            |alignment: are::Alignment| (alignment.distance(), alignment.corrected().to_owned());
        assert_eq!(
            matcher.align(&input).map(|aligned| aligned.distance()),
            expected,
            "{declared} on {input:?}"
        );
        assert_eq!(
            matcher.align(&input).map(aligned),
            declared.align(&input).map(aligned),
            "{declared} on {input:?}"
        );
        near += usize::from(expected > Some(0));
    }
    let text = word(rng, "aabbéxz", 0..25);
    check_search(matcher, text.as_bytes(), false, declared.as_str());
    assert!(matcher.find_iter(&text).eq(declared.find_iter(&text)), "{declared} in {text}");
    near
}

#[test]
fn closures_agree_with_rules() {
    let mut rng = Rng::with_seed(40);
    macro_rules! check {
        (|$limit:ident| $($body:tt)*) => {{
            let mut near = 0;
            for _ in 0..20 {
                let (costs, $limit) = (Costs::random(&mut rng), rng.u32(..6));
                let matcher = are!(cost K = dyn |seen, wanted| costs.get(seen, wanted); $($body)*);
                let body = stringify!($($body)*).replace(char::is_whitespace, " ");
                let body = body.replace("{limit}", &$limit.to_string()).replace("{ limit }", &$limit.to_string());
                near += compare(&mut rng, &matcher, &costs, &body);
            }
            assert!(near > 0, "{}", stringify!($($body)*));
        }};
    }
    check!(|limit| K<{ limit }>("abéa"));
    check!(|limit| K<{ limit }>(a [ab] b));
    check!(|limit| K<3>("ab"));
    check!(|limit| K<{ limit }>("abba" | é? | [ax] b{1,2}));
    check!(|limit| K<{ limit }>("abbaéabéaa"));
    check!(|limit| K<{ limit }>(()));
    check!(|limit| K<{ limit }>("ab"* | é{2,3}));
    check!(|limit| K<2>(ab)*);
    check!(|limit| a? K<2>(b*) K<3>(é | ab) b?);
    check!(|limit| L<1>(ab) K<{ limit }>(ba) K<1>(a));
    check!(|limit| K<{ limit }>(D<2>("abab") | a & [ab]));
    check!(|limit| K<3>(D<1>(ab)*));
    check!(|limit| (K<1>(a) | H<1>(bb)){1,3});
    check!(|limit| K<{ limit }>(a) | L<{ limit }>("abba"));
    check!(|limit| L<{ limit }>("abéab"));
    check!(|limit| H<{ limit }>(a* b));
    check!(|limit| alphabet [abéx]; K<{ limit }>(L<1>(ab) ~(a .*)));
    check!(|limit| alphabet [abéx]; K<{ limit }>(a . b));
    check!(|limit| cost R = reverse(K); cost S = symmetric(R); R<2>(ab) S<{ limit }>(éa));
}

#[test]
fn a_table_names_the_rule_that_decides_nothing() {
    let table = CostTable::new().rule('a'..='z', .., 1).rule('q', 'r', 2);
    let error = Pattern::builder().cost("K", table).build("x K<1>(a)").unwrap_err();
    assert_eq!(
        (error.message(), error.range()),
        ("rule 2 of the cost table `K` decides no pair", 2..3)
    );
}

#[test]
fn a_table_works_in_any_position_and_over_bytes() {
    let table = CostTable::new().both_ways(0xFF_u8, b'a', 2).rule((), [b'b', b'c'], u32::MAX);
    let builder = Pattern::builder().cost("K", table);
    let pattern = builder.build("bytes; L<1>(K<2>(ab)) & ~K<0>(ab)").unwrap();
    assert_eq!(
        [&b"\xFFb"[..], b"ab", b"a"].map(|input| pattern.distance(input)),
        [Some(1), None, Some(1)]
    );
    assert!(builder.build("K<1>(a)").unwrap_err().message().contains("disagree"));
}

#[test]
fn a_function_is_asked_only_about_the_alphabet() {
    let digit = |side: Option<char>| side.map_or(0, |symbol| symbol.to_digit(10).unwrap());
    let cost = |seen, wanted| Some(digit(seen).abs_diff(digit(wanted)).max(1));
    let of_bytes =
        |seen: Option<u8>, wanted: Option<u8>| cost(seen.map(char::from), wanted.map(char::from));
    let code = are!(alphabet [0-9]; cost K = dyn cost; K<1>("31415926"));
    let bytes =
        are!(bytes; alphabet [0-9]; cost K = dyn of_bytes; cost R = symmetric(K); R<1>("31415926"));
    for length in [10, 200, 20_000] {
        let text = format!("{} 31415927 é", "x7 ".repeat(length));
        let expected = Some(3 * length + 1..3 * length + 9);
        assert!(code.find_iter(&text).map(|found| found.range()).eq(expected.clone()));
        assert!(bytes.find_iter(&text).map(|found| found.range()).eq(expected));
        assert_eq!((code.distance(&text), code.scanner().feed(&text).count()), (None, 1));
    }
}

#[test]
fn a_table_that_is_too_large_is_refused_with_a_remedy() {
    let hangul = CostTable::from_fn('가'..='힣', |_, _| Some(1));
    for table in [hangul, CostTable::from_fn(std::iter::repeat('a'), |_, _| None)] {
        let error = Pattern::builder().cost("K", table).build("K<1>(한글)").unwrap_err();
        assert!(error.help().contains("give like ones one rule"), "{error}");
    }
}
