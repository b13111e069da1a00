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
        let arguments = [
            "build",
            "--profile=test",
            "--workspace",
            "--examples",
            "--all-features",
            "--message-format=json",
        ];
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
    let (_, output, warning) = run("quickstart", &["-"], b"n\xE9cessary \n necessary\t\n");
    assert_eq!(output, "match\t1\tn\\xe9cessary\nmatch\t0\tnecessary\n");
    assert!(warning.contains(":1: this is not UTF-8"), "{warning}");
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
    let unmarked: Vec<u8> = "привет, мир\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(run("agrep", &["abc"], unmarked).2.contains(":1: this is not UTF-8"));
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
fn agrep_takes_joined_options_and_minds_what_is_not_text() {
    assert_eq!(run("agrep", &["-ic", "-k1", "hello"], "HALLO\nno\n").1, "1\n");
    assert_eq!(
        run("agrep", &["abc"], "x\nabc\0\x07\nabc\n").1,
        "(standard input): binary file matches; -a prints its lines\n"
    );
    assert_eq!(run("agrep", &["-a", "abc"], "abc\0").1, "1:0:abc\0\n");
    let (_, output, warnings) = run("agrep", &["-ck1", "café"], b"tea\ncaf\xE9\ncaf\xE9\n");
    assert!(
        output == "2\n"
            && warnings.lines().count() == 1
            && warnings.contains(":2: this is not UTF-8"),
        "{warnings}"
    );
    assert!(run("agrep", &["hello world"], "").2.contains("warning: spaces"));
}

#[test]
fn receipt_corrects_digits_and_never_guesses_one() {
    let scan = include_str!("../examples/data/receipt.txt");
    for text in saved_forms(scan) {
        let fields = "invoice\t40721\ndate\t2026-12-03\nitem\t3.50\tCoffee\nitem\t12.00\tLemon cake\nitem\t90.00\tGift card\ntotal\t105.50\n";
        assert_eq!(run("receipt", &["-"], text), (0, fields.into(), String::new()));
    }
    let (status, fields, _) =
        run("receipt", &["-"], "Invoice 12345\n2026-01-31\nCar 31,400.00\nTotal $31,400.00");
    assert!(status == 0 && fields.ends_with("item\t31400.00\tCar\ntotal\t31400.00\n"), "{fields}");
    for (from, to, status, message) in [
        ("4O721", "4O7x1", 2, "line 2: `4O7x1` in the invoice has a digit that cannot be read"),
        ("l2,00", "l?,00", 2, "line 6: `Lemon cake    l?,00` in the items has a digit"),
        ("4O721", "99999999999", 2, "is too large for the invoice"),
        ("T0TAL:     € lO5,5O", "", 2, "and then the total"),
        ("3.5O", "4.5O", 1, "the items add up to 106.50"),
    ] {
        let (found, _, errors) = run("receipt", &["-"], scan.replace(from, to));
        assert!(found == status && errors.contains(message), "{to}: {errors}");
    }
}

#[test]
fn suggest_ranks_subcommands_and_the_words_of_a_list() {
    let hints = "stast: did you mean stash?\nresert: did you mean reset, revert?\nm: did you mean am, mv, rm?\nPUSH: known\nxyzzy: nothing is near\n";
    assert_eq!(run("suggest", &["stast", "resert", "m", "PUSH", "xyzzy"], "").1, hints);
    let list = "the 900\na\n\n quick \nrelieve\nreceive\nfox\nbelieve\naddress\nadders\nlot\nbrown\nabout\n";
    for list in saved_forms(list) {
        let (_, output, _) = run(
            "suggest",
            &["--words", "-", "The", "recieve", "adress", "thequik", "alot", "quickbrownfox"],
            list,
        );
        let firsts: Vec<&str> =
            output.lines().map(|line| line.split([',', '?']).next().unwrap()).collect();
        let expected = [
            "The: known",
            "recieve: did you mean receive",
            "adress: did you mean address",
            "thequik: did you mean the quick",
            "alot: did you mean a lot",
            "quickbrownfox: did you mean quick brown fox",
        ];
        assert_eq!(firsts, expected);
    }
    let first_of = |list| run("suggest", &["--words", "-", "xat"], list).1;
    assert!(first_of("mat\nhat\nbat\n").starts_with("xat: did you mean mat, hat"));
    assert_eq!(run("suggest", &[], "stast\n").1, "stast: did you mean stash?\n");
}

#[test]
fn every_example_has_help() {
    for entry in std::fs::read_dir("examples").unwrap().map(Result::unwrap) {
        if let Some(name) = entry.file_name().to_str().unwrap().strip_suffix(".rs") {
            let (status, help, _) = run(name, &["--help"], "");
            assert!(status == 0 && help.contains(&format!("Usage: {name}")), "{help}");
        }
    }
}

#[test]
fn censor_stars_whole_words_and_keeps_the_punctuation() {
    let text = "Oh, D.4.r.n! ...(h3ck.) darning, B1AST; MAUDIT \u{C9}T\u{C9}.\n";
    assert_eq!(
        run("censor", &["examples/data/blocked.txt"], text).1,
        "Oh, *******! ...(****.) darning, *****; **********.\n"
    );
    assert!(run("censor", &["-", "examples/data/scan.txt"], " \n").2.contains("the list is empty"));
}

#[test]
fn screen_finds_names_in_either_order_and_prints_every_tie() {
    let found = "3:10\t\\xc3\\x81ngel Ejemplo\t0\tANGEL EJEMPLO\n3:25\tM\\xc3\\xbcstermann, Erika\t0\tErika Muster-\\nmann\n\
        4:10\tJan Placeholder\t1\tJen Placeholder\n4:10\tJon Placeholder\t1\tJen Placeholder\n\
        5:16\tZo\\xc3\\xab O'Sample\t0\tO\\xe2\\x80\\x99Sample, Zoe\\xcc\\x88\n";
    for minutes in saved_forms(include_str!("../examples/data/minutes.txt")) {
        assert_eq!(
            run("screen", &["examples/data/names.txt"], minutes),
            (0, found.into(), String::new())
        );
    }
}

#[test]
fn screen_finds_a_name_by_its_parts_and_not_by_one() {
    let list = Path::new(env!("CARGO_TARGET_TMPDIR")).join("invented-names.txt");
    let namesakes: String = ["Alpha", "Bravo", "Delta", "Gamma"]
        .iter()
        .flat_map(|first| (0..25).map(move |number| format!("{first}{number:02} Common\n")))
        .collect();
    std::fs::write(
        &list,
        namesakes + "Testa Middleton Exampleson\nHo Ri Zon\nAbdul Sample Fictive\n",
    )
    .unwrap();
    let names_in = |text: &str| {
        let (_, output, _) = run("screen", &[list.to_str().unwrap()], text);
        output.lines().map(|line| line.split('\t').nth(1).unwrap().to_owned()).collect::<Vec<_>>()
    };
    for written in [
        "Exampleson Middleton, Testa",
        "Testa Exampleson",
        "Testa M. Exampelson",
        "T. M. Exampleson",
        "EXAMPLESON, T.",
        "testa middleton exampleson",
        "Testa Second Middleton Exampleson",
        "作者Testa Exampleson说",
    ] {
        assert_eq!(
            names_in(&format!("We met {written} there.")),
            ["Testa Middleton Exampleson"],
            "{written}"
        );
    }
    assert_eq!(
        names_in("Zon Ho Ri, and Abdulsample Fictive"),
        ["Ho Ri Zon", "Abdul Sample Fictive"]
    );
    for harmless in [
        "The horizon. Horizon Ltd",
        "ho ri",
        "Mr Common",
        "A. Common",
        "Testa. Exampleson",
        "A sample",
    ] {
        assert_eq!(names_in(harmless), [""; 0], "{harmless}");
    }
}

#[test]
fn conform_names_the_deviations_however_the_log_was_saved() {
    let (log, check) =
        (include_str!("../examples/data/events.csv").replace('é', "e"), |log: Vec<u8>| {
            run("conform", &["examples/data/order.txt", "-"], log)
        });
    let expected = "A1\tcost 0\nA2\tcost 2\nA2\tevent 3\tmissing: check credit\nA2\tevent 5\textra: cafe call\n\
        A3\tcost 2\nA3\tevent 3\tmissing: check credit\nA3\tevent 7\tmissing: cancel or close\n\
        A4\tcost over the bound\nA4\tevent 1\ttoo far from the workflow\n\n3 of 4 cases deviate, and the fitness is 0.773\n\
        2\tmissing: check credit\n1\textra: cafe call\n1\tmissing: cancel or close\n1\ttoo far from the workflow\n";
    let exported = format!(
        "Orders, March\n\n{};;\n",
        log.replace(',', ";").replace("case;activity", "Case ID;ACTIVITY")
    );
    for saved in saved_forms(&log).into_iter().chain([exported.into_bytes()]) {
        assert_eq!(check(saved), (1, expected.into(), String::new()));
    }
    for (log, cause) in [
        ("a,b\n", ":1: no header"),
        ("case,activity,time\nA,create,01/02/2026\n", ":2: cannot sort"),
        ("case,activity\nA,b,c\n", ":2: this row and"),
        ("case,activity\n\nA,b\n\n\nA,b,c\n", ":6: this row and"),
        ("case,activity\nA,create\nA,\"pack\nA,ship\n", ":3: a quote in this row is never closed"),
        ("case,activity\nA,\"pack\nA,\"ship\n", ":2: a quote in this row is never closed"),
        ("case,activity,time\nA,create,2026-01-02\nA,pack,7\n", ":3: cannot sort"),
        ("case,activity,time\nA,create,01/02/03\n", ":2: cannot sort"),
        ("case,activity,Logged Time\nA,create,1\n", "to sort them by `Logged Time`"),
    ] {
        assert!(check(log.into()).2.contains(cause), "{log}");
    }
}

#[test]
fn conform_sorts_times_however_they_are_written() {
    let log = "case,activity,Complete Timestamp,note\nA,close,11 Mar 2026 08:00,\nA,ship,2026/03/10,\"on two\nlines\"\n\
        A,pack,20260309,\nA,reserve,20260308T100000,\nA,check credit,2026-03-08T10:00:00[Asia/Tokyo],\nA,create,2026-03-08T00:30:00Z,\n";
    let in_order = "A\tcost 0\n\n0 of 1 cases deviate, and the fitness is 1.000\n";
    assert_eq!(
        run("conform", &["examples/data/order.txt", "-"], log),
        (0, in_order.into(), String::new())
    );
    // In Tokyo it was 01:00 UTC, so the credit was now checked before the order was made.
    assert_eq!(
        run("conform", &["examples/data/order.txt", "-"], log.replace("00:30", "02:30")).0,
        1
    );
}

#[test]
fn demultiplex_looks_within_the_ends_and_writes_trimmed_reads() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("demultiplex");
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    let [sheet, empty, out] =
        ["sheet.csv", "empty.fastq", "out"].map(|name| folder.join(name).display().to_string());
    std::fs::write(&sheet, "one,AACC\ntwo,GAGA\n").unwrap();
    std::fs::write(&empty, "").unwrap();
    let read = "@r 1\nAACCGAGATTCTGTCTCTTAT\n+\nABCDEFGHIJKLMNOPQRSTU\n";
    assert!(run("demultiplex", &["-k0", &sheet, "-"], read).1.contains("(tie)"));

    let arguments =
        ["-k0", "--within=4", "--adapter=CTGTCTCTTAT", "--out", &out, &sheet, &empty, "-"];
    assert_eq!(run("demultiplex", &arguments, read).1, "r\tone\t0\t-\t10\n");
    let written = || std::fs::read_to_string(folder.join("out/one.fastq")).unwrap();
    assert_eq!(written(), "@r 1\nAACCGAGATT\n+\nABCDEFGHIJ\n");
    assert!(
        run("demultiplex", &arguments, "").2.contains("exists; remove it") && !written().is_empty()
    );

    std::fs::write(&sheet, "../one,AACC\n").unwrap();
    assert!(run("demultiplex", &arguments, read).2.contains("cannot name a file"));
    assert!(!folder.join("one.fastq").exists());
}

#[test]
fn demultiplex_trims_an_adapter_that_is_cut_off_at_either_end() {
    let reads = ">both\nCGGAAGAGCTTTTCCCCTTAGATCG\n>typo\nGATCGCAAGAGCTTTT\n>none\nTTTTCCCC\n";
    let (_, out, _) = run("demultiplex", &["-b", "examples/data/samples.csv", "-"], reads);
    assert_eq!(
        out,
        "both\t(none)\t-\t-\t10\t9\ntypo\t(none)\t-\t-\t4\t12\nnone\t(none)\t-\t-\t8\t0\n"
    );
}

#[test]
fn demultiplex_assigns_reads_on_either_strand() {
    let assigned = "exact\tliver\t0\tAAAACCCCGGGG\t82\nedited\tkidney\t2\tACACACGTGTGT\t80\nreverse\theart\t0\tAACCGGTTAAAC\t82\n\
        lower-case\tkidney\t0\t-\t32\ntie\t(tie)\t2\t-\t32\nstranger\t(none)\t-\t-\t48\n";
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(READS.as_bytes()).unwrap();
    let [windows, rna] = [READS.replace('\n', "\r\n"), READS.replace('T', "U")];
    for reads in [READS.into(), windows.into(), rna.into(), gzip.finish().unwrap()] {
        let totals = "(none)\t1\n(tie)\t1\nheart\t1\nkidney\t2\nliver\t1\n";
        assert_eq!(
            run("demultiplex", &["examples/data/samples.csv", "-"], reads),
            (0, assigned.into(), totals.into())
        );
    }
    let with_sheet =
        |sheet: Vec<u8>| run("demultiplex", &["-", "examples/data/reads.fastq"], sheet);
    for sheet in saved_forms(&include_str!("../examples/data/samples.csv").replace(',', "; ")) {
        assert_eq!(with_sheet(sheet).1, assigned);
    }
    assert!(
        with_sheet("Index,Name,Lane\nACGTACCTTGCAGGTA,liver,1\n".into())
            .1
            .starts_with("exact\tliver\t0")
    );
    assert!(
        with_sheet("liver,ACGT\nheart,ACXT\n".into())
            .2
            .contains(":2: expected a name and a barcode")
    );
    for sheet in [
        "sep=|\nliver|ACGTACCTTGCAGGTA\n",
        "Run 7, March\nsample,barcode\nliver,ACGTACCTTGCAGGTA\n",
        "Run 7\nliver,ACGTACCTTGCAGGTA\n",
    ] {
        assert!(with_sheet(sheet.into()).1.starts_with("exact\tliver\t0"), "{sheet}");
    }
    assert!(with_sheet("liver,ACXT\nheart,ACGT\n".into()).2.contains(":1: expected a name"));
    assert!(
        with_sheet(",ACGT\n".into()).2.contains(":1: the sample with the barcode ACGT has no name")
    );
    assert!(
        run("demultiplex", &["examples/data/samples.csv", "-"], READS.replace('\n', "\r"))
            .2
            .contains("bare CR")
    );
    assert_eq!(run("demultiplex", &["examples/data/samples.csv", "-"], "@a\nAC\n+\nI\n").0, 2);
}

#[test]
fn correct_uses_the_costs_of_its_file() {
    for costs in saved_forms(include_str!("../examples/data/ocr-costs.txt")) {
        let corrected =
            "INVOICE 2026-104\nSUBTOTAL: 120.00\nDISCOUNT: 20.00\nTOTAL: 100.00, TIDAL charts\n";
        assert_eq!(run("correct", &["-", "examples/data/scan.txt"], costs).1, corrected);
    }
    assert_eq!(
        run("correct", &["examples/data/ocr-costs.txt"], "T0TAL. (T0TAL) A T0TAL").1,
        "TOTAL. (TOTAL) A TOTAL\n"
    );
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
    for line in [
        "engine: Dfa",
        "whole input: DFA",
        "classes: 3",
        "Brzozowski states: 6",
        "Antimirov states: 4",
    ] {
        assert!(output.contains(line), "{output}");
    }
    let dot = std::fs::read_to_string(Path::new(directory).join("antimirov.dot")).unwrap();
    assert_eq!(dot.matches("peripheries=2").count(), 2);
}
