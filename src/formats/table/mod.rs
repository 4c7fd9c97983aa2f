//! Text as rows of cells, whichever separator it was saved with.

mod cells;
mod rows;
mod separator;

pub(super) use cells::{Notation, is_number};
pub(super) use rows::{Row, Separator};

use crate::error::{Error, Result};

const MAX_LINE_BYTES: usize = 8 << 20;
/// How many rows of titles and comments may come on top of a table's limit: more than anyone types.
pub(super) const ROOM_FOR_HEADINGS: usize = 1_000;

pub(super) fn is_total(cell: &str) -> bool {
    let name = cell.trim_end_matches(':').to_lowercase();
    ["total", "totals", "sum", "grand total"].contains(&name.as_str())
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
        let choice = separator::choose_separator(text);
        let mut rows = Vec::new();
        let mut cells = 0;
        rows::for_each_row(text, choice.separator, |row| {
            cells += row.cells.len();
            if cells > max_cells {
                let problem = format!("the table is past the limit of {max_cells} cells");
                return Err(Error::limit(format!("line {}", row.line), problem));
            }
            rows.push(row);
            Ok(())
        })?;
        check_for_totals(&rows)?;
        Ok(Self {
            separator: choice.separator,
            is_doubtful: choice.is_doubtful,
            rows,
        })
    }

    pub fn is_spaced(&self) -> bool {
        self.separator.is_spaced()
    }
}

/// Refuses a spreadsheet's totals, which would pass for one more job or move.
fn check_for_totals(rows: &[Row]) -> Result<()> {
    if let Some(last) = rows.iter().rfind(|row| !row.is_marked)
        && last.numbers() > 0
        && last.texts().any(is_total)
    {
        let problem = "this looks like a row of totals; delete it, or rename it";
        return Err(Error::invalid(format!("line {}", last.line), problem));
    }
    Ok(())
}

/// Refuses a vast table before any memory goes into its cells.
fn check_lines(text: &str, max_rows: usize) -> Result<()> {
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
