//! Work that must not grow, in instructions as Callgrind counts them, which no other load changes.
//!
//! Each test runs itself again under Callgrind, once for each of its two jobs.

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

#[test]
#[ignore = "needs valgrind"]
fn a_higher_bound() {
    fn calls(matcher: impl Matcher) {
        let input = "ab".repeat(1000);
        assert_eq!(matcher.distance(&input), Some(0));
        assert_eq!(matcher.find_best(&input).unwrap().range(), 0..2000);
        assert_eq!(matcher.find_iter(&input).count(), 1);
    }
    at_most_twice("a_higher_bound", [&|| calls(are!(L<2>(ab)*)), &|| calls(are!(L<4000>(ab)*))]);
}

#[test]
#[ignore = "needs valgrind"]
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
