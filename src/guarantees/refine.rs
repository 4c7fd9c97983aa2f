//! Improving several modes at once, by a trust-region method.
//!
//! A unit meets `Σ weight · mode`, which is a product of unknowns. Each step replaces it by its
//! linear part near the present draft and solves that LP. The small LPs then judge the new modes.

use super::draft::{Draft, FloatMode, Problem, TOLERANCE, probabilities};
use super::rows::{LinearDistribution, add_plan, add_probabilities, of_variables};
use crate::effort::Effort;
use crate::error::Result;
use crate::lp::{Program, Solver};

/// How far one step may move a lag's probability. These came from trials on lengths up to 5.
const FIRST_RADIUS: f64 = 0.04;
const MAX_RADIUS: f64 = 0.15;
const MIN_RADIUS: f64 = 1e-5;
/// A mixture's weights may move this many times as far, since the modes lie close together.
const WEIGHT_REACH: f64 = 4.0;
/// Most climbs end in ten steps, and those that take forty gain little more.
const MAX_STEPS: usize = 40;
/// The climb ends when the LP promises less than this.
const LEAST_GAIN: f64 = 1e-7;
/// The usual thresholds of a trust region, on the share of its promise that a step kept.
const GOOD_STEP: f64 = 0.6;
const POOR_STEP: f64 = 0.25;

/// A draft that is at least as good. A step on which a solver fails counts as a poor one.
pub(super) fn refine(problem: &Problem, mut draft: Draft, effort: &Effort) -> Draft {
    let mut radius = FIRST_RADIUS;
    for _ in 0..MAX_STEPS {
        if radius < MIN_RADIUS || effort.must_stop() {
            break;
        }
        // A step's time was seen to grow as the power 3/2 of its LP's size.
        let size = problem.size(draft.modes.len());
        effort.count((size * size.isqrt()) as u64);
        let Ok((stepped, promised)) = step(problem, &draft, radius) else {
            radius /= 2.0;
            continue;
        };
        let promise = promised - draft.value;
        let gain = stepped.value - draft.value;
        if gain > 0.0 {
            draft = stepped;
        }
        if promise < LEAST_GAIN {
            break;
        }
        if gain > GOOD_STEP * promise {
            radius = (2.0 * radius).min(MAX_RADIUS);
        } else if gain < POOR_STEP * promise {
            radius /= 2.0;
        }
    }
    draft
}

/// The draft that the linear model finds best within the radius, and the model's value for it.
fn step(problem: &Problem, draft: &Draft, radius: f64) -> Result<(Draft, f64)> {
    let mut program = Program::default();
    let value = program.variable(1.0);
    let modes: Vec<_> = draft
        .modes
        .iter()
        .map(|mode| add_near(&mut program, mode, radius))
        .collect();
    for (own, plans) in modes.iter().zip(&draft.plans) {
        for plan in plans {
            let mut met = vec![of_variables(own)];
            for old_weights in &plan.then {
                let weights = add_near(&mut program, old_weights, WEIGHT_REACH * radius);
                met.push(linearised(&weights, old_weights, &modes, &draft.modes));
            }
            add_plan(&mut program, problem.beta, &met, value);
        }
    }
    let values = Solver::Clarabel.solve(&program, TOLERANCE)?.values;
    let modes = modes
        .iter()
        .map(|mode| probabilities(mode, &values))
        .collect();
    Ok((Draft::of(problem, modes)?, values[value]))
}

/// Adds probabilities that stay within `radius` of the old ones.
fn add_near(program: &mut Program, old: &[f64], radius: f64) -> Vec<usize> {
    let variables = add_probabilities(program, old.len());
    for (&variable, &old) in variables.iter().zip(old) {
        if old + radius < 1.0 {
            program.at_most(vec![(variable, 1.0)], old + radius);
        }
        if old - radius > 0.0 {
            program.at_most(vec![(variable, -1.0)], radius - old);
        }
    }
    variables
}

/// `Σ weight · old mode + Σ old weight · mode − Σ old weight · old mode`. The last sum is a
/// constant, which goes in as a multiple of `Σ weight = 1`.
fn linearised(
    weights: &[usize],
    old_weights: &[f64],
    modes: &[Vec<usize>],
    old_modes: &[FloatMode],
) -> LinearDistribution {
    let at_lag = |lag: usize| {
        let old_terms = old_weights.iter().zip(old_modes);
        let old_sum: f64 = old_terms.map(|(weight, mode)| weight * mode[lag]).sum();
        let mut terms = Vec::new();
        for index in 0..modes.len() {
            terms.push((weights[index], old_modes[index][lag] - old_sum));
            terms.push((modes[index][lag], old_weights[index]));
        }
        terms
    };
    (0..modes[0].len()).map(at_lag).collect()
}
