//! A command shell that forgives typos. It knows nothing of the board: bytes go in, text comes out.

#![no_std]
#![forbid(unsafe_code)]

use core::fmt::{Result, Write};

use are::{Matcher, Nearest, NearestStream, are};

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
    /// The command is matched as it arrives, so only its argument is kept.
    command: NearestStream<Command>,
    argument: [u8; 32],
    /// How many bytes have followed the first space, once there has been one.
    argument_length: Option<usize>,
    /// The bound for the names of modes.
    tolerance: u32,
}

impl Default for Shell {
    fn default() -> Self {
        Self { command: Command::stream(), argument: [0; 32], argument_length: None, tolerance: 2 }
    }
}

impl Shell {
    /// Takes one byte from the serial port, and answers at the end of a line.
    pub fn receive(&mut self, byte: u8, out: &mut impl Write) -> Result {
        match (byte, &mut self.argument_length) {
            (b'\r', _) => {}
            (b'\n', _) => {
                let answered = self.answer(out);
                self.command.reset();
                self.argument_length = None;
                return answered;
            }
            (b' ', None) => self.argument_length = Some(0),
            (_, None) => self.command.push(byte),
            (_, Some(length)) => {
                if let Some(room) = self.argument.get_mut(*length) {
                    *room = byte;
                }
                *length = length.saturating_add(1);
            }
        }
        Ok(())
    }

    fn answer(&mut self, out: &mut impl Write) -> Result {
        let Some(argument) = self.argument.get(..self.argument_length.unwrap_or(0)) else {
            return writeln!(out, "the argument is longer than {} bytes", self.argument.len());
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
