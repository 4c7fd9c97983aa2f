//! A game from a table that was never text, such as a data frame, whose labels are known.

use std::iter::once;

use super::layout::MatrixLayout;
use super::{MatrixOptions, doubts, payoffs, summaries};
use crate::error::{Error, Result, quoted};
use crate::formats::Parsed;
use crate::formats::table::{Row, Separator, TextTable, is_entry};
use crate::matrix_game::MatrixGame;
use crate::number::parse_rational;

/// Reads a game from the labels of its columns and its labelled rows. An empty cell is missing.
///
/// Columns of words at the left name the rows instead, unless `options.labels` is false. What looks
/// like totals or like another kind of table is doubted, as in a file.
pub fn matrix_from_frame(
    columns: &[String],
    rows: &[(String, Vec<String>)],
    options: &MatrixOptions,
) -> Result<Parsed<MatrixGame>> {
    MatrixGame::check_shape(rows.len(), columns.len().min(1))?;
    let body = rows.iter().zip(1..);
    let body = body.map(|((label, cells), number)| row(number, label, cells));
    let table = TextTable {
        separator: Separator::Comma,
        is_doubtful: false,
        is_list: true,
        rows: once(row(0, "index", columns)).chain(body).collect(),
    };
    let layout = MatrixLayout::labelled(&table, options.labels);
    check_cells(&layout)?;

    let mut warnings = Vec::new();
    doubts::check(&layout, *options, &mut warnings)?;
    let game = MatrixGame::new(payoffs::read(&layout, *options, &mut warnings)?)?;
    if !doubts::is_settled(*options) {
        summaries::warn(&layout, &game, &mut warnings);
    }
    let names = |cells: Vec<&str>| cells.into_iter().map(String::from).collect();
    Ok(Parsed {
        value: game.labelled(names(layout.row_labels()), names(layout.column_labels())),
        warnings,
    })
}

fn row(line: usize, label: &str, cells: &[String]) -> Row {
    let cells = cells.iter().map(|cell| cell.trim());
    Row {
        line,
        cells: once(label).chain(cells).map(Box::from).collect(),
        is_marked: false,
        is_underlined: false,
    }
}

/// Names a cell that is no payoff by its labels, which is how its owner would look it up.
fn check_cells(layout: &MatrixLayout) -> Result<()> {
    let columns = layout.column_labels();
    for row in layout.body {
        for (cell, column) in row.texts().skip(layout.label_columns).zip(&columns) {
            if is_entry(cell) {
                continue;
            }
            let place = format!("row {}, column {}", quoted(row.cell(0)), quoted(column));
            if cell.is_empty() {
                return Err(Error::invalid(place, "the payoff is missing"));
            }
            parse_rational(cell).map_err(|error| error.within(place))?;
        }
    }
    Ok(())
}
