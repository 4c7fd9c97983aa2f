//! The game as a linear program. Nothing here knows the closed form or the equalising system.
//!
//! With `A` the matrix of losses, scaled so that its largest entry is 1, the algorithm's program is
//! `max Σ x, A x ≤ 1` and the adversary's is its dual, `min Σ y, A y ≥ 1`.

use itertools::Itertools;

use super::losses::Losses;
use super::{AGREEMENT, Found};
use crate::error::Result;
use crate::lp::{Program, Solver, Solvers};

/// Up to here the dense form is as small as the sparse one.
const DENSE_K: usize = 24;
/// Up to here the simplex method is the quicker, so it is tried first.
const MICROLP_K: usize = 60;
/// An enclosure this narrow needs no further solve: a tenth of what agreement asks.
const NARROW_ENOUGH: f64 = 1e-10;
/// No one tolerance suits Clarabel at every k and β, so these are tried in turn.
const TOLERANCES: [f64; 3] = [1e-13, 1e-14, 1e-12];
/// microlp's tolerances are absolute and fixed, so larger numbers make them finer.
const MICROLP_SCALE: f64 = 1e3;
/// Solvers drop smaller coefficients anyway, and subnormal floats are slow.
const LEAST_COEFFICIENT: f64 = 1e-18;

#[derive(Clone, Copy)]
enum Side {
    Algorithm,
    Adversary,
}

impl Side {
    /// Negating the objective and the rows turns one side's program into the other's.
    fn sign(self) -> f64 {
        match self {
            Self::Algorithm => 1.0,
            Self::Adversary => -1.0,
        }
    }
}

/// Solves with the chosen solver; or with the one that suits k, and the other if that fails.
pub(super) fn solve(losses: &Losses, chosen: Option<Solver>) -> Result<Found> {
    let solvers = chosen.map_or(Solvers::by_size(losses.k, MICROLP_K), Solvers::Only);
    solvers.try_each(|solver| solve_with(losses, solver))
}

/// Solves one side's program after another, keeping each player's best strategy, until they meet.
fn solve_with(losses: &Losses, solver: Solver) -> Result<Found> {
    let is_microlp = solver == Solver::Microlp;
    let scale = if is_microlp { MICROLP_SCALE } else { 1.0 };
    let sides = [Side::Algorithm, Side::Adversary];

    let mut best = BestStrategies::default();
    let mut failure = None;
    for (&tolerance, side) in solver
        .tolerances(&TOLERANCES)
        .iter()
        .cartesian_product(sides)
    {
        match solver.solve(&build(losses, side, scale), tolerance) {
            Ok(answer) => {
                best.consider(losses, &answer.values);
                if let Some(duals) = &answer.duals {
                    best.consider(losses, duals);
                }
            }
            Err(error) => failure = Some(error),
        }
        if best.gap() <= NARROW_ENOUGH {
            break;
        }
    }

    let value = losses.enclose(&best.algorithm.weights, Some(&best.adversary.weights));
    let width = value.upper() - value.lower();
    if width > AGREEMENT {
        let reason =
            format!("its answer proves the value only to {width:.0e}; try the other `solver`");
        return Err(failure.unwrap_or_else(|| solver.failure(reason)));
    }
    Ok(Found {
        solver: Some(solver),
        value,
    })
}

#[derive(Default)]
struct BestStrategies {
    algorithm: Strategy,
    adversary: Strategy,
}

impl BestStrategies {
    /// Tries a solver's first k floats for both players, as the matrix is symmetric.
    fn consider(&mut self, losses: &Losses, floats: &[f64]) {
        let weights = &floats[..losses.k];
        let proved = losses.enclose(weights, None);
        self.algorithm.keep_if_better(weights, proved.lower());
        self.adversary.keep_if_better(weights, 1.0 - proved.upper());
    }

    /// What neither player is yet sure of.
    fn gap(&self) -> f64 {
        1.0 - self.adversary.secured - self.algorithm.secured
    }
}

#[derive(Default)]
struct Strategy {
    weights: Vec<f64>,
    /// What the player is sure of: the ratio for the algorithm, and the loss for the adversary.
    secured: f64,
}

impl Strategy {
    fn keep_if_better(&mut self, weights: &[f64], secured: f64) {
        if self.weights.is_empty() || secured > self.secured {
            self.weights = weights.to_vec();
            self.secured = secured;
        }
    }
}

/// The weights are the first k variables, and the lines of the matrix are the first k rows.
fn build(losses: &Losses, side: Side, scale: f64) -> Program {
    let k = losses.k;
    let largest = losses.delay(k - 1).loss;
    let scaled_loss = |steps| (losses.delay(steps).loss / largest).estimate();
    let mut builder = Builder {
        program: Program::default(),
        loss: (0..k).map(scaled_loss).collect(),
        sign: side.sign(),
        limit: side.sign() * scale,
    };
    for _ in 0..k {
        builder.program.variable(side.sign() * scale);
    }
    if k <= DENSE_K {
        builder.add_dense_lines();
    } else {
        builder.add_sparse_lines(losses);
    }
    builder.program
}

struct Builder {
    program: Program,
    /// `d(n)` over the largest loss, for each n below k.
    loss: Vec<f64>,
    sign: f64,
    /// The right side of every line.
    limit: f64,
}

/// The variables for two sums over the weights up to some j.
struct RunningSums {
    /// `Σ x_j`.
    total: usize,
    /// `Σ d(j) x_j`.
    lost: usize,
}

impl Builder {
    /// Line i is `Σ d(i + j) x_j`, as it stands in the matrix.
    fn add_dense_lines(&mut self) {
        for i in 0..self.loss.len() {
            let line = self.loss[i..].iter().map(|loss| self.sign * loss);
            self.program.at_most(line.enumerate().collect(), self.limit);
        }
    }

    /// Line i is `d(i) · Σ x_j + β^i · Σ d(j) x_j`. With variables for the sums it has two terms.
    fn add_sparse_lines(&mut self, losses: &Losses) {
        let k = losses.k;
        let mut sums = Vec::with_capacity(k);
        for _ in 0..k {
            sums.push(RunningSums {
                total: self.program.variable(0.0),
                lost: self.program.variable(0.0),
            });
        }
        for i in 0..k {
            let RunningSums { total, lost } = sums[k - 1 - i];
            let power = losses.delay(i).power.estimate();
            let power = if power < LEAST_COEFFICIENT {
                0.0
            } else {
                power
            };
            let line = vec![(total, self.sign * self.loss[i]), (lost, self.sign * power)];
            self.program.at_most(line, self.limit);
        }
        // Each sum is the one before it and one more term.
        for j in 0..k {
            let mut total = vec![(sums[j].total, -1.0), (j, 1.0)];
            let mut lost = vec![(sums[j].lost, -1.0), (j, self.loss[j])];
            if j > 0 {
                total.push((sums[j - 1].total, 1.0));
                lost.push((sums[j - 1].lost, 1.0));
            }
            self.program.equal(total, 0.0);
            self.program.equal(lost, 0.0);
        }
    }
}
