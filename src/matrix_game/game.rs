//! A payoff matrix with named moves.

use dashu_base::BitTest;
use nalgebra::DMatrix;

use crate::error::{Error, Result};
use crate::number::{IBig, Rational, UBig, binary_magnitude, common_denominator, numerator_over};

pub(crate) const MAX_SIDE: usize = 10_000;
pub(crate) const MAX_CELLS: usize = 4_000_000;
/// The length of the payoffs' common denominator, times the number of cells.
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
        let (height, width) = (rows.len(), rows.first().map_or(0, Vec::len));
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
        if payoffs
            .iter()
            .any(|payoff| payoff.numerator().bit_len() > 1000 && binary_magnitude(payoff) > 1000)
        {
            return Err(Error::limit(
                "matrix",
                "an entry is beyond ±1e301, which is the limit; rescale the game",
            ));
        }
        let denominator = common_denominator(
            payoffs.iter(),
            (MAX_SCALED_BITS / payoffs.len() as u64).min(1 << 19),
        )
        .ok_or_else(|| {
            Error::limit(
                "matrix",
                "the entries' common denominator is past the limit; round them to decimals",
            )
        })?;
        let numbered = |noun: &str, count: usize| {
            (1..=count)
                .map(|number| format!("{noun} {number}"))
                .collect()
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
        for (old, new) in [
            (&mut self.row_labels, rows),
            (&mut self.column_labels, columns),
        ] {
            if old.len() == new.len() {
                old.iter_mut()
                    .zip(new)
                    .filter(|(_, new)| !new.is_empty())
                    .for_each(|(old, new)| *old = new);
            }
        }
        self
    }

    pub(crate) fn payoffs(&self) -> &DMatrix<Rational> {
        &self.payoffs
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

    /// The least that `rows` gets and the most that `columns` concedes, exactly.
    pub(super) fn secured_by(
        &self,
        rows: &[Rational],
        columns: &[Rational],
    ) -> (Rational, Rational) {
        let denominator =
            common_denominator(rows.iter().chain(columns), u64::MAX).unwrap_or(UBig::ONE);
        let whole = |strategy: &[Rational]| {
            strategy
                .iter()
                .map(|p| numerator_over(p, &denominator))
                .collect::<Vec<_>>()
        };
        let (rows, columns) = (whole(rows), whole(columns));
        let (mut gets, mut concedes) = (
            vec![IBig::ZERO; columns.len()],
            vec![IBig::ZERO; rows.len()],
        );
        for (j, column) in self.payoffs.column_iter().enumerate() {
            for (i, payoff) in column.iter().enumerate() {
                let payoff = numerator_over(payoff, &self.denominator);
                gets[j] += &payoff * &rows[i];
                concedes[i] += payoff * &columns[j];
            }
        }
        let unscaled = |total: Option<IBig>| {
            Rational::from_parts(total.unwrap_or_default(), &denominator * &self.denominator)
        };
        (
            unscaled(gets.into_iter().min()),
            unscaled(concedes.into_iter().max()),
        )
    }
}
