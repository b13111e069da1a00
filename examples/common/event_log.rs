//! Reading an event log from CSV, as people export it.

use std::collections::BTreeMap;
use std::io;

use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::TimeZone;
use jiff::{Timestamp, Zoned};

use crate::common::Lines;

/// What the columns may be called, in lower case and without spaces or signs.
const CASE: [&str; 3] = ["case", "caseid", "caseconceptname"];
const ACTIVITY: [&str; 3] = ["activity", "event", "conceptname"];
const TIME: [&str; 7] =
    ["time", "timestamp", "timetimestamp", "completetimestamp", "endtime", "datetime", "date"];

struct Event {
    line: usize,
    case: String,
    activity: String,
    /// It is empty if the log has no times.
    time: String,
}

/// The activities of each case, by time if there is one, and else in the order of the file.
pub fn read(lines: Lines) -> io::Result<BTreeMap<String, Vec<String>>> {
    let name = lines.name.clone();
    let text = lines.text()?;
    let fault = |line: usize, message: &str| io::Error::other(format!("{name}:{line}: {message}"));
    // The separator is the one with which some row is a header. Rows above that one are a title.
    let found = b",;\t|".iter().find_map(|&separator| {
        let mut format = csv::ReaderBuilder::new();
        format.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = format.from_reader(text.as_bytes()).into_records();
        let (header, case, activity) = rows.by_ref().flatten().find_map(|row| {
            Some((column(&row, &CASE)?, column(&row, &ACTIVITY)?))
                .map(|(case, activity)| (row, case, activity))
        })?;
        Some((rows, header, case, activity, separator))
    });
    let (mut rows, header, case, activity, separator) = found
        .ok_or_else(|| fault(1, "no header names the columns `case` and `activity`; add one"))?;

    let time = column(&header, &TIME);
    let looks_like_time =
        |title: &&str| ["time", "date"].iter().any(|word| title.to_lowercase().contains(word));
    if let (None, Some(title)) = (time, header.iter().find(looks_like_time)) {
        eprintln!(
            "{name}: events are taken in the order of the file; to sort them by `{title}`, call that column `time`"
        );
    }

    let mut events: Vec<Event> = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    while let Some(row) = rows.next() {
        let row = row?;
        // A row's position is before the blank lines that lead up to it.
        let end = rows.reader().position().byte() as usize;
        let source = text[row.position().map_or(0, csv::Position::byte) as usize..end]
            .trim_start_matches('\n');
        let start = end - source.len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        if swallows_a_row(source, separator, header.len()) {
            return Err(fault(line, "a quote in this row is never closed; close it, or remove it"));
        }
        if row.iter().all(str::is_empty) || row == header {
            continue;
        } else if row.len() < header.len()
            || row.iter().skip(header.len()).any(|field| !field.is_empty())
        {
            return Err(fault(
                line,
                "this row and the header differ in their number of fields; quote a field that has the separator in it",
            ));
        } else if row[case].is_empty() {
            return Err(fault(line, "this row has no case; fill it in, or remove the row"));
        }
        let time = time.map_or("", |time| &row[time]).into();
        events.push(Event { line, case: row[case].into(), activity: row[activity].into(), time });
    }

    // `20260309` is a date among dates, and a number only among numbers.
    let are_numbers = events.iter().all(|event| event.time.parse::<i128>().is_ok());
    let mut timed: Vec<(i128, Event)> = Vec::new();
    for event in events {
        let instant = match time {
            None => Some(0),
            Some(_) if are_numbers => event.time.parse().ok(),
            Some(_) => nanoseconds(&event.time),
        };
        let message = || {
            format!(
                "cannot sort by the time {:?}; write every time as 2026-01-31 09:30:00, or every time as a whole number",
                event.time
            )
        };
        timed.push((instant.ok_or_else(|| fault(event.line, &message()))?, event));
    }
    timed.sort_by_key(|&(instant, _)| instant);
    let mut cases: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (_, event) in timed {
        cases.entry(event.case).or_default().push(event.activity);
    }
    Ok(cases)
}

/// A quoted field may go on over several lines, but not if its quote has no partner, or if one of those
/// lines could be a row by itself.
fn swallows_a_row(source: &str, separator: u8, columns: usize) -> bool {
    let has_lone_quote = source.matches('"').count() % 2 == 1;
    let is_a_row = |line: &str| line.split(char::from(separator)).count() >= columns;
    source.trim_end().lines().skip(1).any(|line| has_lone_quote || is_a_row(line))
}

fn column(row: &csv::StringRecord, names: &[&str]) -> Option<usize> {
    let plain =
        |field: &str| field.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    row.iter().position(|field| names.contains(&&*plain(field)))
}

/// Of a time in ISO 8601, or one that starts like `2026/03/10` or `10 Mar 2026`. One with no offset and
/// no zone is taken as UTC.
fn nanoseconds(time: &str) -> Option<i128> {
    let with_iso_date = |format: &&str| {
        let (date, length) = BrokenDownTime::parse_prefix(format, time).ok()?;
        // `01/02/03` could be any of three dates.
        let date = date.to_date().ok().filter(|date| date.year() >= 1000)?;
        Some(format!("{date}{}", &time[length..]))
    };
    let iso =
        ["%Y/%m/%d", "%d %b %Y", "%d %B %Y"].iter().find_map(with_iso_date).unwrap_or(time.into());
    let timestamp = match iso.parse::<Timestamp>() {
        Ok(timestamp) => timestamp,
        Err(_) if iso.contains('[') => iso.parse::<Zoned>().ok()?.timestamp(),
        Err(_) => TimeZone::UTC.to_timestamp(iso.parse().ok()?).ok()?,
    };
    Some(timestamp.as_nanosecond())
}
