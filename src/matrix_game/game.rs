//! A payoff matrix with named moves.

use dashu_base::BitTest;
use nalgebra::DMatrix;

use crate::error::{Error, Result};
use crate::number::{Rational, UBig, binary_magnitude, common_denominator};

/// The most moves of one player.
pub(crate) const MAX_SIDE: usize = 10_000;
/// 2000 × 2000, whose fractions take about 200 MB.
pub(crate) const MAX_CELLS: usize = 4_000_000;
/// 2^1000 is about 1e301, which keeps the value within the range of floats.
const MAX_PAYOFF_BITS: usize = 1000;
/// The length of the payoffs' common denominator, as for any number that is computed exactly.
const MAX_DENOMINATOR_BITS: u64 = 1 << 19;
/// That length times the number of cells, which is the work of checking a strategy.
const MAX_SCALED_BITS: u64 = 1 << 35;

/// The row player's payoffs in a zero-sum or constant-sum game.
#[derive(Clone, Debug, PartialEq)]
pub struct MatrixGame {
    payoffs: DMatrix<Rational>,
    denominator: UBig,
    row_labels: Vec<String>,
    column_labels: Vec<String>,
}

impl MatrixGame {
    /// From rows of equal length. The moves are named `row 1`, `column 1` and so on.
    pub fn new(rows: Vec<Vec<Rational>>) -> Result<Self> {
        let height = rows.len();
        let width = rows.first().map_or(0, Vec::len);
        if let Some(ragged) = rows.iter().position(|row| row.len() != width) {
            let problem = format!(
                "it has {} entries, and the first row has {width}",
                rows[ragged].len()
            );
            return Err(Error::invalid(format!("row {}", ragged + 1), problem));
        }
        Self::check_shape(height, width)?;
        Self::from_matrix(DMatrix::from_vec(width, height, rows.concat()).transpose())
    }

    pub(crate) fn check_shape(height: usize, width: usize) -> Result<()> {
        if height == 0 || width == 0 {
            return Err(Error::invalid(
                "matrix",
                "it has no entry; give at least one payoff",
            ));
        }
        if height.max(width) > MAX_SIDE || height * width > MAX_CELLS {
            return Err(Error::limit(
                "matrix",
                format!("it is past the limit of {MAX_SIDE} a side and {MAX_CELLS} entries"),
            ));
        }
        Ok(())
    }

    pub(crate) fn from_matrix(payoffs: DMatrix<Rational>) -> Result<Self> {
        if payoffs.iter().any(is_too_large) {
            return Err(Error::limit(
                "matrix",
                "an entry is beyond ±1e301, which is the limit; rescale the game",
            ));
        }
        let max_bits = MAX_DENOMINATOR_BITS.min(MAX_SCALED_BITS / payoffs.len() as u64);
        let Some(denominator) = common_denominator(payoffs.iter(), max_bits) else {
            return Err(Error::limit(
                "matrix",
                "the entries' common denominator is past the limit; round them to decimals",
            ));
        };
        Ok(Self {
            row_labels: numbered("row", payoffs.nrows()),
            column_labels: numbered("column", payoffs.ncols()),
            payoffs,
            denominator,
        })
    }

    /// Names the moves. A list of the wrong length and an empty name leave the old names.
    pub(crate) fn labelled(mut self, rows: Vec<String>, columns: Vec<String>) -> Self {
        rename(&mut self.row_labels, rows);
        rename(&mut self.column_labels, columns);
        self
    }

    pub(crate) fn payoffs(&self) -> &DMatrix<Rational> {
        &self.payoffs
    }

    /// The payoffs' least common denominator.
    pub(super) fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// The row player's payoff, if the row and the column exist. Both count from 0.
    pub fn payoff(&self, row: usize, column: usize) -> Option<&Rational> {
        self.payoffs.get((row, column))
    }

    /// The maximizer's moves.
    pub fn row_labels(&self) -> &[String] {
        &self.row_labels
    }

    /// The minimizer's moves.
    pub fn column_labels(&self) -> &[String] {
        &self.column_labels
    }
}

/// The first test is quick, and spares nearly every payoff the second.
fn is_too_large(payoff: &Rational) -> bool {
    payoff.numerator().bit_len() > MAX_PAYOFF_BITS
        && binary_magnitude(payoff) > MAX_PAYOFF_BITS as i64
}

fn numbered(noun: &str, count: usize) -> Vec<String> {
    (1..=count)
        .map(|number| format!("{noun} {number}"))
        .collect()
}

fn rename(labels: &mut [String], names: Vec<String>) {
    if names.len() != labels.len() {
        return;
    }
    for (label, name) in labels.iter_mut().zip(names) {
        if !name.is_empty() {
            *label = name;
        }
    }
}
