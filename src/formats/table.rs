//! Splitting text into rows and cells, whichever separator it was saved with.

use std::borrow::Cow;

use super::cells::is_number;
use super::separator::choose_separator;
use crate::error::{Error, Result};

/// How much of the text decides the separator.
const SAMPLE_BYTES: usize = 1 << 16;
const MAX_LINE_BYTES: usize = 8 << 20;
pub(super) const ROOM_FOR_HEADINGS: usize = 1_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Semicolon,
    Tab,
    Comma,
    Bar,
    Space,
    /// Two or more spaces, so that a cell may hold single ones.
    Gap,
}

pub(super) struct Row {
    /// From 1, as an editor counts.
    pub line: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<Box<str>>,
    /// Whether the line begins with `#`.
    pub is_marked: bool,
}

impl Row {
    /// The cell, or nothing if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    pub fn numbers(&self) -> usize {
        self.texts().filter(|cell| is_number(cell)).count()
    }
}

pub(super) fn is_total(cell: &str) -> bool {
    ["total", "totals", "sum", "grand total"]
        .contains(&cell.trim_end_matches(':').to_lowercase().as_str())
}

/// The rows that are not empty.
pub(super) struct Table {
    pub separator: Separator,
    /// Whether single spaces were taken to be part of cells, where they could also separate them.
    pub is_doubtful: bool,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn parse(text: &str, max_rows: usize, max_cells: usize) -> Result<Self> {
        check_lines(text, max_rows)?;
        let end = (0..=SAMPLE_BYTES.min(text.len()))
            .rev()
            .find(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let whole_lines = text[..end]
            .rfind('\n')
            .filter(|_| end < text.len())
            .unwrap_or(end);
        let (separator, is_doubtful) = choose_separator(&text[..whole_lines]);
        let (mut rows, mut cells) = (Vec::new(), 0);
        for_each_row(text, separator, |row| {
            cells += row.cells.len();
            if cells > max_cells {
                return Err(Error::limit(
                    format!("line {}", row.line),
                    format!("the table is past the limit of {max_cells} cells"),
                ));
            }
            rows.push(row);
            Ok(())
        })?;
        let table = Self {
            separator,
            is_doubtful,
            rows,
        };
        table.check_for_totals().map(|()| table)
    }

    /// Refuses a spreadsheet's totals, which would pass for one more job or move.
    fn check_for_totals(&self) -> Result<()> {
        match self
            .rows
            .iter()
            .rfind(|row| !row.is_marked)
            .filter(|row| row.numbers() > 0 && row.texts().any(is_total))
        {
            Some(row) => Err(Error::invalid(
                format!("line {}", row.line),
                "this looks like a row of totals; delete it, or rename it",
            )),
            None => Ok(()),
        }
    }

    pub fn is_spaced(&self) -> bool {
        matches!(self.separator, Separator::Space | Separator::Gap)
    }
}

/// Refuses a vast table before any memory goes into its cells.
fn check_lines(text: &str, max_rows: usize) -> Result<()> {
    let mut rows = 0;
    for (line, number) in text.lines().zip(1usize..) {
        rows += usize::from(line.bytes().any(|byte| byte.is_ascii_digit()));
        if line.len() > MAX_LINE_BYTES {
            return Err(Error::limit(
                format!("line {number}"),
                format!(
                    "it is longer than the limit of {} MiB",
                    MAX_LINE_BYTES >> 20
                ),
            ));
        }
        if rows > max_rows + ROOM_FOR_HEADINGS {
            return Err(Error::limit(
                format!("line {number}"),
                format!("the table is past the limit of {max_rows} rows"),
            ));
        }
    }
    Ok(())
}

pub(super) fn for_each_row(
    text: &str,
    separator: Separator,
    mut visit: impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let (delimiter, text): (u8, Cow<str>) = match separator {
        Separator::Semicolon => (b';', text.into()),
        Separator::Tab => (b'\t', text.into()),
        // A space before an opening quote would make the quote part of the cell.
        Separator::Comma => (
            b',',
            if text.contains(", \"") {
                text.replace(", \"", ",\"").into()
            } else {
                text.into()
            },
        ),
        Separator::Bar => (b'|', text.into()),
        Separator::Space => (b' ', text.replace('\t', " ").into()),
        Separator::Gap => (b'\t', text.replace("  ", "\t").into()),
    };
    let keeps_empty_cells = !matches!(separator, Separator::Space | Separator::Gap);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut record, mut line, mut start) = (csv::StringRecord::new(), 1, 0);
    while reader
        .read_record(&mut record)
        .map_err(|cause| Error::invalid(format!("line {line}"), cause))?
    {
        let raw = &text[start..reader.position().byte() as usize];
        let own = raw.trim_start_matches('\n');
        let first_line = line + raw.len() - own.len();
        if own.trim_end().contains('\n') && own.matches('"').count() % 2 == 1 {
            return Err(Error::invalid(
                format!("line {first_line}"),
                "a quote opens here and never closes",
            ));
        }
        (line, start) = (line + raw.matches('\n').count(), start + raw.len());
        let cells = record
            .iter()
            .map(str::trim)
            .filter(|cell| keeps_empty_cells || !cell.is_empty());
        let mut cells: Vec<Box<str>> = cells.map(Box::from).collect();
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        if !cells.is_empty() {
            visit(Row {
                line: first_line,
                cells,
                is_marked: own.trim_start().starts_with('#'),
            })?;
        }
    }
    Ok(())
}
