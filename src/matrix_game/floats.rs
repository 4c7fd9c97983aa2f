//! Finding a matrix game's strategies in floating point.

use nalgebra::{DMatrix, DVector};

use super::MatrixGame;
use crate::error::Result;
use crate::lp::{Answer, Program, Solver};
use crate::number::{Rational, to_float};

/// Up to 100 × 100, the simplex method is quick and ends on a vertex, which is the best hint.
const MICROLP_CELLS: usize = 10_000;
/// Two digits finer than the nine that a proof should give.
const TOLERANCE: f64 = 1e-11;
/// An interior-point method leaves weights of about its tolerance on moves that are not played.
const LEAST_PLAYED_WEIGHT: f64 = 1e-7;
/// With payoffs of at least 1 the true weights are at most 1, so a larger one shows a singular
/// system.
const MAX_POLISHED_WEIGHT: f64 = 2.0;

/// A strategy for each player, not normalised.
pub(super) struct Weights {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

pub(super) fn is_played(weight: f64) -> bool {
    weight > LEAST_PLAYED_WEIGHT
}

pub(super) fn suitable_solver(payoffs: &DMatrix<Rational>) -> Solver {
    if payoffs.len() <= MICROLP_CELLS {
        Solver::Microlp
    } else {
        Solver::Clarabel
    }
}

/// Shifts and scales exactly first, so that tiny differences between vast entries survive.
pub(super) fn between_one_and_two(game: &MatrixGame) -> DMatrix<f64> {
    let payoffs = game.payoffs();
    let least = payoffs.iter().min().unwrap_or(&payoffs[0]);
    let most = payoffs.iter().max().unwrap_or(least);
    if least == most {
        return payoffs.map(|_| 1.0);
    }
    let range = most - least;
    payoffs.map(|payoff| 1.0 + to_float(&((payoff - least) / &range)))
}

/// The solver's strategies for a game whose payoffs are between 1 and 2.
pub(super) fn solve(matrix: &DMatrix<f64>, solver: Solver) -> Result<Weights> {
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
