//! The maximizer's linear program in CPLEX LP format.

use itertools::Itertools;

use crate::matrix_game::MatrixGame;
use crate::number::to_float;

/// The format has no fractions, so each payoff is the nearest float. Names are `x1`, `x2`, …, since
/// readers differ in which characters they allow.
pub(super) fn text(game: &MatrixGame) -> String {
    let terms = |coefficients: Vec<f64>| {
        let term = |(row, coefficient): (usize, f64)| {
            format!(
                "{} {:e} x{}",
                if coefficient < 0.0 { '-' } else { '+' },
                coefficient.abs(),
                row + 1
            )
        };
        coefficients
            .into_iter()
            .enumerate()
            .map(term)
            .chunks(4)
            .into_iter()
            .map(|mut line| line.join(" "))
            .join("\n   ")
    };
    let columns = game.payoffs().column_iter().enumerate();
    let columns = columns
        .map(|(at, column)| {
            format!(
                " column{}: {} - v >= 0\n",
                at + 1,
                terms(column.iter().map(to_float).collect())
            )
        })
        .join("");
    let total = terms(vec![1.0; game.row_labels().len()]);
    format!(
        "\\ The optimum is the game's value; x1, x2, ... are the rows' probabilities.\n\
         Maximize\n value: v\nSubject To\n{columns} total: {total} = 1\nBounds\n v free\nEnd\n"
    )
}
