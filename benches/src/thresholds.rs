//! Both sides of the limits at which the code changes its method, where no other row lies near them.

use are::{Matcher, MatcherSet, Pattern, PatternSet};

use crate::Result;
use crate::data::{self, BASES, LETTERS, near_misses};
use crate::report::{Unit, beside, header};
use crate::timing::{Contender, contender, distances};

const TEXT_BYTES: usize = 200_000;

fn spans(source: &str, text: String) -> Result<Contender<'static>> {
    let pattern = Pattern::new(source)?;
    Ok(contender(move || pattern.find_iter(&text).count()))
}

/// Copies of `word` with up to two edits.
fn copies(word: &str) -> String {
    near_misses(&[word], LETTERS, 0..=2, TEXT_BYTES / word.len()).join(" ")[..TEXT_BYTES].into()
}

fn row<T>(name: &str, sides: [T; 2], side: impl Fn(T) -> Result<Contender<'static>>) -> Result<()> {
    let [below, above] = sides.map(side);
    beside(name, Unit::MegabytesASecond(TEXT_BYTES), above?, below?);
    Ok(())
}

pub fn run() -> Result<()> {
    header(&["`find_iter`, MB/s", "past it", "short of it", "ratio"]);
    let phrase = "the quick brown fox jumps over a lazy dog";
    let dense = |length: usize, bound: u32| {
        let word = &phrase[..length];
        spans(&format!("max_table_bytes = 9000000; L<{bound}>({word:?})"), copies(word))
    };
    row("spans by the word, not the DFA: 22 symbols or 21, k=2", [21, 22], |length| {
        dense(length, 2)
    })?;
    row("walks in lockstep: matches of up to 257 symbols or 256", [256, 257], |most| {
        spans(&format!("H<1>(quick) | x{{{}}} 'y'", most - 1), copies("quick"))
    })?;
    row("too many walks for lockstep: 33 or 31", [31, 33], |walks| {
        spans(&format!("([ab]{{{walks}}})* c"), ("ab".repeat(500) + "c").repeat(TEXT_BYTES / 1000))
    })?;
    row("a trimmed graph: `L<90>(ab)*` or `L<80>(ab)*`", [80, 90], |bound| {
        spans(&format!("L<{bound}>(ab)*"), "abb".repeat(TEXT_BYTES / 3))
    })?;
    row("a trimmed graph that overflows: 9 extra symbols or 4", [4, 9], |extra| {
        let costs = "max_table_bytes = 0; cost Dear = { . <-> .: 2, . <-> (): 2 };";
        let unit = format!("abcabcabcabc{}defz", "x".repeat(extra));
        spans(
            &format!("{costs} Dear<900>(abcabcabcabc) L<900>(def) z"),
            unit.repeat(TEXT_BYTES / unit.len()),
        )
    })?;
    let bible = data::bible()?;
    row("a filter by symbols: `é` every 100 bytes or 10,000", [10_000, 100], |spacing| {
        let lines: Vec<&str> =
            (0..TEXT_BYTES / spacing).map(|at| &bible[at * spacing..][..spacing - 2]).collect();
        spans(
            r#"max_table_bytes = 0; L<4>("the children of") " " L<3>("Israel went up")"#,
            lines.join("é"),
        )
    })?;
    let in_lines = |length: usize, count: Box<dyn Fn(&str) -> usize>| {
        let lines: Vec<String> =
            (0..TEXT_BYTES / length).map(|at| bible[at * length..][..length].into()).collect();
        Ok(contender(move || lines.iter().map(|line| count(line)).sum()))
    };
    for (name, length) in [("a prefilter", 16), ("no look ahead for pieces", 1024)] {
        row(
            &format!("{name}: lines of {length} bytes or one less"),
            [length - 1, length],
            |length| {
                let pattern = Pattern::new("L<1>(Jerusalem)")?;
                in_lines(length, Box::new(move |line| pattern.find_iter(line).count()))
            },
        )?;
    }
    let words: Vec<String> =
        data::plain_words()?.into_iter().filter(|word| word.len() >= 10).collect();
    let set_in_lines = |count: usize, length: usize| {
        let set = PatternSet::from_words("L<1>(_)", data::spread(&words, count))?;
        in_lines(length, Box::new(move |line| set.find_iter(line).count()))
    };
    row("20 members alone: lines of 2,048 bytes or 2,047", [2047, 2048], |length| {
        set_in_lines(20, length)
    })?;
    row("an index for lines of 100 bytes: 9 members or 8", [8, 9], |count| {
        set_in_lines(count, 100)
    })?;
    row("wide lanes: a word of 17 symbols or 16, k=5", [16, 17], |length| {
        spans(&format!("L<5>({:?})", &phrase[..length]), bible[..TEXT_BYTES].into())
    })?;
    for (engine, more) in [("Shift-Add", ""), ("the interpreter", " s?")] {
        row(&format!("{engine}, not Wu-Manber: k=25 or 24"), [24, 25], |bound| {
            spans(&format!("H<{bound}>({phrase:?}{more})"), bible[..TEXT_BYTES].into())
        })?;
    }
    let whole_words = |template: String| {
        let set = PatternSet::from_words(&template, data::spread(&words, 2000))?;
        let text = bible[..TEXT_BYTES].to_owned();
        Ok(contender(move || set.find_iter(&text).count()))
    };
    row("a wide band for 2,000 whole words: k=4 or 3", [3, 4], |bound| {
        whole_words(format!("word!(L<{bound}>(_))"))
    })?;
    row("cheap edits show, for 2,000 whole words: 10 pairs of letters or 9", [9, 10], |count| {
        let pairs = ["ae", "io", "uv", "mn", "bd", "pq", "ck", "sz", "ft", "gj"];
        let rule = |pair: &&str| format!("{} <-> {}: 1,", &pair[..1], &pair[1..]);
        let rules: String = pairs[..count].iter().map(rule).collect();
        whole_words(format!("cost K = {{ {rules} . -> .: 3, . <-> (): 3 }}; word!(K<3>(_))"))
    })?;
    row("a trie with costs for 2,000 whole words: 3 cheap edits or 2", [2, 3], |bound| {
        let short_words = data::spread(&data::plain_words()?, 2000);
        let template =
            format!("cost K = {{ swap: 1, . -> .: 2, . <-> (): 2 }}; word!(K<{bound}>(_))");
        let set = PatternSet::from_words(&template, short_words)?;
        let text = bible[..TEXT_BYTES].to_owned();
        Ok(contender(move || set.find_iter(&text).count()))
    })?;
    row("`find_best_each` with no copy: lines of 4,097 bytes or 4,096", [4096, 4097], |length| {
        let pattern = Pattern::new("L<2>(Jerusalem)")?;
        let lines: Vec<String> =
            (0..TEXT_BYTES / length).map(|at| bible[at * length..][..length].into()).collect();
        Ok(contender(move || pattern.find_best_each(&lines).flatten().count()))
    })?;
    let genome = data::genome()?;
    let barcodes = data::barcodes(40, 80);
    row("no index for 40 words of 80 bases: k=11 or 10", [10, 11], |bound| {
        let set = PatternSet::from_words(&format!("L<{bound}>(_)"), &barcodes)?;
        let text =
            near_misses(&barcodes, BASES, 0..=bound, 20).concat() + &genome[..TEXT_BYTES - 1600];
        Ok(contender(move || set.find_iter(&text).count()))
    })?;
    row("plain text between blocks: `é` every 2,200 bytes or 1,900", [1900, 2200], |spacing| {
        let lines: Vec<&str> =
            (0..TEXT_BYTES / spacing).map(|at| &bible[at * spacing..][..spacing - 2]).collect();
        spans("ignore_accents; L<1>(Jerusalem)", lines.join("é"))
    })?;
    reads()?;
    whole_input(&genome)?;
    completion(&words)?;
    groups()?;
    quick_dfas(&bible[..TEXT_BYTES])
}

fn reads() -> Result<()> {
    const ADAPTER: &str = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA";
    for (edits, longest) in [(3, 512), (6, 2048)] {
        let name =
            format!("`find_best` by ends: reads of {} bases or {longest}, k={edits}", longest + 1);
        row(&name, [longest, longest + 1], |length| {
            let pattern = Pattern::new(&format!("L<{edits}>({ADAPTER})"))?;
            let reads = data::reads(
                &near_misses(&[ADAPTER], BASES, 0..=edits, TEXT_BYTES / length),
                2,
                length,
            );
            Ok(contender(move || reads.iter().filter_map(|read| pattern.find_best(read)).count()))
        })?;
    }
    Ok(())
}

/// Each pair is a pattern with its input, short of a limit of backtracking and past it.
fn groups() -> Result<()> {
    header(&["`groups`, ns", "past it", "short of it", "ratio"]);
    let fields = |count: usize| {
        let source = (0..count).map(|field| format!("(f{field}: [ab]*) ','")).collect();
        (source, "abba,".repeat(count))
    };
    let pairs = |count: usize| ("L<1>((x: (ab)*))".to_owned(), "ab".repeat(count) + "b");
    let loops = |count: usize| {
        (format!("(x: {}) b | (y: a*) c", "a* ".repeat(count)), "a".repeat(200) + "c")
    };
    for (name, sides) in [
        ("a second pass: 17 groups or 16", [16, 17].map(fields)),
        ("too many choices: 100 symbols before an error or 90", [45, 50].map(pairs)),
        ("too much work: 6 loops that overlap or 3", [3, 6].map(loops)),
    ] {
        let [below, above] = sides.map(|(source, input)| -> Result<Contender<'static>> {
            let pattern = Pattern::new(&source)?;
            Ok(contender(move || (0..100).filter_map(|_| pattern.groups(&input)).count()))
        });
        beside(name, Unit::NanosecondsEach(100), above?, below?);
    }
    Ok(())
}

/// What is lost where `Pattern::new` leaves a DFA out, and what it would take to build.
fn quick_dfas(prose: &str) -> Result<()> {
    header(&[
        "`word!(T<2>(\"the children of Israel\"))`",
        "`Pattern::new`",
        "with `optimize`",
        "ratio",
    ]);
    let phrase = "the children of Israel";
    let source = r#"word!(T<2>("the children of Israel"))"#;
    let builders = [false, true].map(|optimizes| Pattern::builder().optimize(optimizes));
    let [quick, full] =
        builders.each_ref().map(|builder| contender(|| builder.build(source).is_ok().into()));
    beside("compiling, ns", Unit::NanosecondsEach(1), quick, full);
    let patterns = [builders[0].build(source)?, builders[1].build(source)?];
    let inputs = &near_misses(&[phrase], LETTERS, 0..=3, 2000);
    let [quick, full] = patterns
        .each_ref()
        .map(|pattern| distances(inputs, |input| Some(pattern.distance(input)? as usize)));
    beside("`distance`, ns", Unit::NanosecondsEach(inputs.len()), quick, full);
    let [quick, full] =
        patterns.each_ref().map(|pattern| contender(|| pattern.find_iter(prose).count()));
    beside("`find_iter` in prose, MB/s", Unit::MegabytesASecond(prose.len()), quick, full);
    Ok(())
}

fn completion(words: &[String]) -> Result<()> {
    header(&["`complete`, ns", "past it", "short of it", "ratio"]);
    let starts: Vec<String> = data::spread(words, 32).iter().map(|word| word[..5].into()).collect();
    let typed = &near_misses(&starts, LETTERS, 0..=1, 500);
    let [below, above] = [32, 33].map(|count| -> Result<Contender<'_>> {
        let set = PatternSet::from_words(
            "T<1>(_)",
            data::spread(words, 32).iter().chain(words).take(count),
        )?;
        Ok(contender(move || typed.iter().map(|typed| set.complete(typed).count()).sum()))
    });
    beside("a trie: 33 words or 32", Unit::NanosecondsEach(typed.len()), above?, below?);
    let lines: &Vec<String> = &words.chunks(8).take(2000).map(|words| words.join(" ")).collect();
    let starts: Vec<String> =
        data::spread(lines, 20).iter().map(|line| line[..24].into()).collect();
    let typed = &near_misses(&starts, LETTERS, 0..=2, 20);
    let [below, above] = [15, 16].map(|edits| -> Result<Contender<'_>> {
        let set = PatternSet::from_words(&format!("L<{edits}>(_)"), lines)?;
        Ok(contender(move || typed.iter().filter_map(|typed| set.complete(typed).next()).count()))
    });
    let name = "no trie for 2,000 lines: k=16 or 15";
    beside(name, Unit::NanosecondsEach(typed.len()), above?, below?);
    Ok(())
}

fn whole_input(genome: &str) -> Result<()> {
    const INPUTS: usize = 2000;
    header(&["`distance`, ns", "past it", "short of it", "ratio"]);
    for (name, operator, length) in [
        ("diagonals: 32 bases or 31, k=3", "max_table_bytes = 0; L<3>", 31),
        ("no DFA for short words: 33 bases or 32, k=1", "L<1>", 32),
    ] {
        let [below, above] = [length, length + 1].map(|length| -> Result<Contender<'_>> {
            let pattern = Pattern::new(&format!("{operator}({})", &genome[..length]))?;
            let inputs = near_misses(&[&genome[..length]], BASES, 0..=3, INPUTS);
            Ok(contender(move || inputs.iter().filter_map(|input| pattern.distance(input)).count()))
        });
        beside(name, Unit::NanosecondsEach(INPUTS), above?, below?);
    }
    let inputs = near_misses(&["alpha", "golf", "november"], LETTERS, 0..=3, INPUTS);
    let cost = |_: Option<char>, _: Option<char>| Some(1);
    macro_rules! alphabet_and {
        ($($more:tt)*) => {{
            let words = are::are!(cost K = dyn cost; K<2>(
                alpha | bravo | charlie | delta | echo | foxtrot | golf | hotel | india | juliett | kilo
                | lima | mike | november | oscar | papa $($more)*
            ));
            distances(&inputs, move |input| Some(words.distance(input)? as usize))
        }};
    }
    let name = "the interpreter, not weighted words: 17 words or 16";
    beside(name, Unit::NanosecondsEach(INPUTS), alphabet_and!(| quebec), alphabet_and!());
    Ok(())
}
