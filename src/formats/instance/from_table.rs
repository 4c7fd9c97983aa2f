//! Jobs in a table, one to a row.

use super::columns::{FIELDS, ignoring};
use super::header::{self, Columns};
use crate::error::{Error, Result};
use crate::formats::labels;
use crate::formats::table::{
    Notation, Row, Separator, TextTable, is_number, is_total, warn_of_line,
};
use crate::model::{Job, MAX_ARRIVAL, MAX_LENGTH};
use crate::number::whole_number;

pub(super) fn jobs(table: &TextTable, warnings: &mut Vec<String>) -> Result<Vec<Job>> {
    check_for_totals(&table.rows)?;
    let header_at = header::find(table)?;
    let titles = &table.rows[..header_at];
    let rows = &table.rows[header_at + 1..];
    let is_like_a_job = |row: &&Row| !row.is_marked && row.numbers() >= FIELDS.len();
    if let Some(row) = titles.iter().find(is_like_a_job) {
        warn_of_line(warnings, row, "is above the header, and was skipped");
    }
    let columns = Columns::of(&table.rows[header_at], rows, table.separator)?;
    if columns.is_doubtful {
        let doubt = "has two words that were read as one heading, and the first column was \
            skipped as an index; put commas between the cells if that is wrong";
        warn_of_line(warnings, &table.rows[header_at], doubt);
    }
    warnings.extend(ignoring(&columns.ignored));
    let numeric = columns.numeric();
    let numeric_cells = rows.iter().flat_map(|row| numeric.map(|at| row.cell(at)));
    let notation = Notation::of(table.separator.usual_decimal_mark(), numeric_cells);

    let mut jobs = Vec::with_capacity(rows.len());
    for row in rows {
        if row.is_marked {
            let has_numbers = numeric.iter().all(|&at| is_number(row.cell(at)));
            if !has_numbers || row.cells.len() > columns.width {
                continue;
            }
            let doubt = "begins with # but was read as a job; delete it if it is a comment";
            warn_of_line(warnings, row, doubt);
        }
        let place = || format!("line {} (row {})", row.line, jobs.len() + 1);
        let job = check_width(row, &columns, table.separator)
            .and_then(|()| job_in(row, &columns, &notation))
            .map_err(|error| error.within(place()))?;
        jobs.push(job);
    }
    Ok(jobs)
}

/// Refuses a spreadsheet's totals, which would pass for one more job.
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

fn check_width(row: &Row, columns: &Columns, separator: Separator) -> Result<()> {
    let cells = row.cells.len();
    let width = columns.width;
    // Between spaces an empty cell leaves no trace, so it would shift the numbers after it.
    let numbers_come_first = columns.numeric().iter().all(|&at| at < FIELDS.len());
    let may_be_shifted = separator.is_spaced() && cells < width && !numbers_come_first;
    if cells > width || may_be_shifted {
        let problem = format!(
            "it has {cells} cells and the header has {width}; quote a cell that holds the separator"
        );
        return Err(Error::invalid("", problem));
    }
    Ok(())
}

fn job_in(row: &Row, columns: &Columns, notation: &Notation) -> Result<Job> {
    let number = |at: usize| notation.number(row.cell(at));
    let arrival = number(columns.arrival)
        .and_then(|arrival| whole_number(&arrival, 0, MAX_ARRIVAL))
        .map_err(|error| error.within("column arrival"))?;
    let length = number(columns.length)
        .and_then(|length| whole_number(&length, 1, MAX_LENGTH))
        .map_err(|error| error.within("column length"))?;
    let value = number(columns.value).map_err(|error| error.within("column value"))?;
    let job = Job::new(arrival, length, value).map_err(|_| {
        Error::invalid("column value", "a value cannot be negative; give 0 or more")
    })?;
    let name = columns.name.map_or("", |at| row.cell(at));
    Ok(job.named(&labels::from_cell(name)).on_line(row.line))
}
