//! Matrix games in CSV, and the choice among the matrix formats.

use std::path::Path;

use itertools::Itertools;

use super::cells::{Notation, is_number};
use super::decode::decode;
use super::table::{Row, Table};
use super::{Parsed, cplex, csv_text, ending, nfg};
use crate::error::{Error, Result};
use crate::games::matrix::{MAX_CELLS, MAX_SIDE, MatrixGame};
use crate::number::plain;

/// Reads a game from CSV or from Gambit's `.nfg`, whichever the bytes hold.
pub fn parse_matrix(bytes: &[u8]) -> Result<Parsed<MatrixGame>> {
    let Parsed { value: text, mut warnings } = decode(bytes)?;
    let value = match text.split_whitespace().take(2).collect_vec()[..] {
        ["NFG", version] if is_number(version) => nfg::parse(&text)?,
        ["EFG", version] if is_number(version) => {
            return Err(Error::invalid(
                "line 1",
                "this is a game tree; export it from Gambit in strategic form (.nfg)",
            ));
        }
        _ => from_table(Table::parse(&text, MAX_CELLS + 3 * MAX_SIDE)?, &mut warnings)?,
    };
    Ok(Parsed { value, warnings })
}

/// The game in the format that the path's ending names: `.csv`, `.nfg` or `.lp`.
pub fn matrix_text(game: &MatrixGame, path: &Path) -> Result<String> {
    let row = |(label, payoffs): (&String, Vec<String>)| [vec![label.clone()], payoffs].concat();
    let rows = game.payoffs().row_iter().map(|payoffs| payoffs.iter().map(plain).collect());
    match ending(path).as_str() {
        "csv" => Ok(csv_text(
            [""].into_iter().chain(game.column_labels().iter().map(String::as_str)),
            game.row_labels().iter().zip(rows).map(row),
        )),
        "nfg" => Ok(nfg::text(game)),
        "lp" => Ok(cplex::text(game)),
        _ => Err(Error::invalid("--export", "the file must end in .csv, .nfg or .lp")),
    }
}

/// Whether the cell is a name. What may be a mistyped or failed number is not, so it gets an error.
fn is_label(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['-', '+', '\u{2212}']).to_lowercase();
    let is_failed =
        ["nan", "inf", "infinity", "∞", "na", "n/a", "null", "#n/a", "#div/0!", "#value!", "#ref!", "#num!"]
            .contains(&bare.as_str());
    !cell.is_empty() && !is_number(cell) && !is_failed
}

/// Whether the cell is a name that could not be a slip of the hand in a number.
fn is_plain_label(cell: &str) -> bool {
    is_label(cell)
        && (cell.chars().filter(|c| c.is_alphabetic()).count() > 1
            || !cell.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()))
}

fn counts_from_zero<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.enumerate().all(|(at, cell)| cell == at.to_string())
}

/// Drops comments, and columns that are empty all the way down at the left.
fn tidied(mut rows: Vec<Row>, warnings: &mut Vec<String>) -> Vec<Row> {
    let width = rows.iter().rfind(|row| !row.is_marked).map(|row| row.cells.len());
    let has_labels = rows.iter().filter(|row| !row.is_marked).all(|row| !is_number(row.cell(0)));
    rows.retain(|row| {
        let fits = row.cells.len() > 1
            && width.is_none_or(|width| width == row.cells.len())
            && row.cells[1..].iter().all(|cell| is_number(cell));
        let is_data = row.is_marked && ((has_labels && fits) || !is_label(row.cell(0)));
        if is_data && warnings.len() < 3 {
            warnings
                .push(format!("line {} begins with # but was read as a row; delete it if it is a comment", row.line));
        }
        !row.is_marked || is_data
    });
    let margin = rows
        .iter()
        .filter(|row| row.numbers() > 0)
        .map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count())
        .min();
    rows.iter_mut().for_each(|row| _ = row.cells.drain(..margin.unwrap_or(0).min(row.cells.len() - 1)));
    rows
}

fn from_table(table: Table, warnings: &mut Vec<String>) -> Result<MatrixGame> {
    let (separator, is_spaced) = (table.separator, table.is_spaced());
    let rows = tidied(table.rows, warnings);
    let is_heading = |row: &Row| {
        let words = row.cells.iter().filter(|cell| is_plain_label(cell)).count();
        // A title may hold a year or a count, but a row of payoffs has at most one name.
        words == row.cells.iter().filter(|cell| !cell.is_empty()).count()
            || (words > 1 && is_plain_label(row.cell(0)) && words >= row.numbers())
    };
    let mut first = rows.iter().take_while(|row| is_heading(row)).count();
    // Numbers can name columns too, after an empty corner as pandas writes it.
    let corner = rows.get(first).map_or("-", |row| row.cell(0)).to_lowercase();
    let lacks_corner = is_spaced
        && rows.len() > first + 1
        && rows[first].cells.len() + 1 == rows[first + 1].cells.len()
        && counts_from_zero(rows[first].cells.iter().map(|cell| &**cell));
    let is_corner = corner.is_empty() || corner.starts_with("unnamed: ") || lacks_corner;
    first += usize::from(is_corner && rows.len() > first + 1);
    let (header, body) = (first.checked_sub(1).map(|at| &rows[at]), &rows[first..]);
    let Some(top) = body.first() else { return Err(Error::invalid("", "there is no row of payoffs")) };
    let width = top.cells.len();
    let header = header.filter(|header| header.cells.len() == width || header.cells.len() + 1 == width);
    if let Some(skipped) =
        rows[..first - usize::from(header.is_some())].iter().find(|row| row.numbers() > 0 || width == 1)
    {
        warnings.push(format!("line {} was taken for a title and skipped", skipped.line));
    }

    let is_index_name = |name: &str| ["", "index", "id", "row", "unnamed: 0"].contains(&name.to_lowercase().as_str());
    let names_rows = header.is_some_and(|header| {
        is_index_name(header.cell(0)) || (is_spaced && header.cells.len() < width && lacks_corner)
    });
    let has_row_labels =
        width > 1 && (names_rows || body.iter().all(|row| is_label(row.cell(0))) || counts_rows(header, body));
    if !has_row_labels {
        check_for_bare_index(header, body, warnings)?;
    }
    let skip = usize::from(has_row_labels);
    MatrixGame::check_shape(body.len(), width - skip)?;
    let notation = Notation::of(separator, body.iter().flat_map(|row| row.cells.iter().skip(skip).map(|cell| &**cell)));
    let payoffs = |row: &Row| {
        if row.cells.len() != width {
            return Err(Error::invalid(
                format!("line {}", row.line),
                format!("it has {} cells, and line {} has {width}", row.cells.len(), top.line),
            ));
        }
        let number = |column: usize| {
            notation
                .number(row.cell(column))
                .map_err(|error| error.within(format!("line {}, column {}", row.line, column + 1)))
        };
        (skip..width).map(number).collect()
    };
    let row_labels = body.iter().filter(|_| has_row_labels).map(|row| row.cell(0).to_string()).collect();
    let column_labels = header
        .iter()
        .flat_map(|header| header.cells.iter().rev().take(width - skip).rev())
        .map(|cell| cell.to_string())
        .collect();
    Ok(MatrixGame::new(body.iter().map(payoffs).try_collect()?)?.labelled(row_labels, column_labels))
}

/// Whether the rows are numbered in a first column that the header, being one cell short, leaves out.
fn counts_rows(header: Option<&Row>, body: &[Row]) -> bool {
    let is_numbered_from =
        |first: usize| body.iter().zip(first..).all(|(row, number)| row.cell(0) == number.to_string());
    header.is_some_and(|header| header.cells.len() > 1 && header.cells.len() < body[0].cells.len())
        && (is_numbered_from(0) || is_numbered_from(1))
}

/// A first row or column that reads 0, 1, 2, … may be payoffs, or pandas' names without their corner.
fn check_for_bare_index(header: Option<&Row>, body: &[Row], warnings: &mut Vec<String>) -> Result<()> {
    let (height, width) = (body.len(), body[0].cells.len());
    let across = header.is_none() && height > 1 && counts_from_zero(body[0].cells.iter().map(|cell| &**cell));
    let down = width > 1 && counts_from_zero(body.iter().map(|row| row.cell(0)));
    for (is_suspect, what, count, other) in [(across, "row", width, height), (down, "column", height, width)] {
        let doubt = format!("the first {what} counts from 0, so it could be an index or payoffs");
        if is_suspect && count > 2 {
            return Err(Error::invalid(
                format!("line {}", body[0].line),
                format!("{doubt}; delete an index, or write a payoff 0 as 0.0"),
            ));
        }
        if is_suspect && count == 2 && other > 2 {
            warnings.push(format!("line {}: {doubt}; it was read as payoffs", body[0].line));
        }
    }
    Ok(())
}
