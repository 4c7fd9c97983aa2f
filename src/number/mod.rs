//! Exact rationals, proved enclosures, and the ways they are read and shown.

mod decimal;
mod enclosure;
mod list;
mod parse;
mod real;
mod reported;
mod wide;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
pub(crate) use dashu_int::{IBig, UBig};
pub(crate) use decimal::{Brief, Rounding, decimal, plain};
pub(crate) use enclosure::Enclosure;
pub(crate) use list::parse_list;
pub(crate) use parse::{READABLE_BITS, checked_count, looks_numeric, parse_rational, whole_number};
pub(crate) use real::{EXACT_BITS, Real};
pub use reported::Number;

/// An exact fraction of any size.
pub type Rational = dashu_ratio::RBig;

pub(crate) fn fraction(numerator: u64, denominator: u64) -> Rational {
    Rational::from_parts(numerator.into(), denominator.into())
}

pub(crate) fn power_of_ten(exponent: isize) -> Rational {
    let power = Rational::from(UBig::from(10u8).pow(exponent.unsigned_abs()));
    if exponent < 0 {
        Rational::ONE / power
    } else {
        power
    }
}

pub(crate) fn power(base: &Rational, exponent: u64) -> Rational {
    base.pow(exponent as _)
}

/// The length of the longer of numerator and denominator.
pub(crate) fn bits(value: &Rational) -> u64 {
    value
        .numerator()
        .bit_len()
        .max(value.denominator().bit_len()) as u64
}

pub(crate) fn to_float(value: &Rational) -> f64 {
    value.to_f64().value()
}

/// The float's own value, or 0 for a NaN or an infinity.
pub(crate) fn from_float(value: f64) -> Rational {
    Rational::try_from(value).unwrap_or(Rational::ZERO)
}

pub(crate) fn sum<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    values
        .into_iter()
        .fold(Rational::ZERO, |total, value| total + value)
}

/// The least common denominator, or `None` once it passes `max_bits`.
pub(crate) fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    max_bits: u64,
) -> Option<UBig> {
    let mut common = UBig::ONE;
    for denominator in values.into_iter().map(Rational::denominator) {
        // The remainder has the same gcd with the denominator as `common` has, and is far shorter.
        let remainder = &common % denominator;
        if !remainder.is_zero() {
            common *= denominator / remainder.gcd(denominator);
            if common.bit_len() as u64 > max_bits {
                return None;
            }
        }
    }
    Some(common)
}

/// `value · denominator`, where `denominator` is a multiple of the value's own.
pub(crate) fn numerator_over(value: &Rational, denominator: &UBig) -> IBig {
    value.numerator() * (denominator / value.denominator())
}

/// Roughly the base-2 logarithm of the magnitude, within 1.
pub(crate) fn binary_magnitude(value: &Rational) -> i64 {
    value.numerator().unsigned_abs().bit_len() as i64 - value.denominator().bit_len() as i64
}
