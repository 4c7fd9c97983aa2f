//! Finding the header of a table of jobs, and the columns that it names.

use itertools::Itertools;

use super::columns::{
    ARRIVAL, FIELDS, Field, JobColumns, LENGTH, VALUE, is_called, job_columns_in,
};
use crate::error::{Error, Result, quoted};
use crate::formats::table::{ROOM_FOR_HEADINGS, Row, Separator, TextTable};

/// Where each part of a job stands in a row.
pub(super) struct Columns {
    pub arrival: usize,
    pub length: usize,
    pub value: usize,
    pub name: Option<usize>,
    /// The headings of the other columns.
    pub ignored: Vec<String>,
    /// The number of cells in a full row.
    pub width: usize,
    /// Whether each word of the header could also have had a column of its own.
    pub is_doubtful: bool,
}

impl Columns {
    /// From the header and the rows below it.
    pub fn of(header: &Row, rows: &[Row], separator: Separator) -> Result<Self> {
        let mut headings = headings_of(header, separator);
        let mut is_doubtful = false;
        if separator.is_spaced() {
            let words = headings.len();
            headings = lined_up(headings, rows);
            is_doubtful = headings.len() == words && headings.first() == Some(&"");
        }
        let fault = |problem: String| Error::invalid(format!("line {}", header.line), problem);
        let required = |field: Field| {
            let position = field.position(&headings).map_err(fault)?;
            let missing = format!("the header has no column {}; add it", field.name);
            position.ok_or_else(|| fault(missing))
        };
        let names = headings.iter().positions(|cell| is_called(cell, "name"));
        let [arrival, length, value] = [required(ARRIVAL)?, required(LENGTH)?, required(VALUE)?];
        let name = names
            .at_most_one()
            .map_err(|_| fault("the column name appears twice; keep one".into()))?;
        let is_read = |at| [arrival, length, value].contains(&at) || name == Some(at);
        let ignored = (0..headings.len()).filter(|&at| !is_read(at));
        Ok(Self {
            arrival,
            length,
            value,
            name,
            ignored: ignored.map(|at| headings[at].to_string()).collect(),
            width: headings.len(),
            is_doubtful,
        })
    }

    /// The columns of the three numbers.
    pub fn numeric(&self) -> [usize; 3] {
        [self.arrival, self.length, self.value]
    }
}

/// The cells of a header. numpy writes them with commas even above cells that spaces separate.
fn headings_of(row: &Row, separator: Separator) -> Vec<&str> {
    if !separator.is_spaced() {
        return row.texts().collect();
    }
    let pieces = row.texts().flat_map(|cell| cell.split(','));
    pieces
        .filter(|piece| piece.contains(char::is_alphanumeric))
        .collect()
}

/// The headings of a table that spaces separate, with one above each column.
fn lined_up<'a>(mut headings: Vec<&'a str>, rows: &[Row]) -> Vec<&'a str> {
    let joined = without_second_words(&headings);
    let mut data = rows.iter().filter(|row| !row.is_marked);
    if data.all(|row| row.cells.len() == joined.len()) || has_bare_index(rows, joined.len()) {
        headings = joined;
    }
    if has_bare_index(rows, headings.len()) {
        headings.insert(0, "");
    }
    headings
}

/// The spaces also cut a heading such as `Arrival Time` in two. Its first word stands for it.
fn without_second_words<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let mut headings: Vec<&str> = words.iter().copied().take(1).collect();
    for (first, second) in words.iter().tuple_windows() {
        let together = format!("{first} {second}");
        let is_one_name = |field: &Field| field.answers_to(first) && field.answers_to(&together);
        if !FIELDS.iter().any(is_one_name) {
            headings.push(second);
        }
    }
    headings
}

/// Whether the rows begin with an index that has no heading, as pandas and R print it.
fn has_bare_index(rows: &[Row], headings: usize) -> bool {
    rows.iter().enumerate().all(|(at, row)| {
        let is_numbered = row.cell(0) == at.to_string() || row.cell(0) == (at + 1).to_string();
        is_numbered && row.cells.len() == headings + 1
    })
}

/// How well a row would serve as the header. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    has_own_names: bool,
    fields_named: usize,
    is_unmarked: bool,
    /// Of rows the first is best, and of comments the last, which is nearest to the jobs.
    position: isize,
}

/// The position of the header: the row that names the most fields. A comment may name them too,
/// and serves only if no other row does.
pub(super) fn find(table: &TextTable) -> Result<usize> {
    let merit = |at: usize| {
        let row = &table.rows[at];
        let headings = headings_of(row, table.separator);
        let is_named = |field: &&Field| headings.iter().any(|cell| field.answers_to(cell));
        let direction = if row.is_marked { 1 } else { -1 };
        Merit {
            has_own_names: job_columns_in(headings.iter().copied()) == Some(JobColumns::ByOwnNames),
            fields_named: FIELDS.iter().filter(is_named).count(),
            is_unmarked: !row.is_marked,
            position: direction * at as isize,
        }
    };
    // A job may be called `a`, but a header holds no two numbers beside that.
    let may_be_header = |&at: &usize| match merit(at).fields_named {
        0 => false,
        1 => table.rows[at].numbers() < 2,
        _ => true,
    };
    let top = 0..table.rows.len().min(ROOM_FOR_HEADINGS);
    let best = top.filter(may_be_header).max_by_key(|&at| merit(at));
    best.ok_or_else(|| no_known_header(&table.rows))
}

fn no_known_header(rows: &[Row]) -> Error {
    // pandas numbers the columns of a frame that has no names.
    let is_numbering = |row: &Row| {
        let filled = row.texts().filter(|cell| !cell.is_empty());
        filled.eq(["0", "1", "2"])
    };
    let is_job = |row: &Row| !row.is_marked && row.numbers() >= FIELDS.len() && !is_numbering(row);
    let Some(heading) = rows.iter().take_while(|row| !is_job(row)).last() else {
        let problem = "there is no header; begin with the columns arrival,length,value";
        return Error::invalid("line 1", problem);
    };
    let has_jobs = rows.iter().any(is_job);
    let heading = if has_jobs { heading } else { &rows[0] };
    let problem = format!(
        "{} names no column that is known; call the columns arrival, length and value",
        quoted(&heading.texts().join(","))
    );
    Error::invalid(format!("line {}", heading.line), problem)
}
