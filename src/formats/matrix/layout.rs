//! Finding the payoffs in a table.
//!
//! The rule: **words are labels and numbers are payoffs.** Rows of words at the top are titles, and
//! the last is the header if it spans the payoffs. Columns of words at the left label the rows.
//! Numbers are labels only where the table marks them so: by its corner cell, or by a rule under
//! its header. The caller's options overrule all this, and `doubts.rs` warns of other readings.

use super::MatrixOptions;
use super::words::{
    counting_start, counts, is_name, is_text, is_word, names_an_index, names_the_moves,
};
use crate::error::{Error, Result};
use crate::formats::table::{Row, TextTable};

/// The rows of payoffs, and what stands around them.
pub(super) struct MatrixLayout<'a> {
    pub table: &'a TextTable,
    pub titles: &'a [Row],
    pub header: Option<&'a Row>,
    /// The rows of payoffs; there is at least one.
    pub body: &'a [Row],
    /// The number of columns before the payoffs. The last of them names the rows.
    pub label_columns: usize,
}

impl<'a> MatrixLayout<'a> {
    pub fn of(table: &'a TextTable, options: MatrixOptions) -> Result<Self> {
        let rows = &table.rows[..];
        let mut body_start = count_headings(rows);
        let (headings, below) = rows.split_at(body_start);
        let header_is_next = match options.header {
            Some(true) => !ends_with_header(headings, below),
            Some(false) => false,
            None => is_marked_as_header(table, below, options)?,
        };
        if header_is_next {
            body_start += 1;
        }
        if body_start >= rows.len() {
            return Err(Error::invalid("", "there is no row of payoffs"));
        }

        let (above, body) = rows.split_at(body_start);
        let mut layout = Self {
            table,
            titles: above,
            header: None,
            body,
            label_columns: 0,
        };
        if let Some((last, titles)) = above.split_last() {
            if spans(last, &body[0]) && options.header != Some(false) {
                layout.header = Some(last);
                layout.titles = titles;
            } else if options.header == Some(true) {
                let problem = format!(
                    "this header has {} cells, and the next row has {}; use `header` no",
                    last.cells.len(),
                    layout.width()
                );
                return Err(Error::invalid(table.place(last), problem));
            }
        }
        layout.label_columns = layout.count_label_columns(options.labels);
        Ok(layout)
    }

    /// A table whose first row and first column are known to be labels.
    pub fn labelled(table: &'a TextTable, labels: Option<bool>) -> Self {
        let mut layout = Self {
            table,
            titles: &[],
            header: Some(&table.rows[0]),
            body: &table.rows[1..],
            label_columns: 0,
        };
        layout.label_columns = layout.count_label_columns(labels).max(1);
        layout
    }

    /// The number of cells in a row, labels included.
    pub fn width(&self) -> usize {
        self.body[0].cells.len()
    }

    pub fn column(&self, at: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body.iter().map(move |row| row.cell(at))
    }

    /// The cells that hold payoffs, row by row.
    pub fn payoff_cells(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let labels = self.label_columns;
        let rows = self.body.iter();
        rows.flat_map(move |row| row.texts().skip(labels))
    }

    /// The cells that name the rows, if any do.
    pub fn row_labels(&self) -> Vec<&'a str> {
        match self.label_columns {
            0 => Vec::new(),
            count => self.column(count - 1).collect(),
        }
    }

    /// The cells of the header that stand above payoffs.
    pub fn column_labels(&self) -> Vec<&'a str> {
        let Some(header) = self.header else {
            return Vec::new();
        };
        let payoff_columns = self.width() - self.label_columns;
        let corner_cells = header.cells.len().saturating_sub(payoff_columns);
        header.texts().skip(corner_cells).collect()
    }

    fn count_label_columns(&self, labels: Option<bool>) -> usize {
        let holds_labels = |&at: &usize| match labels {
            None => self.is_marked_as_labels(at) || self.column(at).all(is_name),
            Some(true) => at == 0 || self.column(at).all(is_name),
            Some(false) => false,
        };
        // The last column is always payoffs, so that words there get an error.
        (0..self.width() - 1).take_while(holds_labels).count()
    }

    /// Whether the header says that this column holds labels, even if they are numbers.
    fn is_marked_as_labels(&self, at: usize) -> bool {
        let Some(header) = self.header else {
            return false;
        };
        let name = header.cell(at);
        if at > 0 {
            // pandas' name for an index that was saved and read again.
            return name.to_lowercase().starts_with("unnamed: ");
        }
        // R and pandas print no corner above the rows' numbers. A lone word is only a title.
        let is_lone_word = header.cells.len() == 1 && is_word(name);
        let lacks_corner = header.cells.len() < self.width() && !is_lone_word;
        names_an_index(name) || ((lacks_corner || names_the_moves(name)) && counts(self.column(0)))
    }
}

/// Whether the header has a cell for each of the row's, with or without the corner.
fn spans(header: &Row, row: &Row) -> bool {
    header.cells.len() == row.cells.len() || header.cells.len() + 1 == row.cells.len()
}

/// The number of rows at the top that are titles or a header of words.
fn count_headings(rows: &[Row]) -> usize {
    let width = rows.last().map_or(0, |row| row.cells.len());
    let is_heading = |row: &Row| {
        let words = row.texts().filter(|cell| is_word(cell)).count();
        let filled = row.texts().filter(|cell| !cell.is_empty()).count();
        // A title may hold a year, unless it has the width of a row of payoffs.
        let is_sentence = is_word(row.cell(0)) && words > 1 && words >= row.numbers();
        words == filled || (is_sentence && row.cells.len() != width)
    };
    let is_above_wider_heading = |at: usize| {
        let is_wider = |next: &Row| next.cells.len() > rows[at].cells.len();
        let next = rows.get(at + 1);
        is_word(rows[at].cell(0)) && next.is_some_and(|next| is_wider(next) && is_heading(next))
    };
    (0..rows.len())
        .take_while(|&at| is_heading(&rows[at]) || is_above_wider_heading(at))
        .count()
}

/// Whether the last of the headings names each column of payoffs in the rows below.
fn ends_with_header(headings: &[Row], below: &[Row]) -> bool {
    let (Some(last), Some(first_row)) = (headings.last(), below.first()) else {
        return false;
    };
    let is_lone_title = last.cells.len() == 1 && first_row.numbers() > 1;
    spans(last, first_row) && !is_lone_title
}

/// Whether the table marks the first of these rows as its header, though it holds numbers.
fn is_marked_as_header(table: &TextTable, rows: &[Row], options: MatrixOptions) -> Result<bool> {
    let [top, next, ..] = rows else {
        return Ok(false);
    };
    if top.is_underlined && !next.is_underlined {
        return Ok(true);
    }
    // Between spaces, pandas' empty corner leaves the header one cell short.
    if table.separator.is_spaced() && top.cells.len() + 1 == next.cells.len() {
        return Ok(counting_start(top.texts()) == Some(0));
    }
    let corner = top.cell(0);
    // A label such as `#2` may stand among numbers, and tells nothing about them.
    let unmarked = rows[1..].iter().filter(|row| !row.is_marked);
    let labels = unmarked.map(|row| row.cell(0));
    if !corner.is_empty() {
        return Ok(names_an_index(corner) && !labels.clone().any(is_text));
    }
    // An empty corner could also be a payoff that was left out.
    let are_labels = options.labels == Some(true)
        || counts(labels.clone())
        || labels.clone().all(is_text)
        || labels.eq(top.texts().skip(1));
    if are_labels {
        return Ok(true);
    }
    Err(Error::invalid(
        format!("{}, column 1", table.place(top)),
        "the cell is empty; give its payoff, or use `header` yes if this row and column are labels",
    ))
}
