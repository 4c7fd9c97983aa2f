//! Text as rows of cells, whichever separator it was saved with.

mod cells;
mod rows;
mod separator;

pub(super) use cells::{Notation, is_entry, is_number, split_pair};
pub(super) use rows::{Row, Separator, for_each_row};
pub(super) use separator::sample_of;

use crate::error::{Error, Result};

const MAX_LINE_BYTES: usize = 8 << 20;
/// How many rows of titles and comments may come on top of a table's limit: more than anyone types.
pub(super) const ROOM_FOR_HEADINGS: usize = 1_000;
/// A doubt may apply to every line of a file; the first few tell the user enough.
const MAX_LINE_WARNINGS: usize = 3;

/// The most that a table may hold.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub rows: usize,
    pub cells: usize,
}

pub(super) fn warn_of_line(warnings: &mut Vec<String>, row: &Row, doubt: &str) {
    if warnings.len() < MAX_LINE_WARNINGS {
        warnings.push(format!("line {} {doubt}", row.line));
    }
}

pub(super) fn is_total(cell: &str) -> bool {
    let name = cell.trim_end_matches(':').to_lowercase();
    ["total", "totals", "sum", "grand total"].contains(&name.as_str())
}

/// The rows that are not empty.
pub(super) struct TextTable {
    pub separator: Separator,
    /// Whether single spaces were taken to be part of cells, where they could also separate them.
    pub is_doubtful: bool,
    /// Whether it was a list in brackets, whose rows are numbered in place of its lines.
    pub is_list: bool,
    pub rows: Vec<Row>,
}

impl TextTable {
    /// Splits the text at the separator if that is known, and otherwise at the one that fits best.
    pub fn parse(text: &str, known: Option<Separator>, limits: Limits) -> Result<Self> {
        check_lines(text, limits.rows)?;
        let choice = match known {
            Some(separator) => separator.into(),
            None => separator::choose_separator(text),
        };
        let mut rows = Vec::new();
        let mut cells = 0;
        rows::for_each_row(text, choice.separator, |row| {
            cells += row.cells.len();
            if cells > limits.cells {
                let problem = format!("the table is past the limit of {} cells", limits.cells);
                return Err(Error::limit(format!("line {}", row.line), problem));
            }
            rows.push(row);
            Ok(())
        })?;
        Ok(Self {
            separator: choice.separator,
            is_doubtful: choice.is_doubtful,
            is_list: false,
            rows,
        })
    }

    /// Where an error or a warning should point for this row.
    pub fn place(&self, row: &Row) -> String {
        // Only a data frame has a row above its first.
        if row.line == 0 {
            return "the header".into();
        }
        let unit = if self.is_list { "row" } else { "line" };
        format!("{unit} {}", row.line)
    }
}

/// Refuses a vast table before any memory goes into its cells.
pub(super) fn check_lines(text: &str, max_rows: usize) -> Result<()> {
    let mut rows = 0;
    for (line, number) in text.lines().zip(1usize..) {
        let past_limit = |problem: String| Err(Error::limit(format!("line {number}"), problem));
        if line.len() > MAX_LINE_BYTES {
            let mebibytes = MAX_LINE_BYTES >> 20;
            return past_limit(format!("it is longer than the limit of {mebibytes} MiB"));
        }
        if line.bytes().any(|byte| byte.is_ascii_digit()) {
            rows += 1;
        }
        if rows > max_rows + ROOM_FOR_HEADINGS {
            return past_limit(format!("the table is past the limit of {max_rows} rows"));
        }
    }
    Ok(())
}
