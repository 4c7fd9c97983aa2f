//! The checkers' arithmetic: fractions as whole multiples of one unit, so that none is reduced.

use crate::number::{Rational, UBig, common_denominator};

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
