//! Matrix games: the choice among their formats.

mod cplex;
mod layout;
mod nfg;
mod pair;

use std::path::Path;

use itertools::Itertools;

use super::decode::decode;
use super::table::{Limits, Table};
use super::table::is_number;
use super::{Parsed, csv_text, ending};
use crate::error::{Error, Result};
use crate::matrix_game::{MAX_CELLS, MAX_SIDE, MatrixGame};
use crate::number::plain;

const LIMITS: Limits = Limits {
    rows: MAX_SIDE,
    cells: MAX_CELLS + 3 * MAX_SIDE,
};

/// Reads a game from CSV or from Gambit's `.nfg`, whichever the bytes hold.
pub fn parse_matrix(bytes: &[u8]) -> Result<Parsed<MatrixGame>> {
    let Parsed {
        value: text,
        mut warnings,
    } = decode(bytes)?;
    let value = match text.split_whitespace().take(2).collect_vec()[..] {
        ["NFG", version] if is_number(version) => nfg::parse(&text)?,
        ["EFG", version] if is_number(version) => {
            return Err(Error::invalid(
                "line 1",
                "this is a game tree; export it from Gambit in strategic form (.nfg)",
            ));
        }
        [first, ..] if first.starts_with("[[") || first == "[" => {
            return Err(Error::invalid(
                "line 1",
                "this is a nested list; save it as CSV, one row to a line and without brackets",
            ));
        }
        _ => layout::read(
            Table::parse(&text, None, LIMITS)?,
            &mut warnings,
        )?,
    };
    Ok(Parsed { value, warnings })
}

/// The game in the format that the path's ending names: `.csv`, `.nfg` or `.lp`.
pub fn matrix_text(game: &MatrixGame, path: &Path) -> Result<String> {
    let row = |(label, payoffs): (&String, Vec<String>)| [vec![label.clone()], payoffs].concat();
    let rows = game
        .payoffs()
        .row_iter()
        .map(|payoffs| payoffs.iter().map(plain).collect());
    match ending(path).as_str() {
        "csv" => Ok(csv_text(
            [""].into_iter()
                .chain(game.column_labels().iter().map(String::as_str)),
            game.row_labels().iter().zip(rows).map(row),
        )),
        "nfg" => Ok(nfg::text(game)),
        "lp" => Ok(cplex::text(game)),
        _ => Err(Error::invalid(
            "`export`",
            "the file must end in .csv, .nfg or .lp",
        )),
    }
}
