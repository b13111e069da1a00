//! Costs and bounds at their extremes.

use are::{Cost, Engine, Matcher, are};

use crate::support::span;

#[test]
fn the_papers_four_comparisons() {
    macro_rules! distance {
        ($($function:tt)*) => {
            are!(alphabet [abc]; cost C = { a -> c: 4, c -> a: 3, [ac] -> b: 1 }; $($function)* <12>("cac")).distance("aca")
        };
    }
    assert_eq!(distance!(C), Some(11));
    assert_eq!(distance!(cost F = reverse(C); F), Some(10));
    assert_eq!(distance!(cost F = symmetric(C); F), Some(9));
    assert_eq!(distance!(cost F = meet(C); F), Some(6));
}

#[test]
fn distances_without_a_bound_are_exact() {
    let pairs = are!(L<1>(ab)*);
    assert_eq!(pairs.engine(), Engine::Dfa);
    assert_eq!(pairs.distance("ax".repeat(700)), Some(700));
    assert_eq!(pairs.distance("xx"), None);
}

#[test]
fn distances_saturate() {
    let dear = are!(cost C = { b -> a: 65535 }; C<65535>(a)*);
    assert_eq!(dear.distance("b".repeat(65_536)), Some(65_535 * 65_536));
    assert_eq!(dear.distance("b".repeat(70_000)), Some(u32::MAX));
}

#[test]
fn run_time_sums_never_overflow() {
    for cost in [u32::MAX, u32::MAX - 1, u32::MAX / 2 + 1] {
        let dear = move |_: Option<char>, _: Option<char>| Some(cost);
        let word = are!(cost K = dyn dear; K<{ u32::MAX }>("abc"));
        let either = are!(cost K = dyn dear; K<{ u32::MAX }>("abc" | "abcd"*) H<2>(yz));
        assert_eq!(
            ["abc", "abx", "axx", ""].map(|input| word.distance(input)),
            [Some(0), Some(cost), None, None]
        );
        assert_eq!(either.distance("abxqq"), Some(cost.saturating_add(2)));
        assert_eq!(either.distance("axxyz"), None);
        assert_eq!(word.find("ab").map(span), Some((0, 2, cost)));
    }
}

#[test]
fn free_cycles_end() {
    let free = |_: Option<char>, _: Option<char>| Some(0);
    assert_eq!(are!(cost K = dyn free; K<0>(("ab"* c)*)*).distance("xyz"), Some(0));
    let vowels = are!(cost C = { () -> [ab]: 0, () -> c: 1 }; C<1>(("ab"* c){2} d));
    assert_eq!(
        ["cd", "bbacacd", "d"].map(|input| vowels.distance(input)),
        [Some(1), Some(0), None]
    );
}

#[test]
fn dyn_takes_any_cost_by_value_or_by_reference() {
    struct Flat(u32);
    impl Cost<u8> for Flat {
        fn cost(&self, seen: Option<u8>, wanted: Option<u8>) -> Option<u32> {
            seen.and(wanted).map(|_| self.0)
        }
    }
    fn extra(_: Option<char>, wanted: Option<char>) -> Option<u32> {
        wanted.is_none().then_some(3)
    }
    let (flat, boxed): (_, Box<dyn Cost>) = (Flat(2), Box::new(extra));
    assert_eq!(are!(bytes; cost K = dyn &flat; K<9>("é")).distance(b"\xFF\xFF"), Some(4));
    assert_eq!(are!(bytes; cost K = dyn flat; K<9>(.)).distance(b"\xFF"), Some(0));
    assert_eq!(
        are!(cost A = dyn extra; cost B = dyn boxed; B<3>(a) A<3>(b)).distance("xabx"),
        Some(6)
    );
}

#[test]
fn patterns_too_large_for_a_dfa_are_right() {
    let bases = are!(L<10>("AGTGTTCCCCGCGCCAGCGGGGATAAACCG"));
    assert_eq!(bases.engine(), Engine::Nfa);
    assert_eq!(bases.distance("TTCCCCGCGCCAGCGGGGATAAACCG"), Some(4));
    assert_eq!(are!(L<30>(x{30})).distance("abcdefgh"), Some(30));
    assert_eq!(are!(max_table_bytes = 0; L<65535>(abc)).distance("z".repeat(65_535)), Some(65_535));
    assert_eq!(are!(max_table_bytes = 0; T<65535>(abc)).distance("z".repeat(65_536)), None);
}

#[test]
fn max_table_bytes_is_the_limit_on_table_bytes() {
    let fits = are!(max_table_bytes = 1600; require_dfa; L<2>("temperature"));
    assert!((157 * 8..=1600).contains(&fits.table_bytes()));
    assert_eq!(are!(max_table_bytes = 1300; L<2>("temperature")).engine(), Engine::Nfa);
}

/// Test threads have 2 MiB of stack, and unoptimised code copies its scratch about.
#[test]
fn the_largest_scratch_fits_a_test_thread() {
    let long = are!(max_table_bytes = 0; L<1>(a{1000}{12}));
    assert_eq!(long.distance("a".repeat(11_999)), Some(1));
    let mut stream = long.stream();
    stream.feed(b"a\xC3");
    assert_eq!(stream.distance(), None);
    let short = are!(max_table_bytes = 0; L<1>(a{1000}{12} | bcd));
    assert_eq!(short.find("xbd").map(span), Some((1, 3, 1)));
}
