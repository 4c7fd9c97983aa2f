//! `storybound::certificate`.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use serde::Serialize;
use storybound::certificate::{Certificate, TieredInstance, TieredJob, Verdict};
use storybound::{Benchmark, Beta, Lengths, Number, Rational, Result};

use super::PlainData;

implements!(Certificate: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(&Certificate) -> Result<Verdict> = Certificate::verify;
const _: fn(&Certificate) -> &Beta = Certificate::beta;
const _: fn(&Certificate) -> &Lengths = Certificate::lengths;
const _: fn(&Certificate) -> Benchmark = Certificate::benchmark;
const _: fn(&Certificate) -> &Rational = Certificate::bound;
const _: fn(&Certificate) -> &[(Rational, TieredInstance)] = Certificate::instances;
const _: fn(&[u8]) -> Result<Certificate> = Certificate::from_json;
const _: fn(&Certificate) -> String = Certificate::to_json;

implements!(Verdict: Clone, Debug, Display, Serialize, PlainData);
fields!(Verdict {
    valid: bool,
    bound: Number,
    best_reply: Number
});

implements!(TieredJob: Clone, Debug, Display, Eq, Ord, Hash, Serialize, PlainData);
fields!(TieredJob {
    arrival: u64,
    tier: u64,
    length: u64,
    value: Rational
});

implements!(TieredInstance: Clone, Debug, Eq, Ord, Hash, PlainData);
const _: fn(&TieredInstance) -> &[TieredJob] = TieredInstance::jobs;
