//! `storybound::ceilings` and `storybound::matrix_game`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::algorithms::BuiltIn;
use storybound::ceilings::{Basis, explore, forest, sweep, variant};
use storybound::certificate::{Claim, ForestCertificate, GuaranteeCertificate, VariantCertificate};
use storybound::matrix_game::Solution;
use storybound::rules::{Rules, Stories};
use storybound::{Benchmark, Beta, Lengths, Monitor, Number, Result, Spread};

use crate::rust_api::PlainData;

// `ceilings::explore`

fields!(explore::Options { known: Vec<Claim> });
setters!(explore::Options { with_known: Vec<Claim> });
fields!(explore::Outcome { known_ceiling: Option<Number> });

// `ceilings::forest`

const _: fn(&Lengths, &Beta, &forest::Options, &Monitor) -> Result<forest::Outcome> =
    forest::search;

implements!(forest::Options: Clone, Debug, Default, PlainData);
fields!(forest::Options {
    against: Benchmark,
    spread: Option<Spread>,
    seconds: Option<f64>,
    rounds: Option<u64>,
    seed: u64,
    start: Option<ForestCertificate>,
    known: Vec<Claim>,
});
setters!(forest::Options {
    with_against: Benchmark,
    with_spread: Spread,
    with_seconds: f64,
    with_rounds: u64,
    with_seed: u64,
    with_start: ForestCertificate,
    with_known: Vec<Claim>,
});

implements!(forest::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(forest::Outcome {
    lengths: Lengths,
    beta: Beta,
    against: Benchmark,
    spread: Option<Spread>,
    ceiling: Number,
    basis: Basis,
    guarantee: Number,
    algorithm: BuiltIn,
    guarantee_basis: Basis,
    tight: Number,
    separates: bool,
    settled: bool,
    known_ceiling: Option<Number>,
    rounds: u64,
    interrupted: bool,
    shortfall: Option<String>,
    strategy: Vec<forest::Start>,
    certificate: Option<ForestCertificate>,
    guarantee_certificate: Option<GuaranteeCertificate>,
});
const _: fn(&forest::Outcome) -> Option<Claim> = forest::Outcome::ceiling_claim;

implements!(forest::Start: Clone, Debug, Serialize, PlainData);
fields!(forest::Start {
    forest: usize,
    node: usize,
    length: u64,
    probability: f64
});

// `ceilings::sweep`

const _: fn(sweep::Grid, Spread) -> Result<sweep::Grid> = sweep::Grid::with_spread;
fields!(sweep::Table { spread: Option<Spread> });
fields!(sweep::Row { within_spread: Option<sweep::WithinSpread> });
implements!(sweep::WithinSpread: Clone, Debug, Serialize, PlainData);
fields!(sweep::WithinSpread { greedy_spread: f64, ceiling_spread: Option<f64> });

// `ceilings::variant`

const _: fn(&Stories, &Monitor) -> Result<variant::Outcome> = variant::solve_stories;

fn variant_solve<R: Rules>(rules: &R, monitor: &Monitor) -> Result<variant::Outcome> {
    variant::solve::<R>(rules, monitor)
}

implements!(variant::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(variant::Outcome {
    bound: Number,
    attained: Number,
    deterministic: Number,
    instances: u64,
    horizon: usize,
    minimize: bool,
    interrupted: bool,
    by_horizon: Vec<variant::Horizon>,
    adversary: Vec<variant::Play>,
    certificate: VariantCertificate,
});

implements!(variant::Horizon: Clone, Debug, Serialize, PlainData);
fields!(variant::Horizon {
    horizon: usize,
    instances: u64,
    bound: Number,
    attained: Number,
    deterministic: Number,
});

implements!(variant::Play: Clone, Debug, Serialize, PlainData);
fields!(variant::Play { weight: Number, requests: Vec<String>, moves: Vec<Vec<variant::Answer>> });

implements!(variant::Answer: Clone, Debug, Serialize, PlainData);
fields!(variant::Answer {
    label: String,
    probability: f64
});

// `matrix_game`

fields!(Solution { optimal: bool });
