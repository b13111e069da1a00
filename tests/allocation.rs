//! No matcher from the macro allocates, and neither does a `Pattern` on a DFA.

#![allow(unsafe_code, reason = "an allocator is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use are::{DynMatcher, Matcher, MatcherSet, are};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller upholds the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller upholds the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations<T>(run: impl FnOnce() -> T) -> usize {
    let before = ALLOCATIONS.get();
    black_box(run());
    ALLOCATIONS.get() - before
}

fn allocations_of_every_method(matcher: &impl Matcher) -> usize {
    let text = [&b"some \xFF text, ".repeat(500)[..], "a tempéerature €".as_bytes()].concat();
    allocations(|| {
        assert!(matcher.matches("température") && matcher.distance("temperature").is_some());
        assert!(
            matcher.occurs_in(&text)
                && matcher.find(&text).is_some()
                && matcher.find_best(&text).is_some()
        );
        assert!(matcher.find_iter(&text).count() > 0 && matcher.find_ends(&text).count() > 0);
        assert!((matcher as &dyn DynMatcher).find_iter(&text).count() > 0);
        let (mut stream, mut scanner) = (matcher.stream(), matcher.scanner());
        stream.feed(b"temp\xC3");
        black_box((stream.clone().distance(), stream.is_dead()));
        assert!(text.chunks(1000).map(|piece| scanner.feed(piece).count()).sum::<usize>() > 0);
        #[cfg(feature = "std")]
        assert!(matcher.scan_reader(&text[..]).count() > 0);
    })
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| Box::new(1)), 1);
}

#[test]
fn matchers_from_the_macro() {
    let (costs, limit) = (|_: Option<char>, _: Option<char>| Some(1), 2);
    assert_eq!(allocations_of_every_method(&are!(L<2>("température"))), 0);
    assert_eq!(allocations_of_every_method(&are!(L<2>("température")*)), 0);
    assert_eq!(allocations_of_every_method(&are!(max_table_bytes = 0; L<2>("température"))), 0);
    assert_eq!(allocations_of_every_method(&are!(max_table_bytes = 0; T<2>("température"))), 0);
    assert_eq!(
        allocations_of_every_method(&are!(cost K = dyn costs; K<{ limit }>("température"))),
        0
    );
    are! { max_table_bytes = 0; enum Word { Hot = L<1>(hot), Cold = L<1>(cold) } }
    assert_eq!(allocations_of_every_method(&are!(ignore_accents; word!(L<2>("température")))), 0);
    let names = are!(ignore_accents; words = lines!("tests/data/words.txt"); word!(T<1>(_)));
    let counts = || (names.complete("é").count(), names.ranked_in("température").count());
    assert_eq!(allocations(counts), 0);
    assert_eq!(allocations(|| (Word::nearest("colt"), Word::stream().nearest())), 0);
}

#[cfg(feature = "dynamic")]
#[test]
fn a_pattern_on_a_dfa() {
    for text in ["L<2>(température)", "L<1>(température)*", "T<2>(temp [^' ']* ture)"] {
        assert_eq!(allocations_of_every_method(&are::Pattern::new(text).unwrap()), 0, "{text}");
    }
}

#[cfg(feature = "dynamic")]
#[test]
fn a_pattern_allocates_only_large_scratch() {
    let (exact, crowding) = ("temperatureok", format!("temperature{}ok", "-".repeat(12)));
    for (bound, for_a_call, for_a_stream) in [(2, 0, 0), (30, 0, 1), (900, 1, 1)] {
        let costs = "cost Dear = { . <-> .: 2, . <-> (): 2 };";
        let text = format!("{costs} (Dear<{bound}>(temperature) L<{bound}>(ok))*");
        let pattern = are::Pattern::new(&text).unwrap();
        assert_eq!(allocations(|| pattern.distance(exact)), 0);
        let count = allocations(|| pattern.distance(&crowding));
        assert_eq!(count.min(1), for_a_call, "{}", pattern.plan());
        assert_eq!(allocations(|| pattern.stream()).min(1), for_a_stream, "{}", pattern.plan());
        if pattern.engine() == are::Engine::Dfa {
            assert_eq!(allocations(|| pattern.matches(&crowding)), 0);
        }
    }
}
