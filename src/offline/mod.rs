//! The benchmarks: the best schedule with full knowledge, without and with preemption.

mod optimum;
mod preemptive;

use std::fmt;
use std::str::FromStr;

pub(crate) use self::preemptive::schedule as preemptive_schedule;
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Instance, Schedule};
use crate::number::{Rational, Real};

/// The offline optimum that an online algorithm is measured against.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Benchmark {
    /// `opt`: the best schedule that never interrupts a job.
    #[default]
    Opt,
    /// `opt*`: the best schedule that may interrupt jobs and resume them.
    Preemptive,
}

/// A benchmark's schedule and its reward, in units of `β^origin`.
pub(crate) struct Solution {
    pub schedule: Schedule,
    /// Encloses the true optimum even where the schedule is only the best found.
    pub reward: Real,
    pub is_optimal: bool,
}

/// What the search for `opt` may still spend, in products of machine words.
pub(crate) struct Work(u64);

impl Work {
    /// About two seconds.
    pub fn for_one() -> Self {
        Self(600_000_000)
    }

    /// To be shared by all the instances of a certificate or a family.
    pub fn for_many() -> Self {
        Self(3_000_000_000)
    }

    /// A few milliseconds, for a candidate in a search.
    pub fn for_a_glance() -> Self {
        Self(2_000_000)
    }

    fn spend(&mut self, amount: u64) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

impl Benchmark {
    pub(crate) fn solve(self, instance: &Instance, beta: &Beta, work: &mut Work) -> Solution {
        let (schedule, is_optimal) = match self {
            Self::Opt => optimum::schedule(instance, beta, work),
            Self::Preemptive => (preemptive::schedule(instance), true),
        };
        let mut reward = schedule.reward(instance, beta);
        if !is_optimal {
            reward = reward.hull(&preemptive::schedule(instance).reward(instance, beta));
        }
        Solution {
            schedule,
            reward,
            is_optimal,
        }
    }

    /// The optimum in units of `β^origin`, where nothing less than the exact number will do.
    pub(crate) fn exact_reward(
        self,
        instance: &Instance,
        beta: &Beta,
        work: &mut Work,
    ) -> Result<Rational> {
        let reward = self.solve(instance, beta, work).reward;
        reward.exact().cloned().ok_or_else(|| {
            Error::limit(
                "jobs",
                "the exact optimum is past the work limit; use fewer jobs in the top tier or a shorter β",
            )
        })
    }
}

impl FromStr for Benchmark {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "opt" => Ok(Self::Opt),
            "preemptive" | "opt*" => Ok(Self::Preemptive),
            _ => Err(Error::invalid(
                "",
                format!("{} is not a benchmark; use opt or preemptive", quoted(text)),
            )),
        }
    }
}

impl fmt::Display for Benchmark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Opt {
            "opt"
        } else {
            "preemptive"
        })
    }
}
