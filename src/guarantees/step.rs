//! One step of sequential linear programming on the modes and their mixtures.
//!
//! A unit meets `Σ weight · mode`, which is a product of unknowns. A step replaces it by its linear
//! part near the present draft and solves that LP. The small LPs then judge the new modes.

use itertools::Itertools;

use super::draft::{Draft, FloatMode, Problem, probabilities};
use super::rows::{LinearDistribution, add_plan, add_probabilities, of_variables};
use crate::error::Result;
use crate::lp::{Program, Solver};

/// A mixture's weights may fall this many times as far as a lag's probability may move, since the
/// modes lie close together.
const WEIGHT_REACH: f64 = 4.0;

/// The modes that a step may put into a mixture.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Only those that are in it already, which are few. That halves the time of a step.
    Used,
    All,
}

/// Pairs of a mode and its weight.
type Mixture = Vec<(usize, f64)>;

/// What the linear model finds best.
pub(super) struct Step {
    /// The model's value, which the new modes may fall short of.
    pub promised: f64,
    pub modes: Vec<FloatMode>,
    /// For each unit after the first of each plan, in their order.
    mixtures: Vec<Mixture>,
}

impl Step {
    /// The best step that moves no probability by more than `radius`.
    pub fn new(problem: &Problem, draft: &Draft, radius: f64, reach: Reach) -> Result<Self> {
        let mut program = Program::default();
        let value = program.variable(1.0);
        let near = |mode: &FloatMode| add_near(&mut program, mode, radius);
        let modes = draft.modes.iter().map(near).collect_vec();
        let mut mixtures = Vec::new();
        for (own, plans) in modes.iter().zip(&draft.plans) {
            for plan in plans {
                let mut met = vec![of_variables(own)];
                for old_weights in &plan.then {
                    let old = old_weights.iter().copied().enumerate();
                    let old: Mixture = old.filter(|it| reach == Reach::All || it.1 > 0.0).collect();
                    let weights = add_weights(&mut program, &old, WEIGHT_REACH * radius);
                    met.push(add_linearised(
                        &mut program,
                        &weights,
                        &old,
                        &modes,
                        &draft.modes,
                    ));
                    mixtures.push((old, weights));
                }
                add_plan(&mut program, problem.beta, &met, value, 0.0);
            }
        }
        let values = solve(problem, program)?;
        let solved = |(old, weights): (Mixture, Vec<usize>)| {
            let mixture = old
                .iter()
                .map(|it| it.0)
                .zip(probabilities(&weights, &values));
            mixture.filter(|it| it.1 > 0.0).collect()
        };
        Ok(Self {
            promised: values[value],
            modes: modes.iter().map(|it| probabilities(it, &values)).collect(),
            mixtures: mixtures.into_iter().map(solved).collect(),
        })
    }

    /// The second-order correction: the best modes for this step's mixtures, which is a plain LP.
    /// It mends the rows that the linear model met and the true products miss by a little.
    pub fn corrected(&self, problem: &Problem) -> Result<Vec<FloatMode>> {
        let mut program = Program::default();
        let value = program.variable(1.0);
        let free = |_| add_probabilities(&mut program, problem.lags);
        let modes = self.modes.iter().map(free).collect_vec();
        let mixed = |mixture: &Mixture| -> LinearDistribution {
            let at_lag = |lag: usize| {
                mixture
                    .iter()
                    .map(|&(mode, weight)| (modes[mode][lag], weight))
                    .collect()
            };
            (0..problem.lags).map(at_lag).collect()
        };
        let mut mixtures = self.mixtures.iter();
        for own in &modes {
            for length in &problem.lengths {
                let mut met = vec![of_variables(own)];
                met.extend(mixtures.by_ref().take(length - 1).map(mixed));
                add_plan(&mut program, problem.beta, &met, value, 0.0);
            }
        }
        let values = solve(problem, program)?;
        Ok(modes.iter().map(|it| probabilities(it, &values)).collect())
    }
}

fn solve(problem: &Problem, mut program: Program) -> Result<Vec<f64>> {
    program.skips_refinement = problem.precision.skips_refinement;
    Ok(Solver::Clarabel
        .solve(&program, problem.precision.tolerance)?
        .values)
}

/// Adds probabilities that stay within `radius` of the old ones.
fn add_near(program: &mut Program, old: &[f64], radius: f64) -> Vec<usize> {
    let variables = add_probabilities(program, old.len());
    for (&variable, &old) in variables.iter().zip(old) {
        if old + radius < 1.0 {
            program.at_most(vec![(variable, 1.0)], old + radius);
        }
        add_floor(program, variable, old - radius);
    }
    variables
}

/// Adds a mixture's weights. They sum to 1, so to limit their fall also limits their rise.
fn add_weights(program: &mut Program, old: &Mixture, radius: f64) -> Vec<usize> {
    let variables = add_probabilities(program, old.len());
    for (&variable, (_, old)) in variables.iter().zip(old) {
        add_floor(program, variable, old - radius);
    }
    variables
}

fn add_floor(program: &mut Program, variable: usize, floor: f64) {
    if floor > 0.0 {
        program.at_most(vec![(variable, -1.0)], -floor);
    }
}

/// `Σ weight · old mode + Σ old weight · mode − Σ old weight · old mode`. The last sum is a
/// constant, which goes in as a multiple of `Σ weight = 1`.
///
/// Each lag gets a variable for this sum, since many rows use it and would each be as long.
fn add_linearised(
    program: &mut Program,
    weights: &[usize],
    old: &Mixture,
    modes: &[Vec<usize>],
    old_modes: &[FloatMode],
) -> LinearDistribution {
    if let [(only, _)] = old[..] {
        return of_variables(&modes[only]);
    }
    let mut sums = Vec::new();
    for lag in 0..modes[0].len() {
        let old_sum: f64 = old
            .iter()
            .map(|&(mode, weight)| weight * old_modes[mode][lag])
            .sum();
        let sum = program.variable(0.0);
        let mut terms = vec![(sum, -1.0)];
        for (&weight, &(mode, old_weight)) in weights.iter().zip(old) {
            terms.push((weight, old_modes[mode][lag] - old_sum));
            terms.push((modes[mode][lag], old_weight));
        }
        program.equal(terms, 0.0);
        sums.push(sum);
    }
    of_variables(&sums)
}
