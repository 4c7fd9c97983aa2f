//! Drawing the lengths and values of new jobs.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::model::Lengths;
use crate::number::{Rational, fraction, to_float};

/// Values are whole tenths, so this is the least.
const LEAST_VALUE: f64 = 0.1;
/// A job that is worth more than this against a job of value 1 might as well open a new tier.
const GREATEST_VALUE: f64 = 999.0;

/// The value times a random factor from `e^−spread` to `e^spread`. It is rounded to two
/// significant digits, which keeps certificates readable and their exact check quick.
pub(super) fn value_near(value: &Rational, spread: f64, random: &mut impl Rng) -> Rational {
    let factor = random.random_range(-spread..spread).exp();
    let wanted = (to_float(value) * factor).clamp(LEAST_VALUE, GREATEST_VALUE);
    let tenths = (wanted * 10.0).round() as u64;
    let second_digit = 10u64.pow(tenths.ilog10().saturating_sub(1));
    let rounded = (tenths + second_digit / 2) / second_digit * second_digit;
    fraction(rounded, 10)
}

pub(super) fn any_length(lengths: &Lengths, random: &mut impl Rng) -> u64 {
    one_of(lengths.as_slice(), lengths, random)
}

/// One of `choices`, or the longest length if there is none.
pub(super) fn one_of(choices: &[u64], lengths: &Lengths, random: &mut impl Rng) -> u64 {
    choices.choose(random).copied().unwrap_or(lengths.longest())
}
