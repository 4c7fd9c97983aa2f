//! A result as users see it.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Rational, Real, Rounding, bits, decimal, fraction, from_float, to_float};

/// A fraction is shown if neither of its parts has more bits than this, which is 24 digits.
const SHORT_FRACTION_BITS: u64 = 80;
/// The digits shown beside a fraction: enough to tell apart any two bounds that we compare.
const APPROXIMATION_DIGITS: usize = 12;
/// The digits shown of an enclosure's ends: all that a float is sure to hold.
const END_DIGITS: usize = 15;

/// An exact fraction, or two floats proved to enclose a number.
///
/// ```
/// use storybound::{Beta, bounds};
/// let value = bounds::theorem4(3, &"1/2".parse::<Beta>()?)?;
/// assert_eq!(value.to_string(), "49/76 ≈ 0.644736842105 (exact)");
/// assert!(value.lower() < value.upper());
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    exact: Option<Rational>,
    approx: f64,
    lower: f64,
    upper: f64,
}

impl Number {
    /// A number known only to lie between two fractions.
    pub(crate) fn between(lower: &Rational, upper: &Rational) -> Self {
        let mut below = nearest_finite(lower);
        let mut above = nearest_finite(upper);
        let approx = if below == above {
            below
        } else {
            nearest_finite(&((lower + upper) * fraction(1, 2)))
        };
        // The nearest float may be on the inner side of its end.
        if from_float(below) > *lower {
            below = below.next_down();
        }
        if from_float(above) < *upper {
            above = above.next_up();
        }
        Self {
            exact: None,
            approx,
            lower: below,
            upper: above,
        }
    }

    /// The fraction, where it was computed.
    pub fn exact(&self) -> Option<&Rational> {
        self.exact.as_ref()
    }

    /// The float nearest to the number, or to the middle of its enclosure.
    pub fn approx(&self) -> f64 {
        self.approx
    }

    /// A float that is at most the number.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// A float that is at least the number.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// Whether this number is proved to be less than `other`.
    pub fn is_surely_below(&self, other: &Self) -> bool {
        match (&self.exact, &other.exact) {
            (Some(a), Some(b)) => a < b,
            _ => self.upper < other.lower,
        }
    }

    /// The approximation to `digits` significant digits.
    pub(crate) fn rounded(&self, digits: usize) -> String {
        decimal(&self.end(Rounding::Nearest), digits, Rounding::Nearest)
    }

    /// A fraction that is at most the number if it is to be rounded down, and at least it if up.
    pub(crate) fn end(&self, rounding: Rounding) -> Rational {
        match (&self.exact, rounding) {
            (Some(exact), _) => exact.clone(),
            (None, Rounding::Down) => from_float(self.lower),
            (None, Rounding::Nearest) => from_float(self.approx),
            (None, Rounding::Up) => from_float(self.upper),
        }
    }

    /// The fraction, if it is known and fits in a table.
    pub(crate) fn short_fraction(&self) -> Option<String> {
        let exact = self.exact.as_ref()?;
        (bits(exact) <= SHORT_FRACTION_BITS).then(|| exact.to_string())
    }
}

fn nearest_finite(value: &Rational) -> f64 {
    to_float(value).clamp(f64::MIN, f64::MAX)
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        let enclosed = Self::between(&value, &value);
        Self {
            exact: Some(value),
            ..enclosed
        }
    }
}

impl From<Real> for Number {
    fn from(value: Real) -> Self {
        match value {
            Real::Exact(exact) => exact.into(),
            Real::Enclosed(enclosure) => match enclosure.floats() {
                Some([lower, approx, upper]) => Self {
                    exact: None,
                    approx,
                    lower,
                    upper,
                },
                None => Self::between(&enclosure.lower(), &enclosure.upper()),
            },
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(exact) = &self.exact else {
            let lower = end_text(self.lower, Rounding::Down);
            let upper = end_text(self.upper, Rounding::Up);
            return write!(f, "[{lower}, {upper}] (enclosed)");
        };
        let rounded = |rounding| decimal(exact, APPROXIMATION_DIGITS, rounding);
        let nearest = rounded(Rounding::Nearest);
        let Some(short) = self.short_fraction() else {
            return write!(f, "≈ {nearest} (exact; --json has the fraction)");
        };
        if exact.is_int() {
            write!(f, "{short} (exact)")
        } else if rounded(Rounding::Down) == rounded(Rounding::Up) {
            write!(f, "{short} = {nearest} (exact)")
        } else {
            write!(f, "{short} ≈ {nearest} (exact)")
        }
    }
}

/// One end of an enclosure, to be rounded outward.
fn end_text(end: f64, rounding: Rounding) -> String {
    if end.is_finite() {
        decimal(&from_float(end), END_DIGITS, rounding)
    } else {
        end.to_string()
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("approx", &self.approx)?;
        map.serialize_entry("exact", &self.exact.as_ref().map(Rational::to_string))?;
        if self.exact.is_none() {
            map.serialize_entry("lower", &self.lower)?;
            map.serialize_entry("upper", &self.upper)?;
        }
        map.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::power_of_ten;

    #[test]
    fn floats_enclose_the_fraction_at_every_magnitude() {
        for exponent in [-400, -323, -310, -1, 0, 1, 300] {
            for sign in [Rational::ONE, -Rational::ONE] {
                let value = sign * fraction(1, 3) * power_of_ten(exponent);
                let number = Number::from(value.clone());
                assert!(
                    from_float(number.lower) < value && value < from_float(number.upper),
                    "{exponent}"
                );
                assert_eq!(number.lower.next_up(), number.upper);
            }
        }
        let vast = Number::from(power_of_ten(400));
        assert_eq!((vast.lower, vast.upper), (f64::MAX, f64::INFINITY));
    }
}
