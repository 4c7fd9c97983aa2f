//! `storybound::simulate`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::algorithms::Contender;
use storybound::simulate::{self, Loads, Options, Outcome, Row, Values};
use storybound::{Beta, Instance, Lengths, Monitor, Result};

use crate::rust_api::{Parses, PlainData, Shareable};

const _: fn(&Lengths, &Beta, &Loads, &Options, &Monitor) -> Result<Outcome> = simulate::compare;

implements!(Loads: Clone, Debug, PartialEq, Parses, PlainData);

fn loads_new(loads: impl IntoIterator<Item = f64>) -> Result<Loads> {
    Loads::new(loads)
}

implements!(Values: Clone, Debug, Default, Display, PartialEq, Parses, Serialize, PlainData);

implements!(Options: Clone, Default, Shareable);
fields!(Options { values: Values, runs: u64, seed: u64, algorithms: Vec<Contender> });
setters!(Options {
    with_values: Values,
    with_runs: u64,
    with_seed: u64
});

fn with_algorithms(algorithms: impl IntoIterator<Item = impl Into<Contender>>) -> Options {
    Options::default().with_algorithms(algorithms)
}

implements!(Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(Outcome {
    lengths: Lengths,
    beta: Beta,
    values: Values,
    seed: u64,
    runs: u64,
    steps: u64,
    estimate: bool,
    interrupted: bool,
    rows: Vec<Row>,
    caveats: Vec<String>,
    skipped: Vec<String>,
});
const _: for<'a> fn(&'a Outcome, &str, f64) -> Option<&'a Row> = Outcome::row;
const _: fn(&Outcome, f64, u64) -> Option<Instance> = Outcome::instance;

implements!(Row: Clone, Debug, Serialize, PlainData);
fields!(Row {
    algorithm: String,
    load: f64,
    share: f64,
    low: f64,
    high: f64,
    worst: f64,
    worst_run: u64,
    guarantee: Option<f64>,
    losing_runs: u64,
    enclosed_runs: u64,
});
