//! The cells of a log that have a role, packed so that millions of rows take little memory.

use itertools::Itertools;
use std::collections::HashMap;

use super::header::{Header, Role};
use crate::error::{Error, Result, quoted};
use crate::formats::table::{Row, for_each_row, is_total};

/// The roles whose text is kept, in the order of [`Role::ALL`].
const KEPT: [Role; 3] = [Role::Time, Role::Duration, Role::Price];

pub(super) struct Cells {
    /// Each row's session, by its place among the names in order.
    pub sessions: Vec<u32>,
    lines: Vec<usize>,
    /// The kept cells end to end, and the cuts around them.
    text: String,
    cuts: Vec<usize>,
}

impl Cells {
    pub fn under(header: &Header, text: &str) -> Result<Self> {
        let mut cells = Self {
            sessions: Vec::new(),
            lines: Vec::new(),
            text: String::new(),
            cuts: vec![0],
        };
        let mut numbers: HashMap<Box<str>, u32> = HashMap::new();
        for_each_row(text, header.separator, |row| {
            // Files that were joined repeat their header.
            let is_header = row.line <= header.row.line || row.cells == header.row.cells;
            let is_comment =
                row.is_marked && KEPT.iter().any(|it| header.cell(*it, &row).is_empty());
            if is_header || is_comment {
                return Ok(());
            }
            cells.lines.push(row.line);
            check(header, &row).map_err(|error| error.within(cells.place(cells.sessions.len())))?;
            let next = numbers.len() as u32;
            let session = header.cell(Role::Session, &row);
            cells
                .sessions
                .push(*numbers.entry(session.into()).or_insert(next));
            for role in KEPT {
                cells.text += header.cell(role, &row);
                cells.cuts.push(cells.text.len());
            }
            Ok(())
        })?;

        // Numbers in the order of first sight would make a result depend on the order of the rows.
        let mut places = vec![0; numbers.len()];
        for (place, (_, number)) in (0..).zip(numbers.into_iter().sorted_unstable()) {
            places[number as usize] = place;
        }
        for session in &mut cells.sessions {
            *session = places[*session as usize];
        }
        Ok(cells)
    }

    /// For any role but the session.
    pub fn cell(&self, row: usize, role: Role) -> &str {
        let at = row * KEPT.len() + (role as usize - KEPT[0] as usize);
        &self.text[self.cuts[at]..self.cuts[at + 1]]
    }

    pub fn column(&self, role: Role) -> impl Iterator<Item = &str> {
        (0..self.sessions.len()).map(move |row| self.cell(row, role))
    }

    fn place(&self, row: usize) -> String {
        format!("line {} (row {})", self.lines[row], row + 1)
    }

    pub fn blame(&self, error: Error, row: usize, heading: &str) -> Error {
        error.within(format!("{}, column {}", self.place(row), quoted(heading)))
    }
}

fn check(header: &Header, row: &Row) -> Result<()> {
    let (cells, width) = (row.cells.len(), header.row.cells.len());
    // Between spaces an empty cell leaves no trace, so it would shift those after it.
    if cells > width || (cells < width && header.separator.is_spaced()) {
        let problem = format!(
            "it has {cells} cells and the header has {width}; quote a cell that holds the separator"
        );
        return Err(Error::invalid("", problem));
    }
    let is_empty = |role: &Role| header.cell(*role, row).is_empty();
    let Some(role) = Role::ALL.into_iter().find(is_empty) else {
        return Ok(());
    };
    if row.texts().any(is_total) {
        return Err(Error::invalid(
            "",
            "this looks like a row of totals; delete it",
        ));
    }
    let place = format!("column {}", quoted(header.heading(role)));
    let problem = format!(
        "the cell is empty; give the {}, or delete the row",
        role.name()
    );
    Err(Error::invalid(place, problem))
}
