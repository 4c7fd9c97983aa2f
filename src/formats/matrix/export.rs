//! Writing a game in the format that a file's ending names.

use std::path::Path;

use super::words::DECLARING_CORNER;
use super::{cplex, nfg, parse_matrix};
use crate::error::{Error, Result};
use crate::formats::{csv_text, ending, labels, latex};
use crate::matrix_game::MatrixGame;
use crate::number::{Rational, plain};

fn writer_for(path: &Path) -> Result<fn(&MatrixGame) -> String> {
    match ending(path).as_str() {
        "csv" => Ok(csv),
        "nfg" => Ok(nfg::text),
        "lp" => Ok(cplex::text),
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
