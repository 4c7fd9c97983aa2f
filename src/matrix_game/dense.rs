//! An interior-point method for dense games: Mehrotra's predictor and corrector.
//!
//! Clarabel takes the same kind of steps, but its sparse factorisation gains nothing on a full
//! matrix. Here a step is one matrix product and one Cholesky factorisation, whose size is the
//! number of columns.
//!
//! The rows play `x` and the columns `y`. A row's slack `s` is how far it pays below a bound on the
//! value from above, and a column's slack `z` how far it concedes above a bound from below. The two
//! bounds differ by `x·s + y·z`. Newton steps drive that to 0 while all four stay positive.

use nalgebra::{DMatrix, DVector};

use super::cholesky::{Cholesky, times_own_transpose};

/// Games take 10 to 30 steps, almost whatever their size. One that needs more has stalled.
const MAX_STEPS: usize = 50;
/// With payoffs between 1 and 2, a gap this small is rounding error.
const SMALLEST_GAP: f64 = 1e-14;
/// A step goes this share of the way to where a weight or a slack would reach 0.
const STEP_SHARE: f64 = 0.99;

type Vector = DVector<f64>;

/// A strategy for each player, not normalised.
pub(super) struct Weights {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

impl Weights {
    /// How much more the columns concede than the rows get. It proves nothing.
    pub fn gap(&self, matrix: &DMatrix<f64>) -> f64 {
        let normalised =
            |weights: &[f64]| DVector::from_column_slice(weights) / weights.iter().sum::<f64>();
        let conceded = (matrix * normalised(&self.columns)).max();
        let got = matrix.tr_mul(&normalised(&self.rows)).min();
        conceded - got
    }
}

/// Both strategies and their slacks, or a change in them.
#[derive(Clone)]
struct Point {
    x: Vector,
    s: Vector,
    y: Vector,
    z: Vector,
}

/// The best strategies met, for a game whose payoffs are between 1 and 2.
pub(super) fn solve(matrix: &DMatrix<f64>) -> Weights {
    let mut point = Point::start(matrix);
    let mut best = point.weights();
    let mut best_gap = best.gap(matrix);
    for _ in 0..MAX_STEPS {
        if best_gap <= SMALLEST_GAP || !point.slack_gap().is_normal() {
            break;
        }
        point = step(matrix, &point);
        let weights = point.weights();
        let gap = weights.gap(matrix);
        if gap < best_gap {
            best = weights;
            best_gap = gap;
        }
        // Past this the slacks still shrink, but only rounding moves the strategies.
        if point.slack_gap() <= f64::EPSILON {
            break;
        }
    }
    best
}

fn step(matrix: &DMatrix<f64>, point: &Point) -> Point {
    let newton = Newton::at(matrix, point);
    let row_products = point.x.component_mul(&point.s);
    let column_products = point.y.component_mul(&point.z);

    // The predictor aims at products of 0. The further it gets, the lower the corrector aims.
    let predictor = newton.direction(&-&row_products, &-&column_products);
    let reach = point.room_along(&predictor).min(1.0);
    let mean_product = point.slack_gap() / (matrix.nrows() + matrix.ncols()) as f64;
    let target = mean_product * (1.0 - reach).powi(3);

    // The corrector also makes up for the second-order terms that the predictor left out.
    let row_excess = row_products + predictor.x.component_mul(&predictor.s);
    let column_excess = column_products + predictor.y.component_mul(&predictor.z);
    let corrector = newton.direction(
        &row_excess.map(|excess| target - excess),
        &column_excess.map(|excess| target - excess),
    );
    let length = (STEP_SHARE * point.room_along(&corrector)).min(1.0);
    point.moved(&corrector, length)
}

impl Point {
    /// Uniform strategies, and bounds of 3 and 0 that leave every move a slack of at least 1.
    fn start(matrix: &DMatrix<f64>) -> Self {
        let uniform = |moves: usize| Vector::repeat(moves, 1.0 / moves as f64);
        let x = uniform(matrix.nrows());
        let y = uniform(matrix.ncols());
        let s = (matrix * &y).map(|payoff| 3.0 - payoff);
        let z = matrix.tr_mul(&x);
        Self { x, s, y, z }
    }

    fn weights(&self) -> Weights {
        Weights {
            rows: self.x.as_slice().to_vec(),
            columns: self.y.as_slice().to_vec(),
        }
    }

    fn slack_gap(&self) -> f64 {
        self.x.dot(&self.s) + self.y.dot(&self.z)
    }

    fn entries(&self) -> impl Iterator<Item = &f64> {
        [&self.x, &self.s, &self.y, &self.z].into_iter().flatten()
    }

    /// The multiple of `direction` at which the first entry reaches 0.
    fn room_along(&self, direction: &Self) -> f64 {
        let mut room = f64::INFINITY;
        for (entry, &change) in self.entries().zip(direction.entries()) {
            if change < 0.0 {
                room = room.min(entry / -change);
            }
        }
        room
    }

    fn moved(&self, direction: &Self, length: f64) -> Self {
        Self {
            x: &self.x + &direction.x * length,
            s: &self.s + &direction.s * length,
            y: &self.y + &direction.y * length,
            z: &self.z + &direction.z * length,
        }
    }
}

/// Newton's equations at one point, reduced to the change in `y` and factored.
///
/// Let `D` be the diagonal of `x / s`. Eliminating the change in the upper bound takes from each
/// column its mean under `D`, which leaves a matrix `B`. Doing so before any product is formed
/// keeps the digits of payoffs that are nearly equal. The equations are then `BᵀDB + diag(z / y)`.
struct Newton<'a> {
    matrix: &'a DMatrix<f64>,
    point: &'a Point,
    /// `Bᵀ`.
    centred: DMatrix<f64>,
    factors: Cholesky,
    /// How `y` answers a change in the lower bound.
    response: Vector,
}

impl<'a> Newton<'a> {
    fn at(matrix: &'a DMatrix<f64>, point: &'a Point) -> Self {
        let row_scales = point.x.component_div(&point.s);
        let row_shares = &row_scales / row_scales.sum();
        let means = matrix.tr_mul(&row_shares);
        let mut centred = matrix.transpose();
        for mut payoffs in centred.column_iter_mut() {
            payoffs -= &means;
        }
        let mut scaled = centred.clone();
        for (mut payoffs, scale) in scaled.column_iter_mut().zip(&row_scales) {
            payoffs *= scale.sqrt();
        }

        let mut equations = times_own_transpose(&scaled);
        let diagonal = equations.diagonal() + point.z.component_div(&point.y);
        equations.set_diagonal(&diagonal);
        // Near the optimum these are singular along `y` itself. The changes in `y` sum to 0, so a
        // constant can be added to every entry, which cures that and alters no solution.
        equations.add_scalar_mut(diagonal.min());
        let factors = Cholesky::new(equations);
        let response = factors.solve(Vector::repeat(matrix.ncols(), 1.0));
        Self {
            matrix,
            point,
            centred,
            factors,
            response,
        }
    }

    /// The direction that changes the products `x s` and `y z` by these amounts, to first order.
    fn direction(&self, for_rows: &Vector, for_columns: &Vector) -> Point {
        let rough = self.rough_direction(for_rows, for_columns);
        // Rounding shows only in the columns' products. Solving for what they miss gains 3 digits.
        let missed = for_columns
            - self.point.z.component_mul(&rough.y)
            - self.point.y.component_mul(&rough.z);
        let refinement = self.rough_direction(&Vector::zeros(for_rows.len()), &missed);
        rough.moved(&refinement, 1.0)
    }

    fn rough_direction(&self, for_rows: &Vector, for_columns: &Vector) -> Point {
        let Point { x, s, y, z } = self.point;
        let row_pull = for_rows.component_div(s);
        let right_side = for_columns.component_div(y) - &self.centred * &row_pull;

        // The lower bound moves so that `y` still sums to 1, and the upper bound so that `x` does.
        let free = self.factors.solve(right_side);
        let dy = &free - &self.response * (free.sum() / self.response.sum());
        let rise = row_pull.sum() / x.component_div(s).sum();
        let ds = self.centred.tr_mul(&dy).map(|payoff| rise - payoff);
        let dx = (for_rows - x.component_mul(&ds)).component_div(s);

        // The slacks `z` follow `x` exactly, up to the shift that best fits the products wanted.
        let conceded = self.matrix.tr_mul(&dx);
        let misfit = for_columns - z.component_mul(&dy) - y.component_mul(&conceded);
        let dz = conceded.add_scalar(misfit.dot(y) / y.norm_squared());
        Point {
            x: dx,
            s: ds,
            y: dy,
            z: dz,
        }
    }
}
