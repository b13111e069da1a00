//! A serial console that forgives typos. Bytes go in and text comes out, so it runs on any board.
//!
//! To make it yours, change the grammar in `command.rs`, and what the commands do in `board.rs`.

#![no_std]
#![forbid(unsafe_code)]

mod board;
mod command;
mod console;
mod editor;

pub use board::Board;
pub use command::{Command, Mode, Switch};
pub use console::Console;
pub use editor::{Editor, Key};
