//! `storybound::guarantees`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::certificate::GuaranteeCertificate;
use storybound::guarantees::{self, Options, Outcome};
use storybound::{Beta, Lengths, Monitor, Number, Result};

use crate::rust_api::PlainData;

const _: fn(&Lengths, &Beta, &Options, &Monitor) -> Result<Outcome> = guarantees::design;

implements!(Options: Clone, Debug, Default, PlainData);
fields!(Options {
    modes: Option<u64>,
    max_lag: Option<u64>,
    seconds: Option<f64>,
    seed: u64,
    start: Option<GuaranteeCertificate>,
});
setters!(Options {
    with_modes: u64,
    with_max_lag: u64,
    with_seconds: f64,
    with_seed: u64,
    with_start: GuaranteeCertificate,
});

implements!(Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(Outcome {
    lengths: Lengths,
    beta: Beta,
    guarantee: Number,
    ceiling: Number,
    modes: usize,
    settled: bool,
    greedy: Number,
    greedy_is_better: bool,
    interrupted: bool,
    shortfall: Option<String>,
    certificate: GuaranteeCertificate,
});
