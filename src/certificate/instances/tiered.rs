//! Instances whose values come in tiers, each infinitely larger than the one below.

use std::fmt;

use itertools::Itertools;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::error::{Error, Result};
use crate::model::{Instance, Job, Lengths, MAX_ARRIVAL};
use crate::number::{Rational, plain};

/// Far more tiers than jobs fit in a file, and few enough that adding to one cannot overflow.
pub(crate) const MAX_TIER: u64 = u32::MAX as u64;

/// A job worth `value · M^tier`, as M grows without limit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct TieredJob {
    /// When it arrives.
    pub arrival: u64,
    /// Its tier.
    pub tier: u64,
    /// How long it runs.
    pub length: u64,
    /// Its value within the tier.
    pub value: Rational,
}

impl TieredJob {
    /// A job of tier 0. The certificate or family that holds it checks its numbers.
    pub fn new(arrival: u64, length: u64, value: impl Into<Rational>) -> Self {
        Self {
            arrival,
            tier: 0,
            length,
            value: value.into(),
        }
    }

    /// The same job in another tier.
    #[must_use]
    pub fn with_tier(self, tier: u64) -> Self {
        Self { tier, ..self }
    }

    /// A job of value 1 within its tier.
    pub(crate) fn unit(arrival: u64, length: u64, tier: u64) -> Self {
        Self::new(arrival, length, 1).with_tier(tier)
    }
}

/// Jobs in a fixed order, so that the order in which a file lists them means nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TieredInstance(Vec<TieredJob>);

impl TieredInstance {
    /// An instance of these jobs, in any order.
    pub fn new(mut jobs: Vec<TieredJob>) -> Self {
        jobs.sort();
        Self(jobs)
    }

    /// The jobs, by arrival.
    pub fn jobs(&self) -> &[TieredJob] {
        &self.0
    }

    pub(crate) fn top_tier(&self) -> u64 {
        self.0.iter().map(|job| job.tier).max().unwrap_or(0)
    }

    pub(crate) fn last_arrival(&self) -> u64 {
        self.0.last().map_or(0, |job| job.arrival)
    }

    /// The jobs that count in the limit.
    pub(crate) fn top_tier_jobs(&self) -> impl Iterator<Item = &TieredJob> {
        let top = self.top_tier();
        self.0.iter().filter(move |job| job.tier == top)
    }

    /// Those jobs alone, as a plain instance.
    pub(crate) fn top_instance(&self) -> Result<Instance> {
        let plain = |job: &TieredJob| Job::new(job.arrival, job.length, job.value.clone());
        Instance::new(self.top_tier_jobs().map(plain).try_collect()?)
    }

    /// Refuses an instance without jobs, and a job that a file could not hold.
    pub(crate) fn check(&self, lengths: &Lengths) -> Result<()> {
        if self.0.is_empty() {
            return Err(Error::invalid(
                "jobs",
                "the list is empty; give at least one job",
            ));
        }
        for job in &self.0 {
            let place = |field| format!("the {field} of the job that arrives at {}", job.arrival);
            if !lengths.contains(job.length) {
                return Err(Error::invalid(
                    place("length"),
                    format!("{} is not among the lengths {lengths}", job.length),
                ));
            }
            if job.arrival > MAX_ARRIVAL || job.tier > MAX_TIER {
                let problem = format!("the limits are {MAX_ARRIVAL} and {MAX_TIER}");
                return Err(Error::limit(place("arrival or tier"), problem));
            }
            if job.value <= Rational::ZERO {
                return Err(Error::invalid(place("value"), "it must be positive"));
            }
        }
        Ok(())
    }
}

impl Serialize for TieredJob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut job = serializer.serialize_struct("TieredJob", 4)?;
        job.serialize_field("arrival", &self.arrival)?;
        job.serialize_field("length", &self.length)?;
        job.serialize_field("value", &self.value.to_string())?;
        job.serialize_field("tier", &self.tier)?;
        job.end()
    }
}

/// Shows `length 3, value 2.5·M²`, leaving out the arrival.
impl fmt::Display for TieredJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = match self.tier {
            0 => String::new(),
            1 => "M".into(),
            tier => format!("M^{tier}"),
        };
        let value = match self.tier {
            0 => plain(&self.value),
            _ if self.value.is_one() => scale,
            _ => format!("{}·{scale}", plain(&self.value)),
        };
        write!(f, "length {}, value {value}", self.length)
    }
}
