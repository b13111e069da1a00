//! Reads the vector files.

use serde_json::Value;

pub fn rows(files: &[&str]) -> Vec<Value> {
    files
        .iter()
        .flat_map(|file| file.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The directives for the fast code, the core and the plan of `optimize_for = size`, each with a DFA
/// and without.
#[cfg(feature = "dynamic")]
pub const ENGINES: [&str; 6] = [
    "",
    "max_table_bytes = 0;",
    "core_only;",
    "core_only; max_table_bytes = 0;",
    "small_plan;",
    "small_plan; max_table_bytes = 0;",
];

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// The lines of a file of macro calls, without the braces around them.
pub fn calls(file: &str) -> Vec<&str> {
    file.lines().filter(|line| line.len() > 1).collect()
}

/// The same for a file whose calls each start with the number of their part, which is checked and left out.
pub fn calls_in_parts(file: &str) -> Vec<String> {
    let without_part = |(line, number): (&str, usize)| {
        let (name, rest) = line.split_once(&format!("!({} ", number % 8)).unwrap();
        format!("{name}!({rest}")
    };
    calls(file).into_iter().zip(0..).map(without_part).collect()
}

pub fn triple(found: are::Match) -> (usize, usize, u32) {
    (found.start(), found.end(), found.distance())
}
