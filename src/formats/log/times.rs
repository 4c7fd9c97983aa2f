//! A log's times, as microseconds. Only their differences matter, so all must have one form.

use std::ops::Range;

use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::header::{Unit, unit_in};
use crate::error::{Error, Result, quoted};
use crate::formats::table::{Notation, is_number};
use crate::number::{Rational, fraction, to_float};
use crate::traffic::MICROSECONDS;

/// The Unix seconds from 1973 to 2100. The span is under a thousandfold, so a size tells its unit.
const UNIX_SECONDS: Range<f64> = 1e8..4.1e9;
/// Each unit of Unix time, with how many of it make a second.
const UNIX_UNITS: [(&str, u64); 4] = [
    ("Unix seconds", 1),
    ("Unix milliseconds", 1_000),
    ("Unix microseconds", 1_000_000),
    ("Unix nanoseconds", 1_000_000_000),
];
/// How spreadsheets number the days from 2000 to 2100.
const SPREADSHEET_DAYS: Range<f64> = 36_526.0..73_051.0;
const FORMS: &str = "write it like 2026-03-01T08:02:07.5Z, or in Unix seconds";

pub(super) struct Reader<'a> {
    notation: &'a Notation,
    /// The unit that the heading names.
    unit: Option<Unit>,
    /// That of the first time.
    form: Option<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(heading: &str, notation: &'a Notation) -> Self {
        Self {
            notation,
            unit: unit_in(heading),
            form: None,
        }
    }

    pub fn read(&mut self, cell: &str) -> Result<i64> {
        let (time, form) = if is_number(cell) {
            self.counted(cell)?
        } else {
            dated(cell)?
        };
        let first = *self.form.get_or_insert(form);
        if form != first {
            let problem = format!("is in {form}, and the first time is in {first}; use one form");
            return Err(refusal(cell, &problem));
        }
        Ok(time)
    }

    pub fn unit(&self) -> String {
        self.form.unwrap_or_default().into()
    }

    /// Unix time, or else a count from any origin.
    fn counted(&self, cell: &str) -> Result<(i64, &'static str)> {
        let number = self.notation.number(cell)?;
        let size = to_float(&number);
        let is_unit = |unit: &(&str, u64)| UNIX_SECONDS.contains(&(size / unit.1 as f64));
        let unix = UNIX_UNITS.into_iter().find(is_unit);
        let (form, scale) = match (unix, self.unit) {
            // A count of milliseconds passes the size of Unix seconds within two days.
            (Some((_, 1)) | None, Some((name, scale))) if scale != MICROSECONDS => {
                (name, Rational::from(scale))
            }
            (Some((name, per_second)), _) => (name, fraction(MICROSECONDS, per_second)),
            (None, None) if self.form.is_none() && SPREADSHEET_DAYS.contains(&size) => {
                let problem = "may be a spreadsheet's number for a day; save the times as text, \
                               or end the heading with _s if they are seconds";
                return Err(refusal(cell, problem));
            }
            (None, _) if size.abs() < UNIX_SECONDS.start => ("seconds", MICROSECONDS.into()),
            (None, _) => return Err(refusal(cell, &format!("is no Unix time; {FORMS}"))),
        };
        let time = i64::try_from((number * scale).round());
        let time = time.map_err(|_| refusal(cell, &format!("is too large for a time; {FORMS}")))?;
        Ok((time, form))
    }
}

fn refusal(cell: &str, problem: &str) -> Error {
    Error::invalid("", format!("{} {problem}", quoted(cell)))
}

fn dated(cell: &str) -> Result<(i64, &'static str)> {
    if let Some(time) = in_iso(cell).or_else(|| in_iso(&respelled(cell))) {
        return Ok(time);
    }
    let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
    let problem = if (1..=2).contains(&digits) && cell[digits..].starts_with(['/', '.', '-']) {
        "has the day or the month first, and which is never guessed"
    } else {
        "is not a date with a time of day"
    };
    Err(refusal(cell, &format!("{problem}; {FORMS}")))
}

/// A time without a zone is taken to be in UTC, which shifts all of them alike.
fn in_iso(text: &str) -> Option<(i64, &'static str)> {
    let pieces = Pieces::parse(text).ok()?;
    let (offset, form) = match pieces.to_numeric_offset() {
        Some(offset) => (offset, "ISO 8601 with a zone"),
        None => (Offset::UTC, "ISO 8601 without a zone"),
    };
    let moment = pieces.date().to_datetime(pieces.time()?);
    Some((offset.to_timestamp(moment).ok()?.as_microsecond(), form))
}

/// Databases put a space before the zone or call it UTC, and some write 2026/03/01.
fn respelled(cell: &str) -> String {
    let tight = cell.replace(" +", "+").replace(" -", "-");
    tight.replace(" UTC", "Z").replacen('/', "-", 2)
}
