//! The law of a job's value.

use std::f64::consts::{SQRT_2, TAU};
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use rand::Rng;
use rand::distr::OpenClosed01;

use super::Log;
use crate::error::{Error, Result, quoted};
use crate::number::{
    Rational, fraction, from_float, parse_rational, plain, power_of_ten, to_float,
};

/// Rewards are summed and cubed as floats, which these two limits keep far from overflowing.
const MAX_EXPONENT: isize = 50;
const MAX_SIGMA: u64 = 10;
/// From this σ up, and from this α down, a few runs decide the interval, which may then mislead.
const HEAVY_SIGMA: f64 = 1.5;
const HEAVY_ALPHA: f64 = 3.0;
/// Cells reach this many deviations into a normal law's tails, and this far into an exponential's.
const NORMAL_REACH: f64 = 6.0;
const EXPONENTIAL_REACH: f64 = 25.0;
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
    Logged(Log),
}

impl Values {
    /// Those of the log's ads.
    pub(crate) fn logged(log: &Log) -> Self {
        Self(Law::Logged(log.clone()))
    }

    /// Whether [`atoms`](Self::atoms) gives the law itself.
    pub(crate) fn is_finite(&self) -> bool {
        match self.0 {
            Law::Listed(_) | Law::Logged(_) => true,
            Law::Lognormal { sigma } => sigma == 0.0,
            Law::Pareto { .. } => false,
        }
    }

    /// Values with their probabilities. A continuous law is cut into cells, and each is replaced by
    /// its mean. They have equal widths in the logarithm, as rare values can carry most of a reward.
    pub(super) fn atoms(&self, cells: usize) -> Vec<(Rational, Rational)> {
        match self.0 {
            Law::Listed(ref values) => frequencies(values.clone()),
            Law::Logged(ref log) => {
                frequencies(log.ads().iter().map(|ad| from_float(ad.1)).collect())
            }
            Law::Lognormal { sigma: 0.0 } => frequencies(vec![Rational::ONE]),
            Law::Lognormal { sigma } => {
                let mean = libm::exp(sigma * sigma / 2.0);
                let cell = |a, b| (normal_mass(a, b), mean * normal_mass(a - sigma, b - sigma));
                let ends = [f64::NEG_INFINITY, -NORMAL_REACH, NORMAL_REACH + sigma];
                in_cells(cells, ends, cell)
            }
            Law::Pareto { alpha } => {
                let decay = (1.0 - 1.0 / alpha).max(f64::EPSILON);
                let mass = |a: f64, b: f64| -libm::exp(-a) * libm::expm1(a - b);
                let cell = |a, b| (mass(a, b), mass(a * decay, b * decay) / decay);
                in_cells(cells, [0.0, 0.0, EXPONENTIAL_REACH], cell)
            }
        }
    }

    /// `libm` rounds alike on every machine, so that one seed gives one result everywhere.
    pub(crate) fn draw(&self, random: &mut impl Rng) -> Rational {
        match &self.0 {
            Law::Listed(values) => values[random.random_range(0..values.len())].clone(),
            Law::Lognormal { sigma } => from_float(libm::exp(sigma * normal(random))),
            Law::Pareto { alpha } => from_float(libm::exp(exponential(random) / alpha)),
            Law::Logged(log) => from_float(log.ads()[random.random_range(0..log.ads().len())].1),
        }
    }

    /// Whether values too rare for a simulation to meet carry much of the variance.
    pub(crate) fn has_heavy_tail(&self) -> bool {
        match self.0 {
            Law::Listed(_) | Law::Logged(_) => false,
            Law::Lognormal { sigma } => sigma >= HEAVY_SIGMA,
            Law::Pareto { alpha } => alpha <= HEAVY_ALPHA,
        }
    }
}

fn frequencies(mut values: Vec<Rational>) -> Vec<(Rational, Rational)> {
    let total = values.len() as u64;
    values.sort_unstable();
    let counted = values.into_iter().dedup_with_count();
    counted
        .map(|(count, value)| (value, fraction(count as u64, total)))
        .collect()
}

/// The mean and the probability of each cell. The cuts are evenly spaced from `first` to `last`, but
/// the outer cells reach to the law's `start` and to infinity. `between` gives the probability
/// between two cuts, and the part of the mean that lies there.
fn in_cells(
    cells: usize,
    [start, first, last]: [f64; 3],
    between: impl Fn(f64, f64) -> (f64, f64),
) -> Vec<(Rational, Rational)> {
    let inner = (1..cells).map(|cut| first + (last - first) * cut as f64 / cells as f64);
    let cuts = [start].into_iter().chain(inner).chain([f64::INFINITY]);
    let cell = |(from, to)| {
        let (probability, part) = between(from, to);
        (from_float(part / probability), from_float(probability))
    };
    cuts.tuple_windows().map(cell).collect()
}

/// The probability that a standard normal lies between the two, from the tail that keeps its digits.
fn normal_mass(from: f64, to: f64) -> f64 {
    if to < 0.0 {
        return normal_mass(-to, -from);
    }
    (libm::erfc(from / SQRT_2) - libm::erfc(to / SQRT_2)) / 2.0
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
            Law::Logged(_) => f.write_str("as logged"),
        }
    }
}

impl serde::Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
