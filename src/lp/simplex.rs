//! Solving a matrix game exactly, by the simplex method on integers.
//!
//! The payoffs are scaled to positive integers `A`, and the minimiser's program `max Σ y, A y ≤ 1`
//! is solved from the slack basis. Each pivot divides by the previous one, which is exact (Bareiss),
//! so no fraction is reduced until the end. A float solver's support only steers which column
//! enters, so a wrong or incomplete hint costs pivots and never the answer.

use dashu_base::BitTest;
use nalgebra::DMatrix;
use rayon::prelude::*;

use crate::number::{EXACT_BITS, IBig, Rational, common_denominator, numerator_over};

/// The value of a game whose rows maximise, with an optimal strategy for each player.
pub(crate) struct Equilibrium {
    pub value: Rational,
    pub rows: Vec<Rational>,
    pub columns: Vec<Rational>,
}

/// What pivoting may still spend, in products of machine words.
pub(crate) struct SimplexBudget(pub u64);

/// Degenerate pivots in a row after which Bland's rule takes over, so that nothing cycles.
const MAX_STALL: usize = 20;

struct Tableau {
    /// The constraints and then the objective; the last entry of each is its right side.
    cells: Vec<Vec<IBig>>,
    /// What every cell is to be divided by.
    divisor: IBig,
    /// The variable of each row and of each column. The slacks are numbered after the columns.
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

/// `None` if the budget runs out. `hint` marks the columns that are thought to be played.
pub(crate) fn solve_game(
    payoffs: &DMatrix<Rational>,
    hint: &[bool],
    budget: &mut SimplexBudget,
) -> Option<Equilibrium> {
    let (height, width) = payoffs.shape();
    let scale = common_denominator(payoffs.iter(), EXACT_BITS)?;
    budget.0 = budget
        .0
        .checked_sub((payoffs.len() * scale.bit_len()) as u64)?;
    let integers = payoffs.map(|payoff| numerator_over(&payoff, &scale));
    let shift = IBig::ONE - integers.iter().min()?;
    let constraints = integers.row_iter().map(|row| {
        row.iter()
            .map(|cell| cell + &shift)
            .chain([IBig::ONE])
            .collect()
    });
    let objective = std::iter::repeat_n(IBig::NEG_ONE, width)
        .chain([IBig::ZERO])
        .collect();
    let mut tableau = Tableau {
        cells: constraints.chain([objective]).collect(),
        divisor: IBig::ONE,
        basic: (width..width + height).collect(),
        nonbasic: (0..width).collect(),
    };
    let mut stalled = 0;
    while let Some(column) = tableau.entering(hint, stalled > MAX_STALL) {
        let row = tableau.leaving(column)?;
        let words = (tableau.cells[row][column]
            .bit_len()
            .max(tableau.divisor.bit_len())
            / 64
            + 3) as u64;
        budget.0 = budget
            .0
            .checked_sub(payoffs.len() as u64 * 3 * words * words)?;
        stalled = if tableau.cells[row][width].is_zero() {
            stalled + 1
        } else {
            0
        };
        tableau.pivot(row, column);
    }
    let total = &tableau.cells[height][width];
    let mut strategies = vec![Rational::ZERO; width + height];
    let played_columns = tableau
        .basic
        .iter()
        .zip(&tableau.cells)
        .filter(|(variable, _)| **variable < width);
    let played_rows = tableau
        .nonbasic
        .iter()
        .zip(&tableau.cells[height])
        .filter(|(variable, _)| **variable >= width);
    for (&variable, weight) in played_columns
        .map(|(variable, row)| (variable, &row[width]))
        .chain(played_rows)
    {
        strategies[variable] = Rational::from_parts_signed(weight.clone(), total.clone());
    }
    let value =
        (Rational::from_parts_signed(tableau.divisor.clone(), total.clone()) - shift) / scale;
    Some(Equilibrium {
        value,
        rows: strategies.split_off(width),
        columns: strategies,
    })
}

impl Tableau {
    fn entering(&self, hint: &[bool], use_blands_rule: bool) -> Option<usize> {
        let costs = &self.cells[self.basic.len()];
        let improving = (0..self.nonbasic.len()).filter(|&column| costs[column] < IBig::ZERO);
        if use_blands_rule {
            return improving.min_by_key(|&column| self.nonbasic[column]);
        }
        improving.min_by_key(|&column| {
            (
                hint.get(self.nonbasic[column]) != Some(&true),
                &costs[column],
            )
        })
    }

    fn leaving(&self, column: usize) -> Option<usize> {
        let (cells, last) = (&self.cells, self.nonbasic.len());
        (0..self.basic.len())
            .filter(|&row| cells[row][column] > IBig::ZERO)
            .min_by(|&a, &b| {
                let by_ratio = (&cells[a][last] * &cells[b][column])
                    .cmp(&(&cells[b][last] * &cells[a][column]));
                by_ratio.then(self.basic[a].cmp(&self.basic[b]))
            })
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = std::mem::take(&mut self.cells[row]);
        let (pivot, divisor) = (&pivot_row[column], &self.divisor);
        self.cells
            .par_iter_mut()
            .with_min_len(16)
            .filter(|other| !other.is_empty())
            .for_each(|other| {
                let factor = std::mem::take(&mut other[column]);
                for (position, (cell, above)) in other.iter_mut().zip(&pivot_row).enumerate() {
                    *cell = if position == column {
                        -&factor
                    } else {
                        (&*cell * pivot - &factor * above) / divisor
                    };
                }
            });
        std::mem::swap(&mut pivot_row[column], &mut self.divisor);
        self.cells[row] = pivot_row;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }
}
