//! `run` and `search`.

use std::collections::HashSet;

use pyo3::prelude::*;
use storybound::plot::Figure;
use storybound::search::{Against, LieWitness, Lies};
use storybound::{Error, Instance, Job, Lengths, Result, formats};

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
    payments: bool,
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
        let outcome = if given.payments {
            // Payments play other orders of the jobs, and any ties in those are made up.
            cast.ties_are_real = has_a_tie(instance);
            storybound::run::price(instance, cast.beta, &options, cast.monitor)?
        } else {
            storybound::run::compare(instance, cast.beta, &options)?
        };
        cast.replay(instance)?;
        let warnings = [parsed_instance.warnings.clone(), outcome.warnings()].concat();
        Ok(Answer::new(outcome, Figure::gantt).with_warnings(warnings))
    })
}

fn has_a_tie(instance: &Instance) -> bool {
    let values: HashSet<_> = instance.jobs().iter().map(Job::value).collect();
    values.len() < instance.jobs().len()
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
    lies: bool,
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
        if given.lies {
            let found =
                storybound::search::lies(&contenders[0], &lengths, beta, &options, monitor)?;
            for witness in &found.witnesses {
                cast.replay(&witness.instance)?;
            }
            cast.replay(&found.search.witness)?;
            let witness = found.search.witness.clone();
            let draw = |found: &Lies| Figure::gantt(&first_witness(found)?.replay);
            let answer = Answer::new(found, draw);
            return Ok(answer.with_export(move |path| Ok(formats::instance_text(&witness, path))));
        }
        let outcome =
            storybound::search::worst_case(&contenders[0], &lengths, beta, &options, monitor)?;
        cast.replay(&outcome.witness)?;
        let witness = outcome.witness.clone();
        let draw = |outcome: &storybound::search::Outcome| Figure::gantt(&outcome.replay);
        let answer = Answer::new(outcome, draw);
        Ok(answer.with_export(move |path| Ok(formats::instance_text(&witness, path))))
    })
}

fn first_witness(found: &Lies) -> Result<&LieWitness> {
    let nothing = || Error::invalid("`plot`", "no lie was found, so there is nothing to draw");
    found.witnesses.first().ok_or_else(nothing)
}
