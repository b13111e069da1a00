//! Edits the line that is being typed, and echoes it to the terminal.

use core::fmt::{Error, Result, Write};

const PROMPT: &str = "\r\n> ";
const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7F;

/// A key that asks for more than editing.
pub enum Key {
    Enter,
    Tab,
}

pub struct Editor {
    bytes: [u8; 64],
    /// How many bytes were typed. Those that did not fit are counted, so that the line is refused.
    length: usize,
    /// Terminals end a line with CR, with LF, or with both.
    follows_return: bool,
}

impl Editor {
    pub const EMPTY: Self = Self { bytes: [0; _], length: 0, follows_return: false };

    /// Takes one byte from the serial port.
    pub fn receive(
        &mut self,
        byte: u8,
        out: &mut dyn Write,
    ) -> core::result::Result<Option<Key>, Error> {
        let follows_return = core::mem::replace(&mut self.follows_return, byte == b'\r');
        match byte {
            b'\n' if follows_return => {}
            b'\r' | b'\n' => return Ok(Some(Key::Enter)),
            b'\t' => return Ok(Some(Key::Tab)),
            BACKSPACE | DELETE if self.pop() => out.write_str("\x08 \x08")?,
            ..b' ' | DELETE => {}
            _ => {
                self.push(byte);
                echo(byte, out)?;
            }
        }
        Ok(None)
    }

    /// The line, unless it is too long.
    pub fn line(&self) -> Option<&[u8]> {
        self.bytes.get(..self.length)
    }

    pub fn set_line(&mut self, bytes: &[u8]) {
        self.length = 0;
        bytes.iter().for_each(|&byte| self.push(byte));
    }

    /// Starts a new line of the terminal, with the prompt and what has been typed.
    pub fn prompt(&self, out: &mut dyn Write) -> Result {
        out.write_str(PROMPT)?;
        self.line().unwrap_or_default().iter().try_for_each(|&byte| echo(byte, out))
    }

    fn push(&mut self, byte: u8) {
        if let Some(room) = self.bytes.get_mut(self.length) {
            *room = byte;
        }
        self.length = self.length.saturating_add(1);
    }

    /// Removes the last character, and tells whether there was one.
    fn pop(&mut self) -> bool {
        while let Some(last) = self.length.checked_sub(1) {
            self.length = last;
            if !self.bytes.get(last).is_some_and(|&byte| continues_character(byte)) {
                return true;
            }
        }
        false
    }
}

fn continues_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Shows each character past ASCII as one `?`, so that one backspace wipes it out.
fn echo(byte: u8, out: &mut dyn Write) -> Result {
    match byte {
        _ if continues_character(byte) => Ok(()),
        ..0x80 => out.write_char(byte.into()),
        _ => out.write_char('?'),
    }
}
