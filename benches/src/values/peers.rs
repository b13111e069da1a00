//! The example's commands, read with `regex` and with `logos`.

use logos::Logos;
use regex::{Regex, RegexSet};

use super::command::{Command, Mode, Switch};
use crate::Result;

const PATTERNS: [&str; 16] = [
    "help(?: (.+))?",
    "status",
    "version",
    "start",
    "stop",
    "reset",
    "led ([0-3]) (?:(on)|off)",
    "fan(?: (100|[1-9]?[0-9]))?",
    "baud ([0-9]+)",
    "mode (?:(eco)|(normal)|turbo)",
    "get temp",
    "set temp ([-+]?[0-9]+)",
    "read ([0-9]+)",
    "write ([0-9]+) ([0-9]+)",
    "log (?:(on)|off)",
    "print (.+)",
];

pub struct Regexes {
    set: RegexSet,
    each: Vec<Regex>,
}

impl Regexes {
    pub fn new() -> Result<Self> {
        let sources = PATTERNS.map(|pattern| format!("(?is)^{pattern}$"));
        let each = sources.iter().map(|source| Ok(Regex::new(source)?)).collect::<Result<_>>()?;
        Ok(Self { set: RegexSet::new(&sources)?, each })
    }

    pub fn parse<'a>(&self, line: &'a str) -> Option<Command<'a>> {
        let number = self.set.matches(line).into_iter().next()?;
        let regex = &self.each[number];
        let captures = (regex.captures_len() > 1).then(|| regex.captures(line)).flatten();
        let group = |index: usize| Some(captures.as_ref()?.get(index)?.as_str());
        let switch = |index: usize| group(index).map_or(Switch::Off, |_| Switch::On);
        Some(match number {
            0 => Command::Help { topic: group(1) },
            1 => Command::Status,
            2 => Command::Version,
            3 => Command::Start,
            4 => Command::Stop,
            5 => Command::Reset,
            6 => Command::Led { pin: group(1)?.parse().ok()?, state: switch(2) },
            7 => Command::Fan { duty: group(1).map(str::parse).transpose().ok()? },
            8 => Command::Baud { rate: group(1)?.parse().ok()? },
            9 if group(1).is_some() => Command::Mode { mode: Mode::Eco },
            9 => Command::Mode { mode: group(2).map_or(Mode::Turbo, |_| Mode::Normal) },
            10 => Command::GetTemp,
            11 => Command::SetTemp { degrees: group(1)?.parse().ok()? },
            12 => Command::Read { address: group(1)?.parse().ok()? },
            13 => {
                Command::Write { address: group(1)?.parse().ok()?, value: group(2)?.parse().ok()? }
            }
            14 => Command::Log { state: switch(1) },
            _ => Command::Print { text: group(1)? },
        })
    }
}

#[derive(Logos, PartialEq)]
#[logos(skip " ")]
enum Token {
    #[token("help", ignore(case))]
    Help,
    #[token("status", ignore(case))]
    Status,
    #[token("version", ignore(case))]
    Version,
    #[token("start", ignore(case))]
    Start,
    #[token("stop", ignore(case))]
    Stop,
    #[token("reset", ignore(case))]
    Reset,
    #[token("led", ignore(case))]
    Led,
    #[token("fan", ignore(case))]
    Fan,
    #[token("baud", ignore(case))]
    Baud,
    #[token("mode", ignore(case))]
    Mode,
    #[token("get temp", ignore(case))]
    GetTemp,
    #[token("set temp", ignore(case))]
    SetTemp,
    #[token("read", ignore(case))]
    Read,
    #[token("write", ignore(case))]
    Write,
    #[token("log", ignore(case))]
    Log,
    #[token("print", ignore(case))]
    Print,
    #[token("on", |_| Switch::On, ignore(case))]
    #[token("off", |_| Switch::Off, ignore(case))]
    Switch(Switch),
    #[token("eco", |_| Mode::Eco, ignore(case))]
    #[token("normal", |_| Mode::Normal, ignore(case))]
    #[token("turbo", |_| Mode::Turbo, ignore(case))]
    ModeName(Mode),
    #[regex("[-+]?[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
}

type Lexer<'a> = logos::Lexer<'a, Token>;

fn number<T: TryFrom<i64>>(lexer: &mut Lexer<'_>) -> Option<T> {
    if let Ok(Token::Number(number)) = lexer.next()? { number.try_into().ok() } else { None }
}

fn switch(lexer: &mut Lexer<'_>) -> Option<Switch> {
    if let Ok(Token::Switch(state)) = lexer.next()? { Some(state) } else { None }
}

pub fn parse_with_logos(line: &str) -> Option<Command<'_>> {
    let lexer = &mut Token::lexer(line);
    let command = match lexer.next()?.ok()? {
        Token::Help => return Some(Command::Help { topic: lexer.remainder().strip_prefix(' ') }),
        Token::Print => return Some(Command::Print { text: lexer.remainder().strip_prefix(' ')? }),
        Token::Status => Command::Status,
        Token::Version => Command::Version,
        Token::Start => Command::Start,
        Token::Stop => Command::Stop,
        Token::Reset => Command::Reset,
        Token::Led => {
            Command::Led { pin: number(lexer).filter(|&pin| pin <= 3)?, state: switch(lexer)? }
        }
        Token::Fan if lexer.remainder().is_empty() => Command::Fan { duty: None },
        Token::Fan => Command::Fan { duty: Some(number(lexer).filter(|&duty| duty <= 100)?) },
        Token::Baud => Command::Baud { rate: number(lexer)? },
        Token::Mode => match lexer.next()? {
            Ok(Token::ModeName(mode)) => Command::Mode { mode },
            _ => return None,
        },
        Token::GetTemp => Command::GetTemp,
        Token::SetTemp => Command::SetTemp { degrees: number(lexer)? },
        Token::Read => Command::Read { address: number(lexer)? },
        Token::Write => Command::Write { address: number(lexer)?, value: number(lexer)? },
        Token::Log => Command::Log { state: switch(lexer)? },
        Token::Switch(_) | Token::ModeName(_) | Token::Number(_) => return None,
    };
    lexer.next().is_none().then_some(command)
}
