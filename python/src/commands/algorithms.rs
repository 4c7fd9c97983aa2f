//! `run` and `search`.

use pyo3::prelude::*;
use storybound::plot::Figure;
use storybound::search::Against;
use storybound::{Lengths, Result, formats};

use super::{Source, parsed};
use crate::algorithm::Choice;
use crate::answer::Answer;
use crate::call::call;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RunOptions {
    algorithms: Vec<Choice>,
    k: Option<u64>,
    lengths: Option<String>,
    seed: Option<u64>,
    schedules: bool,
}

#[pyfunction]
pub fn run(py: Python, source: Source, beta: String, given: RunOptions) -> PyResult<Answer> {
    call(py, move |monitor| {
        let beta = beta.parse()?;
        let instance = source.read(formats::parse_instance)?;
        let mut options = storybound::run::Options::default();
        options.algorithms = given
            .algorithms
            .into_iter()
            .map(|choice| choice.contender(monitor))
            .collect::<Result<_>>()?;
        options.k = given.k;
        options.lengths = parsed(given.lengths)?;
        options.seed = given.seed;
        options.schedules = given.schedules;
        let outcome = storybound::run::compare(&instance.value, &beta, &options)?;
        Ok(Answer::new(outcome, Figure::gantt).with_warnings(instance.warnings))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SearchOptions {
    k: Option<u64>,
    lengths: String,
    method: String,
    against: Choice,
    jobs: Option<u64>,
    horizon: Option<u64>,
    shard: Option<String>,
    seed: u64,
    seconds: Option<f64>,
    climbs: Option<u64>,
}

#[pyfunction]
pub fn search(
    py: Python,
    algorithm: Choice,
    beta: String,
    given: SearchOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let lengths = match given.k {
            Some(k) => Lengths::short_and_long(k)?,
            None => given.lengths.parse()?,
        };
        let mut options = storybound::search::Options::default();
        options.against = match given.against {
            Choice::Named(name) => name.parse()?,
            adapted => Against::Algorithm(adapted.contender(monitor)?),
        };
        options.method = given.method.parse()?;
        options.shard = parsed(given.shard)?;
        options.jobs = given.jobs;
        options.horizon = given.horizon;
        options.seed = given.seed;
        options.seconds = given.seconds;
        options.climbs = given.climbs;
        let contender = algorithm.contender(monitor)?;
        let beta = beta.parse()?;
        let outcome =
            storybound::search::worst_case(&contender, &lengths, &beta, &options, monitor)?;
        Ok(Answer::new(outcome, |outcome| {
            Figure::gantt(&outcome.replay)
        }))
    })
}
