//! Reading lines from files as people save them, and ending a program politely.

#![allow(dead_code, reason = "each example uses a part")]

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::process::ExitCode;

/// The lines of a file or of standard input, as bytes.
///
/// A byte-order mark is dropped, and UTF-16 that has one is decoded. Lines end in LF or CRLF, or
/// in CR if the text has no LF.
pub struct Lines {
    pub name: String,
    /// The number of the last line that was read.
    pub number: u64,
    reader: Box<dyn BufRead>,
    line_end: u8,
}

impl Lines {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &OsStr) -> io::Result<Self> {
        let name = if path == "-" { "(standard input)".into() } else { path.display().to_string() };
        let open = || {
            let file: Box<dyn Read> =
                if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
            let mut reader = as_utf8(BufReader::new(file))?;
            let head = reader.fill_buf()?;
            let has_only_returns = !head.contains(&b'\n') && head.trim_ascii_end().contains(&b'\r');
            Ok(Self {
                name: name.clone(),
                number: 0,
                reader,
                line_end: if has_only_returns { b'\r' } else { b'\n' },
            })
        };
        open().map_err(|error: io::Error| io::Error::other(format!("{name}: {error}")))
    }

    /// The next line, without its end.
    pub fn next_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        if self
            .reader
            .read_until(self.line_end, &mut line)
            .map_err(|error| self.error(&error.to_string()))?
            == 0
        {
            return Ok(None);
        }
        self.number += 1;
        line.pop_if(|last| *last == b'\n');
        line.pop_if(|last| *last == b'\r');
        Ok(Some(line))
    }

    /// The next line, which must be UTF-8.
    pub fn next_text(&mut self) -> io::Result<Option<String>> {
        let line = self.next_line()?.map(String::from_utf8).transpose();
        line.map_err(|_| self.error("this line is not UTF-8; save the file as UTF-8"))
    }

    /// All that is left, with LF between its lines.
    pub fn text(mut self) -> io::Result<String> {
        let mut text = String::new();
        while let Some(line) = self.next_text()? {
            text.extend([&line, "\n"]);
        }
        Ok(text)
    }

    /// A word from each line that is not blank, of which there must be one.
    pub fn words(mut self) -> io::Result<Vec<String>> {
        let mut words = Vec::new();
        while let Some(line) = self.next_text()? {
            words.extend(Some(line.trim().to_owned()).filter(|word| !word.is_empty()));
        }
        if words.is_empty() {
            Err(self.error("the list is empty; write one entry on each line"))
        } else {
            Ok(words)
        }
    }

    /// An error about the last line that was read.
    pub fn error(&self, message: &str) -> io::Error {
        io::Error::other(format!("{}:{}: {message}", self.name, self.number.max(1)))
    }
}

fn as_utf8(mut reader: BufReader<Box<dyn Read>>) -> io::Result<Box<dyn BufRead>> {
    let refuse = |message: &str| Err(io::Error::other(message));
    let unit: fn([u8; 2]) -> u16 = match reader.fill_buf()? {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return refuse("this is UTF-32; save it as UTF-8");
        }
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        [0x1F, 0x8B, ..] => {
            return refuse("this is compressed with gzip; pipe it through `zcat`, and read `-`");
        }
        head if looks_like_utf16(head) => {
            return refuse("this looks like UTF-16 with no byte-order mark; save it as UTF-8");
        }
        head => {
            let mark = if head.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 };
            reader.consume(mark);
            return Ok(Box::new(reader));
        }
    };
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    let (units, odd_byte) = bytes[2..].as_chunks();
    let characters = char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).map(Result::ok);
    let characters = characters.chain(odd_byte.iter().map(|_| None));
    let text: String =
        characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    Ok(Box::new(Cursor::new(text)))
}

/// In UTF-16, every other byte is zero in Latin text, and in any text so is half of a line end.
fn looks_like_utf16(head: &[u8]) -> bool {
    let (units, _) = head.as_chunks::<2>();
    [[b'\n', 0], [0, b'\n']].into_iter().zip([1, 0]).any(|(line_end, high)| {
        let mut line_ends = units.iter().filter(|unit| unit.contains(&b'\n')).peekable();
        match line_ends.peek() {
            Some(_) => head.len().is_multiple_of(2) && line_ends.all(|unit| *unit == line_end),
            None => {
                units.len() > 1 && units.iter().all(|unit| unit[high] == 0 && unit[1 - high] != 0)
            }
        }
    })
}

pub fn misuse(problem: impl Display, usage: &str) -> io::Error {
    io::Error::other(format!("{problem}\n{usage}"))
}

/// Reports an error with status 2. A reader that has seen enough, such as `head`, is no error.
pub fn finish(program: &str, result: io::Result<ExitCode>) -> ExitCode {
    match result {
        Ok(status) => status,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{program}: {error}");
            ExitCode::from(2)
        }
    }
}
