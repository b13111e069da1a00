//! `struct` and `enum` items.

use are::{Engine, Matcher, Nearest, are};
use fastrand::Rng;

use crate::support::{mutate, word};

are! {
    ignore_ascii_case;
    /// A doc comment passes through.
    #[derive(Default, PartialOrd)]
    pub struct Reset = T<1>("reset");
    pub(crate) struct Greeting = L<1>("привет é€");
    #[cfg(any())]
    struct Absent = a;
}

are! {
    max_table_bytes = 0;
    struct Interpreted = L<2>("température")*;
}

const _: () = assert!(Reset.matches_const("RSEET") && !Reset.matches_const("rose"));
const _: () = assert!(Greeting.matches_const("привет €") && !Greeting.matches_const("привет €é"));
const _: () =
    assert!(Interpreted.matches_const("temperatur") && !Interpreted.matches_const("temp"));

#[test]
fn a_struct_is_a_matcher() {
    assert_eq!(Reset.distance("rest"), Some(1));
    assert_eq!(format!("{Reset:?}"), "Reset");
    let mut rng = Rng::with_seed(50);
    for _ in 0..300 {
        let input = mutate(&mut rng, "привет é€", "тé€x", 2);
        assert_eq!(Greeting.matches_const(&input), Greeting.matches(&input));
        let input = mutate(&mut rng, "température", "téx", 4);
        assert_eq!(Interpreted.matches_const(&input), Interpreted.matches(&input));
    }
}

macro_rules! rivals {
    ($test:ident, $engine:expr, $($directive:tt)*) => {
        #[test]
        fn $test() {
            are! {
                $($directive)*
                enum Rival { A = L<2>("abé"), B = T<1>("baé"), C = H<2>("abb") a?, D = L<2>("abé"), E = é*, F = [] }
            }
            assert_eq!(Rival::engine(), $engine);
            let (mut rng, mut ties, mut line) = (Rng::with_seed(51), 0, Rival::stream());
            for _ in 0..2000 {
                let input = word(&mut rng, "abéx", 0..6);
                let distances = [
                    (are!(L<2>("abé")).distance(&input), Rival::A),
                    (are!(T<1>("baé")).distance(&input), Rival::B),
                    (are!(H<2>("abb") a?).distance(&input), Rival::C),
                    (are!(L<2>("abé")).distance(&input), Rival::D),
                    (are!(é*).distance(&input), Rival::E),
                ];
                let least = distances.iter().filter_map(|entry| entry.0).min();
                let nearest: Vec<_> = distances.iter().filter(|entry| entry.0 == least).map(|entry| entry.1).collect();
                let expected = match (least, &nearest[..]) {
                    (Some(distance), &[only]) => Nearest::One(only, distance),
                    (Some(distance), &[first, second, ..]) => Nearest::Tie(first, second, distance),
                    _ => Nearest::None,
                };
                ties += usize::from(matches!(expected, Nearest::Tie(..)));
                assert_eq!(Rival::nearest(&input), expected, "{input}");
                line.reset();
                input.bytes().for_each(|byte| line.push(byte));
                assert_eq!(line.nearest(), expected, "{input}");
            }
            assert!(ties > 100);
            line.feed("xxxxxx");
            assert!(line.is_dead());
        }
    };
}

rivals!(nearest_is_the_least_of_the_variants_on_the_dfa, Engine::Dfa,);
rivals!(nearest_is_the_least_of_the_variants_on_the_nfa, Engine::Nfa, max_table_bytes = 0;);

#[test]
fn distances_without_a_bound_choose_a_variant() {
    are! { enum Run { Pairs = L<1>(ab)*, Letters = H<3>(a*) } }
    assert_eq!(Run::nearest("abababab"), Nearest::One(Run::Pairs, 0));
    assert_eq!(Run::nearest("aaaa"), Nearest::One(Run::Letters, 0));
    assert_eq!(Run::nearest("abaa"), Nearest::Tie(Run::Pairs, Run::Letters, 1));
}

#[test]
fn disjoint_is_proved_even_without_a_dfa() {
    are! {
        disjoint;
        #[repr(u8)]
        enum Adapter {
            /// Attributes pass through here too.
            Left = L<7>("ACCACAACACCCAACACAACCCACAAACAC"),
            Right = L<7>("GTTGGTGTTTGGGTGTGGTTGTGGGTTGTG"),
        }
    }
    assert_eq!(Adapter::nearest("GTTGGTGTTTGGGTGTGGTTGTGGG"), Nearest::One(Adapter::Right, 5));
    assert_eq!(Adapter::Right as u8, 1);
}
