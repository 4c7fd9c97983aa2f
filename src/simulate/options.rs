//! What to simulate.

use std::str::FromStr;

use super::Values;
use crate::algorithms::Contender;
use crate::error::{Error, Result};
use crate::number::{Rational, parse_list, to_float};

/// More loads than a figure has room for across.
const MAX_LOADS: usize = 1_000;
const DEFAULT_RUNS: u64 = 1_000;

/// The loads to simulate. A load is the work that arrives in a step on average, so at 1 the machine
/// can just keep up.
///
/// ```
/// use storybound::simulate::Loads;
/// assert_eq!("0.5:1.5:0.5,3".parse::<Loads>()?, Loads::new([0.5, 1.0, 1.5, 3.0])?);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Loads(pub(crate) Vec<f64>);

impl Loads {
    /// At least one load, each above 0. One that is repeated counts once.
    pub fn new(loads: impl IntoIterator<Item = f64>) -> Result<Self> {
        let mut distinct = Vec::new();
        for load in loads {
            if !distinct.contains(&positive(load)?) {
                distinct.push(load);
            }
            if distinct.len() > MAX_LOADS {
                let problem = format!("there are more than {MAX_LOADS} loads; use fewer");
                return Err(Error::limit("", problem));
            }
        }
        if distinct.is_empty() {
            return Err(Error::invalid(
                "",
                "there is no load; give one, such as 0.8",
            ));
        }
        Ok(Self(distinct))
    }
}

fn positive(load: f64) -> Result<f64> {
    if load > 0.0 {
        return Ok(load);
    }
    let problem = "a load is the work that arrives in a step; give a number above 0, such as 0.8";
    Err(Error::invalid("", problem))
}

impl FromStr for Loads {
    type Err = Error;
    /// A comma-separated list of numbers and ranges `first:last:step`.
    fn from_str(text: &str) -> Result<Self> {
        parse_list(text, None, |load: Rational| positive(to_float(&load)))
            .and_then(Self::new)
            .map_err(|error| error.within("`load`"))
    }
}

/// How to simulate.
#[derive(Clone, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The law of the jobs' values.
    pub values: Values,
    /// The number of instances at each load; by default 1,000.
    pub runs: u64,
    /// Seeds the traffic, and any coins that have too many outcomes to follow.
    pub seed: u64,
    /// The algorithms; by default those that [`run`](crate::run) takes for these lengths.
    /// [`Informed`](crate::algorithms::BuiltIn::Informed) is made anew for each load.
    #[setters(skip)]
    pub algorithms: Vec<Contender>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            values: Values::default(),
            runs: DEFAULT_RUNS,
            seed: 0,
            algorithms: Vec::new(),
        }
    }
}

impl Options {
    /// Runs these algorithms and no others.
    #[must_use]
    pub fn with_algorithms(
        mut self,
        algorithms: impl IntoIterator<Item = impl Into<Contender>>,
    ) -> Self {
        self.algorithms = algorithms.into_iter().map(Into::into).collect();
        self
    }
}
