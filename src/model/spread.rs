//! How far values may differ.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, quoted};
use crate::number::{Number, Rational, bits, parse_rational, plain};

/// A little over 1,000 decimal digits.
const MAX_BITS: u64 = 3_400;

/// The greatest value R that a job may have when the least is 1, kept exactly; `R ≥ 1`.
///
/// ```
/// use storybound::Spread;
/// assert_eq!("2.5".parse::<Spread>()?, "5/2".parse()?);
/// assert!("0.1".parse::<Spread>().is_err());
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spread(Rational);

impl Spread {
    /// Refuses a value below 1, or one of more than 1,000 digits.
    pub fn new(value: Rational) -> Result<Self> {
        if value < Rational::ONE {
            let shown = quoted(&plain(&value));
            let problem =
                format!("{shown} is below 1; give the greatest value over the least, such as 10");
            return Err(Error::invalid("", problem));
        }
        if bits(&value) > MAX_BITS {
            let problem = "the spread has more than 1000 digits; shorten it";
            return Err(Error::limit("", problem));
        }
        Ok(Self(value))
    }

    /// The fraction.
    pub fn exact(&self) -> &Rational {
        &self.0
    }

    /// `R − 1`: how much more the best job may be worth than the worst.
    pub(crate) fn excess(&self) -> Rational {
        &self.0 - Rational::ONE
    }
}

impl FromStr for Spread {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        parse_rational(text)
            .and_then(Self::new)
            .map_err(|error| error.within("`spread`"))
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.0))
    }
}

impl serde::Serialize for Spread {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Number::from(self.0.clone()).serialize(serializer)
    }
}
