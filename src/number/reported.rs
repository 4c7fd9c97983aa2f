//! A result as users see it.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Rational, Real, Rounding, decimal, fraction, from_float, to_float};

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
    pub(crate) fn between(lower: &Rational, upper: &Rational) -> Self {
        let finite = |value: &Rational| to_float(value).clamp(f64::MIN, f64::MAX);
        let (below, above) = (finite(lower), finite(upper));
        Self {
            exact: None,
            approx: if below == above {
                below
            } else {
                finite(&((lower + upper) * fraction(1, 2)))
            },
            lower: if from_float(below) > *lower {
                below.next_down()
            } else {
                below
            },
            upper: if from_float(above) < *upper {
                above.next_up()
            } else {
                above
            },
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
        decimal(
            self.exact.as_ref().unwrap_or(&from_float(self.approx)),
            digits,
            Rounding::Nearest,
        )
    }

    /// The fraction, if it is known and fits in a table.
    pub(crate) fn short_fraction(&self) -> Option<String> {
        let exact = self
            .exact
            .as_ref()
            .filter(|value| super::bits(value) <= 80)?;
        Some(exact.to_string())
    }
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
        let end = |float: f64, rounding| {
            if float.is_finite() {
                decimal(&from_float(float), 15, rounding)
            } else {
                float.to_string()
            }
        };
        match (&self.exact, self.short_fraction()) {
            (Some(exact), Some(short)) if exact.is_int() => write!(f, "{short} (exact)"),
            (Some(exact), Some(short))
                if decimal(exact, 12, Rounding::Down) == decimal(exact, 12, Rounding::Up) =>
            {
                write!(f, "{short} = {} (exact)", self.rounded(12))
            }
            (_, Some(short)) => write!(f, "{short} ≈ {} (exact)", self.rounded(12)),
            (Some(_), None) => write!(f, "≈ {} (exact; --json has the fraction)", self.rounded(12)),
            (None, _) => {
                write!(
                    f,
                    "[{}, {}] (enclosed)",
                    end(self.lower, Rounding::Down),
                    end(self.upper, Rounding::Up)
                )
            }
        }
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
