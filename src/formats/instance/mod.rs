//! Instance files, as a table or in JSON.

mod columns;
mod from_json;
mod from_table;
mod header;

use std::path::Path;

pub(super) use columns::{JobColumns, job_columns_in};
use itertools::Itertools;

use super::decode::decode;
use super::json::{after_comments, looks_like_json};
use super::table::{Limits, Separator, TextTable, is_total};
use super::{Parsed, csv_text, ending, foreign, labels, markdown};
use crate::error::{Error, Result};
use crate::model::{Instance, Job, MAX_JOBS};
use crate::number::plain;

/// The most jobs, each with a name and an index beside its three numbers.
const LIMITS: Limits = Limits {
    rows: MAX_JOBS,
    cells: 5 * MAX_JOBS,
};
/// The seconds from 1970 to September 2001.
const EARLIEST_UNIX_TIME: u64 = 1_000_000_000;
const OUR_HEADER: &str = "name,arrival,length,value";

/// Reads an instance from a table, JSON or JSON Lines, whichever the bytes hold.
pub fn parse_instance(bytes: &[u8]) -> Result<Parsed<Instance>> {
    let decoded = decode(bytes)?;
    let mut warnings = decoded.warnings;
    let text = markdown::unfenced(decoded.value, &mut warnings)?;
    let jobs = if looks_like_json(&text) {
        from_json::jobs(&text, &mut warnings)?
    } else {
        jobs_in_table(&text, &mut warnings).map_err(|error| explained(error, &text))?
    };
    let value = Instance::new(jobs)?;
    let first = value.origin();
    if first >= EARLIEST_UNIX_TIME {
        warnings.push(format!(
            "the arrivals begin at {first}, which looks like Unix time. They are read as steps \
             since the viewer came, so every reward is next to 0; subtract {first} from each, and \
             divide by the length of a step"
        ));
    }
    Ok(Parsed { value, warnings })
}

fn jobs_in_table(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Job>> {
    // Under our own header commas separate, whatever the names may hold.
    let is_ours = text.lines().next() == Some(OUR_HEADER);
    let table = TextTable::parse(text, is_ours.then_some(Separator::Comma), LIMITS)?;
    from_table::jobs(&table, warnings)
}

fn explained(error: Error, text: &str) -> Error {
    let items = after_comments(text).trim_start().strip_prefix('[');
    if items.is_some_and(|items| items.trim_start().starts_with(['[', '('])) {
        let problem = "this is a nested list; give each job as an object with arrival, length and \
            value, or save the jobs as CSV";
        return Error::invalid("", problem);
    }
    foreign::explained(error, text)
}

/// The instance as CSV if the path ends in `.csv`, and otherwise as JSON.
pub fn instance_text(instance: &Instance, path: &Path) -> String {
    let jobs = instance.jobs().iter();
    if ending(path) != "csv" {
        let lines = jobs.map(|job| serde_json::to_string(job).unwrap_or_default());
        return format!("{{\"jobs\": [\n{}\n]}}\n", lines.format(",\n"));
    }
    let rows = jobs.enumerate().map(|(position, job)| {
        let label = instance.label(position);
        vec![
            name_cell(job.name().unwrap_or(&label)),
            job.arrival().to_string(),
            job.length().to_string(),
            plain(job.value()),
        ]
    });
    csv_text(OUR_HEADER.split(','), rows)
}

/// An apostrophe keeps a job called `Total` from passing for a row of totals.
fn name_cell(name: &str) -> String {
    let cell = labels::to_cell(name);
    if is_total(&cell) {
        format!("'{cell}")
    } else {
        cell
    }
}
