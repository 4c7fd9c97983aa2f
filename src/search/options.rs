//! What a search is asked to do.

use std::str::FromStr;

use crate::algorithms::{BuiltIn, Contender};
use crate::error::{Error, Result, quoted};
use crate::model::Spread;
use crate::offline::Benchmark;

/// How instances are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Every instance up to a size, with all real values.
    #[default]
    Exhaustive,
    /// A seeded climb with a time budget.
    Local,
    /// The adversaries from the proofs of the ceilings.
    Escalate,
}

/// What the algorithm's reward is divided by.
#[derive(Clone)]
#[non_exhaustive]
pub enum Against {
    /// An offline optimum.
    Optimum(Benchmark),
    /// Another online algorithm.
    Algorithm(Contender),
}

/// One of several equal parts of an exhaustive search, written `I/N` and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

/// The method and its size. What is left out is chosen to take about a second.
#[derive(Clone, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// How instances are chosen.
    pub method: Method,
    /// The benchmark; `opt` by default.
    pub against: Against,
    /// Values are from 1 to this. Without it they are any positive numbers.
    pub spread: Option<Spread>,
    /// The most jobs in an instance.
    pub jobs: Option<u64>,
    /// Jobs arrive at times 0 to `horizon − 1`.
    pub horizon: Option<u64>,
    /// The part of an exhaustive search to do.
    pub shard: Option<Shard>,
    /// Seeds a local search.
    pub seed: u64,
    /// A local search's time budget.
    pub seconds: Option<f64>,
    /// A local search's number of climbs. Without `seconds`, the answer is the same on any machine.
    pub climbs: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            against: Against::Optimum(Benchmark::Opt),
            spread: None,
            jobs: None,
            horizon: None,
            shard: None,
            seed: 0,
            seconds: None,
            climbs: None,
        }
    }
}

impl Options {
    pub(super) fn check(&self) -> Result<()> {
        let counts = [
            ("`jobs`", self.jobs),
            ("`horizon`", self.horizon),
            ("`climbs`", self.climbs),
        ];
        for (parameter, count) in counts {
            if count == Some(0) {
                let problem = "0 leaves nothing to search; give 1 or more";
                return Err(Error::invalid(parameter, problem));
            }
        }
        if self.shard.is_some() && self.method != Method::Exhaustive {
            let problem = "only an exhaustive search is split; give each machine its own `seed`";
            return Err(Error::invalid("`shard`", problem));
        }
        if self.spread.is_some() && self.method == Method::Escalate {
            let problem = "escalate needs values that grow without limit; \
                           leave this out, or use `method` exhaustive or local";
            return Err(Error::invalid("`spread`", problem));
        }
        Ok(())
    }
}

impl FromStr for Method {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "exhaustive" => Ok(Self::Exhaustive),
            "local" => Ok(Self::Local),
            "escalate" => Ok(Self::Escalate),
            _ => Err(unknown("`method`", text, "exhaustive, local or escalate")),
        }
    }
}

impl FromStr for Against {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        if let Ok(benchmark) = text.parse() {
            return Ok(Self::Optimum(benchmark));
        }
        if let Ok(algorithm) = text.parse::<BuiltIn>() {
            return Ok(Self::Algorithm(algorithm.into()));
        }
        let choices = "opt, preemptive or an algorithm's name";
        Err(unknown("`against`", text, choices))
    }
}

fn unknown(parameter: &str, text: &str, choices: &str) -> Error {
    let problem = format!("{} is unknown; use {choices}", quoted(text));
    Error::invalid(parameter, problem)
}

impl FromStr for Shard {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        if let Some((index, count)) = text.split_once('/')
            && let Ok(index) = index.trim().parse()
            && let Ok(count) = count.trim().parse()
            && (1..=count).contains(&index)
        {
            return Ok(Self { index, count });
        }
        let problem = format!("{} is not I/N with I from 1 to N; try 1/4", quoted(text));
        Err(Error::invalid("`shard`", problem))
    }
}
