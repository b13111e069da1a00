//! `optimize_for = size` in the macro, and `parse` under both plans, against the default plan.

use are::{Choice, Matcher, MatcherSet, Nearest, Parse, ParseErrorKind, Pattern, are};
use fastrand::Rng;

use crate::support::{mutate, rounds};

/// Declares one grammar three times: with its fields under each plan, and without them.
macro_rules! grammar {
    ($module:ident { $($directives:tt)* } $($name:ident { $($field:ident: $type:ty),* } = [$($pattern:tt)*],)*) => {
        #[allow(deprecated, dead_code, reason = "the fields are only compared")]
        mod $module {
            are::are! { $($directives)* #[derive(Debug, PartialEq)] pub enum Fast { $($name { $($field: $type),* } = $($pattern)*,)* } }
            are::are! { optimize_for = size; $($directives)* #[derive(Debug, PartialEq)] pub enum Small { $($name { $($field: $type),* } = $($pattern)*,)* } }
            are::are! { $($directives)* pub enum Plain { $($name = $($pattern)*,)* } }
            are::are! { optimize_for = size; $($directives)* pub enum SmallPlain { $($name = $($pattern)*,)* } }

            /// The fields of each variant, as `Debug` shows their values once they are read from these texts.
            pub fn shown(variant: Plain, text_of: &dyn Fn(&str) -> Option<String>) -> Result<String, &'static str> {
                Ok(match variant {
                    $(Plain::$name => format!("{:?}", Fast::$name {
                        $($field: super::FromGroup::read(text_of(stringify!($field))).ok_or(stringify!($field))?),*
                    }),)*
                })
            }
        }
    };
}

trait FromGroup: Sized {
    fn read(text: Option<String>) -> Option<Self>;
}

impl FromGroup for u8 {
    fn read(text: Option<String>) -> Option<Self> {
        text?.replace('_', "").parse().ok()
    }
}

impl FromGroup for Option<u8> {
    fn read(text: Option<String>) -> Option<Self> {
        text.map_or(Some(None), |text| u8::read(Some(text)).map(Some))
    }
}

impl FromGroup for bool {
    fn read(text: Option<String>) -> Option<Self> {
        Some(text.is_some())
    }
}

impl FromGroup for String {
    fn read(text: Option<String>) -> Option<Self> {
        text
    }
}

grammar! {
    console { ignore_ascii_case; protect [0-9]; cost Ocr = { l -> 1: 1, s -> [5 8]: 1 }; }
    Get {} = [T<1>("get") ' ' T<1>("temp")],
    Set { value: u8 } = [T<1>("set") ' ' T<1>("temp") ' ' (value: [0-9]{1,})],
    Fan { pin: u8, duty: Option<u8> } = [T<1>("fan") ' ' (pin: integer!(0..=3)) (' ' (duty: Ocr<1>([0-9]{1,3})))?],
    Pan { fast: bool } = [within!(1, L<1>("pan") (fast: L<1>(" -f"))?)],
    Say { text: String } = [T<1>("say") ' ' (text: L<1>("tea" | "sea" | "temp"))],
}

grammar! {
    folded { ignore_accents; fold { '_' -> () }; }
    Get {} = [word!(T<1>("gét")) ' ' word!(L<1>("temp"))],
    Set { value: u8 } = [word!(T<1>("set")) ' ' L<1>("temp") ' ' (value: [0-9]{1,}) $],
    Fan { pin: Option<u8> } = [(L<1>("fan") ' '){1,} (pin: [0-9])?],
    Pan { fast: bool } = [(L<1>("pan") (fast: " -f")?) & ~(.* 'x')],
}

const LINES: [&str; 9] = [
    "get temp",
    "set temp 12",
    "set temp 300",
    "fan 2 l5",
    "fan 3",
    "fan fan 1",
    "pan -f",
    "say tea",
    "sét_ temp 1_0",
];

fn inputs() -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(27);
    (0..rounds(1500)).map(move |round| {
        let line = LINES[round % LINES.len()];
        let kept = if round % 5 == 0 { rng.usize(..=line.chars().count()) } else { usize::MAX };
        mutate(&mut rng, &line.chars().take(kept).collect::<String>(), "aefgpst 1l_éx", 2)
    })
}

fn numbers<E: Choice>(verdict: Nearest<E>) -> Nearest<usize> {
    match verdict {
        Nearest::One(one, distance) => Nearest::One(one.number(), distance),
        Nearest::Tie(first, second, distance) => {
            Nearest::Tie(first.number(), second.number(), distance)
        }
        Nearest::None => Nearest::None,
    }
}

fn check_sets<Plain: Choice, Small: Choice>() {
    let (plain, small) = (Plain::SET, Small::SET);
    assert!(small.plan().to_string().contains("compact machine"));
    let mut stream = are::NearestStream::<Small>::default();
    for input in inputs() {
        assert_eq!(numbers(small.nearest(&input)), numbers(plain.nearest(&input)), "{input}");
        let ranked: Vec<_> =
            plain.ranked(&input).map(|(id, distance)| (id.number(), distance)).collect();
        assert!(
            small.ranked(&input).map(|(id, distance)| (id.number(), distance)).eq(ranked),
            "{input}"
        );
        let completions: Vec<_> =
            plain.complete(&input).map(|(id, distance)| (id.number(), distance)).collect();
        assert!(
            small
                .complete(&input)
                .map(|(id, distance)| (id.number(), distance))
                .eq(completions.clone()),
            "{input}"
        );
        for (&own, &twin) in Small::ALL.iter().zip(Plain::ALL) {
            assert_eq!(
                small.member(own).groups(&input),
                plain.member(twin).groups(&input),
                "{input}"
            );
            assert_eq!(
                small.member(own).align(&input),
                plain.member(twin).align(&input),
                "{input}"
            );
        }
        let text = format!("{input}; {input}");
        let found = plain.find_iter(&text).map(|(id, found)| (id.number(), found));
        assert!(small.find_iter(&text).map(|(id, found)| (id.number(), found)).eq(found), "{text}");

        stream.reset();
        for (at, byte) in input.bytes().enumerate() {
            assert_eq!(
                numbers(stream.nearest()),
                numbers(plain.nearest(&input.as_bytes()[..at])),
                "{input} to {at}"
            );
            stream.push(byte);
        }
        assert_eq!(stream.is_dead(), completions.is_empty(), "{input}");
    }
}

#[test]
fn a_small_set_gives_the_answers_of_the_default_plan() {
    check_sets::<console::Plain, console::SmallPlain>();
    check_sets::<folded::Plain, folded::SmallPlain>();
}

/// The value as `Debug` shows it, or the error's kind, variant, rival and field.
type Outcome = Result<String, (ParseErrorKind, Option<usize>, Option<usize>, Option<&'static str>)>;
type Shown<E> = fn(E, &dyn Fn(&str) -> Option<String>) -> Result<String, &'static str>;

fn parsed<T: for<'a> Parse<'a> + std::fmt::Debug>(input: &str) -> Outcome {
    let index = |variant: are::VariantInfo| variant.index();
    T::parse(input).map(|value| format!("{value:?}")).map_err(|error| {
        (error.kind(), error.variant().map(index), error.rival().map(index), error.field())
    })
}

/// What `parse` should give, by the other calls of a set.
fn expected<E: Choice>(input: &str, shown: Shown<E>) -> Outcome {
    let set = E::SET;
    let ranked: Vec<_> = set.ranked(input).collect();
    let Some(&(nearest, distance)) = ranked.first() else {
        let ends = (0..=input.len()).rev().filter(|&end| input.is_char_boundary(end));
        let (start, least, variant) = ends
            .filter_map(|end| {
                set.complete(&input[..end])
                    .map(|(id, least)| (&input[..end], least, id.number()))
                    .min()
            })
            .next()
            .unwrap();
        let symbols = start.chars().filter(|&symbol| symbol != '_' || E::ALL.len() == 5).count();
        return Err((
            ParseErrorKind::NoMatch,
            (symbols >= least as usize + 2).then_some(variant),
            None,
            None,
        ));
    };
    let variant = Some(nearest.number());
    let tie = ranked.get(1).copied().filter(|second| second.1 == distance && distance > 0);
    let nearer_start = set
        .complete(input)
        .find(|&(id, least)| id.number() != nearest.number() && least < distance);
    if let Some((rival, _)) = tie.or(nearer_start) {
        return Err((ParseErrorKind::Ambiguous, variant, Some(rival.number()), None));
    }
    let member = set.member(nearest);
    let groups = member.groups(input).unwrap();
    let corrections: Vec<_> =
        member.corrections(input).take_while(|it| it.distance() == distance).collect();
    for name in ["duty", "text"] {
        if corrections
            .iter()
            .any(|it| it.corrected_group(name) != corrections[0].corrected_group(name))
        {
            return Err((ParseErrorKind::Ambiguous, variant, None, Some(name)));
        }
    }
    let text_of = |name: &str| match name {
        "duty" | "text" => corrections[0].corrected_group(name).map(String::from),
        _ => groups.get(name).map(|range| input[range].into()),
    };
    shown(nearest, &text_of).map_err(|field| (ParseErrorKind::Field, variant, None, Some(field)))
}

#[test]
fn parse_agrees_with_ranked_complete_groups_and_corrections() {
    let mut kinds = std::collections::HashSet::new();
    for input in inputs() {
        let outcome = expected(&input, console::shown);
        assert_eq!(parsed::<console::Fast>(&input), outcome, "{input}");
        assert_eq!(parsed::<console::Small>(&input), outcome, "{input}");
        kinds.insert(outcome.err().map(|error| (error.0, error.2.is_some())));
        let outcome = expected(&input, folded::shown);
        assert_eq!(parsed::<folded::Fast>(&input), outcome, "{input}");
        assert_eq!(parsed::<folded::Small>(&input), outcome, "{input}");
        let range = |error: are::ParseError| error.range();
        assert_eq!(
            console::Small::parse(&input).err().map(range),
            console::Fast::parse(&input).err().map(range)
        );
    }
    assert_eq!(kinds.len(), 5, "{kinds:?}");
}

#[test]
fn costs_and_bounds_at_run_time_work_on_the_compact_machine() {
    let costs = |seen: Option<char>, wanted: Option<char>| {
        Some(if seen.is_some() && wanted.is_some() { 1 } else { 2 })
    };
    for limit in [0, 3, u32::MAX] {
        let plain = are!(cost K = dyn costs; L<1>("set") ' ' (what: K<{ limit }>("temp" [0-9]*)));
        let small = are!(optimize_for = size; cost K = dyn costs; L<1>("set") ' ' (what: K<{ limit }>("temp" [0-9]*)));
        for input in inputs().take(300) {
            assert_eq!(small.groups(&input), plain.groups(&input), "{input}");
            assert_eq!(small.find_best(&input), plain.find_best(&input), "{input}");
        }
    }
}

#[test]
fn a_long_list_and_tokens_work_too() {
    let plain = are!(words = lines!("tests/data/words.txt"); T<1>(_) ' ' (count: [0-9]{1,}));
    let small = are!(optimize_for = size; words = lines!("tests/data/words.txt"); T<1>(_) ' ' (count: [0-9]{1,}));
    let mut rng = Rng::with_seed(1);
    for id in 0..plain.len() {
        let input = format!("{} {id}", mutate(&mut rng, plain.label(id), "aeiou", 1));
        assert_eq!(small.nearest(&input), plain.nearest(&input), "{input}");
        assert_eq!(small.member(id).groups(&input), plain.member(id).groups(&input), "{input}");
    }

    use are::TokenMatcher;
    let order =
        are!(optimize_for = size; max_table_bytes = 0; tokens; L<1>(create (middle: pay*) ship));
    assert_eq!(order.groups(&["create", "pay", "pay"]).unwrap().get("middle"), Some(1..2));
    assert_eq!(order.find(&["x", "create", "ship"]).unwrap().range(), 1..3);
}

#[test]
fn a_small_pattern_stays_a_dfa_and_one_that_is_too_large_still_works() {
    assert_eq!(are!(optimize_for = size; L<1>(b*(a+b)c*)).engine(), are::Engine::Dfa);
    assert_eq!(are!(optimize_for = size; L<3>("thermometer")).engine(), are::Engine::Nfa);
    assert_eq!(
        are!(optimize_for = size; require_dfa; L<3>("thermometer")).engine(),
        are::Engine::Dfa
    );
    // The compact machine has no room for such a bound.
    let wide = are!(optimize_for = size; L<65535>(ab));
    assert_eq!(wide.distance("xxabxx"), Some(4));
    assert!(
        are!(optimize_for = size; max_scratch_bytes = 1024; T<1>("set") ' ' (v: [0-9]{1,}))
            .matches("ste 1")
    );
}

#[test]
fn the_compact_machine_chooses_the_same_pass_through_a_group() {
    let patterns = [
        "((x: a*) b)*",
        "(x: a*){2} (y: b?){2}",
        "(x: a (x: b*) c?)*",
        "prefix!(1, (x: a b?)* (x: c a))",
        "(x: L<2>(a (y: b))) (z: L<1>(c*))",
        "L<2>((x: ab) (y: ca?) (z: b))",
    ];
    let mut inputs = vec![String::new()];
    for shorter in 0..121 {
        let longer = ["a", "b", "c"].map(|letter| inputs[shorter].clone() + letter);
        inputs.extend(longer);
    }
    for text in patterns {
        let usual = Pattern::new(text).unwrap();
        let small = Pattern::new(&format!("small_plan; max_table_bytes = 0; {text}")).unwrap();
        for input in &inputs {
            let ranges = |pattern: &Pattern| {
                pattern.groups(input).map(|groups| ["x", "y", "z"].map(|name| groups.get(name)))
            };
            assert_eq!(ranges(&small), ranges(&usual), "{text} on {input}");
        }
    }
}
