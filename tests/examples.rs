//! The examples, run as programs on files as people save them.

#![cfg(all(feature = "dynamic", feature = "std"))]

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

const READS: &str = include_str!("../examples/data/reads.fastq");

fn example(name: &str) -> Command {
    static DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
    let directory = DIRECTORY.get_or_init(|| {
        let arguments =
            ["build", "--workspace", "--examples", "--all-features", "--message-format=json"];
        let build = Command::new(env!("CARGO")).args(arguments).output().unwrap();
        assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
        let mut messages =
            serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>();
        messages
            .find_map(|message| {
                Some(Path::new(message.unwrap()["executable"].as_str()?).parent()?.into())
            })
            .unwrap()
    });
    let mut command = Command::new(directory.join(name));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The status, the output with bytes past ASCII escaped, and the errors.
fn run(name: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = example(name).args(arguments).spawn().unwrap();
    // A program that refuses its arguments may be gone before this is written.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let shown = |&byte: &u8| {
        if byte.is_ascii() { char::from(byte).into() } else { byte.escape_ascii().to_string() }
    };
    (
        output.status.code().unwrap(),
        output.stdout.iter().map(shown).collect(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn saved_forms(text: &str) -> [Vec<u8>; 7] {
    let (crlf, marked) = (text.replace('\n', "\r\n"), format!("\u{FEFF}{text}"));
    [
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        format!("\u{FEFF}{crlf}").into(),
        crlf.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]
}

#[test]
fn quickstart() {
    assert!(run("quickstart", &[], "").1.contains("match\t2\tneccesary\n"));
    for input in saved_forms("necessary\n\nnecesary\n") {
        assert_eq!(
            run("quickstart", &["-"], input).1,
            "match\t0\tnecessary\nno match\t-\t\nmatch\t1\tnecesary\n"
        );
    }
    assert_eq!(run("quickstart", &["-"], b"nece\xFFsary").1, "match\t1\tnece\\xffsary\n");
}

#[test]
fn agrep_prints_lines_and_exits_like_grep() {
    for input in saved_forms("hello there\nnothing\nsay hallo\n") {
        assert_eq!(
            run("agrep", &["L<1>(hello)"], input),
            (0, "1:0:hello there\n3:1:say hallo\n".into(), String::new())
        );
    }
    assert_eq!(
        run("agrep", &["--color=always", "-i", "-k", "1", "a.b"], b"\xFF A.\xFFB!").1,
        "1:1:\\xff \x1B[1;31mA.\\xffB\x1B[0m!\n"
    );
    assert_eq!(run("agrep", &["-c", "abc"], "xyz"), (1, "0\n".into(), String::new()));
    let (status, output, errors) = run("agrep", &["abc", "no-such-file", "-"], "abc");
    assert_eq!((status, &*output), (2, "(standard input):1:0:abc\n"));
    assert!(errors.starts_with("agrep: no-such-file: "));
    let (status, _, errors) = run("agrep", &["[0-9]+"], "");
    assert!(status == 2 && errors.contains("[0-9]+\n       ^"), "{errors}");
    let unmarked: Vec<u8> = "привет\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(run("agrep", &["abc"], unmarked).2.contains("UTF-16"));
}

#[test]
fn agrep_is_quiet_on_a_closed_pipe() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("many-lines.txt");
    std::fs::write(&path, "abc\n".repeat(100_000)).unwrap();
    let mut child = example("agrep").arg("abc").arg(path).spawn().unwrap();
    assert_eq!(
        BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(),
        "1:0:abc"
    );
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn barcodes_assigns_reads_and_names_the_line_of_a_fault() {
    for input in saved_forms(READS) {
        let (status, output, totals) = run("barcodes", &["-"], input);
        assert!(
            status == 0
                && output.contains("lower-case\tBc2\t0\n")
                && output.contains("tie:Bc1,Bc2\t2\n")
        );
        assert_eq!(totals, "Bc1\t1\nBc2\t1\nBc3\t2\nBc4\t1\nties\t1\nmisses\t1\n");
    }
    for (input, fault) in [
        (">a\nACGT\n", ":1: expected a header"),
        ("@a\nAC\nGT\n", ":3: expected a line"),
        ("@a\nAC\n+\nI\n", ":4: expected 2"),
        ("@a\nAC\n", ":2: the file ends"),
    ] {
        let (status, _, errors) = run("barcodes", &["-"], input);
        assert!(status == 2 && errors.contains(&format!("(standard input){fault}")), "{errors}");
    }
}

#[test]
fn correct_uses_the_costs_of_its_file() {
    for costs in saved_forms(include_str!("../examples/data/ocr-costs.txt")) {
        let corrected =
            "INVOICE 2026-104\nSUBTOTAL: 120.00\nDISCOUNT: 20.00\nTOTAL: 100.00, TIDAL charts\n";
        assert_eq!(run("correct", &["-", "examples/data/scan.txt"], costs).1, corrected);
    }
    assert!(run("correct", &["-", "examples/data/scan.txt"], "limit 0").1.starts_with("1NV0lCE"));
    assert!(
        run("correct", &["-", "examples/data/scan.txt"], "limit 1\n0 O x")
            .2
            .contains(":2: `x` is not")
    );
}

#[test]
fn explain_shows_the_papers_figures() {
    let directory = env!("CARGO_TARGET_TMPDIR");
    let (_, output, _) = run("explain", &["alphabet [abc]; H<1>(b*(a+b)c*)", directory], "");
    for line in ["engine: Dfa", "classes: 3", "Brzozowski states: 6", "Antimirov states: 4"] {
        assert!(output.contains(line), "{output}");
    }
    let dot = std::fs::read_to_string(Path::new(directory).join("antimirov.dot")).unwrap();
    assert_eq!(dot.matches("peripheries=2").count(), 2);
}
