//! Modes to start from. Two kinds are the optimum of a plain LP, and two are random.

use itertools::Itertools;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::draft::{Draft, FloatMode, Problem, TOLERANCE, normalised, probabilities};
use super::rows::{add_plan, add_probabilities, of_variables};
use crate::error::Result;
use crate::lp::{Program, Solver};

/// A random mode gets this much weight on every lag first, so that it can use any of them.
const LEAST_WEIGHT: f64 = 0.05;
/// A plan this near to the worst counts as one of the worst.
const AS_BAD: f64 = 2e-5;

/// The best algorithm with one mode.
pub(super) fn one_mode(problem: &Problem) -> Result<FloatMode> {
    let mut modes = best_without_mixing(problem, 1, |_, _| 0)?;
    Ok(modes.remove(0))
}

/// The number of pairs of a length and a count of units done, for a job that is half done.
pub(super) fn interruptions(problem: &Problem) -> usize {
    problem.lengths.iter().map(|length| length - 1).sum()
}

/// The best algorithm that has a mode for each way in which the `depth` innermost jobs can be half
/// done. A mode's number has a digit for each of them, the innermost last.
pub(super) fn mode_for_each_interruption(problem: &Problem, depth: u32) -> Result<Vec<FloatMode>> {
    let base = interruptions(problem);
    let count = base.pow(depth);
    best_without_mixing(problem, count, |own, interruption| {
        (own * base + interruption) % count
    })
}

/// The best modes when each interruption leads to just one, which makes the whole problem linear.
fn best_without_mixing(
    problem: &Problem,
    count: usize,
    mode_after: impl Fn(usize, usize) -> usize,
) -> Result<Vec<FloatMode>> {
    let mut program = Program::default();
    let value = program.variable(1.0);
    let modes: Vec<_> = (0..count)
        .map(|_| add_probabilities(&mut program, problem.lags))
        .collect();
    for (index, own) in modes.iter().enumerate() {
        let mut interruption = 0;
        for &length in &problem.lengths {
            let mut met = vec![of_variables(own)];
            for _unit in 1..length {
                met.push(of_variables(&modes[mode_after(index, interruption)]));
                interruption += 1;
            }
            add_plan(&mut program, problem.beta, &met, value, 0.0);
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

/// The draft with up to `count` more modes, and as good. Each is a mixture that a unit of one of
/// the worst plans meets, and that unit now meets it alone, so that a climb can fit it to that use.
pub(super) fn split(
    problem: &Problem,
    draft: &Draft,
    count: usize,
    random: &mut impl Rng,
) -> Result<Draft> {
    let mut uses = Vec::new();
    for (own, plans) in draft.plans.iter().enumerate() {
        for (index, plan) in plans.iter().enumerate() {
            if plan.value < draft.value + AS_BAD {
                uses.extend((0..plan.then.len()).map(|unit| (own, index, unit)));
            }
        }
    }
    let chosen = uses.choose_multiple(random, count).copied().collect_vec();
    let mut modes = draft.modes.clone();
    for &(own, index, unit) in &chosen {
        let weighted = || draft.plans[own][index].then[unit].iter().zip(&draft.modes);
        let at_lag = |lag: usize| weighted().map(|(weight, mode)| weight * mode[lag]).sum();
        modes.push((0..problem.lags).map(at_lag).collect());
    }
    let mut split = Draft::of(problem, modes)?;
    for (new, &(own, index, unit)) in (draft.modes.len()..).zip(&chosen) {
        let only_new = (0..split.modes.len()).map(|mode| f64::from(mode == new));
        split.plans[own][index].then[unit] = only_new.collect();
    }
    Ok(split)
}
