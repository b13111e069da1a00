//! Work that must not grow, in instructions as Callgrind counts them, which no other load changes.
//!
//! Each test runs itself again under Callgrind, once for each of its two jobs. The limits are for
//! a release build.

use std::hint::black_box;
use std::process::Command;

use are::{DynMatcher, Matcher, are};

const JOB: &str = "ARE_COUNTED_JOB";

#[inline(never)]
fn counted(job: &dyn Fn()) {
    black_box(job)();
    black_box(());
}

fn instructions(test: &str, job: usize) -> u64 {
    let run = Command::new("valgrind")
        .args(["--tool=callgrind", "--callgrind-out-file=/dev/null", "--toggle-collect=*::counted"])
        .arg(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", test])
        .env(JOB, job.to_string())
        .output()
        .expect("this test needs valgrind");
    let report = String::from_utf8(run.stderr).unwrap();
    assert!(run.status.success(), "{report}");
    let count = report.lines().find_map(|line| line.split_once("Collected :")).expect(&report).1;
    count.trim().parse().unwrap()
}

fn at_most_twice(test: &str, jobs: [&dyn Fn(); 2]) {
    if let Ok(job) = std::env::var(JOB) {
        return counted(jobs[job.parse::<usize>().unwrap()]);
    }
    let [first, second] = [0, 1].map(|job| instructions(test, job));
    assert!(first > 100_000 && second <= 2 * first, "{second} against {first}");
}

/// A test of each kind of call, as a cheap one would be lost in the sum of all.
macro_rules! with_a_higher_bound {
    ($($name:ident: |$matcher:ident| $call:expr;)*) => {$(
        #[test]
        #[ignore = "needs valgrind and --release"]
        fn $name() {
            fn call($matcher: impl Matcher) {
                $call
            }
            let (low, high) = (are!(L<2>(ab)*), are!(L<4000>(ab)*));
            at_most_twice(stringify!($name), [&|| call(low), &|| call(high)]);
        }
    )*};
}

with_a_higher_bound! {
    one_long_input: |matcher| assert_eq!(matcher.distance("ab".repeat(1000)), Some(0));
    many_short_inputs: |matcher| assert!((0..1000).all(|_| matcher.distance("ab") == Some(0)));
    many_short_texts: |matcher| assert!((0..1000).all(|_| matcher.occurs_in("ab")));
    many_best_matches: |matcher| assert!((0..1000).all(|_| matcher.find_best("ab").is_some()));
    one_long_match: |matcher| assert_eq!(matcher.find_iter("ab".repeat(1000)).count(), 1);
    many_matches: |matcher| assert_eq!(matcher.find_iter("abb".repeat(1000)).count(), 2000);
    many_ends: |matcher| assert_eq!(matcher.find_ends("ab".repeat(1000)).count(), 2000);
    a_stream_of_bytes: |matcher| {
        let mut stream = matcher.stream();
        for byte in "ab".repeat(1000).bytes() {
            stream.feed([byte]);
            assert_eq!(stream.distance(), Some((byte == b'a').into()));
        }
    };
    a_scanner_of_bytes: |matcher| {
        let mut scanner = matcher.scanner();
        assert!("ab".repeat(1000).bytes().all(|byte| scanner.feed([byte]).count() == 1));
    };
}

#[test]
#[ignore = "needs valgrind and --release"]
fn a_trait_object() {
    let (matcher, text) = (are!(L<2>("there")), format!("{:206}", "there").repeat(1000));
    let object: &dyn DynMatcher = &matcher;
    at_most_twice(
        "a_trait_object",
        [&|| assert_eq!(matcher.find_iter(&text).count(), 1000), &|| {
            assert_eq!(object.find_iter(&text).count(), 1000)
        }],
    );
}
