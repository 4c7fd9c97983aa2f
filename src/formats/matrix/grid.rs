//! From a table or a nested list to a game, with an account of how it was read.

use itertools::Itertools;

use super::layout::MatrixLayout;
use super::words::{DECLARING_CORNER, is_text, names_an_index};
use super::{MatrixFile, MatrixOptions, brackets, doubts, payoffs, summaries};
use crate::error::Result;
use crate::formats::table::{Limits, Row, Separator, TextTable, is_entry, is_number, warn_of_line};
use crate::formats::{foreign, labels};
use crate::matrix_game::{MAX_CELLS, MAX_SIDE, MatrixGame};

/// The largest matrix, with a header and two columns of labels.
const LIMITS: Limits = Limits {
    rows: MAX_SIDE,
    cells: MAX_CELLS + 3 * MAX_SIDE,
};
/// How many skipped lines the account lists, so that it stays one line.
const LISTED_LINES: usize = 5;

pub(super) fn read(
    text: &str,
    options: MatrixOptions,
    warnings: &mut Vec<String>,
) -> Result<MatrixFile> {
    if let Some(list) = brackets::list_in(text, options.pairs) {
        return game_in(brackets::parse(list, LIMITS)?, options, warnings);
    }
    split(text)
        .and_then(|table| game_in(table, options, warnings))
        .map_err(|error| foreign::explained(error, text))
}

fn game_in(
    mut table: TextTable,
    mut options: MatrixOptions,
    warnings: &mut Vec<String>,
) -> Result<MatrixFile> {
    let corner = table.rows.first().map(|row| row.cell(0));
    let is_declared = corner == Some(DECLARING_CORNER);
    let is_bare_list = table.is_list && table.rows.iter().flat_map(Row::texts).all(is_entry);
    if is_declared || is_bare_list {
        options.header.get_or_insert(is_declared);
        options.labels.get_or_insert(is_declared);
    }
    let comments = remove_comments(&mut table.rows, options.labels, warnings);
    remove_margin(&mut table.rows);

    let layout = MatrixLayout::of(&table, options)?;
    MatrixGame::check_shape(layout.body.len(), layout.width() - layout.label_columns)?;
    if !is_declared {
        doubts::check(&layout, options, warnings)?;
    }
    let game = MatrixGame::new(payoffs::read(&layout, options, warnings)?)?;
    if !doubts::is_settled(options) {
        summaries::warn(&layout, &game, warnings);
    }

    let names = |cells: Vec<&str>| cells.into_iter().map(labels::from_cell).collect();
    Ok(MatrixFile {
        game: game.labelled(names(layout.row_labels()), names(layout.column_labels())),
        reading: account(&layout, options, comments),
    })
}

fn split(text: &str) -> Result<TextTable> {
    // The comma after the corner is the separator, whatever the labels may hold.
    let after_corner = text.strip_prefix(DECLARING_CORNER).unwrap_or(text);
    let separator = after_corner.starts_with(',').then_some(Separator::Comma);
    let mut table = TextTable::parse(text, separator, LIMITS)?;
    // MATLAB prints `A =` above a matrix, which is no more a header than a comment is.
    if table.separator.is_spaced()
        && let Some(top) = table.rows.first_mut()
    {
        top.is_marked |= top.cells.len() == 2 && top.cell(1) == "=";
    }
    Ok(table)
}

/// Removes the lines that begin with `#`, and gives their numbers. Where the rows have labels, such
/// a line stays if it is a whole row.
fn remove_comments(
    rows: &mut Vec<Row>,
    labels: Option<bool>,
    warnings: &mut Vec<String>,
) -> Vec<usize> {
    let mut unmarked = rows.iter().filter(|row| !row.is_marked);
    let width = unmarked.clone().next_back().map(|row| row.cells.len());
    let is_as_wide = |row: &Row| width.is_none_or(|width| width == row.cells.len());
    let has_corner = unmarked
        .clone()
        .any(|row| is_as_wide(row) && names_an_index(row.cell(0)));
    let has_labels = labels.unwrap_or(has_corner || !unmarked.any(|row| is_number(row.cell(0))));

    let mut comments = Vec::new();
    rows.retain(|row| {
        // A spreadsheet's `#N/A` is no comment, and must get its error.
        if !row.is_marked || !is_text(row.cell(0)) {
            return true;
        }
        let is_whole = row.cells.len() > 1 && is_as_wide(row) && row.texts().skip(1).all(is_entry);
        if is_whole && labels.is_none() {
            let doubt = if has_labels {
                "begins with # but was read as a row; delete a comment, or use `labels` yes"
            } else {
                "begins with # and was skipped; use `labels` yes if it is a row, or `labels` no"
            };
            warn_of_line(warnings, row, doubt);
        }
        let is_row = is_whole && has_labels;
        if !is_row {
            comments.push(row.line);
        }
        is_row
    });
    comments
}

/// Removes the columns at the left that are empty beside all the numbers.
fn remove_margin(rows: &mut [Row]) {
    let indent = |row: &Row| row.texts().take_while(|cell| cell.is_empty()).count();
    let with_numbers = rows.iter().filter(|row| row.texts().any(is_entry));
    let margin = with_numbers.map(indent).min().unwrap_or(0);
    for row in rows {
        row.cells.drain(..margin.min(indent(row)));
    }
}

fn account(layout: &MatrixLayout, options: MatrixOptions, comments: Vec<usize>) -> String {
    let height = layout.body.len();
    let width = layout.width() - layout.label_columns;
    let cells = if options.pairs { "pairs" } else { "payoffs" };
    let form = if layout.table.is_list {
        "in brackets".into()
    } else {
        format!("between {}", layout.table.separator.name())
    };
    let header = match layout.header {
        Some(row) => layout.table.place(row),
        None => "none".into(),
    };
    let labels = match layout.label_columns {
        0 => "none".into(),
        1 => "column 1".into(),
        last => format!("column {last}, and what is left of it was skipped"),
    };
    let titles = layout.titles.iter().map(|row| row.line);
    let skipped = list_of_lines(titles.chain(comments).sorted().collect());
    format!(
        "Read {height} × {width} {cells} {form}; header: {header}; labels: {labels}; \
         skipped: {skipped}."
    )
}

fn list_of_lines(lines: Vec<usize>) -> String {
    let listed = lines.iter().take(LISTED_LINES).join(", ");
    match lines.len() {
        0 => "no line".into(),
        1 => format!("line {listed}"),
        2..=LISTED_LINES => format!("lines {listed}"),
        count => format!("lines {listed} and {} more", count - LISTED_LINES),
    }
}
