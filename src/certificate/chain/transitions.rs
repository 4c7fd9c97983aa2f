//! A chain's probabilities as whole numbers, which need no reducing.

use dashu_base::UnsignedAbs;

use super::Node;
use crate::number::{Rational, UBig, common_denominator, numerator_over};

/// One row of the transition matrix: each probability is a weight over `total`.
pub(super) struct Row {
    pub weights: Vec<(UBig, usize)>,
    pub total: UBig,
}

impl Row {
    pub fn of(node: &Node) -> Self {
        let total = denominator_of(node.next.iter().map(|(probability, _)| probability));
        let whole = |(probability, next): &(Rational, usize)| {
            (numerator_over(probability, &total).unsigned_abs(), *next)
        };
        Self {
            weights: node.successors().map(whole).collect(),
            total,
        }
    }
}

/// The least common denominator of numbers that the budget has let through.
pub(super) fn denominator_of<'a>(numbers: impl Iterator<Item = &'a Rational>) -> UBig {
    common_denominator(numbers, u64::MAX).expect("no number has that many bits")
}
