//! Reading an event log from CSV, as people export it.

use std::collections::BTreeMap;
use std::io;

use crate::common::Lines;

/// What the columns may be called, in lower case and without spaces or signs.
const CASE: [&str; 3] = ["case", "caseid", "caseconceptname"];
const ACTIVITY: [&str; 3] = ["activity", "event", "conceptname"];
const TIME: [&str; 3] = ["time", "timestamp", "timetimestamp"];

/// The activities of each case, by time if there is one, and else in the order of the file.
pub fn read(lines: Lines) -> io::Result<BTreeMap<String, Vec<String>>> {
    let (name, text) = (lines.name.clone(), lines.text()?);
    let fault = |line: u64, message: &str| io::Error::other(format!("{name}:{line}: {message}"));
    // The separator is the one with which some row is a header. Rows above that one are a title.
    let found = b",;\t|".iter().find_map(|&separator| {
        let mut format = csv::ReaderBuilder::new();
        format.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = format.from_reader(text.as_bytes()).into_records();
        let (header, case, activity) = rows.by_ref().flatten().find_map(|row| {
            Some((column(&row, &CASE)?, column(&row, &ACTIVITY)?))
                .map(|(case, activity)| (row, case, activity))
        })?;
        Some((rows, header, case, activity))
    });
    let (rows, header, case, activity) = found
        .ok_or_else(|| fault(1, "no header names the columns `case` and `activity`; add one"))?;

    let mut cases: BTreeMap<String, Vec<(i128, String)>> = BTreeMap::new();
    for row in rows {
        let row = row?;
        let line = row.position().map_or(0, csv::Position::line);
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
        let time = column(&header, &TIME).map_or(Ok(0), |time| {
            let message = || format!("cannot sort by the time {:?}; write it as 2026-01-31 09:30:00, or as a whole number", &row[time]);
            instant(&row[time]).ok_or_else(|| fault(line, &message()))
        })?;
        cases.entry(row[case].into()).or_default().push((time, row[activity].into()));
    }
    let in_order = |(case, mut events): (String, Vec<(i128, String)>)| {
        events.sort_by_key(|event| event.0);
        (case, events.into_iter().map(|event| event.1).collect())
    };
    Ok(cases.into_iter().map(in_order).collect())
}

fn column(row: &csv::StringRecord, names: &[&str]) -> Option<usize> {
    let plain =
        |field: &str| field.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    row.iter().position(|field| names.contains(&&*plain(field)))
}

/// A whole number, or nanoseconds for a time in ISO 8601. One with no offset is taken as UTC.
fn instant(time: &str) -> Option<i128> {
    let civil =
        || time.parse::<jiff::civil::DateTime>().ok()?.to_zoned(jiff::tz::TimeZone::UTC).ok();
    let stamp = || time.parse().ok().or_else(|| Some(civil()?.timestamp()));
    time.parse().ok().or_else(|| stamp().map(jiff::Timestamp::as_nanosecond))
}
