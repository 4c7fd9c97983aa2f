//! Writing rationals as decimals, rounded in a chosen direction.

use std::f64::consts::LOG10_2;
use std::fmt;
use std::ops::RangeInclusive;

use dashu_base::{Abs, BitTest, UnsignedAbs};

use super::{IBig, Rational, UBig, binary_magnitude, power_of_ten};

/// A number is written without an exponent if its point stands this many digits after its first:
/// from 0.00001 up to the 15 digits that a float holds.
const POINTS_WITHOUT_EXPONENT: RangeInclusive<isize> = -4..=15;
/// An exact decimal has an exponent of at most three digits, so that it can be read back.
const MAX_EXPONENT_DIGITS: usize = 3;
/// Such a number, 1e-999 for one, has a denominator of fewer bits than this.
const MAX_DENOMINATOR_BITS: usize = 4_000;
/// A decimal is easier to read than a fraction, so it may be this much longer: 0.125 for 1/8.
const EXTRA_CHARACTERS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

/// The value to `digits` significant digits, with an exponent if it is very large or small.
pub(crate) fn decimal(value: &Rational, digits: usize, rounding: Rounding) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let last_place = leading_place(value) + 1 - digits as isize;
    let scaled = value * power_of_ten(-last_place);
    let rounded = match rounding {
        Rounding::Down => scaled.floor(),
        Rounding::Nearest => scaled.round(),
        Rounding::Up => scaled.ceil(),
    };
    write_scaled(&rounded, last_place)
}

/// The exponent of the greatest power of ten that is at most the magnitude, which is not 0.
fn leading_place(value: &Rational) -> isize {
    let magnitude = value.clone().abs();
    // Begin with a guess that is not too low.
    let mut place = (binary_magnitude(value) as f64 * LOG10_2).floor() as isize + 1;
    while power_of_ten(place) > magnitude {
        place -= 1;
    }
    place
}

/// The exact value: as a decimal where that is short, and otherwise as a fraction.
pub(crate) fn plain(value: &Rational) -> String {
    let as_fraction = value.to_string();
    match exact_decimal(value) {
        Some(as_decimal) if as_decimal.len() <= as_fraction.len() + EXTRA_CHARACTERS => as_decimal,
        _ => as_fraction,
    }
}

/// A number where there is little room.
pub(crate) enum Brief {
    Exact(String),
    Rounded(String),
}

impl Brief {
    /// The [`plain`] value if that takes at most `characters`, and otherwise `digits` digits.
    pub fn new(value: &Rational, characters: usize, digits: usize, rounding: Rounding) -> Self {
        let exact = plain(value);
        if exact.len() <= characters {
            Self::Exact(exact)
        } else {
            Self::Rounded(decimal(value, digits, rounding))
        }
    }
}

impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(text) => f.write_str(text),
            Self::Rounded(digits) => write!(f, "≈{digits}"),
        }
    }
}

/// The value as a decimal, if that ends and its exponent is short.
fn exact_decimal(value: &Rational) -> Option<String> {
    let denominator = value.denominator();
    // The denominator has at most this many prime factors. So if it divides any power of ten, it
    // divides this one.
    let places = denominator.bit_len() - 1;
    if places > MAX_DENOMINATOR_BITS || !(UBig::from(10u8).pow(places) % denominator).is_zero() {
        return None;
    }
    let whole = value * power_of_ten(places as isize);
    let text = write_scaled(whole.numerator(), -(places as isize));
    let exponent_digits = match text.split_once('e') {
        Some((_, exponent)) => exponent.trim_start_matches('-').len(),
        None => 0,
    };
    (exponent_digits <= MAX_EXPONENT_DIGITS).then_some(text)
}

/// Writes `integer · 10^exponent`.
fn write_scaled(integer: &IBig, exponent: isize) -> String {
    if integer.is_zero() {
        return "0".into();
    }
    let sign = if *integer < IBig::ZERO { "-" } else { "" };
    let all_digits = integer.unsigned_abs().to_string();
    let point = all_digits.len() as isize + exponent;
    let digits = all_digits.trim_end_matches('0');
    if POINTS_WITHOUT_EXPONENT.contains(&point) {
        format!("{sign}{}", with_point(digits, point))
    } else {
        format!("{sign}{}e{}", with_point(digits, 1), point - 1)
    }
}

/// The digits with a point after the first `point` of them, and any zeros needed to reach it.
fn with_point(digits: &str, point: isize) -> String {
    let distance = point.unsigned_abs();
    if point <= 0 {
        format!("0.{}{digits}", "0".repeat(distance))
    } else if digits.len() <= distance {
        format!("{digits:0<distance$}")
    } else {
        format!("{}.{}", &digits[..distance], &digits[distance..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::parse_rational;

    #[test]
    fn rounding_goes_the_way_asked() {
        let shown = |text, rounding| decimal(&parse_rational(text).unwrap(), 3, rounding);
        assert_eq!(shown("2/3", Rounding::Down), "0.666");
        assert_eq!(shown("-2/3", Rounding::Down), "-0.667");
        assert_eq!(shown("0.9991", Rounding::Up), "1");
        assert_eq!(shown("123456", Rounding::Nearest), "123000");
        assert_eq!(shown("1.2345e-600", Rounding::Up), "1.24e-600");
    }

    #[test]
    fn plain_text_reads_back_exactly() {
        for text in [
            "0",
            "-3",
            "0.9",
            "1/3",
            "2.5",
            "1e-300",
            "1e20",
            "0.99999999999999999999",
            "1/1024",
        ] {
            assert_eq!(plain(&parse_rational(text).unwrap()), text);
        }
        let vast = power_of_ten(3000);
        assert_eq!(parse_rational(&plain(&vast)).unwrap(), vast);
    }
}
