//! The base line: the harness, the board and the line editor, with nothing that reads a command.

#![no_std]
#![no_main]

#[path = "../../../../examples/firmware/src/harness.rs"]
mod harness;

use core::hint::black_box;

use are_firmware::{Board, Command, Editor};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut out = harness::serial_port();
    let mut board = Board::default();
    let mut editor = Editor::EMPTY;
    let mut receive = |byte: u8| {
        if editor.receive(byte, &mut out)?.is_none() {
            return Ok(());
        }
        black_box(editor.line());
        board.run(black_box(Command::Status), &mut out)?;
        editor.set_line(b"");
        editor.prompt(&mut out)
    };
    harness::exit(harness::typed().all(|byte| receive(byte).is_ok()))
}
