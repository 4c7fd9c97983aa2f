//! `simulate`.

use std::collections::BTreeSet;

use pyo3::prelude::*;
use storybound::plot::Figure;
use storybound::simulate::{Options, Outcome, compare_on_log, compare_on_mix};
use storybound::{Instance, policy};

use super::policy::{Traffic, number};
use crate::algorithm::{Given, call_with_algorithms};
use crate::answer::Answer;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SimulateOptions {
    traffic: Traffic,
    robustness: Option<String>,
    runs: u64,
    seed: u64,
}

#[pyfunction]
pub fn simulate(
    py: Python,
    algorithms: Vec<Given>,
    beta: String,
    given: SimulateOptions,
) -> PyResult<Answer> {
    call_with_algorithms(py, algorithms, beta, move |cast| {
        let SimulateOptions {
            traffic,
            robustness,
            ..
        } = &given;
        let mix = traffic.mix()?;
        let mut options = Options::default()
            .with_values(traffic.values.parse()?)
            .with_runs(given.runs)
            .with_seed(given.seed)
            .with_algorithms(cast.contenders(mix.lengths())?);
        if let Some(robustness) = robustness {
            let wanted =
                policy::Options::for_simulation(&options, number("`robustness`", robustness)?);
            options = traffic
                .solve(&cast.beta.to_string(), &wanted, cast.monitor)?
                .added_to(options);
        }
        let outcome = match &traffic.log {
            Some(log) => compare_on_log(&log.0, &options, cast.monitor)?,
            None => compare_on_mix(
                &mix,
                cast.beta,
                &traffic.load.parse()?,
                &options,
                cast.monitor,
            )?,
        };
        for instance in worst_instances(&outcome) {
            cast.replay(&instance)?;
        }
        Ok(Answer::new(outcome, Figure::shares))
    })
}

/// Each `worst` rests on one run alone, as a search's ratio does on its witness.
fn worst_instances(outcome: &Outcome) -> impl Iterator<Item = Instance> {
    let mut seen = BTreeSet::new();
    let rows = outcome.rows.iter();
    let distinct = rows.filter(move |row| seen.insert((row.load.to_bits(), row.worst_run)));
    distinct.filter_map(|row| outcome.instance(row.load, row.worst_run))
}
