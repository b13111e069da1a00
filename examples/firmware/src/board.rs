//! What the commands do. These fields stand in for the peripherals of a real board.

use core::fmt::{Result, Write};

use crate::command::{Command, Mode, Switch};

pub struct Board {
    is_running: bool,
    is_logging: bool,
    /// A bit for each lamp.
    lamps: u8,
    fan_duty: u8,
    baud_rate: u32,
    mode: Mode,
    degrees: i16,
    registers: [u8; 8],
}

impl Default for Board {
    fn default() -> Self {
        Self {
            is_running: false,
            is_logging: false,
            lamps: 0,
            fan_duty: 0,
            baud_rate: 115_200,
            mode: Mode::Normal,
            degrees: 20,
            registers: [0; 8],
        }
    }
}

impl Board {
    /// Carries out a command, and writes one line in answer, without its end.
    #[inline(never)] // This keeps its values off the stack while a line is parsed.
    pub fn run(&mut self, command: Command<'_>, out: &mut dyn Write) -> Result {
        match command {
            // The console answers this one itself.
            Command::Help { .. } => {}
            Command::Status => return self.show(out),
            Command::Version => return out.write_str(env!("CARGO_PKG_VERSION")),
            Command::Start => self.is_running = true,
            Command::Stop => self.is_running = false,
            Command::Reset => *self = Self::default(),
            Command::Led { pin, state: Switch::On } => self.lamps |= 1 << pin,
            Command::Led { pin, state: Switch::Off } => self.lamps &= !(1 << pin),
            Command::Fan { duty } => self.fan_duty = duty.unwrap_or(100),
            Command::Baud { rate } => self.baud_rate = rate,
            Command::Mode { mode } => self.mode = mode,
            Command::GetTemp => return write!(out, "{}", i32::from(self.degrees)),
            Command::SetTemp { degrees } => self.degrees = degrees,
            Command::Read { address } => match self.registers.get(usize::from(address)) {
                Some(&value) => return write!(out, "{}", u32::from(value)),
                None => return out.write_str("there is no such register"),
            },
            Command::Write { address, value } => match self.registers.get_mut(usize::from(address))
            {
                Some(register) => *register = value,
                None => return out.write_str("there is no such register"),
            },
            Command::Log { state } => self.is_logging = state == Switch::On,
            Command::Print { text } => return out.write_str(text),
        }
        out.write_str("ok")
    }

    fn show(&self, out: &mut dyn Write) -> Result {
        let settings: [(&str, u32); 6] = [
            ("motor=", self.is_running.into()),
            (" log=", self.is_logging.into()),
            (" lamps=", self.lamps.into()),
            (" fan=", self.fan_duty.into()),
            (" baud=", self.baud_rate),
            (" mode=", self.mode as u32),
        ];
        settings.iter().try_for_each(|(name, value)| {
            out.write_str(name)?;
            write!(out, "{value}")
        })
    }
}
