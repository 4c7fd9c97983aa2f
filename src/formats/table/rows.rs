//! Splitting text into rows and cells at a given separator.

use std::borrow::Cow;

use super::cells::is_number;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Semicolon,
    Tab,
    Comma,
    Bar,
    Space,
    /// Two or more spaces, so that a cell may hold single ones.
    Gap,
}

impl Separator {
    /// Whether the cells are lined up with spaces, so that an empty one leaves no trace.
    pub fn is_spaced(self) -> bool {
        matches!(self, Self::Space | Self::Gap)
    }

    /// Spreadsheets save with semicolons where the comma is the decimal mark.
    pub fn usual_decimal_mark(self) -> char {
        if self == Self::Semicolon { ',' } else { '.' }
    }

    fn delimiter(self) -> u8 {
        match self {
            Self::Semicolon => b';',
            Self::Tab | Self::Gap => b'\t',
            Self::Comma => b',',
            Self::Bar => b'|',
            Self::Space => b' ',
        }
    }

    /// The text with the one-byte delimiter between its cells.
    fn delimited(self, text: &str) -> Cow<'_, str> {
        match self {
            // A space before an opening quote would make the quote part of the cell.
            Self::Comma if text.contains(", \"") => text.replace(", \"", ",\"").into(),
            Self::Space => text.replace('\t', " ").into(),
            Self::Gap => text.replace("  ", "\t").into(),
            _ => text.into(),
        }
    }
}

pub struct Row {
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

    /// How many of the cells are numbers.
    pub fn numbers(&self) -> usize {
        self.texts().filter(|cell| is_number(cell)).count()
    }
}

/// Visits each row that is not empty.
pub fn for_each_row(
    text: &str,
    separator: Separator,
    mut visit: impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let text = separator.delimited(text);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator.delimiter())
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut line = 1;
    let mut start = 0;
    let fault = |line: usize, problem: &str| Error::invalid(format!("line {line}"), problem);
    while reader
        .read_record(&mut record)
        .map_err(|cause| fault(line, &cause.to_string()))?
    {
        // The reader passes over empty lines, which count all the same.
        let end = reader.position().byte() as usize;
        let source = text[start..end].trim_start_matches('\n');
        line += end - start - source.len();
        if has_open_quote(source) {
            return Err(fault(line, "a quote opens here and never closes"));
        }
        let cells = cells_of(&record, separator);
        if !cells.is_empty() {
            visit(Row {
                line,
                cells,
                is_marked: source.trim_start().starts_with('#'),
            })?;
        }
        line += source.matches('\n').count();
        start = end;
    }
    Ok(())
}

/// Whether the record ran on over several lines for want of a closing quote.
fn has_open_quote(source: &str) -> bool {
    source.trim_end().contains('\n') && source.matches('"').count() % 2 == 1
}

fn cells_of(record: &csv::StringRecord, separator: Separator) -> Vec<Box<str>> {
    let mut cells: Vec<Box<str>> = Vec::new();
    for cell in record.iter().map(str::trim) {
        if !(cell.is_empty() && separator.is_spaced()) {
            cells.push(cell.into());
        }
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells
}
