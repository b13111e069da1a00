//! Sample sheets and reads, as people save them.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io;

use needletail::FastxReader;
use needletail::errors::ParseErrorKind;

use crate::common::{self, Lines};

/// The names and the barcodes. Without a header to say otherwise, the barcode is the second column.
pub fn read_sheet(mut lines: Lines) -> io::Result<(Vec<String>, Vec<String>)> {
    let is_title =
        |field: &&str| ["barcode", "index", "sequence"].contains(&&*field.to_lowercase());
    let is_barcode =
        |field: &str| !field.is_empty() && field.bytes().all(|base| b"ACGTUacgtu".contains(&base));
    let mut rows: Vec<(String, String)> = Vec::new();
    let mut column: usize = 1;
    let mut separators: Vec<char> = vec![',', ';', '\t'];
    // Unless it is a phrase, only a header after it shows that a line is a title and no faulty row.
    let mut doubt: Option<io::Error> = None;
    while let Some(line) = lines.next_text()? {
        let fields: Vec<&str> = line
            .split(&separators[..])
            .map(|field| field.trim().trim_matches('"').trim())
            .collect();
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        let mistake = || {
            lines.error(&format!("expected a name and a barcode of `ACGT`, as in `liver,ACGTTGCA`, but found {line:?}"))
        };
        match (
            fields.iter().position(is_title),
            fields.get(usize::from(column == 0)),
            fields.get(column),
        ) {
            _ if filled == 0 => {}
            _ if rows.is_empty() && line.starts_with("sep=") => {
                separators.extend(line.chars().nth(4))
            }
            (Some(titled), ..) if rows.is_empty() => (column, doubt) = (titled, None),
            (_, Some(&""), Some(&barcode)) if is_barcode(barcode) => {
                return Err(lines.error(&format!(
                    "the sample with the barcode {barcode} has no name; give it one"
                )));
            }
            (_, Some(&name), Some(&barcode)) if is_barcode(barcode) => {
                rows.push((name.into(), barcode.into()))
            }
            _ if rows.is_empty()
                && filled == 1
                && line.contains(' ')
                && !line
                    .split([' ', ',', ';', '\t'])
                    .any(|word| word.len() > 3 && is_barcode(word)) => {}
            _ if rows.is_empty() => _ = doubt.get_or_insert_with(mistake),
            _ => return Err(doubt.unwrap_or_else(mistake)),
        }
    }
    match doubt {
        Some(error) => Err(error),
        None if rows.is_empty() => Err(lines.error("the sheet has no samples")),
        None => Ok(rows.into_iter().unzip()),
    }
}

/// Opens FASTQ or FASTA, which may be compressed with gzip. `-` is standard input.
/// An empty file gives no reader.
pub fn open_reads(path: &OsStr) -> io::Result<Option<Box<dyn FastxReader>>> {
    match needletail::parse_fastx_reader(common::open(path)?) {
        Ok(reads) => Ok(Some(reads)),
        Err(error) if error.kind == ParseErrorKind::EmptyFile => Ok(None),
        Err(error) => Err(malformed(path, &error)),
    }
}

pub fn malformed(path: &OsStr, fault: &dyn Display) -> io::Error {
    let remedy = "a record of FASTQ is four lines, each ended by LF or CRLF and not by a bare CR, with no blank line after it";
    io::Error::other(format!("{}: {fault}\n{remedy}", path.display()))
}
