//! Modes to start from. Two kinds are the optimum of a plain LP, and one is random.

use rand::Rng;

use super::draft::{FloatMode, Problem, TOLERANCE, normalised, probabilities};
use super::rows::{add_plan, add_probabilities, of_variables};
use crate::error::Result;
use crate::lp::{Program, Solver};

/// A random mode gets this much weight on every lag first, so that it can use any of them.
const LEAST_WEIGHT: f64 = 0.05;

/// The best algorithm with one mode.
pub(super) fn one_mode(problem: &Problem) -> Result<FloatMode> {
    let mut modes = best_without_mixing(problem, 1, |_| 0)?;
    Ok(modes.remove(0))
}

/// The number of pairs of a length and a count of units done, for a job that is half done.
pub(super) fn interruptions(problem: &Problem) -> usize {
    problem.lengths.iter().map(|length| length - 1).sum()
}

/// The best algorithm that has a mode for each way in which the innermost job can be half done.
pub(super) fn mode_for_each_interruption(problem: &Problem) -> Result<Vec<FloatMode>> {
    best_without_mixing(problem, interruptions(problem), |interruption| interruption)
}

/// The best modes when each interruption leads to just one, which makes the whole problem linear.
fn best_without_mixing(
    problem: &Problem,
    count: usize,
    mode_after: impl Fn(usize) -> usize,
) -> Result<Vec<FloatMode>> {
    let mut program = Program::default();
    let value = program.variable(1.0);
    let modes: Vec<_> = (0..count)
        .map(|_| add_probabilities(&mut program, problem.lags))
        .collect();
    for own in &modes {
        let mut interruption = 0;
        for &length in &problem.lengths {
            let mut met = vec![of_variables(own)];
            for _unit in 1..length {
                met.push(of_variables(&modes[mode_after(interruption)]));
                interruption += 1;
            }
            add_plan(&mut program, problem.beta, &met, value);
        }
    }
    let values = Solver::Clarabel.solve(&program, TOLERANCE)?.values;
    Ok(modes
        .iter()
        .map(|mode| probabilities(mode, &values))
        .collect())
}

/// The mode with each probability multiplied by a random factor from `1 / spread` to `spread`.
pub(super) fn shaken(mode: &FloatMode, spread: f64, random: &mut impl Rng) -> FloatMode {
    let mut weights = Vec::new();
    for probability in mode {
        let factor = random.random_range(1.0..spread);
        let factor = if random.random_bool(0.5) {
            factor
        } else {
            1.0 / factor
        };
        weights.push((probability + LEAST_WEIGHT) * factor);
    }
    normalised(weights)
}
