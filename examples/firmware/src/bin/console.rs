//! Types a session into the console a byte at a time, and prints over semihosting.

#![no_std]
#![no_main]

#[path = "../harness.rs"]
mod harness;

use are_firmware::{Board, Console};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut out = harness::serial_port();
    let mut console = Console::new(Board::default());
    // On a board, these bytes would come from a UART.
    for byte in harness::typed() {
        if console.receive(byte, &mut out).is_err() {
            harness::exit(false);
        }
    }
    harness::exit(true)
}
