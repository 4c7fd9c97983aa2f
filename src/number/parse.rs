//! Reading `3`, `-0.25`, `9/10` and `9e-1` without rounding.

use std::borrow::Cow;

use super::{Rational, UBig, plain, power_of_ten};
use crate::error::{Error, Result, quoted};

/// Room for the fractions of any certificate, yet quick to reduce.
const MAX_DIGITS: usize = 50_000;
/// A number of this many bits surely has no more digits than that, as a digit is 3.32 bits.
pub(crate) const READABLE_BITS: u64 = 166_000;
/// Well past the range of floats. Without a limit, a few characters could ask for a vast number.
const MAX_EXPONENT: isize = 1_000;
/// The minus sign and the en dash, which word processors put in place of a hyphen.
const TYPESET_MINUSES: [char; 2] = ['\u{2212}', '\u{2013}'];

/// The parts of a decimal literal, all checked to be digits.
struct Literal<'a> {
    negative: bool,
    whole: &'a str,
    decimals: &'a str,
    exponent: &'a str,
}

impl<'a> Literal<'a> {
    fn split(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let negative = text.starts_with('-');
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent_digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
        let only_digits = [whole, decimals, exponent_digits]
            .iter()
            .all(|part| part.bytes().all(|b| b.is_ascii_digit()));
        let complete = whole.len() + decimals.len() > 0 && !exponent_digits.is_empty();
        (only_digits && complete).then_some(Self {
            negative,
            whole,
            decimals,
            exponent,
        })
    }

    fn checked_exponent(&self) -> Result<isize> {
        match self.exponent.parse() {
            Ok(exponent) if (-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) => Ok(exponent),
            _ => {
                let shown = quoted(self.exponent);
                let problem = format!(
                    "the exponent {shown} is past the limit; keep it within ±{MAX_EXPONENT}"
                );
                Err(Error::limit("", problem))
            }
        }
    }

    fn value(&self) -> Result<Rational> {
        if self.whole.len() + self.decimals.len() > MAX_DIGITS {
            let problem = format!("a number has more than {MAX_DIGITS} digits; shorten it");
            return Err(Error::limit("", problem));
        }
        let exponent = self.checked_exponent()?;
        let digits: UBig = [self.whole, self.decimals]
            .concat()
            .parse()
            .map_err(|cause| Error::invalid("", cause))?;
        let magnitude = match exponent - self.decimals.len() as isize {
            0 => Rational::from(digits),
            shift => Rational::from(digits) * power_of_ten(shift),
        };
        Ok(if self.negative { -magnitude } else { magnitude })
    }
}

/// A literal, or one literal over another.
struct Quotient<'a> {
    numerator: Literal<'a>,
    denominator: Option<Literal<'a>>,
}

impl<'a> Quotient<'a> {
    fn split(text: &'a str) -> Option<Self> {
        Some(match text.split_once('/') {
            Some((above, below)) => Self {
                numerator: Literal::split(above)?,
                denominator: Some(Literal::split(below)?),
            },
            None => Self {
                numerator: Literal::split(text)?,
                denominator: None,
            },
        })
    }
}

fn with_ascii_minus(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.replace(TYPESET_MINUSES, "-").into()
    }
}

/// Whether the text has the shape of a number, whatever its size.
pub(crate) fn looks_numeric(text: &str) -> bool {
    Quotient::split(&with_ascii_minus(text)).is_some()
}

/// The exact value. The caller names the place of an error with [`Error::within`].
pub(crate) fn parse_rational(text: &str) -> Result<Rational> {
    let ascii = with_ascii_minus(text);
    let Some(quotient) = Quotient::split(&ascii) else {
        let shown = quoted(text);
        let with_a_point = ascii.replacen(',', ".", 1);
        let problem = match Quotient::split(&with_a_point) {
            Some(_) => format!(
                "{shown} has a comma; write decimals with a point, as in 0.5, and thousands \
                 with nothing, as in 1000"
            ),
            None => format!("{shown} is not a finite number; write it like 0.9, 9/10 or 9e-1"),
        };
        return Err(Error::invalid("", problem));
    };
    let Some(denominator) = quotient.denominator else {
        return quotient.numerator.value();
    };
    let denominator = denominator.value()?;
    if denominator.is_zero() {
        let problem = format!("{} divides by zero", quoted(text));
        return Err(Error::invalid("", problem));
    }
    Ok(quotient.numerator.value()? / denominator)
}

/// The value as an integer from `least` to `most`, where `most` is a stated limit.
pub(crate) fn whole_number(value: &Rational, least: u64, most: u64) -> Result<u64> {
    if !value.is_int() || *value < Rational::from(least) {
        let shown = quoted(&plain(value));
        let problem = format!("{shown} is not allowed; give a whole number, {least} or more");
        return Err(Error::invalid("", problem));
    }
    match u64::try_from(value.numerator()) {
        Ok(number) if number <= most => Ok(number),
        _ => {
            let shown = quoted(&value.to_string());
            let problem = format!("{shown} is past the limit of {most}; lower it");
            Err(Error::limit("", problem))
        }
    }
}

/// A parameter's count, if it was given, checked as by [`whole_number`].
pub(crate) fn checked_count(
    parameter: &str,
    count: Option<u64>,
    least: u64,
    most: u64,
) -> Result<Option<u64>> {
    if let Some(count) = count {
        whole_number(&count.into(), least, most).map_err(|error| error.within(parameter))?;
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_number_gives_one_value() {
        for text in [
            "-0.9", "-9/10", "-9e-1", " −.90 ", "-90E-2", "9/-10", "-0.09e+1", "-1.8 / 2",
        ] {
            assert_eq!(parse_rational(text).unwrap().to_string(), "-9/10", "{text}");
        }
    }

    #[test]
    fn nonsense_is_bad_input_and_vast_numbers_are_past_a_limit() {
        for text in [
            "", ".", "nan", "inf", "1e", "--1", "1/0", "1/2/3", "0x10", "1_000", "1 000", "٣",
        ] {
            assert_eq!(parse_rational(text).unwrap_err().exit_code(), 2, "{text}");
        }
        for text in [
            "1e-999999999",
            "1e99999999999999999999999",
            "1e-9223372036854775808",
            &"9".repeat(50_001),
        ] {
            assert_eq!(parse_rational(text).unwrap_err().exit_code(), 3);
        }
    }
}
