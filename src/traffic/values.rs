//! The law of a job's value.

use std::f64::consts::TAU;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use rand::Rng;
use rand::distr::OpenClosed01;

use crate::error::{Error, Result, quoted};
use crate::number::{Rational, from_float, parse_rational, plain, power_of_ten, to_float};

/// Rewards are summed and cubed as floats, which these two limits keep far from overflowing.
const MAX_EXPONENT: isize = 50;
const MAX_SIGMA: u64 = 10;
/// From this σ up, and from this α down, a few runs decide the interval, which may then mislead.
const HEAVY_SIGMA: f64 = 1.5;
const HEAVY_ALPHA: f64 = 3.0;
const FORMS: &str = "write a list such as 1,2,10, or lognormal:1, or pareto:2.5";

/// How the jobs' values are drawn; by default `lognormal:1`.
///
/// | Text | A value is |
/// |---|---|
/// | `1,2,10` | one of these, each equally likely |
/// | `lognormal:σ` | `exp(σZ)`, for a standard normal `Z` |
/// | `pareto:α` | at least 1, and above `x` with probability `x^−α` |
///
/// ```
/// use storybound::simulate::Values;
/// assert_eq!("Pareto: 5/2".parse::<Values>()?.to_string(), "pareto:2.5");
/// assert!("pareto:1".parse::<Values>().is_err());
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Values(Law);

#[derive(Clone, Debug, PartialEq)]
enum Law {
    Listed(Vec<Rational>),
    Lognormal { sigma: f64 },
    Pareto { alpha: f64 },
}

impl Values {
    /// `libm` rounds alike on every machine, so that one seed gives one result everywhere.
    pub(crate) fn draw(&self, random: &mut impl Rng) -> Rational {
        match &self.0 {
            Law::Listed(values) => values[random.random_range(0..values.len())].clone(),
            Law::Lognormal { sigma } => from_float(libm::exp(sigma * normal(random))),
            Law::Pareto { alpha } => from_float(libm::exp(exponential(random) / alpha)),
        }
    }

    /// Whether values too rare for a simulation to meet carry much of the variance.
    pub(crate) fn has_heavy_tail(&self) -> bool {
        match self.0 {
            Law::Listed(_) => false,
            Law::Lognormal { sigma } => sigma >= HEAVY_SIGMA,
            Law::Pareto { alpha } => alpha <= HEAVY_ALPHA,
        }
    }
}

/// An exponential draw with mean 1.
pub(crate) fn exponential(random: &mut impl Rng) -> f64 {
    -libm::log(random.sample(OpenClosed01))
}

/// A standard normal draw, by the method of Box and Muller.
fn normal(random: &mut impl Rng) -> f64 {
    let radius = (2.0 * exponential(random)).sqrt();
    radius * libm::cos(TAU * random.random::<f64>())
}

impl Law {
    fn parse(text: &str) -> Result<Self> {
        let (name, parameter) = text.split_once(':').unwrap_or((text, ""));
        match name.trim().to_lowercase().as_str() {
            "lognormal" => Self::lognormal(parameter),
            "pareto" => Self::pareto(parameter),
            _ => Self::listed(text),
        }
    }

    fn lognormal(parameter: &str) -> Result<Self> {
        let sigma = number(parameter, "lognormal needs its σ, as in lognormal:1")?;
        if sigma < Rational::ZERO {
            let problem = "σ cannot be negative; write 0 or more, as in lognormal:1";
            return Err(Error::invalid("", problem));
        }
        if sigma > MAX_SIGMA.into() {
            let problem = format!("σ is past the limit of {MAX_SIGMA}; lower it");
            return Err(Error::limit("", problem));
        }
        let sigma = to_float(&sigma);
        Ok(Self::Lognormal { sigma })
    }

    fn pareto(parameter: &str) -> Result<Self> {
        let alpha = number(parameter, "pareto needs its α, as in pareto:2.5")?;
        if alpha <= Rational::ONE {
            let problem = "a Pareto law has no mean unless α is above 1; write pareto:2.5, say";
            return Err(Error::invalid("", problem));
        }
        check_magnitude(&alpha)?;
        let alpha = to_float(&alpha);
        Ok(Self::Pareto { alpha })
    }

    fn listed(text: &str) -> Result<Self> {
        let unknown = format!("{} is no distribution; {FORMS}", quoted(text));
        let values = text.split(',').map(|part| number(part, &unknown));
        let values: Vec<Rational> = values.try_collect()?;
        if values.iter().any(|value| *value < Rational::ZERO) {
            let problem = "a value cannot be negative; give 0 or more";
            return Err(Error::invalid("", problem));
        }
        if values.iter().all(Rational::is_zero) {
            let problem = "no value is positive, so there is no share; add one";
            return Err(Error::invalid("", problem));
        }
        for value in values.iter().filter(|value| !value.is_zero()) {
            check_magnitude(value)?;
        }
        Ok(Self::Listed(values))
    }
}

/// The number in the text, or else `problem`, which shows the whole form to write.
fn number(text: &str, problem: &str) -> Result<Rational> {
    parse_rational(text).map_err(|error| match error {
        Error::Invalid { .. } => Error::invalid("", problem),
        past_a_limit => past_a_limit,
    })
}

fn check_magnitude(number: &Rational) -> Result<()> {
    if (power_of_ten(-MAX_EXPONENT)..=power_of_ten(MAX_EXPONENT)).contains(number) {
        return Ok(());
    }
    let shown = quoted(&plain(number));
    let problem =
        format!("{shown} is past the limit; keep from 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}");
    Err(Error::limit("", problem))
}

impl Default for Values {
    fn default() -> Self {
        Self(Law::Lognormal { sigma: 1.0 })
    }
}

impl FromStr for Values {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let law = Law::parse(text).map_err(|error| error.within("`values`"))?;
        Ok(Self(law))
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Law::Listed(values) => write!(f, "{}", values.iter().map(plain).format(",")),
            Law::Lognormal { sigma } => write!(f, "lognormal:{sigma}"),
            Law::Pareto { alpha } => write!(f, "pareto:{alpha}"),
        }
    }
}

impl serde::Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
