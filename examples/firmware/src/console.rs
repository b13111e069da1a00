//! Completes a line at Tab, and answers it at Enter.

use core::fmt::{Error, Result, Write};

use are::{Parse, ParseError, ParseErrorKind, VariantInfo};

use crate::board::Board;
use crate::command::Command;
use crate::editor::{Editor, Key};

pub struct Console {
    board: Board,
    editor: Editor,
}

impl Console {
    pub const fn new(board: Board) -> Self {
        Self { board, editor: Editor::EMPTY }
    }

    /// Takes one byte from the serial port, and writes the echo and any answer.
    pub fn receive(&mut self, byte: u8, out: &mut dyn Write) -> Result {
        match self.editor.receive(byte, out)? {
            None => return Ok(()),
            Some(Key::Tab) => self.complete(out)?,
            Some(Key::Enter) => {
                let answered = self.answer(out);
                self.editor.set_line(b"");
                answered?;
            }
        }
        self.editor.prompt(out)
    }

    fn answer(&mut self, out: &mut dyn Write) -> Result {
        let line = match self.editor.line().map(<[u8]>::trim_ascii) {
            None => return write_line(out, &["that line is too long"]),
            Some([]) => return Ok(()),
            Some(line) => line,
        };
        match Command::parse(line) {
            Ok(Command::Help { topic }) => list(topic.unwrap_or("").as_bytes(), out).map(drop),
            Ok(command) => {
                write_line(out, &[])?;
                self.board.run(command, out)
            }
            Err(ref error) => explain(error, out),
        }
    }

    /// Lists what the line may become. If that is one command, its words are typed in.
    fn complete(&mut self, out: &mut dyn Write) -> Result {
        let Some(typed) = self.editor.line() else { return Ok(()) };
        let Some(command) = list(typed, out)? else { return Ok(()) };
        let mut pieces = command.usage().as_bytes().split(|&byte| byte == b'<' || byte == b'[');
        let words = pieces.next().unwrap_or_default();
        // A longer line holds a value already, which must not be lost.
        if typed.len() < words.len() {
            self.editor.set_line(words);
        }
        Ok(())
    }
}

/// Lists the commands that start most like `typed`, with their help. If there is just one, it is returned.
fn list(typed: &[u8], out: &mut dyn Write) -> core::result::Result<Option<VariantInfo>, Error> {
    let mut fewest_edits = None;
    let mut only = None;
    for (command, edits) in Command::complete(typed) {
        if fewest_edits.is_some_and(|fewest| edits > fewest) {
            break;
        }
        only = fewest_edits.is_none().then_some(command);
        fewest_edits = Some(edits);
        write_line(out, &[command.usage(), ": ", command.help()])?;
    }
    if fewest_edits.is_none() {
        write_line(out, &["no command starts like that"])?;
    }
    Ok(only)
}

fn explain(error: &ParseError, out: &mut dyn Write) -> Result {
    match (error.kind(), error.variant()) {
        (ParseErrorKind::NoMatch, Some(near)) => {
            write_line(out, &["did you mean `", near.usage(), "`?"])
        }
        _ => write!(out, "\r\n{error}"),
    }
}

/// Starts a new line with these pieces.
fn write_line(out: &mut dyn Write, pieces: &[&str]) -> Result {
    out.write_str("\r\n")?;
    pieces.iter().try_for_each(|piece| out.write_str(piece))
}
