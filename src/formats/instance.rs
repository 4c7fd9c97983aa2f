//! Instance files, in CSV or JSON.

use std::path::Path;

use itertools::Itertools;

use super::decode::decode;
use super::json::{Json, looks_like_json};
use super::table::{Notation, is_number};
use super::table::{ROOM_FOR_HEADINGS, Row, Table};
use super::{Parsed, csv_text, ending};
use crate::error::{Error, Result};
use crate::model::{Instance, Job, MAX_ARRIVAL, MAX_JOBS, MAX_LENGTH};
use crate::number::{plain, whole_number};

pub(super) const REQUIRED: [&str; 3] = ["arrival", "length", "value"];

/// Reads an instance from CSV or JSON, whichever the bytes hold.
pub fn parse_instance(bytes: &[u8]) -> Result<Parsed<Instance>> {
    let Parsed {
        value: text,
        mut warnings,
    } = decode(bytes)?;
    let jobs = if looks_like_json(&text) {
        from_json(&text)?
    } else {
        from_table(&Table::parse(&text, MAX_JOBS, 5 * MAX_JOBS)?, &mut warnings)?
    };
    Ok(Parsed {
        value: Instance::new(jobs)?,
        warnings,
    })
}

/// The instance as CSV if the path ends in `.csv`, and otherwise as JSON.
pub fn instance_text(instance: &Instance, path: &Path) -> String {
    if ending(path) != "csv" {
        let jobs = instance
            .jobs()
            .iter()
            .map(|job| serde_json::to_string(job).unwrap_or_default());
        return format!("{{\"jobs\": [\n{}\n]}}\n", jobs.format(",\n"));
    }
    let row = |(position, job): (usize, &Job)| {
        vec![
            instance.label(position),
            job.arrival().to_string(),
            job.length().to_string(),
            plain(job.value()),
        ]
    };
    csv_text(
        ["name"].into_iter().chain(REQUIRED),
        instance.jobs().iter().enumerate().map(row),
    )
}

fn from_json(text: &str) -> Result<Vec<Job>> {
    let job = |json: Json| {
        let fields = json.object()?;
        if fields
            .optional("tier", Json::number)?
            .is_some_and(|tier| !tier.is_zero())
        {
            return Err(Error::invalid(
                "tier",
                "tiers belong to certificates and families; give a plain value",
            ));
        }
        let arrival = fields.required("arrival", |json| json.whole(0, MAX_ARRIVAL))?;
        let length = fields.required("length", |json| json.whole(1, MAX_LENGTH))?;
        let job = Job::new(arrival, length, fields.required("value", Json::number)?)?;
        Ok(job.named(&fields.optional("name", Json::text)?.unwrap_or_default()))
    };
    let root = Json::parse(text)?;
    if root.is_list() {
        return root.list(job);
    }
    let missing = || {
        Error::invalid(
            "jobs",
            "the field is missing; give a list of jobs (in pandas, orient=\"records\")",
        )
    };
    root.object()?
        .optional("jobs", |json| json.list(job))?
        .ok_or_else(missing)
}

/// A header's cell, without what people put around a column's name.
fn column_name(cell: &str) -> String {
    cell.trim_matches(|c: char| !c.is_alphanumeric())
        .to_lowercase()
}

/// The names in a header. numpy writes them with commas even above cells that spaces separate.
fn column_names(row: &Row, is_spaced: bool) -> Vec<String> {
    let cells = row
        .texts()
        .skip(usize::from(is_spaced && row.cell(0) == "#"));
    cells
        .flat_map(|cell| cell.split(move |c| is_spaced && c == ','))
        .map(column_name)
        .filter(|name| !is_spaced || !name.is_empty())
        .collect()
}

/// Where the header is: the first row that names the most columns. A comment may name them too,
/// and serves only if no other row does.
fn find_header(table: &Table) -> Result<usize> {
    let named = |row: &Row| {
        let names = column_names(row, table.is_spaced());
        REQUIRED
            .iter()
            .filter(|name| names.iter().any(|other| other == *name))
            .count()
    };
    let top = table
        .rows
        .iter()
        .take(ROOM_FOR_HEADINGS)
        .enumerate()
        .rev()
        .filter(|(_, row)| named(row) > 0);
    let best =
        top.max_by_key(|(at, row)| (named(row), !row.is_marked, row.is_marked.then_some(*at)));
    best.map(|(at, _)| at).ok_or_else(|| {
        Error::invalid(
            "line 1",
            "there is no header; begin with the columns arrival,length,value",
        )
    })
}

/// The name of each column of the rows below the header.
fn columns_below(header: &Row, rows: &[Row], is_spaced: bool) -> Vec<String> {
    let mut names = column_names(header, is_spaced);
    // pandas and R print an index with no name above it.
    let is_indexed = |(at, row): (usize, &Row)| {
        row.cells.len() == names.len() + 1
            && [at, at + 1]
                .iter()
                .any(|number| row.cell(0) == number.to_string())
    };
    if is_spaced && rows.iter().enumerate().all(is_indexed) {
        names.insert(0, String::new());
    }
    names
}

fn from_table(table: &Table, warnings: &mut Vec<String>) -> Result<Vec<Job>> {
    let (titles, rest) = table.rows.split_at(find_header(table)?);
    let (header, rows) = (&rest[0], &rest[1..]);
    let like_a_job = titles
        .iter()
        .find(|row| !row.is_marked && row.numbers() >= REQUIRED.len());
    warnings.extend(
        like_a_job.map(|row| format!("line {} is above the header, and was skipped", row.line)),
    );
    let names = columns_below(header, rows, table.is_spaced());
    let fault = |problem: String| Error::invalid(format!("line {}", header.line), problem);
    let column = |name: &str| {
        let found = names.iter().positions(|other| other == name).at_most_one();
        found.map_err(|_| fault(format!("the column {name} appears twice; keep one")))
    };
    let missing = |name| fault(format!("the header has no column {name}; add it"));
    let columns: Vec<usize> = REQUIRED
        .iter()
        .map(|name| column(name)?.ok_or_else(|| missing(name)))
        .try_collect()?;
    let name_column = column("name")?;
    let notation = Notation::of(
        table.separator.usual_decimal_mark(),
        rows.iter()
            .flat_map(|row| columns.iter().map(|&at| row.cell(at))),
    );

    let mut jobs = Vec::with_capacity(rows.len());
    for row in rows {
        if row.is_marked {
            if row.cells.len() > names.len() || !columns.iter().all(|&at| is_number(row.cell(at))) {
                continue;
            }
            if warnings.len() < 3 {
                warnings.push(format!(
                    "line {} begins with # but was read as a job; delete it if it is a comment",
                    row.line
                ));
            }
        }
        let job = job_in(row, &columns, names.len(), table.is_spaced(), &notation);
        let job = job
            .map_err(|error| error.within(format!("line {} (row {})", row.line, jobs.len() + 1)))?;
        jobs.push(
            job.named(name_column.map_or("", |at| row.cell(at)))
                .on_line(row.line),
        );
    }
    Ok(jobs)
}

fn job_in(
    row: &Row,
    columns: &[usize],
    width: usize,
    is_spaced: bool,
    notation: &Notation,
) -> Result<Job> {
    // Between spaces an empty cell leaves no trace, so a short row could shift its numbers.
    if row.cells.len() > width
        || (is_spaced && row.cells.len() < width && columns.iter().any(|&at| at >= 3))
    {
        let problem = format!(
            "it has {} cells and the header has {width}; quote a cell that holds the separator",
            row.cells.len()
        );
        return Err(Error::invalid("", problem));
    }
    let in_column =
        |which: usize| move |error: Error| error.within(format!("column {}", REQUIRED[which]));
    let number = |which: usize| {
        notation
            .number(row.cell(columns[which]))
            .map_err(in_column(which))
    };
    let arrival = whole_number(&number(0)?, 0, MAX_ARRIVAL).map_err(in_column(0))?;
    let length = whole_number(&number(1)?, 1, MAX_LENGTH).map_err(in_column(1))?;
    Job::new(arrival, length, number(2)?)
        .map_err(|_| Error::invalid("column value", "a value cannot be negative; give 0 or more"))
}
