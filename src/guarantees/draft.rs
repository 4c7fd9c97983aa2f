//! A lag algorithm in floats. With its modes fixed, each of its plans is a small LP of its own.

use rayon::prelude::*;

use super::rows::{LinearDistribution, add_plan, add_probabilities};
use crate::error::Result;
use crate::lp::{Program, Solvers};

/// Clarabel's tolerance. A finer one is slower, and this one leaves six good digits in a mode.
pub(super) const TOLERANCE: f64 = 1e-9;
/// A probability below this is the solver's noise.
const NEGLIGIBLE: f64 = 1e-7;
/// Up to this length times lags, the simplex method is the quicker. Its plans are also sparser.
const SIMPLEX_SIZE: usize = 200;

/// How closely a climb works.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// For Clarabel.
    pub tolerance: f64,
    pub skips_refinement: bool,
    /// The lag may fall too fast by this probability, or the solver's noise could spoil a plan.
    pub slack: f64,
    /// A climb ends when a step promises less than this.
    pub least_gain: f64,
}

impl Precision {
    /// For the search.
    pub const ROUGH: Self = Self {
        tolerance: 1e-6,
        skips_refinement: true,
        slack: 1e-6,
        least_gain: 5e-6,
    };
    /// For its result, whose modes may then be simple fractions.
    pub const FINE: Self = Self {
        tolerance: TOLERANCE,
        skips_refinement: false,
        slack: 0.0,
        least_gain: 1e-7,
    };
}

/// What a design is for, and the room that it has.
#[derive(Clone)]
pub(super) struct Problem {
    /// The lengths above 1. A job of length 1 is always booked, and earns no less than any other.
    pub lengths: Vec<usize>,
    pub beta: f64,
    /// The lags are 0 to `lags − 1`.
    pub lags: usize,
    pub precision: Precision,
}

impl Problem {
    /// The triples of a mode, a unit and a lag. An LP over all plans has about two rows for each.
    pub fn size(&self, modes: usize) -> usize {
        modes * self.lengths.iter().sum::<usize>() * self.lags
    }
}

/// The probability of each lag.
pub(super) type FloatMode = Vec<f64>;

#[derive(Clone)]
pub(super) struct FloatPlan {
    /// The ratio that it keeps.
    pub value: f64,
    /// The weight of each route that books, in the order of `Booking::all`.
    pub bookings: Vec<f64>,
    /// For each unit from 1 on, the weight of each mode.
    pub then: Vec<Vec<f64>>,
}

/// Modes with their best plans.
#[derive(Clone)]
pub(super) struct Draft {
    pub modes: Vec<FloatMode>,
    /// By mode, and then by length.
    pub plans: Vec<Vec<FloatPlan>>,
    /// The least value of a plan.
    pub value: f64,
}

impl Draft {
    pub fn of(problem: &Problem, modes: Vec<FloatMode>) -> Result<Self> {
        let plans_of = |own: usize| -> Result<Vec<FloatPlan>> {
            let best = |&length: &usize| {
                best_plan(&modes, own, length, problem.beta, problem.precision.slack)
            };
            problem.lengths.iter().map(best).collect()
        };
        let plans: Vec<_> = (0..modes.len())
            .into_par_iter()
            .map(plans_of)
            .collect::<Result<_>>()?;
        let value = plans
            .iter()
            .flatten()
            .map(|plan| plan.value)
            .fold(1.0, f64::min);
        Ok(Self {
            modes,
            plans,
            value,
        })
    }

    /// The modes, by their total weight in the mixtures of the other modes' plans.
    pub fn least_used_first(&self) -> Vec<usize> {
        let weight = |mode: usize| -> f64 {
            let others = self
                .plans
                .iter()
                .enumerate()
                .filter(|(own, _)| *own != mode);
            let mixtures = others
                .flat_map(|(_, plans)| plans)
                .flat_map(|plan| &plan.then);
            mixtures.map(|weights| weights[mode]).sum()
        };
        let weights: Vec<f64> = (0..self.modes.len()).map(weight).collect();
        let mut modes: Vec<usize> = (0..self.modes.len()).collect();
        modes.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        modes
    }

    pub fn without(&self, dropped: &[usize], problem: &Problem) -> Result<Self> {
        let kept = (0..self.modes.len()).filter(|mode| !dropped.contains(mode));
        Self::of(problem, kept.map(|mode| self.modes[mode].clone()).collect())
    }
}

/// The best plan for the mode `own`. There always is one, since a job may just be dropped.
pub(super) fn best_plan(
    modes: &[FloatMode],
    own: usize,
    length: usize,
    beta: f64,
    slack: f64,
) -> Result<FloatPlan> {
    let mut program = Program::default();
    let value = program.variable(1.0);
    let certain = add_probabilities(&mut program, 1);
    let mixtures: Vec<_> = (1..length)
        .map(|_| add_probabilities(&mut program, modes.len()))
        .collect();
    let mut met = vec![mixed(&certain, &modes[own..=own])];
    met.extend(mixtures.iter().map(|weights| mixed(weights, modes)));
    let bookings = add_plan(&mut program, beta, &met, value, slack);

    let solvers = Solvers::by_size(length * modes[own].len(), SIMPLEX_SIZE);
    let answer = solvers.try_each(|solver| solver.solve(&program, TOLERANCE))?;
    let values = answer.values;
    Ok(FloatPlan {
        value: values[value],
        bookings: bookings.iter().map(|&variable| values[variable]).collect(),
        then: mixtures
            .iter()
            .map(|weights| probabilities(weights, &values))
            .collect(),
    })
}

/// The mixture of fixed modes whose weights are variables.
fn mixed(weights: &[usize], modes: &[FloatMode]) -> LinearDistribution {
    let at_lag = |lag: usize| {
        let probabilities = modes.iter().map(|mode| mode[lag]);
        weights.iter().copied().zip(probabilities).collect()
    };
    (0..modes[0].len()).map(at_lag).collect()
}

/// A solver's values for variables that sum to 1, without its noise.
pub(super) fn probabilities(variables: &[usize], values: &[f64]) -> Vec<f64> {
    let cleaned = |&variable: &usize| {
        if values[variable] < NEGLIGIBLE {
            0.0
        } else {
            values[variable]
        }
    };
    normalised(variables.iter().map(cleaned).collect())
}

pub(super) fn normalised(weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}
