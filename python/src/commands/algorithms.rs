//! `run` and `search`.

use pyo3::prelude::*;
use storybound::algorithms::{Contender, Player};
use storybound::certificate::GuaranteeCertificate;
use storybound::plot::Figure;
use storybound::search::Against;
use storybound::{Beta, Lengths, Monitor, Result, formats};

use super::{Source, parsed};
use crate::algorithm::Choice;
use crate::answer::Answer;
use crate::call::call;

/// The contents of a guarantee file; or a name, a path or an algorithm in Python.
#[derive(FromPyObject)]
pub enum Given {
    Guarantee(Vec<u8>),
    Other(Choice),
}

impl Given {
    fn contender(self, beta: &Beta, monitor: &Monitor) -> Result<Contender> {
        match self {
            Self::Guarantee(bytes) => {
                let certificate = GuaranteeCertificate::from_json(&bytes)?;
                Ok(Player::designed(&certificate, beta)?.into())
            }
            Self::Other(Choice::Named(name)) => Contender::from_name_or_path(&name, beta),
            Self::Other(adapted) => adapted.contender(monitor),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RunOptions {
    algorithms: Vec<Given>,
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
            .map(|algorithm| algorithm.contender(&beta, monitor))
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
    against: Given,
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
    beta: String,
    given: SearchOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let beta = beta.parse()?;
        let lengths = match given.k {
            Some(k) => Lengths::short_and_long(k)?,
            None => given.lengths.parse()?,
        };
        let mut options = storybound::search::Options::default();
        options.against = match given.against {
            Given::Other(Choice::Named(name)) => name.parse()?,
            other => Against::Algorithm(other.contender(&beta, monitor)?),
        };
        options.method = given.method.parse()?;
        options.shard = parsed(given.shard)?;
        options.jobs = given.jobs;
        options.horizon = given.horizon;
        options.seed = given.seed;
        options.seconds = given.seconds;
        options.climbs = given.climbs;
        let contender = algorithm.contender(&beta, monitor)?;
        let work =
            || storybound::search::worst_case(&contender, &lengths, &beta, &options, monitor);
        // This keeps one Python thread state for the whole search. Each turn would make its own.
        let outcome = Python::attach(|py| py.detach(work))?;
        let witness = outcome.witness.clone();
        let draw = |outcome: &storybound::search::Outcome| Figure::gantt(&outcome.replay);
        let answer = Answer::new(outcome, draw);
        Ok(answer.with_export(move |path| Ok(formats::instance_text(&witness, path))))
    })
}
