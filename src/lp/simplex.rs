//! Solving a matrix game exactly, by the simplex method on integers.
//!
//! The payoffs are scaled to positive integers `A`, and the minimiser's program `max Σ y, A y ≤ 1`
//! is solved from the slack basis. Each pivot divides by the previous one, which is exact
//! (Bareiss), so no fraction is reduced until the end. A float solver's support only steers which
//! column enters, so a wrong or incomplete hint costs pivots and never the answer.

use std::mem;

use dashu_base::{BitTest, DivEuclid};
use nalgebra::DMatrix;
use rayon::prelude::*;

use crate::number::{EXACT_BITS, IBig, Rational, common_denominator, numerator_over};
use crate::work::Work;

/// Degenerate pivots in a row after which Bland's rule takes over, so that nothing cycles. That
/// rule is slow, and shorter runs of such pivots usually end by themselves.
const MAX_STALL: usize = 20;
/// A pivot takes two products and a quotient in each cell.
const PRODUCTS_PER_CELL: u64 = 3;
/// Even a short integer costs as much to handle as this many words do to multiply.
const OVERHEAD_WORDS: u64 = 3;
/// Fewer rows than this are not worth handing to another thread.
const ROWS_PER_TASK: usize = 16;

/// The value of a game whose rows maximise, with an optimal strategy for each player.
pub(crate) struct Equilibrium {
    pub value: Rational,
    pub rows: Vec<Rational>,
    pub columns: Vec<Rational>,
}

/// `None` if the budget runs out. `hint` marks the columns that are thought to be played.
pub(crate) fn solve_game(
    payoffs: &DMatrix<Rational>,
    hint: &[bool],
    budget: &mut Work,
) -> Option<Equilibrium> {
    let scale = common_denominator(payoffs.iter(), EXACT_BITS)?;
    budget.spend((payoffs.len() * scale.bit_len()) as u64)?;
    let integers = payoffs.map(|payoff| numerator_over(&payoff, &scale));
    let scaled = solve_ratio_game(&integers, &vec![IBig::ONE; payoffs.ncols()], hint, budget)?;
    Some(Equilibrium {
        value: scaled.value / scale,
        ..scaled
    })
}

/// The same for payoffs that are each a numerator over its column's positive denominator. With
/// those as the objective, the integers stay far shorter than over one common denominator.
pub(super) fn solve_ratio_game(
    numerators: &DMatrix<IBig>,
    denominators: &[IBig],
    hint: &[bool],
    budget: &mut Work,
) -> Option<Equilibrium> {
    let columns = numerators.column_iter().zip(denominators);
    let floors = columns.filter_map(|(column, below)| Some(column.iter().min()?.div_euclid(below)));
    let shift = IBig::ONE - floors.min()?;

    let mut tableau = Tableau::new(numerators, denominators, &shift);
    let mut stalled = 0;
    while let Some(column) = tableau.entering(hint, stalled > MAX_STALL) {
        let row = tableau.leaving(column)?;
        budget.spend(tableau.work_of_pivot(row, column))?;
        if tableau.right_side(row).is_zero() {
            stalled += 1;
        } else {
            stalled = 0;
        }
        tableau.pivot(row, column);
    }

    let shifted = tableau.equilibrium(denominators);
    Some(Equilibrium {
        value: shifted.value - shift,
        ..shifted
    })
}

struct Tableau {
    /// The constraints and then the objective; the last entry of each is its right side.
    cells: Vec<Vec<IBig>>,
    /// What every cell is to be divided by.
    divisor: IBig,
    /// The variable of each row and of each column. The slacks are numbered after the columns.
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

impl Tableau {
    /// The slack basis, for the game with `shift` added to every payoff.
    fn new(numerators: &DMatrix<IBig>, denominators: &[IBig], shift: &IBig) -> Self {
        let (height, width) = numerators.shape();
        let mut cells = Vec::with_capacity(height + 1);
        for row in numerators.row_iter() {
            let payoffs = row.iter().zip(denominators);
            let shifted = payoffs.map(|(above, below)| above + shift * below);
            cells.push(shifted.chain([IBig::ONE]).collect());
        }
        let mut objective: Vec<IBig> = denominators.iter().map(|below| -below).collect();
        objective.push(IBig::ZERO);
        cells.push(objective);
        Self {
            cells,
            divisor: IBig::ONE,
            basic: (width..width + height).collect(),
            nonbasic: (0..width).collect(),
        }
    }

    fn objective(&self) -> &[IBig] {
        &self.cells[self.basic.len()]
    }

    fn right_side(&self, row: usize) -> &IBig {
        &self.cells[row][self.nonbasic.len()]
    }

    /// A column that improves the objective: the steepest of the hinted ones, if there is one.
    fn entering(&self, hint: &[bool], use_blands_rule: bool) -> Option<usize> {
        let costs = self.objective();
        let improving = (0..self.nonbasic.len()).filter(|&column| costs[column] < IBig::ZERO);
        if use_blands_rule {
            return improving.min_by_key(|&column| self.nonbasic[column]);
        }
        let is_hinted = |column: usize| hint.get(self.nonbasic[column]) == Some(&true);
        improving.min_by_key(|&column| (!is_hinted(column), &costs[column]))
    }

    /// The row that first becomes tight as the column enters. A tie goes to the lower variable.
    fn leaving(&self, column: usize) -> Option<usize> {
        let limiting = (0..self.basic.len()).filter(|&row| self.cells[row][column] > IBig::ZERO);
        limiting.min_by(|&a, &b| {
            let ratio_a = self.right_side(a) * &self.cells[b][column];
            let ratio_b = self.right_side(b) * &self.cells[a][column];
            (ratio_a, self.basic[a]).cmp(&(ratio_b, self.basic[b]))
        })
    }

    fn work_of_pivot(&self, row: usize, column: usize) -> u64 {
        let pivot = &self.cells[row][column];
        let bits = pivot.bit_len().max(self.divisor.bit_len()) as u64;
        let words = bits / 64 + OVERHEAD_WORDS;
        let cells = (self.basic.len() * self.nonbasic.len()) as u64;
        cells * PRODUCTS_PER_CELL * words * words
    }

    fn pivot(&mut self, row: usize, column: usize) {
        // This leaves an empty row behind, which the loop skips.
        let mut pivot_row = mem::take(&mut self.cells[row]);
        self.cells
            .par_iter_mut()
            .with_min_len(ROWS_PER_TASK)
            .filter(|other| !other.is_empty())
            .for_each(|other| eliminate(other, &pivot_row, column, &self.divisor));
        mem::swap(&mut pivot_row[column], &mut self.divisor);
        self.cells[row] = pivot_row;
        mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// Reads an optimal tableau. The minimiser's weights are the basic columns' right sides times
    /// their denominators, and the maximiser's are the slacks' costs. Each adds up to the objective,
    /// which is 1 over the value.
    fn equilibrium(&self, denominators: &[IBig]) -> Equilibrium {
        let height = self.basic.len();
        let width = self.nonbasic.len();
        let total = self.right_side(height);
        let share = |weight: &IBig| Rational::from_parts_signed(weight.clone(), total.clone());
        let mut columns = vec![Rational::ZERO; width];
        for (row, &variable) in self.basic.iter().enumerate() {
            if variable < width {
                columns[variable] = share(&(self.right_side(row) * &denominators[variable]));
            }
        }
        let mut rows = vec![Rational::ZERO; height];
        for (cost, &variable) in self.objective().iter().zip(&self.nonbasic) {
            if variable >= width {
                rows[variable - width] = share(cost);
            }
        }
        Equilibrium {
            value: share(&self.divisor),
            rows,
            columns,
        }
    }
}

/// Rewrites a row for the new basis, in which `column` stands for the variable that left.
fn eliminate(row: &mut [IBig], pivot_row: &[IBig], column: usize, divisor: &IBig) {
    let pivot = &pivot_row[column];
    let factor = mem::take(&mut row[column]);
    for (position, (cell, above)) in row.iter_mut().zip(pivot_row).enumerate() {
        *cell = if position == column {
            -&factor
        } else {
            (&*cell * pivot - &factor * above) / divisor
        };
    }
}
