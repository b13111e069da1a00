//! Types `session.txt` into the shell a byte at a time, and prints over semihosting.

#![no_std]
#![no_main]

use are_firmware::Shell;
use cortex_m_semihosting::{debug, hio, hprintln};

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut shell, mut out) = (Shell::default(), hio::hstdout().expect("a host to print on"));
    // On a board, this loop would be the receive interrupt of a UART.
    for &byte in include_bytes!("../../session.txt") {
        shell.receive(byte, &mut out).expect("the host to take the text");
    }
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
