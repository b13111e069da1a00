//! The example's commands with `embedded-cli`, which has help and completion but forgives no typo.

#![no_std]
#![no_main]

#[path = "../../../../examples/firmware/src/harness.rs"]
mod harness;

use core::convert::Infallible;

use are_firmware::{Board, Command, Mode, Switch};
use cortex_m_semihosting::hio::HostStream;
use embedded_cli::cli::CliBuilder;

#[derive(embedded_cli::Command)]
enum Typed<'a> {
    /// Shows all settings.
    Status,
    /// Shows the version.
    Version,
    /// Starts the motor.
    Start,
    /// Stops the motor.
    Stop,
    /// Restores the defaults.
    Reset,
    /// Switches a lamp, 0 to 3.
    Led { pin: u8, state: &'a str },
    /// Runs the fan, in percent.
    Fan { duty: Option<u8> },
    /// Sets the port's speed.
    Baud { rate: u32 },
    /// Chooses eco, normal or turbo.
    Mode { mode: &'a str },
    /// Shows the temperature to keep.
    Get { what: &'a str },
    /// Sets the temperature to keep.
    Set { what: &'a str, degrees: i16 },
    /// Shows a register.
    Read { address: u8 },
    /// Changes a register.
    Write { address: u8, value: u8 },
    /// Switches the log.
    Log { state: &'a str },
    /// Prints the text.
    Print { text: &'a str },
}

fn switch(word: &str) -> Option<Switch> {
    match word {
        "on" => Some(Switch::On),
        "off" => Some(Switch::Off),
        _ => None,
    }
}

/// Checks what `embedded-cli` cannot: ranges, and the words that a value may be.
fn checked(typed: Typed<'_>) -> Option<Command<'_>> {
    Some(match typed {
        Typed::Status => Command::Status,
        Typed::Version => Command::Version,
        Typed::Start => Command::Start,
        Typed::Stop => Command::Stop,
        Typed::Reset => Command::Reset,
        Typed::Led { pin: pin @ 0..=3, state } => Command::Led { pin, state: switch(state)? },
        Typed::Fan { duty: duty @ (None | Some(0..=100)) } => Command::Fan { duty },
        Typed::Baud { rate } => Command::Baud { rate },
        Typed::Mode { mode: "eco" } => Command::Mode { mode: Mode::Eco },
        Typed::Mode { mode: "normal" } => Command::Mode { mode: Mode::Normal },
        Typed::Mode { mode: "turbo" } => Command::Mode { mode: Mode::Turbo },
        Typed::Get { what: "temp" } => Command::GetTemp,
        Typed::Set { what: "temp", degrees } => Command::SetTemp { degrees },
        Typed::Read { address } => Command::Read { address },
        Typed::Write { address, value } => Command::Write { address, value },
        Typed::Log { state } => Command::Log { state: switch(state)? },
        Typed::Print { text } => Command::Print { text },
        _ => return None,
    })
}

struct Port(HostStream);

impl embedded_io::ErrorType for Port {
    type Error = Infallible;
}

impl embedded_io::Write for Port {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        self.0.write_all(bytes).unwrap_or_else(|()| harness::exit(false));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let builder = CliBuilder::default().writer(Port(harness::serial_port()));
    let Ok(mut cli) = builder.command_buffer([0; 64]).history_buffer([0; 0]).build();
    let mut board = Board::default();
    let mut processor = Typed::processor(|cli, typed| match checked(typed) {
        Some(command) => {
            board.run(command, cli.writer()).unwrap_or_else(|_| harness::exit(false));
            Ok(())
        }
        None => cli.writer().write_str("that value is not allowed"),
    });
    for byte in harness::typed() {
        let Ok(()) = cli.process_byte::<Typed<'_>, _>(byte, &mut processor);
    }
    harness::exit(true)
}
