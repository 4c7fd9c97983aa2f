//! Splitting text into rows and cells, whichever separator it was saved with.

use std::borrow::Cow;

use super::cells::is_number;
use crate::error::{Error, Result};

/// How much of the text decides the separator.
const SAMPLE_BYTES: usize = 1 << 16;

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

    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }
}

/// The rows that are not empty.
pub(super) struct Table {
    pub separator: Separator,
    pub rows: Vec<Row>,
}

impl Table {
    /// Takes the separator that yields the most numbers, and then the fewest other cells.
    pub fn parse(text: &str, max_cells: usize) -> Result<Self> {
        use Separator::{Bar, Comma, Gap, Semicolon, Space, Tab};
        let end = (0..=SAMPLE_BYTES.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let demerit = |separator: &Separator| {
            let (mut numbers, mut others) = (0, 0);
            // The sample may end inside a quoted cell, which is no reason to reject the separator.
            _ = for_each_row(&text[..end], *separator, |row| {
                if !row.is_marked && row.numbers() > 0 {
                    (numbers, others) = (
                        numbers + row.numbers(),
                        others + row.cells.iter().filter(|cell| !cell.is_empty()).count() - row.numbers(),
                    );
                }
                Ok(())
            });
            (std::cmp::Reverse(numbers), others)
        };
        // Spaces separate only if nothing else does, since names and titles hold spaces and numbers too.
        let marked =
            [Comma, Semicolon, Tab, Bar].into_iter().min_by_key(|separator| (demerit(separator), *separator == Comma));
        let spaced = [Space, Gap].into_iter().min_by_key(demerit);
        let separator = marked.into_iter().chain(spaced).min_by_key(demerit).unwrap_or(Comma);
        let separator = if demerit(&separator) == demerit(&Comma) && !text[..end].contains([';', '\t']) {
            Comma
        } else {
            separator
        };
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
        Ok(Self { separator, rows })
    }

    pub fn is_spaced(&self) -> bool {
        matches!(self.separator, Separator::Space | Separator::Gap)
    }
}

fn for_each_row(text: &str, separator: Separator, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    let (delimiter, text): (u8, Cow<str>) = match separator {
        Separator::Semicolon => (b';', text.into()),
        Separator::Tab => (b'\t', text.into()),
        // A space before an opening quote would make the quote part of the cell.
        Separator::Comma => {
            (b',', if text.contains(", \"") { text.replace(", \"", ",\"").into() } else { text.into() })
        }
        Separator::Bar => (b'|', text.into()),
        Separator::Space => (b' ', text.replace('\t', " ").into()),
        Separator::Gap => (b'\t', text.replace("  ", "\t").into()),
    };
    let keeps_empty_cells = !matches!(separator, Separator::Space | Separator::Gap);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut record, mut line, mut start) = (csv::StringRecord::new(), 1, 0);
    while reader.read_record(&mut record).map_err(|cause| Error::invalid(format!("line {line}"), cause))? {
        let raw = &text[start..reader.position().byte() as usize];
        let own = raw.trim_start_matches('\n');
        let first_line = line + raw.len() - own.len();
        if own.trim_end().contains('\n') && own.matches('"').count() % 2 == 1 {
            return Err(Error::invalid(format!("line {first_line}"), "a quote opens here and never closes"));
        }
        (line, start) = (line + raw.matches('\n').count(), start + raw.len());
        if record.len() > 100_000 {
            return Err(Error::limit(format!("line {first_line}"), "it has more cells than the limit of 100000"));
        }
        let cells = record.iter().map(str::trim).filter(|cell| keeps_empty_cells || !cell.is_empty());
        let mut cells: Vec<Box<str>> = cells.map(Box::from).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if !cells.is_empty() {
            visit(Row { line: first_line, cells, is_marked: own.trim_start().starts_with('#') })?;
        }
    }
    Ok(())
}
