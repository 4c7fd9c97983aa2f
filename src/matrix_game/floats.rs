//! Finding a matrix game's strategies in floating point.

use dashu_base::BitTest;
use nalgebra::{DMatrix, DVector};

use super::MatrixGame;
use super::dense::{self, Weights};
use crate::error::Result;
use crate::lp::{Answer, Program, Solver};
use crate::number::{IBig, Rational, numerator_over};

/// Up to 100 × 100, the simplex method is quick and ends on a vertex, which is the best hint.
const MICROLP_CELLS: usize = 10_000;
/// Clarabel takes about ten seconds at 1000 × 1000, and many minutes at 2000 × 2000.
const CLARABEL_CELLS: usize = 1_000_000;
/// A gap above this share of the payoffs' range is one that Clarabel may well narrow.
const STALLED_GAP: f64 = 1e-10;
/// Two digits finer than the nine that a proof should give.
const TOLERANCE: f64 = 1e-11;
/// An interior-point method leaves weights of about its tolerance on moves that are not played.
const LEAST_PLAYED_WEIGHT: f64 = 1e-7;
/// With payoffs of at least 1 the true weights are at most 1, so a larger one shows a singular
/// system.
const MAX_POLISHED_WEIGHT: f64 = 2.0;

pub(super) fn is_played(weight: f64) -> bool {
    weight > LEAST_PLAYED_WEIGHT
}

/// The strategies of the chosen solver, or else of the one that suits the game, and which it was.
pub(super) fn solve(matrix: &DMatrix<f64>, chosen: Option<Solver>) -> Result<(Weights, Solver)> {
    let suitable = if matrix.len() <= MICROLP_CELLS {
        Solver::Microlp
    } else {
        Solver::Dense
    };
    let solver = chosen.unwrap_or(suitable);
    let found = solve_by(matrix, solver)?;

    let may_ask_clarabel =
        chosen.is_none() && solver == Solver::Dense && matrix.len() <= CLARABEL_CELLS;
    let gap = found.gap(matrix);
    if may_ask_clarabel
        && gap > STALLED_GAP
        && let Ok(second) = solve_by(matrix, Solver::Clarabel)
        && second.gap(matrix) < gap
    {
        return Ok((second, Solver::Clarabel));
    }
    Ok((found, solver))
}

/// Shifts and scales exactly first, so that tiny differences between vast entries survive.
pub(super) fn between_one_and_two(game: &MatrixGame) -> DMatrix<f64> {
    let payoffs = game.payoffs();
    let least = payoffs.iter().min().unwrap_or(&payoffs[0]);
    let most = payoffs.iter().max().unwrap_or(least);
    if least == most {
        return payoffs.map(|_| 1.0);
    }
    // Integers over the common denominator spare a reduction for each entry.
    let whole = |payoff: &Rational| numerator_over(payoff, game.denominator());
    let floor = whole(least);
    let range = whole(most) - &floor;
    let excess_bits = range.bit_len().saturating_sub(u64::BITS as usize);
    let leading = |number: IBig| (number >> excess_bits).to_f64().value();
    let scale = leading(range);
    DMatrix::from_fn(payoffs.nrows(), payoffs.ncols(), |row, column| {
        1.0 + leading(whole(&payoffs[(row, column)]) - &floor) / scale
    })
}

/// The solver's strategies for a game whose payoffs are between 1 and 2.
fn solve_by(matrix: &DMatrix<f64>, solver: Solver) -> Result<Weights> {
    if solver == Solver::Dense {
        return Ok(solve_densely(matrix));
    }
    let answer = solve_for_minimizer(matrix, solver)?;
    let rows = match answer.duals {
        Some(duals) => duals,
        None => solve_for_minimizer(&with_players_swapped(matrix), solver)?.values,
    };
    Ok(Weights {
        rows,
        columns: answer.values,
    })
}

/// The dense method's work grows fastest with the columns, so they should be the fewer.
fn solve_densely(matrix: &DMatrix<f64>) -> Weights {
    if matrix.ncols() <= matrix.nrows() {
        return dense::solve(matrix);
    }
    let swapped = dense::solve(&with_players_swapped(matrix));
    Weights {
        rows: swapped.columns,
        columns: swapped.rows,
    }
}

/// The game as the other player sees it, again between 1 and 2.
fn with_players_swapped(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    matrix.transpose().map(|payoff| 3.0 - payoff)
}

/// `max Σ y, A y ≤ 1`. Its duals are the maximizer's weights.
fn solve_for_minimizer(matrix: &DMatrix<f64>, solver: Solver) -> Result<Answer> {
    let mut program = Program::default();
    let variables: Vec<usize> = (0..matrix.ncols()).map(|_| program.variable(1.0)).collect();
    for row in matrix.row_iter() {
        let terms = variables.iter().copied().zip(row.iter().copied());
        program.at_most(terms.collect(), 1.0);
    }
    solver.solve(&program, TOLERANCE)
}

/// Equalises the payoffs on the moves that are played, if both players play equally many.
pub(super) fn polish(matrix: &DMatrix<f64>, found: &Weights) -> Option<Weights> {
    let rows = support(&found.rows);
    let columns = support(&found.columns);
    if rows.len() != columns.len() || rows.is_empty() {
        return None;
    }
    let core = matrix.select_rows(&rows).select_columns(&columns);
    Some(Weights {
        rows: equalise(core.transpose(), &rows, matrix.nrows())?,
        columns: equalise(core, &columns, matrix.ncols())?,
    })
}

fn support(weights: &[f64]) -> Vec<usize> {
    (0..weights.len())
        .filter(|&at| is_played(weights[at]))
        .collect()
}

/// Weights for all `moves` of a player, which make each row of `core` pay 1.
fn equalise(core: DMatrix<f64>, support: &[usize], moves: usize) -> Option<Vec<f64>> {
    let solution = core.lu().solve(&DVector::repeat(support.len(), 1.0))?;
    let mut weights = vec![0.0; moves];
    for (&at, &weight) in support.iter().zip(&solution) {
        weights[at] = weight;
    }
    let is_sound = |weight: &f64| weight.abs() < MAX_POLISHED_WEIGHT;
    weights.iter().all(is_sound).then_some(weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Theorem 4's game, whose optimal weights span many orders of magnitude.
    fn graded(size: usize, beta: f64) -> DMatrix<f64> {
        let payoff = |steps: usize| {
            if steps < size {
                beta.powi(steps as i32)
            } else {
                1.0
            }
        };
        DMatrix::from_fn(size, size, |row, column| 1.0 + payoff(row + column))
    }

    #[test]
    fn clarabel_stands_in_where_the_dense_method_stalls() {
        let mut stand_ins = 0;
        for beta in [0.3, 0.5, 0.7, 0.8, 0.85, 0.99] {
            let matrix = graded(101, beta);
            let (dense, chosen) = solve(&matrix, Some(Solver::Dense)).unwrap();
            assert_eq!(chosen, Solver::Dense);
            let (found, solver) = solve(&matrix, None).unwrap();
            if solver == Solver::Clarabel {
                assert!(found.gap(&matrix) < dense.gap(&matrix));
                stand_ins += 1;
            }
        }
        assert!(stand_ins > 0);
    }
}
