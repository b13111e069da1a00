//! Every row of the vector files, on every engine.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

mod choices;
mod leaders;
mod patterns;
mod sets;
mod tokens;

use are::Match;
use serde_json::Value;

fn rows(files: &[&str]) -> Vec<Value> {
    files
        .iter()
        .flat_map(|file| file.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The directives for the fast code with a DFA and without, and for the core in the same two ways.
#[cfg(feature = "dynamic")]
const ENGINES: [&str; 4] =
    ["", "max_table_bytes = 0;", "core_only;", "core_only; max_table_bytes = 0;"];

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn triple(found: Match) -> (usize, usize, u32) {
    (found.start(), found.end(), found.distance())
}

/// The lines of a file of macro calls, without the braces around them.
fn calls(file: &str) -> Vec<&str> {
    file.lines().filter(|line| line.len() > 1).collect()
}
