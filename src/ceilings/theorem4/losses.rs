//! Playing a strategy against the whole matrix in O(k), with outward rounding.
//!
//! The algorithm's *loss* is 1 minus its payoff: `d(i + j)` if `i + j < k` and otherwise 0, where
//! `d(n) = 1 − β^n`. As `d(i + j) = d(i) + β^i d(j)`, line `i` of the matrix loses
//! `d(i) · Σ x_j + β^i · Σ d(j) x_j`, summed over `j < k − i`. Every term is positive.

use crate::model::Beta;
use crate::number::{Enclosure, Number, Rational};

/// What a delay of n steps does to a reward.
#[derive(Clone, Copy)]
pub(super) struct Delay {
    /// `β^n`.
    pub power: Enclosure,
    /// `d(n)`.
    pub loss: Enclosure,
}

impl Delay {
    const NONE: Self = Self {
        power: Enclosure::ONE,
        loss: Enclosure::ZERO,
    };

    /// This delay and then the next.
    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            power: self.power * next.power,
            loss: self.loss + self.power * next.loss,
        }
    }

    /// This delay taken 0, 1, …, `last` times.
    fn multiples(self, last: usize) -> Vec<Self> {
        let mut multiples = vec![Self::NONE];
        for index in 0..last {
            multiples.push(multiples[index].then(self));
        }
        multiples
    }
}

/// The least and the greatest loss over the lines of the matrix.
#[derive(Clone, Copy)]
struct Extremes {
    least: Enclosure,
    greatest: Enclosure,
}

impl Extremes {
    #[inline]
    fn including(known: Option<Self>, loss: Enclosure) -> Self {
        Self {
            least: known.map_or(loss, |known| known.least.min(loss)),
            greatest: known.map_or(loss, |known| known.greatest.max(loss)),
        }
    }
}

/// The matrix, held as two tables of about √k delays each. Any delay is then one from each table,
/// so it has been rounded about √k times and not k times.
pub(super) struct Losses {
    pub k: usize,
    /// The low bits of a delay, which index `fine`. The others index `coarse`.
    fine_bits: u32,
    fine: Vec<Delay>,
    coarse: Vec<Delay>,
}

impl Losses {
    pub fn new(k: u64, beta: &Beta) -> Self {
        let k = k as usize;
        let fine_bits = k.ilog2().div_ceil(2);
        let stride = 1 << fine_bits;
        let one_step = Delay {
            power: beta.enclosure(),
            loss: Enclosure::of(&beta.complement()),
        };
        let fine = one_step.multiples(stride);
        let coarse = fine[stride].multiples(k / stride);
        Self {
            k,
            fine_bits,
            fine,
            coarse,
        }
    }

    #[inline]
    pub fn delay(&self, steps: usize) -> Delay {
        let strides = steps >> self.fine_bits;
        let rest = steps & ((1 << self.fine_bits) - 1);
        self.coarse[strides].then(self.fine[rest])
    }

    /// The extremes against the normalised weights. The matrix is symmetric, so this serves either
    /// player. `None` if no weight is positive.
    fn extremes(&self, weights: &[f64]) -> Option<Extremes> {
        // The two sums of the module's formula. With the terms up to j they are line k − 1 − j's.
        let mut total = Enclosure::ZERO;
        let mut lost = Enclosure::ZERO;
        let mut extremes = None;
        for (j, &weight) in weights.iter().enumerate() {
            let weight = Enclosure::of_weight(weight);
            if !weight.may_be_zero() {
                total = total + weight;
                lost = lost + self.delay(j).loss * weight;
            }
            let line = self.delay(self.k - 1 - j);
            let loss = line.loss * total + line.power * lost;
            extremes = Some(Extremes::including(extremes, loss));
        }
        if total.may_be_zero() {
            return None;
        }
        let Extremes { least, greatest } = extremes?;
        Some(Extremes {
            least: least / total,
            greatest: greatest / total,
        })
    }

    /// The enclosure of the game's value that two strategies prove. Without one for the adversary,
    /// the algorithm's serves both.
    pub fn enclose(&self, algorithm: &[f64], adversary: Option<&[f64]>) -> Number {
        let of_algorithm = self.extremes(algorithm);
        let of_adversary = adversary.map_or(of_algorithm, |weights| self.extremes(weights));
        // The algorithm is sure of what its worst line leaves it…
        let lower = match of_algorithm {
            Some(losses) => Rational::ONE - losses.greatest.upper(),
            None => Rational::ZERO,
        };
        // …and against the adversary's strategy even its best line leaves it no more than this.
        let upper = match of_adversary {
            Some(losses) => Rational::ONE - losses.least.lower(),
            None => Rational::ONE,
        };
        Number::between(&lower, &upper)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ceilings::theorem4::payoffs;
    use crate::number::{from_float, sum, to_float};

    /// Small whole weights with no pattern that suits the game, some of them 0.
    fn poor_strategy(k: u64, stride: u64) -> Vec<f64> {
        (1..=k).map(|j| (j * stride % 5) as f64).collect()
    }

    /// What each line of the dense matrix pays, exactly.
    fn line_payoffs(weights: &[f64], beta: &Beta) -> Vec<Rational> {
        let weights: Vec<Rational> = weights.iter().map(|weight| from_float(*weight)).collect();
        let matrix = payoffs(weights.len() as u64, beta);
        let mut lines = Vec::new();
        for line in matrix.row_iter() {
            let terms: Vec<Rational> = line.iter().zip(&weights).map(|(a, x)| a * x).collect();
            lines.push(sum(&terms) / sum(&weights));
        }
        lines
    }

    #[test]
    fn poor_strategies_prove_just_what_the_dense_matrix_says() {
        let beta: Beta = "7/10".parse().unwrap();
        for k in [2, 3, 4, 7, 16, 17] {
            let algorithm = poor_strategy(k, 2);
            let adversary = poor_strategy(k, 3);
            let proved = Losses::new(k, &beta).enclose(&algorithm, Some(&adversary));
            let worst = line_payoffs(&algorithm, &beta).into_iter().min().unwrap();
            let best = line_payoffs(&adversary, &beta).into_iter().max().unwrap();
            assert!(from_float(proved.lower()) <= worst);
            assert!(to_float(&worst) - proved.lower() < 1e-15);
            assert!(from_float(proved.upper()) >= best);
            assert!(proved.upper() - to_float(&best) < 1e-15);
        }
    }
}
