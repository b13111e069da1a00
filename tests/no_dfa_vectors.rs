//! The rows that have one pattern, through the macro with no DFA.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

#[path = "vectors/pattern_rows.rs"]
mod pattern_rows;
#[path = "vectors/rows.rs"]
mod rows;

use are::{Engine, Matcher, are};
use pattern_rows::check;
use rows::*;

#[test]
fn the_macro_passes_without_a_dfa() {
    let mut rows = pattern_rows::rows().into_iter();
    macro_rules! check {
        ($($pattern:tt)*) => {
            let matcher = are!(max_table_bytes = 0; $($pattern)*);
            assert_eq!(matcher.engine(), Engine::Nfa);
            check(&matcher, &rows.next().unwrap());
        };
    }
    include!("data/patterns.rs");
}
