//! The game as a linear program. Nothing here knows the closed form or the equalising system.
//!
//! With `A` the matrix of losses, scaled so that its largest entry is 1, the algorithm's program is
//! `max Σ x, A x ≤ 1` and the adversary's is its dual, `min Σ y, A y ≥ 1`.

use itertools::Itertools;

use super::losses::Losses;
use super::{AGREEMENT, Found};
use crate::error::Result;
use crate::lp::{Program, Solver};

/// Up to here the dense form is as small as the sparse one.
const DENSE_K: usize = 24;
const MICROLP_K: usize = 60;
/// An enclosure this narrow needs no further solve.
const TIGHT: f64 = 1e-10;
/// No one tolerance suits Clarabel at every k and β, so these are tried in turn.
const TOLERANCES: [f64; 3] = [1e-13, 1e-14, 1e-12];

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Algorithm,
    Adversary,
}

pub(super) fn solve(losses: &Losses, chosen: Option<Solver>) -> Result<Found> {
    match chosen {
        Some(solver) => solve_with(losses, solver),
        None if losses.k <= MICROLP_K => {
            solve_with(losses, Solver::Microlp).or_else(|_| solve_with(losses, Solver::Clarabel))
        }
        None => {
            solve_with(losses, Solver::Clarabel).or_else(|_| solve_with(losses, Solver::Microlp))
        }
    }
}

/// Solves one side's program after another, keeping each player's best strategy, until they meet.
fn solve_with(losses: &Losses, solver: Solver) -> Result<Found> {
    let k = losses.k;
    // microlp's tolerances are absolute and fixed, so larger numbers make them finer.
    let (scale, tolerances) = if solver == Solver::Microlp {
        (1e3, &TOLERANCES[..1])
    } else {
        (1.0, &TOLERANCES[..])
    };
    let (mut algorithm, mut adversary, mut failure) = (Best::default(), Best::default(), None);
    for (&tolerance, side) in tolerances
        .iter()
        .cartesian_product([Side::Algorithm, Side::Adversary])
    {
        match solver.solve(&build(losses, side, scale), tolerance) {
            // The matrix is symmetric, so any weights may serve either player.
            Ok(answer) => [Some(answer.values), answer.duals]
                .iter()
                .flatten()
                .for_each(|weights| {
                    let proved = losses.enclose(&weights[..k], None);
                    algorithm.offer(&weights[..k], proved.lower());
                    adversary.offer(&weights[..k], 1.0 - proved.upper());
                }),
            Err(error) => failure = Some(error),
        }
        if 1.0 - adversary.merit - algorithm.merit <= TIGHT {
            break;
        }
    }
    let value = losses.enclose(&algorithm.weights, Some(&adversary.weights));
    let width = value.upper() - value.lower();
    if width > AGREEMENT {
        let reason =
            format!("its answer proves the value only to {width:.0e}; try the other `solver`");
        return Err(failure.unwrap_or_else(|| solver.failure(reason)));
    }
    Ok(Found {
        algorithm: algorithm.weights,
        adversary: Some(adversary.weights),
        solver: Some(solver),
        value,
    })
}

/// One player's best weights so far.
#[derive(Default)]
struct Best {
    weights: Vec<f64>,
    merit: f64,
}

impl Best {
    fn offer(&mut self, weights: &[f64], merit: f64) {
        if self.weights.is_empty() || merit > self.merit {
            *self = Self {
                weights: weights.to_vec(),
                merit,
            };
        }
    }
}

/// The weights are the first k variables, and the lines of the matrix are the first k rows.
fn build(losses: &Losses, side: Side, scale: f64) -> Program {
    let (k, sign) = (losses.k, if side == Side::Algorithm { 1.0 } else { -1.0 });
    let largest = losses.step(k - 1).loss;
    // Solvers drop such coefficients anyway, and subnormal floats are slow.
    let significant = |value: f64| if value < 1e-18 { 0.0 } else { value };
    let loss: Vec<f64> = (0..k)
        .map(|n| (losses.step(n).loss / largest).estimate())
        .collect();
    let mut program = Program::default();
    let weights: Vec<usize> = (0..k).map(|_| program.variable(sign * scale)).collect();
    if k <= DENSE_K {
        for i in 0..k {
            program.at_most(
                (0..k - i)
                    .map(|j| (weights[j], sign * loss[i + j]))
                    .collect(),
                sign * scale,
            );
        }
        return program;
    }
    // Running sums of x_j and of d(j) x_j leave each line two terms.
    let sums: Vec<[usize; 2]> = (0..k)
        .map(|_| [program.variable(0.0), program.variable(0.0)])
        .collect();
    for (i, [total, lost]) in sums.iter().rev().enumerate() {
        program.at_most(
            vec![
                (*total, sign * loss[i]),
                (*lost, sign * significant(losses.step(i).power.estimate())),
            ],
            sign * scale,
        );
    }
    for j in 0..k {
        for (which, coefficient) in [1.0, loss[j]].into_iter().enumerate() {
            let previous = j.checked_sub(1).map(|before| (sums[before][which], 1.0));
            program.equal(
                [(sums[j][which], -1.0), (weights[j], coefficient)]
                    .into_iter()
                    .chain(previous)
                    .collect(),
                0.0,
            );
        }
    }
    program
}
