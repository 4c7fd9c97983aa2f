//! A log of the ads that were offered, as a table. Its rows are read one at a time, and only the
//! cells of the four roles are kept.

mod amounts;
mod cells;
mod header;
mod times;

use itertools::{Itertools, izip};

use self::cells::Cells;
use self::header::{Header, Role};
use super::decode::decode;
use super::table::{Notation, check_lines};
use super::{Parsed, foreign, markdown};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{Rational, fraction};
use crate::traffic::{Column, Log, MICROSECONDS, Offer, Reading};

/// With the file itself, this many take under 2 GB.
const MAX_ROWS: usize = 5_000_000;
/// How files begin that are not text, and what each is.
const PACKED: [(&[u8], &str); 6] = [
    (b"\x1f\x8b", "it is compressed with gzip; unpack it first"),
    (
        b"\x28\xb5\x2f\xfd",
        "it is compressed with zstd; unpack it first",
    ),
    (b"\xfd7zXZ\0", "it is compressed with xz; unpack it first"),
    (b"BZh", "it is compressed with bzip2; unpack it first"),
    (
        b"PK\x03\x04",
        "it is a workbook or is compressed with zip; unpack it, or save it as CSV",
    ),
    (
        b"PAR1",
        "it is a Parquet file; save it as CSV, or give Python its data frame",
    ),
];

/// How to read and fit a log.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct LogOptions {
    /// The seconds in a step; by default the greatest common divisor of the durations.
    pub step: Option<Rational>,
    /// Takes the place of the β that fits.
    pub beta: Option<Beta>,
    /// Columns that their names do not give away, each as `ROLE=NAME`.
    pub columns: Vec<String>,
}

/// Reads a table with a session, a time, a duration and a price for each ad, and fits its traffic.
///
/// ```
/// let text = "session,time,duration,price\nA,0,5,1.5\nA,10,15,6\nB,3,5,2\n";
/// let log = storybound::formats::parse_log(text.as_bytes(), &Default::default())?.value;
/// assert_eq!(log.summary().step, Some(5.0));
/// assert_eq!(log.beta().to_string(), "2/3");
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn parse_log(bytes: &[u8], options: &LogOptions) -> Result<Parsed<Log>> {
    let step = options
        .step
        .as_ref()
        .map(step_in_microseconds)
        .transpose()?;
    if let Some((_, problem)) = PACKED.iter().find(|(sign, _)| bytes.starts_with(sign)) {
        return Err(Error::invalid("", problem));
    }
    let (header, cells, warnings) = split(bytes, &options.columns)?;
    let (offers, units) = offers_in(&header, &cells)?;
    let columns = izip!(Role::ALL, units).map(|(role, unit)| Column {
        role: role.name(),
        name: header.heading(role).into(),
        unit,
    });
    let reading = Reading {
        separator: header.separator.name(),
        columns: columns.collect(),
        ignored: header.ignored(),
        warnings,
    };
    drop(cells);
    let value = Log::fit(offers, step, options.beta.as_ref(), reading)?;
    let warnings = value.reading().warnings.clone();
    Ok(Parsed { value, warnings })
}

fn step_in_microseconds(seconds: &Rational) -> Result<u64> {
    let microseconds = seconds * Rational::from(MICROSECONDS);
    if microseconds < fraction(1, 1) {
        let problem = "give the seconds in a step, such as 5, and at least 0.000001";
        return Err(Error::invalid("`step`", problem));
    }
    Ok(microseconds.round().try_into().unwrap_or(u64::MAX))
}

fn split(bytes: &[u8], columns: &[String]) -> Result<(Header, Cells, Vec<String>)> {
    let Parsed {
        value,
        mut warnings,
    } = decode(bytes)?;
    let text = markdown::unfenced(value, &mut warnings)?;
    let start = text.trim_start().trim_start_matches('[').trim_start();
    if start.starts_with('{') {
        let problem = "it is JSON; save it as CSV, or give Python its data frame";
        return Err(Error::invalid("", problem));
    }
    check_lines(&text, MAX_ROWS)?;
    let header = Header::find(&text, columns).map_err(|error| foreign::explained(error, &text))?;
    let cells = Cells::under(&header, &text)?;
    Ok((header, cells, warnings))
}

/// The offers, and what the column of each role was read as.
fn offers_in(header: &Header, cells: &Cells) -> Result<(Vec<Offer>, [String; 4])> {
    let numbers = [Role::Time, Role::Duration, Role::Price].map(|role| cells.column(role));
    let numbers = numbers.into_iter().flatten().map(amounts::without_signs);
    let notation = Notation::of(header.separator.usual_decimal_mark(), numbers);
    let mut times = times::Reader::new(header.heading(Role::Time), &notation);
    let mut durations = amounts::Durations::new(header.heading(Role::Duration), &notation);
    let mut prices = amounts::Prices::new(&notation);
    let offer = |row: usize| {
        let at = |role| move |error| cells.blame(error, row, header.heading(role));
        let cell = |role| cells.cell(row, role);
        Ok::<_, Error>(Offer {
            session: cells.sessions[row],
            time: times.read(cell(Role::Time)).map_err(at(Role::Time))?,
            duration: durations
                .read(cell(Role::Duration))
                .map_err(at(Role::Duration))?,
            price: prices.read(cell(Role::Price)).map_err(at(Role::Price))?,
        })
    };
    let offers = (0..cells.sessions.len()).map(offer).try_collect()?;
    let units = ["text".into(), times.unit(), durations.unit(), prices.unit()];
    Ok((offers, units))
}
