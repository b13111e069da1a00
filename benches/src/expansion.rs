//! What a pattern adds to a build. The macro itself always runs at opt-level 0.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::report::{header, is_wanted};
use crate::{Result, data};

/// The patterns that are added to a first, to see what each costs.
const MORE: usize = 20;

/// The time to build a program, and whether it compiled.
fn build(package: &Path, profile: &str, source: &str) -> Result<(f64, bool)> {
    fs::write(package.join("src/main.rs"), format!("#![allow(unused)] use are::*; {source}"))?;
    let mut cargo = Command::new("cargo");
    let start = Instant::now();
    cargo
        .args(["build", "--quiet", "--profile", profile])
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

    let barcodes = data::barcodes(96, 24);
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
        (
            "2,048 words, `T<2>`",
            true,
            using(
                &format!("words = {:?}; T<2>(_)", data::spread(&data::plain_words()?, 2048)),
                "nearest(\"a\")",
            ),
        ),
        (
            "384 barcodes of 16, `L<2>`",
            true,
            using(&format!("words = {:?}; L<2>(_)", data::barcodes(384, 16)), "nearest_in(\"a\")"),
        ),
        ("the same as an enum", true, choosing("", "L<2>", &data::barcodes(384, 16))),
        ("`~(.* a .{40})`, an error", false, using("~(.* a .{40})", "matches(\"a\")")),
        (
            "the same with no limit on tables",
            false,
            using("max_table_bytes = 4000000000; ~(.* a .{40})", "matches(\"a\")"),
        ),
    ];
    header(&["in a debug build", "seconds added"]);
    for (name, should_compile, source) in rows.into_iter().filter(|row| is_wanted(row.0)) {
        let mut empty = f64::MAX;
        let mut best = f64::MAX;
        for _ in 0..3 {
            empty = empty.min(build(&package, "dev", "fn main() { println!(\"{:?}\", true); }")?.0);
            let (seconds, compiled) = build(&package, "dev", &source)?;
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
    further(&package, &commands)?;
    release(&package, &commands)?;
    header(&["a clean debug build, processor seconds", "`are`", "`regex`", "`are` over `regex`"]);
    let clean = root.join("target/clean");
    clean_build(&clean, "one pattern that searches, built as from a registry", "0")?;
    clean_build(&clean, "the same, with `are` on a path and so incremental", "1")
}

/// The processor time of all the children that have ended. Linux counts it in hundredths of a second.
fn children_seconds() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let fields = stat.rsplit(") ").next().unwrap_or_default().split(' ');
    Ok(fields.skip(13).take(2).map(str::parse::<f64>).sum::<std::result::Result<f64, _>>()? / 100.0)
}

/// A program with one pattern that searches, and all its dependencies.
///
/// Cargo builds a crate from a registry, as `regex` is here, without incremental compilation. A
/// dependency on a path gets it by default, and it makes a clean build slower.
fn clean_build(package: &Path, name: &str, incremental: &str) -> Result<()> {
    if !is_wanted(name) {
        return Ok(());
    }
    let programs = [
        (
            "are = { path = \"../../..\" }",
            "use are::Matcher; let pattern = are::are!(L<2>(\"necessary\"));",
        ),
        ("regex = \"1\"", "let pattern = regex::Regex::new(\"nec+es+ary\").unwrap();"),
    ];
    let mut best = [f64::MAX; 2];
    for (number, (dependency, setup)) in programs.iter().enumerate().cycle().take(4) {
        _ = fs::remove_dir_all(package);
        fs::create_dir_all(package.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"clean\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(package.join("Cargo.toml"), manifest)?;
        let search = "println!(\"{:?}\", pattern.find(&std::env::args().collect::<String>()));";
        fs::write(package.join("src/main.rs"), format!("fn main() {{ {setup} {search} }}"))?;
        let before = children_seconds()?;
        let mut cargo = Command::new("cargo");
        if !cargo
            .args(["build", "--quiet"])
            .current_dir(package)
            .env("CARGO_INCREMENTAL", incremental)
            .env_remove("RUSTFLAGS")
            .status()?
            .success()
        {
            return Err(format!("{name}: {} did not build", package.display()).into());
        }
        best[number] = best[number].min(children_seconds()? - before);
    }
    println!("| {name} | {:.1} | {:.1} | {:.2} |", best[0], best[1], best[0] / best[1]);
    Ok(())
}

/// The first pattern also has the linker read the runtime's debug information.
fn further(package: &Path, words: &[String]) -> Result<()> {
    let name = "each further `L<2>` of 12 letters, `matches`";
    let measure = |count: usize| -> Result<f64> {
        let call =
            |word: &String| format!("println!(\"{{}}\", are!(L<2>({word})).matches(\"a\"));");
        let source =
            format!("fn main() {{ {} }}", words[..count].iter().map(call).collect::<String>());
        (0..3).try_fold(f64::MAX, |best, _| match build(package, "dev", &source)? {
            (seconds, true) => Ok(best.min(seconds)),
            _ => Err(format!("{name}: the program did not build").into()),
        })
    };
    if is_wanted(name) {
        println!("| {name} | {:.3} |", (measure(1 + MORE)? - measure(1)?) / MORE as f64);
    }
    Ok(())
}

/// What each further pattern that calls `find_iter` adds. The first also links the shared loops.
fn release(package: &Path, words: &[String]) -> Result<()> {
    header(&["each `find_iter` in a release build", "seconds added", "bytes of code"]);
    for (name, template) in [
        ("`L<1>` of 12 letters", "L<1>(_)"),
        ("the same on the interpreter", "max_table_bytes = 0; L<1>(_) H<1>(ab)"),
    ] {
        let measure = |count: usize| -> Result<[f64; 2]> {
            let search = |word: &String| {
                format!(
                    "for found in are!({}).find_iter(&text) {{ std::hint::black_box(found); }}",
                    template.replace("(_)", &format!("({word})"))
                )
            };
            let source = format!(
                "fn main() {{ let text = std::env::args().next().unwrap(); {} }}",
                words[..count].iter().map(search).collect::<String>()
            );
            let seconds = (0..3)
                .map(|_| Ok(build(package, "release", &source)?.0))
                .collect::<Result<Vec<f64>>>()?;
            let sections = Command::new("size")
                .arg("-A")
                .arg(package.join("target/release/expansion"))
                .output()?
                .stdout;
            let code = String::from_utf8(sections)?.lines().find_map(|line| {
                line.strip_prefix(".text ")?.split_whitespace().next()?.parse().ok()
            });
            Ok([
                seconds.into_iter().fold(f64::MAX, f64::min),
                code.ok_or("the program did not build")?,
            ])
        };
        if is_wanted(name) {
            let one = measure(1)?;
            let many = measure(1 + MORE)?;
            println!(
                "| {name} | {:.3} | {:.0} |",
                (many[0] - one[0]) / MORE as f64,
                (many[1] - one[1]) / MORE as f64
            );
        }
    }
    Ok(())
}
