//! A command shell that forgives typos, and completes a command at a tab.
//!
//! It knows nothing of the board: bytes go in, text comes out.

#![no_std]
#![forbid(unsafe_code)]

use core::fmt::{Result, Write};

use are::{Choice, Matcher, MatcherSet, Nearest, NearestStream, are};

are! {
    ignore_ascii_case;
    enum Command {
        Status = T<1>("status"),
        Start = T<1>("start"),
        Unit = T<1>("unit"),
        Log = T<1>("log"),
        Mode = T<1>("mode"),
        Strict = T<1>("strict"),
        Lock = T<1>("lock"),
        Fan = T<1>("fan"),
    }
}

are! {
    disjoint;
    enum Unit { Celsius = I<1>("°C"), Kilohm = I<1>("kΩ"), Price = I<1>("€/kWh") }
}

are! {
    ignore_ascii_case;
    cost Typo = { [0-9] -> .: never, [0-9] -> (): never, ..T };
    /// The word forgives a typo, but never takes a digit of the numbers beside it for one.
    struct FanSetting = (fan: [1-4]) ' '* Typo<1>("speed") ' '* (percent: 100 | [0-9]{1,2}) '%'?;
}

const LOG: &str = "boot ok; fan slow; sensor 2 ovrheat; sensor 1 overheat; fan ok";

/// Hitting the next key costs less than any other slip.
fn keyboard(seen: Option<char>, wanted: Option<char>) -> Option<u32> {
    let are_neighbours = |row: &str| {
        row.chars().zip(row.chars().skip(1)).any(|(left, right)| {
            [(Some(left), Some(right)), (Some(right), Some(left))].contains(&(seen, wanted))
        })
    };
    Some(if ["qwertyuiop", "asdfghjkl", "zxcvbnm"].into_iter().any(are_neighbours) { 1 } else { 2 })
}

pub struct Shell {
    /// The command is matched as it arrives, so only the word that is being typed is kept.
    command: NearestStream<Command>,
    word: [u8; 32],
    /// How many bytes that word has had, and whether it is the argument, after the first space.
    length: usize,
    is_argument: bool,
    /// The bound for the names of modes.
    tolerance: u32,
}

impl Default for Shell {
    fn default() -> Self {
        Self {
            command: Command::stream(),
            word: [0; 32],
            length: 0,
            is_argument: false,
            tolerance: 2,
        }
    }
}

impl Shell {
    /// Takes one byte from the serial port, and answers at the end of a line.
    pub fn receive(&mut self, byte: u8, out: &mut impl Write) -> Result {
        match byte {
            b'\r' => {}
            b'\n' => {
                let answered = self.answer(out);
                self.forget_line();
                return answered;
            }
            b'\t' if !self.is_argument => return self.complete(out),
            b' ' if !self.is_argument => (self.is_argument, self.length) = (true, 0),
            _ => self.push(byte),
        }
        Ok(())
    }

    fn push(&mut self, byte: u8) {
        if !self.is_argument {
            self.command.push(byte);
        }
        if let Some(room) = self.word.get_mut(self.length) {
            *room = byte;
        }
        self.length = self.length.saturating_add(1);
    }

    fn forget_line(&mut self) {
        self.command.reset();
        (self.is_argument, self.length) = (false, 0);
    }

    /// Lists the nearest commands that start like what was typed. If there is just one, it replaces that.
    fn complete(&mut self, out: &mut impl Write) -> Result {
        let word = self.word;
        let mut all = Command::SET.complete(word.get(..self.length).unwrap_or(&word));
        let Some((first, least)) = all.next() else { return writeln!(out, "no command starts so") };
        let mut others = all.take_while(|&(_, edits)| edits == least).peekable();
        if others.peek().is_none() {
            self.forget_line();
            Command::SET.label(first).bytes().for_each(|byte| self.push(byte));
        }
        write!(out, "> {first:?}")?;
        others.try_for_each(|(command, _)| write!(out, " {command:?}"))?;
        writeln!(out)
    }

    fn answer(&mut self, out: &mut impl Write) -> Result {
        let Some(argument) = self.word.get(..if self.is_argument { self.length } else { 0 }) else {
            return writeln!(out, "the argument is longer than {} bytes", self.word.len());
        };
        let (command, edits) = match self.command.nearest() {
            Nearest::One(command, edits) => (command, edits),
            Nearest::Tie(first, second, _) => return writeln!(out, "{first:?} or {second:?}?"),
            Nearest::None => return writeln!(out, "unknown command"),
        };
        write!(out, "{command:?} ({edits}):")?;
        match command {
            Command::Status | Command::Start | Command::Lock => write!(out, " ok")?,
            Command::Unit => write!(out, " {:?}", Unit::nearest(argument))?,
            Command::Log => {
                for found in are!(L<1>("overheat")).find_iter(LOG) {
                    write!(out, " {}@{}", &LOG[found.range()], found.start())?;
                }
            }
            Command::Mode => {
                let modes =
                    are!(cost Keys = dyn keyboard; Keys<{ self.tolerance }>("eco" | "turbo"));
                write!(out, " {:?}", modes.distance(argument))?;
            }
            Command::Fan => match FanSetting.groups(argument) {
                Some(groups) => {
                    for (name, digits) in &groups {
                        let number = argument[digits]
                            .iter()
                            .fold(0, |number, digit| 10 * number + (digit - b'0'));
                        write!(out, " {name}={number}")?;
                    }
                }
                None => write!(out, " expected a fan from 1 to 4, `speed`, and 0 to 100")?,
            },
            Command::Strict => {
                self.tolerance = 1;
                write!(out, " ok")?;
            }
        }
        writeln!(out)
    }
}
