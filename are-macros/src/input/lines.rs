//! The file that `lines!` names.

use std::path::Path;

/// A word, and the number of its line.
pub type Line = (String, usize);

/// The words of the file, or what is wrong with it and the remedy.
pub fn read(path: &Path) -> Result<Vec<Line>, String> {
    let cannot_read = |reason: &dyn std::fmt::Display| {
        format!(
            "cannot read `{}`: {reason}\nhelp: give the path of a file, starting from the folder of the crate's `Cargo.toml`",
            path.display()
        )
    };
    // Reading a device or a pipe might never end.
    if !path.metadata().map_err(|error| cannot_read(&error))?.is_file() {
        return Err(cannot_read(&"it is not a file"));
    }
    let bytes = std::fs::read(path).map_err(|error| cannot_read(&error))?;
    words(&bytes).map_err(|line| {
        format!(
            "line {line} of `{}` is not UTF-8 text\nhelp: save the file as UTF-8",
            path.display()
        )
    })
}

/// The error is the number of the first line that is not text.
fn words(bytes: &[u8]) -> Result<Vec<Line>, usize> {
    let text = match bytes {
        [0xFF, 0xFE, units @ ..] => from_utf16(units, u16::from_le_bytes),
        [0xFE, 0xFF, units @ ..] => from_utf16(units, u16::from_be_bytes),
        _ => (bytes.utf8_chunks())
            .flat_map(|chunk| [chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\0" }])
            .collect(),
    };
    let mut words: Vec<Line> = Vec::new();
    for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        // A NUL stands for what could not be decoded. It also gives away UTF-16 that has no byte
        // order mark.
        if line.contains('\0') {
            return Err(number);
        }
        let word = line.trim_matches(|edge: char| edge.is_whitespace() || edge == '\u{FEFF}');
        if !word.is_empty() {
            words.push((word.to_owned(), number));
        }
    }
    Ok(words)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters
        .map(|character| character.unwrap_or('\0'))
        .chain(odd_byte.iter().map(|_| '\0'))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_line_ends_and_blanks_change_nothing() {
        let text = "\u{FEFF}café\r\n\r\n\t two words \r語\n";
        let expected = Ok([("café", 1), ("two words", 3), ("語", 4)]
            .map(|(word, line)| (word.to_owned(), line))
            .to_vec());
        assert_eq!(words(text.as_bytes()), expected);
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(words(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>()), expected);
        }
    }

    #[test]
    fn what_is_not_text_is_named_by_its_line() {
        assert_eq!(words(b"one\r\n\r\ncaf\xE9\n"), Err(3));
        assert_eq!(words(b"a\0\n\0"), Err(1));
        assert_eq!(words(b"\xFF\xFEa\0\n\0\x00\xD8b\0"), Err(2));
        assert_eq!(words(b"\xFF\xFEa\0\n\0b"), Err(2));
    }
}
