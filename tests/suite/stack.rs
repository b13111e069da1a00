//! The largest patterns that the macro accepts run on a small stack.

use std::cell::Cell;

use are::{Choice, DynMatcher, Matcher, MatcherSet, Nearest, are};

fn on_768_kib(calls: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(768 * 1024).spawn(calls).unwrap().join().unwrap();
}

fn call_everything(matcher: impl Matcher + Send + 'static, input: String) {
    on_768_kib(move || {
        assert!(
            matcher.matches(&input)
                && matcher.distance(&input).is_some()
                && matcher.occurs_in(&input)
        );
        assert!(matcher.find(&input).is_some() && matcher.find_best(&input).is_some());
        assert!(!matcher.find_iter(&input).collect::<Vec<_>>().is_empty());
        assert!(!(&matcher as &dyn DynMatcher).find_iter(&input).collect::<Vec<_>>().is_empty());
        assert!(matcher.groups(&input).is_some());
        #[cfg(feature = "alloc")]
        assert!(matcher.align(&input).is_some());
        ends(&matcher, &input);
        stream(&matcher, &input);
        scan(&matcher, &input);
        #[cfg(feature = "std")]
        read(&matcher, &input);
    });
}

// A debug build keeps every temporary of a function, so each state gets a function of its own.
fn ends(matcher: &impl Matcher, input: &str) {
    assert!(!matcher.find_ends(input).collect::<Vec<_>>().is_empty());
}

fn stream(matcher: &impl Matcher, input: &str) {
    let mut stream = matcher.stream();
    stream.feed(input);
    assert!(stream.distance().is_some());
}

fn scan(matcher: &impl Matcher, input: &str) {
    let mut scanner = matcher.scanner();
    assert!(scanner.feed(input).count() + scanner.finish_all().count() > 0);
}

#[cfg(feature = "std")]
fn read(matcher: &impl Matcher, input: &str) {
    assert!(!matcher.scan_reader(input.as_bytes()).collect::<Vec<_>>().is_empty());
}

#[test]
#[allow(deprecated, reason = "only the size of the pattern matters")]
fn every_call_fits_768_kib() {
    call_everything(are!(L<4000>(ab)*), "abab".into());
    call_everything(are!(max_table_bytes = 0; L<1>(b | a{1000}{12} a{790}) c*), "b".into());
    let named = are!(max_table_bytes = 0; (x: L<1>(b | a{1000}{3} a{250})) (y: c*));
    assert!(scratch(&named)[3] > 500 * 1024, "{}", named.plan());
    call_everything(named, "b".into());
}

#[test]
fn the_longest_weighted_word_fits_768_kib() {
    let matcher = are!(cost K = dyn |_, _| Some(1); K<3>(a{1000}{12} a{790}));
    let input = "a".repeat(12_790);
    assert!(scratch(&matcher)[0] > 199 * 1024);
    on_768_kib(move || {
        assert_eq!(matcher.distance(&input), Some(0));
        stream(&matcher, &input);
    });
}

/// Each function is asked about each of the word's 92 symbols.
#[cfg(feature = "alloc")]
#[test]
fn thousands_of_questions_fit_768_kib() {
    macro_rules! check {
        ($word:literal, $ends:expr, $($function:ident)*) => {
            let cost = |_: Option<char>, _: Option<char>| Some(1);
            let matcher = are!($(cost $function = dyn cost;)* $($function<0>($word) |)* b);
            assert!($ends.contains(&(scratch(&matcher)[1] / 1024)), "{}", matcher.plan());
            call_everything(matcher, "b".into());
        };
    }
    macro_rules! with_functions {
        ($ends:expr, $($more:ident)*) => {
            check!(
                "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ!#$%&'()*+,-./:;<=>?@[]^_`{|}~",
                $ends,
                A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7
                C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 $($more)*
            );
        };
    }
    with_functions!(102..=103,);
    with_functions!(
        200..300,
        F0 F1 F2 F3 F4 F5 F6 F7 F8 F9 G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9
        I0 I1 I2 I3 I4 I5 I6 I7 I8 I9 J0 J1 J2 J3 J4 J5 J6 J7 J8 J9 K0 K1 K2 K3 K4 K5 K6 K7 K8 K9
    );
}

are! { enum Widest { A = L<4000>(ab)*, B = L<4000>(cd)*, C = L<500>(ef)* } }

#[test]
fn every_call_on_a_set_fits_768_kib() {
    on_768_kib(|| {
        let mut stream = Widest::stream();
        stream.feed("abab");
        assert_eq!(stream.nearest(), Nearest::One(Widest::A, 0));
        assert!(size_of_val(&stream) > 199 * 1024);
    });
    on_768_kib(|| {
        let set = Widest::SET;
        assert!(set.nearest("abab").one().is_some() && set.nearest_in("abab").one().is_some());
        assert_eq!([set.ranked("ab").count(), set.ranked_in("ab").count()], [3, 3]);
        assert_eq!(set.find_iter("abab").count(), 1);
    });
    call_everything(Widest::SET.member(Widest::A), "abab".into());
}

#[cfg(feature = "fst")]
#[test]
fn the_walk_of_an_index_fits_768_kib() {
    use fst::{Automaton, IntoStreamer, Set};

    fn walk(automaton: impl Automaton + Send + 'static) {
        on_768_kib(|| {
            let index = Set::from_iter(["abab", "b", "é"]).unwrap();
            assert_eq!(index.search(automaton).into_stream().into_strs().unwrap(), ["abab", "b"]);
        });
    }
    walk(are!(alphabet [a b]; max_table_bytes = 0; L<4000>(ab)*));
    walk(are!(alphabet [a b]; max_table_bytes = 0; words = ["ab"]; L<4000>(_)*).member(0));
    let largest_inline = are!(alphabet [a b]; max_table_bytes = 0; L<335>(ab)*);
    assert!((8000..=8192).contains(&scratch(&largest_inline)[0]), "{}", largest_inline.plan());
    walk(largest_inline);
}

/// The bytes that `plan()` lists for whole input, ends, spans and groups.
fn scratch(matcher: &impl Matcher) -> [usize; 4] {
    let plan = matcher.plan().to_string();
    let line = plan.lines().find(|line| line.starts_with("scratch")).unwrap();
    line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<_>>().try_into().unwrap()
}

/// The address of the top of the stack, which grows downwards.
fn depth() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// A `dyn` function is called below all the scratch, so it can tell how much there is.
#[test]
fn a_call_takes_the_stack_that_the_manual_says() {
    /// What unoptimised calls may take themselves.
    const FRAMES: usize = 24 * 1024;
    let deepest = Cell::new(usize::MAX);
    let cost = |_: Option<char>, _: Option<char>| {
        deepest.set(deepest.get().min(depth()));
        Some(1)
    };
    let matcher = are!(cost K = dyn cost; cost Dear = { . <-> .: 2, . <-> (): 2 }; Dear<220>(abcabcabcabc) (part: K<220>(defdefdefdefdef)) z);
    // It keeps so many ways open that a call needs its full scratch.
    let input = "abcabcabcabcxxxxxxxxxxdefdefdefdefdefxxxxxxxxxxz";
    let [whole, ends, spans, groups] = scratch(&matcher);
    let calls: [(&dyn Fn() -> bool, usize); 5] = [
        (&|| matcher.matches(input), 2 * whole),
        (&|| matcher.occurs_in(input), 2 * ends),
        (&|| matcher.find_iter(input).count() == 1, spans.max(2 * ends)),
        (&|| matcher.find_best(input).is_some(), spans.max(2 * ends)),
        (&|| matcher.groups(input).is_some(), groups.max(2 * whole)),
    ];
    for (number, (call, expected)) in calls.into_iter().enumerate() {
        deepest.set(usize::MAX);
        assert!(call() && expected > 2 * FRAMES);
        let taken = depth() - deepest.get();
        assert!(
            (expected..expected + FRAMES).contains(&taken),
            "call {number}: {taken} for {expected}"
        );
    }
}
