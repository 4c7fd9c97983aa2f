//! The maximizer's linear program in CPLEX LP format.

use itertools::Itertools;

use crate::matrix_game::MatrixGame;
use crate::number::to_float;

/// Some readers stop at 255 characters to a line, and a term takes up to 33.
const TERMS_PER_LINE: usize = 4;

/// The format has no fractions, so each payoff is the nearest float. Names are `x1`, `x2`, …, since
/// readers differ in which characters they allow.
pub(super) fn text(game: &MatrixGame) -> String {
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
