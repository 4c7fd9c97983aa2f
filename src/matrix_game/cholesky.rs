//! Solving `(BᵀB + C) x = b` with the work in matrix products, which nalgebra does at full speed.
//!
//! nalgebra's own Cholesky factorisation goes column by column, which is many times slower on a
//! large matrix, and it gives up at a pivot that rounding has made zero. The last steps of an
//! interior-point method meet such pivots whenever a game has several optimal strategies.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

/// The columns that are handled together: enough for quick products, and few enough that the work
/// within a panel stays small. It is fixed, so the result does not depend on the number of threads.
const PANEL: usize = 96;
/// A pivot that has shrunk to this share of its diagonal entry is only rounding error.
const LOST_PIVOT: f64 = 1e-15;

/// The lower triangle of `matrix · matrixᵀ`. What is above the diagonal means nothing.
pub(super) fn times_own_transpose(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let size = matrix.nrows();
    let mut product = DMatrix::zeros(size, size);
    let panels = product.as_mut_slice().par_chunks_mut(size * PANEL);
    panels.enumerate().for_each(|(index, cells)| {
        let first = index * PANEL;
        let width = cells.len() / size;
        let mut panel = nalgebra::DMatrixViewMut::from_slice(cells, size, width);
        let left = matrix.rows_range(first..);
        let right = matrix.rows(first, width).transpose();
        panel.rows_range_mut(first..).gemm(1.0, &left, &right, 0.0);
    });
    product
}

/// A lower triangle `L`, such that `L Lᵀ` is the matrix that was factored.
pub(super) struct Cholesky(DMatrix<f64>);

impl Cholesky {
    /// Factors a positive semidefinite matrix, given by its lower triangle.
    pub fn new(mut matrix: DMatrix<f64>) -> Self {
        let size = matrix.nrows();
        let diagonal = matrix.diagonal();
        for first in (0..size).step_by(PANEL) {
            let end = size.min(first + PANEL);
            // One product takes all the finished columns out of this panel.
            let (finished, mut panel) = matrix.columns_range_pair_mut(..first, first..end);
            let left = finished.rows_range(first..);
            let right = finished.rows_range(first..end).transpose();
            panel.rows_range_mut(first..).gemm(-1.0, &left, &right, 1.0);
            for column in first..end {
                finish_column(&mut matrix, first, column, diagonal[column]);
            }
        }
        Self(matrix)
    }

    pub fn solve(&self, mut right_side: DVector<f64>) -> DVector<f64> {
        self.0.solve_lower_triangular_unchecked_mut(&mut right_side);
        self.0
            .tr_solve_lower_triangular_unchecked_mut(&mut right_side);
        right_side
    }
}

/// Takes the panel's columns from `first` on out of `column`, and divides by the pivot's root.
fn finish_column(matrix: &mut DMatrix<f64>, first: usize, column: usize, diagonal_entry: f64) {
    let (earlier, mut current) = matrix.columns_range_pair_mut(first..column, column);
    let mut current = current.rows_range_mut(column..);
    let factors = earlier.row(column).transpose();
    current.gemv(-1.0, &earlier.rows_range(column..), &factors, 1.0);
    let pivot = current[0];
    if pivot > LOST_PIVOT * diagonal_entry {
        current /= pivot.sqrt();
    } else {
        // The column depends on earlier ones. An infinite pivot sets its unknown to 0.
        current.fill(0.0);
        current[0] = f64::INFINITY;
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn systems_of_any_size_and_rank_are_solved() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for (size, rank) in [(1, 1), (7, 9), (PANEL, 200), (2 * PANEL + 3, 300), (110, 4)] {
            let matrix = DMatrix::from_fn(size, rank, |_, _| random.random_range(-1.0..1.0));
            let system = &matrix * matrix.transpose();
            let right_side = &system * DVector::repeat(size, 1.0);
            let solution = Cholesky::new(times_own_transpose(&matrix)).solve(right_side.clone());
            let error = (system * solution - right_side).amax();
            assert!(error < 1e-8, "{error} at size {size}");
        }
    }
}
