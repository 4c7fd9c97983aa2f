//! The checkers' arithmetic: fractions as whole multiples of one unit, so that none is reduced.

use crate::model::Beta;
use crate::number::{IBig, Rational, UBig, common_denominator, numerator_over};

/// The most words of a common denominator, times the numbers over it. Each of them divides it a
/// few times, so this is some seconds.
const MAX_DIVIDED_WORDS: u64 = 400_000_000;

/// The numbers' common denominator, unless it is past `max_bits` or too long for so many numbers.
pub(super) fn short_denominator<'a>(
    numbers: impl IntoIterator<Item = &'a Rational>,
    max_bits: u64,
) -> Option<UBig> {
    let numbers: Vec<&Rational> = numbers.into_iter().collect();
    let most_words = MAX_DIVIDED_WORDS / numbers.len().max(1) as u64;
    common_denominator(numbers, max_bits.min(most_words * u64::from(u64::BITS)))
}

/// What jobs earn, as whole multiples of one unit.
pub(super) struct WholeRewards {
    /// `β^t`, times a constant that makes each of them whole.
    discounts: Vec<UBig>,
    value_denominator: UBig,
    pub unit: Rational,
}

impl WholeRewards {
    /// For jobs that end by `last_step`, and whose values are whole over `value_denominator`.
    pub fn new(beta: &Beta, last_step: u64, value_denominator: UBig) -> Self {
        let discounts = beta.whole_powers(last_step);
        let scale = Rational::from(&discounts[0] * &value_denominator);
        Self {
            discounts,
            value_denominator,
            unit: Rational::ONE / (scale * beta.complement()),
        }
    }

    /// A value, in the measure that the other methods take.
    pub fn whole(&self, value: &Rational) -> IBig {
        numerator_over(value, &self.value_denominator)
    }

    /// `value · (β^start − β^(start + length)) / (1 − β)`.
    pub fn of(&self, value: &IBig, start: u64, length: u64) -> IBig {
        let end = start + length;
        value * (&self.discounts[start as usize] - &self.discounts[end as usize])
    }

    /// `value · β^start / (1 − β)`.
    pub fn for_ever(&self, value: &IBig, start: u64) -> IBig {
        value * &self.discounts[start as usize]
    }
}
