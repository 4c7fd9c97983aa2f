//! Writing a game in the format that a file's ending names.

use std::path::Path;

use itertools::Itertools;

use super::words::DECLARING_CORNER;
use super::{nfg, parse_matrix};
use crate::error::{Error, Result};
use crate::formats::{csv_text, ending, labels, latex};
use crate::matrix_game::MatrixGame;
use crate::number::{Rational, plain, to_float};

/// Some readers of `.lp` stop at 255 characters to a line, and a term takes up to 33.
const TERMS_PER_LINE: usize = 4;

fn writer_for(path: &Path) -> Result<fn(&MatrixGame) -> String> {
    match ending(path).as_str() {
        "csv" => Ok(csv),
        "nfg" => Ok(nfg::text),
        "lp" => Ok(cplex),
        "tex" => Ok(latex::matrix),
        _ => Err(Error::invalid(
            "`export`",
            "the file must end in .csv, .nfg, .lp or .tex",
        )),
    }
}

/// Fails now if [`matrix_text`] would refuse the path's ending.
pub fn check_matrix_path(path: &Path) -> Result<()> {
    writer_for(path).map(drop)
}

/// The game in the format that the path's ending names: `.csv`, `.nfg`, `.lp` or `.tex`.
pub fn matrix_text(game: &MatrixGame, path: &Path) -> Result<String> {
    writer_for(path).map(|write| write(game))
}

/// The corner is empty, as other programs expect, unless the labels would then be mistaken.
fn csv(game: &MatrixGame) -> String {
    let corner = if labels_read_back(game) {
        ""
    } else {
        DECLARING_CORNER
    };
    csv_with(game, corner, plain)
}

/// Tries the labels on the reader. Zeros stand in for the payoffs, which may be very long.
fn labels_read_back(game: &MatrixGame) -> bool {
    let trial = csv_with(game, "", |_| "0".into());
    parse_matrix(trial.as_bytes()).is_ok_and(|parsed| {
        parsed.warnings.is_empty()
            && parsed.value.row_labels() == game.row_labels()
            && parsed.value.column_labels() == game.column_labels()
    })
}

fn csv_with(game: &MatrixGame, corner: &str, payoff_text: fn(&Rational) -> String) -> String {
    let mut header = vec![corner.to_string()];
    for label in game.column_labels() {
        header.push(labels::to_cell(label));
    }
    let labelled = game.row_labels().iter().zip(game.payoffs().row_iter());
    let rows = labelled.map(|(label, payoffs)| {
        let mut cells = vec![labels::to_cell(label)];
        cells.extend(payoffs.iter().map(payoff_text));
        cells
    });
    csv_text(header.iter().map(String::as_str), rows)
}

/// The maximizer's linear program in CPLEX LP format.
///
/// The format has no fractions, so each payoff is the nearest float. Names are `x1`, `x2`, …, since
/// readers differ in which characters they allow.
fn cplex(game: &MatrixGame) -> String {
    let mut constraints = String::new();
    for (column, number) in game.payoffs().column_iter().zip(1..) {
        let payoff = weighted_sum(column.iter().map(to_float));
        constraints += &format!(" column{number}: {payoff} - v >= 0\n");
    }
    let total = weighted_sum(game.row_labels().iter().map(|_| 1.0));
    format!(
        "\\ The optimum is the game's value; x1, x2, ... are the rows' probabilities.\n\
         Maximize\n value: v\nSubject To\n{constraints} total: {total} = 1\nBounds\n v free\nEnd\n"
    )
}

/// The sum of the rows' probabilities, each times its coefficient.
fn weighted_sum(coefficients: impl Iterator<Item = f64>) -> String {
    let mut terms = Vec::new();
    for (coefficient, number) in coefficients.zip(1..) {
        let sign = if coefficient < 0.0 { '-' } else { '+' };
        terms.push(format!("{sign} {:e} x{number}", coefficient.abs()));
    }
    let mut lines = terms.chunks(TERMS_PER_LINE).map(|line| line.join(" "));
    lines.join("\n   ")
}
