//! What a pattern adds to a debug build, in which the macro runs at opt-level 0.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::timing::header;
use crate::{Result, data};

/// The time to build a program, and whether it compiled.
fn build(package: &Path, source: &str) -> Result<(f64, bool)> {
    fs::write(package.join("src/main.rs"), format!("#![allow(unused)] use are::*; {source}"))?;
    let (mut cargo, start) = (Command::new("cargo"), Instant::now());
    cargo
        .args(["build", "--quiet"])
        .current_dir(package)
        .env("CARGO_INCREMENTAL", "0")
        .env_remove("RUSTFLAGS");
    let compiled = cargo.output()?.status.success();
    Ok((start.elapsed().as_secs_f64(), compiled))
}

fn using(pattern: &str, call: &str) -> String {
    format!("fn main() {{ println!(\"{{:?}}\", are!({pattern}).{call}); }}")
}

fn choosing(directives: &str, operator: &str, words: &[String]) -> String {
    let variants: String = words
        .iter()
        .enumerate()
        .map(|(number, word)| format!("V{number} = {operator}({word:?}),"))
        .collect();
    format!(
        "are! {{ {directives} enum E {{ {variants} }} }} fn main() {{ println!(\"{{:?}}\", E::nearest(\"a\")); }}"
    )
}

pub fn run() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = root.join("target/expansion");
    fs::create_dir_all(package.join("src"))?;
    let manifest = "[package]\nname = \"expansion\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nare = { path = \"../../..\" }\n";
    fs::write(package.join("Cargo.toml"), manifest)?;

    let mut rng = fastrand::Rng::with_seed(1);
    let barcodes: Vec<String> =
        (0..96).map(|_| (0..24).map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)]).collect()).collect();
    let long_words = data::english_words()?
        .into_iter()
        .filter(|word| word.len() == 12 && word.bytes().all(|byte| byte.is_ascii_lowercase()));
    let commands: Vec<String> = long_words.step_by(15).take(200).collect();
    let roomy = "max_table_bytes = 2000000; require_dfa;";
    let rows = [
        (
            "`L<2>` of 12 letters, `matches`",
            true,
            using("L<2>(\"abbreviation\")", "matches(\"a\")"),
        ),
        ("`L<2>` of 12 letters, `find`", true, using("L<2>(\"abbreviation\")", "find(\"a\")")),
        (
            "`L<10>` of 30 bases, which gives up on a DFA",
            true,
            using("L<10>(\"AGTGTTCCCCGCGCCAGCGGGGATAAACCG\")", "matches(\"a\")"),
        ),
        ("96 barcodes, `L<2>`, `disjoint`", true, choosing("disjoint;", "L<2>", &barcodes)),
        ("the same as a DFA", true, choosing(&format!("disjoint; {roomy}"), "L<2>", &barcodes)),
        ("200 commands, `T<1>`", true, choosing("", "T<1>", &commands)),
        ("the same as a DFA", true, choosing(roomy, "T<1>", &commands)),
        ("`~(.* a .{40})`, an error", false, using("~(.* a .{40})", "matches(\"a\")")),
        (
            "the same with no limit on tables",
            false,
            using("max_table_bytes = 4000000000; ~(.* a .{40})", "matches(\"a\")"),
        ),
    ];
    header(&["pattern", "seconds added"]);
    for (name, should_compile, source) in rows {
        let (mut empty, mut best) = (f64::MAX, f64::MAX);
        for _ in 0..3 {
            empty = empty.min(build(&package, "fn main() { println!(\"{:?}\", true); }")?.0);
            let (seconds, compiled) = build(&package, &source)?;
            if compiled != should_compile {
                return Err(format!(
                    "{name}: compiled is {compiled}; build {} to see why",
                    package.display()
                )
                .into());
            }
            best = best.min(seconds);
        }
        println!("| {name} | {:.2} |", best - empty);
    }
    Ok(())
}
