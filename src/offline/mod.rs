//! The benchmarks: the best schedule with full knowledge, without and with preemption.
//!
//! The checkers take only [`Benchmark::exact_reward`] from here. It rests on `preemptive`, `tree`
//! and `optimum`. `estimate` and `guess` serve only where the exact search is too much work.

mod estimate;
mod guess;
mod optimum;
mod preemptive;
mod tree;

use std::fmt;
use std::str::FromStr;

pub(crate) use self::preemptive::schedule as preemptive_schedule;
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Instance, Schedule};
use crate::number::{Rational, Real};
use crate::work::Work;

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

impl Benchmark {
    /// The optimum in units of `β^origin`, where nothing less than the exact number will do.
    pub(crate) fn exact_reward(
        self,
        instance: &Instance,
        beta: &Beta,
        work: &mut Work,
    ) -> Result<Rational> {
        let schedule = self.optimal_schedule(instance, beta, work);
        match schedule.map(|schedule| schedule.reward(instance, beta)) {
            Some(Real::Exact(reward)) => Ok(reward),
            _ => Err(Error::limit(
                "jobs",
                "the exact optimum is past the work limit; \
                 use fewer jobs in the top tier or a shorter β",
            )),
        }
    }

    /// The optimum if `work` suffices. Otherwise as much work again goes into enclosing it.
    pub(crate) fn solve(self, instance: &Instance, beta: &Beta, work: &mut Work) -> Solution {
        let mut spare = work.clone();
        match self.optimal_schedule(instance, beta, work) {
            Some(schedule) => Solution {
                reward: schedule.reward(instance, beta),
                schedule,
                is_optimal: true,
            },
            None => estimate::solve(instance, beta, &mut spare),
        }
    }

    /// `None` if the work runs out.
    fn optimal_schedule(
        self,
        instance: &Instance,
        beta: &Beta,
        work: &mut Work,
    ) -> Option<Schedule> {
        match self {
            Self::Opt => optimum::schedule(instance, beta, work),
            Self::Preemptive => Some(preemptive::schedule(instance)),
        }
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
        f.write_str(match self {
            Self::Opt => "opt",
            Self::Preemptive => "preemptive",
        })
    }
}
