//! `storybound::search`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::algorithms::{Contender, Guarantee};
use storybound::search::{self, Against, Method, Options, Outcome, Shard};
use storybound::{Benchmark, Beta, Instance, Lengths, Monitor, Number, Result, run};

use super::{Parses, PlainData, Shareable};

const _: fn(&Contender, &Lengths, &Beta, &Options, &Monitor) -> Result<Outcome> =
    search::worst_case;

implements!(Method: Copy, Debug, Default, Eq, Parses, Serialize, PlainData);
const _: &[Method] = &[Method::Exhaustive, Method::Local, Method::Escalate];

implements!(Against: Clone, Parses, Shareable);
const _: fn(Benchmark) -> Against = Against::Optimum;
const _: fn(Contender) -> Against = Against::Algorithm;

implements!(Shard: Copy, Debug, Eq, Parses, Serialize, PlainData);

implements!(Options: Clone, Default, Shareable);
fields!(Options {
    method: Method,
    against: Against,
    jobs: Option<u64>,
    horizon: Option<u64>,
    shard: Option<Shard>,
    seed: u64,
    seconds: Option<f64>,
    climbs: Option<u64>,
});

implements!(Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(Outcome {
    algorithm: String,
    against: String,
    lengths: Lengths,
    beta: Beta,
    method: Method,
    jobs: Option<u64>,
    horizon: Option<u64>,
    shard: Option<Shard>,
    instances: u64,
    ratio: Number,
    exhaustive: bool,
    complete: bool,
    reads_values: bool,
    witness: Instance,
    witness_ratio: Number,
    guarantee: Option<Guarantee>,
    counterexample: bool,
    replay: run::Outcome,
});
const _: fn(&Outcome) -> u8 = Outcome::exit_code;
