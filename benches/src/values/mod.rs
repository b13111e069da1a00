//! `parse` of the firmware example's commands, beside parsers of exact input.

#[path = "../../../examples/firmware/src/command.rs"]
mod command;
mod peers;

use are::{Choice, Parse, are};
use command::Command;
use fastrand::Rng;

use crate::Result;
use crate::data::{LETTERS, edited};
use crate::report::{Unit, beside, header, same_hits, versus};
use crate::timing::{Contender, contender};

const LINES: usize = 2000;

macro_rules! keywords {
    ($($name:ident $word:literal)*) => {
        are! { enum Keyword { $($name = T<1>($word),)* } }
        const KEYWORDS: &[&str] = &[$($word),*];
    };
}

keywords! {
    Abort "abort" Address "address" Alarm "alarm" Battery "battery" Bridge "bridge" Calibrate "calibrate"
    Channel "channel" Clear "clear" Config "config" Connect "connect" Debug "debug" Display "display"
    Erase "erase" Export "export" Filter "filter" Flash "flash" Gateway "gateway" History "history"
    Humidity "humidity" Interval "interval" Listen "listen" Memory "memory" Monitor "monitor" Network "network"
    Offset "offset" Output "output" Password "password" Pressure "pressure" Reboot "reboot" Record "record"
    Sample "sample" Sensor "sensor" Sleep "sleep" Status "status" Temperature "temperature" Timeout "timeout"
    Trigger "trigger" Update "update" Version "version" Voltage "voltage"
}

/// A number that depends on the variant and on each of its fields, so that sums of it check the values.
fn digest(command: Command<'_>) -> usize {
    let (variant, first, second): (usize, usize, usize) = match command {
        Command::Help { topic } => (1, topic.map_or(0, str::len), 0),
        Command::Status => (2, 0, 0),
        Command::Version => (3, 0, 0),
        Command::Start => (4, 0, 0),
        Command::Stop => (5, 0, 0),
        Command::Reset => (6, 0, 0),
        Command::Led { pin, state } => (7, pin.into(), state as usize),
        Command::Fan { duty } => (8, duty.unwrap_or(255).into(), 0),
        Command::Baud { rate } => (9, rate as usize, 0),
        Command::Mode { mode } => (10, mode as usize, 0),
        Command::GetTemp => (11, 0, 0),
        Command::SetTemp { degrees } => (12, degrees.cast_unsigned().into(), 0),
        Command::Read { address } => (13, address.into(), 0),
        Command::Write { address, value } => (14, address.into(), value.into()),
        Command::Log { state } => (15, state as usize, 0),
        Command::Print { text } => (16, text.len(), 0),
    };
    variant + 17 * first + 4099 * second
}

fn correct_line(rng: &mut Rng) -> String {
    let switch = ["on", "off"][rng.usize(..2)];
    match rng.u8(..16) {
        0 => ["help", "help fan"][rng.usize(..2)].into(),
        1 => format!("led {} {switch}", rng.u8(..4)),
        2 => format!("fan {}", rng.u8(..=100)),
        3 => format!("baud {}", 300 << rng.u8(..10)),
        4 => format!("mode {}", ["eco", "normal", "turbo"][rng.usize(..3)]),
        5 => format!("set temp {}", rng.i16(-40..120)),
        6 => format!("read {}", rng.u8(..)),
        7 => format!("write {} {}", rng.u8(..), rng.u8(..)),
        8 => format!("log {switch}"),
        9 => "print hello there".into(),
        other => ["status", "version", "start", "stop", "reset", "get temp"]
            [usize::from(other - 10)]
        .into(),
    }
}

/// The line with one typo that leaves no doubt about its value.
fn with_typo(rng: &mut Rng, line: &str) -> String {
    let meant = Command::parse(line).ok().map(digest);
    loop {
        let typed = edited(rng, line, LETTERS, 1, 4);
        if Command::parse_with_distance(&typed)
            .is_ok_and(|(command, edits)| edits == 1 && Some(digest(command)) == meant)
        {
            return typed;
        }
    }
}

fn parser<'a>(
    lines: &'a [String],
    parse: impl Fn(&'a str) -> Option<Command<'a>> + 'a,
) -> Contender<'a> {
    contender(move || lines.iter().filter_map(|line| parse(line)).map(digest).sum())
}

fn ours(lines: &[String]) -> Contender<'_> {
    parser(lines, |line| Command::parse(line).ok())
}

/// The number of the one keyword that is nearest, within one edit.
fn nearest_by_strsim(typed: &str) -> Option<usize> {
    let distances = KEYWORDS.iter().map(|keyword| strsim::osa_distance(typed, keyword));
    distances
        .enumerate()
        .min_by_key(|&(_, edits)| edits)
        .filter(|&(_, edits)| edits <= 1)
        .map(|(number, _)| number)
}

pub fn run() -> Result<()> {
    header(&["`parse`, ns a line; the peer or yardstick", "`are!`", "other", "ratio"]);
    let mut rng = Rng::with_seed(28);
    let unit = Unit::NanosecondsEach(LINES);
    let correct: Vec<String> = (0..LINES).map(|_| correct_line(&mut rng)).collect();
    let regexes = peers::Regexes::new()?;
    let row = "commands typed correctly; `RegexSet`, `captures` and `str::parse`";
    versus(row, unit, ours(&correct), parser(&correct, |line| regexes.parse(line)))?;
    let row = "commands typed correctly; logos and a parser by hand";
    versus(row, unit, ours(&correct), parser(&correct, peers::parse_with_logos))?;

    let mistyped: Vec<String> = correct.iter().map(|line| with_typo(&mut rng, line)).collect();
    let row = "commands with one typo; the same typed correctly";
    same_hits(row, "its yardstick", ours(&mistyped)().hits, ours(&correct)().hits)?;
    beside(row, unit, ours(&mistyped), ours(&correct));

    let mistyped_keyword =
        |number: usize| edited(&mut rng, KEYWORDS[number % KEYWORDS.len()], LETTERS, 1, 4);
    let words: Vec<String> = (0..LINES).map(mistyped_keyword).collect();
    versus(
        &format!("{} keywords with one typo; a loop over strsim", Keyword::ALL.len()),
        unit,
        contender(|| {
            words
                .iter()
                .filter_map(|word| Keyword::parse(word).ok())
                .map(|keyword| 1 + keyword as usize)
                .sum()
        }),
        contender(|| {
            words.iter().filter_map(|word| nearest_by_strsim(word)).map(|number| 1 + number).sum()
        }),
    )
}
