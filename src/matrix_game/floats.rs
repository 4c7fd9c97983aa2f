//! Finding a matrix game's strategies in floating point.

use nalgebra::{DMatrix, DVector};

use crate::error::Result;
use crate::lp::{Program, Solver};
use crate::number::{Rational, to_float};

/// Weights for the rows and for the columns, not normalised.
type Pair = (Vec<f64>, Vec<f64>);

pub(super) fn suitable_solver(payoffs: &DMatrix<Rational>) -> Solver {
    if payoffs.len() <= 10_000 {
        Solver::Microlp
    } else {
        Solver::Clarabel
    }
}

/// The solver's strategies, and a polished pair where there is one.
pub(super) fn strategies(payoffs: &DMatrix<Rational>, solver: Solver) -> Result<Vec<Pair>> {
    let matrix = between_one_and_two(payoffs);
    let (columns, duals) = minimizer(&matrix, solver)?;
    let rows = match duals {
        Some(duals) => duals,
        None => minimizer(&matrix.transpose().map(|payoff| 3.0 - payoff), solver)?.0,
    };
    let found = (rows, columns);
    Ok(polish(&matrix, &found).into_iter().chain([found]).collect())
}

/// Shifts and scales exactly first, so that tiny differences between vast entries survive.
fn between_one_and_two(payoffs: &DMatrix<Rational>) -> DMatrix<f64> {
    let (least, most) = (
        payoffs.iter().min().unwrap_or(&Rational::ZERO).clone(),
        payoffs.iter().max().cloned(),
    );
    let range = most
        .map(|most| most - &least)
        .filter(|range| !range.is_zero())
        .unwrap_or(Rational::ONE);
    payoffs.map(|payoff| 1.0 + to_float(&((payoff - &least) / &range)))
}

/// `max Σ y, A y ≤ 1`, and its duals if the solver gives them.
fn minimizer(matrix: &DMatrix<f64>, solver: Solver) -> Result<(Vec<f64>, Option<Vec<f64>>)> {
    let mut program = Program::default();
    let columns: Vec<usize> = (0..matrix.ncols()).map(|_| program.variable(1.0)).collect();
    for row in matrix.row_iter() {
        program.at_most(
            columns.iter().copied().zip(row.iter().copied()).collect(),
            1.0,
        );
    }
    solver
        .solve(&program, 1e-11)
        .map(|answer| (answer.values, answer.duals))
}

/// Equalises the payoffs on the moves that are played, if both players play equally many.
fn polish(matrix: &DMatrix<f64>, (rows, columns): &Pair) -> Option<Pair> {
    let played = |weights: &[f64]| {
        (0..weights.len())
            .filter(|&at| weights[at] > 1e-7)
            .collect::<Vec<_>>()
    };
    let (played_rows, played_columns) = (played(rows), played(columns));
    if played_rows.len() != played_columns.len() || played_rows.is_empty() {
        return None;
    }
    let core = matrix
        .select_rows(&played_rows)
        .select_columns(&played_columns);
    let equalise = |system: DMatrix<f64>, played: &[usize], count: usize| {
        let solution = system.lu().solve(&DVector::repeat(played.len(), 1.0))?;
        let mut weights = vec![0.0; count];
        played
            .iter()
            .zip(solution.iter())
            .for_each(|(&at, &weight)| weights[at] = weight);
        weights
            .iter()
            .all(|weight| weight.abs() < 2.0)
            .then_some(weights)
    };
    Some((
        equalise(core.transpose(), &played_rows, rows.len())?,
        equalise(core, &played_columns, columns.len())?,
    ))
}
