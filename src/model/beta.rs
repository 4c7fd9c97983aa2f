//! The probability that the viewer stays.

use std::fmt;
use std::str::FromStr;

use dashu_base::UnsignedAbs;

use crate::error::{Error, Result, quoted};
use crate::number::{
    EXACT_BITS, Enclosure, Number, Rational, Real, UBig, bits, parse_rational, plain, power,
    to_float,
};

/// A little over 1,000 decimal digits.
const MAX_BITS: u64 = 3_400;

/// The probability β that the viewer stays for one more step, kept exactly; `0 < β < 1`.
///
/// ```
/// use storybound::Beta;
/// assert_eq!("0.9".parse::<Beta>()?, "9/10".parse()?);
/// assert!("1".parse::<Beta>().is_err());
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Beta(Rational);

impl Beta {
    /// Refuses a value outside (0, 1), or one of more than 1,000 digits.
    pub fn new(value: Rational) -> Result<Self> {
        if value <= Rational::ZERO || value >= Rational::ONE {
            let shown = quoted(&plain(&value));
            let problem = format!("{shown} is not strictly between 0 and 1; try 0.9");
            return Err(Error::invalid("", problem));
        }
        if bits(&value) > MAX_BITS {
            return Err(Error::limit("", "β has more than 1000 digits; shorten it"));
        }
        Ok(Self(value))
    }

    /// The fraction.
    pub fn exact(&self) -> &Rational {
        &self.0
    }

    pub(crate) fn numerator(&self) -> UBig {
        self.0.numerator().unsigned_abs()
    }

    pub(crate) fn denominator(&self) -> &UBig {
        self.0.denominator()
    }

    pub(crate) fn approx(&self) -> f64 {
        to_float(&self.0)
    }

    pub(crate) fn enclosure(&self) -> Enclosure {
        Enclosure::of(&self.0)
    }

    pub(crate) fn real(&self) -> Real {
        self.0.clone().into()
    }

    /// `1 − β`, exactly, so that it does not cancel when β is near 1.
    pub(crate) fn complement(&self) -> Rational {
        Rational::ONE - &self.0
    }

    /// How many bits each further power of β costs.
    pub(crate) fn bits(&self) -> u64 {
        bits(&self.0)
    }

    /// The last step that is discounted exactly. The powers of β may take half of an exact
    /// number's bits, and the values the rest.
    pub(crate) fn exact_steps(&self) -> u64 {
        EXACT_BITS / 2 / self.bits()
    }

    pub(crate) fn pow(&self, exponent: u64) -> Rational {
        power(&self.0, exponent)
    }

    /// `β^0` to `β^last`, each times the denominator of the last, so that all are whole.
    pub(crate) fn whole_powers(&self, last: u64) -> Vec<UBig> {
        let numerator = self.numerator();
        let mut powers = vec![self.denominator().pow(last as usize)];
        for exponent in 0..last as usize {
            powers.push(&powers[exponent] / self.denominator() * &numerator);
        }
        powers
    }

    /// `1 + β + … + β^(length − 1)`: what a job of value 1 earns if it starts at once.
    pub(crate) fn span(&self, length: u64) -> Rational {
        (Rational::ONE - self.pow(length)) / self.complement()
    }
}

impl FromStr for Beta {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        parse_rational(text)
            .and_then(Self::new)
            .map_err(|error| error.within("`beta`"))
    }
}

impl fmt::Display for Beta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.0))
    }
}

impl serde::Serialize for Beta {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Number::from(self.0.clone()).serialize(serializer)
    }
}
