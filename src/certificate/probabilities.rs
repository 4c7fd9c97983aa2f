//! The one test of a list of probabilities, which every kind of certificate needs.

use super::wholes::short_denominator;
use crate::error::{Error, Result, quoted};
use crate::number::{EXACT_BITS, IBig, Rational, numerator_over};

/// Refuses numbers that are not a distribution. A message calls them `noun`, and the caller
/// names their place with [`Error::within`].
pub(super) fn check_probabilities<'a>(
    numbers: impl Iterator<Item = &'a Rational> + Clone,
    noun: &str,
) -> Result<()> {
    if let Some(at) = numbers.clone().position(|number| *number < Rational::ZERO) {
        let problem = format!("entry {at} is negative, and {noun} cannot be");
        return Err(Error::invalid("", problem));
    }
    let Some(denominator) = short_denominator(numbers.clone(), EXACT_BITS) else {
        let problem =
            format!("the common denominator of the {noun} is past the limit; shorten them");
        return Err(Error::limit("", problem));
    };
    let numerator: IBig = numbers
        .map(|number| numerator_over(number, &denominator))
        .sum();
    let total = Rational::from_parts(numerator, denominator);
    if !total.is_one() {
        let problem = format!("the {noun} sum to {}, not to 1", quoted(&total.to_string()));
        return Err(Error::invalid("", problem));
    }
    Ok(())
}
