//! `policy`, and the logs that it shares with `simulate`.

use pyo3::prelude::*;
use storybound::formats::{self, LogOptions};
use storybound::plot::Figure;
use storybound::policy::{self as core, Options, Outcome};
use storybound::simulate::Mix;
use storybound::{Error, Lengths, Monitor, Rational, Result, algorithms};

use super::{Source, parsed};
use crate::answer::Answer;
use crate::call::call;

/// A log that has been read and fitted.
#[pyclass(frozen, module = "storybound._core")]
#[derive(Clone)]
pub struct Log(pub core::Log);

#[pymethods]
impl Log {
    fn beta(&self) -> String {
        self.0.beta().to_string()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.reading().warnings.clone()
    }
}

/// An algorithm that the core has made.
#[pyclass(frozen, module = "storybound._core")]
#[derive(Clone)]
pub struct Player(pub algorithms::Player);

#[pymethods]
impl Player {
    fn __repr__(&self) -> String {
        format!("<the algorithm {}>", self.0.profile().name)
    }
}

/// The keys that `policy` and `simulate` share.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Traffic {
    k: Option<u64>,
    lengths: String,
    pub load: String,
    pub values: String,
    pub log: Option<Log>,
}

impl Traffic {
    pub fn mix(&self) -> Result<Mix> {
        match (&self.log, self.k) {
            (Some(log), _) => Ok(log.0.lengths().clone().into()),
            (None, Some(k)) => Ok(Lengths::short_and_long(k)?.into()),
            (None, None) => self.lengths.parse(),
        }
    }

    pub fn solve(&self, beta: &str, options: &Options, monitor: &Monitor) -> Result<Outcome> {
        if let Some(log) = &self.log {
            return core::solve_log(&log.0, options, monitor);
        }
        if self.load.contains([',', ':']) {
            return Err(Error::invalid(
                "`load`",
                "a policy is for one load; give one number",
            ));
        }
        let load = number("`load`", &self.load)?;
        core::solve(&self.mix()?, &beta.parse()?, &load, options, monitor)
    }
}

pub fn number(parameter: &str, text: &str) -> Result<Rational> {
    formats::parse_number(text).map_err(|error| error.within(parameter))
}

#[pyfunction]
pub fn read_log(
    py: Python,
    source: Source,
    beta: Option<String>,
    step: Option<String>,
    columns: Vec<String>,
) -> PyResult<Log> {
    call(py, move |_| {
        let mut options = LogOptions::default().with_columns(columns);
        options.beta = parsed(beta)?;
        options.step = step.map(|it| number("`step`", &it)).transpose()?;
        let log = source.read(|bytes| formats::parse_log(bytes, &options))?;
        Ok(Log(log.value))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct PolicyOptions {
    traffic: Traffic,
    robustness: Option<String>,
    runs: Option<u64>,
    seed: u64,
}

#[pyfunction]
pub fn policy(py: Python, beta: String, given: PolicyOptions) -> PyResult<(Answer, Player)> {
    call(py, move |monitor| {
        let values = given.traffic.values.parse()?;
        let mut options = Options::default().with_values(values).with_seed(given.seed);
        let robustness = given.robustness.map(|it| number("`robustness`", &it));
        options.robustness = robustness.transpose()?;
        options.runs = given.runs;
        let outcome = given.traffic.solve(&beta, &options, monitor)?;
        let player = Player(outcome.player().clone());
        Ok((Answer::new(outcome, Figure::tradeoff), player))
    })
}
