//! Theorem 4's matrix, in the order that makes it a Toeplitz matrix.

use nalgebra::DMatrix;

use super::Figure;
use super::heat_map::{HeatMap, Side};
use super::notation::{beta_equation, with_superscripts};
use crate::model::Beta;
use crate::number::to_float;

/// The algorithm's ratio is β to this power. If it starts the long job before the short one is
/// released, the short one waits until the long one ends; otherwise nothing is lost. A release at
/// time k stands for none, and then it is the long job that waits.
fn delay(k: usize, release: usize, start: usize) -> usize {
    if start < release {
        start + k - release
    } else {
        0
    }
}

/// The delays, with a row for each release from 1 to k and a column for each start from 0. They
/// depend only on the difference of the two, so each diagonal is constant.
fn delays(k: usize) -> DMatrix<usize> {
    DMatrix::from_fn(k, k, |row, start| delay(k, row + 1, start))
}

fn power_of_beta(exponent: usize) -> String {
    match exponent {
        0 => "1".into(),
        1 => "β".into(),
        _ => with_superscripts(&format!("β^{exponent}")),
    }
}

impl Figure {
    /// The algorithm's ratio for each pair of moves in Theorem 4's game, for a small k.
    pub(crate) fn theorem4_matrix(k: u64, beta: &Beta) -> Self {
        let delays = delays(k as usize);
        let releases = (1..k).map(|time| time.to_string());
        Self::from(HeatMap {
            title: format!("The algorithm's ratio, k = {k}, {}", beta_equation(beta)),
            rows: Side {
                title: "release of the short job",
                labels: releases.chain(["never".into()]).collect(),
            },
            columns: Side {
                title: "start of the long job",
                labels: (0..k).map(|time| time.to_string()).collect(),
            },
            values: delays.map(|delay| to_float(&beta.pow(delay as u64))),
            texts: delays.map(power_of_beta),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ceilings::theorem4;

    #[test]
    fn the_map_is_the_solved_matrix_with_constant_diagonals() {
        let beta: Beta = "2/3".parse().unwrap();
        let game = theorem4::matrix(5, &beta).unwrap();
        let delays = delays(5);
        for row in 0..5 {
            for start in 0..5 {
                let drawn = beta.pow(delays[(row, start)] as u64);
                assert_eq!(game.payoff(start, 4 - row), Some(&drawn));
            }
        }
        assert_eq!(delays.view((0, 0), (4, 4)), delays.view((1, 1), (4, 4)));
    }
}
