//! `simulate`.

use std::collections::BTreeSet;

use pyo3::prelude::*;
use storybound::plot::Figure;
use storybound::simulate::{Mix, Options, Outcome, compare_on_mix};
use storybound::{Instance, Lengths};

use crate::algorithm::{Given, call_with_algorithms};
use crate::answer::Answer;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SimulateOptions {
    k: Option<u64>,
    lengths: String,
    load: String,
    values: String,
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
        let mix: Mix = match given.k {
            Some(k) => Lengths::short_and_long(k)?.into(),
            None => given.lengths.parse()?,
        };
        let loads = given.load.parse()?;
        let options = Options::default()
            .with_values(given.values.parse()?)
            .with_runs(given.runs)
            .with_seed(given.seed)
            .with_algorithms(cast.contenders(mix.lengths())?);
        let outcome = compare_on_mix(&mix, cast.beta, &loads, &options, cast.monitor)?;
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
