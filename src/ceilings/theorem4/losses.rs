//! Playing a strategy against the whole matrix in O(k), with outward rounding.
//!
//! The algorithm's *loss* is 1 minus its payoff: `d(i + j)` if `i + j < k` and otherwise 0, where
//! `d(n) = 1 − β^n`. As `d(i + j) = d(i) + β^i d(j)`, line `i` of the matrix loses
//! `d(i) · Σ x_j + β^i · Σ d(j) x_j`, summed over `j < k − i`. Every term is positive.

use crate::model::Beta;
use crate::number::{Enclosure, Number, Rational};

/// `β^n` and `d(n)`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub power: Enclosure,
    pub loss: Enclosure,
}

impl Step {
    const NONE: Self = Self {
        power: Enclosure::ONE,
        loss: Enclosure::ZERO,
    };

    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            power: self.power * next.power,
            loss: self.loss + self.power * next.loss,
        }
    }
}

/// The matrix, held as two tables of about √k steps each.
pub(super) struct Losses {
    pub k: usize,
    shift: u32,
    fine: Vec<Step>,
    coarse: Vec<Step>,
}

impl Losses {
    pub fn new(k: u64, beta: &Beta) -> Self {
        let shift = k.ilog2().div_ceil(2);
        let multiples =
            |step: Step| std::iter::successors(Some(Step::NONE), move |last| Some(last.then(step)));
        let single = Step {
            power: beta.enclosure(),
            loss: Enclosure::of(&beta.complement()),
        };
        let fine: Vec<Step> = multiples(single).take((1 << shift) + 1).collect();
        let coarse = multiples(fine[1 << shift])
            .take((k >> shift) as usize + 1)
            .collect();
        Self {
            k: k as usize,
            shift,
            fine,
            coarse,
        }
    }

    #[inline]
    pub fn step(&self, n: usize) -> Step {
        self.coarse[n >> self.shift].then(self.fine[n & ((1 << self.shift) - 1)])
    }

    /// The least and the greatest loss over the lines, against the normalised weights. The matrix
    /// is symmetric, so this serves either player. `None` if no weight is positive.
    fn extremes(&self, weights: &[f64]) -> Option<(Enclosure, Enclosure)> {
        let (mut total, mut lost, mut extremes) = (Enclosure::ZERO, Enclosure::ZERO, None);
        for (j, weight) in weights
            .iter()
            .map(|weight| Enclosure::of_weight(*weight))
            .enumerate()
        {
            if !weight.may_be_zero() {
                (total, lost) = (total + weight, lost + self.step(j).loss * weight);
            }
            let line = self.step(self.k - 1 - j);
            let loss = line.loss * total + line.power * lost;
            extremes = Some(extremes.map_or((loss, loss), |(least, most)| {
                (loss.min(least), loss.max(most))
            }));
        }
        extremes
            .filter(|_| !total.may_be_zero())
            .map(|(least, most)| (least / total, most / total))
    }

    /// The enclosure of the game's value that two strategies prove.
    pub fn enclose(&self, algorithm: &[f64], adversary: Option<&[f64]>) -> Number {
        let own = self.extremes(algorithm);
        let opposing = adversary.map_or(own, |weights| self.extremes(weights));
        let lower = own.map_or(Rational::ZERO, |(_, most)| Rational::ONE - most.upper());
        let upper = opposing.map_or(Rational::ONE, |(least, _)| Rational::ONE - least.lower());
        Number::between(&lower, &upper)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ceilings::theorem4::payoffs;
    use crate::number::{from_float, sum, to_float};

    #[test]
    fn poor_strategies_prove_just_what_the_dense_matrix_says() {
        let beta: Beta = "7/10".parse().unwrap();
        for k in [2, 3, 4, 7, 16, 17] {
            let weights = |seed: usize| {
                (0..k)
                    .map(|j| ((j + 1) * seed % 5) as f64)
                    .collect::<Vec<_>>()
            };
            let pays = |weights: &[f64]| {
                let exact: Vec<Rational> =
                    weights.iter().map(|weight| from_float(*weight)).collect();
                let matrix = payoffs(k as u64, &beta);
                let line = |i| {
                    (0..k).fold(Rational::ZERO, |total, j| {
                        total + &matrix[(i, j)] * &exact[j]
                    }) / sum(&exact)
                };
                (0..k).map(line).collect::<Vec<_>>()
            };
            let proved = Losses::new(k as u64, &beta).enclose(&weights(2), Some(&weights(3)));
            let (worst, best) = (
                pays(&weights(2)).into_iter().min().unwrap(),
                pays(&weights(3)).into_iter().max().unwrap(),
            );
            assert!(
                from_float(proved.lower()) <= worst && to_float(&worst) - proved.lower() < 1e-15
            );
            assert!(from_float(proved.upper()) >= best && proved.upper() - to_float(&best) < 1e-15);
        }
    }
}
