//! `run` and `search`.

use pyo3::prelude::*;
use storybound::plot::Figure;
use storybound::search::Against;
use storybound::{Instance, Job, Lengths, Result, formats};

use super::{Source, parsed};
use crate::algorithm::{Given, call_with_algorithms};
use crate::answer::Answer;
use crate::call::call;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RunOptions {
    k: Option<u64>,
    lengths: Option<String>,
    seed: Option<u64>,
    schedules: bool,
}

#[pyfunction]
pub fn run(
    py: Python,
    source: Source,
    algorithms: Vec<Given>,
    beta: String,
    given: RunOptions,
) -> PyResult<Answer> {
    // A pipe can be read only once, and the work may be done twice.
    let parsed_instance = call(py, move |_| source.read(formats::parse_instance))?;
    call_with_algorithms(py, algorithms, beta, move |cast| {
        let instance = &parsed_instance.value;
        let mut options = storybound::run::Options::default();
        options.k = given.k;
        options.lengths = parsed(given.lengths.clone())?;
        options.seed = given.seed;
        options.schedules = given.schedules;
        options.algorithms = cast.contenders(&lengths_of(instance, &options)?)?;
        let outcome = storybound::run::compare(instance, cast.beta, &options)?;
        cast.replay(instance)?;
        let warnings = parsed_instance.warnings.clone();
        Ok(Answer::new(outcome, Figure::gantt).with_warnings(warnings))
    })
}

/// The instance's lengths, and those that the options add.
fn lengths_of(instance: &Instance, options: &storybound::run::Options) -> Result<Lengths> {
    let mut lengths: Vec<u64> = instance.jobs().iter().map(Job::length).collect();
    if let Some(further) = &options.lengths {
        lengths.extend(further.as_slice());
    }
    if let Some(k) = options.k {
        lengths.push(Lengths::short_and_long(k)?.longest());
    }
    Lengths::new(lengths)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SearchOptions {
    k: Option<u64>,
    lengths: String,
    method: String,
    spread: Option<String>,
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
    algorithm: Given,
    against: Given,
    beta: String,
    given: SearchOptions,
) -> PyResult<Answer> {
    let (algorithms, named_against) = match against {
        Given::Named(name) => (vec![algorithm], name),
        other => (vec![algorithm, other], String::new()),
    };
    call_with_algorithms(py, algorithms, beta, move |cast| {
        cast.ties_are_real = false;
        let lengths = match given.k {
            Some(k) => Lengths::short_and_long(k)?,
            None => given.lengths.parse()?,
        };
        let mut options = storybound::search::Options::default();
        let contenders = cast.contenders(&lengths)?;
        options.against = match contenders.get(1) {
            Some(other) => Against::Algorithm(other.clone()),
            None => named_against.parse()?,
        };
        options.method = given.method.parse()?;
        options.spread = parsed(given.spread.clone())?;
        options.shard = parsed(given.shard.clone())?;
        options.jobs = given.jobs;
        options.horizon = given.horizon;
        options.seed = given.seed;
        options.seconds = given.seconds;
        options.climbs = given.climbs;
        let (beta, monitor) = (cast.beta, cast.monitor);
        let outcome =
            storybound::search::worst_case(&contenders[0], &lengths, beta, &options, monitor)?;
        cast.replay(&outcome.witness)?;
        let witness = outcome.witness.clone();
        let draw = |outcome: &storybound::search::Outcome| Figure::gantt(&outcome.replay);
        let answer = Answer::new(outcome, draw);
        Ok(answer.with_export(move |path| Ok(formats::instance_text(&witness, path))))
    })
}
