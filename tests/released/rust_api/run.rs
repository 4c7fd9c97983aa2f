//! `storybound::run`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::algorithms::Contender;
use storybound::run::{self, Options, Outcome, Performance, Sample};
use storybound::{Beta, Instance, Lengths, Number, Result, Schedule};

use super::{PlainData, Shareable};

const _: fn(&Instance, &Beta, &Options) -> Result<Outcome> = run::compare;

implements!(Options: Clone, Default, Shareable);
fields!(Options {
    k: Option<u64>,
    lengths: Option<Lengths>,
    algorithms: Vec<Contender>,
    seed: Option<u64>,
    schedules: bool,
});

implements!(Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(Outcome {
    k: u64,
    beta: Beta,
    jobs: usize,
    opt: Number,
    preemptive: Number,
    opt_is_optimal: bool,
    algorithms: Vec<Performance>,
    skipped: Vec<String>,
    instance: Option<Instance>,
    opt_schedule: Option<Schedule>,
    preemptive_schedule: Option<Schedule>,
});
const _: for<'a> fn(&'a Outcome, &str) -> Option<&'a Performance> = Outcome::algorithm;

implements!(Performance: Clone, Debug, Serialize, PlainData);
fields!(Performance {
    name: String,
    reward: Number,
    ratio: Number,
    ratio_to_preemptive: Number,
    randomized: bool,
    schedule: Option<Schedule>,
    sample: Option<Sample>,
});

implements!(Sample: Clone, Debug, Serialize, PlainData);
fields!(Sample { reward: Number, schedule: Option<Schedule> });
