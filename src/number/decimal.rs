//! Writing rationals as decimals, rounded in a chosen direction.

use super::{IBig, Rational, UBig, binary_magnitude, power_of_ten};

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
    let magnitude = if *value < Rational::ZERO {
        -value
    } else {
        value.clone()
    };
    let mut leading =
        (binary_magnitude(value) as f64 * std::f64::consts::LOG10_2).floor() as isize + 1;
    while power_of_ten(leading) > magnitude {
        leading -= 1;
    }
    let last = leading + 1 - digits as isize;
    let scaled = value * power_of_ten(-last);
    let rounded = match rounding {
        Rounding::Down => scaled.floor(),
        Rounding::Nearest => scaled.round(),
        Rounding::Up => scaled.ceil(),
    };
    write_scaled(&rounded, last)
}

/// The exact value: as a decimal where that is short, and otherwise as a fraction.
pub(crate) fn plain(value: &Rational) -> String {
    const MOST_PLACES: usize = 1_000;
    let as_fraction = value.to_string();
    let denominator = value.denominator();
    let places = (denominator.trailing_zeros().unwrap_or(0))
        .max(binary_magnitude(&denominator.clone().into()) as usize);
    if places > 4 * MOST_PLACES || !(UBig::from(10u8).pow(places) % denominator).is_zero() {
        return as_fraction;
    }
    let as_decimal = write_scaled(
        (value * power_of_ten(places as isize)).numerator(),
        -(places as isize),
    );
    let exponent_fits = as_decimal
        .split_once('e')
        .is_none_or(|(_, exponent)| exponent.trim_start_matches('-').len() <= 3);
    if exponent_fits && as_decimal.len() <= as_fraction.len() + 2 {
        as_decimal
    } else {
        as_fraction
    }
}

/// Writes `integer · 10^exponent`.
fn write_scaled(integer: &IBig, exponent: isize) -> String {
    let text = integer.to_string();
    let (sign, all_digits) = text
        .strip_prefix('-')
        .map_or(("", text.as_str()), |rest| ("-", rest));
    let digits = all_digits.trim_end_matches('0');
    let point = all_digits.len() as isize + exponent;
    let body = match point {
        _ if digits.is_empty() => "0".into(),
        -4..=0 => format!("0.{}{digits}", "0".repeat(point.unsigned_abs())),
        1..=15 if digits.len() <= point as usize => {
            format!("{digits:0<width$}", width = point as usize)
        }
        1..=15 => format!(
            "{}.{}",
            &digits[..point as usize],
            &digits[point as usize..]
        ),
        _ if digits.len() == 1 => format!("{digits}e{}", point - 1),
        _ => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
    };
    format!("{sign}{body}")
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
