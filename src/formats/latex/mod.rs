//! Tables for LaTeX, as files to `\input`. They need booktabs, and long ones longtable.

mod bounds;
mod cell;
mod table;
mod text;

use std::path::Path;

pub use bounds::bounds_latex;
use cell::Cell;
use table::LatexTable;

use super::{check_writable, ending};
use crate::error::{Error, Result};
use crate::matrix_game::MatrixGame;
use crate::number::{Brief, Rational, Rounding};

/// The longest payoff that is shown exactly: three such columns and the labels fit a page.
const EXACT_CHARACTERS: usize = 16;
/// The significant digits of a longer payoff, as many as papers usually print.
const ROUNDED_DIGITS: usize = 6;

/// Fails now if the path does not end in `.tex` or cannot be written.
pub fn check_latex_path(path: &Path) -> Result<()> {
    if ending(path) != "tex" {
        return Err(Error::invalid("`latex`", "the file must end in .tex"));
    }
    check_writable(path)
}

/// A table of plain strings. Cells that are numbers are set as numbers, and all else stays text.
pub(crate) fn latex_text<'a>(
    header: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let cells = |row: Vec<String>| row.iter().map(|text| Cell::any(text)).collect();
    let table = LatexTable {
        header: header.into_iter().map(Cell::text).collect(),
        rows: rows.into_iter().map(cells).collect(),
        key_columns: 1,
    };
    table.source("")
}

pub(super) fn matrix(game: &MatrixGame) -> String {
    let mut header = vec![Cell::text("")];
    header.extend(game.column_labels().iter().map(|label| Cell::text(label)));
    let mut rows = Vec::new();
    for (label, payoffs) in game.row_labels().iter().zip(game.payoffs().row_iter()) {
        let mut cells = vec![Cell::text(label)];
        cells.extend(payoffs.iter().map(payoff));
        rows.push(cells);
    }
    let table = LatexTable {
        header,
        rows,
        key_columns: 1,
    };
    table.source("The rows maximise. A payoff is exact unless it is marked as approximate.")
}

fn payoff(value: &Rational) -> Cell {
    match Brief::new(value, EXACT_CHARACTERS, ROUNDED_DIGITS, Rounding::Nearest) {
        Brief::Exact(exact) => Cell::number(&exact),
        Brief::Rounded(digits) => Cell::number(&digits).approximate(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_set_as_numbers_and_all_else_as_text() {
        let rows = [["[1, 2]", "-1e-13"], ["β ≤ 5%", "49/76"]];
        let rows = rows.map(|row| row.map(String::from).to_vec());
        let source = latex_text(["a_b", "1e3"], rows);
        for line in [
            r"\begin{tabular}{@{}lr@{}}",
            r"a\_b & 1e3 \\",
            r"{}[1, 2] & $-1 \times 10^{-13}$ \\",
            r"$\beta$ $\leq$ 5\% & $49/76$ \\",
        ] {
            assert!(source.lines().any(|written| written == line), "{source}");
        }
    }
}
