//! Reading lines from files as people save them, and ending a program politely.

#![allow(dead_code, reason = "each example uses a part")]

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::process::ExitCode;

use encoding_rs_io::DecodeReaderBytesBuilder;

const NOT_TEXT: &str = "this is not UTF-8, or has a NUL byte; save the file as UTF-8, and unpack it if it is compressed";

/// Opens `path`, or standard input for `-`. UTF-16 that has a byte-order mark is read as UTF-8.
pub fn open(path: &OsStr) -> io::Result<impl Read + Send + use<>> {
    let named = |error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
    let file: Box<dyn Read + Send> = if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(named)?)
    };
    Ok(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(file))
}

/// The lines of a file or of standard input. Each ends in LF, CRLF or CR.
pub struct Lines {
    pub name: String,
    /// The number of the last line that was read.
    pub number: u64,
    chunks: io::Split<Box<dyn BufRead>>,
    /// The lines that are left of the last chunk.
    waiting: VecDeque<Vec<u8>>,
    has_warned: bool,
}

impl Lines {
    pub fn open(path: &OsStr) -> io::Result<Self> {
        let name = if path == "-" { "(standard input)".into() } else { path.display().to_string() };
        let reader: Box<dyn BufRead> = Box::new(BufReader::new(open(path)?));
        Ok(Self {
            name,
            number: 0,
            chunks: reader.split(b'\n'),
            waiting: VecDeque::new(),
            has_warned: false,
        })
    }

    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.waiting.is_empty()
            && let Some(chunk) = self.chunks.next()
        {
            let chunk = chunk.map_err(|error| self.error(&error.to_string()))?;
            let lines = chunk.strip_suffix(b"\r").unwrap_or(&chunk).split(|&byte| byte == b'\r');
            self.waiting.extend(lines.map(<[u8]>::to_vec));
        }
        Ok(self.waiting.pop_front().inspect(|_| self.number += 1))
    }

    /// The next line, whatever its bytes. The first that is not text gets a warning.
    pub fn next_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let line = self.next_bytes()?;
        if !self.has_warned && line.as_deref().is_some_and(|line| as_text(line).is_none()) {
            self.has_warned = true;
            eprintln!("warning: {}", self.error(NOT_TEXT));
        }
        Ok(line)
    }

    /// The next line, which must be text.
    pub fn next_text(&mut self) -> io::Result<Option<String>> {
        let Some(line) = self.next_bytes()? else { return Ok(None) };
        as_text(&line).map(|text| Some(text.to_owned())).ok_or_else(|| self.error(NOT_TEXT))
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

/// No text has a NUL, though UTF-8 allows one.
fn as_text(line: &[u8]) -> Option<&str> {
    str::from_utf8(line).ok().filter(|text| !text.contains('\0'))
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
