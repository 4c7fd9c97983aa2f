//! The items at the root of the crate, and `storybound::bounds`.

use std::fmt::{Debug, Display};
use std::io;

use serde::Serialize;
use storybound::{
    Benchmark, Beta, Error, Instance, Job, Lengths, Monitor, Number, Rational, Result, Schedule,
    Slot, bounds,
};

use super::{Parses, PlainData, Shareable};

// Callers do arithmetic on this alias, so a new major version of dashu is a break.
const _: fn(Rational) -> dashu_ratio::RBig = |rational| rational;

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, String>) -> std::result::Result<u8, String> = |result| result;

implements!(Error: Debug, Display, std::error::Error, Shareable);
const _: fn(String, String) -> Error = |place, problem| Error::Invalid { place, problem };
const _: fn(String, String) -> Error = |place, problem| Error::Limit { place, problem };
const _: fn(&'static str, String) -> Error = |solver, reason| Error::Solver { solver, reason };
const _: fn(&'static str, String, io::Error) -> Error = |action, path, source| Error::Io {
    action,
    path,
    source,
};
const _: fn(u64, &'static str) -> Error = |time, problem| Error::IllegalMove { time, problem };
const _: fn(Box<dyn std::error::Error + Send + Sync>) -> Error = Error::Algorithm;
const _: fn(String) -> Error = Error::Refuted;
const _: Error = Error::Interrupted;
const _: fn(&Error) -> u8 = Error::exit_code;

fn error_invalid(place: impl Display, problem: impl Display) -> Error {
    Error::invalid(place, problem)
}

fn error_within(error: Error, outer: impl Display) -> Error {
    Error::within(error, outer)
}

implements!(Number: Clone, Debug, Display, PartialEq, From<Rational>, Serialize, PlainData);
const _: fn(&Number) -> Option<&Rational> = Number::exact;
const _: fn(&Number) -> f64 = Number::approx;
const _: fn(&Number) -> f64 = Number::lower;
const _: fn(&Number) -> f64 = Number::upper;
const _: fn(&Number, &Number) -> bool = Number::is_surely_below;

implements!(Beta: Clone, Debug, Display, Eq, Ord, Parses, Serialize, PlainData);
const _: fn(Rational) -> Result<Beta> = Beta::new;
const _: fn(&Beta) -> &Rational = Beta::exact;

implements!(Job: Clone, Debug, Eq, Serialize, PlainData);
const _: fn(Job, &str) -> Job = Job::named;
const _: fn(&Job) -> u64 = Job::arrival;
const _: fn(&Job) -> u64 = Job::length;
const _: fn(&Job) -> &Rational = Job::value;
const _: fn(&Job) -> Option<&str> = Job::name;

fn job_new(arrival: u64, length: u64, value: impl Into<Rational>) -> Result<Job> {
    Job::new(arrival, length, value)
}

implements!(Instance: Clone, Debug, Display, Eq, Serialize, PlainData);
const _: fn(Vec<Job>) -> Result<Instance> = Instance::new;
const _: fn(&Instance) -> &[Job] = Instance::jobs;

implements!(Lengths: Clone, Debug, Display, Eq, Parses, Serialize, PlainData);
const _: fn(u64) -> Result<Lengths> = Lengths::short_and_long;
const _: fn(&Lengths) -> &[u64] = Lengths::as_slice;
const _: fn(&Lengths) -> u64 = Lengths::longest;

fn lengths_new(lengths: impl IntoIterator<Item = u64>) -> Result<Lengths> {
    Lengths::new(lengths)
}

implements!(Slot: Clone, Debug, Eq, Serialize, PlainData);
fields!(Slot {
    job: usize,
    start: u64,
    length: u64,
    probability: Rational
});

implements!(Schedule: Clone, Debug, Default, Eq, Serialize, PlainData);
const _: fn(&Schedule) -> &[Slot] = Schedule::slots;

implements!(Benchmark: Copy, Debug, Default, Display, Eq, Parses, Serialize, PlainData);
const _: &[Benchmark] = &[Benchmark::Opt, Benchmark::Preemptive];

implements!(Monitor: Clone, Default, Shareable);
const _: fn(&Monitor) = Monitor::stop;
const _: fn(&Monitor) -> bool = Monitor::is_stopped;

fn monitor_new(listener: impl Fn(f64, &str) + Send + Sync + 'static) -> Monitor {
    Monitor::new(listener)
}

const _: fn(u64, &Beta) -> Result<Number> = bounds::greedy;
const _: fn(u64) -> Result<Number> = bounds::a2;
const _: fn(u64, &Beta) -> Result<Number> = bounds::theorem4;
const _: fn(u64, &Beta) -> Result<Number> = bounds::tight;
